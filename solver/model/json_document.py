"""The shape of an instance as JSON, and writing one in that shape. `json_form` reads it."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NotRequired, TypedDict

import numpy as np

from solver.graph.lists import Lists
from solver.model.instance_data import InstanceData, Ranking, named_ranking


class JobDocument(TypedDict, total=False):
    capacity: int
    minimum: int
    may_close: bool
    ranking: Ranking


class GroupDocument(TypedDict):
    capacity: int
    minimum: NotRequired[int]
    jobs: list[str]
    ranking: NotRequired[Ranking]


class InstanceDocument(TypedDict):
    model: str
    agents: dict[str, Ranking]
    jobs: dict[str, JobDocument]
    groups: NotRequired[dict[str, GroupDocument]]
    weights: NotRequired[dict[str, int]]
    assigned: NotRequired[dict[str, str]]


def to_document(instance: InstanceData) -> InstanceDocument:
    """The JSON form of `instance`, without the values that are the default."""
    document: InstanceDocument = {
        "model": instance.model,
        "agents": dict(zip(instance.agents, _named(instance.preferences, instance.jobs), strict=True)),
        "jobs": dict(zip(instance.jobs, _job_documents(instance), strict=True)),
    }
    if instance.groups:
        document["groups"] = dict(zip(instance.groups, _group_documents(instance), strict=True))
    if weighted := np.flatnonzero(instance.weights != 1).tolist():
        document["weights"] = {instance.agents[k]: int(instance.weights[k]) for k in weighted}
    if assigned := np.flatnonzero(instance.assigned >= 0).tolist():
        document["assigned"] = {instance.agents[k]: instance.jobs[instance.assigned[k]] for k in assigned}
    return document


def _job_documents(instance: InstanceData) -> list[JobDocument]:
    jobs: list[JobDocument] = [
        {} if seats == 1 else {"capacity": seats} for seats in instance.capacity.tolist()
    ]
    for job in np.flatnonzero(instance.minimum).tolist():
        jobs[job]["minimum"] = int(instance.minimum[job])
    for job in np.flatnonzero(instance.may_close).tolist():
        jobs[job]["may_close"] = True
    if instance.rankings is not None:
        served = ((instance.group_of >= 0) & (instance.group_rankings is not None)).tolist()
        for job, ranking in enumerate(_named(instance.rankings, instance.agents)):
            if ranking or not served[job]:
                jobs[job]["ranking"] = ranking
    return jobs


def _group_documents(instance: InstanceData) -> list[GroupDocument]:
    groups: list[GroupDocument] = [
        {"capacity": most, "minimum": least, "jobs": []} if least else {"capacity": most, "jobs": []}
        for least, most in zip(instance.group_minimum.tolist(), instance.group_capacity.tolist(), strict=True)
    ]
    for name, group in zip(instance.jobs, instance.group_of.tolist(), strict=True):
        if group >= 0:
            groups[group]["jobs"].append(name)
    if instance.group_rankings is not None:
        for entry, ranking in zip(groups, _named(instance.group_rankings, instance.agents), strict=True):
            entry["ranking"] = ranking
    return groups


def _named(lists: Lists, names: Sequence[str]) -> list[Ranking]:
    spans = pairwise(lists.start.tolist())
    if lists.longest_tie == 1:
        flat = np.array(names, object).take(lists.item).tolist()
        return [flat[begin:end] for begin, end in spans]
    items, ranks = lists.item.tolist(), lists.rank.tolist()
    return [named_ranking(items[begin:end], ranks[begin:end], names) for begin, end in spans]
