"""One view under two prefixes: runs/{id}/ for members, and shared/{token}/ for link holders."""

from typing import Any

from django.urls import URLPattern, path
from rest_framework.permissions import AllowAny

from robustpop_site.results.views.base import ResultView


def for_members_and_links(route: str, view: type[ResultView]) -> list[URLPattern]:
    """Only for views that change nothing. Under a link, who is signed in makes no difference."""
    settings = {
        "__doc__": view.__doc__,
        "authentication_classes": [],
        "permission_classes": [AllowAny],
        "rate_limits": {"GET": "shared", "POST": "shared", **view.rate_limits},
    }
    shared: Any = type(f"Shared{view.__name__}", (view,), settings)
    return [
        path(f"runs/<uuid:id>/{route}", view.as_view()),
        path(f"shared/<slug:token>/{route}", shared.as_view()),
    ]
