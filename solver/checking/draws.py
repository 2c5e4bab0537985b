"""A lottery as a result stores it, and what follows from that alone: the chances and the draw.

>>> lottery = {"tickets": 3, "allocations": [
...     {"tickets": 2, "matching": {"Ada": "Robot"}}, {"tickets": 1, "matching": {"Ben": "Robot"}}]}
>>> chances(lottery)
{'Ada': {'Robot': 2}, 'Ben': {'Robot': 1}}
>>> draw(lottery, 2026)
{'seed': '2026', 'ticket': 2, 'allocation': 1}
"""

import hashlib
from bisect import bisect_right
from itertools import accumulate
from numbers import Integral
from typing import TypedDict

from solver.errors import InputError, Problem


class LotteryAllocation(TypedDict):
    """One whole allocation, and how many of the tickets draw it."""

    tickets: int
    matching: dict[str, str]
    leftovers: dict[str, str]


class LotteryVersion(TypedDict):
    """The most by which any allocation wins on average, as a fraction, and one that does unless that is 0."""

    margin: str
    rival: dict[str, str] | None


class LotteryLevels(TypedDict):
    """One version's levels, counted in tickets from the root's 0."""

    job_levels: list[int]
    group_levels: list[int]
    out_level: int


class LotteryCertificate(TypedDict):
    """Levels which show that no allocation wins by more than the margin. They follow the names' order."""

    jobs: list[str]
    groups: list[str]
    versions: list[LotteryLevels]


class Draw(TypedDict):
    """The `ticket` that a seed draws, and the position of the `allocation` that owns it. Both start at 0."""

    seed: str
    ticket: int
    allocation: int


class Tickets(TypedDict):
    """The allocations, and their `tickets` in all."""

    tickets: int
    allocations: list[LotteryAllocation]


class LotteryDocument(Tickets):
    """The `lottery` of a result. docs/lottery.md explains the keys."""

    worst_margin: str
    popular: bool
    lower_bound: str
    popular_exists: bool | None
    versions: list[LotteryVersion]
    certificate: LotteryCertificate
    draw: Draw


def seed_text(seed: int | str) -> str:
    """The text that is hashed for `seed`: itself, or a whole number's digits. Others are an `InputError`."""
    if isinstance(seed, Integral):
        return str(int(seed))
    if isinstance(seed, str) and seed.strip() and seed.isprintable():
        return seed
    raise InputError(Problem(f"must be a whole number or a line of text, not {seed!r}", "seed"))


def draw(lottery: Tickets, seed: int | str) -> Draw:
    """Draw a ticket: the SHA-256 of the seed's UTF-8 text, as a number, modulo the number of tickets.

    Args:
        lottery: The `lottery` of a result. Its allocations own consecutive tickets, in their order.
        seed: A whole number or a line of text. A number draws the same ticket as its digits do.

    Returns:
        The seed as text, the ticket, and the position of its allocation in `lottery["allocations"]`.

    Raises:
        InputError: The seed is blank, or is neither a whole number nor text.
    """
    text = seed_text(seed)
    ticket = int(hashlib.sha256(text.encode()).hexdigest(), 16) % lottery["tickets"]
    ends = list(accumulate(allocation["tickets"] for allocation in lottery["allocations"]))
    return {"seed": text, "ticket": ticket, "allocation": bisect_right(ends, ticket)}


def chances(lottery: Tickets) -> dict[str, dict[str, int]]:
    """Each agent's chance of each job.

    Args:
        lottery: The `lottery` of a result.

    Returns:
        For each agent that some allocation places, how many of `lottery["tickets"]` give it each job.
        Its other tickets give it no job.
    """
    found: dict[str, dict[str, int]] = {}
    for allocation in lottery["allocations"]:
        for agent, job in allocation["matching"].items():
            own = found.setdefault(agent, {})
            own[job] = own.get(job, 0) + allocation["tickets"]
    return found
