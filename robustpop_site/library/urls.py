from django.urls import path

from robustpop_site.library import views

urlpatterns = [
    path("instances/<uuid:id>/versions/", views.Versions.as_view()),
    path("versions/<uuid:id>/", views.VersionDetail.as_view()),
    path("versions/<uuid:id>/agents/", views.Agents.as_view()),
    path("versions/<uuid:id>/jobs/", views.Jobs.as_view()),
    path("versions/<uuid:id>/groups/", views.Groups.as_view()),
]
