"""The level method, for popular matchings where jobs do not rank.

>>> from solver import Instance
>>> from solver.market import align
>>> lists = {"Ada": ["Robot", "Bridge"], "Ben": ["Robot"]}
>>> markets = align(Instance.from_dict({"model": "one-sided", "agents": lists}))
>>> least_levels(Task(markets)).levels.jobs.tolist()
[0, 1]

Every job and group starts at level 0. A maximum flow tries to fill all that must be full from the
agents admitted there, and whatever an unfilled one still reaches goes up a level. No step passes the
level in any valid certificate, so the result is the least one possible.

The flow is carried from round to round, and a round touches only what unfilled jobs reach. All that its
last search reaches is raised, which happens twice at most, so long chains of rounds cost no extra passes.
"""

from dataclasses import dataclass

import numpy as np

from solver.checking.certificates import Levels
from solver.kernel import Ints, Kernel, Mask
from solver.lists import bucket, starts
from solver.market import UNMATCHED_RANK, pick
from solver.methods.task import Task


@dataclass(frozen=True)
class Admission:
    """The least levels, the pairs that they admit, and the agents that they let stay unmatched.

    A job must be full where `demand` is its capacity, and a group where `group_demand` is.
    """

    levels: Levels
    pairs: Mask
    may_rest: Mask
    demand: Ints
    group_demand: Ints
    rounds: int


def least_levels(task: Task) -> Admission:
    """One set of levels for all the task's versions, which must have `shared_places`.

    A pair is admitted only if the rules allow it and every version admits it. A forbidden pair
    still counts in the inequalities of the others.
    """
    places, lists = task.shared_places, task.base.lists
    assert places is not None
    n, m, top = len(places.agents), len(places.jobs), places.top

    # A voter is an agent in one version. The first version speaks for the agents that never change.
    voter, job, rank = [lists.owner], [lists.item], [lists.rank]
    ranks = np.empty((len(task.markets), len(lists.item)), np.int32)
    ranks[0] = lists.rank
    for version, market in enumerate(task.markets[1:], 1):
        extra = np.flatnonzero(market.lists.spread(task.changing))
        voter.append(market.lists.owner[extra] + np.int32(version * n))
        job.append(market.lists.item[extra])
        rank.append(market.lists.rank[extra])
        ranks[version] = pick(market.lists.rank, task.twins[version], 0)
    voters, jobs, voter_ranks = (np.concatenate(parts) for parts in (voter, job, rank))

    # A voter is admitted to an option at level l if its rank of it is at most limit[voter, l].
    limit = np.empty((len(task.markets) * n, 3), np.int32)
    limit[:] = UNMATCHED_RANK - 1, UNMATCHED_RANK, UNMATCHED_RANK
    for version, market in enumerate(task.markets):
        listing = np.flatnonzero(market.lists.lengths)
        limit[version * n + listing, 0] = market.lists.rank[market.lists.start[listing]]

    start = starts(np.bincount(jobs, minlength=m))
    entries = _by_job(start, jobs, voters, voter_ranks, task.allowed, limit)
    member_start, members = bucket(places.group_of + 1, len(places.groups) + 1)
    level, rounds = _raise_levels(
        top,
        start,
        entries,
        ranks,
        task.changing,
        limit,
        places.capacity,
        places.group_of,
        places.group_capacity,
        member_start[1:],
        members,
    )

    levels = Levels(level[:m], level[m:])
    slot = lists.owner * np.int32(3) + levels.jobs.take(lists.item)
    pairs = task.allowed & (lists.rank <= limit.take(slot))
    may_rest = task.may_rest & (limit[:, 1] == UNMATCHED_RANK).reshape(len(task.markets), n).all(axis=0)
    doubtful = np.flatnonzero(pairs & lists.spread(task.changing))
    for version in range(1, len(task.markets)):
        pairs[doubtful] &= ranks[version, doubtful] <= limit.take(slot[doubtful] + 3 * n * version)
    demand = places.capacity * (levels.jobs < pick(levels.groups, places.group_of, top))
    return Admission(levels, pairs, may_rest, demand, places.group_capacity * (levels.groups < top), rounds)


@Kernel
def _by_job(start: Ints, jobs: Ints, voters: Ints, ranks: Ints, allowed: Mask, limit: Ints) -> Ints:
    """Rows (voter, rank, pair or -1, whether it is a first choice), grouped by job."""
    entries = np.empty((len(jobs), 4), np.int32)
    cursor = start[:-1].astype(np.int32)
    rows = np.empty(len(jobs), np.int32)
    # Two loops, so that the scattered writes do not wait for the scattered counts.
    for k in range(len(jobs)):
        rows[k] = cursor[jobs[k]]
        cursor[jobs[k]] += 1
    for k in range(len(jobs)):
        row = rows[k]
        entries[row, 0], entries[row, 1] = voters[k], ranks[k]
        entries[row, 2] = k if k < len(allowed) and allowed[k] else -1
        entries[row, 3] = ranks[k] <= limit[voters[k], 0]
    return entries


