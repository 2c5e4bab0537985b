"""The linear programme whose optima are the chances with the least worst margin.

A version's margin is the least, over a price for each node of its tree, of the seats' total price plus
each agent's best vote net of prices. That is linear in the chances. Agents who are alike form one *kind*,
which gives them equal chances. It costs nothing: the average of an optimum over all ways to swap them is one.

    minimise   worst
    chances    each kind's add up to 1, and each node's load is within its bounds
    for each version:
      so_far[t] = so_far[t − 1] + the chances in tie t                     for each tie of each kind
      gain + the prices above b ≥ weight · (1 − so_far[t] − so_far[t − 1]) − seat · [b is out]
                                                                           for each option b, in tie t
      worst ≥ Σ (gain + seat · chance of out) over agents + Σ bound · price over nodes

Here `seat` is a seat's vote for being filled. The running sums keep the size linear in the lists.
"""

from dataclasses import dataclass

import numpy as np
from scipy.sparse import coo_array, csr_array

from solver._compiled.kernel import Ints, Mask
from solver.graph.lists import Lists, starts
from solver.methods.assignment import Cost, SquaredLoads
from solver.methods.lottery.simplex import Floats, Point, Programme
from solver.methods.task import Task
from solver.model.market import Market
from solver.model.options import Options
from solver.model.tree import OptionTree


def first_alike(task: Task, allowed: Options) -> Ints:
    """For each agent of `task`, the first with the same `allowed` options, lists and weights."""
    every = [allowed.lists, *(market.lists for market in task.markets)]
    fixed = np.array([column for market in task.markets for column in (market.weight, market.assigned)])

    def likeness(agent: int) -> tuple[bytes, ...]:
        rows = [(lists, slice(lists.start[agent], lists.start[agent + 1])) for lists in every]
        lists = (each.item[row].tobytes() + each.rank[row].tobytes() for each, row in rows)
        return fixed[:, agent].tobytes(), *lists

    first: dict[tuple[bytes, ...], int] = {}
    return np.array([first.setdefault(likeness(agent), agent) for agent in range(len(allowed.lists))], int)


class _Builder:
    """Collects blocks of columns, rows and entries. Any field of a block may be one number for all."""

    def __init__(self) -> None:
        self._columns: list[Floats] = []
        self._rows: list[Floats] = []
        self._entries: list[tuple[Ints, ...]] = []

    def columns(
        self, count: int, low: float = -np.inf, high: float = np.inf, optional: Mask | bool = False
    ) -> Ints:
        return _append(self._columns, count, low, high, optional)

    def rows(self, count: int, low: Ints | float, high: Ints | float, optional: Mask | bool = False) -> Ints:
        return _append(self._rows, count, low, high, optional)

    def put(self, rows: Ints, columns: Ints, values: Ints | float) -> None:
        self._entries.append(np.broadcast_arrays(rows, columns, values))

    def programme(self, worst_of: Ints) -> Programme:
        (low, high, optional), (row_low, row_high, optional_rows) = map(
            np.hstack, (self._columns, self._rows)
        )
        row, column, value = map(np.concatenate, zip(*self._entries, strict=True))
        matrix = csr_array(coo_array((value, (row, column)), (len(row_low), len(low)), float))
        matrix.eliminate_zeros()
        return Programme(matrix, row_low, row_high, low, high, optional_rows > 0, optional > 0, worst_of)


def _append(blocks: list[Floats], count: int, *fields: Ints | float) -> Ints:
    first = sum(block.shape[1] for block in blocks)
    blocks.append(np.array([np.broadcast_to(field, count) for field in fields], float))
    return first + np.arange(count)


@dataclass(frozen=True, eq=False)
class _Merged:
    """Options with a row for each kind. Option k of all the agents is entry `entry[k]` of `lists`."""

    lists: Lists
    entry: Ints
    spare: Mask
    """The entries that a known feasible match does without."""


