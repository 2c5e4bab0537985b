"""Enforces teams' retention times, and clears what was deleted out of SQLite's files."""

from django.core.cache import cache

from robustpop_site.teams import erasure
from robustpop_site.workspace.services.retention import enforce_retention

KEY = "workspace-swept"
SECONDS_BETWEEN = 60


def sweep() -> None:
    if not cache.get(KEY) and cache.add(KEY, True, timeout=SECONDS_BETWEEN):
        enforce_retention()
        erasure.rewrite_if_due(serving=True)
    erasure.empty_log()
