"""Cycles whose gains outweigh their losses."""

from fractions import Fraction

import numpy as np

from solver._compiled.kernel import Ints, Kernel
from solver.graph.lists import bucket


class WeighedGraph:
    """A directed graph in which each arc has a small number of gains and of losses."""

    def __init__(self, nodes: int, tail: Ints, head: Ints, gain: Ints, loss: Ints) -> None:
        self.start, self.order = bucket(tail, nodes)
        self.head = head.take(self.order).astype(np.int32, copy=False)
        self.gain, self.loss = (side.take(self.order).astype(np.int8, copy=False) for side in (gain, loss))

    def beat(self, ratio: Fraction) -> tuple[Ints, Ints]:
        """Find a simple cycle whose gains exceed `ratio` times its losses.

        This is Bellman–Ford for longest paths, with Tarjan's subtree disassembly. Cost: O(nodes × arcs) at
        worst, and a few passes in practice.

        Args:
            ratio: A fraction p/q. An arc weighs q × gain − p × loss.

        Returns:
            The cycle's arcs in order, and a potential for each node. If there is no such cycle there are no
            arcs, and the potentials prove it: along every arc they rise by its weight or more.
        """
        cycle, potential = _beat(
            self.start, self.head, self.gain, self.loss, ratio.numerator, ratio.denominator
        )
        return self.order[cycle[::-1]], potential


@Kernel
def _beat(start: Ints, head: Ints, gain: Ints, loss: Ints, p: int, q: int) -> tuple[Ints, Ints]:
    nodes = len(start) - 1
    potential = np.zeros(nodes, np.int64)
    # The longest paths so far form a tree under an extra root, numbered `nodes`. `after` and `before` link
    # the tree into a ring in preorder, so a node's descendants are the deeper nodes that follow it.
    # A node at depth 0 is out of the tree.
    after = (np.arange(1, nodes + 2) % (nodes + 1)).astype(np.int32)
    before = (np.arange(nodes, 2 * nodes + 1) % (nodes + 1)).astype(np.int32)
    depth = np.ones(nodes + 1, np.int32)
    depth[nodes] = 0
    parent = np.empty(nodes, np.int32)
    parent_arc = np.empty(nodes, np.int32)
    queue = np.arange(nodes).astype(np.int32)
    queued = np.ones(nodes, np.bool_)
    front, waiting = 0, nodes
    while waiting:
        node = queue[front]
        front, waiting = (front + 1) % nodes, waiting - 1
        queued[node] = False
        # A node that left the tree will rise again and be queued again, so to scan it now would be wasted.
        if depth[node] == 0:
            continue
        for arc in range(start[node], start[node + 1]):
            other = head[arc]
            value = potential[node] + q * np.int64(gain[arc]) - p * np.int64(loss[arc])
            if value <= potential[other]:
                continue
            # When a node rises, its descendants' paths are out of date, and they leave the tree. If the
            # node that lifts it is one of them, the tree path and this arc close a cycle that gains.
            if depth[other] > 0:
                below = after[other]
                while depth[below] > depth[other]:
                    if below == node:
                        return _cycle(parent, parent_arc, arc, node, other), potential
                    depth[below] = 0
                    below = after[below]
                after[before[other]], before[below] = below, before[other]
            potential[other], parent[other], parent_arc[other] = value, node, arc
            depth[other] = depth[node] + 1
            after[other], before[other] = after[node], node
            before[after[node]] = other
            after[node] = other
            if not queued[other]:
                queue[(front + waiting) % nodes] = other
                queued[other] = True
                waiting += 1
    return np.empty(0, np.int32), potential


@Kernel
def _cycle(parent: Ints, parent_arc: Ints, closing_arc: int, node: int, ancestor: int) -> Ints:
    """The arc from `node` to its `ancestor`, and then the tree's arcs between them, from the bottom up."""
    arcs = [np.int32(closing_arc)]
    while node != ancestor:
        arcs.append(parent_arc[node])
        node = parent[node]
    return np.array(arcs)
