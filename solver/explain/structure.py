"""What lies behind popularity in one version: levels, Dulmage–Mendelsohn classes, f-jobs and r-jobs.

An agent's *f-jobs* are its best open jobs, and its *r-jobs* its best jobs at level 1 of the one-sided model.
With strict lists and one seat a job, level 1 holds just the jobs that are nobody's first choice, so these
are the paper's f and r. The classes are those of the graph of first choices. Levels hold under any
rules, but r-jobs say nothing there.
"""

from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property
from typing import TypedDict

import numpy as np

from solver._compiled.kernel import Ints, Mask
from solver.explain.common import name_of, row_of, usable_list
from solver.goals.settling import settled
from solver.methods.dulmage import CLASS_NAMES, Classes, dulmage_mendelsohn, first_choices
from solver.methods.levels import Admission, least_levels
from solver.methods.task import Task
from solver.model.instance import Instance
from solver.model.instance_data import ONE_SIDED, Ranking
from solver.model.market import PLACE_ANY, UNMATCHED_RANK, Market, align

NO_R_JOBS = (
    "There are no r-jobs here: f-jobs and r-jobs decide popularity only without rules, and when a rival may "
    "place any number of people. The levels decide it under any rules."
)
NO_LEVELS = "There are no levels or r-jobs here: they are for the models in which places do not rank people."


class AgentRow(TypedDict):
    """What the model does not have is None."""

    name: str
    dm_class: str
    f_jobs: list[str]
    r_jobs: list[str] | None
    admitted: list[str] | None
    may_be_unmatched: bool | None
    list: Ranking


class GroupRow(TypedDict):
    """A job or group. Below its parent's level it must be full, and above it at its minimum."""

    name: str
    capacity: int
    level: int | None
    must_be_full: bool | None
    held_to_minimum: bool | None


class JobRow(GroupRow):
    """A closed job has no level and no class."""

    group: str | None
    first_choosers: int
    dm_class: str | None


class LevelCount(TypedDict):
    """How many open jobs and groups are at one level."""

    level: int
    jobs: int
    groups: int


class ClassCount(TypedDict):
    """How many agents and open jobs are in one Dulmage–Mendelsohn class."""

    name: str
    agents: int
    jobs: int


class StructureSummary(TypedDict):
    """`note` says which parts do not apply, and why. If `endless`, the levels would rise for ever."""

    model: str
    rounds: int | None
    pairs: int
    admitted_pairs: int | None
    f_jobs: int
    levels: list[LevelCount]
    classes: list[ClassCount]
    root_level: int | None
    out_level: int | None
    endless: bool
    note: str | None


class StructureDocument(StructureSummary):
    """With a row for each agent, job and group."""

    agents: list[AgentRow]
    jobs: list[JobRow]
    groups: list[GroupRow]


