"""Simulated annealing over the levels of the jobs and of *out*, which are the prices seen from the root.

A step shifts a few related levels, mends the cheapest match, and is undone if the margin that the levels
prove has grown by more than the temperature allows. Mending touches only the agents near the change, so a
step takes a small fraction of the time of solving the assignment afresh.
"""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from solver._compiled.kernel import Ints, Kernel, compiled_if
from solver.graph.lists import bucket, starts
from solver.methods.prices import Prices
from solver.methods.seating import FAR, Seating, move_to_cheapest, new_seating, restore_bounds, seat_everyone
from solver.methods.task import Task
from solver.model.options import Options

TEMPERATURES = 12
"""A run cools through this many, and takes `SWEEPS` steps for each level at each."""
SWEEPS = 4
HOTTEST, COLDEST = 2.5, 0.6
"""In votes, before division by the logarithm of the number of levels: the more there are, the more stray."""
MOST_WORK_AT_ONCE = 20_000_000
"""Steps times voters at one temperature, after which the caller can look at the clock."""
LARGEST_SHIFT = 4
MODULUS = 2**31 - 1


class Votes(NamedTuple):
    """A *voter* is an agent in one version. Entry k of their lists is `option[k]` of the seating, or -1.

    `level`, `best_level`, `least`, `most` and `cost` have a row for each version. The seating's costs are
    the sums of the versions' own.
    """

    start: Ints
    node: Ints
    rank: Ints
    option: Ints
    weight: Ints
    first_voter: Ints
    voters_by_node: Ints
    seat_vote: Ints
    movable: Ints
    ceiling: Ints
    least: Ints
    most: Ints
    cost: Ints
    level: Ints
    best_level: Ints
    shifted: Ints
    random_state: Ints


