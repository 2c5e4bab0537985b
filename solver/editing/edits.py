"""A new version from an old one and a few edits.

>>> before = Instance.from_dict({"model": "one-sided", "agents": {"Ada": ["Robot", "Bridge"]}})
>>> edits = [{"op": "add_agent", "agent": "Ben"}, {"op": "remove_job", "job": "Robot"}]
>>> apply_edits(before, edits).to_dict()["agents"]
{'Ada': ['Bridge'], 'Ben': []}

Edits are taken in order. Each `set_` edit sets one thing outright, so the last edit of a thing wins.
"""

from collections.abc import Iterable, Mapping

from solver.editing.draft import Draft, Row
from solver.errors import InputError, Problem
from solver.model.instance import Instance
from solver.model.instance_data import MOST_WEIGHT
from solver.model.json_form import MOST_SEATS

_SETTERS = {
    "set_list": ("agent", "list", "preferences"),
    "set_ranking": ("job", "list", "rankings"),
    "set_capacity": ("job", "capacity", "capacity"),
    "set_group_capacity": ("group", "capacity", "group_capacity"),
    "set_minimum": ("job", "minimum", "minimum"),
    "set_may_close": ("job", "may_close", "may_close"),
    "set_group": ("job", "group", "group_of"),
    "set_group_minimum": ("group", "minimum", "group_minimum"),
    "set_group_ranking": ("group", "list", "group_rankings"),
    "set_weight": ("agent", "weight", "weights"),
    "set_assigned": ("agent", "job", "assigned"),
}
"""For each `op` that sets something: its two keys, and the field of `Instance` that it changes."""

_PLURALS = {"agent": "people", "job": "places", "group": "groups"}
_RANGES = {"capacity": (0, MOST_SEATS), "minimum": (0, MOST_SEATS), "weight": (1, MOST_WEIGHT)}

OPERATIONS: dict[str, tuple[str, str | None]] = {
    **{op: (side, key) for op, (side, key, _) in _SETTERS.items()},
    **{f"{verb}_{side}": (side, None) for side in _PLURALS for verb in ("add", "remove")},
}
"""For each `op`, the key that names what it changes and the key of the new value, if it takes one."""


def apply_edits(instance: Instance, edits: Iterable[Mapping[str, object]]) -> Instance:
    """The instance after the edits, for one copy of its arrays.

    Args:
        instance: The version to start from. It stays as it is.
        edits: Each has an `op` and the keys that `OPERATIONS` gives for it. docs/editing.md has them all.

    Raises:
        InputError: With every edit at fault, or else with every rule that the outcome cannot have.
    """
    draft, problems = Draft(instance), []
    for number, edit in enumerate(edits, 1):
        try:
            _apply(draft, edit)
        except InputError as error:
            problems.append(Problem(str(error), f"edit {number}"))
    if problems:
        raise InputError(problems)
    return draft.finished()


def _apply(draft: Draft, edit: Mapping[str, object]) -> None:
    op = edit.get("op") if isinstance(edit, Mapping) else None
    if not isinstance(op, str) or op not in OPERATIONS:
        raise InputError(f'"op" must be one of {", ".join(OPERATIONS)}')
    keys = [key for key in OPERATIONS[op] if key]
    if set(edit) != {"op", *keys}:
        quoted = " and ".join(f'"{key}"' for key in keys)
        raise InputError(f"{op} takes {quoted}, and nothing else")
    side, name = keys[0], _name(edit[keys[0]])
    if op.startswith("add_"):
        if name in draft.index[side]:
            raise InputError(f"{name!r} is already one of the {_PLURALS[side]}")
        draft.add(side, name)
        return
    target = _index(draft, side, name)
    if op.startswith("remove_"):
        del draft.index[side][name]
        return
    _, key, field = _SETTERS[op]
    if key != "list":
        draft.values[field][target] = _value(draft, key, edit[key], name)
    elif side != "agent" and draft.base.rankings is None:
        raise InputError("the places of this version do not rank people")
    else:
        draft.rows[field][target] = _row(draft, "job" if side == "agent" else "agent", edit[key])


def _name(name: object) -> str:
    # Half of a surrogate pair is valid in JSON, but is no character and cannot be stored.
    if not isinstance(name, str) or name != name.encode(errors="replace").decode():
        raise InputError("each name must be text")
    return name


def _index(draft: Draft, side: str, name: object) -> int:
    index = draft.index[side].get(_name(name))
    if index is None:
        raise InputError(f"{name!r} is not one of the {_PLURALS[side]}")
    return index


def _value(draft: Draft, key: str, value: object, owner: str) -> int:
    if key in _PLURALS:
        return -1 if value is None else _index(draft, key, value)
    if key == "may_close":
        if not isinstance(value, bool):
            raise InputError(f'"may_close" of {owner!r} must be true or false')
        return value
    least, most = _RANGES[key]
    if type(value) is not int or not least <= value <= most:
        raise InputError(f"the {key} of {owner!r} must be a whole number from {least} to {most:,}")
    return value


def _row(draft: Draft, side: str, ranking: object) -> Row:
    if not isinstance(ranking, list | tuple):
        raise InputError(f'"list" must be a list of {_PLURALS[side]}, best first')
    ranks: dict[int, int] = {}
    for rank, entry in enumerate(ranking):
        tie = entry if isinstance(entry, list | tuple) else [entry]
        if not tie:
            raise InputError(f"choice {rank + 1} is an empty tie")
        for name in tie:
            item = _index(draft, side, name)
            if item in ranks:
                raise InputError(f"choice {rank + 1} repeats {name!r}")
            ranks[item] = rank
    return list(ranks), list(ranks.values())
