"""What `solve` returns. Nothing gets into one without passing the checker."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from solver._compiled.kernel import Ints
from solver.checking.certificates import Certificate
from solver.checking.draws import LotteryDocument
from solver.checking.report import Report, assess, certificate_document, prove_popular
from solver.checking.result_form import (
    AnswerDocument,
    ExtraSeatsDocument,
    FallbackDocument,
    MethodDocument,
    NamedMatching,
    ReasonDocument,
    ResultDocument,
    StabilityDocument,
)
from solver.errors import CheckFailed
from solver.goals.search_result import METHODS, SearchResult, size
from solver.methods.assignment import ANY
from solver.methods.task import Task
from solver.model.market import PLACE_ANY
from solver.version import __version__


@dataclass(frozen=True, eq=False)
class Checked:
    """A match with the checker's report for each version."""

    match: Ints
    reports: list[Report]

    @staticmethod
    def of(task: Task, outcome: SearchResult, goal: str) -> "Checked":
        """Raises `CheckFailed` unless `task` allows the match in `outcome`, and it is `goal` throughout."""
        assert outcome.match is not None
        hints: Sequence[Certificate | None] = outcome.certificates or (None,) * len(task.markets)
        reports = [
            assess(market, outcome.match, hint, place=task.place)
            for market, hint in zip(task.markets, hints, strict=True)
        ]
        if not task.obeyed_by(outcome.match) or not all(getattr(report, goal) for report in reports):
            raise CheckFailed(f"The answer of the method {outcome.method!r} is not {goal} under the rules.")
        return Checked(outcome.match, reports)

    @property
    def matching(self) -> NamedMatching:
        """The match in the user's names."""
        return self.reports[0].market.decode(self.match)

    @property
    def worst_margin(self) -> int:
        """The largest margin in any version."""
        return max(report.margin or 0 for report in self.reports)

    def popular_against_all(self) -> bool:
        """Whether no rival wins in any version, not even one that places fewer."""
        return all(report.popular for report in self.reports) and all(
            _beats_smaller_rivals(report, self.match) for report in self.reports if report.market.least_placed
        )

    def to_dict(self) -> AnswerDocument:
        """The matching, its size and its reports, in the user's names."""
        versions = [report.to_dict() for report in self.reports]
        return {"matching": self.matching, "size": size(self.match), "versions": versions}


@dataclass(frozen=True)
class Fallback:
    """The least unpopular match found. None that obeys the rules has a worst margin below `lower_bound`.

    `largest` is true where it is proved that none with so small a margin matches more agents. The
    `digest` lets a later run tell whether the bound holds for it.
    """

    checked: Checked
    lower_bound: int
    method: str
    largest: bool = False
    stalled: bool = False
    digest: str = ""

    def to_dict(self) -> FallbackDocument:
        """The fallback in the user's names."""
        return {
            **self.checked.to_dict(),
            "worst_margin": self.checked.worst_margin,
            "lower_bound": self.lower_bound,
            "largest": self.largest,
            "method": _method(self.method),
            "stalled": self.stalled,
            "digest": self.digest,
        }


@dataclass(frozen=True, eq=False, repr=False)
class Solution:
    """The verdict, and the matching or the reason. docs/python.md lists the keys of `to_dict`."""

    goal: str
    model: str
    seed: int | str
    prefer: str
    outcome: SearchResult
    time_limited: bool
    answer: Checked | None = None
    reason: ReasonDocument | None = None
    fallback: Fallback | None = None
    place: str = PLACE_ANY
    most: int | None = None
    closed: Sequence[str] = ()
    closed_proved: bool | None = None
    leftovers: NamedMatching = field(default_factory=dict)
    popular_against_all: bool | None = None
    lottery: LotteryDocument | None = None
    extra_seats: ExtraSeatsDocument | None = None

    def __repr__(self) -> str:
        return f"<Solution {self.goal}: {self.status}>"

    @property
    def status(self) -> str:
        """`found`; `none`, which is proved; or `undecided`."""
        return self.outcome.status

    @property
    def matching(self) -> NamedMatching | None:
        """Each placed agent's job, if an answer was found."""
        return self.answer.matching if self.answer else None

    def to_dict(self) -> ResultDocument:
        """The result as JSON, in the user's names."""
        answer, outcome = self.answer, self.outcome
        found = answer.to_dict() if answer else None
        return {
            "status": self.status,
            "matching": found["matching"] if found else None,
            "size": found["size"] if found else None,
            "versions": found["versions"] if found else None,
            "reason": self.reason,
            "fallback": self.fallback.to_dict() if self.fallback else None,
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
            "certificate": certificate_document(answer.reports) if answer else None,
            "place": self.place,
            "most": self.most,
            "closed": list(self.closed),
            "closed_proved": self.closed_proved,
            "leftovers": self.leftovers,
            "popular_against_all": self.popular_against_all,
            "lottery": self.lottery,
            "extra_seats": self.extra_seats,
        }

    def _stability(self) -> StabilityDocument | None:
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


def _beats_smaller_rivals(report: Report, match: Ints) -> bool:
    market, certificate = replace(report.market, least_placed=0), report.certificate
    if certificate is not None and certificate.proves(market, match, market.pairs_of(match)):
        return True
    return prove_popular(market, match) is not None


def _method(name: str) -> MethodDocument:
    return {"name": name, "text": METHODS[name]}
