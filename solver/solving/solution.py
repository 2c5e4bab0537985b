"""What `solve` returns. Nothing gets into one without passing the checker."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from solver._compiled.kernel import Ints
from solver.checking.certificates import Certificate
from solver.checking.report import Report, assess, certificate_document
from solver.errors import CheckFailed
from solver.goals.search_result import METHODS, SearchResult, size
from solver.methods.assignment import ANY
from solver.methods.task import Task
from solver.version import __version__


@dataclass(frozen=True, eq=False)
class Checked:
    """A match with the checker's report for each version."""

    match: Ints
    reports: list[Report]

    @staticmethod
    def of(task: Task, outcome: SearchResult, goal: str) -> "Checked":
        """Raises `CheckFailed` unless the match obeys the rules and is `goal` in every version."""
        assert outcome.match is not None
        hints: Sequence[Certificate | None] = outcome.certificates or (None,) * len(task.markets)
        reports = [
            assess(market, outcome.match, hint) for market, hint in zip(task.markets, hints, strict=True)
        ]
        if not task.obeyed_by(outcome.match) or not all(getattr(report, goal) for report in reports):
            raise CheckFailed(f"The answer of the method {outcome.method!r} is not {goal} under the rules.")
        return Checked(outcome.match, reports)

    @property
    def matching(self) -> dict[str, str]:
        return self.reports[0].market.decode(self.match)

    @property
    def worst_margin(self) -> int:
        return max(report.margin or 0 for report in self.reports)

    def to_dict(self) -> dict[str, Any]:
        versions = [report.to_dict() for report in self.reports]
        return {"matching": self.matching, "size": size(self.match), "versions": versions}


@dataclass(frozen=True)
class Fallback:
    """The least unpopular match found. None that obeys the rules has a worst margin below `lower_bound`.

    `largest` is true where it is proved that none with so small a margin matches more agents.
    """

    checked: Checked
    lower_bound: int
    method: str
    largest: bool = False

    def to_dict(self) -> dict[str, Any]:
        margins = {"worst_margin": self.checked.worst_margin, "lower_bound": self.lower_bound}
        return {**self.checked.to_dict(), **margins, "largest": self.largest, "method": _method(self.method)}


@dataclass(frozen=True, eq=False, repr=False)
class Solution:
    """The verdict, and the matching or the reason. docs/python.md lists the keys of `to_dict`."""

    goal: str
    model: str
    seed: int
    prefer: str
    outcome: SearchResult
    time_limited: bool
    answer: Checked | None = None
    reason: dict[str, Any] | None = None
    fallback: Fallback | None = None

    def __repr__(self) -> str:
        return f"<Solution {self.goal}: {self.status}>"

    @property
    def status(self) -> str:
        return self.outcome.status

    @property
    def matching(self) -> dict[str, str] | None:
        return self.answer.matching if self.answer else None

    def to_dict(self) -> dict[str, Any]:
        answer, outcome = self.answer, self.outcome
        return {
            "status": self.status,
            **(answer.to_dict() if answer else dict.fromkeys(("matching", "size", "versions"))),
            "reason": self.reason,
            "fallback": self.fallback and self.fallback.to_dict(),
            "goal": self.goal,
            "model": self.model,
            "largest": answer is not None and outcome.largest,
            "choice": {
                "prefer": self.prefer,
                "exact": answer is not None and (outcome.best_ranks or self.prefer == ANY),
            },
            "stability": self._stability(),
            "method": _method(outcome.method),
            "time_limited": self.time_limited,
            "seed": self.seed,
            "solver_version": __version__,
            "certificate": answer and certificate_document(answer.reports),
        }

    def _stability(self) -> dict[str, Any] | None:
        if self.goal != "stable" or self.answer is None:
            return None
        longest_tie = max(report.market.longest_tie for report in self.answer.reports)
        factor = max(report.factor or 1 for report in self.answer.reports)
        return {
            "longest_tie": longest_tie,
            "factor": str(factor),
            "within_bound": factor <= longest_tie,
            "price_bound": self.outcome.price_bound,
        }


@dataclass(frozen=True)
class Progress:
    """What the solver is doing. `interim` is the checked answer so far, when that has changed."""

    stage: str
    message: str
    interim: Solution | None = None


def _method(name: str) -> dict[str, str]:
    return {"name": name, "text": METHODS[name]}
