"""The rounds of the level method: a maximum flow, then a raise of all that a surplus still reaches.

docs/methods.md has the method, and `level_network` the arrays. The flow is Dinic's: `_layer` labels what
the surplus reaches, and `_send` pushes along those labels. It is carried from round to round, and a round
touches only what its surplus reaches, so a long chain of rounds costs no extra passes over the lists.
"""

import numpy as np

from solver._compiled.kernel import AHEAD, Ints, Kernel, prefetch
from solver.methods.level_network import ENDLESS, Arcs, Nodes, Voters

NOWHERE = -1
LOWEST = -(2**30)
"""Below every level, even with a weight added."""


@Kernel
def set_all_bars(nodes: Nodes, arcs: Arcs, voters: Voters) -> None:
    """Set the bars of the `arcs` from the lists of all the `voters`, at the first levels of the `nodes`."""
    for voter in range(len(voters.agent)):
        _set_bars(nodes, arcs, voters, voter)


@Kernel
def run_rounds(nodes: Nodes, arcs: Arcs, voters: Voters, enough: int) -> tuple[int, int]:
    """Run rounds on the `nodes`, `arcs` and `voters` until no surplus is left or the work is `enough`.

    It stops only after a whole round. It returns the rounds run, and the work done in nodes visited.
    """
    queue, path = np.arange(len(nodes.level)).astype(np.int32), np.empty(len(nodes.level), np.int32)
    touched = np.empty(len(voters.agent), np.int32)
    sources, rounds, work = len(queue), 0, 0
    while rounds == 0 or work < enough:
        sources = _gather_at_root(nodes, arcs, voters, queue, sources, path)
        sources, reached, visited = _maximum_flow(nodes, arcs, voters, queue, sources, path)
        work += visited
        if sources == 0:
            break
        count = _raise(nodes, arcs, voters, queue[:reached], touched)
        sources = _readmit(nodes, arcs, voters, touched[:count], queue, sources)
        rounds += 1
    return rounds, work


@Kernel
def send_surplus(nodes: Nodes, arcs: Arcs, voters: Voters) -> None:
    """Send all of the surplus at the `nodes` that the `arcs` can take to the `voters`, and raise nothing."""
    queue, path = np.arange(len(nodes.level)).astype(np.int32), np.empty(len(nodes.level), np.int32)
    _maximum_flow(nodes, arcs, voters, queue, len(queue), path)


# Who is admitted where


@Kernel.in_place
def _set_bars(nodes: Nodes, arcs: Arcs, voters: Voters, voter: int) -> None:
    """An option must stand a weight above each better one, level with its ties, and a weight below none."""
    entry, end, weight = voters.start[voter], voters.start[voter + 1], voters.weight[voter]
    # A seat's vote for being filled counts as much as one level less for being out.
    highest = nodes.level[voters.out] - voters.seat_vote
    for k in range(entry, end):
        highest = max(highest, nodes.level[voters.job[k]])
    highest_better = LOWEST
    while entry < end:
        tie_end, highest_tied = entry, LOWEST
        while tie_end < end and voters.rank[tie_end] == voters.rank[entry]:
            highest_tied = max(highest_tied, nodes.level[voters.job[tie_end]])
            tie_end += 1
        bar = max(highest_better + weight, highest_tied, highest - weight)
        for k in range(entry, tie_end):
            arcs.bar[voters.arc[k]] = max(arcs.bar[voters.arc[k]], bar)
        entry, highest_better = tie_end, max(highest_better, highest_tied)
    out_arc = voters.out_arc[voter]
    arcs.bar[out_arc] = max(arcs.bar[out_arc], highest_better + weight + voters.seat_vote)


# The residual network


@Kernel.in_place
def _room(nodes: Nodes, node: int, other: int) -> int:
    """How much can move along the tree from a node to its parent or child.

    Only a child that is level with its parent has a choice of load. One that rises or falls out of level
    is at the bound that it must then keep, or else the surplus would have reached them both.
    """
    if nodes.level[node] != nodes.level[other]:
        return 0
    if nodes.parent[node] == other:
        return nodes.load[node] - nodes.least[node]
    return nodes.most[other] - nodes.load[other]


