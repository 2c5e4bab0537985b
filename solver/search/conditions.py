"""Popularity, or a bounded margin, in one version, as constraints.

Each is the dual of the best-rival problem, which is linear in the match.
"""

from fractions import Fraction
from typing import Any

import numpy as np

from solver.methods.levels import known_root_level, least_levels, longest_step
from solver.methods.task import Task
from solver.search.model import VersionModel, total
from solver.search.two_sided import require_factor, require_margin_by_seats


def require_popular(version: VersionModel) -> None:
    """No rival beats the match in `version`."""
    if version.market.two_sided:
        require_factor(version, Fraction(1))
    else:
        _require_levels(version)


def require_margin(version: VersionModel, worst: Any) -> None:
    """No rival beats the match in `version` by more than `worst`, a number or a variable."""
    (require_margin_by_seats if version.market.two_sided else _margin_by_prices)(version, worst)


def _require_levels(version: VersionModel) -> None:
    """Some levels admit the match. They are no lower than the least ones, which prunes most of the search."""
    market, model, cp = version.market, version.model, version.model.cp
    alone, tree, seat_vote = Task([market], model.task.rules), market.tree, market.top - 1
    least = least_levels(alone, model.budget.poll).levels.by_node(market).tolist()
    root_level = known_root_level(alone)
    # Only a minimum or a number to place lifts a node above the root's known level, and then by a step each.
    lifted = root_level is None or tree.least.any()
    highest = max(least) + lifted * longest_step(alone) * tree.root
    level = [cp.new_int_var(low, highest, "") for low in least[: tree.out]]
    level += [root_level or cp.new_int_var(low, highest, "") for low in least[tree.out :]]
    loads = model.load + version.group_load + [model.unmatched] * (root_level is None)
    for node, load in enumerate(loads):
        _keep_load(
            cp, level[node], level[tree.parent[node]], load, int(tree.least[node]), int(tree.most[node])
        )

    weight, out = market.weight.tolist(), level[tree.out] - seat_vote
    own = [cp.new_int_var(-seat_vote * market.has_rules, highest, "") for _ in model.resting]
    for agent, resting in enumerate(model.resting):
        cp.add(own[agent] == out).only_enforce_if(resting)
        if market.has_rules and market.assigned[agent] < 0:
            cp.add(own[agent] >= out - weight[agent])
    for pair, agent, job in version.entries():
        cp.add(own[agent] - level[job] >= version.wish(pair, weight[agent], weight[agent]))
        if version.chosen[pair] is not None:
            cp.add(own[agent] <= level[job]).only_enforce_if(version.chosen[pair])


def _keep_load(cp: Any, level: Any, parent_level: Any, load: Any, least: int, most: int) -> None:
    """A node below its parent is full, and one above it is at its least. An empty one need never be above."""
    full = cp.new_bool_var("")
    not_above = cp.add(level <= parent_level)
    cp.add(load == most).only_enforce_if(full)
    cp.add(level >= parent_level if least else level == parent_level).only_enforce_if(~full)
    if least:
        not_above.only_enforce_if(above_least := cp.new_bool_var(""))
        cp.add(load == least).only_enforce_if(~above_least)


def _margin_by_prices(version: VersionModel, worst: Any) -> None:
    """A node's price is how far it is below its parent. Only a minimum makes a negative price pay."""
    market, model, cp, tree = version.market, version.model, version.model.cp, version.market.tree
    seat_vote, weight = market.top - 1, market.weight.tolist()
    heaviest = max(weight, default=1)
    bound = (2 * heaviest + seat_vote) * (tree.root if market.has_rules else 1)
    low, high = (-2 * bound, 3 * bound) if market.has_rules else (-1, bound)
    gain = [cp.new_int_var(low, high, "") for _ in model.resting]
    price: list[Any] = [cp.new_int_var(0, bound, "") for _ in range(tree.out + bool(market.least_placed))]
    seat_prices = [int(tree.most[node]) * value for node, value in enumerate(price)]
    for node in np.flatnonzero(tree.least).tolist():
        price[node] -= (rebate := cp.new_int_var(0, bound, ""))
        seat_prices.append(-int(tree.least[node]) * rebate)
    price += [0, 0]
    for agent in np.flatnonzero(market.assigned < 0).tolist():
        cp.add(gain[agent] + price[tree.out] >= weight[agent] * (model.resting[agent] - 1))
    for pair, agent, job in version.entries():
        wish = version.wish(pair, weight[agent], weight[agent])
        cp.add(gain[agent] + price[job] + price[tree.parent[job]] - seat_vote >= wish)
    cp.add(total(gain) + total(seat_prices) - seat_vote * (len(gain) - model.unmatched) <= worst)
