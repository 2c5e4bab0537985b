"""The match that comes nearest to keeping bounds that cannot all be kept."""

import numpy as np

from solver._compiled.kernel import Ints
from solver.graph.flow import Network, route
from solver.methods.assignment import Assignment
from solver.methods.task import Task
from solver.model.tree import OptionTree


def nearest_to_bounds(task: Task, tree: OptionTree) -> Ints | None:
    """The match allowed by `task` whose loads miss the bounds of `tree` by the fewest seats in all.

    Each node has three arcs to its parent: its first seats earn 1, the next cost nothing, and any beyond
    its capacity cost 1. The result is None if some agent has no option at all.
    """
    options, agents = Assignment.allowed_by(task), len(task.base.agents)
    low, high = np.minimum(tree.least, tree.most), np.maximum(tree.least, tree.most)
    supply = np.concatenate([np.ones(agents), np.zeros(tree.root), [-agents]]).astype(np.int64)
    network = Network(
        np.concatenate([options.agent, np.tile(agents + np.arange(tree.root), 3)]),
        np.concatenate([agents + tree.node_of(options.job), np.tile(agents + tree.parent, 3)]),
        np.concatenate([np.ones(len(options.agent), np.int32), low, high - low, np.full(tree.root, agents)]),
        supply,
    )
    routing = route(network, np.repeat([0, -1, 0, 1], [len(options.agent), *[tree.root] * 3]))
    return None if routing.excess.any() else options.match_in(routing.flow)
