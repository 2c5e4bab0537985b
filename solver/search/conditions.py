"""Popularity, a bounded margin or factor, and stability in one version, as constraints.

Each is the dual of the best-rival problem, which is linear in the match.
"""

from fractions import Fraction
from typing import Any

import numpy as np

from solver.methods.levels import known_root_level, least_levels, longest_step
from solver.methods.task import Task
from solver.model.market import Market
from solver.search.model import VersionModel, total


def require_popular(version: VersionModel) -> None:
    """No rival beats the match in `version`."""
    if version.market.two_sided:
        require_factor(version, Fraction(1))
    else:
        _require_levels(version)


def require_margin(version: VersionModel, worst: Any) -> None:
    """No rival beats the match in `version` by more than `worst`, a number or a variable."""
    (_margin_by_seats if version.market.two_sided else _margin_by_prices)(version, worst)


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


def require_factor(version: VersionModel, factor: Fraction) -> None:
    """In `two-sided`: no rival wins by a higher ratio. A seat's value is minus its holder's."""
    cp, gain, loss = version.model.cp, factor.denominator, factor.numerator
    value = [cp.new_int_var(-loss, loss, "") for _ in version.model.resting]
    for own, resting in zip(value, version.model.resting, strict=True):
        cp.add(own == 0).only_enforce_if(resting)
    _cover_votes(version, value, [-own for own in value], [0] * len(version.model.load), gain, loss)


def _margin_by_seats(version: VersionModel, worst: Any) -> None:
    model, cp = version.model, version.model.cp
    value, seat = ([cp.new_int_var(-1, 3, "") for _ in model.resting] for _ in range(2))
    for own, resting in zip(value + seat, model.resting * 2, strict=True):
        cp.add(own >= resting - 1)
    for own, held in zip(value, seat, strict=True):
        cp.add(own + held >= 0)
    empty, all_empty = [cp.new_int_var(0, 3, "") for _ in model.load], []
    for each, load, seats in zip(empty, model.load, version.market.capacity.tolist(), strict=True):
        all_empty.append(cp.new_int_var(0, 3 * seats, ""))
        cp.add_multiplication_equality(all_empty[-1], [each, seats - load])
    _cover_votes(version, value, seat, empty, 1, 1)
    cp.add(total(value + seat + all_empty) <= worst)


def _tiers(market: Market) -> tuple[list[int], list[int]]:
    """Each pair's tier among its job's applicants, from 0, and each job's number of tiers."""
    keys, tier = np.unique((market.lists.item.astype(np.int64) << 32) | market.job_rank, return_inverse=True)
    count = np.bincount(keys >> 32, minlength=len(market.jobs))
    return (tier - (np.cumsum(count) - count)[market.lists.item]).tolist(), count.tolist()


def _cover_votes(
    version: VersionModel, value: list[Any], seat: list[Any], empty: list[Any], gain: int, loss: int
) -> None:
    """An agent's value and that of any seat of another job add up to the votes that the two would cast.

    `seat[a]` is the value of the seat that a holds. `least[job][t]` is at most the value of each seat whose
    holder is in tier t or worse, empty seats last, so a pair needs three constraints whatever the capacity.
    """
    market, cp = version.market, version.model.cp
    tier, tiers = _tiers(market)
    least = [[cp.new_int_var(-loss, 2 * gain + loss, "") for _ in range(count + 1)] for count in tiers]
    for job, row in enumerate(least):
        for at in range(tiers[job]):
            cp.add(row[at] <= row[at + 1])
        full = cp.new_bool_var("")
        cp.add(version.model.load[job] == int(market.capacity[job])).only_enforce_if(full)
        cp.add(row[-1] <= empty[job]).only_enforce_if(~full)
    for pair, agent, job in version.entries():
        chosen, at, wish = version.chosen[pair], tier[pair], version.wish(pair, gain, loss)
        if chosen is not None:
            cp.add(least[job][at] <= seat[agent]).only_enforce_if(chosen)
        for first, seat_vote in ((at + 1, gain), (at, 0), (0, -loss))[: 3 if at else 2]:
            covered = cp.add(value[agent] + least[job][first] >= wish + seat_vote)
            if chosen is not None:
                covered.only_enforce_if(~chosen)


def require_stable(version: VersionModel) -> None:
    """For each pair, the agent holds something as good, or the job is full of agents as good."""
    market, model, cp = version.market, version.model, version.model.cp
    tier, tiers = _tiers(market)
    members: list[list[list[Any]]] = [[[] for _ in range(count)] for count in tiers]
    for pair, _, job in version.entries():
        if version.chosen[pair] is not None:
            members[job][tier[pair]].append(version.chosen[pair])
    closed: list[list[Any]] = []
    for row, seats in zip(members, market.capacity.tolist(), strict=True):
        so_far: Any = 0
        closed.append([])
        for holders in row:
            so_far = model.count([so_far, *holders], seats)
            closed[-1].append(full := cp.new_bool_var(""))
            cp.add(so_far == seats).only_enforce_if(full)
            cp.add(so_far < seats).only_enforce_if(~full)
    for pair, _, job in version.entries():
        cp.add(version.as_good[pair] + closed[job][tier[pair]] >= 1)