@Kernel
def _raise_levels(
    top: int,
    start: Ints,
    entries: Ints,
    ranks: Ints,
    changing: Mask,
    limit: Ints,
    capacity: Ints,
    group_of: Ints,
    group_capacity: Ints,
    member_start: Ints,
    members: Ints,
) -> tuple[Ints, int]:
    """Nodes are the jobs, then the groups."""
    n, m = len(changing), len(capacity)
    nodes = m + len(group_capacity)
    level = np.zeros(nodes, np.int32)
    need = np.concatenate((capacity * (group_of < 0), group_capacity)).astype(np.int32)
    load = np.zeros(m, np.int32)
    held = np.full(n, -1, np.int32)
    held_entry = np.zeros(n, np.int32)
    # live[start[j] : live_end[j]] are the entries that job j may still admit at its present level.
    live = np.arange(len(entries)).astype(np.int32)
    live_end = start[1:].copy()
    depth = np.full(nodes, -1, np.int32)
    cursor = np.zeros(nodes, np.int64)
    look = np.zeros(nodes, np.int64)
    seen = np.empty(nodes, np.int32)
    path = np.empty(nodes, np.int32)
    through = np.empty(nodes, np.int32)
    active = np.flatnonzero(need > 0).astype(np.int32)
    hungry = np.empty(2 * nodes + n, np.int32)
    doubtful = np.empty(2 * len(entries), np.int32)

    def admitted(entry: int, at: int) -> bool:
        agent, pair = entries[entry, 0], entries[entry, 2]
        if pair < 0 or (at == 0 and not entries[entry, 3]) or entries[entry, 1] > limit[agent, at]:
            return False
        if changing[agent]:
            for version in range(1, len(ranks)):
                if ranks[version, pair] > limit[version * n + agent, at]:
                    return False
        return True

    def payer(job: int) -> np.int64:
        """The node that must make up for an empty seat: the group if the job is level with it."""
        group = m + np.int64(group_of[job])
        return group if group >= m and level[group] == level[job] else np.int64(job)

    rounds = 0
    while len(active):
        # Layer what the unfilled nodes reach.
        count, scanned, free_agent = 0, 0, False
        for node in active:
            if need[node] > 0 and depth[node] < 0:
                seen[count], depth[node] = node, 0
                count += 1
        active = seen[:count].copy()
        while scanned < count:
            node = seen[scanned]
            scanned += 1
            if node >= m:
                cursor[node] = member_start[node - m]
                for job in members[member_start[node - m] : member_start[node - m + 1]]:
                    if depth[job] < 0 and level[job] == level[node] and load[job] < capacity[job]:
                        seen[count], depth[job] = job, depth[node] + 1
                        count += 1
                continue
            cursor[node] = look[node] = kept = start[node]
            for k in range(start[node], live_end[node]):
                entry = live[k]
                if admitted(entry, level[node]):
                    live[kept] = entry
                    kept += 1
                    other = held[entries[entry, 0]]
                    if other < 0:
                        free_agent = True
                    elif depth[other] < 0:
                        seen[count], depth[other] = other, depth[node] + 1
                        count += 1
            live_end[node] = kept
            group = payer(node)
            if depth[group] < 0:
                seen[count], depth[group] = group, depth[node] + 1
                count += 1

        # Fill seats along the layers. `through[k]` is the entry whose agent moves to `path[k]`, or -1.
        for root in active[: len(active) if free_agent else 0]:
            length, path[0] = 0, root
            while need[root] > 0 and length >= 0:
                node, onward, entry = path[length], -1, -1
                if node >= m:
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
        for node in seen[:count]:
            depth[node] = -1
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
                live[entry] = entry
                voter, rank = entries[entry, 0], entries[entry, 1]
                if at < top or rank <= limit[voter, at - 1] or (at == 2 and limit[voter, 0] >= 0):
                    doubtful[doubts] = voter
                    doubts += 1
                limit[voter, at] = min(limit[voter, at], rank)
                limit[voter, at - 1] = min(limit[voter, at - 1], rank - 1)
                if at == 2:
                    limit[voter, 0] = -1
        for voter in doubtful[:doubts]:
            agent = voter if voter < n else voter % n
            job = held[agent]
            if job >= 0 and (level[job] == top or not admitted(held_entry[agent], level[job])):
                held[agent] = -1
                load[job] -= 1
                if level[job] < top:
                    need[payer(job)] += 1
                    hungry[waiting] = payer(job)
                    waiting += 1
        active = hungry[:waiting].copy()
    return level, rounds
