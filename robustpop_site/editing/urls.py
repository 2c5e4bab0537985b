from django.urls import path

from robustpop_site.editing import gallery, views

urlpatterns = [
    path("versions/<uuid:id>/edits/", views.Edits.as_view()),
    path("versions/<uuid:id>/what-if/", views.WhatIf.as_view()),
    path("versions/<uuid:id>/differences/", views.VersionDifferences.as_view()),
    path("runs/<uuid:id>/pairs/", views.HeldPairs.as_view()),
    path("examples/", gallery.Examples.as_view()),
    path("examples/<slug:slug>/", gallery.OpenExample.as_view()),
    path("generate/", gallery.Generate.as_view()),
]
