"""One view under two prefixes: runs/{id}/ for members, and shared/{token}/ for link holders.

A view of one result also serves each round of a timetable, under rounds/{round}/ after either prefix.
"""

from typing import Any

from django.urls import URLPattern, path
from rest_framework.permissions import AllowAny

from robustpop_site.results.views.base import FinishedRunView, ResultView


def _under(prefix: str, route: str, view: type[FinishedRunView[Any]]) -> list[URLPattern]:
    parts = ("", "rounds/<int:round>/") if issubclass(view, ResultView) else ("",)
    return [path(f"{prefix}{part}{route}", view.as_view()) for part in parts]


def for_members(route: str, view: type[FinishedRunView[Any]]) -> list[URLPattern]:
    return _under("runs/<uuid:id>/", route, view)


def for_members_and_links(route: str, view: type[FinishedRunView[Any]]) -> list[URLPattern]:
    """Only for views that change nothing. Under a link, who is signed in makes no difference."""
    settings = {
        "__doc__": view.__doc__,
        "authentication_classes": [],
        "permission_classes": [AllowAny],
        "rate_limits": {"GET": "shared", "POST": "shared", **view.rate_limits},
    }
    shared: Any = type(f"Shared{view.__name__}", (view,), settings)
    return [*for_members(route, view), *_under("shared/<slug:token>/", route, shared)]
