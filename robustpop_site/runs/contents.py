"""The heavy part of a finished run. Each process keeps the last few that it has read."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TypeVar

import solver
from robustpop_site.api.errors import Conflict
from robustpop_site.jobs import allowance
from robustpop_site.jobs.models import State
from robustpop_site.library.contents import load_version
from robustpop_site.lru_cache import LruCache
from robustpop_site.presentation.chances import Chances
from robustpop_site.presentation.listing import Listing
from robustpop_site.presentation.summary import Summary, summarise_listing
from robustpop_site.runs.models import Result, Run, count_rounds

MOST_KEPT = 8
MOST_PAIRS_KEPT = 6_000_000

T = TypeVar("T")

_kept = LruCache(MOST_KEPT, MOST_PAIRS_KEPT)


@dataclass(frozen=True)
class RunContents:
    """A run's versions, rules and solution. Requests share it, so treat it as read-only."""

    versions: list[solver.Instance]
    solution: solver.ResultDocument
    pins: Sequence[tuple[str, str | None]]
    bans: Sequence[tuple[str, str]]

    @cached_property
    def listing(self) -> Listing:
        return Listing.of(self.versions, self.solution)

    @cached_property
    def summary(self) -> Summary:
        return summarise_listing(self.listing, self.solution)

    @cached_property
    def chances(self) -> Chances | None:
        lottery = self.solution.get("lottery")
        return Chances(self.listing.allocation, lottery) if lottery else None


def require_result(run: Run) -> None:
    if run.state != State.FINISHED:
        raise Conflict(f"This run has no result: its state is “{run.state}”.", "no_result")


def load_run(run: Run) -> RunContents:
    """With the real names. The caller has already checked access."""
    return remember(f"run:{run.revision}", run, lambda: read_run(run))


def read_run(run: Run) -> RunContents:
    versions = [load_version(version, run.model) for version in run.versions]
    return RunContents(versions, Result.objects.get(run=run).solution(), run.pins, run.bans)


def remember(key: str, run: Run, work: Callable[[], T]) -> T:
    """One form of a run's contents, which `work` makes unless this process still has it under `key`."""
    return _kept.remember(key, announce_loading(run), work)


def announce_loading(run: Run) -> int:
    """Spend what it costs to load a run's result from the request's allowance, and give that size."""
    sizes = {version: version.size for version in run.versions}
    if len(sizes) == 1:
        sizes = {version: size * count_rounds(run.rounds, 1) for version, size in sizes.items()}
    for version, size in sizes.items():
        allowance.spend(size, on=version)
    return sum(sizes.values())
