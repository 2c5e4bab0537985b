"""A timetable, and each of its rounds, as one reader may see them."""

from copy import copy
from functools import cached_property

from rest_framework.exceptions import NotFound

from robustpop_site.api.errors import Conflict
from robustpop_site.library.models import Version
from robustpop_site.presentation.summary import Summary
from robustpop_site.presentation.timetable import FORMAT, TimetableListing, TimetableSummary
from robustpop_site.results.visible import VisibleResult, VisibleRun
from robustpop_site.runs.contents import RunContents
from robustpop_site.runs.models import Run
from robustpop_site.runs.timetables import load_round, load_timetable
from robustpop_site.sharing.hidden_names import load_masked_round, load_masked_timetable
from robustpop_site.sharing.models import Link


class VisibleTimetable(VisibleRun):
    def __init__(self, run: Run, link: Link | None = None) -> None:
        super().__init__(run, link)
        if not run.rounds:
            raise Conflict(
                "This run gave one place a person, so it has no timetable or rounds.", "no_timetable"
            )

    @cached_property
    def listing(self) -> TimetableListing:
        return load_masked_timetable(self.link) if self.link and self.hidden else load_timetable(self.run)

    @cached_property
    def summary(self) -> TimetableSummary:
        return self._stored_summary(FORMAT, lambda: self.listing.summary())


class VisibleRound(VisibleResult):
    """The round of this `number`, counted from 1, as a result whose one version bears the round's name."""

    is_round = True

    def __init__(self, run: Run, link: Link | None, number: int) -> None:
        super().__init__(run, link)
        rounds = VisibleTimetable(run, link).summary["rounds"]
        if not 1 <= number <= len(rounds):
            raise NotFound("This timetable has no such round.")
        self.number, self._round = number, rounds[number - 1]
        self.names, self.key = [self._round["name"]], f"{self.key}:round:{number}"

    @property
    def title(self) -> str:
        return f"{super().title}: {self.names[0]}"

    @property
    def has_allocation(self) -> bool:
        return self._round["has_allocation"]

    @property
    def rows(self) -> list[Version]:
        """The version that the round drew on, counted with the weights that the round gave."""
        versions = self.run.versions
        row = copy(versions[self.number - 1 if len(versions) > 1 else 0])
        if weighted := self._round["weighted"]:
            row.rule_counts = {**row.rule_counts, "weights": weighted}
        return [row]

    @cached_property
    def summary(self) -> Summary:
        return self._contents.summary

    @cached_property
    def _contents(self) -> RunContents:
        if self.link and self.hidden:
            return load_masked_round(self.link, self.number)
        return load_round(self.run, self.number)
