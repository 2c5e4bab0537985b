"""Turning very many names into indices.

A dictionary look-up chases three pointers, and with a large table each one misses the cache. Joined
into one buffer and looked up by compiled code, the same names take a fraction of the time.
"""

import secrets
from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import chain
from typing import Any

import numpy as np

from solver.instance import index_of
from solver.kernel import Ints, Kernel

BULK = 100_000
ROWS_AT_ONCE = 2**14


class Lookup:
    def __init__(self, names: Sequence[str]) -> None:
        self.names = names
        self.salt = secrets.randbits(63) | 1

    @cached_property
    def index(self) -> dict[str, int]:
        return index_of(self.names)

    def find(self, rows: Sequence[Sequence[Any]], count: int) -> Ints:
        """The index of each of the `count` entries. Raises KeyError or TypeError if one is not a name."""
        if count < BULK or self._table is None:
            return np.fromiter(map(self.index.__getitem__, chain.from_iterable(rows)), np.int32, count)
        found, done = np.empty(count, np.int32), 0
        for first in range(0, len(rows), ROWS_AT_ONCE):
            entries = list(chain.from_iterable(rows[first : first + ROWS_AT_ONCE]))
            text = _joined(entries)
            ends = np.flatnonzero(text == 0)
            if len(ends) != len(entries):
                raise KeyError("an entry holds a NUL, which no name does")
            found[done : done + len(ends)] = _probe(
                *self._table, text, ends, _hashes(text, len(ends), self.salt)
            )
            done += len(ends)
        if (found < 0).any():
            raise KeyError("an entry is not a name")
        return found

    @cached_property
    def _table(self) -> tuple[Ints, Ints] | None:
        """The slots of a hash table and the joined names, unless a name holds the separator."""
        text = _joined(self.names)
        ends = np.flatnonzero(text == 0)
        if len(ends) != len(self.names) or len(text) >= 2**31:
            return None
        slots = np.full((2 << len(ends).bit_length(), 2), -1, np.int32)
        _fill(slots, ends, _hashes(text, len(ends), self.salt))
        return slots, text


def _joined(names: Iterable[str]) -> Ints:
    """The names in UTF-8, each ended by a NUL."""
    return np.frombuffer("\0".join([*names, ""]).encode(errors="surrogatepass"), np.uint8)


@Kernel.always_compiled
def _hashes(text: Ints, count: int, salt: int) -> Ints:
    hashes = np.empty(count, np.int64)
    value, name = salt, 0
    for byte in text:
        value = (value ^ (value >> 29) ^ byte) * 0x2545F4914F6CDD1D
        if byte == 0:
            hashes[name] = value >> 32
            value, name = salt, name + 1
    return hashes


@Kernel.always_compiled
def _fill(slots: Ints, ends: Ints, hashes: Ints) -> None:
    """A slot holds a name's index and where its bytes begin."""
    for name in range(len(ends)):
        slot = hashes[name] & (len(slots) - 1)
        while slots[slot, 0] >= 0:
            slot = (slot + 1) & (len(slots) - 1)
        slots[slot, 0], slots[slot, 1] = name, ends[name - 1] + 1 if name else 0


@Kernel.always_compiled
def _probe(slots: Ints, names: Ints, text: Ints, ends: Ints, hashes: Ints) -> Ints:
    found = np.empty(len(ends), np.int32)
    mask, batch = len(slots) - 1, 256
    for first in range(0, len(ends), batch):
        last = min(first + batch, len(ends))
        # Touch the whole batch's slots and names first: those loads do not wait for one another.
        for entry in range(first, last):
            found[entry] = slots[hashes[entry] & mask, 1]
        for entry in range(first, last):
            found[entry] = names[max(found[entry], 0)] if len(names) else 0
        for entry in range(first, last):
            slot, begin = hashes[entry] & mask, ends[entry - 1] + 1 if entry else 0
            while slots[slot, 0] >= 0:
                mine, theirs = begin, np.int64(slots[slot, 1])
                while text[mine] == names[theirs] and text[mine] != 0:
                    mine, theirs = mine + 1, theirs + 1
                if text[mine] == names[theirs]:
                    break
                slot = (slot + 1) & mask
            found[entry] = slots[slot, 0]
    return found
