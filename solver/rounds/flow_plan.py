"""Planning one stage as a minimum-cost flow: source, agents, jobs, groups, sink.

Rewards take the place of lower bounds. A cheaper flow differs from a dearer one by simple cycles, and a
simple cycle passes the source once and each job once. So a reward need only outweigh what the lesser aims
can add up to along one cycle, not over the whole flow.
"""

from collections.abc import Sequence

import numpy as np

from solver._compiled.kernel import Ints, Mask
from solver.errors import CheckFailed
from solver.rounds.stages import Plan, Stage

LARGEST_COST = 2**60
"""OR-Tools multiplies costs by the number of nodes, and the product must fit 64 bits."""


def fullest(stage: Stage) -> Mask:
    """The pairs of `stage` that come closest to its minimums, and then fill the most seats.

    The minimum of a job that may close is left aside, since no flow can express it.
    """
    free = np.zeros(len(stage.agent), np.int64)
    return _cheapest(stage, free, np.zeros_like(stage.wanted), seat_reward=1, minimum_reward=3)


def one_by_one(stages: Sequence[Stage], distinct: bool) -> Plan:
    """Fill each of the `stages` in turn. If `distinct`, none may use a pair that an earlier one did."""
    used, chosen = np.empty(0, np.int64), []
    for stage in stages:
        free = ~np.isin(stage.keys, used)
        free[free] = fullest(stage.keeping(free))
        chosen.append(free)
        if distinct:
            used = np.concatenate([used, stage.keys[free]])
    return Plan(stages, chosen)


def nearest(stage: Stage, proposal: Ints, in_round: Mask, most: bool) -> Ints:
    """The match for this round that the later rounds can complete, with the fewest moves from `proposal`.

    The flow chooses the places of all the rounds at once, and does not say which round each is for. Someone
    who keeps the proposed place has it in this round, and anyone else the best of theirs.

    Args:
        stage: The seats and wishes of this round and the later ones together.
        proposal: Each agent's job in this round, or -1.
        in_round: The agents whose place in this round is open. As many of them as possible get one.
        most: Whether all the rounds together must fill the most seats, besides meeting the minimums.

    Returns:
        The job of each agent `in_round`, and -1 for the others.
    """
    cycle = 2 * min(len(stage.wanted), len(stage.group_of)) + 2
    nodes = len(stage.wanted) + len(stage.least) + 3
    rank = stage.rank.astype(np.int64)
    if 8 * cycle**2 * (int(rank.max(initial=0)) + 1) * nodes > LARGEST_COST:
        rank = np.zeros_like(rank)  # Ranks only choose among equally few moves, so they can give way.
    move = cycle * int(rank.max(initial=0)) + 1
    cover = (cycle + 3) * move
    kept = in_round[stage.agent] & (stage.job == proposal[stage.agent])
    first_rewards = in_round * (cover - move * (proposal < 0))
    chosen = _cheapest(stage, np.where(kept, -move, rank), first_rewards, cover * most, 5 * cover)
    return np.where(in_round, stage.match(chosen, proposal), -1)


def _cheapest(stage: Stage, costs: Ints, first_rewards: Ints, seat_reward: int, minimum_reward: int) -> Mask:
    """The cheapest pairs, with rewards for an agent's first seat, any seat, and one under a minimum."""
    from ortools.graph.python.min_cost_flow import SimpleMinCostFlow  # It loads slowly.

    agents, supply = np.arange(len(stage.wanted)), int(stage.wanted.sum())
    nodes = len(agents) + np.arange(len(stage.least))
    source, sink = len(agents) + len(nodes), len(agents) + len(nodes) + 1
    parents = np.full(len(nodes), sink)
    grouped = np.flatnonzero(stage.group_of >= 0)
    parents[grouped] = len(agents) + len(stage.group_of) + stage.group_of[grouped]
    first, most = np.minimum(stage.wanted, 1), np.clip(stage.most, 0, supply)
    least = np.minimum(stage.least * ~stage.may_close, most)

    flow = SimpleMinCostFlow()
    for arcs in (
        (stage.agent, len(agents) + stage.job, 1, costs),
        (source, agents, first, -first_rewards - seat_reward),
        (source, agents, stage.wanted - first, -seat_reward),
        (nodes, parents, least, -minimum_reward),
        (nodes, parents, most - least, 0),
        ([source], sink, supply, 0),
    ):
        flow.add_arcs_with_capacity_and_unit_cost(*np.broadcast_arrays(*map(np.asarray, arcs)))
    flow.set_nodes_supplies(np.array([source, sink]), np.array([supply, -supply]))
    if flow.solve() != flow.OPTIMAL:
        raise CheckFailed("The flow that plans the rounds has no optimum.")
    return np.asarray(flow.flows(np.arange(len(costs)))) > 0