@Kernel.in_place
def _across(nodes: Nodes, arcs: Arcs, voters: Voters, node: int, arc: int) -> int:
    """The node to which this unbarred arc can pass a unit of surplus, or `NOWHERE`."""
    end = arcs.end[arc]
    if end >= 0:
        return voters.holder[end]
    return ~end if _room(nodes, node, ~end) > 0 else NOWHERE


# The maximum flow


@Kernel.in_place
def _maximum_flow(
    nodes: Nodes, arcs: Arcs, voters: Voters, queue: Ints, sources: int, path: Ints
) -> tuple[int, int, int]:
    """Send all the surplus that can be sent. The queue starts with the sources: all nodes that may have some.

    Afterwards it starts with those that still have some, and goes on with what they reach. Returns where
    those two parts end, and how many nodes were visited on the way.
    """
    visited = 0
    while True:
        sources, surplus = _keep_sources(nodes, queue, sources)
        reached, ways_out = _layer(nodes, arcs, voters, queue, sources, surplus)
        for k in range(sources if ways_out else 0):
            _send(nodes, arcs, voters, queue[k], path)
        for k in range(reached):
            nodes.depth[queue[k]] = -1
        visited += reached
        if ways_out == 0:
            return sources, reached, visited


@Kernel.in_place
def _gather_at_root(nodes: Nodes, arcs: Arcs, voters: Voters, queue: Ints, sources: int, path: Ints) -> int:
    """Let the root take all the surplus that can reach it, and return how many sources there then are.

    A search that crosses the root visits every job with room. This way it does so for all sources at once.
    """
    root = voters.out + 1
    if nodes.surplus[root] < 0:
        return sources
    nodes.surplus[root] -= ENDLESS
    sources = _maximum_flow(nodes, arcs, voters, queue, sources, path)[0]
    nodes.surplus[root] += ENDLESS
    queue[sources] = root
    return sources + 1


@Kernel.in_place
def _keep_sources(nodes: Nodes, queue: Ints, count: int) -> tuple[int, int]:
    """Keep those of the first `count` in the queue that have a surplus. Returns how many, and their total."""
    kept = total = 0
    for k in range(count):
        if nodes.surplus[queue[k]] > 0:
            total += nodes.surplus[queue[k]]
            queue[kept] = queue[k]
            kept += 1
    return kept, total


@Kernel.in_place
def _layer(
    nodes: Nodes, arcs: Arcs, voters: Voters, queue: Ints, sources: int, surplus: int
) -> tuple[int, int]:
    """Queue what the sources reach, breadth first. Returns how many nodes, and arcs into a shortage, it met.

    It goes no deeper once it has met such an arc for each unit of surplus, so a small surplus with a way
    out nearby costs little. If it meets none, the flow is maximum.
    """
    for k in range(sources):
        nodes.depth[queue[k]] = 0
    reached, scanned, listed, ways_out, depth = sources, 0, 0, 0, 0
    while scanned < reached and (nodes.depth[queue[scanned]] == depth or ways_out < surplus):
        if scanned + 2 * AHEAD < reached:
            prefetch(arcs.start, queue[scanned + 2 * AHEAD])
            prefetch(arcs.end, arcs.start[queue[scanned + AHEAD]])
            prefetch(arcs.bar, arcs.start[queue[scanned + AHEAD]])
        node = queue[scanned]
        scanned, depth, nodes.cursor[node] = scanned + 1, nodes.depth[node], listed
        for k in range(listed, _list_unbarred(arcs, node, nodes.level[node], listed)):
            other = _across(nodes, arcs, voters, node, arcs.onward[k])
            if other == NOWHERE or 0 <= nodes.depth[other] <= depth:
                continue
            arcs.onward[listed] = arcs.onward[k]
            listed += 1
            if nodes.surplus[other] < 0:
                ways_out += 1
            elif nodes.depth[other] < 0:
                nodes.depth[other], queue[reached] = depth + 1, other
                reached += 1
        nodes.limit[node] = listed
    for k in range(scanned, reached):
        nodes.depth[queue[k]] = -1
    return scanned, ways_out


@Kernel.in_place
def _list_unbarred(arcs: Arcs, node: int, level: int, listed: int) -> int:
    """Add the arcs that a node's level admits to the onward ones, and say where those now end."""
    for arc in range(arcs.start[node], arcs.start[node + 1]):
        arcs.onward[listed] = arc
        listed += int(arcs.bar[arc] <= level)
    return listed


