"""What lies behind popularity in one version: levels, Dulmage–Mendelsohn classes, f-jobs and r-jobs.

An agent's *f-jobs* are its best open jobs, and its *r-jobs* its best jobs at level 1 of the one-sided model.
With strict lists and one seat a job, level 1 holds just the jobs that are nobody's first choice, so these
are the paper's f and r. The classes are those of the graph of first choices.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from solver._compiled.kernel import Ints, Mask
from solver.explain.common import name_of, row_of, usable_list
from solver.methods.dulmage import CLASS_NAMES, Classes, dulmage_mendelsohn, first_choices
from solver.methods.levels import Admission, least_levels
from solver.methods.task import Task
from solver.model.instance import Instance
from solver.model.instance_data import ONE_SIDED
from solver.model.market import UNMATCHED_RANK, Market, align


@dataclass(frozen=True, eq=False)
class Structure:
    market: Market

    @cached_property
    def admission(self) -> Admission | None:
        """The least levels and what they admit. The two-sided model has none."""
        return None if self.market.two_sided else least_levels(Task([self.market]))

    @cached_property
    def classes(self) -> Classes:
        return dulmage_mendelsohn(self.market, self.f_pairs)

    @cached_property
    def f_pairs(self) -> Mask:
        return first_choices(self.market)

    @cached_property
    def r_pairs(self) -> Mask | None:
        if self.admission is None or self.market.model != ONE_SIDED:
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
        row = row_of(self.market.lists, agent)
        return self.market.jobs.take(self.market.lists.item[row][pairs[row]])

    def agent(self, agent: int) -> dict[str, Any]:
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

    def job(self, job: int) -> dict[str, Any]:
        """A closed job has no level and no class."""
        market, is_open = self.market, bool(self.market.capacity[job])
        admission = self.admission if is_open else None
        return {
            "name": market.jobs[job],
            "capacity": int(market.instance.capacity[job]) if is_open else 0,
            "group": name_of(market.groups, market.group_of[job]),
            "first_choosers": int(self.first_choosers[job]),
            "dm_class": CLASS_NAMES[self.classes.jobs[job]] if is_open else None,
            "level": None if admission is None else int(admission.levels.jobs[job]),
            "must_be_full": None if admission is None else bool(admission.demand[job]),
        }

    def group(self, group: int) -> dict[str, Any]:
        assert self.admission is not None, "the two-sided model has no groups"
        return {
            "name": self.market.groups[group],
            "capacity": int(self.market.instance.group_capacity[group]),
            "level": int(self.admission.levels.groups[group]),
            "must_be_full": bool(self.admission.group_demand[group]),
        }

    def summary(self) -> dict[str, Any]:
        market, admission, is_open = self.market, self.admission, self.market.capacity > 0
        by_level = []
        if admission is not None:
            at = admission.levels
            by_level = [
                {
                    "level": level,
                    "jobs": int((at.jobs[is_open] == level).sum()),
                    "groups": int((at.groups[market.group_capacity > 0] == level).sum()),
                }
                for level in range(market.top + 1)
            ]
        return {
            "model": market.model,
            "rounds": None if admission is None else int(admission.rounds),
            "pairs": len(market.lists.item),
            "admitted_pairs": None if admission is None else int(admission.pairs.sum()),
            "f_jobs": int((self.first_choosers > 0).sum()),
            "levels": by_level,
            "classes": [
                {
                    "name": name,
                    "agents": int((self.classes.agents == kind).sum()),
                    "jobs": int((self.classes.jobs[is_open] == kind).sum()),
                }
                for kind, name in enumerate(CLASS_NAMES)
            ],
        }

    def to_dict(self) -> dict[str, Any]:
        return {
            **self.summary(),
            "agents": [self.agent(agent) for agent in range(len(self.market.agents))],
            "jobs": [self.job(job) for job in range(len(self.market.jobs))],
            "groups": [self.group(group) for group in range(len(self.market.groups))],
        }

    def text(self) -> str:
        document, lines = self.to_dict(), []
        for side, line in (("jobs", _place_text), ("groups", _place_text), ("agents", _agent_text)):
            if document[side]:
                lines += [
                    f"{side.capitalize()}:",
                    *(f"  {row['name']}: {line(row)}" for row in document[side]),
                ]
        return "\n".join(lines)


def _place_text(row: dict[str, Any]) -> str:
    level = None if row["level"] is None else f"level {row['level']}"
    parts = level, row.get("dm_class"), "must be full" if row["must_be_full"] else None
    return ", ".join(filter(None, parts)) if row["capacity"] else "closed"


def _agent_text(row: dict[str, Any]) -> str:
    parts = [row["dm_class"], f"f = {', '.join(row['f_jobs']) or 'none'}"]
    if row["r_jobs"] is not None:
        parts.append(f"r = {', '.join(row['r_jobs']) or 'unmatched'}")
    if row["admitted"] is not None:
        parts.append(f"admitted to {', '.join(row['admitted'] + ['unmatched'] * row['may_be_unmatched'])}")
    return "; ".join(parts)


def levels(instance: Instance) -> Structure:
    """The least levels, the classes, and the f-jobs and r-jobs of one version, where its model has them."""
    (market,) = align([instance])
    return Structure(market)
