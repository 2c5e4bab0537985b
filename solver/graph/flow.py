"""Minimum-cost flow by the primal-dual method, with the potentials that prove it optimal.

Each phase moves the potentials by shortest paths (Dijkstra), then sends a maximum flow along the arcs
of zero reduced cost. The costs here are small integers, so phases are few, and each touches
only what the remaining supply can reach. SciPy has no minimum-cost flow, and that of OR-Tools gives
no potentials, which the certificates and the lexicographic objectives need.
"""

import heapq
from dataclasses import dataclass
from typing import Any

import numpy as np

from solver._compiled.kernel import AHEAD, Ints, Kernel, Mask, prefetch
from solver.graph.lists import bucket
from solver.graph.preflow import EXTRA, ROOM, TARGET, TWIN, maximum_preflow, residual_table

FAR = 2**62


@dataclass(frozen=True)
class Network:
    """Arcs from `tail` to `head` with a `capacity`. A node's `supply` is negative where it is a demand.

    The last node is the *hub*: the one with the most arcs, through which most paths could go.
    """

    tail: Ints
    head: Ints
    capacity: Ints
    supply: Ints

    def excess(self, flow: Ints) -> Ints:
        """The supply that this flow leaves at each node."""
        excess, used = self.supply.astype(np.int64), np.flatnonzero(flow)
        amount = flow[used].astype(np.int64)
        np.add.at(excess, self.head[used], amount)
        np.subtract.at(excess, self.tail[used], amount)
        return excess

    def reduced(self, cost: Ints, potential: Ints) -> Ints:
        return cost + potential[self.tail] - potential[self.head]


@dataclass(frozen=True)
class Routing:
    """With no `excess` left, the cheapest flow. Any left off the hub is cut off from where it should go."""

    flow: Ints
    potential: Ints
    excess: Ints


def route(network: Network, cost: Ints, flow: Ints | None = None, potential: Ints | None = None) -> Routing:
    """Solve the network, from any `flow` and `potential`: good ones only make it quicker."""
    potential = np.zeros(len(network.supply), np.int64) if potential is None else potential.astype(np.int64)
    reduced = network.reduced(cost, potential) if potential.any() else cost
    flow = np.where(reduced < 0, network.capacity, 0 if flow is None else flow * (reduced == 0))
    excess = network.excess(flow)
    flow = flow.astype(np.int32)
    tail, head, capacity = (
        array.astype(np.int32, copy=False) for array in (network.tail, network.head, network.capacity)
    )
    _send_direct(tail, head, capacity, reduced == 0, flow, excess)
    # Supplies go forward, then demands go backward. The hub takes all that comes, so no search crosses it.
    total = excess.sum()
    for ends in ((tail, head), (head, tail)):
        if (excess[:-1] > 0).any():
            excess[-1] = -(2**61)
            first, rows, reverse = residual_table(len(excess), *ends, capacity, flow, cost)
            _drain(first, rows, potential, excess)
            flow = rows[reverse, ROOM]
        potential, excess = -potential, -excess
    excess[-1] = total - excess[:-1].sum()
    return Routing(flow, potential, excess)


@Kernel
def _send_direct(tail: Ints, head: Ints, capacity: Ints, tight: Mask, flow: Ints, excess: Ints) -> None:
    """Meet the demands that are one tight arc from a supply, which needs no search."""
    for arc in range(len(tail)):
        prefetch(excess, head[min(arc + 2 * AHEAD, len(tail) - 1)])
        if tight[arc] and head[arc] < len(excess) - 1:
            amount = max(0, min(excess[tail[arc]], -excess[head[arc]], capacity[arc] - flow[arc]))
            flow[arc] += amount
            excess[tail[arc]] -= amount
            excess[head[arc]] += amount


