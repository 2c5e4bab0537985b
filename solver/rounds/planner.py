"""Looking ahead, so that no round uses up what a later one needs.

Before the first round the planner finds how many seats a whole timetable can fill while meeting every
minimum. After each round it makes sure that such a timetable is still within reach, and repairs the
round if not.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from solver._compiled.kernel import Ints
from solver.methods.budget import Budget
from solver.rounds import flow_plan, slot_plan
from solver.rounds.bookings import Bookings
from solver.rounds.documents import Unmet
from solver.rounds.stages import Plan, Stage
from solver.search import MOST_PAIRS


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
        # No timetable does better than the stages would if each were alone, or if they were pooled.
        bounds = [slot_plan.one_by_one(stages, False)]
        if self.slots and self.distinct:
            bounds.append(flow_plan.fullest(stages))
        closing = any((stage.may_close & (stage.least > 1)).any() for stage in stages)
        best = 0 if closing else max(bound.short for bound in bounds), -min(bound.placed for bound in bounds)
        plan = self._by_flows(stages, lambda plan: plan.fullness() <= best) if bounds[1:] else bounds[0]
        plan = replace(plan, proved=plan.fullness() <= best or best[0] > 0)
        # Shared places that may close are chosen once for all rounds, and ranks have a say in that.
        by_rank = not self.slots and bool(stages[0].may_close.any())
        open_question = not plan.proved and (self.place_most or plan.short)
        if best[0] or not (by_rank or open_question) or not self._can_search(stages):
            return plan
        from solver.rounds import exact_plan  # CP-SAT loads slowly.

        self.budget.say("plan", "Searching for the fullest timetable")
        with self.budget.share(0.3):
            found = exact_plan.fullest(plan, self.distinct, self.budget, by_rank=by_rank)
        return replace(found, proved=found.proved or found.fullness() <= best)

    def _by_flows(self, stages: list[Stage], enough: Callable[[Plan], bool]) -> Plan:
        """The fullest plan that flows find, unless they first find one that is good `enough`."""
        plan = slot_plan.one_by_one(stages, self.distinct)
        if len(stages) > 1 and self.distinct and not enough(plan):
            plan = min(plan, slot_plan.from_pool(stages), key=Plan.fullness)
            plan = plan if enough(plan) else slot_plan.filled(plan, self.distinct)
        return plan

    def _can_search(self, stages: list[Stage]) -> bool:
        return sum(len(stage.agent) for stage in stages) <= MOST_PAIRS and not self.budget.spent()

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
        seats = target - int((matches >= 0).sum())
        ahead = self._by_flows(self.bookings.left(number + 1, matches), lambda plan: plan.meets(seats))
        if ahead.meets(seats):
            self._keep(ahead, number + 1)
            return proposal, True
        self.budget.say("repair", f"Keeping room for the rounds after {self.bookings.request.names[number]}")
        stages, booked = self.bookings.left(number), self.bookings.matches[number]
        proposal = np.where(booked < 0, proposal, -1)
        if self.slots:
            plan = self._repair_slot(number, stages, proposal, target - self.bookings.placed)
            self._keep(plan, number)
            return np.maximum(booked, self.way_out[number]), plan.proved
        in_round = (booked < 0) & (self.bookings.whole[0].wanted > number)
        chosen = flow_plan.nearest(stages[0], proposal, in_round, self.place_most)
        return np.where(in_round, stages[0].match(chosen, proposal), booked), True

    def _repair_slot(self, number: int, stages: list[Stage], proposal: Ints, seats: int) -> Plan:
        starts = [Plan(stages, [s.job == self.way_out[k][s.agent] for k, s in enumerate(stages, number)])]
        if self.distinct:
            starts.append(slot_plan.from_pool(stages, proposal))
        plans = [slot_plan.drawn_towards(p, proposal, self.distinct, seats) for p in starts if p.meets(seats)]
        plan = min(plans, key=lambda plan: plan.moves(proposal))
        if not plan.moves(proposal) or not self._can_search(stages):
            return replace(plan, proved=not plan.moves(proposal))
        from solver.rounds import exact_plan

        with self.budget.share(1 / (len(stages) + 1)):
            return exact_plan.nearest(plan, self.distinct, proposal, seats, self.budget)
