"""Why didn't this agent get that job? Who holds it, and whether any answer to the same question grants it."""

import time
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

import solver
from solver.checking.feasibility import blocking_pairs, violations
from solver.checking.report import assess
from solver.checking.votes import vote
from solver.errors import InputError
from solver.explain.chains import difference
from solver.explain.common import (
    Matching,
    Versions,
    counted,
    index_in,
    joined,
    name_of,
    row_of,
    version_names,
)
from solver.explain.paths import shortest_cycle
from solver.kernel import Ints
from solver.market import Market, align, pick


@dataclass(frozen=True)
class WhyNot:
    """`answer` is "holds", "possible", "impossible" (which is proved) or "undecided" (time ran out).

    When it is possible, `matching` shows how, and `payers` are the others who are worse off there in some
    version. When pins or bans are in force and it is impossible, `without_rules` is the answer without them.
    """

    agent: str
    job: str
    holds: str | None
    holders: list[str]
    answer: str
    situation: str
    verdict: str
    without_rules: str | None = None
    matching: dict[str, str] | None = None
    payers: list[str] = field(default_factory=list)

    def text(self) -> str:
        return f"{self.situation} {self.verdict}".strip()

    def to_dict(self) -> dict[str, Any]:
        return {**vars(self), "text": self.text()}


@dataclass(frozen=True)
class _Question:
    markets: list[Market]
    names: list[str]
    match: Ints
    agent: int
    job: int
    goal: str
    seed: int
    deadline: float

    @property
    def who(self) -> str:
        return self.markets[0].agents[self.agent]

    @property
    def what(self) -> str:
        return self.markets[0].jobs[self.job]

    @property
    def kind(self) -> str:
        """What the run looked for, as a noun."""
        if len(self.markets) == 1:
            return f"{self.goal} allocation"
        every = "both" if len(self.markets) == 2 else f"all {len(self.markets)}"
        return f"allocation that is {self.goal} in {every} versions"

    def search(self, pins: Mapping[str, str | None], bans: list[tuple[str, str]]) -> dict[str, Any]:
        solution = solver.solve(
            [market.instance for market in self.markets],
            goal=self.goal,
            time_limit=max(self.deadline - time.monotonic(), 0.001),
            fallback=False,
            pins={**pins, self.who: self.what},
            bans=bans,
            seed=self.seed,
        )
        return dict(solution.to_dict())


def why_not(
    versions: Versions,
    matching: Matching,
    agent: str,
    job: str,
    *,
    goal: str = "popular",
    pins: Mapping[str, str | None] | None = None,
    bans: Iterable[tuple[str, str]] = (),
    time_limit: float = 10,
    seed: int = 0,
    names: Sequence[str] | None = None,
) -> WhyNot:
    """Whether any matching that is popular (or stable) in every version gives `job` to `agent`.

    It must also keep the pins and bans. Cost: one solve with the pair forced, and a second one without
    the pins and bans if the first fails.
    """
    deadline = time.monotonic() + time_limit
    markets, pins, banned = align(versions), dict(pins or {}), [(a, j) for a, j in bans]
    base = markets[0]
    if goal not in ("popular", "stable"):
        raise InputError(f"The goal must be popular or stable, not {goal!r}.")
    pair = index_in(base.agents, agent, "an agent"), index_in(base.jobs, job, "a job")
    match = base.encode(matching)
    question = _Question(markets, version_names(names, len(markets)), match, *pair, goal, seed, deadline)
    holders = base.agents.take(np.flatnonzero(match == question.job))
    facts = agent, job, name_of(base.jobs, match[question.agent]), holders
    if agent in holders:
        return WhyNot(*facts, "holds", f"{agent} did get {job}.", "")
    situation = _situation(question, holders)
    if obstacle := _obstacle(question):
        return WhyNot(*facts, "impossible", situation, f"No allocation can give it to {agent}: {obstacle}.")

    kind = question.kind + (" with these pins and bans" if pins or banned else "")
    if (agent, job) in banned:
        verdict = f"That pair is banned, so {agent} cannot have it."
    elif pins.get(agent, job) != job:
        verdict = f"{agent} is pinned {'as unmatched' if pins[agent] is None else f'to {pins[agent]}'}."
    else:
        found = question.search(pins, banned)
        if found["status"] == "undecided":
            verdict = f"Whether any {kind} gives it to {agent} is undecided: the search ran out of time."
            return WhyNot(*facts, "undecided", situation, verdict)
        if found["status"] == "found":
            other = _nearby(question, base.encode(found["matching"]), pins, banned)
            payers = _payers(question, other)
            verdict = f"Some {kind} does give it to {agent}. {_price(question, other, payers)}"
            return WhyNot(*facts, "possible", situation, verdict, None, base.decode(other), payers)
        verdict = f"No {kind} gives it to {agent}."
    if not pins and not banned:
        return WhyNot(*facts, "impossible", situation, verdict)
    freed, ending = {
        "found": ("possible", f"some {question.kind} would give it to {agent}"),
        "none": ("impossible", "the answer is the same"),
        "undecided": ("undecided", "it is undecided: the search ran out of time"),
    }[question.search({}, [])["status"]]
    return WhyNot(*facts, "impossible", situation, f"{verdict} Without the pins and bans, {ending}.", freed)


