"""Where jobs rank: stability, a bounded factor and a bounded margin in one version, as constraints.

The last two are the dual of the best-rival problem. Each agent and seat has a value, and for each pair that
a rival could use, the two values cover the two votes. A full supervisor has a price, and so has leaving an
agent out where rivals must keep up their size. Both prices are folded into the values of the seats.
"""

from collections import defaultdict
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np

from solver._compiled.kernel import Ints
from solver.search.model import VersionModel, total


def require_stable(version: VersionModel) -> None:
    """Add to the model of `version` that no pair blocks.

    For each pair, the agent holds something as good, or the job is full of agents as good, or its supervisor
    is and does not have this agent.
    """
    market, cp = version.market, version.model.cp
    job_closed = _full_of_as_good(version, market.lists.item, market.capacity)
    if not market.supervised:
        for pair, _, _ in version.entries():
            cp.add(version.as_good[pair] + job_closed[pair] >= 1)
        return
    supervisor = market.ranker[market.lists.item]
    supervisor_closed = _full_of_as_good(
        version, supervisor, np.append(market.capacity, market.group_capacity)
    )
    held_with: dict[tuple[int, int], list[Any]] = defaultdict(list)
    for pair, agent, _ in version.entries():
        if version.chosen[pair] is not None:
            held_with[agent, supervisor[pair]].append(version.chosen[pair])
    for pair, agent, _ in version.entries():
        content = version.as_good[pair] + job_closed[pair]
        cp.add(content + supervisor_closed[pair] >= 1)
        cp.add(content >= total(held_with[agent, supervisor[pair]]))


def _tiers(chooser: Ints, rank: Ints, choosers: int) -> tuple[list[int], list[int]]:
    """Each pair's tier among the applicants to its `chooser`, from 0, and each chooser's number of tiers."""
    keys, tier = np.unique((chooser.astype(np.int64) << 32) | rank, return_inverse=True)
    count = np.bincount(keys >> 32, minlength=choosers)
    return (tier - (np.cumsum(count) - count)[chooser]).tolist(), count.tolist()


def _full_of_as_good(version: VersionModel, chooser: Ints, capacity: Ints) -> list[Any]:
    """For each pair, a Boolean: whether its `chooser` is full of agents that it likes at least as much."""
    model, cp = version.model, version.model.cp
    tier, tiers = _tiers(chooser, version.market.job_rank, len(capacity))
    members: list[list[list[Any]]] = [[[] for _ in range(count)] for count in tiers]
    for pair, _, _ in version.entries():
        if version.chosen[pair] is not None:
            members[chooser[pair]][tier[pair]].append(version.chosen[pair])
    closed: list[list[Any]] = []
    for row, seats in zip(members, capacity.tolist(), strict=True):
        so_far: Any = 0
        closed.append([])
        for holders in row:
            so_far = model.count([so_far, *holders], seats)
            closed[-1].append(full := cp.new_bool_var(""))
            cp.add(so_far == seats).only_enforce_if(full)
            cp.add(so_far < seats).only_enforce_if(~full)
    return [closed[who][at] for who, at in zip(chooser.tolist(), tier, strict=True)]


@dataclass(frozen=True)
class _Prices:
    """`of_job` is the price of a job's supervisor less that of being out, which is at most `reach`.

    `charged` has each price that is a variable, its highest value, and the slack in the bound that it is for.
    """

    of_job: list[Any]
    reach: int
    charged: list[tuple[Any, int, Any]]


def _prices(version: VersionModel, most_out: int, most_group: int) -> _Prices:
    """The price of being out is at most `most_out`, and a supervisor's is at most `most_group` more."""
    market, model, cp = version.market, version.model, version.model.cp
    out: Any = 0
    reach, charged = most_out if market.least_placed else 0, []
    if reach:
        out = cp.new_int_var(0, reach, "")
        charged.append((out, reach, len(market.agents) - market.least_placed - model.unmatched))
    group: list[Any] = [0] * (len(market.groups) + 1)
    for number, seats in enumerate(market.group_capacity.tolist() if market.supervised else []):
        group[number] = cp.new_int_var(0, reach + most_group, "")
        charged.append((group[number], reach + most_group, seats - version.group_load[number]))
    return _Prices([group[number] - out for number in market.group_of.tolist()], reach, charged)


