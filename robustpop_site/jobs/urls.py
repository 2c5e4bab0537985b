from django.urls import path

from robustpop_site.jobs import views

urlpatterns = [
    path("jobs/<uuid:id>/", views.JobDetail.as_view()),
    path("jobs/<uuid:id>/output/", views.JobOutput.as_view()),
]
