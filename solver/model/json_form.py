"""Reading an instance from its JSON form, with an error that names each fault.

Clean input takes a path with no Python loop over the listed pairs. Only when that path meets a
fault are the lists walked one by one, to name every offender.
"""

from collections.abc import Iterator, Mapping, Sequence
from itertools import chain, compress
from typing import Any

import numpy as np

from solver._compiled.kernel import Ints, Mask
from solver.errors import InputError, Problem
from solver.graph.lists import Lists, starts
from solver.model.instance_data import (
    MODELS,
    MOST_WEIGHT,
    TWO_SIDED,
    Built,
    unset,
)
from solver.model.json_document import GroupDocument, JobDocument
from solver.model.name_lookup import Lookup, distinct

MOST_SEATS = 10**15
SEQUENCES = (list, tuple)
SECTIONS = ("agents", "jobs", "groups", "weights", "assigned")

_ALL_DEFAULTS: JobDocument = {}


def instance_from_document(document: Any, build: type[Built]) -> Built:
    """The instance, of the class `build`, that `document` describes. Raises `InputError` with every fault."""
    _check_outline(document)
    model, agents = document["model"], document["agents"]
    jobs, groups = document.get("jobs"), document.get("groups") or {}
    weights, assigned = document.get("weights") or {}, document.get("assigned") or {}
    agent_names, problems = _names(agents, "agents"), list[Problem]()
    if jobs is None or (not jobs and model != TWO_SIDED):
        jobs = dict.fromkeys(_mentioned(agents, groups, assigned), _ALL_DEFAULTS)
    job_names = _names(jobs, "jobs")
    keys = _check_fields(jobs, "job", tuple(JobDocument.__annotations__))
    _check_fields(groups, "group", tuple(GroupDocument.__annotations__))
    agent_lookup, job_lookup = Lookup(agent_names), Lookup(job_names)

    preferences = _lists(list(agents.values()), agent_names, job_lookup, ("agent", "job"), problems)
    rankings = None
    if model == TWO_SIDED or "ranking" in keys:
        rankings = _rankings(jobs, "job", agent_lookup, problems, always=model == TWO_SIDED)
    capacity = (
        _counts(jobs, "job", "capacity", problems) if "capacity" in keys else np.ones(len(jobs), np.int64)
    )
    group_capacity = _counts(groups, "group", "capacity", problems)
    group_of = _memberships(groups, job_lookup, problems)
    if model == TWO_SIDED:
        problems += _unranked(jobs, "job", group_of < 0)
        problems += _unranked(groups, "group", np.ones(len(groups), bool))
    rules: dict[str, Any] = {
        "minimum": _counts(jobs, "job", "minimum", problems) if "minimum" in keys else unset(),
        "may_close": _may_close(jobs, problems) if "may_close" in keys else unset(),
        "group_minimum": _counts(groups, "group", "minimum", problems),
        "weights": _weights(weights, agent_lookup, problems),
        "assigned": _assigned(assigned, agent_lookup, job_lookup, problems),
    }
    group_rankings = _rankings(groups, "group", agent_lookup, problems, always=False)
    if problems or preferences is None:
        raise InputError(problems)
    names = agent_names, job_names, _names(groups, "groups")
    seats = capacity, group_of, group_capacity
    return build(model, *names, preferences, rankings, *seats, **rules, group_rankings=group_rankings)


def _show(value: Any) -> str:
    """A short description of a value, however large or deeply nested."""
    if isinstance(value, (*SEQUENCES, Mapping)):
        return "an object" if isinstance(value, Mapping) else "a list"
    if isinstance(value, int) and abs(value) > MOST_SEATS:
        return "a number that large"
    return "null" if value is None else repr(value)[:200]


def _listed(keys: Sequence[str]) -> str:
    return f"{', '.join(keys[:-1])} and {keys[-1]}"


def _check_outline(document: Any) -> None:
    if not isinstance(document, Mapping):
        raise InputError(f'An instance is an object with "model" and "agents", not {_show(document)}.')
    problems = [
        Problem(f"{_show(key)} is not a key of an instance: use {_listed(('model', *SECTIONS))}")
        for key in document
        if key not in ("model", *SECTIONS)
    ]
    if document.get("model") not in MODELS:
        found = f"not {_show(document['model'])}" if "model" in document else "and is missing"
        problems.append(Problem(f"must be one of {', '.join(MODELS)}, {found}", "model"))
    if document.get("agents") is None:
        problems.append(Problem("is missing: give each agent's name and list", "agents"))
    if document.get("model") == TWO_SIDED and document.get("jobs") is None:
        problems.append(Problem("is missing: in the two-sided model each job has a ranking", "jobs"))
    problems += [
        Problem(f"must be an object keyed by name, not {_show(document[key])}", key)
        for key in SECTIONS
        if not isinstance(document.get(key), Mapping | None)
    ]
    if problems:
        raise InputError(problems)


