"""Why didn't this agent get that job? Who holds it, and whether any answer to the same question grants it."""

import time
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from solver._compiled.kernel import Ints
from solver.checking.feasibility import blocking_pairs, violations
from solver.checking.report import prove_popular
from solver.checking.votes import vote
from solver.errors import InputError
from solver.explain.chains import difference
from solver.explain.common import Matching, Versions, index_in, name_of, row_of, version_names
from solver.explain.existence import decide
from solver.explain.paths import shortest_cycle
from solver.goals.search_result import FOUND, NONE, SearchResult
from solver.methods.task import Rule, Task
from solver.model.market import Market, align, pick
from solver.wording import counted, joined

FLAWS = {
    "popular": "lose a vote",
    "stable": "leave a person and a place who would rather have each other",
}


@dataclass(frozen=True)
class WhyNot:
    """`answer` is "holds", "possible", "impossible" (which is proved) or "undecided".

    What is impossible has a `cause`: the pair is "infeasible", a "rule" forbids it, or the "goal" does.
    When it is possible, `matching` shows how, and `payers` are the others who are worse off there in some
    version. When it is impossible under pins or bans, `without_rules` is the answer without them.
    `out_of_time` tells that a longer limit might settle what is undecided.
    """

    agent: str
    job: str
    holds: str | None
    holders: list[str]
    situation: str
    answer: str = "impossible"
    cause: str | None = None
    verdict: str = ""
    without_rules: str | None = None
    out_of_time: bool = False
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

    def search(self, rules: list[Rule]) -> SearchResult:
        task = Task(self.markets, list(dict.fromkeys([*rules, Rule(self.agent, self.job, True)])))
        return decide(task, self.goal, self.deadline, self.seed)


def why_not(
    versions: Versions,
    matching: Matching,
    agent: str,
    job: str,
    *,
    goal: str = "popular",
    pins: Matching | None = None,
    bans: Iterable[Sequence[str]] | None = None,
    time_limit: float = 10,
    seed: int = 0,
    names: Sequence[str] | None = None,
) -> WhyNot:
    """Whether any matching that is popular (or stable) in every version gives `job` to `agent`.

    It must also keep the pins and bans. Cost: one solve with the pair forced, and a second one without
    the pins and bans if the first fails.
    """
    deadline = time.monotonic() + time_limit
    markets = align(versions)
    base = markets[0]
    if goal != "popular" and not (goal == "stable" and base.two_sided):
        raise InputError(f"The goal must be popular, or stable in the two-sided model, not {goal!r}.")
    pair = index_in(base.agents, agent, "an agent"), index_in(base.jobs, job, "a job")
    match, rules = base.encode(matching), _rules(base, pins or {}, bans or ())
    question = _Question(markets, version_names(names, len(markets)), match, *pair, goal, seed, deadline)
    holders = base.agents.take(np.flatnonzero(match == question.job))
    facts = WhyNot(
        agent, job, name_of(base.jobs, match[question.agent]), holders, _situation(question, holders)
    )
    if agent in holders:
        return replace(facts, answer="holds", situation=f"{agent} did get {job}.")
    if obstacle := _obstacle(question):
        return replace(
            facts, cause="infeasible", verdict=f"No allocation can give it to {agent}: {obstacle}."
        )
    reply = _under_rules(question, rules, facts)
    return _without_rules(question, reply) if rules and reply.answer == "impossible" else reply


def _rules(market: Market, pins: Mapping[str, str | None], bans: Iterable[Sequence[str]]) -> list[Rule]:
    def rule(agent: str, job: str | None, pin: bool) -> Rule:
        place = -1 if job is None else index_in(market.jobs, job, "a job")
        return Rule(index_in(market.agents, agent, "an agent"), place, pin)

    return [rule(a, j, True) for a, j in pins.items()] + [rule(a, j, False) for a, j in bans]


