"""The verdict on an allocation under preferences that have not been saved."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from typing import TypedDict
from uuid import UUID

import numpy as np

from robustpop_site.api.errors import Conflict
from robustpop_site.runs.models import Result, Run
from solver import InputError, Instance, Problem, ReportDocument
from solver.checking import Report, assess, blocking_pairs, vote
from solver.model import Ints, align
from solver.reports import check_verdict, shown_answer

SHOWN = 6
SIDES = {-1: "for", 0: "abstain", 1: "against"}

Pin = tuple[str, str | None]
Pair = tuple[str, str]


class Move(TypedDict):
    agent: str
    job: str | None
    rival_job: str | None
    vote: str


class Ballot(TypedDict):
    """The vote against the strongest rival, if one wins."""

    votes_for: int
    votes_against: int
    move_count: int
    moves: list[Move]


class WhatIfVerdict(ReportDocument, Ballot):
    model: str
    headline: str
    detail: str
    blocking: list[Pair]
    broken_pins: list[Pin]
    broken_bans: list[Pair]


def allocation_of(run: Run) -> Mapping[str, str]:
    """The matching that a finished run shows. The caller has already checked access."""
    return _allocation(run.pk, run.draw_count)


@lru_cache(maxsize=4)
def _allocation(run_id: UUID, draw_count: int) -> Mapping[str, str]:
    result = Result.objects.filter(pk=run_id).first()
    if result is None:
        raise Conflict("This run has not finished, so it has no allocation.")
    answer = shown_answer(result.solution())
    if answer is None:
        raise Conflict("This run ended without an allocation, or nothing has been drawn yet.")
    return answer["matching"]


def as_matching(pairs: Sequence[Pair]) -> dict[str, str]:
    counts = Counter(agent for agent, _ in pairs)
    if repeated := [agent for agent, count in counts.items() if count > 1]:
        raise InputError(Problem(f"{agent!r} is given more than one place", "matching") for agent in repeated)
    return dict(pairs)


def without_leavers(matching: Mapping[str, str], before: Instance, after: Instance) -> Mapping[str, str]:
    """Someone whom the edits remove gives up their seat, and the question is whether the rest can stand."""
    if before.agents == after.agents:
        return matching
    leavers = before.agent_index.keys() - after.agent_index.keys()
    return {agent: job for agent, job in matching.items() if agent not in leavers}


def verdict(
    contents: Instance,
    matching: Mapping[str, str],
    *,
    pins: Iterable[Pin],
    bans: Iterable[Pair],
    goal: str = "popular",
    place: str = "any",
) -> WhatIfVerdict:
    """The checker's report, the vote against the strongest rival, and the pins and bans that are broken."""
    [market] = align(contents)
    strangers = _strangers(contents, matching)
    match = market.encode({} if strangers else matching)
    report = Report(market, strangers) if strangers else assess(market, match, place=place)
    broken_pins = [(agent, job) for agent, job in pins if matching.get(agent) != job]
    broken_bans = [(agent, job) for agent, job in bans if matching.get(agent) == job]
    checked = report.to_dict()
    said = check_verdict([checked], goal=goal, place=place, broken=len(broken_pins) + len(broken_bans))
    return {
        **checked,
        **_ballot(report, match),
        "model": contents.model,
        "headline": said.headline,
        "detail": said.detail,
        "blocking": _blocking(report, match),
        "broken_pins": broken_pins,
        "broken_bans": broken_bans,
    }


def _strangers(contents: Instance, matching: Mapping[str, str]) -> list[str]:
    """An allocation made for other versions may name people or places that this one lacks."""
    agents, jobs = contents.agent_index, contents.job_index
    pairs = [(agent, job) for agent, job in matching.items() if agent not in agents or job not in jobs]
    return [
        f"{agent} is given {job}, but {job if agent in agents else agent} is not in this version"
        for agent, job in pairs[:SHOWN]
    ] + [f"and {len(pairs) - SHOWN:,} more"] * (len(pairs) > SHOWN)


def _blocking(report: Report, match: Ints) -> list[Pair]:
    market, lists = report.market, report.market.lists
    pairs = blocking_pairs(market, match)[:SHOWN].tolist() if report.blocking_pairs else []
    return [(market.agents[lists.owner[pair]], market.jobs[lists.item[pair]]) for pair in pairs]


def _ballot(report: Report, match: Ints) -> Ballot:
    market, rival = report.market, report.rival
    if rival is None:
        return Ballot(votes_for=0, votes_against=0, move_count=0, moves=[])
    cast = vote(market, match, rival)
    moved = np.flatnonzero(match != rival)
    gainers_first = moved[np.argsort(-cast.agents[moved], kind="stable")]
    moves: list[Move] = [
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
