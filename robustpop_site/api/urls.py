from django.urls import path
from django.views.generic import TemplateView

from robustpop_site.api.schema_view import Schema

urlpatterns = [
    path("schema/", Schema.as_view(), name="schema"),
    path("docs/", TemplateView.as_view(template_name="api/reference.html")),
]
