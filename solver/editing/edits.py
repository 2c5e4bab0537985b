"""A new version from an old one and a few edits.

>>> before = Instance.from_dict({"model": "one-sided", "agents": {"Ada": ["Robot", "Bridge"]}})
>>> after = apply_edits(before, [{"op": "set_list", "agent": "Ada", "list": [["Robot", "Bridge"]]}])
>>> after.agent_list(0)
[['Robot', 'Bridge']]

Every edit sets one thing outright, so the last edit of a thing wins. Capacity 0 closes a job or group.
"""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from solver._compiled.kernel import Ints
from solver.errors import InputError, Problem
from solver.graph.lists import Lists, starts
from solver.model.instance import Instance
from solver.model.instance_data import index_of
from solver.model.json_form import MOST_SEATS

OPERATIONS = {
    "set_list": ("agent", "list"),
    "set_ranking": ("job", "list"),
    "set_capacity": ("job", "capacity"),
    "set_group_capacity": ("group", "capacity"),
}
"""For each `op`, the key that names what it changes and the key of the new value."""

Row = tuple[list[int], list[int]]


def apply_edits(instance: Instance, edits: Iterable[Mapping[str, Any]]) -> Instance:
    """The edited instance, for one copy of the arrays. Raises `InputError` with every edit at fault."""
    indices = {"agent": instance.agent_index, "job": instance.job_index, "group": index_of(instance.groups)}
    changes: dict[str, dict[int, Any]] = {op: {} for op in OPERATIONS}
    problems = []
    for number, edit in enumerate(edits, 1):
        try:
            op, target, value = _understood(edit, indices)
            if op == "set_ranking" and instance.rankings is None:
                raise InputError("the jobs of this version do not rank agents")
            changes[op][target] = value
        except InputError as error:
            problems.append(Problem(str(error), f"edit {number}"))
    if problems:
        raise InputError(problems)
    return replace(
        instance,
        preferences=_with_rows(instance.preferences, changes["set_list"]),
        rankings=None if instance.rankings is None else _with_rows(instance.rankings, changes["set_ranking"]),
        capacity=_with_values(instance.capacity, changes["set_capacity"]),
        group_capacity=_with_values(instance.group_capacity, changes["set_group_capacity"]),
    )


def _understood(edit: Any, indices: Mapping[str, Mapping[str, int]]) -> tuple[str, int, Row | int]:
    op = edit.get("op") if isinstance(edit, Mapping) else None
    if not isinstance(op, str) or op not in OPERATIONS:
        raise InputError(f'"op" must be one of {", ".join(OPERATIONS)}')
    side, field = OPERATIONS[op]
    if set(edit) != {"op", side, field}:
        raise InputError(f'{op} takes "{side}" and "{field}", and nothing else')
    target, value = _index(edit[side], side, indices[side]), edit[field]
    if field == "list":
        other = "job" if side == "agent" else "agent"
        return op, target, _row(value, other, indices[other])
    if type(value) is not int or not 0 <= value <= MOST_SEATS:
        raise InputError(f"the capacity of {edit[side]!r} must be a whole number from 0 to {MOST_SEATS:,}")
    return op, target, value


def _index(name: Any, side: str, index: Mapping[str, int]) -> int:
    if not isinstance(name, str):
        raise InputError(f"the name of each {side} must be text")
    if name not in index:
        raise InputError(f"{name!r} is not one of the {side}s")
    return index[name]


def _row(ranking: Any, side: str, index: Mapping[str, int]) -> Row:
    if not isinstance(ranking, list | tuple):
        raise InputError(f'"list" must be a list of {side}s, best first')
    ranks: dict[int, int] = {}
    for rank, entry in enumerate(ranking):
        tie = entry if isinstance(entry, list | tuple) else [entry]
        if not tie:
            raise InputError(f"choice {rank + 1} is an empty tie")
        for name in tie:
            item = _index(name, side, index)
            if item in ranks:
                raise InputError(f"choice {rank + 1} repeats {name!r}")
            ranks[item] = rank
    return list(ranks), list(ranks.values())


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


def _with_values(values: Ints, changes: Mapping[int, int]) -> Ints:
    changed = values.copy()
    changed[list(changes)] = list(changes.values())
    return changed
