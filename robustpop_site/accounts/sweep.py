"""Clears expired sessions and invitations, about once an hour."""

from django.contrib.sessions.backends.db import SessionStore
from django.core.cache import cache
from django.utils import timezone

from robustpop_site.teams.models import Invitation

KEY = "accounts-swept"


def sweep() -> None:
    if not cache.get(KEY) and cache.add(KEY, True, timeout=3600):
        SessionStore.clear_expired()
        Invitation.objects.filter(expires_at__lte=timezone.now()).delete()