def _is_text(value: Any) -> bool:
    try:
        str.encode(value)
    except (TypeError, UnicodeError):
        return False
    return True


def _names(named: Mapping[str, Any], place: str) -> tuple[str, ...]:
    """Copies, side by side in memory. The originals lie among the lists, and would keep their pages."""
    try:
        copies = "\0".join(named).encode().decode().split("\0")
    except (TypeError, UnicodeError):
        raise InputError(
            Problem(f"a name must be valid text, not {_show(name)}", place)
            for name in named
            if not _is_text(name)
        ) from None
    return tuple(copies if len(copies) == len(named) else named)


def _check_fields(named: Mapping[str, Any], kind: str, fields: tuple[str, ...]) -> set[str]:
    """The fields that some entry has, once it is sure that each entry is an object with no others."""
    plain = set(map(type, named.values())) <= {dict}
    if plain and (used := set(chain.from_iterable(named.values()))) <= set(fields):
        return used
    problems = []
    for name, entry in named.items():
        place = f"{kind} {name!r}"
        if not isinstance(entry, Mapping):
            problems.append(Problem(f'must be an object like {{"capacity": 2}}, not {_show(entry)}', place))
            continue
        problems += [
            Problem(f"{_show(key)} is not a key of a {kind}: use {_listed(fields)}", place)
            for key in entry
            if key not in fields
        ]
    if problems:
        raise InputError(problems)
    return set(chain.from_iterable(named.values()))


def _mentioned(
    agents: Mapping[str, Any], groups: Mapping[str, Any], assigned: Mapping[str, Any]
) -> list[str]:
    """The jobs that lists, groups and assignments name, in order of first mention."""
    listed = [
        *agents.values(),
        *(group.get("jobs") for group in groups.values() if isinstance(group, Mapping)),
        list(assigned.values()),
    ]
    rows = [row for row in listed if isinstance(row, SEQUENCES)]
    try:
        return distinct(list(chain.from_iterable(rows)))
    except TypeError:
        return distinct([name for tie in _ties(rows) for name in tie if isinstance(name, str)])


def _ties(rows: Sequence[Any]) -> list[Sequence[Any]]:
    return [entry if isinstance(entry, SEQUENCES) else (entry,) for entry in chain.from_iterable(rows)]


def _lists(
    rows: list[Any],
    owners: Sequence[str],
    lookup: Lookup,
    kinds: tuple[str, str],
    problems: list[Problem],
) -> Lists | None:
    try:
        return _clean_lists(rows, lookup)
    except (TypeError, KeyError, ValueError):
        for owner, row in zip(owners, rows, strict=True):
            problems += [
                Problem(fault, f"{kinds[0]} {owner!r}") for fault in _faults(row, lookup.index, kinds[1])
            ]
        return None


def _clean_lists(rows: list[Any], lookup: Lookup) -> Lists:
    if not all(issubclass(kind, SEQUENCES) for kind in set(map(type, rows))):
        raise TypeError("a row is not a list")
    lengths = np.fromiter(map(len, rows), np.int64, len(rows))
    start = starts(lengths)
    rank = np.arange(start[-1], dtype=np.int32)
    rank -= np.repeat(start[:-1].astype(np.int32), lengths)
    try:
        item = lookup.find(rows, start[-1])
    except (TypeError, KeyError):
        ties = _ties(rows)
        sizes = np.fromiter(map(len, ties), np.int64, len(ties))
        if not sizes.all():
            raise ValueError("an empty tie") from None
        start, rank = starts(sizes)[start], np.repeat(rank, sizes)
        item = lookup.find(ties, start[-1])
    lists = Lists(start, item, rank)
    if lists.has_repeats(len(lookup.names)):
        raise ValueError("a repeat")
    return lists


def _faults(row: Any, index: Mapping[str, int], kind: str) -> Iterator[str]:
    if not isinstance(row, SEQUENCES):
        yield f"the ranking must be a list of {kind}s, best first, not {_show(row)}"
        return
    seen = set()
    for position, tie in enumerate(_ties([row]), 1):
        if not tie:
            yield f"choice {position} is an empty tie"
        for name in tie:
            if isinstance(name, SEQUENCES):
                yield f"choice {position} has a tie inside a tie"
            elif not isinstance(name, str):
                yield f"choice {position} must be a name in quotes, not {_show(name)}"
            elif name not in index:
                yield f"choice {position} is {_show(name)}, which is not one of the {kind}s"
            elif name in seen:
                yield f"choice {position} repeats {_show(name)}"
            else:
                seen.add(name)


