"""The hybrid instances of the paper's Algorithm 2: every job that one changing agent can hold.

The hybrid for job b lifts above b all that the agent prefers to b in any version. A matching that gives
the agent b is popular in every version exactly when it is popular in the hybrid. "Unmatched" gets a hybrid
too, with that option forced, where the paper tries just one popular matching. This holds under any rules
that the versions share, because a rival gives the agent just one option.
"""

import time
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from typing import NotRequired, TypedDict

import numpy as np

from solver.checking.report import assess
from solver.errors import CheckFailed, InputError
from solver.explain.common import Versions, index_in, list_text, name_of, row_of, usable_list, version_names
from solver.explain.existence import decide
from solver.goals.search_result import UNDECIDED
from solver.goals.settling import settled
from solver.graph.lists import Lists, starts
from solver.methods.task import Rule, Task
from solver.model.instance_data import Ranking
from solver.model.market import PLACE_ANY, UNMATCHED_RANK, Market, align
from solver.wording import joined


class HybridOption(TypedDict):
    """The fields of `Hybrid`. A summary leaves out the `matching`."""

    job: str | None
    list: Ranking
    status: str
    matching: NotRequired[dict[str, str] | None]


class ListInVersion(TypedDict):
    """The agent's list in the version of this `name`."""

    name: str
    list: Ranking


class HybridsDocument(TypedDict):
    """`can_hold` has the jobs that the agent holds in some robust matching, and None for being unmatched."""

    agent: str
    text: str
    lists: list[ListInVersion]
    can_hold: list[str | None]
    options: list[HybridOption]


@dataclass(frozen=True)
class Hybrid:
    """`job` is None for being unmatched. `status` is that of `solve`, and `matching` is robust when found."""

    job: str | None
    list: Ranking
    status: str
    matching: dict[str, str] | None


@dataclass(frozen=True)
class Hybrids:
    """The hybrids of one `agent`, who has these `lists` in the versions of these `names`."""

    agent: str
    names: list[str]
    lists: list[Ranking]
    options: list[Hybrid]

    @property
    def can_hold(self) -> list[str | None]:
        """The options that some robust matching gives the agent."""
        return [option.job for option in self.options if option.status == "found"]

    @property
    def sentence(self) -> str:
        """What the agent can hold, in words."""
        robust = "a robust popular allocation" if len(self.lists) > 1 else "a popular allocation"
        jobs = [job for job in self.can_hold if job is not None]
        ways = [f"hold {' or '.join(jobs) if len(jobs) <= 5 else f'any of {len(jobs):,} places'}"] * bool(
            jobs
        )
        ways += ["have no place"] * (None in self.can_hold)
        left = sum(option.status == "undecided" for option in self.options)
        undecided = f"Time ran out with {left:,} of the {len(self.options):,} options undecided."
        if not ways:
            return undecided if left else f"No option works for {self.agent}, so {robust} does not exist."
        rest = undecided if left else "Nothing else is possible."
        return f"In {robust}, {self.agent} can {' or '.join(ways)}. {rest}"

    def summary(self) -> HybridsDocument:
        """Everything but the matchings."""
        return {
            "agent": self.agent,
            "text": self.sentence,
            "lists": [{"name": name, "list": row} for name, row in zip(self.names, self.lists, strict=True)],
            "can_hold": self.can_hold,
            "options": [{"job": o.job, "list": o.list, "status": o.status} for o in self.options],
        }

    def to_dict(self) -> HybridsDocument:
        """The summary, with each option's matching."""
        document = self.summary()
        for entry, option in zip(document["options"], self.options, strict=True):
            entry["matching"] = option.matching
        return document

    def text(self) -> str:
        """The sentence, the agent's lists, and a line for each hybrid."""
        verdicts = {"found": "yes", "none": "no", "undecided": "undecided"}
        lines = [self.sentence]
        lines += [f"  in {name}: {list_text(row)}" for name, row in zip(self.names, self.lists, strict=True)]
        for option in self.options:
            lines.append(
                f"  {option.job or 'no place'}: {verdicts[option.status]}; hybrid {list_text(option.list)}"
            )
        return "\n".join(lines)


