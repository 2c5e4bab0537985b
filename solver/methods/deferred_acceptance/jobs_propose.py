"""The other way round: jobs, or their supervisors, make the offers, and each agent keeps its best."""

import numpy as np

from solver._compiled.kernel import Ints, Kernel
from solver.graph.lists import bucket
from solver.methods.deferred_acceptance.applicants import open_seats
from solver.model.market import Market


def held_pairs(market: Market) -> Ints:
    """Return the pair that each agent of `market` ends with, or -1.

    Cost: one sort of the pairs, and for each offer a look at each job of its supervisor.
    """
    lists, room = market.lists, np.concatenate(open_seats(market))
    start, _ = bucket(lists.item, len(market.jobs))
    order = np.lexsort((market.job_rank, lists.item)).astype(np.int32)
    # An assigned agent holds its only pair from the start, so it turns down every offer.
    held = np.where(market.assigned >= 0, lists.start[:-1], -1).astype(np.int32)
    # Pairs follow the agents' indices and then their lists, so the pair breaks ties on both sides.
    urgency = (market.job_rank.astype(np.int64) << 32) | np.arange(len(order))
    jobs_of = bucket(market.ranker, len(room))
    _make_offers(
        start, order, urgency, lists.owner, market.ranker[lists.item], lists.item, *jobs_of, room, held
    )
    return held


@Kernel
def _make_offers(
    start: Ints,
    order: Ints,
    urgency: Ints,
    owner: Ints,
    ranker_of: Ints,
    item: Ints,
    first_job: Ints,
    jobs: Ints,
    room: Ints,
    held: Ints,
) -> None:
    """A ranker with room offers its best agent who would move the job with room that the agent likes best."""
    cursor, to_serve = start[:-1].copy(), list(range(len(room)))
    while to_serve:
        ranker, best = to_serve.pop(), -1
        if room[ranker] == 0:
            continue
        for job in jobs[first_job[ranker] : first_job[ranker + 1]]:
            # Agents only ever move up their lists, so one who would not take the job now never will.
            while cursor[job] < start[job + 1] and 0 <= held[owner[order[cursor[job]]]] <= order[cursor[job]]:
                cursor[job] += 1
            if room[job] > 0 and cursor[job] < start[job + 1]:
                pair = order[cursor[job]]
                if best < 0 or urgency[pair] < urgency[best]:
                    best = pair
        if best >= 0:
            before, held[owner[best]] = held[owner[best]], best
            for pair, change in ((np.int64(best), -1), (np.int64(before), 1)):
                if pair >= 0:
                    room[item[pair]] += change
                    if ranker_of[pair] != item[pair]:
                        room[ranker_of[pair]] += change
                    to_serve.append(ranker_of[pair])
