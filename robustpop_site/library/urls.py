from django.urls import path

from robustpop_site.library import version_views, views

urlpatterns = [
    path("instances/", views.Instances.as_view()),
    path("instances/<uuid:id>/", views.InstanceDetail.as_view()),
    path("instances/<uuid:id>/copy/", views.Copy.as_view()),
    path("instances/<uuid:id>/move/", views.Move.as_view()),
    path("instances/<uuid:id>/versions/", version_views.Versions.as_view()),
    path("versions/<uuid:id>/", version_views.VersionDetail.as_view()),
    path("versions/<uuid:id>/agents/", version_views.Agents.as_view()),
    path("versions/<uuid:id>/jobs/", version_views.Jobs.as_view()),
    path("tags/", views.Tags.as_view()),
    path("bin/", views.Bin.as_view()),
    path("bin/<uuid:id>/", views.BinnedInstance.as_view()),
    path("bin/<uuid:id>/restore/", views.Restore.as_view()),
    path("teams/<uuid:id>/bin/", views.TeamBin.as_view()),
]
