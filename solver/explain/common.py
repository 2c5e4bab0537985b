"""What the explanations share: names in and out, and lists as users read them."""

from collections.abc import Mapping, Sequence
from typing import Literal

import numpy as np

from solver._compiled.kernel import Ints
from solver.errors import InputError
from solver.graph.lists import Lists
from solver.model.instance import Instance
from solver.model.instance_data import Ranking, named_ranking
from solver.model.market import UNMATCHED_RANK, Market, Names, align

Matching = Mapping[str, str | None]
Versions = Instance | Sequence[Instance]
VoteWord = Literal["for", "abstain", "against"]

VOTES: dict[int, VoteWord] = {-1: "for", 0: "abstain", 1: "against"}
"""The checker's votes as words: for the matching, or against it and for the rival."""


def encode_all(versions: Versions, matchings: Sequence[Matching]) -> tuple[list[Market], list[Ints]]:
    """The `versions` and the `matchings` on common indices.

    A matching may come from elsewhere. Names that no version has make it infeasible, not an error.
    """
    return encode_in(align(versions), matchings)


def encode_in(markets: list[Market], matchings: Sequence[Matching]) -> tuple[list[Market], list[Ints]]:
    """As `encode_all`, for versions that are aligned as `markets`. They are widened only if they must be."""
    try:
        return markets, [markets[0].encode(matching) for matching in matchings]
    except InputError:
        if not all(isinstance(matching, Mapping) for matching in matchings):
            raise
    agents = dict.fromkeys(agent for matching in matchings for agent in matching if isinstance(agent, str))
    jobs = dict.fromkeys(job for matching in matchings for job in matching.values() if isinstance(job, str))
    names = _bare(markets[0].model, tuple(agents), tuple(jobs))
    markets = align([*(market.instance for market in markets), names])[:-1]
    return markets, [markets[0].encode(matching) for matching in matchings]


def _bare(model: str, agents: tuple[str, ...], jobs: tuple[str, ...]) -> Instance:
    """An instance of names alone."""
    none = np.empty(0, np.int32)
    preferences, rankings = (Lists(np.zeros(len(side) + 1, np.int64), none, none) for side in (agents, jobs))
    return Instance(
        model, agents, jobs, (), preferences, rankings, np.zeros(len(jobs)), np.full(len(jobs), -1), none
    )


def version_names(names: Sequence[str] | None, count: int) -> list[str]:
    """The `names` of so many versions, or numbered ones. Raises `InputError` unless there are `count`."""
    if names is None:
        return [f"version {number}" for number in range(1, count + 1)]
    if len(names) != count:
        raise InputError(f"There are {count} versions but {len(names)} names for them.")
    return list(names)


def index_in(names: Names, name: str, kind: str) -> int:
    """The index of `name` in `names`, or an `InputError` that says it is not a `kind`, such as "a place"."""
    if not isinstance(name, str) or name not in names.lookup:
        raise InputError(f"{name!r} is not {kind} in any version.")
    return names.lookup[name]


def name_of(names: Names, index: int) -> str | None:
    """The name of `index` in `names`, or None for -1."""
    return None if index < 0 else names[index]


def shown_rank(rank: int) -> int | None:
    """The `rank` counted from 1, or None for being unmatched."""
    return None if rank >= UNMATCHED_RANK else int(rank) + 1


def row_of(lists: Lists, agent: int) -> slice:
    """Where the list of `agent` lies in the arrays of `lists`."""
    return slice(lists.start[agent], lists.start[agent + 1])


def usable_list(market: Market, agent: int) -> Ranking:
    """The list of `agent` in `market`, without closed jobs."""
    row = row_of(market.lists, agent)
    names = market.jobs.take(market.lists.item[row])
    return named_ranking(range(len(names)), market.lists.rank[row].tolist(), names)


def list_text(ranking: Ranking) -> str:
    """The `ranking` on one line, with ties in brackets."""
    ties = (tie if isinstance(tie, str) else f"({', '.join(tie)})" for tie in ranking)
    return ", ".join(ties) or "nothing"
