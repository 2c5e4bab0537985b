"""The flow and cycle kernels against networkx, and compiled kernels against interpreted ones."""

from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
from hypothesis import given

from solver import MODELS, solve
from solver._compiled import kernel
from solver.examples.generator import generate
from solver.graph.cycles import WeighedGraph
from solver.graph.flow import Network, route
from tests.solver.strategies import randoms


def random_arcs(rng, nodes):
    ends = [rng.sample(range(nodes), 2) for _ in range(rng.randint(1, 5 * nodes))]
    return np.array(ends).T


@given(randoms)
def test_flows_cost_what_networkx_says(rng):
    nodes = rng.randint(2, 12)
    tail, head = random_arcs(rng, nodes)
    capacity, cost = (np.array([rng.randint(low, 5) for _ in tail]) for low in (0, -3))
    supply = np.array([rng.randint(-2, 2) for _ in range(nodes)])
    supply[rng.randrange(nodes)] -= supply.sum()
    graph = nx.MultiDiGraph()
    graph.add_nodes_from((node, {"demand": -amount}) for node, amount in enumerate(supply.tolist()))
    for arc in zip(tail.tolist(), head.tolist(), capacity.tolist(), cost.tolist(), strict=True):
        graph.add_edge(*arc[:2], capacity=arc[2], weight=arc[3])
    network = Network(tail, head, capacity, supply)
    routing = route(network, cost)
    assert (network.excess(routing.flow) == routing.excess).all()
    assert ((routing.flow >= 0) & (routing.flow <= capacity)).all()
    try:
        least = nx.min_cost_flow_cost(graph)
    except nx.NetworkXUnfeasible:
        assert routing.excess.any()
    else:
        assert not routing.excess.any()
        assert cost @ routing.flow == least


@given(randoms)
def test_a_winning_cycle_is_found_exactly_when_there_is_one(rng):
    nodes, ratio = rng.randint(2, 9), Fraction(rng.randint(2, 9), 2)
    tail, head = random_arcs(rng, nodes)
    gain, loss = (np.array([rng.randint(0, 2) for _ in tail]) for _ in range(2))
    weight = ratio.denominator * gain - ratio.numerator * loss
    graph = nx.MultiDiGraph()
    graph.add_weighted_edges_from(zip(tail.tolist(), head.tolist(), (-weight).tolist(), strict=True))
    cycle, potential = WeighedGraph(nodes, tail, head, gain, loss).beat(ratio)
    assert bool(len(cycle)) == nx.negative_edge_cycle(graph)
    if len(cycle):
        assert weight[cycle].sum() > 0
        assert (head[cycle] == np.roll(tail[cycle], -1)).all()
    else:
        assert (potential[head] - potential[tail] >= weight).all()


@pytest.mark.parametrize("model", MODELS)
def test_compiled_kernels_give_the_interpreted_answer(model, monkeypatch):
    """Large enough that the loops look ahead, where only plain Python would notice a bad index."""
    two_sided = model == "two-sided"
    versions = generate(
        200, 260, model=model, ties=0.3, job_ties=0.5 * two_sided, max_capacity=3, skew=0.5, seed=2
    )

    def answer():
        return solve(versions, "stable" if two_sided else "popular", None).to_dict()

    with kernel.compiled_if(True):
        compiled = answer()
    monkeypatch.setattr(kernel.Kernel, "__call__", lambda self, *args: self.function(*args))
    assert answer() == compiled
