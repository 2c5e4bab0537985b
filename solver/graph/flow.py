"""Minimum-cost flow by the primal-dual method, with the potentials that prove it optimal.

Each phase sends a maximum flow along arcs of zero reduced cost (Dinic), then moves the potentials
by shortest paths (Dijkstra). The costs here are small integers, so phases are few, and each touches
only what the remaining supply can reach. SciPy has no minimum-cost flow, and that of OR-Tools gives
no potentials, which the certificates and the lexicographic objectives need.
"""

import heapq
from dataclasses import dataclass
from typing import Any

import numpy as np

from solver.kernel import Ints, Kernel, Mask
from solver.lists import bucket


@dataclass(frozen=True)
class Network:
    """Arcs from `tail` to `head` with a `capacity`. A node's `supply` is negative where it is a demand."""

    tail: Ints
    head: Ints
    capacity: Ints
    supply: Ints

    def excess(self, flow: Ints) -> Ints:
        """The supply that this flow leaves at each node."""
        used = np.flatnonzero(flow)
        arriving = np.bincount(self.head[used], flow[used], len(self.supply))
        leaving = np.bincount(self.tail[used], flow[used], len(self.supply))
        return self.supply + (arriving - leaving).astype(np.int64)

    def reduced(self, cost: Ints, potential: Ints) -> Ints:
        return cost + potential.take(self.tail) - potential.take(self.head)


@dataclass(frozen=True)
class Routing:
    """A flow that routes as much as can be. If no `excess` is left, it is the cheapest that does."""

    flow: Ints
    potential: Ints
    excess: Ints


def route(network: Network, cost: Ints, flow: Ints | None = None, potential: Ints | None = None) -> Routing:
    """Solve the network, from any `flow` and `potential`: good ones only make it quicker."""
    potential = np.zeros(len(network.supply), np.int64) if potential is None else potential.astype(np.int64)
    reduced = network.reduced(cost, potential)
    flow = np.where(reduced < 0, network.capacity, 0 if flow is None else flow * (reduced == 0))
    excess = network.excess(flow)
    flow = flow.astype(np.int32)
    if excess.any():
        arcs = (network.tail, network.head, network.capacity, cost)
        _route(*(array.astype(np.int32, copy=False) for array in arcs), flow, potential, excess)
    return Routing(flow, potential, excess)


