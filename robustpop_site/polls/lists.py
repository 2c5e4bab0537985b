"""Ranked lists as ballots hold them: names, best first, with an inner list for each tie."""

from collections.abc import Callable, Iterable

Ranking = list[str | list[str]]


def tiers(ranking: Ranking) -> list[list[str]]:
    return [[entry] if isinstance(entry, str) else entry for entry in ranking]


def from_tiers(ties: Iterable[list[str]]) -> Ranking:
    """Empty ties are left out, and a tie of one is a plain name."""
    return [tie[0] if len(tie) == 1 else tie for tie in ties if tie]


def names_in(ranking: Ranking) -> list[str]:
    return [name for tie in tiers(ranking) for name in tie]


def ranks_in(ranking: Ranking) -> dict[str, int]:
    """Each name's rank, counted from 1. Tied names share one."""
    return {name: rank for rank, tie in enumerate(tiers(ranking), 1) for name in tie}


def keeping(ranking: Ranking, wanted: Callable[[str], bool]) -> Ranking:
    return from_tiers([name for name in tie if wanted(name)] for tie in tiers(ranking))


def renamed(ranking: Ranking, old: str, new: str) -> Ranking:
    return from_tiers([new if name == old else name for name in tie] for tie in tiers(ranking))
