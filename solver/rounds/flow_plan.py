"""Planning by one minimum-cost flow: source, agents, jobs, groups, sink.

Rewards take the place of lower bounds. A cheaper flow differs from a dearer one by simple cycles, and a
simple cycle passes the source once and each job once. So a reward need only outweigh what the lesser aims
can add up to along one cycle, not over the whole flow. No flow can express the minimum of a job that may
close, so that is left aside here.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from solver._compiled.kernel import Ints, Mask
from solver.errors import CheckFailed
from solver.rounds.stages import Plan, Stage

LARGEST_COST = 2**60
"""OR-Tools multiplies costs by the number of nodes, and the product must fit 64 bits."""


@dataclass(frozen=True)
class Rewards:
    """For each agent's `first` seat, for any `seat`, and for a seat under a `minimum`."""

    first: Ints | int
    seat: int
    minimum: int


def fullest(stages: Sequence[Stage], costs: Sequence[Ints] | None = None) -> Plan:
    """The plan that comes closest to the minimums, then fills the most seats, then has the least `costs`.

    With several `stages` this is a relaxation: it uses each pair once and gives each agent no more places
    than it wants in all, but may give it two in one stage. `costs` has an array over each stage's pairs.
    """
    costs = costs or [np.zeros(len(stage.agent), np.int64) for stage in stages]
    seat = _longest_cycle(stages) * max(int(np.abs(each).max(initial=0)) for each in costs) + 1
    return cheapest(stages, costs, Rewards(0, seat, 3 * seat))


def move_costs(stage: Stage, proposal: Ints) -> tuple[Ints, int]:
    """Each pair's cost in `stage`, and the cost of one move, which outweighs any ranks.

    A pair of the match `proposal` earns a move back, and any other costs its rank.
    """
    cycle, rank = _longest_cycle([stage]), stage.rank.astype(np.int64)
    nodes = len(stage.wanted) + len(stage.least) + 3
    if 8 * cycle**2 * (int(rank.max(initial=0)) + 1) * nodes > LARGEST_COST:
        rank = np.zeros_like(rank)  # Ranks only choose among equally few moves, so they can give way.
    move = cycle * int(rank.max(initial=0)) + 1
    return np.where(stage.job == proposal[stage.agent], -move, rank), move


def nearest(stage: Stage, proposal: Ints, to_place: Mask, most: bool) -> Mask:
    """The pairs of `stage` that meet its minimums with the fewest moves from the match `proposal`.

    Where the stage is several rounds together, the flow does not say which round a place is for. Someone who
    keeps the proposed place has it in this round, and anyone else the best of theirs: see `Stage.match`.

    Args:
        stage: What is to be given out.
        proposal: Each agent's job in this round, or -1.
        to_place: The agents of whom as many as possible must get a place, whatever moves that takes.
        most: Whether the stage must fill the most seats, whatever moves that takes.
    """
    costs, move = move_costs(stage, proposal)
    above_moves = (_longest_cycle([stage]) + 3) * move
    first = to_place * above_moves - move * (proposal < 0)
    return cheapest([stage], [costs], Rewards(first, above_moves * most, 5 * above_moves)).chosen[0]


def _longest_cycle(stages: Sequence[Stage]) -> int:
    """The most pairs on a simple cycle, which passes each job of each stage once at most."""
    return 2 * min(len(stages[0].wanted), len(stages[0].group_of)) * len(stages) + 2


def cheapest(stages: Sequence[Stage], costs: Sequence[Ints], rewards: Rewards) -> Plan:
    """The pairs of the `stages` whose `costs`, less their `rewards`, are least. See `fullest` on several."""
    from ortools.graph.python.min_cost_flow import SimpleMinCostFlow  # It loads slowly.

    flow = SimpleMinCostFlow()

    def add(*arcs: Ints | int) -> Ints:
        return np.asarray(
            flow.add_arcs_with_capacity_and_unit_cost(*np.broadcast_arrays(*map(np.atleast_1d, arcs)))
        )

    wanted = np.sum([stage.wanted for stage in stages], axis=0)
    agents, supply, width = np.arange(len(wanted)), int(wanted.sum()), len(stages[0].least)
    source = len(agents) + width * len(stages)
    sink, tails = source + 1, [stage.agent for stage in stages]
    if len(stages) > 1:
        # A pair that several stages list gets a node of its own, so that only one of them can use it.
        keys = np.unique(np.concatenate([stage.keys for stage in stages]))
        add(keys // max(len(stages[0].group_of), 1), sink + 1 + np.arange(len(keys)), 1, 0)
        tails = [sink + 1 + np.searchsorted(keys, stage.keys) for stage in stages]
    add(source, agents, np.minimum(wanted, 1), -rewards.first - rewards.seat)
    add(source, agents, np.maximum(wanted - 1, 0), -rewards.seat)
    add(source, sink, supply, 0)
    pair_arcs = []
    for number, stage in enumerate(stages):
        nodes = len(agents) + width * number + np.arange(width)
        parents = np.full(width, sink)
        grouped = np.flatnonzero(stage.group_of >= 0)
        parents[grouped] = nodes[len(stage.group_of) + stage.group_of[grouped]]
        most = np.clip(stage.most, 0, supply)
        least = np.minimum(stage.least * ~stage.may_close, most)
        add(nodes, parents, least, -rewards.minimum)
        add(nodes, parents, most - least, 0)
        pair_arcs.append(add(tails[number], nodes[stage.job], 1, costs[number]))
    flow.set_nodes_supplies(np.array([source, sink]), np.array([supply, -supply]))
    if flow.solve() != flow.OPTIMAL:
        raise CheckFailed("The flow that plans the rounds has no optimum.")
    return Plan(stages, [np.asarray(flow.flows(arcs)) > 0 for arcs in pair_arcs])
