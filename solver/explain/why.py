"""Why didn't this agent get that job? Who holds it, and whether any answer to the same question grants it."""

import time
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TypedDict, cast

import numpy as np

from solver._compiled.kernel import Ints
from solver.checking.draws import LotteryDocument
from solver.checking.feasibility import blocking_pairs, violations
from solver.checking.report import prove_popular
from solver.checking.votes import vote
from solver.errors import InputError
from solver.explain.chains import difference
from solver.explain.common import Matching, Versions, index_in, name_of, version_names
from solver.explain.existence import decide
from solver.explain.paths import shortest_cycle
from solver.explain.situation import Situation
from solver.goals.feasible import closed_in
from solver.goals.search_result import FOUND, NONE, SearchResult
from solver.goals.settling import settled
from solver.methods.task import Rule, Task
from solver.model.market import PLACE_ANY, PLACE_MOST, Market, align, check_place
from solver.solving import solve
from solver.wording import all_versions, joined, people, percent

FLAWS = {
    "popular": "lose a vote",
    "stable": "leave a person and a place who would rather have each other",
}


class WhyNotDocument(TypedDict):
    """The fields of `WhyNot`, and its `text`."""

    agent: str
    job: str
    holds: str | None
    holders: list[str]
    situation: str
    answer: str
    cause: str | None
    verdict: str
    without_rules: str | None
    out_of_time: bool
    matching: dict[str, str] | None
    payers: list[str]
    text: str


@dataclass(frozen=True)
class WhyNot:
    """`answer` is "holds", "possible", "impossible" (which is proved) or "undecided".

    What is impossible has a `cause`: the pair is "infeasible", a pin, ban or other "rule" forbids it, or the
    "goal" does. When it is possible, `matching` shows how, and `payers` are the others who are worse off
    there in some version. When it is impossible under pins or bans, `without_rules` is the answer without
    them. `out_of_time` tells that a longer limit might settle what is undecided.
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
        """The situation and the verdict, as sentences."""
        return f"{self.situation} {self.verdict}".strip()

    def to_dict(self) -> WhyNotDocument:
        """The answer as JSON."""
        return cast(WhyNotDocument, {**vars(self), "text": self.text()})


@dataclass(frozen=True)
class _Question(Situation):
    goal: str
    place: str
    seed: int
    deadline: float

    @property
    def placing_most(self) -> bool:
        """A largest stable matching may place fewer than the most, so that goal has no number to meet."""
        return self.place == PLACE_MOST and self.goal != "stable"

    @property
    def kind(self) -> str:
        """What the run looked for, as a noun."""
        if len(self.markets) == 1:
            return f"{self.goal} allocation" + " that places the most people" * self.placing_most
        most = "places the most people and " * self.placing_most
        return f"allocation that {most}is {self.goal} in {all_versions(len(self.markets))}"

    @property
    def closed(self) -> list[str]:
        """The jobs that the match does not run."""
        return self.markets[0].jobs.take(np.flatnonzero(closed_in(Task(self.markets), self.match)))

    def task(self, rules: list[Rule]) -> Task:
        """The run's task, with the pair forced. How many to place is settled first, without that pair."""
        task = settled(Task(self.markets, rules, PLACE_MOST if self.placing_most else PLACE_ANY), self.closed)
        return replace(task, rules=list(dict.fromkeys([*rules, Rule(self.agent, self.job, True)])))

    def search(self, task: Task) -> SearchResult:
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
    place: str = PLACE_ANY,
    leftovers: Mapping[str, str] | None = None,
    lottery: LotteryDocument | None = None,
) -> WhyNot:
    """Whether any answer to the run's question gives `job` to `agent`.

    Cost: one solve with the pair forced, and a second one without the pins and bans if the first fails.

    Args:
        versions: The run's versions.
        matching: The allocation that was made. Other answers must run the same jobs as it does.
        agent, job: The pair in question.
        goal, pins, bans, time_limit, seed, names, place: As in `solve`.
        leftovers: The run's leftover seats, so that the answer can mention the agent's.
        lottery: For that goal, the run's lottery, whose draws are the answers. It is solved if left out.

    Returns:
        Who holds the job, and whether the agent could.

    Raises:
        InputError: A name is unknown, the goal does not suit the model, or the rules cannot hold.
    """
    deadline, markets, pins, bans = (
        time.monotonic() + time_limit,
        align(versions),
        pins or {},
        list(bans or ()),
    )
    base = markets[0]
    check_place(place)
    if goal not in ("popular", "stable" if base.two_sided else "lottery"):
        raise InputError(
            f"The goal must be popular or {'stable' if base.two_sided else 'lottery'} here, not {goal!r}."
        )
    pair = index_in(base.agents, agent, "a person"), index_in(base.jobs, job, "a place")
    match, rules = base.encode(matching), _rules(base, pins, bans)
    question = _Question(
        markets, version_names(names, len(markets)), match, *pair, goal, place, seed, deadline
    )
    situation = question.text((leftovers or {}).get(agent))
    facts = WhyNot(agent, job, name_of(base.jobs, match[question.agent]), question.holders, situation)
    if agent in facts.holders:
        return replace(facts, answer="holds", situation=f"{agent} did get {job}.")
    if refusal := _ruled_out(question, facts):
        return refusal
    if goal == "lottery":
        if lottery is None:
            lottery = solve(versions, goal, time_limit, pins=pins, bans=bans, place=place).to_dict()[
                "lottery"
            ]
        return _pinned_or_banned(question, rules, facts) or _by_chance(question, lottery, facts)
    reply = _pinned_or_banned(question, rules, facts) or _by_search(question, rules, facts)
    return _without_rules(question, reply) if rules and reply.answer == "impossible" else reply


