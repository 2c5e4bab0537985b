"""The search for the least levels, by Dinic's maximum flow.

The flow is carried from round to round, and a round touches only what unfilled jobs reach. All that its
last search reaches is raised, which happens twice at most, so long chains of rounds cost no extra passes.
"""

import numpy as np

from solver._compiled.kernel import AHEAD, Ints, Kernel, Mask, prefetch
from solver.checking.certificates import Levels
from solver.graph.lists import bucket, starts
from solver.methods.task import Task
from solver.model.market import UNMATCHED_RANK, Market, pick


def raise_levels(task: Task, places: Market) -> tuple[Levels, int]:
    """The least levels, and the rounds that they took."""
    n, m, pairs = len(places.agents), len(places.jobs), len(task.allowed)
    if (
        places.top == 1
        and len(task.markets) == 1
        and not len(places.groups)
        and places.lists.longest_tie == 1
    ):
        # Each agent can serve its one first choice alone, so counting finds the jobs that cannot be filled.
        first = places.lists.start[:-1][places.lists.lengths > 0]
        raised = np.bincount(places.lists.item[first[task.allowed[first]]], minlength=m) < places.capacity
        return Levels(raised.astype(np.int32), np.zeros(0, np.int32)), int(raised.any())

    # A voter is an agent in one version. The first version speaks for the agents that never change.
    # Its row has the worst rank that it is admitted to at each level, then the job that the agent holds.
    voters = np.empty((len(task.markets) * n, 4), np.int32)
    voters[:] = UNMATCHED_RANK - 1, UNMATCHED_RANK, UNMATCHED_RANK, -1
    versions = [market.lists for market in task.markets]
    heard = [np.ones(pairs, bool), *(lists.spread(task.changing) for lists in versions[1:])]
    if places.top == 1:  # Only level 0 takes flow, and it admits first choices alone.
        for lists, mask in zip(versions, heard, strict=True):
            mask &= lists.first_choices

    jobs = (lists.item[mask] for lists, mask in zip(versions, heard, strict=True))
    start = starts(np.sum([np.bincount(own, minlength=m) for own in jobs], axis=0))
    entries, cursor = np.empty((start[-1], 4), np.int32), start[:-1].astype(np.int32)
    other_ranks = np.empty((len(versions) - 1, pairs), np.int32)
    for version, (lists, mask) in enumerate(zip(versions, heard, strict=True)):
        allowed = np.zeros(len(mask), bool) if version else task.allowed
        _enter(lists.start, lists.item, lists.rank, mask, allowed, version * n, voters, cursor, entries)
        if version:
            other_ranks[version - 1] = pick(lists.rank, task.pair_index_by_version[version], 0)

    member_start, members = bucket(places.group_of + 1, len(places.groups) + 1)
    level, rounds = _raise_levels(
        places.top,
        start,
        entries,
        other_ranks,
        task.changing,
        voters,
        places.capacity,
        places.group_of,
        places.group_capacity,
        member_start[1:],
        members,
        # NumPy asks the system for large pages, which are quicker to fill and to search. numba does not.
        np.zeros((m + len(places.groups), 8), np.int32),
        np.empty((5, len(entries) + 2 * m), np.int32),
    )
    return Levels(level[:m], level[m:]), rounds


@Kernel
def _enter(
    start: Ints,
    item: Ints,
    rank: Ints,
    heard: Mask,
    allowed: Mask,
    first_voter: int,
    voters: Ints,
    cursor: Ints,
    entries: Ints,
) -> None:
    """Add a version's rows (voter, rank, pair or -1, whether it is a first choice) at each job's `cursor`."""
    for agent in range(len(start) - 1):
        for pair in range(start[agent], start[agent + 1]):
            if not heard[pair]:
                continue
            if pair + 4 * AHEAD < len(item):
                prefetch(cursor, item[pair + 4 * AHEAD])
                prefetch(entries, cursor[item[pair + 2 * AHEAD]])
            row, voter = cursor[item[pair]], first_voter + agent
            cursor[item[pair]] += 1
            voters[voter, 0] = rank[start[agent]]
            entries[row, 0], entries[row, 1] = voter, rank[pair]
            entries[row, 2], entries[row, 3] = pair if allowed[pair] else -1, rank[pair] == voters[voter, 0]


