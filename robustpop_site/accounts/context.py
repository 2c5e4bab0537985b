"""What the account pages need to know about this server."""

from django.conf import settings
from django.http import HttpRequest


def server(request: HttpRequest) -> dict[str, bool]:
    return {"mail_enabled": settings.MAIL_ENABLED}