def require_factor(version: VersionModel, factor: Fraction, *, against_all: bool = False) -> None:
    """Add to the model of `version` that no rival wins by a higher ratio than `factor`.

    The dual's total must be 0. So a seat's value is minus its holder's, and a price needs a tight bound.
    With `against_all`, rivals stand however few they place.
    """
    cp, gain, loss = version.model.cp, factor.denominator, factor.numerator
    # The price of being out need be no more than a chain through all the agents and their seats can gain.
    prices = _prices(version, 0 if against_all else 2 * gain * len(version.market.agents), 2 * loss)
    for price, _, slack in prices.charged:
        tight = cp.new_bool_var("")
        cp.add(slack == 0).only_enforce_if(tight)
        cp.add(price == 0).only_enforce_if(~tight)
    value = [cp.new_int_var(-loss, loss + prices.reach, "") for _ in version.model.resting]
    for own, resting in zip(value, version.model.resting, strict=True):
        cp.add(own == 0).only_enforce_if(resting)
    _cover_votes(version, prices, value, [-own for own in value], prices.of_job, gain, loss)


def require_margin_by_seats(version: VersionModel, worst: Any) -> None:
    """Add to the model of `version` that no rival wins by more than `worst`, a number or a variable."""
    model, cp, agents = version.model, version.model.cp, len(version.market.agents)
    # A price need be no more than the rival would gain by one more unit of its bound. One more agent for a
    # supervisor turns two votes round. One fewer placed may do so for each agent along a chain.
    prices = _prices(version, 4 * agents, 4)
    most = 3 + prices.reach
    value = [cp.new_int_var(-1, most, "") for _ in model.resting]
    seat = [cp.new_int_var(-1 - prices.reach, 3, "") for _ in model.resting]
    for own, resting in zip(value, model.resting, strict=True):
        cp.add(own >= resting - 1)
    for held, resting in zip(seat, model.resting, strict=True):
        cp.add(held >= (1 + prices.reach) * (resting - 1))
    for own, held in zip(value, seat, strict=True):
        cp.add(own + held >= 0)
    empty, unused = [cp.new_int_var(0, most, "") for _ in model.load], []
    for each, load, seats in zip(empty, model.load, version.market.capacity.tolist(), strict=True):
        unused.append(cp.new_int_var(0, most * seats, ""))
        cp.add_multiplication_equality(unused[-1], [each, seats - load])
    for price, highest, slack in prices.charged:
        unused.append(cp.new_int_var(0, highest * (agents + 1), ""))
        cp.add_multiplication_equality(unused[-1], [price, slack])
    priced = [each + price for each, price in zip(empty, prices.of_job, strict=True)]
    _cover_votes(version, prices, value, seat, priced, 1, 1)
    cp.add(total(value + seat + unused) <= worst)


def _cover_votes(
    version: VersionModel,
    prices: _Prices,
    value: list[Any],
    seat: list[Any],
    empty: list[Any],
    gain: int,
    loss: int,
) -> None:
    """An agent's value and that of any seat of another job add up to the votes that the two would cast.

    `seat[a]` is the value of the seat that a holds. `least[job][t]` is at most the value of each seat whose
    holder is in tier t or worse, empty seats last, so a pair needs three constraints whatever the capacity.
    """
    market, cp = version.market, version.model.cp
    tier, tiers = _tiers(market.lists.item, market.job_rank, len(market.jobs))
    span = -loss - prices.reach, 2 * gain + loss
    least = [[cp.new_int_var(*span, "") for _ in range(count + 1)] for count in tiers]
    for job, row in enumerate(least):
        for at in range(tiers[job]):
            cp.add(row[at] <= row[at + 1])
        full = cp.new_bool_var("")
        cp.add(version.model.load[job] == int(market.capacity[job])).only_enforce_if(full)
        cp.add(row[-1] <= empty[job]).only_enforce_if(~full)
    for pair, agent, job in version.entries():
        if market.assigned[agent] >= 0:
            continue
        chosen, at, wish = version.chosen[pair], tier[pair], version.wish(pair, gain, loss)
        if chosen is not None:
            cp.add(least[job][at] <= seat[agent]).only_enforce_if(chosen)
            if prices.charged:
                # The rival may leave the seat empty, at the loss of its vote.
                cp.add(seat[agent] >= prices.of_job[job] - loss).only_enforce_if(chosen)
        for first, seat_vote in ((at + 1, gain), (at, 0), (0, -loss))[: 3 if at else 2]:
            covered = cp.add(value[agent] + least[job][first] >= wish + seat_vote)
            if chosen is not None:
                covered.only_enforce_if(~chosen)
