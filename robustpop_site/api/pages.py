"""The browser application's one page, and the answers to requests that reach no view."""

from pathlib import Path

from django.conf import settings
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string
from django.views.decorators.cache import never_cache
from django.views.decorators.csrf import ensure_csrf_cookie
from django.views.decorators.http import require_safe

from robustpop_site.api.errors import error_body


@require_safe
@never_cache
@ensure_csrf_cookie
def application(request: HttpRequest) -> HttpResponse:
    return built_page(request, settings.FRONTEND_INDEX)


def built_page(request: HttpRequest, path: Path) -> HttpResponse:
    try:
        return HttpResponse(path.read_bytes())
    except FileNotFoundError:
        detail = "The pages have not been built. Run bin/start, or npm run build in frontend/."
        return _refusal(request, 503, "not_built", detail)


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    detail = "The request was malformed, or named a host that this server is not set up for."
    return _refusal(request, 400, "bad_request", detail)


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    return _refusal(request, 404, "not_found", "There is nothing at this address.")


def server_error(request: HttpRequest) -> HttpResponse:
    return _refusal(request, 500, "server_error", "Something went wrong on the server. Its log says what.")


def _refusal(request: HttpRequest, status: int, code: str, detail: str) -> HttpResponse:
    if request.path.startswith("/api/"):
        return JsonResponse(error_body(detail, code), status=status)
    return HttpResponse(render_to_string("refusal.html", {"detail": detail}), status=status)
