"""Popularity, a bounded margin or factor, and stability in one version, as constraints.

Each is the dual of the best-rival problem, which is linear in the match.
"""

from fractions import Fraction
from typing import Any

import numpy as np

from solver.methods.levels import least_levels
from solver.methods.task import Task
from solver.model.market import Market
from solver.search.model import VersionModel, total


def require_popular(version: VersionModel) -> None:
    if version.market.two_sided:
        require_factor(version, Fraction(1))
    else:
        _require_levels(version)


def require_margin(version: VersionModel, worst: Any) -> None:
    (_margin_by_seats if version.market.two_sided else _margin_by_prices)(version, worst)


def _require_levels(version: VersionModel) -> None:
    """Some levels admit the match. They are no lower than the least ones, which prunes most of the search."""
    market, model, cp, top = version.market, version.model, version.model.cp, version.market.top
    least = least_levels(Task([market], model.task.rules)).levels
    level = [cp.new_int_var(low, top, "") for low in least.jobs.tolist()]
    group_level = [cp.new_int_var(low, top, "") for low in least.groups.tolist()]
    ceiling = [top if group < 0 else group_level[group] for group in market.group_of.tolist()]
    places = (
        zip(level, ceiling, model.load, market.capacity.tolist(), strict=True),
        zip(
            group_level,
            [top] * len(group_level),
            version.group_load,
            market.group_capacity.tolist(),
            strict=True,
        ),
    )
    for height, above, load, seats in (*places[0], *places[1]):
        full = cp.new_bool_var("")
        cp.add(height <= above)
        cp.add(load == seats).only_enforce_if(full)
        cp.add(height == above).only_enforce_if(~full)
    own = [cp.new_int_var(0, top, "") for _ in model.resting]
    for height, resting in zip(own, model.resting, strict=True):
        cp.add(height == 1).only_enforce_if(resting)
    for pair, agent, job in version.entries():
        cp.add(own[agent] - level[job] >= version.wish(pair))
        if version.chosen[pair] is not None:
            cp.add(own[agent] <= level[job]).only_enforce_if(version.chosen[pair])


def _margin_by_prices(version: VersionModel, worst: Any) -> None:
    market, model, cp = version.market, version.model, version.model.cp
    seat_vote, most = market.top - 1, market.top + 1
    gain = [cp.new_int_var(-1, most, "") for _ in model.resting]
    price = [cp.new_int_var(0, most, "") for _ in model.load]
    group_price = [cp.new_int_var(0, most, "") for _ in version.group_load]
    group_of, with_group = market.group_of.tolist(), [*group_price, 0]
    for value, resting in zip(gain, model.resting, strict=True):
        cp.add(value >= resting - 1)
    for pair, agent, job in version.entries():
        cp.add(gain[agent] + price[job] + with_group[group_of[job]] - seat_vote >= version.wish(pair))
    seats = [*market.capacity.tolist(), *market.group_capacity.tolist()]
    seat_prices = [count * value for count, value in zip(seats, price + group_price, strict=True)]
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
