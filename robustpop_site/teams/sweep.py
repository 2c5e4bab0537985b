"""Clears expired sessions and invitations, about once an hour."""

from django.contrib.sessions.backends.db import SessionStore
from django.core.cache import cache

from robustpop_site.teams.services import invitations

KEY = "accounts-swept"


def sweep() -> None:
    if not cache.get(KEY) and cache.add(KEY, True, timeout=3600):
        SessionStore.clear_expired()
        invitations.delete_expired()