@dataclass(frozen=True, eq=False)
class Structure:
    """The parts of one `market`, each worked out when first asked for. No job in it may still close."""

    market: Market

    @cached_property
    def admission(self) -> Admission | None:
        """The least levels and what they admit. The two-sided model has none."""
        return None if self.market.two_sided else least_levels(Task([self.market]))

    @cached_property
    def classes(self) -> Classes:
        """The Dulmage–Mendelsohn class of each agent and job."""
        return dulmage_mendelsohn(self.market, self.f_pairs)

    @cached_property
    def f_pairs(self) -> Mask:
        """The pairs of an agent and one of its f-jobs."""
        return first_choices(self.market)

    @cached_property
    def r_pairs(self) -> Mask | None:
        """The pairs of an agent and one of its r-jobs, in the one-sided model without rules."""
        if self.admission is None or self.market.model != ONE_SIDED or self.market.has_rules:
            return None
        lists = self.market.lists
        raised = self.admission.levels.jobs[lists.item] == 1
        best = np.full(len(lists), UNMATCHED_RANK)
        np.minimum.at(best, lists.owner[raised], lists.rank[raised])
        return np.asarray(raised & (lists.rank == lists.spread(best)))

    @cached_property
    def first_choosers(self) -> Ints:
        """How many agents have each job as an f-job."""
        return np.bincount(self.market.lists.item[self.f_pairs], minlength=len(self.market.jobs))

    def jobs_of(self, agent: int, pairs: Mask) -> list[str]:
        """The jobs that `agent` has among the `pairs`, best first."""
        row = row_of(self.market.lists, agent)
        return self.market.jobs.take(self.market.lists.item[row][pairs[row]])

    def agent(self, agent: int) -> AgentRow:
        """The row of one `agent`."""
        admission = self.admission
        return {
            "name": self.market.agents[agent],
            "list": usable_list(self.market, agent),
            "dm_class": CLASS_NAMES[self.classes.agents[agent]],
            "f_jobs": self.jobs_of(agent, self.f_pairs),
            "r_jobs": None if self.r_pairs is None else self.jobs_of(agent, self.r_pairs),
            "admitted": None if admission is None else self.jobs_of(agent, admission.pairs),
            "may_be_unmatched": None if admission is None else bool(admission.may_be_unmatched[agent]),
        }

    def job(self, job: int) -> JobRow:
        """The row of one `job`."""
        market, is_open = self.market, bool(self.market.capacity[job])
        capacity = int(market.instance.capacity[job]) if is_open else 0
        return {
            **self._node(market.jobs[job], capacity, job if is_open else None),
            "group": name_of(market.groups, market.group_of[job]),
            "first_choosers": int(self.first_choosers[job]),
            "dm_class": CLASS_NAMES[self.classes.jobs[job]] if is_open else None,
        }

    def group(self, group: int) -> GroupRow:
        """The row of one `group`."""
        market = self.market
        return self._node(
            market.groups[group], int(market.instance.group_capacity[group]), len(market.jobs) + group
        )

    @cached_property
    def _node_levels(self) -> Ints:
        assert self.admission is not None
        return self.admission.levels.by_node(self.market)

    def _node(self, name: str, capacity: int, node: int | None) -> GroupRow:
        if self.admission is None or node is None:
            return GroupRow(name=name, capacity=capacity, level=None, must_be_full=None, held_to_minimum=None)
        bounds, most = self.admission.bounds, self.market.tree.most[node]
        return {
            "name": name,
            "capacity": capacity,
            "level": int(self._node_levels[node]),
            "must_be_full": bool(0 < most == bounds.least[node]),
            "held_to_minimum": bool(bounds.most[node] < most),
        }

    def _level_counts(self) -> list[LevelCount]:
        """Every possible level or, as weights spread the levels under rules, only those in use."""
        if self.admission is None:
            return []
        market, at = self.market, self.admission.levels
        jobs, groups = at.jobs[market.capacity > 0], at.groups[market.group_capacity > 0]
        shown = np.union1d(jobs, groups).tolist() if market.has_rules else range(market.top + 1)
        return [
            {"level": level, "jobs": int((jobs == level).sum()), "groups": int((groups == level).sum())}
            for level in shown
        ]

    def summary(self) -> StructureSummary:
        """The counts, with nothing that grows with the instance."""
        market, admission, is_open = self.market, self.admission, self.market.capacity > 0
        lacks_r_jobs = market.model == ONE_SIDED and market.has_rules
        return {
            "model": market.model,
            "rounds": None if admission is None else int(admission.rounds),
            "pairs": len(market.lists.item),
            "admitted_pairs": None if admission is None else int(admission.pairs.sum()),
            "f_jobs": int((self.first_choosers > 0).sum()),
            "levels": self._level_counts(),
            "classes": [
                {
                    "name": name,
                    "agents": int((self.classes.agents == kind).sum()),
                    "jobs": int((self.classes.jobs[is_open] == kind).sum()),
                }
                for kind, name in enumerate(CLASS_NAMES)
            ],
            "root_level": None if admission is None else int(self._node_levels[market.tree.root]),
            "out_level": None if admission is None else int(self._node_levels[market.tree.out]),
            "endless": admission is not None and admission.endless,
            "note": NO_LEVELS if admission is None else NO_R_JOBS if lacks_r_jobs else None,
        }

    def to_dict(self) -> StructureDocument:
        """The summary and every row."""
        return {
            **self.summary(),
            "agents": [self.agent(agent) for agent in range(len(self.market.agents))],
            "jobs": [self.job(job) for job in range(len(self.market.jobs))],
            "groups": [self.group(group) for group in range(len(self.market.groups))],
        }

    def text(self) -> str:
        """A line for each job, group and agent."""
        document = self.to_dict()
        lines = [document["note"]] if document["note"] else []
        if document["endless"]:
            lines.append("These levels would go on rising for ever, so no allocation is popular.")
        if self.market.has_rules and self.admission:
            lines.append(
                f"The root is at level {document['root_level']}, and no place at {document['out_level']}."
            )
        for heading, rows in (
            ("Places:", [f"{row['name']}: {_node_text(row, row['dm_class'])}" for row in document["jobs"]]),
            (
                "Groups:",
                [f"{row['name']}: {_node_text(row)}" for row in document["groups"] if self.admission],
            ),
            ("People:", [f"{row['name']}: {_agent_text(row)}" for row in document["agents"]]),
        ):
            lines += [heading] * bool(rows) + [f"  {row}" for row in rows]
        return "\n".join(lines)


def _node_text(row: GroupRow, dm_class: str | None = None) -> str:
    level = None if row["level"] is None else f"level {row['level']}"
    load = (
        "must be full" if row["must_be_full"] else "held to its minimum" if row["held_to_minimum"] else None
    )
    return ", ".join(filter(None, (level, dm_class, load))) if row["capacity"] else "closed"


def _agent_text(row: AgentRow) -> str:
    parts = [row["dm_class"], f"f = {', '.join(row['f_jobs']) or 'none'}"]
    if row["r_jobs"] is not None:
        parts.append(f"r = {', '.join(row['r_jobs']) or 'unmatched'}")
    if row["admitted"] is not None:
        options = row["admitted"] + ["unmatched"] * bool(row["may_be_unmatched"])
        parts.append(f"admitted to {', '.join(options) or 'nothing'}")
    return "; ".join(parts)


def levels(instance: Instance, *, place: str = PLACE_ANY, closed: Collection[str] | None = None) -> Structure:
    """The least levels, the classes, and the f-jobs and r-jobs of one version, where it has them.

    Args:
        instance: The version.
        place: With "most", the levels are those of placing as many as this version can.
        closed: The jobs that a run did not run. By default they are settled as `solve` would.

    Returns:
        The structure, whose summary says which parts do not apply.

    Raises:
        InputError: The rules cannot all hold.
    """
    return Structure(settled(Task(align([instance]), place=place), closed).base)
