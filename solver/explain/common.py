"""What the explanations share: names in and out, and small pieces of wording."""

from collections.abc import Mapping, Sequence

import numpy as np

from solver._compiled.kernel import Ints
from solver.errors import InputError
from solver.graph.lists import Lists
from solver.model.instance import Instance
from solver.model.instance_data import Ranking, named_ranking
from solver.model.market import UNMATCHED_RANK, Market, Names, align

Matching = Mapping[str, str | None]
Versions = Instance | Sequence[Instance]

VOTES = {-1: "for", 0: "abstain", 1: "against"}
"""The checker's votes as words: for the matching, or against it and for the rival."""


def encode_all(versions: Versions, matchings: Sequence[Matching]) -> tuple[list[Market], list[Ints]]:
    """The versions and the matchings on common indices.

    A matching may come from elsewhere. Names that no version has make it infeasible, not an error.
    """
    markets = align(versions)
    agents, jobs = markets[0].agents.lookup, markets[0].jobs.lookup
    if not all(isinstance(matching, Mapping) for matching in matchings):
        raise InputError('A matching maps agents to jobs, like {"Ada": "Robot"}.')
    strangers = [a for matching in matchings for a in matching if a not in agents and isinstance(a, str)]
    elsewhere = [
        j for matching in matchings for j in matching.values() if isinstance(j, str) and j not in jobs
    ]
    if strangers or elsewhere:
        extra = _bare(markets[0].model, tuple(dict.fromkeys(strangers)), tuple(dict.fromkeys(elsewhere)))
        markets = align([*(market.instance for market in markets), extra])[:-1]
    return markets, [markets[0].encode(matching) for matching in matchings]


def _bare(model: str, agents: tuple[str, ...], jobs: tuple[str, ...]) -> Instance:
    """An instance of names alone."""
    none = np.empty(0, np.int32)
    preferences, rankings = (Lists(np.zeros(len(side) + 1, np.int64), none, none) for side in (agents, jobs))
    return Instance(
        model, agents, jobs, (), preferences, rankings, np.zeros(len(jobs)), np.full(len(jobs), -1), none
    )


def version_names(names: Sequence[str] | None, count: int) -> list[str]:
    if names is None:
        return [f"version {number}" for number in range(1, count + 1)]
    if len(names) != count:
        raise InputError(f"There are {count} versions but {len(names)} names for them.")
    return list(names)


def index_in(names: Names, name: str, kind: str) -> int:
    """The index of a name that the caller asks about. `kind` is "an agent" or "a job"."""
    if not isinstance(name, str) or name not in names.lookup:
        raise InputError(f"{name!r} is not {kind} in any version.")
    return names.lookup[name]


def name_of(names: Names, index: int) -> str | None:
    return None if index < 0 else names[index]


def shown_rank(rank: int) -> int | None:
    """A rank counted from 1, or None for being unmatched."""
    return None if rank >= UNMATCHED_RANK else int(rank) + 1


def row_of(lists: Lists, agent: int) -> slice:
    return slice(lists.start[agent], lists.start[agent + 1])


def usable_list(market: Market, agent: int) -> Ranking:
    """An agent's list without closed jobs."""
    row = row_of(market.lists, agent)
    names = market.jobs.take(market.lists.item[row])
    return named_ranking(range(len(names)), market.lists.rank[row].tolist(), names)


def list_text(ranking: Ranking) -> str:
    ties = (tie if isinstance(tie, str) else f"({', '.join(tie)})" for tie in ranking)
    return ", ".join(ties) or "nothing"
