"""Free seats for those who lack a place, once every round is settled, so that no later round loses by it."""

import numpy as np

from solver._compiled.kernel import Ints
from solver.checking.leftovers import turned_down
from solver.model.market import pick
from solver.rounds.bookings import Bookings


def seat_leftovers(bookings: Bookings) -> Ints:
    """For each round of the `bookings`, the job that each agent gets though it was not their choice, or -1.

    Each gets the place with the most room among those that run, that they do not have yet and that no pin or
    ban forbids, and never one that they listed and that left them off its ranking. The heaviest weights go
    first. Taking the roomiest keeps the most different places open for later rounds, which the emptiest, as
    given by `methods.leftovers` for a single allocation, would not.
    """
    request, market = bookings.request, bookings.market
    barred: dict[int, list[int]] = {}
    for person, place in request.bans:
        barred.setdefault(market.agents.lookup[person], []).append(market.jobs.lookup[place])
    idle = [market.agents.lookup[person] for person, place in request.pins.items() if place is None]
    matches = bookings.matches.copy()
    for number, match in enumerate(matches):
        stage, jobs = bookings.left(number, matches)[0], len(market.jobs)
        room = stage.most * ~stage.may_close
        wanted = bookings.whole[number if request.slots else 0].wanted > (0 if request.slots else number)
        source = bookings.markets[number if request.slots else 0]
        refusals, waiting = turned_down(source), np.setdiff1d(np.flatnonzero(wanted & (match < 0)), idle)
        for agent in waiting[np.argsort(-source.weight[waiting], kind="stable")].tolist():
            usable = np.minimum(room[:jobs], pick(room[jobs:], stage.group_of, np.iinfo(np.int64).max))
            if not usable.any():
                break
            held = [] if request.same_twice else [job for job in matches[:, agent] if job >= 0]
            refused = refusals.item[refusals.start[agent] : refusals.start[agent + 1]]
            usable[[*held, *barred.get(agent, []), *refused]] = 0
            if usable.any():
                match[agent] = usable.argmax()
                room -= stage.loads(match[agent : agent + 1])
    return np.where(bookings.matches < 0, matches, -1)
