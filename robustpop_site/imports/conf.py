"""The settings of uploads. docs/settings.md describes them."""

from django.conf import settings

from robustpop_site.settings import env
from solver.formats import Limits

# Up to this much is read at once in the web process; more goes to a worker.
INLINE_BYTES = env.integer("ROBUSTPOP_INLINE_UPLOAD_KB", 250) * 1000
INLINE_PAIRS = 100_000
QUICK_BYTES = 3_000_000
READ_SECONDS = env.number("ROBUSTPOP_READ_SECONDS", 900)
DRAFT_HOURS = env.number("ROBUSTPOP_UPLOAD_DRAFT_HOURS", 72)


def limits() -> Limits:
    return Limits(settings.MAX_UPLOAD_BYTES, settings.MAX_PAIRS, max(settings.MAX_PAIRS // 2, 1000))


def inline_limits() -> Limits:
    full = limits()
    return Limits(full.size, min(full.pairs, INLINE_PAIRS), min(full.names, INLINE_PAIRS))
