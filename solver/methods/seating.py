"""A cheapest match that is kept cheapest while its costs change, for searches that try very many costs.

Each node of the tree has a *toll*. Every agent holds an option whose cost plus toll is least, a node whose
toll is above its parent's passes on its `most`, and one whose toll is below passes on its `least`. Those
are the conditions for a cheapest flow. After a change of costs, agents first move to their cheapest options
whatever the bounds, and shortest paths then carry each node's surplus to a node that is short.
"""

from typing import NamedTuple

import numpy as np

from solver._compiled.kernel import Ints, Kernel
from solver.graph.lists import bucket
from solver.model.options import Options

FAR = 2**60
UP, DOWN = -1, -2
"""How a path reaches a node if no agent moves: from a child, or from its parent."""


class Seating(NamedTuple):
    """Option k lets `agent[k]` take `node[k]`. A node's options are `by_node[first[v] : first[v + 1]]`.

    `work[0]` counts the arcs that searches have followed.
    """

    start: Ints
    agent: Ints
    node: Ints
    cost: Ints
    held: Ints
    first: Ints
    by_node: Ints
    parent: Ints
    first_child: Ints
    children: Ints
    least: Ints
    most: Ints
    passed_on: Ints
    surplus: Ints
    toll: Ints
    distance: Ints
    came_from: Ints
    came_by: Ints
    queue: Ints
    work: Ints


def new_seating(options: Options, match: Ints) -> Seating:
    """The seating in which the `options` cost nothing, and the agents hold those of a feasible `match`."""
    lists, tree = options.lists, options.tree
    arrays = (
        *(
            lists.start,
            lists.owner,
            lists.item,
            np.zeros(len(options)),
            np.flatnonzero(options.taken_in(match)),
        ),
        *bucket(lists.item, tree.root + 1),
        tree.parent,
        *bucket(tree.parent, tree.root + 1),
        *(tree.least, tree.most, tree.loads(match)),
        *np.zeros((6, tree.root + 1)),
        np.zeros(1),
    )
    return Seating(*(array.astype(np.int64) for array in arrays))


@Kernel.in_place
def seat_everyone(seating: Seating) -> None:
    """Make `seating` cheapest again, after any change of its costs."""
    for agent in range(len(seating.held)):
        move_to_cheapest(seating, agent)
    restore_bounds(seating, FAR)


@Kernel.in_place
def move_to_cheapest(seating: Seating, agent: int) -> None:
    """Give `agent` its cheapest option in `seating`, which `restore_bounds` must then follow."""
    cost, toll, node = seating.cost, seating.toll, seating.node
    best = seating.held[agent]
    seating.surplus[node[best]] -= 1
    for option in range(seating.start[agent], seating.start[agent + 1]):
        if cost[option] + toll[node[option]] < cost[best] + toll[node[best]]:
            best = option
    seating.held[agent] = best
    seating.surplus[node[best]] += 1


@Kernel.in_place
def restore_bounds(seating: Seating, allowance: int) -> bool:
    """Carry every surplus of `seating` to a node that is short, as a feasible match shows that it can.

    It gives up, and returns False, once that is sure to add more than the `allowance` to the cost.
    """
    for node in range(len(seating.surplus)):
        allowance -= seating.toll[node] * seating.surplus[node]
    for source in range(len(seating.surplus)):
        while seating.surplus[source] > 0:
            if allowance < 0:
                return False
            node = _nearest_shortage(seating, source)
            allowance -= seating.distance[node]
            seating.surplus[source] -= 1
            seating.surplus[node] += 1
            while node != source:
                before, way = seating.came_from[node], seating.came_by[node]
                if way == UP:
                    seating.passed_on[before] += 1
                elif way == DOWN:
                    seating.passed_on[node] -= 1
                else:
                    seating.held[seating.agent[way]] = way
                node = before
    return True


@Kernel.in_place
def _nearest_shortage(seating: Seating, source: int) -> int:
    """Dijkstra's search. It raises the tolls of all that is nearer, so that the path found costs nothing."""
    distance, queue = seating.distance, seating.queue
    for node in range(len(distance)):
        distance[node] = FAR
    distance[source], queue[0] = 0, source
    count, scanned, seen, radius = 1, 0, 0, 0
    while seen == count or seating.surplus[queue[seen]] >= 0:
        if seen < count:
            seen += 1
        elif scanned < count:
            count = _scan(seating, queue[scanned], count)
            scanned += 1
        else:
            count = _widen(seating, radius, count)
            radius = distance[queue[count - 1]]
    for k in range(count):
        seating.toll[queue[k]] += radius - distance[queue[k]]
    return queue[seen]


@Kernel.in_place
def _scan(seating: Seating, node: int, count: int) -> int:
    """Follow the arcs out of `node`. Returns the queue's new length."""
    if node < len(seating.parent) and seating.passed_on[node] < seating.most[node]:
        count = _reach(seating, node, seating.parent[node], 0, UP, count)
    for k in range(seating.first_child[node], seating.first_child[node + 1]):
        child = seating.children[k]
        if seating.passed_on[child] > seating.least[child]:
            count = _reach(seating, node, child, 0, DOWN, count)
    for k in range(seating.first[node], seating.first[node + 1]):
        own = seating.by_node[k]
        agent = seating.agent[own]
        if seating.held[agent] == own:
            for option in range(seating.start[agent], seating.start[agent + 1]):
                extra = seating.cost[option] - seating.cost[own]
                count = _reach(seating, node, seating.node[option], extra, option, count)
    return count


@Kernel.in_place
def _reach(seating: Seating, node: int, other: int, cost: int, way: int, count: int) -> int:
    """Follow one arc. `other` joins the queue at once if it is no further than `node`."""
    seating.work[0] += 1
    further = cost + seating.toll[other] - seating.toll[node]
    if seating.distance[node] + further < seating.distance[other]:
        seating.distance[other] = seating.distance[node] + further
        seating.came_from[other], seating.came_by[other] = node, way
        if further == 0:
            seating.queue[count] = other
            count += 1
    return count


@Kernel.in_place
def _widen(seating: Seating, radius: int, count: int) -> int:
    """Queue the nodes at the least distance beyond `radius`. Returns the queue's new length."""
    nearest = FAR
    for distance in seating.distance:
        if radius < distance < nearest:
            nearest = distance
    for node in range(len(seating.distance)):
        if seating.distance[node] == nearest:
            seating.queue[count] = node
            count += 1
    return count
