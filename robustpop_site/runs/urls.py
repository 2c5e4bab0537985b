from django.urls import path

from robustpop_site.runs import views

urlpatterns = [
    path("runs/", views.Runs.as_view()),
    path("runs/<uuid:id>/", views.RunDetail.as_view()),
    path("runs/<uuid:id>/cancel/", views.Cancel.as_view()),
    path("runs/<uuid:id>/stop/", views.Stop.as_view()),
    path("runs/<uuid:id>/retry/", views.Retry.as_view()),
]
