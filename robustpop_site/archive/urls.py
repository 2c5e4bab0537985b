from django.urls import path

from robustpop_site.archive import views

urlpatterns = [path("teams/<uuid:id>/archive/", views.Archive.as_view())]
