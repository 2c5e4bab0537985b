"""Whether the seats given to leftovers are really free, and open to them."""

import numpy as np

from solver._compiled.kernel import Ints
from solver.graph.lists import Lists
from solver.model.market import Market


def turned_down(market: Market) -> Lists:
    """For each agent of `market`, the open jobs that it lists and that leave it off their ranking.

    Such a job has judged the agent, and must not be given it. One that the agent does not list has not.
    """
    version, agents = market.instance, len(market.agents)
    rows = np.full(agents, -1, np.int32)
    if market.two_sided:
        rows[market.agents.indices(version.agents)] = np.arange(len(version.agents))
    listed = version.preferences.rearranged(rows, market.jobs.indices(version.jobs))
    return listed.keep(
        (listed.locate_in(market.lists, len(market.jobs)) < 0) & (market.capacity > 0)[listed.item]
    )


def leftovers_fit(market: Market, match: Ints, extra: Ints) -> bool:
    """Whether `extra` seats only those whom `match` leaves out, where `market` runs a job with room."""
    seated, tree, refusals = extra >= 0, market.tree, turned_down(market)
    loads = tree.loads(np.where(seated, extra, match))
    return bool(
        (match[seated] < 0).all()
        and not market.closed_by(match)[extra[seated]].any()
        and not (extra[refusals.owner] == refusals.item).any()
        and (loads <= tree.most).all()
    )
