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

from solver._compiled.kernel import AHEAD, Ints, Kernel, prefetch
from solver.graph.lists import ROWS_AT_ONCE
from solver.model.instance_data import index_of

BULK = 100_000
FIRST_SLOTS = 2**20
ODD = 0x2545F4914F6CDD1D


class Lookup:
    """A table from distinct names to their positions."""

    def __init__(self, names: Sequence[str]) -> None:
        self.names = names
        self.salt = secrets.randbits(63) | 1

    @cached_property
    def index(self) -> dict[str, int]:
        """The table as a dictionary, for single names."""
        return index_of(self.names)

    def find(self, rows: Sequence[Sequence[Any]], count: int) -> Ints:
        """The index of each of the `count` entries of `rows`. Raises KeyError or TypeError for a stranger."""
        if count < BULK or self._table is None:
            return np.fromiter(map(self.index.__getitem__, chain.from_iterable(rows)), np.int32, count)
        found, done = np.empty(count, np.int32), 0
        for first in range(0, len(rows), ROWS_AT_ONCE):
            entries = list(chain.from_iterable(rows[first : first + ROWS_AT_ONCE]))
            text = _joined(entries)
            ends = np.flatnonzero(text == 0)
            if len(ends) != len(entries):
                raise KeyError("an entry holds a NUL, which no name does")
            found[done : done + len(ends)] = _probe(*self._table, text, ends, *_keys(text, ends, self.salt))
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
        return _slots(text, ends, *_keys(text, ends, self.salt)), text


def distinct(entries: Sequence[Any]) -> list[str]:
    """Return each of the `entries` once, in order of first mention. Raises TypeError if one is not text."""
    if len(entries) >= BULK and (table := Lookup(entries)._table) is not None:
        held = table[0][:, 1]
        return list(map(entries.__getitem__, np.sort(held[held >= 0] & 0xFFFFFFFF).tolist()))
    names = list(dict.fromkeys(entries))
    if not all(isinstance(name, str) for name in names):
        raise TypeError("an entry is not a name")
    return names


def first_mentions(text: Ints) -> Ints:
    """Return, for each NUL-ended name in the bytes `text`, the position of the first name that equals it."""
    ends = np.flatnonzero(text == 0)
    keys = _keys(text, ends, secrets.randbits(63) | 1)
    return _probe(_slots(text, ends, *keys), text, text, ends, *keys)


def _slots(text: Ints, ends: Ints, keys: Ints, hashes: Ints) -> Ints:
    """A hash table of the names in `text`, at most half full.

    Where names recur a small table does, and stays in the processor's cache. It grows until they fit.
    """
    size = min(2 << len(ends).bit_length(), FIRST_SLOTS)
    while not _fill(slots := np.full((size, 2), -1, np.int64), text, ends, keys, hashes):
        size = min(2 << len(ends).bit_length(), 4 * size)
    return slots


def _joined(names: Iterable[str]) -> Ints:
    """The names in UTF-8, each ended by a NUL."""
    return np.frombuffer("\0".join([*names, ""]).encode(errors="surrogatepass"), np.uint8)


@Kernel.always_compiled
def _keys(text: Ints, ends: Ints, salt: int) -> tuple[Ints, Ints]:
    """Each name's key, and a hash of the key that picks its slot.

    A name of 1 to 8 bytes is its own key, with its last byte lowest. Any other has a hash whose low byte
    is 0, so only there can two names share a key.
    """
    keys, hashes = np.empty(len(ends), np.int64), np.empty(len(ends), np.int64)
    begin = 0
    for name, end in enumerate(ends):
        key = 0
        if end - begin <= 8:
            for at in range(begin, end):
                key = (key << 8) | text[at]
        else:
            for at in range(begin, end):
                key = (key ^ (key >> 29) ^ text[at] ^ salt) * ODD
            key <<= 8
        mixed = key * salt
        keys[name], hashes[name], begin = key, ((mixed ^ (mixed >> 29)) * ODD) >> 32, end + 1
    return keys, hashes


@Kernel.always_compiled
def _fill(slots: Ints, text: Ints, ends: Ints, keys: Ints, hashes: Ints) -> bool:
    """A slot holds a name's key, then where its bytes begin and its first index, 32 bits each.

    Returns whether the names fit in half of the `slots`.
    """
    room = len(slots) // 2
    for name in range(len(ends)):
        prefetch(slots, hashes[min(name + 2 * AHEAD, len(ends) - 1)] & (len(slots) - 1))
        begin = ends[name - 1] + 1 if name else 0
        slot = _slot_of(slots, text, text, begin, keys[name], hashes[name])
        if slots[slot, 1] < 0:
            slots[slot, 0], slots[slot, 1] = keys[name], (begin << 32) | name
            room -= 1
            if room < 0:
                return False
    return True


@Kernel.always_compiled
def _probe(slots: Ints, names: Ints, text: Ints, ends: Ints, keys: Ints, hashes: Ints) -> Ints:
    found = np.full(len(ends), -1, np.int32)
    mask = len(slots) - 1
    for entry, key in enumerate(keys):
        if entry + 3 * AHEAD < len(ends):
            prefetch(slots, hashes[entry + 3 * AHEAD] & mask)
            if keys[entry + AHEAD] & 0xFF == 0:
                prefetch(names, slots[hashes[entry + AHEAD] & mask, 1] >> 32)
        slot = _slot_of(slots, names, text, ends[entry - 1] + 1 if entry else 0, key, hashes[entry])
        if slots[slot, 1] >= 0:
            found[entry] = slots[slot, 1] & 0xFFFFFFFF
    return found


@Kernel.in_place
def _slot_of(slots: Ints, names: Ints, text: Ints, begin: int, key: int, hashed: int) -> int:
    """The slot that holds the name at `begin` in `text`, or else the empty one where it belongs."""
    slot = hashed & (len(slots) - 1)
    while slots[slot, 1] >= 0:
        same = slots[slot, 0] == key
        if same and key & 0xFF == 0:
            mine, theirs = begin, slots[slot, 1] >> 32
            while text[mine] == names[theirs] and text[mine] != 0:
                mine, theirs = mine + 1, theirs + 1
            same = text[mine] == names[theirs]
        if same:
            break
        slot = (slot + 1) & (len(slots) - 1)
    return slot