@Kernel
def _raise_levels(
    top: int,
    start: Ints,
    entries: Ints,
    other_ranks: Ints,
    changing: Mask,
    voters: Ints,
    capacity: Ints,
    group_of: Ints,
    group_capacity: Ints,
    member_start: Ints,
    members: Ints,
    state: Ints,
    scratch: Ints,
) -> tuple[Ints, int]:
    """Nodes are the jobs, then the groups."""
    n, m = len(changing), len(capacity)
    nodes = m + len(group_capacity)
    limit, held = voters, voters[:, 3]
    # A node's fields share a row, so that one trip to memory brings them all.
    # live[begin[j] : live_end[j]] are the entries that job j may still admit at its present level.
    level, need, depth, begin, live_end, cursor, look, above = state.T
    need[:m], need[m:] = capacity * (group_of < 0), group_capacity
    depth[:], begin[:m], live_end[:m], above[:m] = -1, start[:-1], start[1:], m + group_of
    live, doubtful, steps = scratch[0], scratch[1:3].reshape(-1), scratch[3:].reshape(-1, 2)
    for entry in range(len(entries)):
        live[entry] = entry
    load = np.zeros(m, np.int32)
    held_entry = np.zeros(n, np.int32)
    seen = np.empty(nodes, np.int32)
    path = np.empty(nodes, np.int32)
    through = np.empty(nodes, np.int32)
    active = np.flatnonzero(need > 0).astype(np.int32)
    hungry = np.empty(2 * nodes + n, np.int32)
    hopeful = np.zeros(nodes, np.bool_)

    def admitted(entry: int, at: int) -> bool:
        agent, pair = entries[entry, 0], entries[entry, 2]
        if pair < 0 or (at == 0 and not entries[entry, 3]) or entries[entry, 1] > limit[agent, at]:
            return False
        if changing[agent]:
            for version in range(len(other_ranks)):
                if other_ranks[version, pair] > limit[(version + 1) * n + agent, at]:
                    return False
        return True

    def payer(job: int) -> np.int64:
        """The node that must make up for an empty seat: the group if the job is level with it."""
        group = np.int64(above[job])
        return group if group >= m and level[group] == level[job] else np.int64(job)

    def reach(node: int, other: int, count: int, taken: int) -> tuple[int, int]:
        """Follow an arc: a new node joins `seen`, and an arc to the next layer joins `steps`."""
        if depth[other] < 0:
            seen[count], depth[other] = other, depth[node] + 1
            count += 1
        steps[taken, 0], steps[taken, 1] = node, other
        return count, taken + (depth[other] > depth[node])

    rounds = 0
    while len(active):
        # Layer what the unfilled nodes reach.
        count, scanned, taken, free_agent = 0, 0, 0, False
        for node in active:
            if need[node] > 0 and depth[node] < 0:
                seen[count], depth[node] = node, 0
                count += 1
        active = seen[:count].copy()
        while scanned < count:
            if scanned + 4 * AHEAD < count:
                prefetch(state, seen[scanned + 4 * AHEAD])
                soon = seen[scanned + 3 * AHEAD]
                prefetch(live, begin[soon])
                for k in range(0, 12, 4):
                    prefetch(entries, begin[soon] + k)
                soon = seen[scanned + 2 * AHEAD]
                for k in range(begin[soon], live_end[soon]):
                    prefetch(voters, entries[live[k], 0])
                soon = seen[scanned + AHEAD]
                for k in range(begin[soon], live_end[soon]):
                    prefetch(state, held[entries[live[k], 0]])
            node = seen[scanned]
            scanned += 1
            if node >= m:
                cursor[node] = member_start[node - m]
                for job in members[member_start[node - m] : member_start[node - m + 1]]:
                    if level[job] == level[node] and load[job] < capacity[job]:
                        count, taken = reach(node, job, count, taken)
                continue
            cursor[node] = look[node] = kept = begin[node]
            for k in range(begin[node], live_end[node]):
                entry = live[k]
                if admitted(entry, level[node]):
                    live[kept] = entry
                    kept += 1
                    other = held[entries[entry, 0]]
                    if other < 0:
                        free_agent = hopeful[node] = True
                    else:
                        count, taken = reach(node, other, count, taken)
            live_end[node] = kept
            count, taken = reach(node, int(payer(node)), count, taken)

        # Only the nodes from which the layers lead to a free agent are worth a visit.
        for k in range(taken - 1 if free_agent else -1, -1, -1):
            hopeful[steps[k, 0]] |= hopeful[steps[k, 1]]

        # Fill seats along the layers. `through[k]` is the entry whose agent moves to `path[k]`, or -1.
        roots = active[hopeful[active]]
        for turn, root in enumerate(roots):
            if turn + AHEAD < len(roots):
                for k in range(begin[roots[turn + AHEAD]], live_end[roots[turn + AHEAD]]):
                    prefetch(voters, entries[live[k], 0])
                    prefetch(held_entry, entries[live[k], 0])
            length, path[0] = 0, root
            while need[root] > 0 and length >= 0:
                node, onward, entry = path[length], -1, -1
                if not hopeful[node]:
                    pass
                elif node >= m:
                    while onward < 0 and cursor[node] < member_start[node - m + 1]:
                        job = members[cursor[node]]
                        if depth[job] == depth[node] + 1 and payer(job) == node and load[job] < capacity[job]:
                            onward = job
                        else:
                            cursor[node] += 1
                else:
                    while look[node] < live_end[node] and held[entries[live[look[node]], 0]] >= 0:
                        look[node] += 1
                    if look[node] < live_end[node]:
                        through[length] = live[look[node]]
                        for k in range(length + 1):
                            if through[k] >= 0:
                                agent = entries[through[k], 0]
                                if held[agent] >= 0:
                                    load[held[agent]] -= 1
                                held[agent], held_entry[agent] = path[k], through[k]
                                load[path[k]] += 1
                        need[root] -= 1
                        length = 0
                        continue
                    while onward < 0 and cursor[node] < live_end[node]:
                        other = held[entries[live[cursor[node]], 0]]
                        if depth[other] == depth[node] + 1:
                            onward, entry = other, live[cursor[node]]
                        else:
                            cursor[node] += 1
                    if onward < 0 and length > 0 and depth[payer(node)] == depth[node] + 1:
                        onward = int(payer(node))
                if onward < 0:
                    depth[node] = -1
                    length -= 1
                else:
                    through[length], path[length + 1] = entry, onward
                    length += 1
        # Where most nodes were reached, going through them in order is kinder to the cache.
        if not free_agent and 8 * count > nodes:
            seen[:count] = np.flatnonzero(depth >= 0)
        for node in seen[:count]:
            depth[node], hopeful[node] = -1, False
        if free_agent or count == 0:
            continue

        # The flow is maximum: raise all that was reached, then drop the agents no longer admitted.
        rounds += 1
        for node in seen[:count]:
            level[node] += 1
        waiting = doubts = 0
        for node in seen[:count]:
            if level[node] == top:
                need[node] = 0
            elif node < m and payer(node) != node:
                need[payer(node)] += need[node]
                need[node] = 0
            hungry[waiting] = payer(node) if node < m else node
            waiting += 1
            if node >= m:
                continue
            at = level[node]
            for k in range(start[node], live_end[node] if at == top else 0):
                doubtful[doubts] = entries[live[k], 0]
                doubts += 1
            live_end[node] = start[node + 1]
            for entry in range(start[node], start[node + 1]):
                prefetch(voters, entries[min(entry + 2 * AHEAD, len(entries) - 1), 0])
                live[entry] = entry
                voter, rank = entries[entry, 0], entries[entry, 1]
                if at < top or rank <= limit[voter, at - 1] or (at == 2 and limit[voter, 0] >= 0):
                    doubtful[doubts] = voter
                    doubts += 1
                limit[voter, at] = min(limit[voter, at], rank)
                limit[voter, at - 1] = min(limit[voter, at - 1], rank - 1)
                if at == 2:
                    limit[voter, 0] = -1
        for k in range(doubts):
            if k + 2 * AHEAD < doubts and doubtful[k + AHEAD] < n:
                prefetch(voters, doubtful[k + 2 * AHEAD])
                prefetch(held_entry, doubtful[k + 2 * AHEAD])
                prefetch(state, held[doubtful[k + AHEAD]])
                prefetch(entries, held_entry[doubtful[k + AHEAD]])
            agent = doubtful[k] if doubtful[k] < n else doubtful[k] % n
            job = held[agent]
            if job >= 0 and (level[job] == top or not admitted(held_entry[agent], level[job])):
                held[agent] = -1
                load[job] -= 1
                if level[job] < top:
                    need[payer(job)] += 1
                    hungry[waiting] = payer(job)
                    waiting += 1
        active = hungry[:waiting].copy()
    return level.copy(), rounds