def _drain(first: Ints, rows: Ints, potential: Ints, excess: Ints) -> None:
    """Move supplies to demands until none can be reached. A row's EXTRA is its cost."""
    local = np.full(len(excess), -1, np.int32)
    distance = np.full(len(excess), FAR, np.int64)
    scratch = np.empty((2, len(excess)), np.int32)
    found = np.empty((4, len(rows)), np.int32)
    sources = np.flatnonzero(excess > 0).astype(np.int32)
    while len(sources) and _reprice(first, rows, potential, excess, sources, distance, scratch):
        nodes, arcs = _tight_part(first, rows, potential, sources, local, scratch[0], found)
        region, (row, tail, head, room) = scratch[0, :nodes], found[:, :arcs]
        left = excess[region]
        flow = maximum_preflow(tail, head, room, left)
        used = np.flatnonzero(flow)
        rows[row[used], ROOM] -= flow[used]
        rows[rows[row[used], TWIN], ROOM] += flow[used]
        excess[region] = left
        sources = region[left > 0]


@Kernel
def _tight_part(
    first: Ints, rows: Ints, potential: Ints, sources: Ints, local: Ints, region: Ints, found: Ints
) -> tuple[int, int]:
    """Copy out what the sources reach at zero reduced cost, short of crossing the hub.

    Fills `region` with those nodes, and `found` with each arc's row, its ends' places in `region`,
    and its room. Returns how many there are of each. `local` is -1 before and after.
    """
    nodes, scanned, arcs = len(sources), 0, 0
    for k in range(nodes):
        region[k], local[sources[k]] = sources[k], k
    while scanned < nodes:
        if scanned + 3 * AHEAD < nodes:
            prefetch(first, region[scanned + 3 * AHEAD])
            prefetch(rows, first[region[scanned + 2 * AHEAD]])
            soon = region[scanned + AHEAD]
            for row in range(first[soon], min(first[soon + 1], first[soon] + AHEAD)):
                prefetch(potential, rows[row, TARGET])
                prefetch(local, rows[row, TARGET])
        node = region[scanned]
        for row in range(first[node], first[node + 1] if node < len(local) - 1 else 0):
            other = rows[row, TARGET]
            if rows[row, ROOM] > 0 and rows[row, EXTRA] + potential[node] == potential[other]:
                if local[other] < 0:
                    region[nodes], local[other] = other, nodes
                    nodes += 1
                found[0, arcs], found[1, arcs] = row, scanned
                found[2, arcs], found[3, arcs] = local[other], rows[row, ROOM]
                arcs += 1
        scanned += 1
    for node in region[:nodes]:
        local[node] = -1
    return nodes, arcs


@Kernel
def _reprice(
    first: Ints, rows: Ints, potential: Ints, excess: Ints, sources: Ints, distance: Ints, scratch: Ints
) -> bool:
    """Lower the potentials of all that is nearer than the nearest demand. False if none can be reached."""
    seen, ready = scratch[0], scratch[1]
    count = waiting = len(sources)
    for k in range(count):
        seen[k], ready[k], distance[sources[k]] = sources[k], sources[k], 0
    heap: list[tuple[Any, Any]] = [(FAR, np.int64(-1))]
    nearest = served = 0
    while True:
        if served + 3 * AHEAD < waiting:
            prefetch(first, ready[served + 3 * AHEAD])
            prefetch(excess, ready[served + 3 * AHEAD])
            prefetch(rows, first[ready[served + 2 * AHEAD]])
            soon = ready[served + AHEAD]
            for row in range(first[soon], min(first[soon + 1], first[soon] + AHEAD)):
                prefetch(potential, rows[row, TARGET])
                prefetch(distance, rows[row, TARGET])
        if served < waiting:
            node = ready[served]
            served += 1
        else:
            nearest, node = heapq.heappop(heap)
            if node >= 0 and distance[node] < nearest:
                continue
        if node < 0 or excess[node] < 0:
            break
        for row in range(first[node], first[node + 1]):
            if rows[row, ROOM] > 0:
                other = rows[row, TARGET]
                via = nearest + rows[row, EXTRA] + potential[node] - potential[other]
                if via < distance[other]:
                    if distance[other] == FAR:
                        seen[count] = other
                        count += 1
                    distance[other] = via
                    if via == nearest:
                        ready[waiting] = other
                        waiting += 1
                    else:
                        heapq.heappush(heap, (via, np.int64(other)))
    for other in seen[:count]:
        if node >= 0:
            potential[other] -= max(nearest - distance[other], 0)
        distance[other] = FAR
    return bool(node >= 0)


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
