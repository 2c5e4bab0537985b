"""Minimum-cost flow by the primal-dual method, with the potentials that prove it optimal.

Each phase moves the potentials by shortest paths (Dijkstra), then sends a maximum flow along the arcs
of zero reduced cost. The costs here are small integers, so phases are few, and each touches
only what the remaining supply can reach. SciPy has no minimum-cost flow, and that of OR-Tools gives
no potentials, which the certificates and the lexicographic objectives need.

An arc's *reduced cost* is its cost, plus the potential of its tail, less that of its head. An arc at zero
is *tight*. The invariant throughout is that no arc with room, and no reverse of an arc with flow, has a
negative reduced cost. So no cycle could make the flow cheaper, and once it is complete it is optimal.
"""

import heapq
from dataclasses import dataclass
from typing import Any

import numpy as np

from solver._compiled.kernel import AHEAD, Ints, Kernel, Mask, prefetch
from solver.graph.lists import bucket
from solver.graph.preflow import EXTRA, ROOM, TARGET, TWIN, maximum_preflow, prefetch_scan, residual_table

FAR = 2**62
"""The distance of a node that a search has not reached."""

BOTTOMLESS = -(2**61)
"""A demand that no supply can meet."""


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
        """Return the supply that `flow` leaves at each node."""
        excess, used = self.supply.astype(np.int64), np.flatnonzero(flow)
        amount = flow[used].astype(np.int64)
        np.add.at(excess, self.head[used], amount)
        np.subtract.at(excess, self.tail[used], amount)
        return excess

    def reduced(self, cost: Ints, potential: Ints) -> Ints:
        """Return each arc's `cost` reduced by the nodes' `potential`."""
        return cost + potential[self.tail] - potential[self.head]


@dataclass(frozen=True)
class Routing:
    """With no `excess` left, the cheapest flow. Any left off the hub is cut off from where it should go."""

    flow: Ints
    potential: Ints
    excess: Ints


def route(network: Network, cost: Ints, flow: Ints | None = None, potential: Ints | None = None) -> Routing:
    """Find the cheapest flow that takes the supplies to the demands.

    Cost: one shortest-path search and one maximum flow for each distinct length of path that is used.

    Args:
        network: The arcs and the supplies.
        cost: Each arc's cost for a unit, as a small integer of either sign.
        flow: A flow to start from, within the capacities. A good one only makes it quicker.
        potential: Potentials to start from. Any will do.

    Returns:
        The flow, the potentials that prove it cheapest, and the supply or demand that is left, if any.
    """
    potential = np.zeros(len(network.supply), np.int64) if potential is None else potential.astype(np.int64)
    reduced = network.reduced(cost, potential) if potential.any() else cost
    # Filling each arc of negative reduced cost, and emptying each positive one, sets up the invariant.
    flow = np.where(reduced < 0, network.capacity, 0 if flow is None else flow * (reduced == 0))
    excess = network.excess(flow)
    flow = flow.astype(np.int32)
    tail, head, capacity = (
        array.astype(np.int32, copy=False) for array in (network.tail, network.head, network.capacity)
    )
    _send_direct(tail, head, capacity, reduced == 0, flow, excess)
    # A search that crossed the hub would reach nearly everything. So the hub takes all that comes, and the
    # supplies go forward to it or to a demand. The demands that are left are then the supplies of the
    # reversed network, and go backward. The hub's own balance follows from the total.
    total = excess.sum()
    for ends in ((tail, head), (head, tail)):
        if (excess[:-1] > 0).any():
            excess[-1] = BOTTOMLESS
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
    """Move supplies to demands until none can be reached. A row's EXTRA is its cost.

    The work arrays are made once, and each phase tidies only what it touched. So a late phase, with little
    supply left, costs little however large the network is.
    """
    local = np.full(len(excess), -1, np.int32)
    distance = np.full(len(excess), FAR, np.int64)
    reached, ready = np.empty((2, len(excess)), np.int32)
    found = np.empty((4, len(rows)), np.int32)
    sources = np.flatnonzero(excess > 0).astype(np.int32)
    while len(sources) and _reprice(first, rows, potential, excess, sources, distance, reached, ready):
        nodes, arcs = _tight_part(first, rows, potential, sources, local, reached, found)
        region, (row, tail, head, room) = reached[:nodes], found[:, :arcs]
        # Flow on a tight arc opens only its reverse, which is tight too, so the invariant holds.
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
    arc_row, arc_tail, arc_head, arc_room = found[0], found[1], found[2], found[3]
    hub, nodes, scanned, arcs = len(local) - 1, len(sources), 0, 0
    for k in range(nodes):
        region[k], local[sources[k]] = sources[k], k
    while scanned < nodes:
        if scanned + 3 * AHEAD < nodes:
            prefetch_scan(first, rows, region, scanned, potential, local)
        node = region[scanned]
        for row in range(first[node], first[node] if node == hub else first[node + 1]):
            other = rows[row, TARGET]
            if rows[row, ROOM] > 0 and rows[row, EXTRA] + potential[node] == potential[other]:
                if local[other] < 0:
                    region[nodes], local[other] = other, nodes
                    nodes += 1
                arc_row[arcs], arc_tail[arcs] = row, scanned
                arc_head[arcs], arc_room[arcs] = local[other], rows[row, ROOM]
                arcs += 1
        scanned += 1
    for node in region[:nodes]:
        local[node] = -1
    return nodes, arcs


@Kernel
def _reprice(
    first: Ints,
    rows: Ints,
    potential: Ints,
    excess: Ints,
    sources: Ints,
    distance: Ints,
    seen: Ints,
    ready: Ints,
) -> bool:
    """Make the shortest paths from the sources to the nearest demand tight. False if none can be reached.

    This is Dijkstra's search by reduced cost. Most arcs are tight, so a node at the present distance skips
    the heap and waits in the plain queue `ready`. `distance` is `FAR` before and after.
    """
    count = waiting = len(sources)
    for k in range(count):
        seen[k], ready[k], distance[sources[k]] = sources[k], sources[k], 0
    # The heap's last entry is no node: to pop it is to have run out of nodes.
    heap: list[tuple[Any, Any]] = [(FAR, np.int64(-1))]
    nearest = served = 0
    while True:
        if served + 3 * AHEAD < waiting:
            prefetch_scan(first, rows, ready, served, potential, distance)
            prefetch(excess, ready[served + 3 * AHEAD])
        if served < waiting:
            node = ready[served]
            served += 1
        else:
            nearest, node = heapq.heappop(heap)
            # An entry stays in the heap when its node is reached by a shorter path, and is skipped here.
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
    # Each node drops by how much nearer it is than the demand. No arc's reduced cost is less than the
    # difference between the distances of its ends, so none turns negative. Farther nodes need no change.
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
        """Return which nodes can be reached from the nodes `roots`. Cost: O(nodes + arcs)."""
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