def _rankings(
    named: Mapping[str, Any], kind: str, agents: Lookup, problems: list[Problem], *, always: bool
) -> Lists | None:
    rows = [entry.get("ranking") for entry in named.values()]
    if not always and rows.count(None) == len(rows):
        return None
    return _lists(
        [[] if row is None else row for row in rows], list(named), agents, (kind, "agent"), problems
    )


def _unranked(named: Mapping[str, Any], kind: str, needs_ranking: Mask) -> list[Problem]:
    cause = (
        f"has no ranking, which the two-sided model needs{' of groups' * (kind == 'group')} (it may be empty)"
    )
    return [
        Problem(cause, f"{kind} {name!r}")
        for name, entry in compress(named.items(), needs_ranking.tolist())
        if entry.get("ranking") is None
    ]


def _is_whole(value: Any, least: int, most: int) -> bool:
    number = isinstance(value, int | float | np.integer) and not isinstance(value, bool)
    return bool(number and least <= value <= most and value == int(value))


def _counts(named: Mapping[str, Any], kind: str, key: str, problems: list[Problem]) -> Ints:
    """Each entry's capacity or minimum."""
    default = int(key == "capacity")
    values = [entry.get(key, default) for entry in named.values()]
    if (
        set(map(type, values)) <= {int}
        and min(values, default=0) >= 0
        and max(values, default=0) <= MOST_SEATS
    ):
        return np.array(values, np.int64)
    counts = np.zeros(len(values), np.int64)
    for position, (name, value) in enumerate(zip(named, values, strict=True)):
        if _is_whole(value, 0, MOST_SEATS):
            counts[position] = value
        else:
            cause = f"the {key} must be a whole number, 0 or more, not {_show(value)}"
            problems.append(Problem(cause, f"{kind} {name!r}"))
    return counts


def _may_close(jobs: Mapping[str, Any], problems: list[Problem]) -> Mask:
    values = [entry.get("may_close", False) for entry in jobs.values()]
    problems += [
        Problem(f"may_close must be true or false, not {_show(value)}", f"job {name!r}")
        for name, value in zip(jobs, values, strict=True)
        if not isinstance(value, bool)
    ]
    return np.array([value is True for value in values], bool)


def _weights(given: Mapping[str, Any], agents: Lookup, problems: list[Problem]) -> Ints:
    weights = np.ones(len(agents.names), np.int32)
    for name, value in given.items():
        if name not in agents.index:
            problems.append(Problem(f"{_show(name)} is not one of the agents", "weights"))
        elif _is_whole(value, 1, MOST_WEIGHT):
            weights[agents.index[name]] = value
        else:
            cause = f"the weight must be a whole number from 1 to {MOST_WEIGHT}, not {_show(value)}"
            problems.append(Problem(cause, f"agent {name!r}"))
    return weights


def _assigned(given: Mapping[str, Any], agents: Lookup, jobs: Lookup, problems: list[Problem]) -> Ints:
    assigned = np.full(len(agents.names), -1, np.int32)
    for name, job in given.items():
        if name not in agents.index:
            problems.append(Problem(f"{_show(name)} is not one of the agents", "assigned"))
        elif isinstance(job, str) and job in jobs.index:
            assigned[agents.index[name]] = jobs.index[job]
        else:
            cause = f"is assigned to {_show(job)}, which is not one of the jobs"
            problems.append(Problem(cause, f"agent {name!r}"))
    return assigned


def _memberships(groups: Mapping[str, Any], jobs: Lookup, problems: list[Problem]) -> Ints:
    group_of = np.full(len(jobs.names), -1, np.int32)
    names = list(groups)
    for number, (name, group) in enumerate(groups.items()):
        place, members = f"group {name!r}", group.get("jobs")
        if not isinstance(members, SEQUENCES):
            problems.append(Problem(f'"jobs" must be a list of its jobs, not {_show(members)}', place))
            continue
        for job in members:
            if not isinstance(job, str) or job not in jobs.index:
                problems.append(Problem(f"{_show(job)} is not one of the jobs", place))
            elif (earlier := group_of[jobs.index[job]]) >= 0:
                cause = f"{job!r} is already in group {names[earlier]!r}, and a job has one group at most"
                problems.append(Problem(cause, place))
            else:
                group_of[jobs.index[job]] = number
    return group_of
