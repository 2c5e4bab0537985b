"""What this process has worked out lately from things that never change. Check access before asking."""

import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from typing import Any, TypeVar

T = TypeVar("T")


@dataclass
class _Slot:
    weight: int
    lock: threading.Lock = field(default_factory=threading.Lock)
    value: Any = None


class LruCache:
    """At most `most` values, of `most_weight` in all. The newest stays, however heavy."""

    def __init__(self, most: int, most_weight: int) -> None:
        self.most, self.most_weight = most, most_weight
        self._slots: OrderedDict[Hashable, _Slot] = OrderedDict()
        self._lock = threading.Lock()

    def remember(
        self, key: Hashable, weight: int, work: Callable[[], T], keep: Callable[[T], bool] = lambda _: True
    ) -> T:
        """The kept value, or that of `work`. Requests for the same key wait for the first of them."""
        with self._lock:
            slot = self._slots.setdefault(key, _Slot(weight))
            self._slots.move_to_end(key)
        with slot.lock:
            if slot.value is not None:
                return slot.value
            try:
                value = work()
                slot.value = value if keep(value) else None
            finally:
                self._settle(key, slot)
        return value

    def clear(self) -> None:
        with self._lock:
            self._slots.clear()

    def _settle(self, key: Hashable, slot: _Slot) -> None:
        """Make a filled slot the newest, drop an empty one, and then drop the oldest until the rest fit."""
        with self._lock:
            slots = self._slots
            slots.pop(key, None)
            if slot.value is not None:
                slots[key] = slot
            total = sum(kept.weight for kept in slots.values())
            while len(slots) > 1 and (len(slots) > self.most or total > self.most_weight):
                total -= slots.popitem(last=False)[1].weight
