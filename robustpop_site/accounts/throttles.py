"""Rate limits, counted in the database so that they hold across processes and without the broker."""

from typing import TYPE_CHECKING

from allauth.account.adapter import get_adapter
from django.conf import settings
from rest_framework.request import Request
from rest_framework.throttling import BaseThrottle

from robustpop_site.accounts import services

if TYPE_CHECKING:
    from rest_framework.views import APIView


class DatabaseThrottle(BaseThrottle):
    """Applies a view's `rate_limits`, such as `{"POST": "run"}`. The scopes are in `settings.RATE_LIMITS`."""

    seconds_left = 0.0

    def allow_request(self, request: Request, view: "APIView") -> bool:
        scope = getattr(view, "rate_limits", {}).get("GET" if request.method == "HEAD" else request.method)
        rate = settings.RATE_LIMITS.get(scope or "")
        if rate is None:
            return True
        key = f"{scope}:{request.user.pk or get_adapter().get_client_ip(request)}"
        self.seconds_left = services.count_request(key=key, rate=rate)
        return not self.seconds_left

    def wait(self) -> float:
        return self.seconds_left
