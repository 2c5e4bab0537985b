"""A finished run as one reader may see it: a member of the team, or the holder of a link."""

from collections.abc import Callable, Mapping, Sequence
from datetime import datetime
from functools import cached_property
from typing import Any, NamedTuple, TypedDict

import solver
from robustpop_site.api.errors import Conflict
from robustpop_site.library.models import Version
from robustpop_site.presentation.chances import Chances
from robustpop_site.presentation.listing import Listing
from robustpop_site.presentation.summary import FORMAT, Summary
from robustpop_site.runs.contents import RunContents, load_run, require_result
from robustpop_site.runs.models import IS_A_TIMETABLE, Result, Run
from robustpop_site.sharing.hidden_names import load_masked, numbered_versions
from robustpop_site.sharing.models import Link
from solver.reports import shown_answer

HIDDEN_TITLE = "Shared allocation"


class VisibleDraw(NamedTuple):
    number: int
    author: str | None
    created_at: datetime
    seed: str
    ticket: int
    allocation: int


class Heading(TypedDict):
    """What the top of any result's page says."""

    title: str
    finished_at: datetime | None
    final: bool
    names_hidden: bool
    expires_at: datetime | None


class VisibleRun:
    """Under a link that hides names, all but `run` and `link` are free of them. Parts load on first use."""

    def __init__(self, run: Run, link: Link | None = None) -> None:
        require_result(run)
        self.run, self.link = run, link
        self.hidden = bool(link and link.hide_names)

    @property
    def title(self) -> str:
        return HIDDEN_TITLE if self.hidden else self.run.instance.name

    @cached_property
    def names(self) -> list[str]:
        """The versions' names."""
        if self.hidden:
            return numbered_versions(self.run)
        return self.run.version_names

    @property
    def heading(self) -> Heading:
        return {
            "title": self.title,
            "finished_at": self.run.finished_at,
            "final": hasattr(self.run, "final"),
            "names_hidden": self.hidden,
            "expires_at": self.link.expires_at if self.link else None,
        }

    def _stored_summary(self, format: int, work: Callable[[], Mapping[str, object]]) -> Any:
        """Stored, so that a large result opens as quickly as a small one. An outdated one is renewed."""
        keeper = self.link if self.link and self.hidden else Result.objects.defer("blob").get(run=self.run)
        stored, draws = keeper.summary or {}, self.run.draw_count
        if (stored.get("format"), stored.get("draw_count", 0)) != (format, draws):
            keeper.summary = {**work(), "draw_count": draws}
            type(keeper).objects.filter(pk=keeper.pk).update(summary=keeper.summary)
        return keeper.summary


class VisibleResult(VisibleRun):
    """A result that is one allocation, or says why there is none."""

    is_round = False

    def __init__(self, run: Run, link: Link | None = None) -> None:
        super().__init__(run, link)
        if run.rounds and not self.is_round:
            raise Conflict(IS_A_TIMETABLE, "timetable")
        # Baselines are drawn from this seed, and drawing them from the real one would give it away.
        self.seed = 0 if self.hidden else run.seed
        self.key = f"link:{link.pk}:{run.revision}" if link and self.hidden else f"run:{run.revision}"

    @property
    def has_allocation(self) -> bool:
        return self.run.has_allocation

    @property
    def rows(self) -> list[Version]:
        """The stored versions behind `versions`, whose counts need nothing loaded."""
        return self.run.versions

    @property
    def versions(self) -> list[solver.Instance]:
        return self._contents.versions

    @property
    def solution(self) -> solver.ResultDocument:
        return self._contents.solution

    @property
    def matching(self) -> dict[str, str] | None:
        """The matching that was found, or else the fallback, if there is one."""
        answer = shown_answer(self.solution)
        return answer["matching"] if answer else None

    @property
    def pins(self) -> Sequence[tuple[str, str | None]]:
        if self.run.pins and (self.hidden or self.is_round):
            return self._contents.pins
        return [(agent, job) for agent, job in self.run.pins]

    @property
    def bans(self) -> Sequence[tuple[str, str]]:
        if self.run.bans and (self.hidden or self.is_round):
            return self._contents.bans
        return [(agent, job) for agent, job in self.run.bans]

    @property
    def listing(self) -> Listing:
        return self._contents.listing

    @property
    def chances(self) -> Chances | None:
        return self._contents.chances

    @cached_property
    def draws(self) -> list[VisibleDraw]:
        """Every draw, oldest first. Its seed is meant for the public, and tells nothing of who is who."""
        made = (
            self.run.draws.select_related("created_by")[: self.run.draw_count] if self.run.draw_count else ()
        )
        return [
            VisibleDraw(
                row.number,
                None if self.hidden else row.author,
                row.created_at,
                row.seed,
                row.ticket,
                row.allocation,
            )
            for row in made
        ]

    @cached_property
    def summary(self) -> Summary:
        return self._stored_summary(FORMAT, lambda: self._contents.summary)

    @cached_property
    def _contents(self) -> RunContents:
        return load_masked(self.link) if self.link and self.hidden else load_run(self.run)
