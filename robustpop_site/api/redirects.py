"""Redirects that keep a request's method and body."""

from http import HTTPStatus

from django.http import HttpRequest, HttpResponse
from django.utils.deprecation import MiddlewareMixin


class KeepMethodMiddleware(MiddlewareMixin):
    """Django answers 301 for a missing last slash. Clients follow that with a GET, which may succeed."""

    def process_response(self, request: HttpRequest, response: HttpResponse) -> HttpResponse:
        if response.status_code == HTTPStatus.MOVED_PERMANENTLY and request.method not in ("GET", "HEAD"):
            response.status_code = HTTPStatus.PERMANENT_REDIRECT.value
        return response
