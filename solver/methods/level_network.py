"""The network in which the level method sends its flow: the tree of options, and the agents under it.

Agents are not nodes. An arc from an option to an agent leads on to the node that holds the agent now, so
following it takes the agent over and leaves that node a unit of surplus. Free agents are held by an extra
last node, which is always short. So every path of the search ends at a node that is short.
"""

from typing import NamedTuple

import numpy as np

from solver._compiled.kernel import Ints, Mask
from solver.graph.lists import Lists, bucket, starts
from solver.methods.task import Task
from solver.model.market import pick
from solver.model.tree import OptionTree

NEVER = 2**30
"""The bar of an arc that no level admits."""

ENDLESS = 2**60
"""A shortage that no flow makes up."""

UNMOVED = 2**29
"""The weight given to an assigned agent: no difference of levels tempts it out."""


class Nodes(NamedTuple):
    """An entry for each node. `load` is the flow from its parent, and `surplus` what it has not passed on.

    The rest belongs to the search: a node's layer, which is -1 between searches, and its onward arcs that
    are still to be tried, from `cursor` up to `limit`.
    """

    parent: Ints
    least: Ints
    most: Ints
    level: Ints
    load: Ints
    surplus: Ints
    depth: Ints
    cursor: Ints
    limit: Ints


class Arcs(NamedTuple):
    """Those from `start[node]` on leave that node. An `end` is a voter, or `~node` for an arc of the tree.

    An arc's `bar` is the level that its node needs for the agent to be admitted. Bars only rise. The very
    last bar belongs to no arc, and takes the demands on pairs that the first version lacks.

    `onward` belongs to the search, which lists there the arcs that lead from one layer to the next.
    """

    start: Ints
    end: Ints
    bar: Ints
    onward: Ints


class Voters(NamedTuple):
    """A voter is an agent in one version. The first version's come first, and speak for all who never change.

    `start`, `job` and `rank` are the lists. `arc` is the arc whose bar an entry bears on, and `out_arc`
    the same for being out. `holder` and `held_by` are each agent's node, and the arc that took it there.
    """

    start: Ints
    job: Ints
    rank: Ints
    arc: Ints
    out_arc: Ints
    agent: Ints
    weight: Ints
    holder: Ints
    held_by: Ints
    to_recheck: Mask
    out: int
    seat_vote: int


def build_network(task: Task, tree: OptionTree, root_level: int | None) -> tuple[Nodes, Arcs, Voters]:
    """The network of `task` under `tree`, with every lower bound pushed and every agent free.

    With a `root_level`, the root and *out* start there, and the root takes back whatever it is sent.
    """
    agents, pairs = len(task.base.agents), len(task.allowed)
    lists, agent, weight, base_pair = _voters_lists(task)
    below = np.arange(tree.root, dtype=np.int32)
    tails = [below, tree.parent, lists.item, np.full(len(lists), tree.out, np.int32)]
    ends = [~tree.parent, ~below, lists.owner, np.arange(len(lists), dtype=np.int32)]
    start, order = bucket(np.concatenate(tails), tree.root + 1)
    position = np.empty(len(order), np.int32)
    position[order] = np.arange(len(order), dtype=np.int32)
    pair_arc, out_arc = position[2 * tree.root :][:pairs], position[len(order) - len(lists) :][:agents]

    bar = np.full(len(order) + 1, NEVER, np.int32)
    bar[position[: 2 * tree.root]] = bar[pair_arc[task.allowed]] = bar[out_arc[task.may_be_unmatched]] = 0
    voters = Voters(
        lists.start,
        lists.item,
        lists.rank,
        arc=np.concatenate([pair_arc, pick(pair_arc, base_pair, len(order))]),
        out_arc=out_arc[agent],
        agent=agent,
        weight=weight,
        holder=np.full(agents, tree.root + 1, np.int32),
        held_by=np.full(agents, -1, np.int32),
        to_recheck=np.zeros(len(lists), bool),
        out=tree.out,
        seat_vote=task.base.top - 1,
    )
    arcs = Arcs(start, np.concatenate(ends).take(order), bar, np.empty(len(order), np.int32))
    return _nodes(tree, agents, root_level), arcs, voters


def _nodes(tree: OptionTree, agents: int, root_level: int | None) -> Nodes:
    level = np.zeros(tree.root + 2, np.int32)
    level[[tree.out, tree.root]] = root_level or 0
    load = tree.narrowed(level[:-1]).least.astype(np.int32)
    from_root = agents - load[tree.parent == tree.root].sum() if root_level is None else -ENDLESS
    surplus = np.concatenate([load - tree.from_children(load), [from_root, -ENDLESS]], dtype=np.int64)
    parent, least, most = (
        part.astype(np.int32) for part in (np.append(tree.parent, -1), tree.least, tree.most)
    )
    return Nodes(parent, least, most, level, load, surplus, *np.full((3, len(level)), -1, np.int32))


def _voters_lists(task: Task) -> tuple[Lists, Ints, Ints, Ints]:
    """The voters' lists, agents and weights, and the first version's pair for each later entry, or -1."""
    base, changing = task.base, np.flatnonzero(task.changing)
    lists, agent, base_pair = [base.lists], [np.arange(len(base.agents))], [np.empty(0, np.int32)]
    weight = [np.where(market.assigned < 0, market.weight, UNMOVED) for market in task.markets]
    for version, market in enumerate(task.markets[1:], 1):
        heard = market.lists.spread(task.changing)
        lists.append(
            Lists(starts(market.lists.lengths[changing]), market.lists.item[heard], market.lists.rank[heard])
        )
        agent.append(changing)
        weight[version] = weight[version][changing]
        base_pair.append(market.lists.locate_in(base.lists, len(base.jobs))[heard])
    agents, weights, pairs = (np.concatenate(parts, dtype=np.int32) for parts in (agent, weight, base_pair))
    if len(lists) == 1:
        return base.lists, agents, weights, pairs
    lengths, item, rank = (
        np.concatenate([getattr(each, part) for each in lists]) for part in ("lengths", "item", "rank")
    )
    return Lists(starts(lengths), item, rank), agents, weights, pairs
