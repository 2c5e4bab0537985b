from django.urls import path

from robustpop_site.imports import version_views, views

urlpatterns = [
    path("uploads/", views.Uploads.as_view()),
    path("uploads/<uuid:id>/", views.UploadDetail.as_view()),
    path("uploads/<uuid:id>/agents/", views.UploadAgents.as_view()),
    path("uploads/<uuid:id>/jobs/", views.UploadJobs.as_view()),
    path("uploads/<uuid:id>/repairs/", views.UploadRepairs.as_view()),
    path("uploads/<uuid:id>/save/", views.UploadSave.as_view()),
    path("versions/<uuid:id>/export/", version_views.VersionExport.as_view()),
    path("versions/<uuid:id>/origin/", version_views.VersionOrigin.as_view()),
    path("versions/<uuid:id>/own-numbers/", version_views.VersionOwnNumbers.as_view()),
    path("versions/<uuid:id>/repairs/", version_views.VersionRepairs.as_view()),
    path("original-files/<uuid:id>/", version_views.OriginalDownload.as_view()),
    path("instances/<uuid:id>/allocation-file/", version_views.AllocationFile.as_view()),
]
