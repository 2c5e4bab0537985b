"""The versions in which matchings are judged: those of a run, or any that a member picks."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeVar
from uuid import UUID

import solver
from robustpop_site.accounts.models import User
from robustpop_site.analysis import cache, conf
from robustpop_site.library.contents import load_version
from robustpop_site.library.models import Instance, Version
from robustpop_site.presentation.listing import Names
from robustpop_site.results.visible import VisibleResult
from robustpop_site.teams import access

T = TypeVar("T")


@dataclass
class Scope:
    """`user` is None under a share link, where nothing but `result` may be shown."""

    user: User | None
    instance: Instance
    rows: Sequence[Version]
    names: list[str]
    model: str
    place: str
    result: VisibleResult | None = None

    @classmethod
    def of_result(cls, result: VisibleResult, user: User | None) -> "Scope":
        run = result.run
        return cls(user, run.instance, result.rows, result.names, run.model, run.place, result)

    @classmethod
    def of_instance(
        cls, instance: Instance, user: User, ids: Sequence[UUID], model: str | None, place: str
    ) -> "Scope":
        """The versions may be those of other instances too. By default they are this one's latest."""
        if ids:
            rows = access.get_many(user, Version.objects.select_related("instance"), dict.fromkeys(ids))
        else:
            rows = list(instance.versions.order_by("-number")[: conf.DEFAULT_VERSIONS])[::-1]
        mixed = any(row.instance_id != instance.pk for row in rows)
        names = [f"{row.instance.name}: {row.name}" if mixed else row.name for row in rows]
        names = [name if names.count(name) == 1 else f"{name} ({n})" for n, name in enumerate(names, 1)]
        return cls(user, instance, rows, names, model or instance.model, place)

    @cached_property
    def versions(self) -> list[solver.Instance]:
        if self.pairs > conf.MOST_PAIRS:
            raise solver.InputError(
                f"These versions list {self.pairs:,} pairs in all, and this server analyses "
                f"{conf.MOST_PAIRS:,} at most. Choose fewer versions, or use the command line."
            )
        return self.result.versions if self.result else [load_version(row, self.model) for row in self.rows]

    @property
    def pairs(self) -> int:
        return sum(row.pair_count for row in self.rows)

    @property
    def people(self) -> int:
        return max(row.agent_count for row in self.rows)

    @property
    def seed(self) -> int:
        return self.result.seed if self.result else 0

    @property
    def closed(self) -> list[str] | None:
        """The places that the run settled on closing. None leaves the solver to settle that afresh."""
        if self.result is None:
            return None
        solution = self.result.solution
        if self.result.matching is None and solution["reason"]:
            return solution["reason"].get("closed")
        return solution.get("closed")

    def index(self, number: int) -> int:
        """The index of a version that a query counts from 1."""
        if not 1 <= number <= len(self.rows):
            raise solver.InputError(
                solver.Problem(f"Choose a version from 1 to {len(self.rows)}.", "version")
            )
        return number - 1

    def side(self, side: str) -> tuple[list[str], Names]:
        """The "agents" or "jobs" of all the versions by first mention, and the same for searching."""

        def work() -> tuple[list[str], Names]:
            names = list(dict.fromkeys(name for version in self.versions for name in getattr(version, side)))
            return names, Names(names)

        return self.remember(("names", side), work, weight=4 * self.people)

    def remember(
        self, key: Hashable, work: Callable[[], T], *, weight: int | None = None, **options: Any
    ) -> T:
        """Keep an answer about these versions. By default it is taken to be as large as they are."""
        own = self.result.key if self.result else (self.model, self.place, *(row.pk for row in self.rows))
        weight = self.pairs + self.people if weight is None else weight
        return cache.remember((own, *self.names, key), weight, work, **options)
