"""A finished run as one reader may see it: a member of the team, or the holder of a link."""

from collections.abc import Sequence
from datetime import datetime
from functools import cached_property
from typing import NamedTuple

import solver
from robustpop_site.presentation.chances import Chances
from robustpop_site.presentation.listing import Listing
from robustpop_site.presentation.summary import FORMAT, Summary, summarise_listing
from robustpop_site.runs.contents import RunContents, load_run, require_result
from robustpop_site.runs.models import Result, Run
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


class VisibleResult:
    """Under a link that hides names, all but `run` and `link` are free of them. Parts load on first use."""

    def __init__(self, run: Run, link: Link | None = None) -> None:
        require_result(run)
        self.run, self.link = run, link
        self.hidden = bool(link and link.hide_names)
        # Baselines are drawn from this seed, and drawing them from the real one would give it away.
        self.seed = 0 if self.hidden else run.seed
        self.key = f"link:{link.pk}:{run.revision}" if link and self.hidden else f"run:{run.revision}"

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
        """Stored, so that a large result opens as quickly as a small one. An outdated one is renewed."""
        keeper = self.link if self.link and self.hidden else Result.objects.defer("blob").get(run=self.run)
        stored, draws = keeper.summary or {}, self.run.draw_count
        if (stored.get("format"), stored.get("draw_count", 0)) != (FORMAT, draws):
            keeper.summary = {**summarise_listing(self.listing, self.solution), "draw_count": draws}
            type(keeper).objects.filter(pk=keeper.pk).update(summary=keeper.summary)
        return keeper.summary

    @cached_property
    def _contents(self) -> RunContents:
        return load_masked(self.link) if self.link and self.hidden else load_run(self.run)
