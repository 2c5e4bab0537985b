"""A plain page, not a server error, when the identity provider cannot be reached."""

import logging

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.deprecation import MiddlewareMixin
from requests import RequestException

logger = logging.getLogger(__name__)


class ProviderDownMiddleware(MiddlewareMixin):
    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        if not (isinstance(error, RequestException) and request.path.startswith("/accounts/oidc/")):
            return None
        logger.error("The identity provider did not answer: %s", error)
        return render(request, "socialaccount/authentication_error.html", status=502)
