"""A largest match within the bounds: the level method's flow, with every allowed pair admitted."""

import numpy as np

from solver._compiled.kernel import Ints
from solver.methods.level_network import build_network
from solver.methods.level_search import send_surplus
from solver.methods.task import Task
from solver.model.tree import OptionTree


def largest_match(task: Task, tree: OptionTree) -> Ints | None:
    """A largest match that `task` allows within the bounds of `tree`, or None if there is none at all.

    A flow never frees an agent or takes a load below its least, so each step keeps what the last one won.
    """
    if (tree.least > tree.most).any():
        return None
    nodes, arcs, voters = build_network(task, tree, None)
    from_root, most_out = nodes.surplus[tree.root], nodes.most[tree.out]
    # First the minimums, then as many agents as the jobs can take, and only then the way out.
    nodes.surplus[tree.root] = nodes.most[tree.out] = 0
    send_surplus(nodes, arcs, voters)
    nodes.surplus[tree.root] += from_root
    send_surplus(nodes, arcs, voters)
    nodes.most[tree.out] = most_out
    send_surplus(nodes, arcs, voters)
    return None if nodes.surplus[:-1].any() else np.where(voters.holder < tree.jobs, voters.holder, -1)
