from django.urls import path

from robustpop_site.sharing import views

urlpatterns = [
    path("runs/<uuid:id>/links/", views.Links.as_view()),
    path("links/<uuid:id>/", views.LinkDetail.as_view()),
]