def _under_rules(question: _Question, rules: list[Rule], facts: WhyNot) -> WhyNot:
    base, who = question.markets[0], question.who
    for rule in rules:
        if rule.agent == question.agent and (rule.job == question.job) != rule.pin:
            pinned = "as unmatched" if rule.job < 0 else f"to {base.jobs[rule.job]}"
            cause = f"{who} is pinned {pinned}" if rule.pin else "That pair is banned"
            return replace(facts, cause="rule", verdict=f"{cause}, so {who} cannot have it.")
    outcome = question.search(rules)
    claim = f"{question.kind}{', with these pins and bans,' if rules else ''} gives it to {who}"
    if outcome.status == NONE:
        breaking = "An allocation that kept them and did" if rules else "An allocation that did"
        flaw = FLAWS[question.goal] + (" in some version" if len(question.markets) > 1 else "")
        return replace(facts, cause="goal", verdict=f"No {claim}. {breaking} would {flaw}.")
    if outcome.match is None:
        verdict = f"Whether any {claim} is {_undecided(outcome)}."
        return replace(facts, answer="undecided", verdict=verdict, out_of_time=not outcome.too_large)
    other = _nearby(question, outcome.match, rules)
    payers = _payers(question, other)
    verdict = f"At least one {claim}. {_price(question, other, payers)}"
    return replace(facts, answer="possible", verdict=verdict, matching=base.decode(other), payers=payers)


def _without_rules(question: _Question, reply: WhyNot) -> WhyNot:
    outcome = question.search([])
    answer, ending = {
        FOUND: ("possible", f"at least one {question.kind} would give it to {question.who}"),
        NONE: ("impossible", f"still no {question.kind} would"),
    }.get(outcome.status, ("undecided", f"it is {_undecided(outcome)}"))
    return replace(
        reply,
        verdict=f"{reply.verdict} Without the pins and bans, {ending}.",
        without_rules=answer,
        out_of_time=answer == "undecided" and not outcome.too_large,
    )


def _undecided(outcome: SearchResult) -> str:
    cause = (
        "the instance is too large for exact search" if outcome.too_large else "the search ran out of time"
    )
    return f"undecided: {cause}"


def _situation(question: _Question, holders: list[str]) -> str:
    """What the agent has, and who has the job."""
    markets, match, job = question.markets, question.match, question.job
    base, own = markets[0], match[question.agent]
    first = f"{question.who} has {'no place' if own < 0 else base.jobs[own]}"
    ranks = [(_rank(market, question.agent, own), _rank(market, question.agent, job)) for market in markets]
    if all(0 <= held < wanted for held, wanted in ranks):
        first += f", and ranks it above {question.what}"
    elif all(0 <= held == wanted for held, wanted in ranks):
        first += f", and ranks it level with {question.what}"
    second = f"{question.what} went to {joined(holders)}" if holders else f"Nobody has {question.what}"
    loads = base.loads(match)
    if all(loads[job] < market.capacity[job] for market in markets):
        room = [pick(m.group_capacity - m.group_totals(loads), m.group_of[[job]], 1)[0] for m in markets]
        if max(room) <= 0:
            second += f", but its group, {base.groups[base.group_of[job]]}, is full"
        elif holders and min(room) > 0:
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
            f"{what} does not rank {who}{where}" if market.capacity[question.job] else f"it is closed{where}"
        )
    return None


def _nearby(question: _Question, other: Ints, rules: list[Rule]) -> Ints:
    """The present match with just the chain of `other` that moves the agent, if that is an answer too."""
    base, match = question.markets[0], question.match
    if violations(base, match):
        return other
    for seating in (None, vote(base, match, other)) if base.two_sided else (None,):
        graph = difference(base, match, other, seating)
        arc = int(graph.movers.searchsorted(question.agent))
        cycle = shortest_cycle(graph.hub + 1, graph.tail, graph.head, arc)
        movers = graph.movers[cycle[cycle < len(graph.movers)]]
        near = match.copy()
        near[movers] = other[movers]
        obeys = Task(question.markets, rules).obeyed_by(near)
        if obeys and all(_meets(question.goal, market, near) for market in question.markets):
            return near
    return other


def _meets(goal: str, market: Market, match: Ints) -> bool:
    if goal == "popular":
        return prove_popular(market, match) is not None
    return not violations(market, match) and not len(blocking_pairs(market, match))


def _payers(question: _Question, other: Ints) -> list[str]:
    worse = np.zeros(len(other), bool)
    for market in question.markets:
        worse |= market.ranks_of(other) > market.ranks_of(question.match)
    worse[question.agent] = False
    return question.markets[0].agents.take(np.flatnonzero(worse))


def _price(question: _Question, other: Ints, payers: list[str]) -> str:
    who = joined(payers) if payers else "nobody else"
    where = " in at least one version" if payers and len(question.markets) > 1 else ""
    fewer = int((question.match >= 0).sum() - (other >= 0).sum())
    people = counted(abs(fewer), "person", "people")
    size = f", and {people} {'fewer' if fewer > 0 else 'more'} would have a place" if fewer else ""
    return f"In the one found, {who} would be worse off{where}{size}."
