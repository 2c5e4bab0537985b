"""Lists as a file spells them, on integer arrays, so that each distinct name is worked on once.

>>> named = NamedLists.of([Entry("Ada", ["Robot", ["Bridge", "Garden"]], 2), Entry("Ben", ["Bridge"], 3)])
>>> named.names, named.lists.item.tolist(), named.lists.rank.tolist()
(['Robot', 'Bridge', 'Garden'], [0, 1, 2, 1], [0, 1, 1, 0])
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain, count
from typing import Any

import numpy as np
from numpy.typing import NDArray

from solver._compiled.kernel import Ints
from solver.graph.lists import Lists, starts
from solver.model.instance_data import Ranking, named_ranking


@dataclass(slots=True)
class Entry:
    """One owner's list, best first, an inner list being a tie."""

    name: str
    choices: Ranking
    line: int | None = None


def numbering() -> defaultdict[str, int]:
    """A dictionary that gives each new key the next number, with no Python code run for a look-up."""
    return defaultdict(count().__next__)


@dataclass(frozen=True, eq=False)
class NamedLists:
    """Row i of `lists` belongs to `owners[i]`, was on `lines[i]` (0 if unknown), and indexes `names`.

    Nothing is repaired yet: an owner may have two rows, a row may repeat a name, ranks may have gaps,
    and some of the `names`, which are distinct, may be on no list.
    """

    owners: list[str]
    names: list[str]
    lists: Lists
    lines: Ints

    @staticmethod
    def of(entries: Sequence[Entry] = ()) -> "NamedLists":
        """The lists of `entries`, for a parser that reads line by line."""
        index, rows = numbering(), [entry.choices for entry in entries]
        start = starts(np.fromiter(map(len, rows), np.int64, len(rows)))
        rank = np.arange(start[-1]) - np.repeat(start[:-1], np.diff(start))
        flat: list[Any] = list(chain.from_iterable(rows))
        if list in set(map(type, flat)):
            ties = [[choice] if isinstance(choice, str) else choice for choice in flat]
            sizes = np.fromiter(map(len, ties), np.int64, len(ties))
            start, rank, flat = starts(sizes)[start], np.repeat(rank, sizes), list(chain.from_iterable(ties))
        item = np.fromiter(map(index.__getitem__, flat), np.int32, len(flat))
        lines = np.array([entry.line or 0 for entry in entries], np.int64)
        return NamedLists([entry.name for entry in entries], list(index), Lists(start, item, rank), lines)

    def __len__(self) -> int:
        return len(self.owners)

    def __iter__(self) -> Iterator[Entry]:
        for row, owner in enumerate(self.owners):
            span = slice(self.lists.start[row], self.lists.start[row + 1])
            items, ranks = self.lists.item[span].tolist(), self.lists.rank[span].tolist()
            yield Entry(owner, named_ranking(items, ranks, self.names), self.line(row))

    @property
    def pairs(self) -> int:
        """How many entries the lists hold."""
        return len(self.lists.item)

    def line(self, row: int) -> int | None:
        """The line of the list at `row`, if it is known."""
        return int(self.lines[row]) or None

    def first_mentions(self) -> Ints:
        """For each name, the position of its first entry, or `pairs` if it has none."""
        first = np.full(len(self.names), self.pairs)
        np.minimum.at(first, self.lists.item, np.arange(self.pairs))
        return first

    def compact(self) -> "NamedLists":
        """The same lists with only the names that are on them, in order of first mention."""
        first = self.first_mentions()
        order = np.argsort(first)[: np.count_nonzero(first < self.pairs)]
        new_index = np.zeros(len(self.names), np.int32)
        new_index[order] = np.arange(len(order))
        lists = replace(self.lists, item=new_index[self.lists.item])
        return replace(self, names=pick(self.names, order), lists=lists)


def pick(texts: Sequence[str], positions: Ints) -> list[str]:
    """The `texts` at these `positions`."""
    return list(map(texts.__getitem__, positions.tolist()))


def lists_from_pairs(rows: int, owner: Ints, item: Ints, rank: NDArray[Any]) -> Lists:
    """So many `rows` of lists from entries in any order, each an `owner`, an `item` and a `rank`.

    A rank is any number, lowest best. Equal ranks tie, and a tie keeps the order of its entries.
    """
    if rank.dtype.kind == "f":
        rank = np.unique(rank, return_inverse=True)[1]
    keys = owner.astype(np.int64) << 32 | rank
    order = slice(None) if (keys[1:] >= keys[:-1]).all() else np.argsort(keys, kind="stable")
    return Lists(starts(np.bincount(owner, minlength=rows)), item[order], rank[order])


def spans(begins: Ints, lengths: Ints) -> Ints:
    """The positions from each of `begins` on, as many as its entry in `lengths`, one run after another."""
    start = starts(lengths)
    return np.arange(start[-1]) + np.repeat(begins - start[:-1], lengths)


def take_rows(lists: Lists, rows: Ints | Iterable[int]) -> Lists:
    """The `rows` of `lists`, with an empty one for -1. Unlike `Lists.rearranged`, ties keep their order."""
    rows = rows if isinstance(rows, np.ndarray) else np.fromiter(rows, np.int64)
    lengths = np.append(lists.lengths, 0)[rows]
    at = spans(lists.start[rows], lengths)
    return Lists(starts(lengths), lists.item[at], lists.rank[at])


def repeated_entries(lists: Lists) -> Ints:
    """The positions of the entries of `lists` whose item comes earlier in the same row."""
    width = int(lists.item.max(initial=0)) + 1
    if not lists.has_repeats(width):
        return np.empty(0, np.int64)
    keys = lists.owner.astype(np.int64) * width + lists.item
    order = np.argsort(keys, kind="stable")
    return np.sort(order[1:][keys[order[1:]] == keys[order[:-1]]])


def without(lists: Lists, positions: Ints) -> Lists:
    """The `lists` less the entries at `positions`."""
    wanted = np.ones(len(lists.item), bool)
    wanted[positions] = False
    return lists.keep(wanted)


def closed_up(lists: Lists) -> Lists:
    """The `lists` with each row's ranks counted 0, 1, 2, without gaps."""
    ties = starts(lists.tie_starts)
    return replace(lists, rank=ties[1:] - 1 - lists.spread(ties[lists.start[:-1]]))
