"""A version's agents and jobs as pages of rows. Only the rows on the page are turned into names."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

import solver
from robustpop_site.api.paging import page_slice

SortKeys = Mapping[str, Callable[[int], Any]]


def agents(contents: solver.Instance, query: dict[str, Any]) -> dict[str, Any]:
    lengths = np.diff(contents.preferences.start)
    chosen = _choose(contents.agents, contents.agent_index, {"choices": lengths.item}, query)
    rows = [
        {"name": contents.agents[i], "preferences": contents.agent_list(i)} for i in chosen[page_slice(query)]
    ]
    return {"count": len(chosen), "results": rows}


def jobs(contents: solver.Instance, query: dict[str, Any]) -> dict[str, Any]:
    lists = contents.preferences
    listed_by = np.bincount(lists.item, minlength=len(contents.jobs))
    first_choices = np.bincount(lists.item[lists.rank == 0], minlength=len(contents.jobs))
    keys: SortKeys = {
        "capacity": contents.capacity.item,
        "group": contents.group_of.item,
        "listed_by": listed_by.item,
        "first_choices": first_choices.item,
    }

    def row(job: int) -> dict[str, Any]:
        group = contents.group_of.item(job)
        return {
            "name": contents.jobs[job],
            "capacity": contents.capacity.item(job),
            "group": contents.groups[group] if group >= 0 else None,
            "group_capacity": contents.group_capacity.item(group) if group >= 0 else None,
            "listed_by": listed_by.item(job),
            "first_choices": first_choices.item(job),
            "ranking": None if contents.rankings is None else contents.job_list(job),
        }

    chosen = _choose(contents.jobs, contents.job_index, keys, query)
    return {"count": len(chosen), "results": [row(job) for job in chosen[page_slice(query)]]}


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
    return sorted(chosen, key=keys.get(by, lambda i: names[i].casefold()), reverse=descending)
