"""The vote between two matches, voter by voter, straight from the definition.

A vote is +1 for the rival, -1 for the match, and 0 for an abstention.
"""

from collections import deque
from dataclasses import dataclass

import numpy as np

from solver._compiled.kernel import Ints, Mask
from solver.model.instance_data import ONE_SIDED
from solver.model.market import UNMATCHED_RANK, Market


@dataclass(frozen=True)
class Vote:
    """`agents` has each agent's vote. The other arrays have an entry for each seat that changes hands.

    That seat belongs to `job`. It holds `leaver` in the match and `newcomer` in the rival, either of
    which is -1 for nobody, and it casts `seats`. All other seats abstain. An agent's vote counts
    `weight` times.
    """

    agents: Ints
    job: Ints
    leaver: Ints
    newcomer: Ints
    seats: Ints
    weight: Ints | int = 1

    @property
    def for_rival(self) -> int:
        """The votes for the rival."""
        return int(((self.agents > 0) * self.weight).sum() + (self.seats > 0).sum())

    @property
    def for_match(self) -> int:
        """The votes for the match."""
        return int(((self.agents < 0) * self.weight).sum() + (self.seats < 0).sum())

    @property
    def margin(self) -> int:
        """By how much the rival wins."""
        return self.for_rival - self.for_match


def vote(market: Market, match: Ints, rival: Ints) -> Vote:
    """The vote in `market` between `match` and `rival`, both feasible.

    Newcomers take the seats that are best for the rival. In `two-sided` with several seats a job, that
    makes the vote lopsided: swapping the two matches need not just change the margin's sign.
    """
    agents = np.sign(market.ranks_of(match) - market.ranks_of(rival))
    moved = match != rival
    leavers, newcomers = (_Movers.of(market, side, moved) for side in (match, rival))
    choosy = (market.capacity > 1) & market.two_sided
    seats = np.concatenate(
        [
            _in_any_order(leavers.at(~choosy), newcomers.at(~choosy)),
            _at_best(leavers.at(choosy), newcomers.at(choosy), market.capacity - market.loads(match)),
        ]
    )
    job, leaver, newcomer, votes = seats.T
    return Vote(agents, job, leaver, newcomer, votes * (market.model != ONE_SIDED), market.weight)


@dataclass(frozen=True)
class _Movers:
    """Agents who change jobs, sorted by their job on one side of the vote, with that job's rank of them."""

    agent: Ints
    job: Ints
    rank: Ints

    @staticmethod
    def of(market: Market, match: Ints, moved: Mask) -> "_Movers":
        agent = np.flatnonzero(moved & (match >= 0))
        agent = agent[np.argsort(match[agent], kind="stable")]
        return _Movers(agent, match[agent], market.job_rank[market.pairs_of(match)[agent]])

    def at(self, jobs: Mask) -> "_Movers":
        kept = jobs[self.job]
        return _Movers(self.agent[kept], self.job[kept], self.rank[kept])


def _in_any_order(leavers: _Movers, newcomers: _Movers) -> Ints:
    """Rows (job, leaver, newcomer, vote) where the seating cannot matter: k-th newcomer for k-th leaver."""
    sides = (leavers, newcomers)
    keys = [
        (s.job.astype(np.int64) << 32) + np.arange(len(s.job)) - np.searchsorted(s.job, s.job) for s in sides
    ]
    seats = np.unique(np.concatenate(keys))
    holder, rank = np.full((2, len(seats)), -1), np.full((2, len(seats)), UNMATCHED_RANK)
    for k, side in enumerate(sides):
        seat = np.searchsorted(seats, keys[k])
        holder[k, seat], rank[k, seat] = side.agent, side.rank
    return np.stack([seats >> 32, *holder, np.sign(rank[0] - rank[1])], axis=1)


def _at_best(leavers: _Movers, newcomers: _Movers, empty: Ints) -> Ints:
    """The same rows for jobs that rank and have several seats."""
    changes: dict[int, tuple[list[tuple[int, int]], list[tuple[int, int]]]] = {}
    for k, side in enumerate((leavers, newcomers)):
        for agent, job, rank in zip(side.agent.tolist(), side.job.tolist(), side.rank.tolist(), strict=True):
            changes.setdefault(job, ([], []))[k].append((rank, agent))
    rows = [
        (job, *seat) for job, (old, new) in changes.items() for seat in _seating(old, new, int(empty[job]))
    ]
    return np.array(rows, np.int64).reshape(-1, 4)


def _seating(
    leavers: list[tuple[int, int]], newcomers: list[tuple[int, int]], empty: int
) -> list[tuple[int, int, int]]:
    """(leaver, newcomer, vote) for one job's seats, given (rank, agent) of those who go and come.

    This is Tian Ji's horse race, with "nobody" as the slowest horse on either side: win with the
    best or the worst newcomer where that is possible, else spend the worst on the best leaver.
    """
    size = max(len(newcomers), len(leavers) + min(empty, len(newcomers)))
    nobody = (2**31, -1)
    old = deque(sorted(leavers) + [nobody] * (size - len(leavers)))
    new = deque(sorted(newcomers) + [nobody] * (size - len(newcomers)))
    seats = []
    while new:
        if new[0][0] < old[0][0]:
            seats.append((old.popleft(), new.popleft()))
        elif new[-1][0] < old[-1][0]:
            seats.append((old.pop(), new.pop()))
        else:
            seats.append((old.popleft(), new.pop()))
    result = [
        (out[1], into[1], (into[0] < out[0]) - (into[0] > out[0])) for out, into in seats if out != into
    ]
    return _without_idle_moves(result, {a: r for r, a in leavers}, {a: r for r, a in newcomers})


def _without_idle_moves(
    seats: list[tuple[int, int, int]], old_rank: dict[int, int], new_rank: dict[int, int]
) -> list[tuple[int, int, int]]:
    """Put a newcomer in a vacated seat, not an empty one, where that costs the rival nothing."""
    vacated = sorted((old_rank[out], out) for out, into, _ in seats if into < 0)
    seated = [seat for seat in seats if min(seat[:2]) >= 0]
    for rank, into in sorted(((new_rank[into], into) for out, into, _ in seats if out < 0), reverse=True):
        if vacated and rank <= vacated[-1][0]:
            out_rank, out = vacated.pop()
            seated.append((out, into, int(rank < out_rank)))
        else:
            seated.append((-1, into, 1))
    return seated + [(out, -1, -1) for _, out in vacated]
