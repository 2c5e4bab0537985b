"""Cheapest flows whose amounts or costs are counted in a lottery's tickets.

A lottery has up to 10^11 tickets. That is past the 32 bits and the few distinct costs for which
`solver.graph.flow` is made, so these flows go to the cost-scaling method of OR-Tools.
"""

import numpy as np
from ortools.graph.python.min_cost_flow import SimpleMinCostFlow

from solver._compiled.kernel import Ints
from solver.model.options import Options


def cheapest_flow(options: Options, cost: Ints, low: Ints, high: Ints, units: int = 1) -> Ints | None:
    """The flow on `options` of least `cost` within `low`..`high`, with `units` from each agent, if any."""
    if (low > high).any():
        return None
    agents = len(options.lists)
    supply = np.zeros(agents + options.tree.root + 1, np.int64)
    supply[:agents], supply[-1] = units, -units * agents
    np.add.at(supply, options.head, low)
    np.subtract.at(supply, options.tail, low)
    free, network = np.flatnonzero(low < high), SimpleMinCostFlow()
    arcs = network.add_arcs_with_capacity_and_unit_cost(
        options.tail[free], options.head[free], (high - low)[free], cost[free]
    )
    network.set_nodes_supplies(np.arange(len(supply)), supply)
    if network.solve() != network.OPTIMAL:
        return None
    flow = low.copy()
    flow[free] += network.flows(arcs)
    return flow
