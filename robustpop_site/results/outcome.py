"""A finished run as one reader may see it: a member of the team, or the holder of a link."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import solver
from robustpop_site.api.errors import Conflict
from robustpop_site.library.contents import load
from robustpop_site.recent import Recent
from robustpop_site.results import summary
from robustpop_site.results.listing import Listing
from robustpop_site.runs.models import Result, Run, State
from robustpop_site.sharing.masks import Mask
from robustpop_site.sharing.models import Link
from solver.reports import Allocation, shown_answer

HIDDEN_TITLE = "Shared allocation"
MOST_KEPT = 16
MOST_PAIRS_KEPT = 6_000_000


@dataclass(frozen=True)
class Contents:
    """The heavy part of an outcome. Requests share it, so treat it as read-only."""

    versions: list[solver.Instance]
    solution: dict[str, Any]
    pins: Sequence[tuple[str, str | None]]
    bans: Sequence[tuple[str, str]]

    @cached_property
    def listing(self) -> Listing:
        answer = shown_answer(self.solution)
        return Listing(Allocation(self.versions, answer["matching"] if answer else {}))


_kept = Recent(MOST_KEPT, MOST_PAIRS_KEPT)


def require_result(run: Run) -> None:
    if run.state != State.FINISHED:
        raise Conflict(f"This run has no result: its state is “{run.state}”.", "no_result")


class Outcome:
    """Under a link that hides names, all but `run` and `link` are free of them. Parts load on first use."""

    def __init__(self, run: Run, link: Link | None = None) -> None:
        require_result(run)
        self.run, self.link, self.seed = run, link, run.seed
        self.hidden = bool(link and link.hide_names)
        self.key = f"link:{link.pk}" if link and self.hidden else f"run:{run.pk}"

    @property
    def title(self) -> str:
        return HIDDEN_TITLE if self.hidden else self.run.instance.name

    @cached_property
    def names(self) -> list[str]:
        """The versions' names."""
        if self.hidden:
            return [f"Version {number}" for number in range(1, self.run.inputs.count() + 1)]
        return self.run.version_names

    @property
    def versions(self) -> list[solver.Instance]:
        return self._contents.versions

    @property
    def solution(self) -> dict[str, Any]:
        return self._contents.solution

    @property
    def matching(self) -> dict[str, str] | None:
        """The matching that was found, or else the fallback, if there is one."""
        answer = shown_answer(self.solution)
        return answer["matching"] if answer else None

    @property
    def pins(self) -> Sequence[tuple[str, str | None]]:
        return (
            self._contents.pins
            if self.hidden and self.run.pins
            else [(agent, job) for agent, job in self.run.pins]
        )

    @property
    def bans(self) -> Sequence[tuple[str, str]]:
        return (
            self._contents.bans
            if self.hidden and self.run.bans
            else [(agent, job) for agent, job in self.run.bans]
        )

    @property
    def listing(self) -> Listing:
        return self._contents.listing

    @cached_property
    def summary(self) -> dict[str, Any]:
        """The stored summary if it will do, which takes no more time for a large result than a small one."""
        keeper = self.link if self.link and self.hidden else Result.objects.defer("blob").get(run=self.run)
        if keeper.summary and keeper.summary.get("format") == summary.FORMAT:
            return keeper.summary
        return summary.describe(self.listing, self.solution)

    @cached_property
    def _contents(self) -> Contents:
        pairs = sum(version.pair_count for version in self.run.versions)
        return _kept.remember(self.key, pairs, self._load)

    def _load(self) -> Contents:
        run = self.run
        versions = [load(version, run.model) for version in run.versions]
        solution = Result.objects.get(run=run).solution()
        if not (self.link and self.hidden):
            return Contents(versions, solution, run.pins, run.bans)
        # A link's holders never see its id, so each link numbers people in a way of its own.
        mask = Mask(versions, lot=self.link.pk.bytes, secret_places=self.link.secret_places)
        return Contents(
            [mask.instance(version) for version in versions],
            mask.solution(solution, self.names),
            mask.pairs(run.pins),
            mask.pairs(run.bans),
        )