class ChanceProgramme:
    """The `programme` of a task whose versions group jobs alike, and the meaning of its solutions."""

    def __init__(self, task: Task, allowed: Options, feasible: Ints, *, even: bool) -> None:
        """`allowed` are the options of `task` and `feasible` obeys it. Only if `even` can loads be costed."""
        self._feasible, self._build = feasible, _Builder()
        self._leaders, self._kind, self._size = np.unique(
            first_alike(task, allowed), return_inverse=True, return_counts=True
        )
        self._allowed = self._merged(allowed)
        self._chance = self._add_chances(allowed.tree)
        self._seats, self._seat_number = self._add_seats(allowed) if even else (self._chance[:0],) * 2
        self._worst = self._build.columns(1)
        margins = self._build.rows(len(task.markets), 0, np.inf)
        self._build.put(margins, self._worst, 1)
        self._rival_rows = [self._add_version(*each) for each in zip(task.markets, margins, strict=True)]
        self.programme = self._build.programme(margins)

    def margin_cost(self) -> Floats:
        """The objective that is the worst margin."""
        return np.bincount(self._worst, minlength=len(self.programme.low)).astype(float)

    def cost_of(self, cost: Cost) -> Floats:
        """The objective that is the expected total of a `cost`, which as an array is by allowed option."""
        objective = np.zeros(len(self.programme.low))
        if isinstance(cost, SquaredLoads):
            objective[self._seats] = self._seat_number
        else:
            np.add.at(objective, self._chance[self._allowed.entry], cost)
        return objective

    def chances(self, point: Point) -> Floats:
        """The chance of each allowed option at `point`."""
        return point.values[self._chance[self._allowed.entry]]

    def rivals(self, point: Point) -> list[Floats]:
        """From a `point` of least worst margin, the lottery over versions and rivals that forces it.

        For each version, the chance that it is picked and that the rival takes each of its `Options`.
        """
        return [point.duals[rows] / np.bincount(rows)[rows] for rows in self._rival_rows]

    def _merged(self, options: Options) -> _Merged:
        every = options.lists
        kept = every.keep(every.spread(self._leaders[self._kind] == np.arange(len(every))))
        lists = Lists(np.append(kept.start[self._leaders], len(kept.item)), kept.item, kept.rank)
        entry = np.arange(len(options)) + every.spread(lists.start[self._kind] - every.start[:-1])
        return _Merged(lists, entry, np.bincount(entry, options.taken_in(self._feasible)) == 0)

    def _add_chances(self, tree: OptionTree) -> Ints:
        build, lists = self._build, self._allowed.lists
        chance = build.columns(len(lists.item), 0, optional=self._allowed.spare)
        build.put(build.rows(len(lists), 1, 1)[lists.owner], chance, 1)
        load = build.rows(tree.root, np.where(tree.least > 0, tree.least, -np.inf), tree.most)
        entry, node = _paths(tree, lists.item)
        build.put(load[node], chance[entry], self._size[lists.owner[entry]])
        return chance

    def _add_seats(self, allowed: Options) -> tuple[Ints, Ints]:
        """A column for how often each seat is filled, and its number within its job.

        If the k-th seat costs k, a job's cost grows like the square of its load. That is exact for the
        lottery, whose every match has the floor or the ceiling of each expected load.
        """
        build, lists, jobs = self._build, self._allowed.lists, allowed.tree.jobs
        counts = np.minimum(np.bincount(allowed.lists.item, minlength=jobs)[:jobs], allowed.tree.most[:jobs])
        job, placed = np.repeat(np.arange(jobs), counts), lists.item < jobs
        seats, loads = build.columns(len(job), 0, 1), build.rows(jobs, 0, 0)
        build.put(loads[job], seats, -1)
        build.put(loads[lists.item[placed]], self._chance[placed], lists.spread(self._size)[placed])
        return seats, np.arange(len(job)) - starts(counts)[job]

    def _add_version(self, market: Market, total: Ints) -> Ints:
        """Take the version's margin from the row `total`. Returns the row of each of its `Options`."""
        build, tree, seat = self._build, market.tree, market.top - 1
        merged, allowed = self._merged(Options.of(market)), self._allowed.lists
        lists, weight = merged.lists, merged.lists.spread(market.weight[self._leaders])
        rows = build.rows(len(weight), weight - seat * (lists.item == tree.out), np.inf, merged.spare)
        self._add_votes(rows, lists, weight, tree.root)

        gain = build.columns(len(lists))
        build.put(rows, gain[lists.owner], 1)
        build.put(total, gain, -self._size)
        build.put(total, self._chance, -seat * allowed.spread(self._size) * (allowed.item == tree.out))
        entry, node = _paths(tree, lists.item)
        # A price is what a node's `most` adds less what its `least` takes off, where either can bind.
        for sign, bound, binds in (
            (1, tree.most, tree.most <= len(self._kind)),
            (-1, tree.least, tree.least > 0),
        ):
            price, priced = build.columns(int(binds.sum()), 0), binds[node]
            build.put(rows[entry[priced]], price[(np.cumsum(binds) - 1)[node[priced]]], sign)
            build.put(total, price, -sign * bound[binds])
        return rows[merged.entry]

    def _add_votes(self, rows: Ints, lists: Lists, weight: Ints, nodes: int) -> None:
        """Add to each option's row its agent's chances of one as good and of a better one, by `weight`."""
        build, tie = self._build, np.cumsum(lists.tie_starts) - 1
        owner = lists.owner[lists.tie_starts]
        so_far, sums = build.columns(len(owner)), build.rows(len(owner), 0, 0)
        follows = np.diff(owner, prepend=-1) == 0
        build.put(sums, so_far, -1)
        build.put(sums[follows], so_far[follows] - 1, 1)
        build.put(sums[tie[self._allowed.lists.locate_in(lists, nodes)]], self._chance, 1)
        later = follows[tie]
        build.put(rows, so_far[tie], weight)
        build.put(rows[later], so_far[tie[later] - 1], weight[later])


def _paths(tree: OptionTree, leaves: Ints) -> tuple[Ints, Ints]:
    """Each position in `leaves` beside each node, short of the root, on the way up from it."""
    grouped = np.flatnonzero(tree.parent[leaves] != tree.root)
    return np.append(np.arange(len(leaves)), grouped), np.append(leaves, tree.parent[leaves[grouped]])