def _situation(question: _Question, holders: list[str]) -> str:
    """What the agent has, and who has the job."""
    base, match, job = question.markets[0], question.match, question.job
    own = name_of(base.jobs, match[question.agent])
    first = f"{question.who} has {'no place' if own is None else own}"
    if all(
        0 <= _rank(m, question.agent, match[question.agent]) < _rank(m, question.agent, job)
        for m in question.markets
    ):
        first += f", and ranks it above {question.what}"
    second = f"{question.what} went to {joined(holders)}" if holders else f"Nobody has {question.what}"
    loads = base.loads(match)
    if all(loads[job] < market.capacity[job] for market in question.markets):
        room = [
            pick(m.group_capacity - m.group_totals(loads), m.group_of[[job]], 1)[0] for m in question.markets
        ]
        if max(room) <= 0:
            second += f", and its group {base.groups[base.group_of[job]]} is full"
        elif holders:
            second += ", and has room left"
    return f"{first}. {second}."


def _rank(market: Market, agent: int, job: int) -> int:
    """The rank of a usable pair, or -1."""
    row = row_of(market.lists, agent)
    return int(market.lists.rank[row][market.lists.item[row] == job].max(initial=-1))


def _obstacle(question: _Question) -> str | None:
    """Why the pair is not feasible in some version."""
    who, what = question.who, question.what
    for name, market in zip(question.names, question.markets, strict=True):
        if _rank(market, question.agent, question.job) >= 0:
            continue
        instance, where = market.instance, f" in {name}" if len(question.markets) > 1 else ""
        agent, job = instance.agent_index.get(who), instance.job_index.get(what)
        if (
            agent is None
            or job not in instance.preferences.item[row_of(instance.preferences, agent)].tolist()
        ):
            return f"{who} does not list it{where}"
        return (
            f"{what} is closed{where}"
            if not market.capacity[question.job]
            else f"{what} does not rank {who}{where}"
        )
    return None


def _nearby(
    question: _Question, other: Ints, pins: Mapping[str, str | None], bans: list[tuple[str, str]]
) -> Ints:
    """The present match with just the chain of `other` that moves the agent, if that is an answer too."""
    base, match = question.markets[0], question.match
    if violations(base, match):
        return other
    for seating in (None, vote(base, match, other)) if base.two_sided else (None,):
        graph = difference(base, match, other, seating)
        cycle = shortest_cycle(
            graph.hub + 1, graph.tail, graph.head, int(graph.movers.searchsorted(question.agent))
        )
        movers = graph.movers[cycle[cycle < len(graph.movers)]]
        near = match.copy()
        near[movers] = other[movers]
        named = base.decode(near)
        obeys = all(named.get(a) == j for a, j in pins.items()) and not any(
            named.get(a) == j for a, j in bans
        )
        if obeys and all(_meets(question.goal, market, near) for market in question.markets):
            return near
    return other


def _meets(goal: str, market: Market, match: Ints) -> bool:
    if goal == "popular":
        return assess(market, match).popular
    return not violations(market, match) and not len(blocking_pairs(market, match))


def _payers(question: _Question, other: Ints) -> list[str]:
    worse = np.any([m.ranks_of(other) > m.ranks_of(question.match) for m in question.markets], axis=0)
    worse[question.agent] = False
    return question.markets[0].agents.take(np.flatnonzero(worse))


def _price(question: _Question, other: Ints, payers: list[str]) -> str:
    who = f"{joined(payers)} would be" if payers else "nobody else would be"
    where = " in at least one version" if payers and len(question.markets) > 1 else ""
    fewer = int((question.match >= 0).sum() - (other >= 0).sum())
    people = counted(abs(fewer), "person", "people")
    size = f", and {people} {'fewer' if fewer > 0 else 'more'} would have a place"
    return f"In the one found, {who} worse off{where}{size if fewer else ''}."
