"""Rate limits, counted in the database so that they hold across processes and without the broker."""

from datetime import timedelta
from typing import TYPE_CHECKING

from allauth.account.adapter import get_adapter
from django.conf import settings
from django.db.models import F
from django.utils import timezone
from rest_framework.request import Request
from rest_framework.throttling import BaseThrottle

from robustpop_site.accounts.models import RateWindow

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
        now = timezone.now()
        room = RateWindow.objects.filter(key=key, ends_at__gt=now, used__lt=rate.requests)
        if room.update(used=F("used") + 1):
            return True
        RateWindow.objects.filter(ends_at__lte=now).delete()
        ends_at = now + timedelta(seconds=rate.seconds)
        window, opened = RateWindow.objects.get_or_create(key=key, defaults={"ends_at": ends_at})
        self.seconds_left = (window.ends_at - now).total_seconds()
        return opened or bool(room.update(used=F("used") + 1))

    def wait(self) -> float:
        return self.seconds_left
