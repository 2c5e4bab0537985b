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
        plan = self._fullest(stages)
        self.most, self.proved = bookings.placed + plan.placed, plan.proved or bool(self.unmet)
        self.unmet = self.unmet or self._faults(plan.shortfalls, "minimum")
        if self.slots and bookings.pinned:
            plan = self._with_pins_anywhere(plan)
        self.closed: list[str] = []
        if not self.slots:
            [closed] = plan.closed
            self.closed = bookings.market.jobs.take(bookings.market.jobs.in_order(np.flatnonzero(closed)))
            bookings.close(closed)
        self.binding = place_most or any(stage.least.any() for stage in plan.stages)
        self._keep(plan, 0)

    def _bound(self, stages: list[Stage]) -> tuple[int, int]:
        """A `Plan.fullness` that none beats: that of the `stages` if each were alone, or all were pooled."""
        bounds = [slot_plan.one_by_one(stages, False)]
        if self.slots and self.distinct:
            bounds.append(flow_plan.fullest(stages))
        closing = any((stage.may_close & (stage.least > 1)).any() for stage in stages)
        return 0 if closing else max(bound.short for bound in bounds), -min(bound.placed for bound in bounds)

    def _fullest(self, stages: list[Stage]) -> Plan:
        best = self._bound(stages)
        plan = self._by_flows(stages, lambda plan: plan.fullness() <= best)
        plan = replace(plan, proved=plan.fullness() <= best or best[0] > 0)
        # Shared places that may close are chosen once for all rounds, and ranks have a say in that.
        by_rank = not self.slots and bool(stages[0].may_close.any())
        open_question = not plan.proved and (self.place_most or plan.short)
        if best[0] or not (by_rank or open_question) or not self._can_search(stages):
            return plan
        from solver.rounds import exact_plan  # CP-SAT loads slowly.

        self.budget.say("plan", "Searching for the fullest timetable")
        found = exact_plan.fullest(plan, self.distinct, self.budget, by_rank=by_rank)
        return replace(found, proved=found.proved or found.fullness() <= best)

    def _with_pins_anywhere(self, plan: Plan) -> Plan:
        """Move the pins to other time slots, if that keeps rules or fills seats that the `plan` does not."""
        bookings, loose = self.bookings, self.bookings.without_pins()
        stages, booked = bookings.left(0, loose), int((loose >= 0).sum())
        short, negated_seats = self._bound(stages)
        hopeless = short > 0 or any((stage.most < 0).any() for stage in stages)
        self.proved = hopeless or (not self.unmet and self.most >= booked - negated_seats)
        if self.proved or not (self.place_most or self.unmet) or not self._can_search(stages):
            return plan
        from solver.rounds import exact_plan

        now = [
            np.maximum(stage.match(chosen), bookings.matches[k])
            for k, (stage, chosen) in enumerate(zip(plan.stages, plan.chosen, strict=True))
        ]
        keys = stages[0].key(*bookings.pinned_pairs())
        found, self.proved = exact_plan.fullest_with(Plan.of(stages, now), self.distinct, keys, self.budget)
        if found is None or (not self.unmet and booked + found.placed <= self.most):
            return plan
        matches = [stage.match(chosen) for stage, chosen in zip(stages, found.chosen, strict=True)]
        bookings.move_pins(matches)
        self.most, self.unmet = booked + found.placed, []
        return Plan.of(bookings.left(0), matches)

    def _by_flows(self, stages: list[Stage], enough: Callable[[Plan], bool]) -> Plan:
        """The fullest plan that flows find, unless they first find one that is good `enough`."""

        def planned(stages: list[Stage]) -> Plan:
            self.budget.poll()
            plan = slot_plan.one_by_one(stages, self.distinct)
            if len(stages) > 1 and self.distinct and not enough(plan):
                plan = min(plan, slot_plan.from_pool(stages), key=Plan.fullness)
                plan = plan if enough(plan) else slot_plan.filled(plan, self.distinct)
            return plan

        plan = planned(stages)
        if any((short * stage.may_close).any() for stage, short in zip(stages, plan.shortfalls, strict=True)):
            return min(plan, slot_plan.with_closures(stages, planned), key=Plan.fullness)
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
        starts = [Plan.of(stages, [self.way_out[number + k] for k in range(len(stages))])]
        if self.distinct:
            starts.append(slot_plan.from_pool(stages, proposal))
        plans = [slot_plan.drawn_towards(p, proposal, self.distinct, seats) for p in starts if p.meets(seats)]
        plan = min(plans, key=lambda plan: plan.moves(proposal))
        if not plan.moves(proposal) or not self._can_search(stages):
            return replace(plan, proved=not plan.moves(proposal))
        from solver.rounds import exact_plan

        return exact_plan.nearest(plan, self.distinct, proposal, seats, self.budget)
