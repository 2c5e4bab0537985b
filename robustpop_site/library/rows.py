"""A version's agents, jobs and groups as pages of rows. Only the rows on the page are turned into names."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, Generic, NotRequired, TypedDict, TypeVar

import numpy as np

import solver
from robustpop_site.api.paging import page_slice
from solver.model import index_of

Row = TypeVar("Row")
Ranking = list[str | list[str]]
SortKeys = Mapping[str, Callable[[int], int]]


class Page(TypedDict, Generic[Row]):
    count: int
    results: list[Row]


class AgentRow(TypedDict):
    name: str
    preferences: Ranking
    weight: NotRequired[int]
    assigned: NotRequired[str | None]


class JobRow(TypedDict):
    name: str
    capacity: int
    group: str | None
    group_capacity: int | None
    listed_by: int
    first_choices: int
    ranking: Ranking | None
    minimum: NotRequired[int]
    may_close: NotRequired[bool]
    group_minimum: NotRequired[int | None]


class GroupRow(TypedDict):
    name: str
    capacity: int
    minimum: int
    job_count: int
    ranking: Ranking | None


def agents(contents: solver.Instance, query: dict[str, Any]) -> Page[AgentRow]:
    keys: SortKeys = {
        "choices": contents.preferences.lengths.item,
        "weight": contents.weights.item,
        "assigned": contents.assigned.item,
    }

    def row(agent: int) -> AgentRow:
        found: AgentRow = {"name": contents.agents[agent], "preferences": contents.agent_list(agent)}
        if contents.has_rules:
            job = contents.assigned.item(agent)
            found["weight"] = contents.weights.item(agent)
            found["assigned"] = contents.jobs[job] if job >= 0 else None
        return found

    return _page(_choose(contents.agents, contents.agent_index, keys, query), row, page_slice(query))


def jobs(contents: solver.Instance, query: dict[str, Any]) -> Page[JobRow]:
    lists = contents.preferences
    listed_by = np.bincount(lists.item, minlength=len(contents.jobs))
    first_choices = np.bincount(lists.item[lists.rank == 0], minlength=len(contents.jobs))
    keys: SortKeys = {
        "capacity": contents.capacity.item,
        "minimum": contents.minimum.item,
        "group": contents.group_of.item,
        "listed_by": listed_by.item,
        "first_choices": first_choices.item,
    }

    def row(job: int) -> JobRow:
        group = contents.group_of.item(job)
        found: JobRow = {
            "name": contents.jobs[job],
            "capacity": contents.capacity.item(job),
            "group": contents.groups[group] if group >= 0 else None,
            "group_capacity": contents.group_capacity.item(group) if group >= 0 else None,
            "listed_by": listed_by.item(job),
            "first_choices": first_choices.item(job),
            "ranking": None if contents.rankings is None else contents.job_list(job),
        }
        if contents.has_rules:
            found["minimum"] = contents.minimum.item(job)
            found["may_close"] = contents.may_close.item(job)
            found["group_minimum"] = contents.group_minimum.item(group) if group >= 0 else None
        return found

    return _page(_choose(contents.jobs, contents.job_index, keys, query), row, page_slice(query))


def groups(contents: solver.Instance, query: dict[str, Any]) -> Page[GroupRow]:
    job_count = np.bincount(contents.group_of[contents.group_of >= 0], minlength=len(contents.groups))
    keys: SortKeys = {
        "capacity": contents.group_capacity.item,
        "minimum": contents.group_minimum.item,
        "job_count": job_count.item,
    }

    def row(group: int) -> GroupRow:
        return {
            "name": contents.groups[group],
            "capacity": contents.group_capacity.item(group),
            "minimum": contents.group_minimum.item(group),
            "job_count": job_count.item(group),
            "ranking": None if contents.group_rankings is None else contents.group_list(group),
        }

    return _page(_choose(contents.groups, index_of(contents.groups), keys, query), row, page_slice(query))


def _page(chosen: Sequence[int], row: Callable[[int], Row], page: slice) -> Page[Row]:
    return {"count": len(chosen), "results": [row(position) for position in chosen[page]]}


def _choose(
    names: Sequence[str], index: Mapping[str, int], keys: SortKeys, query: dict[str, Any]
) -> Sequence[int]:
    """The positions that the query selects, in its order."""
    chosen: Sequence[int] = range(len(names))
    if "name" in query:
        chosen = [index[query["name"]]] if query["name"] in index else []
    if wanted := query["search"].casefold():
        chosen = [i for i in chosen if wanted in names[i].casefold()]
    by, descending = query["ordering"].lstrip("-"), query["ordering"].startswith("-")
    if by == "position":
        return chosen[::-1] if descending else chosen
    if by == "name":
        return sorted(chosen, key=lambda i: names[i].casefold(), reverse=descending)
    return sorted(chosen, key=keys[by], reverse=descending)
