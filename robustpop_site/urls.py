"""The API under /api/v1/, the account pages, the admin, and the browser application for the rest."""

from django.contrib import admin
from django.urls import URLPattern, URLResolver, include, path, re_path

from robustpop_site.api import pages
from robustpop_site.jobs.health import healthz
from robustpop_site.polls import links
from robustpop_site.polls.views import ballots

APPS = (
    "api",
    "accounts",
    "teams",
    "jobs",
    "library",
    "imports",
    "editing",
    "runs",
    "results",
    "sharing",
    "analysis",
    "polls",
    "archive",
    "workspace",
)

urlpatterns: list[URLPattern | URLResolver] = [
    *(path("api/v1/", include(f"robustpop_site.{app}.urls")) for app in APPS),
    path("healthz", healthz),
    path(links.PAGE, ballots.page),
    path("accounts/", include("allauth.urls")),
    path("admin/", admin.site.urls),
    re_path(r"^(?!(?:api|accounts|admin|static|healthz)(?:/|$))", pages.application),
]

handler400 = pages.bad_request
handler404 = pages.not_found
handler500 = pages.server_error
