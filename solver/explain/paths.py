"""Paths in a directed graph of so many `nodes`, in which arc k goes from `tail[k]` to `head[k]`.

SciPy is imported where it is used, because that takes longer than most commands do.
"""

from typing import TYPE_CHECKING

import numpy as np

from solver._compiled.kernel import Ints, Kernel, Mask
from solver.graph.lists import bucket

if TYPE_CHECKING:
    from scipy.sparse import csr_array

WORDS = 16
"""`reaches` follows 64 times this many sources in one sweep."""


def _sparse(nodes: int, tail: Ints, head: Ints, length: Ints | None = None) -> "csr_array":
    """Built from rows, which keeps parallel arcs apart and arcs of length 0."""
    from scipy.sparse import csr_array

    start, order = bucket(tail, nodes)
    data = np.ones(len(tail)) if length is None else length[order].astype(float)
    return csr_array((data, head[order].astype(np.int32), start.astype(np.int32)), shape=(nodes, nodes))


def distances(nodes: int, tail: Ints, head: Ints, length: Ints, source: int) -> Ints:
    """Each node's distance from `source`, by a `length` of 0 or more for each arc. No path is infinite."""
    from scipy.sparse.csgraph import dijkstra

    return np.asarray(dijkstra(_sparse(nodes, tail, head, length), indices=source))


def strong_components(nodes: int, tail: Ints, head: Ints) -> Ints:
    """For each of the `nodes`, the number of its strong component."""
    from scipy.sparse.csgraph import connected_components

    graph = _sparse(nodes, tail, head)
    graph.sum_duplicates()
    return np.asarray(connected_components(graph, connection="strong")[1])


def shortest_cycle(nodes: int, tail: Ints, head: Ints, arc: int) -> Ints:
    """The arcs of a cycle with the fewest arcs through `arc`, which must lie on one."""
    from scipy.sparse.csgraph import breadth_first_order

    parent = breadth_first_order(_sparse(nodes, tail, head), head[arc])[1]
    entering = np.full(nodes, -1)
    in_tree = np.flatnonzero(parent[head] == tail)
    entering[head[in_tree]] = in_tree
    cycle = [arc]
    while tail[cycle[-1]] != head[arc]:
        cycle.append(entering[tail[cycle[-1]]])
    return np.array(cycle[::-1])


def reaches(nodes: int, tail: Ints, head: Ints, sources: Ints, targets: Ints) -> Mask:
    """Whether each of the `sources` reaches the one of the `targets` beside it.

    Strong components are merged, and each sweep of what remains carries one bit for each of many sources.
    """
    component = strong_components(nodes, tail, head).astype(np.int64)
    arcs = np.unique((component[tail] << 32) | component[head])
    arcs = arcs[arcs >> 32 != arcs & 0xFFFFFFFF]
    start = np.searchsorted(arcs >> 32, np.arange(component.max() + 2))
    distinct, number = np.unique(component[sources], return_inverse=True)
    asked_start, asked = bucket(number, len(distinct))
    words = min(WORDS, len(distinct) // 64 + 1)
    return np.asarray(
        _sweep(start, arcs & 0xFFFFFFFF, distinct, asked_start, asked, component[targets], words)
    )


@Kernel
def _sweep(
    start: Ints, head: Ints, sources: Ints, asked_start: Ints, asked: Ints, targets: Ints, words: int
) -> Mask:
    nodes = len(start) - 1
    # Put the nodes in topological order: each is placed once no arc into it is waiting.
    waiting = np.zeros(nodes, np.int64)
    for other in head:
        waiting[other] += 1
    order, placed = np.argsort(waiting), (waiting == 0).sum()
    for position in range(nodes):
        for other in head[start[order[position]] : start[order[position] + 1]]:
            waiting[other] -= 1
            if waiting[other] == 0:
                order[placed] = other
                placed += 1

    # A node's bits are valid only if `sweep_of` names this sweep, which saves clearing them all.
    found = np.zeros(len(targets), np.bool_)
    bits = np.zeros((nodes, words), np.uint64)
    sweep_of = np.full(nodes, -1, np.int64)
    for first in range(0, len(sources), 64 * words):
        batch = sources[first : first + 64 * words]
        for bit in range(len(batch)):
            sweep_of[batch[bit]] = first
            bits[batch[bit]] = 0
            bits[batch[bit], bit // 64] = np.uint64(1) << np.uint64(bit % 64)
        for node in order:
            if sweep_of[node] != first:
                continue
            for other in head[start[node] : start[node + 1]]:
                if sweep_of[other] != first:
                    sweep_of[other] = first
                    bits[other] = 0
                for word in range(words):
                    bits[other, word] |= bits[node, word]
        for bit in range(len(batch)):
            for query in asked[asked_start[first + bit] : asked_start[first + bit + 1]]:
                if sweep_of[targets[query]] == first:
                    found[query] = (bits[targets[query], bit // 64] >> np.uint64(bit % 64)) & np.uint64(1)
    return found