def _rules(market: Market, pins: Mapping[str, str | None], bans: Iterable[Sequence[str]]) -> list[Rule]:
    def rule(agent: str, job: str | None, pin: bool) -> Rule:
        place = -1 if job is None else index_in(market.jobs, job, "a place")
        return Rule(index_in(market.agents, agent, "a person"), place, pin)

    return [rule(a, j, True) for a, j in pins.items()] + [rule(a, j, False) for a, j in bans]


def _ruled_out(question: _Question, facts: WhyNot) -> WhyNot | None:
    if obstacle := question.obstacle():
        verdict = f"No allocation can give it to {question.who}: {obstacle}."
        return replace(facts, cause="infeasible", verdict=verdict)
    if question.what in question.closed:
        verdict = f"{question.what} does not run. Which places run is settled before any vote."
        return replace(facts, cause="rule", verdict=verdict)
    return None


def _pinned_or_banned(question: _Question, rules: list[Rule], facts: WhyNot) -> WhyNot | None:
    for rule in rules:
        if rule.agent == question.agent and (rule.job == question.job) != rule.pin:
            pinned = "no place" if rule.job < 0 else question.markets[0].jobs[rule.job]
            cause = f"{question.who} is pinned to {pinned}" if rule.pin else "That pair is banned"
            return replace(facts, cause="rule", verdict=f"{cause}, so {question.who} cannot have it.")
    return None


def _by_chance(question: _Question, lottery: LotteryDocument | None, facts: WhyNot) -> WhyNot:
    if lottery is None:
        return replace(
            facts, answer="undecided", verdict="No lottery was found, so the chances are not known."
        )
    who, base = question.who, question.markets[0]
    lucky = [each for each in lottery["allocations"] if each["matching"].get(who) == question.what]
    if not lucky:
        return replace(facts, cause="goal", verdict=f"The lottery gave {who} no chance of it, in any draw.")
    chance = percent(sum(each["tickets"] for each in lucky), lottery["tickets"])
    other = min((base.encode(each["matching"]) for each in lucky), key=lambda m: (m != question.match).sum())
    return _possible(
        question,
        other,
        f"The lottery gave {who} a {chance:g}% chance of it, so another draw could have.",
        facts,
    )


def _by_search(question: _Question, rules: list[Rule], facts: WhyNot) -> WhyNot:
    task = question.task(rules)
    outcome, pinned = question.search(task), ", with these pins and bans," if rules else ""
    if outcome.status == NONE and outcome.method == "bounds":
        own_rules = any(market.has_rules for market in question.markets)
        duties = ["keeps your rules"] * own_rules + ["places the most people"] * question.placing_most
        verdict = (
            f"No allocation that {joined(duties)}{pinned} gives it to {question.who}, whatever the vote."
        )
        return replace(facts, cause="rule", verdict=verdict)
    claim = f"{question.kind}{pinned} gives it to {question.who}"
    if outcome.status == NONE:
        breaking = "An allocation that kept them and did" if rules else "An allocation that did"
        flaw = FLAWS[question.goal] + (" in some version" if len(question.markets) > 1 else "")
        unless = ", or break a rule" if task.has_rules else ""
        return replace(facts, cause="goal", verdict=f"No {claim}. {breaking} would {flaw}{unless}.")
    if outcome.match is None:
        verdict = f"Whether any {claim} is {_undecided(outcome)}."
        return replace(facts, answer="undecided", verdict=verdict, out_of_time=not outcome.too_large)
    return _possible(question, _nearby(question, task, outcome.match), f"At least one {claim}.", facts)


def _possible(question: _Question, other: Ints, claim: str, facts: WhyNot) -> WhyNot:
    payers, matching = _payers(question, other), question.markets[0].decode(other)
    verdict = f"{claim} {_price(question, other, payers)}"
    return replace(facts, answer="possible", verdict=verdict, matching=matching, payers=payers)


def _without_rules(question: _Question, reply: WhyNot) -> WhyNot:
    outcome = question.search(question.task([]))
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


def _nearby(question: _Question, task: Task, other: Ints) -> Ints:
    """The present match with just the chain of `other` that moves the agent, if that is an answer too."""
    base, match = task.base, question.match
    if violations(base, match):
        return other
    for seating in (None, vote(base, match, other)) if base.two_sided else (None,):
        graph = difference(base, match, other, seating)
        arc = int(graph.movers.searchsorted(question.agent))
        cycle = shortest_cycle(graph.hub + 1, graph.tail, graph.head, arc)
        movers = graph.movers[cycle[cycle < len(graph.movers)]]
        near = match.copy()
        near[movers] = other[movers]
        if task.obeyed_by(near) and all(_meets(question.goal, market, near) for market in task.markets):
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
    size = (
        f", and {people(abs(fewer))} {'fewer' if fewer > 0 else 'more'} would have a place" if fewer else ""
    )
    return f"In the one found, {who} would be worse off{where}{size}."
