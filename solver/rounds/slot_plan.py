"""Planning time slots by sequences of flows. The problem is NP-hard, so these plans may fall short.

Two relaxations bound it. One lets each slot stand alone, and is close where people's lists differ from slot
to slot: `one_by_one` follows it. The other pools the slots, and is exact where they are all alike, by de
Werra's theorem on balanced edge colourings: `from_pool` follows that.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from solver._compiled.kernel import Ints, Mask
from solver.rounds import flow_plan
from solver.rounds.stages import Plan, Stage

MOST_SWEEPS = 4


def one_by_one(stages: Sequence[Stage], distinct: bool) -> Plan:
    """Fill each of the `stages` in turn. If `distinct`, none may use a pair that an earlier one did.

    Each stage spares the pairs that later ones list, as far as it can without filling fewer seats.
    """
    plan = Plan(stages, [np.zeros(len(stage.agent), bool) for stage in stages])
    for number, stage in enumerate(stages):
        later = [np.isin(stage.keys, each.keys) for each in stages[number + 1 :] if distinct]
        plan = _refilled(plan, number, distinct, sum(later, np.zeros(len(stage.agent), np.int64)))
    return plan


def from_pool(stages: Sequence[Stage], proposal: Ints | None = None) -> Plan:
    """Choose everyone's places for all the `stages` at once, then split off one stage after another.

    The first stage stays close to the match `proposal`, if there is one.
    """
    rest, chosen, used = list(stages), [], np.empty(0, np.int64)
    nobody = np.full(len(stages[0].wanted), -1)
    for number, stage in enumerate(stages):
        near = proposal if proposal is not None and number == 0 else nobody
        # Keeping a proposed pair outweighs any one rank. The split that follows counts moves exactly.
        costs = [each.rank.astype(np.int64) * (near is not nobody) for each in rest]
        costs[0] = np.where(
            rest[0].job == near[rest[0].agent], -2 * int(costs[0].max(initial=0)) - 1, costs[0]
        )
        keys = _split_off(flow_plan.fullest(rest, costs), near)
        chosen.append(np.isin(stage.keys, keys))
        used = np.concatenate([used, keys])
        rest = [each.without(used) for each in stages[number + 1 :]]
    return Plan(stages, chosen)


def _split_off(pool: Plan, proposal: Ints) -> Ints:
    """The keys of the pooled pairs for the first stage, such that the later stages have room for the rest."""
    first, *later = pool.stages
    keys = np.concatenate(
        [stage.keys[chosen] for stage, chosen in zip(pool.stages, pool.chosen, strict=True)]
    )
    agents, jobs = np.divmod(keys, max(len(first.group_of), 1))
    must_place = np.bincount(agents, minlength=len(first.wanted)) > sum(stage.wanted for stage in later)
    least = np.maximum(first.least, first.loads(jobs) - sum(stage.most for stage in later))
    most = np.minimum(first.most, first.loads(jobs) - sum(stage.least * ~stage.may_close for stage in later))
    stage = replace(first.keeping(np.isin(first.keys, keys)), least=least, most=most)
    return stage.keys[flow_plan.nearest(stage, proposal, must_place, most=False)]


def with_closures(stages: Sequence[Stage], planned: Callable[[list[Stage]], Plan]) -> Plan:
    """A plan of the `stages` in which each place that may close is empty or meets its minimum.

    No flow can choose the places that run. So all are bound to run, and while some fall short, the third of
    those that are furthest short close. `planned` gives a plan of stages in which that choice is made.
    """
    closed = [stage.may_close & (stage.loads(stage.job) < stage.least) for stage in stages]
    while True:
        plan = planned([stage.closing(shut) for stage, shut in zip(stages, closed, strict=True)])
        lacking = [short * stage.may_close for stage, short in zip(stages, plan.shortfalls, strict=True)]
        if not any(map(np.any, lacking)):
            return Plan(stages, plan.chosen)
        for shut, short in zip(closed, lacking, strict=True):
            shut[np.argsort(-short, kind="stable")[: (np.count_nonzero(short) + 2) // 3]] = True


def filled(plan: Plan, distinct: bool) -> Plan:
    """The `plan` with each stage filled afresh around the others, until that gains nothing."""
    for _ in range(MOST_SWEEPS):
        before = plan
        for number, chosen in enumerate(plan.chosen):
            # A small cost on the present pairs moves the stage on, which may free what another one needs.
            plan = min(_refilled(plan, number, distinct, chosen.astype(np.int64)), plan, key=Plan.fullness)
        if plan.fullness() == before.fullness():
            break
    return plan


def drawn_towards(plan: Plan, proposal: Ints, distinct: bool, seats: int) -> Plan:
    """The `plan` with fewer moves from `proposal` in its first stage, if flows find that.

    In turn, the later stages give up the proposal's pairs where they can, and the first takes them back. The
    plan keeps meeting the minimums, running the same places and filling `seats`.
    """
    stages = plan.stages
    plan = Plan([stage.closing(shut) for stage, shut in zip(stages, plan.closed, strict=True)], plan.chosen)
    first = plan.stages[0]
    proposed = first.keys[first.job == proposal[first.agent]]
    for _ in range(MOST_SWEEPS):
        trial = plan
        for number, stage in enumerate(plan.stages[1:], 1):
            step = _refilled(trial, number, distinct, np.isin(stage.keys, proposed).astype(np.int64))
            trial = step if step.meets(seats) else trial
        free = _free(trial, 0, distinct)
        free[free] = flow_plan.nearest(first.keeping(free), proposal, proposal >= 0, most=seats > 0)
        trial = Plan(plan.stages, [free, *trial.chosen[1:]])
        if not trial.meets(seats) or trial.moves(proposal) >= plan.moves(proposal):
            break
        plan = trial
    return Plan(stages, plan.chosen)


def _free(plan: Plan, number: int, distinct: bool) -> Mask:
    """The pairs of one stage that the plan's other stages leave to it."""
    taken = [s.keys[plan.chosen[k]] for k, s in enumerate(plan.stages) if distinct and k != number]
    return ~np.isin(plan.stages[number].keys, np.concatenate([np.empty(0, np.int64), *taken]))


def _refilled(plan: Plan, number: int, distinct: bool, costs: Ints) -> Plan:
    free = _free(plan, number, distinct)
    free[free] = flow_plan.fullest([plan.stages[number].keeping(free)], [costs[free]]).chosen[0]
    return Plan(plan.stages, [*plan.chosen[:number], free, *plan.chosen[number + 1 :]])
