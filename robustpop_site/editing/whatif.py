"""The verdict on an allocation under preferences that have not been saved."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from typing import Any
from uuid import UUID

import numpy as np

from robustpop_site.api.errors import Conflict
from robustpop_site.runs.models import Result
from solver import InputError, Instance, Problem
from solver.checking import Report, assess, blocking_pairs, vote
from solver.model import Ints, align

SHOWN = 6
SIDES = {-1: "for", 0: "abstain", 1: "against"}


@lru_cache(maxsize=4)
def allocation_of(run_id: UUID) -> Mapping[str, str]:
    """A finished run's matching, or else its least unpopular one. The caller has already checked access."""
    result = Result.objects.filter(pk=run_id).first()
    if result is None:
        raise Conflict("This run has not finished, so it has no allocation.")
    solution = result.solution()
    matching = (solution.get("fallback") or solution)["matching"]
    if matching is None:
        raise Conflict("This run ended without an allocation.")
    return matching


def as_matching(pairs: Sequence[tuple[str, str]]) -> dict[str, str]:
    counts = Counter(agent for agent, _ in pairs)
    if repeated := [agent for agent, count in counts.items() if count > 1]:
        raise InputError(Problem(f"{agent!r} is given more than one job", "matching") for agent in repeated)
    return dict(pairs)


def verdict(
    contents: Instance,
    matching: Mapping[str, str],
    *,
    pins: Iterable[Sequence[Any]],
    bans: Iterable[Sequence[str]],
) -> dict[str, Any]:
    """The checker's report, the vote against the strongest rival, and the pins and bans that are broken."""
    [market] = align(contents)
    if strangers := _strangers(contents, matching):
        report, ballot, blocking = Report(market, strangers), {}, []
    else:
        match = market.encode(matching)
        report = assess(market, match)
        ballot, blocking = _ballot(report, match), _blocking(report, match)
    return {
        "model": contents.model,
        "feasible": report.feasible,
        "problems": report.problems,
        "popular": report.popular,
        "margin": report.margin,
        "factor": None if report.factor is None else str(report.factor),
        "stable": report.stable,
        "blocking_pairs": report.blocking_pairs,
        "blocking": blocking,
        **({"votes_for": 0, "votes_against": 0, "move_count": 0, "moves": []} | ballot),
        "broken_pins": [(agent, job) for agent, job in pins if matching.get(agent) != job],
        "broken_bans": [(agent, job) for agent, job in bans if matching.get(agent) == job],
    }


def _strangers(contents: Instance, matching: Mapping[str, str]) -> list[str]:
    """An allocation made for other versions may name people or places that this one lacks."""
    agents, jobs = contents.agent_index, contents.job_index
    pairs = [(agent, job) for agent, job in matching.items() if agent not in agents or job not in jobs]
    return [
        f"{agent} is given {job}, but {job if agent in agents else agent} is not in this version"
        for agent, job in pairs[:SHOWN]
    ] + [f"and {len(pairs) - SHOWN:,} more"] * (len(pairs) > SHOWN)


def _blocking(report: Report, match: Ints) -> list[tuple[str, str]]:
    market, lists = report.market, report.market.lists
    pairs = blocking_pairs(market, match)[:SHOWN].tolist() if report.blocking_pairs else []
    return [(market.agents[lists.owner[pair]], market.jobs[lists.item[pair]]) for pair in pairs]


def _ballot(report: Report, match: Ints) -> dict[str, Any]:
    market, rival = report.market, report.rival
    if rival is None:
        return {}
    cast = vote(market, match, rival)
    moved = np.flatnonzero(match != rival)
    gainers_first = moved[np.argsort(-cast.agents[moved], kind="stable")]
    moves = [
        {
            "agent": market.agents[agent],
            "job": market.jobs[match[agent]] if match[agent] >= 0 else None,
            "rival_job": market.jobs[rival[agent]] if rival[agent] >= 0 else None,
            "vote": SIDES[cast.agents[agent]],
        }
        for agent in gainers_first[:SHOWN]
    ]
    return {
        "votes_for": cast.for_match,
        "votes_against": cast.for_rival,
        "move_count": len(moved),
        "moves": moves,
    }
