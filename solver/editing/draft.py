"""Changes to a version, gathered by position and then made all at once.

While changes are gathered no position moves: a newcomer gets the next one, and whoever is removed only
leaves the index. `finished` closes the gaps.
"""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from solver._compiled.kernel import Ints, Mask
from solver.errors import InputError, Problem
from solver.graph.lists import Lists, starts
from solver.model.instance import Instance
from solver.model.instance_data import RULE_FIELDS, index_of
from solver.model.market import pick

Row = tuple[list[int], list[int]]
"""One list: its items, and their ranks."""

_ARRAYS = {
    "capacity": ("job", 1),
    "group_of": ("job", -1),
    "group_capacity": ("group", 1),
    **{name: (rule.side.removesuffix("s"), rule.default) for name, rule in RULE_FIELDS.items()},
}
"""Each array of an instance: the side that it has a value for, and a newcomer's value."""
_POINTS_TO = {"group_of": "group", "assigned": "job"}
_LISTS = {"preferences": ("agent", "job"), "rankings": ("job", "agent"), "group_rankings": ("group", "agent")}
"""Each set of lists: the side that ranks, and the side that is ranked."""


class Draft:
    """`values` and `rows` hold the new numbers and lists: by field of the instance, then by position."""

    def __init__(self, base: Instance) -> None:
        self.base = base
        self.names = {"agent": list(base.agents), "job": list(base.jobs), "group": list(base.groups)}
        self.index = {
            "agent": {**base.agent_index},
            "job": {**base.job_index},
            "group": index_of(base.groups),
        }
        self.values: dict[str, dict[int, int]] = {field: {} for field in _ARRAYS}
        self.rows: dict[str, dict[int, Row]] = {field: {} for field in _LISTS}

    def add(self, side: str, name: str) -> None:
        """Give the new `name` the next position on its `side`."""
        self.index[side][name] = len(self.names[side])
        self.names[side].append(name)

    def finished(self) -> Instance:
        """The new version. Raises `InputError` if it has rules that no instance can have."""
        kept = {side: self._kept(side) for side in self.names}
        moved = {side: np.where(mask, np.cumsum(mask) - 1, -1) for side, mask in kept.items()}
        arrays = {field: self._array(field) for field in _ARRAYS}
        self._refuse_lost_assignments(arrays["assigned"], kept)
        self._drop_minimums_of_the_closed(arrays)
        arrays |= {field: pick(moved[side], arrays[field], -1) for field, side in _POINTS_TO.items()}
        self._hand_down_rankings(arrays["group_of"])
        changes: dict[str, Any] = {f"{side}s": tuple(index) for side, index in self.index.items()}
        changes |= {field: arrays[field][kept[side]] for field, (side, _) in _ARRAYS.items()}
        for field, (ranker, ranked) in _LISTS.items():
            if (lists := self._lists(field)) is not None:
                changes[field] = _without_the_removed(lists, kept[ranker], moved[ranked])
        return replace(self.base, **changes)

    def _kept(self, side: str) -> Mask:
        kept = np.zeros(len(self.names[side]), bool)
        kept[list(self.index[side].values())] = True
        return kept

    def _array(self, field: str) -> Ints:
        (side, default), old = _ARRAYS[field], getattr(self.base, field)
        array = np.pad(old, (0, len(self.names[side]) - len(old)), constant_values=default)
        array[list(self.values[field])] = list(self.values[field].values())
        return array

    def _lists(self, field: str) -> Lists | None:
        old, size = getattr(self.base, field), len(self.names[_LISTS[field][0]])
        if old is None:
            if not self.rows[field] and not (field == "group_rankings" and self.base.model == "two-sided"):
                return None
            old = Lists(np.zeros(1), np.empty(0), np.empty(0))
        padded = Lists(np.pad(old.start, (0, size - len(old)), "edge"), old.item, old.rank)
        return _with_rows(padded, self.rows[field])

    def _refuse_lost_assignments(self, assigned: Ints, kept: Mapping[str, Mask]) -> None:
        lost = np.flatnonzero(kept["agent"] & ~pick(kept["job"], assigned, True))
        if len(lost):
            agents, jobs = self.names["agent"], self.names["job"]
            raise InputError(
                Problem(f"{jobs[assigned[a]]!r} cannot be removed while {agents[a]!r} is assigned to it")
                for a in lost
            )

    def _drop_minimums_of_the_closed(self, arrays: Mapping[str, Ints]) -> None:
        """Capacity 0 closes a place or a group, so the minimum that it had before goes too."""
        for capacity, minimum in (("capacity", "minimum"), ("group_capacity", "group_minimum")):
            closed = [k for k, seats in self.values[capacity].items() if not seats]
            arrays[minimum][[k for k in closed if k not in self.values[minimum]]] = 0

    def _hand_down_rankings(self, group_of: Ints) -> None:
        """A place that leaves its group keeps the ranking that served it. With none it could take nobody."""
        base, serving = self.base, self.base.job_rankings
        if base.group_rankings is None or serving is None:
            return
        for job in np.flatnonzero((base.group_of >= 0) & (group_of[: len(base.jobs)] < 0)).tolist():
            span = slice(serving.start[job], serving.start[job + 1])
            self.rows["rankings"].setdefault(job, (serving.item[span].tolist(), serving.rank[span].tolist()))


def _with_rows(lists: Lists, rows: Mapping[int, Row]) -> Lists:
    if not rows:
        return lists
    lengths = lists.lengths.copy()
    items, ranks, done = [], [], 0
    for row, (item, rank) in sorted(rows.items()):
        kept = slice(done, lists.start[row])
        items += [lists.item[kept], np.array(item, np.int32)]
        ranks += [lists.rank[kept], np.array(rank, np.int32)]
        lengths[row], done = len(item), lists.start[row + 1]
    item_column, rank_column = [*items, lists.item[done:]], [*ranks, lists.rank[done:]]
    return Lists(starts(lengths), np.concatenate(item_column), np.concatenate(rank_column))


def _without_the_removed(lists: Lists, kept_rows: Mask, new_item: Ints) -> Lists:
    """The kept rows, with items renumbered by `new_item`, those at -1 dropped, and no gap in the ranks."""
    if kept_rows.all() and (new_item >= 0).all():
        return lists
    lists = lists.keep(lists.spread(kept_rows) & (new_item[lists.item] >= 0))
    ties_before = np.append(0, np.cumsum(lists.tie_starts))
    rank = ties_before[1:] - 1 - lists.spread(ties_before[lists.start[:-1]])
    return Lists(starts(lists.lengths[kept_rows]), new_item[lists.item], rank)
