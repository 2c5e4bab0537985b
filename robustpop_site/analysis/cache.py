"""Answers that this process has worked out lately, so that paging and sorting do not repeat the work.

Versions, results and saved allocations never change, so nothing here goes stale. Check access first.
"""

import threading
from collections.abc import Iterator
from contextlib import contextmanager

from rest_framework.exceptions import Throttled

from robustpop_site.analysis import conf
from robustpop_site.lru_cache import LruCache

MOST_KEPT = 256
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
