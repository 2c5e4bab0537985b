"""The agents' side of the proposals: how far down its list each one is, and at which level."""

from typing import NamedTuple

import numpy as np

from solver._compiled.kernel import Ints, Kernel
from solver.model.market import Market

BEGIN, NEXT, END, LEVEL = range(4)
"""The columns of an agent's row: its first pair, the next that it will try, its list's end, and its level."""

NOBODY = -(2**62)
"""A key that is better than any agent's."""


class Applicants(NamedTuple):
    """A row for each agent, and the scale of the *keys* by which jobs compare them. A lower key is better.

    A key is rank × `rank_step` − level × `level_step` + agent. Both steps are multiples of `agent_mask` + 1,
    so the agent can be read back from the key, and its index settles ties.
    """

    rows: Ints
    rank_step: int
    level_step: int
    agent_mask: int

    @staticmethod
    def of(market: Market, *, level_breaks_ties: bool) -> "Applicants":
        """Return the agents of `market` at level 0. A level outweighs any rank, unless `level_breaks_ties`.

        In that case there may be only two levels.
        """
        start, unit = market.lists.start, 1 << len(market.agents).bit_length()
        rows = np.zeros((len(market.agents), 4), np.int32)
        rows[:, BEGIN], rows[:, NEXT], rows[:, END] = start[:-1], start[:-1], start[1:]
        if level_breaks_ties:
            return Applicants(rows, 2 * unit, unit, unit - 1)
        return Applicants(rows, unit, unit * (int(market.job_rank.max(initial=0)) + 1), unit - 1)


@Kernel.in_place
def next_pair(rows: Ints, agent: int, top: int) -> int:
    """Move `agent` on in `rows`, and return the pair that it tries, or -1 if it has run out at level `top`.

    Below `top`, an agent who runs out starts its list again one level higher. The list must not be empty.
    """
    if rows[agent, NEXT] == rows[agent, END]:
        if rows[agent, LEVEL] == top:
            return -1
        rows[agent, NEXT] = rows[agent, BEGIN]
        rows[agent, LEVEL] += 1
    rows[agent, NEXT] += 1
    return rows[agent, NEXT] - 1


@Kernel.in_place
def key_of(applicants: Applicants, agent: int, rank: int) -> int:
    """Return the key of `agent`, one of the `applicants`, at a job that gives it this `rank`."""
    level = np.int64(applicants.rows[agent, LEVEL])
    return np.int64(rank) * applicants.rank_step - level * applicants.level_step + agent  # type: ignore[return-value]


def open_seats(market: Market) -> tuple[Ints, Ints]:
    """Return the seats of each job and of each group of `market` that its assigned agents leave."""
    taken = market.loads(market.assigned)
    group_seats = market.group_capacity - market.group_totals(taken)
    return np.maximum(market.capacity - taken, 0), np.maximum(group_seats, 0)
