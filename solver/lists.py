"""Ranked lists with ties, as sparse rows of integers."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from solver.kernel import Ints, Kernel, Mask


def starts(lengths: Ints) -> Ints:
    """Where each row begins, and the last one ends, given the rows' lengths."""
    start = np.zeros(len(lengths) + 1, np.int64)
    np.cumsum(lengths, out=start[1:])
    return start


def bucket(keys: Ints, count: int) -> tuple[Ints, Ints]:
    """Counting sort: `order[start[k]:start[k + 1]]` are the positions that hold key k, ascending."""
    return _bucket(keys.astype(np.int32, copy=False), count)


@Kernel
def _bucket(keys: Ints, count: int) -> tuple[Ints, Ints]:
    start = np.zeros(count + 2, np.int64)
    for key in keys:
        start[key + 2] += 1
    start = np.cumsum(start)
    order, place = np.empty(len(keys), np.int32), np.empty(len(keys), np.int32)
    # Two loops, so that the scattered writes do not wait for the scattered counts.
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
        for entry in range(other_start[row], other_start[row + 1]):
            last_seen[other_item[entry]] = entry
        for entry in range(start[row], start[row + 1]):
            if last_seen[item[entry]] >= other_start[row]:
                found[entry] = last_seen[item[entry]]
    return found


@Kernel
def _move_rows(start: Ints, item: Ints, rank: Ints, rows: Ints, new_start: Ints) -> tuple[Ints, Ints]:
    items, ranks = np.empty(new_start[-1], np.int32), np.empty(new_start[-1], np.int32)
    begins = start[rows]
    for row in range(len(rows)):
        for k in range(new_start[row + 1] - new_start[row]):
            items[new_start[row] + k], ranks[new_start[row] + k] = (
                item[begins[row] + k],
                rank[begins[row] + k],
            )
    return items, ranks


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

    @cached_property
    def longest_tie(self) -> int:
        if self.tie_starts.all():
            return 1
        return int(np.diff(np.flatnonzero(self.tie_starts), append=len(self.item)).max())

    def spread(self, per_row: Ints) -> Ints:
        """One value a row, repeated for each of the row's entries."""
        return np.repeat(per_row, self.lengths)

    def has_repeats(self, width: int) -> bool:
        """Whether some row names an item twice. Items are below `width`."""
        keys = self.spread(np.arange(len(self)) * width) + self.item
        keys.sort()
        return bool((keys[1:] == keys[:-1]).any())

    def keep(self, wanted: Mask) -> "Lists":
        """The lists without the other entries. Ranks keep their values."""
        if wanted.all():
            return self
        kept = np.flatnonzero(wanted)
        return Lists(np.searchsorted(kept, self.start), self.item[kept], self.rank[kept])

    def rearranged(self, rows: Ints, new_item: Ints) -> "Lists":
        """Row i is the old `rows[i]` (empty for -1), with items renumbered and ties in ascending order."""
        lengths = np.append(self.lengths, 0)[rows]
        start = starts(lengths)
        moved = Lists(
            start,
            *_move_rows(
                self.start, new_item.astype(np.int32).take(self.item), self.rank, rows.astype(np.int32), start
            ),
        )
        if self.longest_tie == 1:
            return moved
        keys = np.sort((np.cumsum(moved.tie_starts) << 32) | moved.item)
        return Lists(start, keys & 0xFFFFFFFF, moved.rank)

    def locate_in(self, other: "Lists", width: int) -> Ints:
        """Each entry's position in the same row of `other`, or -1. Items are below `width`."""
        return _locate(self.start, self.item, other.start, other.item, width)

    def ranks_from(self, other_side: "Lists") -> Ints:
        """For each entry (i, j), the rank of i in row j of `other_side`, or -1."""
        start, order = bucket(other_side.item, len(self))
        owner, rank = np.stack([other_side.owner, other_side.rank], axis=1).take(order, axis=0).T.copy()
        found = _locate(self.start, self.item, start, owner, len(other_side))
        return np.append(rank, np.int32(-1)).take(found)