def hybrids(
    versions: Versions,
    agent: str | None = None,
    *,
    time_limit: float = 10,
    names: Sequence[str] | None = None,
    place: str = PLACE_ANY,
    closed: Collection[str] | None = None,
) -> Hybrids:
    """Solve one hybrid for each job that the changing agent lists in every version, and one for "unmatched".

    Args:
        versions: They may differ in one agent's list alone.
        agent: Whom to ask about, where no list changes.
        time_limit: Seconds. Options that are left unsolved by then are "undecided".
        names: What to call the versions.
        place: With "most", only matchings and rivals that place the most count.
        closed: The jobs that a run did not run. By default they are settled as `solve` would.

    Returns:
        For each option, its hybrid list and whether a robust matching gives it to the agent.

    Raises:
        InputError: These versions have no hybrids, and why.
    """
    deadline, given = time.monotonic() + time_limit, Task(align(versions), place=place)
    who = _changing_agent(given, agent)
    task = settled(given, closed)
    if obstacle := _obstacle(task):
        raise InputError(obstacle)
    ranks = [
        dict(zip(m.lists.item[row].tolist(), m.lists.rank[row].tolist(), strict=True))
        for m in task.markets
        for row in [row_of(m.lists, who)]
    ]
    options = [
        _solved(task, who, job, _hybrid_list(ranks, job), deadline)
        for job in [*(job for job in ranks[0] if all(job in version for version in ranks)), -1]
    ]
    lists = [usable_list(market, who) for market in task.markets]
    return Hybrids(task.base.agents[who], version_names(names, len(lists)), lists, options)


def _solved(task: Task, agent: int, job: int, ties: list[list[int]], deadline: float) -> Hybrid:
    places, status, matching = task.shared_places, UNDECIDED, None
    assert places is not None
    if time.monotonic() < deadline:
        outcome = decide(Task([_with_list(places, agent, ties)], [Rule(agent, job, True)]))
        status = outcome.status
        if outcome.match is not None:
            if not all(assess(market, outcome.match).popular for market in task.markets):
                raise CheckFailed("A hybrid's matching is not popular in every version.")
            matching = places.decode(outcome.match)
    named: Ranking = [places.jobs[tie[0]] if len(tie) == 1 else [places.jobs[j] for j in tie] for tie in ties]
    return Hybrid(name_of(places.jobs, job), named, status, matching)


def survey(versions: Versions) -> tuple[int, str | None]:
    """How many agents' lists differ between the `versions`, and why they have no hybrids, if so."""
    task = Task(align(versions))
    return int(task.changing.sum()), _obstacle(task)


def _obstacle(task: Task) -> str | None:
    if task.base.two_sided:
        return "Hybrid instances are for the models in which places do not rank people."
    if task.shared_places is None:
        return "Hybrid instances need the same capacities, minimums and groups in every version."
    base = task.base
    if any((m.weight != base.weight).any() or (m.assigned != base.assigned).any() for m in task.markets):
        return "Hybrid instances need the same weights and assignments in every version."
    if task.changing.sum() > 1:
        who = joined(task.base.agents.take(np.flatnonzero(task.changing)))
        return f"Hybrid instances are for one person who changes, and the lists of {who} differ."
    return None


def _changing_agent(task: Task, agent: str | None) -> int:
    """The agent in question, which must be the one whose list changes, if any does."""
    if obstacle := _obstacle(task):
        raise InputError(obstacle)
    agents, changing = task.base.agents, np.flatnonzero(task.changing).tolist()
    if agent is None:
        if not changing:
            raise InputError("No list differs between the versions, so name the person to ask about.")
        return int(changing[0])
    index = index_in(agents, agent, "a person")
    if changing not in ([], [index]):
        raise InputError(f"Hybrid instances are for the person who changes, who is {agents[changing[0]]}.")
    return index


def _hybrid_list(ranks: list[dict[int, int]], job: int) -> list[list[int]]:
    """The ties of the hybrid list. Each other job stands as well against `job` as in any version."""
    standing: dict[int, int] = {}
    for version in ranks:
        own = version.get(job, UNMATCHED_RANK)
        for other, rank in version.items():
            standing[other] = min(standing.get(other, 1), (rank > own) - (rank < own))
    above, level, below = ([other for other in standing if standing[other] == side] for side in (-1, 0, 1))
    return [*([other] for other in above), *([sorted(level)] if level else []), *([other] for other in below)]


def _with_list(places: Market, agent: int, ties: list[list[int]]) -> Market:
    lists, row = places.lists, row_of(places.lists, agent)
    items = np.array([job for tie in ties for job in tie], np.int32)
    ranks = np.array([rank for rank, tie in enumerate(ties) for _ in tie], np.int32)
    lengths = lists.lengths.copy()
    lengths[agent] = len(items)
    item, rank = (
        np.concatenate([old[: row.start], new, old[row.stop :]])
        for old, new in ((lists.item, items), (lists.rank, ranks))
    )
    return replace(places, lists=Lists(starts(lengths), item, rank), job_rank=np.zeros(len(item), np.int32))