@Kernel
def _route(
    tail: Ints, head: Ints, capacity: Ints, cost: Ints, flow: Ints, potential: Ints, excess: Ints
) -> None:
    nodes = len(excess)
    first = np.zeros(nodes + 1, np.int32)
    for arc in range(len(tail)):
        first[tail[arc] + 1] += 1
        first[head[arc] + 1] += 1
    for node in range(nodes):
        first[node + 1] += first[node]
    cursor = first[:-1].copy()
    target, room, price, twin = 0, 1, 2, 3
    residual = np.empty((2 * len(tail), 4), np.int32)
    backward_of = np.empty(len(tail), np.int32)
    for arc in range(len(tail)):
        forward = cursor[tail[arc]]
        cursor[tail[arc]] += 1
        backward = cursor[head[arc]]
        cursor[head[arc]] += 1
        residual[forward, target], residual[backward, target] = head[arc], tail[arc]
        residual[forward, room], residual[backward, room] = capacity[arc] - flow[arc], flow[arc]
        residual[forward, price], residual[backward, price] = cost[arc], -cost[arc]
        residual[forward, twin], residual[backward, twin] = backward, forward
        backward_of[arc] = backward

    far = 2**62
    depth = np.full(nodes, -1, np.int32)
    distance = np.full(nodes, far, np.int64)
    seen = np.empty(nodes, np.int32)
    path = np.empty(nodes, np.int32)
    sources = np.flatnonzero(excess > 0)
    while len(sources):
        # Layer what the sources reach along arcs of zero reduced cost.
        count, scanned, arrived = len(sources), 0, False
        for k in range(count):
            seen[k], depth[sources[k]] = sources[k], 0
        while scanned < count:
            node = seen[scanned]
            scanned += 1
            cursor[node] = first[node]
            if excess[node] < 0:
                arrived = True
                continue
            for arc in range(first[node], first[node + 1]):
                other = residual[arc, target]
                if residual[arc, room] > 0 and depth[other] < 0:  # noqa: SIM102
                    if residual[arc, price] + potential[node] == potential[other]:
                        depth[other] = depth[node] + 1
                        seen[count] = other
                        count += 1

        # Push a blocking flow through the layers.
        for source in sources[: len(sources) if arrived else 0]:
            node, length = source, 0
            while excess[source] > 0:
                if excess[node] < 0:
                    amount = min(excess[source], -excess[node])
                    for k in range(length):
                        amount = min(amount, residual[path[k], room])
                    for k in range(length):
                        residual[path[k], room] -= amount
                        residual[residual[path[k], twin], room] += amount
                    excess[source] -= amount
                    excess[node] += amount
                    node, length = source, 0
                    continue
                arc = cursor[node]
                while arc < first[node + 1]:
                    other = residual[arc, target]
                    if residual[arc, room] > 0 and depth[other] == depth[node] + 1:  # noqa: SIM102
                        if residual[arc, price] + potential[node] == potential[other]:
                            break
                    arc += 1
                cursor[node] = arc
                if arc < first[node + 1]:
                    path[length] = arc
                    node, length = residual[arc, target], length + 1
                elif length == 0:
                    break
                else:
                    depth[node] = -1
                    length -= 1
                    node = residual[residual[path[length], twin], target]
        for k in range(count):
            depth[seen[k]] = -1
        if arrived:
            sources = sources[excess[sources] > 0]
            continue

        # Nothing more gets through: lower the potentials of all that is nearer than the nearest demand.
        for k in range(count):
            path[k], distance[seen[k]] = seen[k], 0
        waiting, nearest = count, 0
        heap: list[tuple[Any, Any]] = [(far, np.int64(-1))]
        while True:
            if waiting:
                waiting -= 1
                node = path[waiting]
            else:
                nearest, node = heapq.heappop(heap)
                if node < 0:
                    break
                if distance[node] < nearest:
                    continue
            if excess[node] < 0:
                break
            for arc in range(first[node], first[node + 1]):
                if residual[arc, room] > 0:
                    other = residual[arc, target]
                    via = nearest + residual[arc, price] + potential[node] - potential[other]
                    if via < distance[other]:
                        if distance[other] == far:
                            seen[count] = other
                            count += 1
                        distance[other] = via
                        if via == nearest:
                            path[waiting] = other
                            waiting += 1
                        else:
                            heapq.heappush(heap, (via, np.int64(other)))
        if node < 0:
            break
        for k in range(count):
            potential[seen[k]] -= max(nearest - distance[seen[k]], 0)
            distance[seen[k]] = far

    for arc in range(len(tail)):
        flow[arc] = residual[backward_of[arc], room]


class Residual:
    """Where more flow could go (or, `backward`, come from), for finding the cut that stops it."""

    def __init__(self, network: Network, flow: Ints, *, backward: bool = False) -> None:
        spare, used = flow < network.capacity, flow > 0
        tail = np.concatenate([network.tail[spare], network.head[used]])
        head = np.concatenate([network.head[spare], network.tail[used]])
        if backward:
            tail, head = head, tail
        self.start, order = bucket(tail, len(network.supply))
        self.head = head.take(order).astype(np.int32, copy=False)

    def reach(self, roots: Ints) -> Mask:
        return _reach(self.start, self.head, roots.astype(np.int32))


@Kernel
def _reach(start: Ints, head: Ints, roots: Ints) -> Mask:
    reached = np.zeros(len(start) - 1, np.bool_)
    reached[roots] = True
    stack = list(roots)
    while stack:
        node = stack.pop()
        for other in head[start[node] : start[node + 1]]:
            if not reached[other]:
                reached[other] = True
                stack.append(other)
    return reached
