"""Ranked lists with ties, as sparse rows of integers."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from solver._compiled.kernel import AHEAD, Ints, Kernel, Mask, prefetch

ROWS_AT_ONCE = 2**14
"""So many rows of an ordinary length fit in the cache."""


def starts(lengths: Ints) -> Ints:
    """Return where each row begins, and where the last one ends, given the rows' `lengths`."""
    start = np.zeros(len(lengths) + 1, np.int64)
    np.cumsum(lengths, out=start[1:])
    return start


def bucket(keys: Ints, count: int) -> tuple[Ints, Ints]:
    """Sort positions by their `keys`, which are below `count`. Cost: linear.

    Returns:
        `start` and `order`, such that `order[start[k]:start[k + 1]]` are the positions of key k, ascending.
    """
    return _bucket(keys.astype(np.int32, copy=False), count)


@Kernel
def _bucket(keys: Ints, count: int) -> tuple[Ints, Ints]:
    start = np.zeros(count + 2, np.int64)
    for key in keys:
        start[key + 2] += 1
    for key in range(2, count + 2):
        start[key] += start[key - 1]
    order, place = np.empty(len(keys), np.int32), np.empty(len(keys), np.int32)
    # There are two loops so that the scattered writes do not wait for the scattered counts.
    for position in range(len(keys)):
        place[position] = start[keys[position] + 1]
        start[keys[position] + 1] += 1
    for position in range(len(keys)):
        order[place[position]] = position
    return start[:-1], order


@Kernel
def _locate(start: Ints, item: Ints, other_start: Ints, other_item: Ints, width: int) -> Ints:
    found = np.full(len(item), -1, np.int32)
    last_seen = np.full(width, -1, np.int32)
    for row in range(len(start) - 1):
        # Between versions most rows are the same, and then need no scattered look-ups.
        entry, twin = start[row], other_start[row]
        while entry < start[row + 1] and twin < other_start[row + 1] and item[entry] == other_item[twin]:
            found[entry], entry, twin = twin, entry + 1, twin + 1
        if entry == start[row + 1]:
            continue
        for entry in range(other_start[row], other_start[row + 1]):
            last_seen[other_item[entry]] = entry
        for entry in range(start[row], start[row + 1]):
            # Positions only grow, so one left by an earlier row is too low, and nothing needs clearing.
            if last_seen[item[entry]] >= other_start[row]:
                found[entry] = last_seen[item[entry]]
    return found


@Kernel
def _transpose(start: Ints, item: Ints, rank: Ints, cursor: Ints, entries: Ints) -> None:
    """Write each entry as (row, rank) at its item's `cursor`."""
    for row in range(len(start) - 1):
        for entry in range(start[row], start[row + 1]):
            if entry + 4 * AHEAD < len(item):
                prefetch(cursor, item[entry + 4 * AHEAD])
                prefetch(entries, cursor[item[entry + 2 * AHEAD]])
            entries[cursor[item[entry]], 0], entries[cursor[item[entry]], 1] = row, rank[entry]
            cursor[item[entry]] += 1


@Kernel
def _move_rows(values: Ints, begins: Ints, start: Ints, moved: Ints) -> None:
    """Fill each row of `moved` with the values from its place in `begins` on."""
    for row in range(len(begins)):
        if row + AHEAD < len(begins):
            prefetch(values, begins[row + AHEAD])
            prefetch(values, begins[row + AHEAD] + start[row + AHEAD + 1] - start[row + AHEAD] - 1)
        for k in range(start[row + 1] - start[row]):
            moved[start[row] + k] = values[begins[row] + k]


