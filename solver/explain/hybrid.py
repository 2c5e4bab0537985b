"""The hybrid instances of the paper's Algorithm 2: every job that one changing agent can hold.

The hybrid for job b lifts above b all that the agent prefers to b in any version. A matching that gives
the agent b is popular in every version exactly when it is popular in the hybrid. "Unmatched" gets a hybrid
too, with that option forced, where the paper tries just one popular matching.
"""

import time
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from solver.checking.report import assess
from solver.errors import CheckFailed, InputError
from solver.explain.common import Versions, index_in, list_text, row_of, usable_list, version_names
from solver.explain.existence import decide
from solver.goals.search_result import UNDECIDED
from solver.graph.lists import Lists, starts
from solver.methods.task import Rule, Task
from solver.model.instance_data import Ranking
from solver.model.market import UNMATCHED_RANK, Market, align
from solver.wording import joined


@dataclass(frozen=True)
class Hybrid:
    """`job` is None for being unmatched. `status` is that of `solve`, and `matching` is robust when found."""

    job: str | None
    list: Ranking
    status: str
    matching: dict[str, str] | None


@dataclass(frozen=True)
class Hybrids:
    agent: str
    names: list[str]
    lists: list[Ranking]
    options: list[Hybrid]

    @property
    def can_hold(self) -> list[str | None]:
        return [option.job for option in self.options if option.status == "found"]

    @property
    def sentence(self) -> str:
        robust = "a robust popular matching" if len(self.lists) > 1 else "a popular matching"
        jobs = [job for job in self.can_hold if job is not None]
        ways = [f"hold {' or '.join(jobs) if len(jobs) <= 5 else f'any of {len(jobs):,} jobs'}"] * bool(jobs)
        ways += ["be unmatched"] * (None in self.can_hold)
        left = sum(option.status == "undecided" for option in self.options)
        undecided = f"Time ran out with {left:,} of the {len(self.options):,} options undecided."
        if not ways:
            return undecided if left else f"No option works for {self.agent}, so {robust} does not exist."
        rest = undecided if left else "Nothing else is possible."
        return f"In {robust}, {self.agent} can {' or '.join(ways)}. {rest}"

    def summary(self) -> dict[str, Any]:
        """Everything but the matchings."""
        return {
            "agent": self.agent,
            "text": self.sentence,
            "lists": [{"name": name, "list": row} for name, row in zip(self.names, self.lists, strict=True)],
            "can_hold": self.can_hold,
            "options": [{"job": o.job, "list": o.list, "status": o.status} for o in self.options],
        }

    def to_dict(self) -> dict[str, Any]:
        document = self.summary()
        for entry, option in zip(document["options"], self.options, strict=True):
            entry["matching"] = option.matching
        return document

    def text(self) -> str:
        verdicts = {"found": "yes", "none": "no", "undecided": "undecided"}
        lines = [self.sentence]
        lines += [f"  in {name}: {list_text(row)}" for name, row in zip(self.names, self.lists, strict=True)]
        for option in self.options:
            lines.append(
                f"  {option.job or 'unmatched'}: {verdicts[option.status]}; hybrid {list_text(option.list)}"
            )
        return "\n".join(lines)


def hybrids(
    versions: Versions,
    agent: str | None = None,
    *,
    time_limit: float = 10,
    names: Sequence[str] | None = None,
) -> Hybrids:
    """Solve one hybrid for each job that the changing agent lists in every version, and one for "unmatched".

    Name the `agent` where no list changes. Options that the time limit leaves unsolved are "undecided".
    """
    deadline = time.monotonic() + time_limit
    markets = align(versions)
    places, who = _setting(markets, agent)
    name = places.agents[who]
    ranks = [
        dict(zip(m.lists.item[row].tolist(), m.lists.rank[row].tolist(), strict=True))
        for m in markets
        for row in [row_of(m.lists, who)]
    ]
    options = []
    for job in [*(job for job in ranks[0] if all(job in version for version in ranks)), -1]:
        ties = _hybrid_list(ranks, job)
        label = None if job < 0 else places.jobs[job]
        status, matching = UNDECIDED, None
        if time.monotonic() < deadline:
            outcome = decide(Task([_with_list(places, who, ties)], [Rule(who, job, True)]))
            status = outcome.status
            if outcome.match is not None:
                if not all(assess(market, outcome.match).popular for market in markets):
                    raise CheckFailed("A hybrid's matching is not popular in every version.")
                matching = places.decode(outcome.match)
        named: Ranking = [
            places.jobs[tie[0]] if len(tie) == 1 else [places.jobs[j] for j in tie] for tie in ties
        ]
        options.append(Hybrid(label, named, status, matching))
    return Hybrids(name, version_names(names, len(markets)), [usable_list(m, who) for m in markets], options)


def survey(versions: Versions) -> tuple[int, str | None]:
    """How many agents' lists differ between the versions, and why they have no hybrids, if so."""
    task = Task(align(versions))
    return int(task.changing.sum()), _obstacle(task)


def _obstacle(task: Task) -> str | None:
    if task.base.two_sided:
        return "Hybrid instances are for the models in which jobs do not rank."
    if task.shared_places is None:
        return "Hybrid instances need the same capacities and groups in every version."
    if task.changing.sum() > 1:
        who = joined(task.base.agents.take(np.flatnonzero(task.changing)))
        return f"Hybrid instances are for one changing agent, and the lists of {who} differ."
    return None


def _setting(markets: list[Market], agent: str | None) -> tuple[Market, int]:
    """The places that the versions share, and the agent in question."""
    task = Task(markets)
    if obstacle := _obstacle(task):
        raise InputError(obstacle)
    places, changing = task.shared_places, np.flatnonzero(task.changing).tolist()
    assert places is not None
    if agent is None:
        if not changing:
            raise InputError("No list differs between the versions, so name the agent to ask about.")
        return places, changing[0]
    index = index_in(places.agents, agent, "an agent")
    if changing not in ([], [index]):
        raise InputError(f"Hybrid instances are for the changing agent, who is {places.agents[changing[0]]}.")
    return places, index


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
