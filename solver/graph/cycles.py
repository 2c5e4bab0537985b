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
        """The arcs of a simple cycle with gains > ratio × losses, in order, and the nodes' potentials.

        If there is no such cycle, the potentials prove it: along every arc they rise by at least
        q × gain − p × loss, for the ratio p/q. Bellman–Ford with Tarjan's subtree disassembly:
        O(nodes × arcs) at worst, and a few passes in practice.
        """
        cycle, potential = _beat(
            self.start, self.head, self.gain, self.loss, ratio.numerator, ratio.denominator
        )
        return self.order[cycle[::-1]], potential


@Kernel
def _beat(start: Ints, head: Ints, gain: Ints, loss: Ints, p: int, q: int) -> tuple[Ints, Ints]:
    nodes = len(start) - 1
    potential = np.zeros(nodes, np.int64)
    # The tree of longest paths, as a ring in preorder through a root numbered `nodes`. Depth 0 is outside.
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
        if depth[node] == 0:
            continue
        for arc in range(start[node], start[node + 1]):
            other = head[arc]
            value = potential[node] + q * np.int64(gain[arc]) - p * np.int64(loss[arc])
            if value <= potential[other]:
                continue
            if depth[other] > 0:
                below = after[other]
                while depth[below] > depth[other]:
                    if below == node:
                        cycle = [np.int32(arc)]
                        while node != other:
                            cycle.append(parent_arc[node])
                            node = parent[node]
                        return np.array(cycle), potential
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
