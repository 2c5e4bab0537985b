"""Answers that this process has worked out lately, so that paging and sorting do not repeat the work.

Versions, results and saved allocations never change, so nothing here goes stale. Check access first.
"""

import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any, TypeVar

from rest_framework.exceptions import Throttled

from robustpop_site.analysis import conf

T = TypeVar("T")

MOST_KEPT = 256
MOST_WEIGHT = 12_000_000
"""About how many array entries may be kept. The newest answer stays, however heavy."""


@dataclass
class _Slot:
    weight: int
    lock: threading.Lock = field(default_factory=threading.Lock)
    value: Any = None


_slots: OrderedDict[Hashable, _Slot] = OrderedDict()
_lock = threading.Lock()
_searches = threading.BoundedSemaphore(max(conf.SEARCHES_AT_ONCE, 1))


def remember(
    key: Hashable, weight: int, work: Callable[[], T], keep: Callable[[T], bool] = lambda _: True
) -> T:
    """The kept answer, or that of `work`. Requests for the same key wait for the first of them."""
    with _lock:
        slot = _slots.setdefault(key, _Slot(weight))
        _slots.move_to_end(key)
    with slot.lock:
        if slot.value is not None:
            return slot.value
        try:
            value = work()
            slot.value = value if keep(value) else None
        finally:
            _settle(key, slot)
    return value


def _settle(key: Hashable, slot: _Slot) -> None:
    """Make a filled slot the newest, drop an empty one, and then drop the oldest until the rest fit."""
    with _lock:
        _slots.pop(key, None)
        if slot.value is not None:
            _slots[key] = slot
        total = sum(kept.weight for kept in _slots.values())
        while len(_slots) > 1 and (len(_slots) > MOST_KEPT or total > MOST_WEIGHT):
            total -= _slots.popitem(last=False)[1].weight


@contextmanager
def searching() -> Iterator[None]:
    """Only a few searches run at once, which leaves threads for everything else."""
    if not _searches.acquire(timeout=1):
        raise Throttled(conf.SEARCH_SECONDS, "The server is busy with other searches.")
    try:
        yield
    finally:
        _searches.release()