class Annealing:
    """A search that goes on from run to run."""

    def __init__(self, task: Task, match: Ints, rng: np.random.Generator) -> None:
        """The versions of `task` must group jobs alike, and `match` must obey it."""
        self._task, self._rng = task, rng
        self._seating, self._accepted = (new_seating(task.options, match) for _ in range(2))
        self._votes = _votes_of(task, int(rng.integers(1, MODULUS)))

    @property
    def work(self) -> int:
        """How much it has done, in list entries and arcs visited."""
        return int(self._seating.work[0])

    def start_from(self, prices: Sequence[Prices]) -> None:
        """Go on from these `prices`, one set for each version."""
        self._votes.level[:] = [each.levels(m) for each, m in zip(prices, self._task.markets, strict=True)]
        with compiled_if(True):
            _update_all_costs(self._seating, self._votes)
            seat_everyone(self._seating)

    def run(self) -> Iterator[tuple[int, list[Prices]]]:
        """Heat and cool once. After each temperature: the least worst margin met, and its prices."""
        votes, markets = self._votes, self._task.markets
        scale = len(markets) * self._rng.choice(votes.weight) / math.log(len(votes.movable) + 2)
        steps = min(SWEEPS * len(votes.movable), MOST_WORK_AT_ONCE // len(votes.weight))
        for heat in np.geomspace(self._rng.uniform(1, HOTTEST), COLDEST, TEMPERATURES):
            with compiled_if(True):
                margin = _anneal(self._seating, self._accepted, votes, steps, heat * scale)
            yield margin, [Prices.of_nodes(*each) for each in zip(markets, votes.best_level, strict=True)]


def _votes_of(task: Task, seed: int) -> Votes:
    allowed, tree, markets = task.options, task.tree, task.markets
    versions = [Options.of(market).lists for market in markets]
    start = starts(np.concatenate([lists.lengths for lists in versions]))
    node = np.concatenate([lists.item for lists in versions])
    first_voter, entries = bucket(node, tree.root)
    least, most = (np.array([getattr(m.tree, side) for m in markets]) for side in ("least", "most"))
    # Only a minimum, of its own or of its group's, makes it pay to stand above the root.
    has_minimum = np.append(least.any(axis=0), False)
    listed = np.diff(first_voter) > 0
    listed[tree.out] &= task.base.least_placed > 0
    arrays = (
        start,
        node,
        np.concatenate([lists.rank for lists in versions]),
        np.concatenate([lists.locate_in(allowed.lists, tree.root) for lists in versions]),
        np.concatenate([market.weight for market in markets]),
        first_voter,
        np.searchsorted(start, entries, "right") - 1,
        (np.arange(tree.root) == tree.out) * (task.base.top - 1),
        np.flatnonzero(listed),
        FAR * (has_minimum[:-1] | has_minimum[tree.parent]),
        *(least, most, np.zeros((len(markets), len(allowed)))),
        *np.zeros((2, len(markets), tree.root + 1)),
        np.zeros(tree.root),
        np.array([seed]),
    )
    return Votes(*(array.astype(np.int64) for array in arrays))


@Kernel.in_place
def _update_all_costs(seating: Seating, votes: Votes) -> None:
    for voter in range(len(votes.weight)):
        _update_costs(seating, votes, voter)


@Kernel.in_place
def _anneal(seating: Seating, accepted: Seating, votes: Votes, steps: int, temperature: float) -> int:
    """Returns the least worst margin met, whose levels are left in `best_level`.

    `accepted` keeps the seats of the last step that was taken, for going back to.
    """
    versions = len(votes.level)
    total, best = _margins(seating, votes)
    _keep_levels(votes)
    _copy_seats(seating, accepted)
    for _ in range(steps):
        by = votes.weight[_below(votes, len(votes.weight))] if _below(votes, 2) else 1
        by *= 2 * _below(votes, 2) - 1
        # Versions mostly agree, so most steps shift them all.
        first = _below(votes, 3 * versions)
        first, end = (first, first + 1) if first < versions else (0, versions)
        count = _choose_nodes(seating, votes, first, by)
        if count == 0:
            continue
        limit = total - int(temperature * math.log((_below(votes, 2**20) + 1) / 2**20))
        for forward in (True, False):
            _shift(seating, votes, first, end, count, by if forward else -by)
            if forward and restore_bounds(seating, limit - _margins(seating, votes)[0]):
                new_total, worst = _margins(seating, votes)
                if new_total <= limit:
                    _copy_seats(seating, accepted)
                    total = new_total
                    if worst < best:
                        best = worst
                        _keep_levels(votes)
                    break
        else:
            _copy_seats(accepted, seating)
    return best


@Kernel.in_place
def _keep_levels(votes: Votes) -> None:
    for version in range(len(votes.level)):
        for node in range(votes.level.shape[1]):
            votes.best_level[version, node] = votes.level[version, node]


@Kernel.in_place
def _copy_seats(source: Seating, target: Seating) -> None:
    for agent in range(len(source.held)):
        target.held[agent] = source.held[agent]
    for node in range(len(source.passed_on)):
        target.passed_on[node] = source.passed_on[node]
    for node in range(len(source.toll)):
        target.toll[node], target.surplus[node] = source.toll[node], 0


@Kernel.in_place
def _below(votes: Votes, limit: int) -> int:
    """A random number below `limit`, by Park and Miller's generator, which needs no machine arithmetic."""
    votes.random_state[0] = votes.random_state[0] * 48271 % MODULUS
    return votes.random_state[0] * limit // MODULUS


@Kernel.in_place
def _choose_nodes(seating: Seating, votes: Votes, version: int, by: int) -> int:
    """Fill `shifted` with a job, the jobs of its group, or jobs wanted together. Returns how many."""
    node = votes.movable[_below(votes, len(votes.movable))]
    group, count = seating.parent[node], 0
    if group < len(seating.parent) and _below(votes, 4) == 0:
        for k in range(seating.first_child[group], seating.first_child[group + 1]):
            if votes.level[version, seating.children[k]] == votes.level[version, node]:
                count = _add_node(votes, version, seating.children[k], by, count)
        return count
    for _ in range(int(LARGEST_SHIFT ** ((_below(votes, 1000) / 1000) ** 3))):
        count = _add_node(votes, version, node, by, count)
        listers = votes.first_voter[node + 1] - votes.first_voter[node]
        voter = votes.voters_by_node[votes.first_voter[node] + _below(votes, listers)]
        other = seating.node[seating.held[voter % len(seating.held)]]
        if other == node or _below(votes, 2):
            other = votes.node[
                votes.start[voter] + _below(votes, votes.start[voter + 1] - votes.start[voter])
            ]
        if other < len(seating.parent) - 1:
            node = other
    return count


@Kernel.in_place
def _add_node(votes: Votes, version: int, node: int, by: int, count: int) -> int:
    for k in range(count):
        if votes.shifted[k] == node:
            return count
    if by > 0 and votes.level[version, node] >= votes.ceiling[node]:
        return count
    votes.shifted[count] = node
    return count + 1


@Kernel.in_place
def _shift(seating: Seating, votes: Votes, first: int, end: int, count: int, by: int) -> None:
    """Shift the chosen nodes in the versions from `first` up to `end`."""
    seating.work[0] += len(votes.weight)
    for version in range(first, end):
        for k in range(count):
            votes.level[version, votes.shifted[k]] += by
        for k in range(count):
            _settle_group(seating, votes, version, seating.parent[votes.shifted[k]])
    for k in range(count):
        for at in range(votes.first_voter[votes.shifted[k]], votes.first_voter[votes.shifted[k] + 1]):
            voter = votes.voters_by_node[at]
            if first <= voter // len(seating.held) < end:
                _update_costs(seating, votes, voter)
                seating.work[0] += 2 * (votes.start[voter + 1] - votes.start[voter])


@Kernel.in_place
def _update_costs(seating: Seating, votes: Votes, voter: int) -> None:
    """An option costs the most, over all the voter's options, of the vote for one plus its level."""
    version, weight = voter // len(seating.held), votes.weight[voter]
    entry, end = votes.start[voter], votes.start[voter + 1]
    highest = better = -FAR
    for k in range(entry, end):
        highest = max(highest, votes.level[version, votes.node[k]] - votes.seat_vote[votes.node[k]])
    while entry < end:
        tie_end, as_good = entry, better
        while tie_end < end and votes.rank[tie_end] == votes.rank[entry]:
            node = votes.node[tie_end]
            as_good = max(as_good, votes.level[version, node] - votes.seat_vote[node])
            tie_end += 1
        for k in range(entry, tie_end):
            option = votes.option[k]
            if option >= 0:
                cost = max(better + weight, as_good, highest - weight) + votes.seat_vote[votes.node[k]]
                seating.cost[option] += cost - votes.cost[version, option]
                votes.cost[version, option] = cost
        entry, better = tie_end, as_good
    move_to_cheapest(seating, voter % len(seating.held))


@Kernel.in_place
def _settle_group(seating: Seating, votes: Votes, version: int, group: int) -> None:
    """A group's level bears on no vote, and the seats' price is convex in it, so it slides to its best."""
    for by in range(-1, 2 if group < len(seating.parent) else -1, 2):
        change = -1
        while change < 0:
            change = _seat_price(seating, votes, version, group, -by) - _seat_price(
                seating, votes, version, group, 0
            )
            for k in range(seating.first_child[group], seating.first_child[group + 1]):
                job = seating.children[k]
                change += _seat_price(seating, votes, version, job, by) - _seat_price(
                    seating, votes, version, job, 0
                )
            votes.level[version, group] += by * (change < 0)


@Kernel.in_place
def _seat_price(seating: Seating, votes: Votes, version: int, node: int, extra: int) -> int:
    """What the bounds of `node` add to the margin, if its price were higher by `extra`."""
    price = votes.level[version, seating.parent[node]] - votes.level[version, node] + extra
    return max(price * votes.most[version, node], price * votes.least[version, node])


@Kernel.in_place
def _margins(seating: Seating, votes: Votes) -> tuple[int, int]:
    """The sum and the worst of the margins that the levels prove for the seating."""
    total = worst = 0
    for version in range(len(votes.level)):
        margin = 0
        for option in seating.held:
            margin += votes.cost[version, option]
        for node in range(len(seating.parent)):
            margin += _seat_price(seating, votes, version, node, 0)
        total, worst = total + margin, max(worst, margin)
    return total, worst
