"""Answers that this process has worked out lately, so that paging and sorting do not repeat the work.

Versions, results and saved allocations never change, so nothing here goes stale. Check access first.
"""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TypeVar

from rest_framework.exceptions import Throttled

from robustpop_site.analysis import conf
from robustpop_site.jobs import allowance
from robustpop_site.lru_cache import LruCache

T = TypeVar("T")

MOMENT_SECONDS = 0.5

MOST_KEPT = 64
MOST_WEIGHT = 12_000_000
"""About how many array entries may be kept."""

remember = LruCache(MOST_KEPT, MOST_WEIGHT).remember
_searches = threading.BoundedSemaphore(max(conf.SEARCHES_AT_ONCE, 1))


@contextmanager
def searching() -> Iterator[None]:
    """Only a few searches run at once, which leaves threads for everything else."""
    if not _searches.acquire(timeout=1):
        raise Throttled(conf.SEARCH_SECONDS, "The server is busy with other searches.")
    try:
        yield
    finally:
        _searches.release()


def search(attempt: Callable[[float], T], seconds: float, settled: Callable[[T], bool]) -> T:
    """`attempt(seconds)`. The web process tries for a moment, and leaves a longer search to a worker."""
    if not allowance.is_limited():
        return attempt(seconds)
    with searching():
        found = attempt(min(seconds, MOMENT_SECONDS))
    if seconds > MOMENT_SECONDS and not settled(found):
        raise allowance.TooHeavy
    return found
