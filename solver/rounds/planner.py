"""Looking ahead, so that no round uses up what a later one needs.

Before the first round the planner finds how many seats a whole timetable can fill while meeting every
minimum. After each round it makes sure that such a timetable is still within reach, and repairs the
round if not.
"""

from dataclasses import replace

import numpy as np

from solver._compiled.kernel import Ints
from solver.methods.budget import Budget
from solver.rounds import flow_plan
from solver.rounds.bookings import Bookings
from solver.rounds.documents import Unmet
from solver.rounds.stages import Plan, Stage


class Planner:
    """`most` is the most seats that a timetable is known to fill, and `proved` says that none fills more.

    `closed` names the shared places that may close and do not run.
    If `unmet` has entries, no timetable was found that keeps the rules, and `proved` says that none exists.
    """

    def __init__(self, bookings: Bookings, place_most: bool, budget: Budget) -> None:
        self.bookings, self.place_most, self.budget = bookings, place_most, budget
        self.slots, self.distinct = bookings.request.slots, not bookings.request.same_twice
        stages = bookings.left(0)
        self.unmet = self._faults([np.maximum(-stage.most, 0) for stage in stages], "capacity")
        self.binding = place_most or any(stage.least.any() for stage in stages)
        plan = self._fullest(stages)
        self.most, self.proved = bookings.placed + plan.placed, plan.proved or bool(self.unmet)
        self.unmet = self.unmet or self._faults(plan.shortfalls, "minimum")
        self.closed: list[str] = []
        if not self.slots:
            closed = stages[0].may_close & (stages[0].loads(stages[0].job[plan.chosen[0]]) == 0)
            self.closed = bookings.market.jobs.take(bookings.market.jobs.in_order(np.flatnonzero(closed)))
            bookings.close(closed)
        self._keep(plan, 0)

    def _fullest(self, stages: list[Stage]) -> Plan:
        plan = flow_plan.one_by_one(stages, self.distinct)
        closing = any((stage.may_close & (stage.least > 1)).any() for stage in stages)
        # No timetable does better than the stages would if each were alone.
        bound = flow_plan.one_by_one(stages, False) if self.slots and self.distinct else plan
        settled = plan.placed == bound.placed and plan.short == (0 if closing else bound.short)
        # Shared places that may close are chosen once for all rounds, and ranks have a say in that.
        by_rank = not self.slots and bool(stages[0].may_close.any())
        if (settled and not by_rank) or not (self.place_most or plan.short or by_rank):
            return replace(plan, proved=settled)
        from solver.rounds import exact_plan  # SciPy loads slowly.

        self.budget.say("plan", "Searching for the fullest timetable")
        with self.budget.share(0.4):
            found = exact_plan.fullest(stages, self.distinct, self.budget, by_rank=by_rank)
        if found is None or (found.short, -found.placed) > (plan.short, -plan.placed):
            return replace(plan, proved=settled)
        return found

    def _faults(self, amounts: list[Ints], rule: str) -> list[Unmet]:
        faults: list[Unmet] = []
        for number, amount in enumerate(amounts):
            for node in np.flatnonzero(amount).tolist():
                side, name = self.bookings.node_name(node)
                slot = number if self.slots else None
                faults.append(
                    {"side": side, "name": name, "rule": rule, "by": int(amount[node]), "round": slot}
                )
        return faults

    def _keep(self, plan: Plan, first: int) -> None:
        """Remember a way to finish the time slots from `first` on, for when a search runs out of time."""
        self.way_out = {first + k: stage.match(plan.chosen[k]) for k, stage in enumerate(plan.stages)}

    def settle(self, number: int, proposal: Ints) -> tuple[Ints, bool]:
        """The match for the round of this `number`, and whether it is proved nearest to `proposal`.

        It is the proposal itself whenever the later rounds are found to be able to complete it.
        """
        if not self.binding:
            return proposal, True
        target, matches = self.most * self.place_most, self.bookings.with_round(number, proposal)
        ahead = flow_plan.one_by_one(self.bookings.left(number + 1, matches), self.distinct)
        if not ahead.short and (matches >= 0).sum() + ahead.placed >= target:
            self._keep(ahead, number + 1)
            return proposal, True
        self.budget.say("repair", f"Keeping room for the rounds after {self.bookings.request.names[number]}")
        stages, booked = self.bookings.left(number), self.bookings.matches[number]
        proposal = np.where(booked < 0, proposal, -1)
        if not self.slots:
            in_round = (booked < 0) & (self.bookings.whole[0].wanted > number)
            return np.maximum(booked, flow_plan.nearest(stages[0], proposal, in_round, self.place_most)), True
        from solver.rounds import exact_plan

        with self.budget.share(0.6):
            plan = exact_plan.nearest(
                stages, self.distinct, proposal, target - self.bookings.placed, self.budget
            )
        if plan is not None:
            self._keep(plan, number)
        return np.maximum(booked, self.way_out[number]), plan is not None and plan.proved