@Kernel.in_place
def _send(nodes: Nodes, arcs: Arcs, voters: Voters, source: int, path: Ints) -> None:
    """Send a source's surplus along the layers, depth first. A dead end loses its depth."""
    path[0], steps = source, 0
    while steps >= 0 and nodes.surplus[source] > 0:
        node = path[steps]
        if nodes.surplus[node] < 0:
            _augment(nodes, arcs, voters, path, steps)
            steps = 0
            continue
        onward = _next_step(nodes, arcs, voters, node)
        if onward == NOWHERE:
            nodes.depth[node] = -1
            steps -= 1
        else:
            steps += 1
            path[steps] = onward


@Kernel.in_place
def _next_step(nodes: Nodes, arcs: Arcs, voters: Voters, node: int) -> int:
    """Move a node's cursor to its next arc into a shortage or the next layer, and say where that leads."""
    for k in range(nodes.cursor[node], nodes.limit[node]):
        other = _across(nodes, arcs, voters, node, arcs.onward[k])
        if other != NOWHERE and (nodes.depth[other] > nodes.depth[node] or nodes.surplus[other] < 0):
            nodes.cursor[node] = k
            return other
    return NOWHERE


@Kernel.in_place
def _augment(nodes: Nodes, arcs: Arcs, voters: Voters, path: Ints, steps: int) -> None:
    """Move as much as fits along a path, each of whose nodes has its cursor on the arc to the next."""
    source, sink = path[0], path[steps]
    amount = min(nodes.surplus[source], -nodes.surplus[sink])
    for k in range(steps):
        takes_agent = arcs.end[arcs.onward[nodes.cursor[path[k]]]] >= 0
        amount = min(amount, 1 if takes_agent else _room(nodes, path[k], path[k + 1]))
    for k in range(steps):
        _move(nodes, arcs, voters, path[k], amount)
    nodes.surplus[source] -= amount
    nodes.surplus[sink] += amount


@Kernel.in_place
def _move(nodes: Nodes, arcs: Arcs, voters: Voters, node: int, amount: int) -> None:
    """Pass surplus along the arc at a node's cursor: take an agent, or send it up or down the tree."""
    arc = arcs.onward[nodes.cursor[node]]
    end = arcs.end[arc]
    if end >= 0:
        voters.holder[end], voters.held_by[end] = node, arc
    elif nodes.parent[node] == ~end:
        nodes.load[node] -= amount
    else:
        nodes.load[~end] += amount


# The raise


@Kernel.in_place
def _raise(nodes: Nodes, arcs: Arcs, voters: Voters, reached: Ints, touched: Ints) -> int:
    """Raise these nodes by 1. Lists the voters who have one as an option, and says how many they are."""
    count = 0
    for node in reached:
        nodes.level[node] += 1
        for arc in range(arcs.start[node], arcs.start[node + 1]):
            voter = arcs.end[arc]
            if voter >= 0 and not voters.to_recheck[voter]:
                voters.to_recheck[voter], touched[count] = True, voter
                count += 1
    # Where they are many, going through them in order is kinder to the cache.
    if 8 * count > len(touched):
        count = 0
        for voter in range(len(touched)):
            touched[count] = voter
            count += int(voters.to_recheck[voter])
    return count


@Kernel.in_place
def _readmit(nodes: Nodes, arcs: Arcs, voters: Voters, touched: Ints, queue: Ints, sources: int) -> int:
    """Set these voters' bars again, and free each agent who is no longer admitted where it is.

    The node that held it gains a surplus, and joins the sources. Returns how many sources there now are.
    """
    nobody = len(nodes.level) - 1
    for voter in touched:
        voters.to_recheck[voter] = False
        _set_bars(nodes, arcs, voters, voter)
        agent = voters.agent[voter]
        node = voters.holder[agent]
        if node != nobody and arcs.bar[voters.held_by[agent]] > nodes.level[node]:
            voters.holder[agent] = nobody
            nodes.surplus[node] += 1
            if nodes.surplus[node] == 1:
                queue[sources] = node
                sources += 1
    return sources