@dataclass(frozen=True, eq=False)
class Lists:
    """Row i lists `item[start[i]:start[i + 1]]`, best first. Equal `rank`s, counted from 0, are a tie."""

    start: Ints
    item: Ints
    rank: Ints

    def __post_init__(self) -> None:
        for name, kind in (("start", np.int64), ("item", np.int32), ("rank", np.int32)):
            object.__setattr__(self, name, np.require(getattr(self, name), kind, ["C", "W"]))

    def __len__(self) -> int:
        return len(self.start) - 1

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Lists) and all(
            np.array_equal(getattr(self, name), getattr(other, name)) for name in ("start", "item", "rank")
        )

    @cached_property
    def lengths(self) -> Ints:
        """The number of entries in each row."""
        return np.diff(self.start)

    @cached_property
    def owner(self) -> Ints:
        """The row of each entry."""
        return self.spread(np.arange(len(self), dtype=np.int32))

    @cached_property
    def tie_starts(self) -> Mask:
        """Whether each entry is the first of its rank in its row."""
        first = np.ones(len(self.item) + 1, bool)
        first[1:-1] = self.rank[1:] != self.rank[:-1]
        first[self.start] = True
        return first[:-1]

    @property
    def first_choices(self) -> Mask:
        """Whether each entry has the best rank in its row."""
        listing = self.lengths > 0
        return self.rank == np.repeat(self.rank[self.start[:-1][listing]], self.lengths[listing])

    @cached_property
    def longest_tie(self) -> int:
        """The most entries that share a rank in one row, and 1 for strict lists."""
        if self.tie_starts.all():
            return 1
        return int(np.diff(np.flatnonzero(self.tie_starts), append=len(self.item)).max())

    def spread(self, per_row: Ints) -> Ints:
        """Return each value of `per_row` repeated for each of its row's entries."""
        return np.repeat(per_row, self.lengths)

    def has_repeats(self, width: int) -> bool:
        """Return whether some row names an item twice, given that items are below `width`."""
        for first in range(0, len(self), ROWS_AT_ONCE):
            start = self.start[first : first + ROWS_AT_ONCE + 1]
            keys = np.repeat(np.arange(len(start) - 1) * width, np.diff(start))
            keys += self.item[start[0] : start[-1]]
            keys.sort()
            if (keys[1:] == keys[:-1]).any():
                return True
        return False

    def keep(self, wanted: Mask) -> "Lists":
        """Return the lists with only the `wanted` entries. Ranks keep their values."""
        if wanted.all():
            return self
        kept = np.flatnonzero(wanted)
        return Lists(np.searchsorted(kept, self.start), self.item[kept], self.rank[kept])

    def rearranged(self, rows: Ints, new_item: Ints) -> "Lists":
        """Move the rows and renumber the items. Cost: linear, and one sort if there are ties.

        Args:
            rows: For each new row, the old one that it copies, or -1 for an empty row.
            new_item: Each old item's new number.

        Returns:
            The new lists, with each tie in ascending order, so that its order as written counts for nothing.
        """
        start, begins = starts(np.append(self.lengths, 0).take(rows)), self.start.take(rows)
        moved = Lists(start, np.empty(start[-1], np.int32), np.empty(start[-1], np.int32))
        _move_rows(new_item.astype(np.int32)[self.item], begins, start, moved.item)
        _move_rows(self.rank, begins, start, moved.rank)
        if self.longest_tie == 1:
            return moved
        keys = np.sort((np.cumsum(moved.tie_starts) << 32) | moved.item)
        return Lists(start, keys & 0xFFFFFFFF, moved.rank)

    def locate_in(self, other: "Lists", width: int) -> Ints:
        """Return each entry's position in the same row of `other`, or -1. Items are below `width`."""
        return _locate(self.start, self.item, other.start, other.item, width)

    def ranks_from(self, other_side: "Lists") -> Ints:
        """Return, for each entry (i, j), the rank of i in row j of `other_side`, or -1."""
        start = starts(np.bincount(other_side.item, minlength=len(self)))
        # The spare last row is what an entry that is not found, at position -1, reads.
        entries = np.full((start[-1] + 1, 2), -1, np.int32)
        _transpose(other_side.start, other_side.item, other_side.rank, start[:-1].astype(np.int32), entries)
        return entries[:, 1][_locate(self.start, self.item, start, entries[:, 0].copy(), len(other_side))]
