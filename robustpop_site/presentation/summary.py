"""Everything on a result's first screen, worked out once by the worker and small at any size.

`results.serializers.ResultSerializer` says what each key means.
"""

from collections.abc import Sequence
from typing import Literal, NotRequired, TypedDict, cast

from robustpop_site.presentation import clash, picture
from robustpop_site.presentation.chances import Chances, LotterySummary
from robustpop_site.presentation.listing import Listing, PersonRow
from solver import (
    ChoiceDocument,
    Instance,
    MethodDocument,
    ReportDocument,
    ResultDocument,
    RuleChange,
    StabilityDocument,
)
from solver.model import Ints
from solver.reports import Allocation, Claim, Note, claims, extra_seats_text, shown_answer, verdict

FORMAT = 4  # A stored summary in any other format is worked out again when it is read.
FIRST_ROWS = 25
RANKS_CHARTED = 10
PROBLEMS_SHOWN = 5
CLOSED_SHOWN = 20
CHANGES_OFFERED = 100


class Interim(TypedDict):
    status: str
    headline: str
    detail: str
    reason: str | None
    worst_margin: int | None
    lower_bound: int | None


class Brief(Interim):
    """What a finished run says in a list."""

    people: int
    placed: int


class VersionReport(TypedDict):
    feasible: bool
    popular: bool
    margin: int | None
    factor: str | None
    stable: bool | None
    blocking_pairs: int | None
    problems: list[str]
    rank_counts: list[int]
    lower_ranks: int
    worst_rank: int | None
    mean_rank: float | None


class Provenance(TypedDict):
    """What was asked, how it was answered, and which of the lesser claims are proved."""

    goal: str
    model: str
    place: str
    seed: int | str | None
    solver_version: str
    method: MethodDocument
    fallback_method: MethodDocument | None
    choice: ChoiceDocument
    claims: list[Claim]
    largest: bool
    time_limited: bool
    stalled: bool
    certified: bool
    stability: StabilityDocument | None


class UnderRules(TypedDict):
    has_rules: bool
    most: int | None
    popular_against_all: bool | None
    closed: list[str]
    closed_count: int
    assigned_count: int
    leftover_count: int
    free_seats: int


class ExtraSeats(TypedDict):
    """`changes` gives the new capacities, if there is one version and they are few."""

    text: str
    changes: list[RuleChange]


class Summary(Brief, Provenance, UnderRules):
    """`first_rows` and `picture` spare the first screen from loading the solution."""

    format: int
    notes: list[Note]
    has_allocation: bool
    places: int
    reports: list[VersionReport]
    clash: clash.Clash | None
    first_rows: list[PersonRow]
    picture: picture.Picture
    lottery: LotterySummary | None
    extra_seats: ExtraSeats | None
    draw_count: NotRequired[int]
    version_names: NotRequired[list[str]]


def interim_summary(versions: Sequence[Instance], solution: ResultDocument) -> Interim:
    """The verdict, and the fallback's bounds. It lays out no allocation, so it is quick."""
    said, reason, fallback = verdict(solution, versions), solution["reason"], solution["fallback"]
    return {
        "status": solution["status"],
        "headline": said.headline,
        "detail": said.detail,
        "reason": reason["text"] if reason else None,
        "worst_margin": fallback["worst_margin"] if fallback else None,
        "lower_bound": fallback["lower_bound"] if fallback else None,
    }


def brief(summary: Brief) -> Brief:
    return cast(Brief, {key: value for key, value in summary.items() if key in Brief.__annotations__})


def summarise(versions: Sequence[Instance], names: Sequence[str], solution: ResultDocument) -> Summary:
    """Sum up `Solution.to_dict()`."""
    return {**summarise_listing(Listing.of(versions, solution), solution), "version_names": list(names)}


def summarise_listing(listing: Listing, solution: ResultDocument) -> Summary:
    """The summary of a solution whose allocation is already laid out."""
    answer, allocation, reason = shown_answer(solution), listing.allocation, solution["reason"]
    reports, lottery = answer["versions"] if answer else [], solution.get("lottery")
    return {
        "format": FORMAT,
        **interim_summary(allocation.versions, solution),
        **_provenance(solution),
        **_under_rules(allocation, solution),
        "notes": list(verdict(solution, allocation.versions).notes),
        "has_allocation": answer is not None,
        "people": len(allocation.agents),
        "places": len(allocation.jobs),
        "placed": allocation.placed,
        "reports": [_report(allocation, index, report) for index, report in enumerate(reports)],
        "clash": clash.clash_picture(reason, allocation) if reason else None,
        "first_rows": listing.people(range(min(FIRST_ROWS, len(allocation.agents))), 0),
        "picture": picture.whole(allocation, 0),
        "lottery": Chances(allocation, lottery).summary() if lottery else None,
        "extra_seats": _extra_seats(allocation.versions, solution),
    }


def _provenance(solution: ResultDocument) -> Provenance:
    answer, fallback = shown_answer(solution), solution["fallback"]
    return {
        "goal": solution["goal"],
        "model": solution["model"],
        "place": solution.get("place") or "any",
        "seed": solution["seed"],
        "solver_version": solution["solver_version"],
        "method": solution["method"],
        "fallback_method": fallback["method"] if fallback else None,
        "choice": solution["choice"],
        "claims": claims(solution),
        "largest": bool(answer and answer.get("largest")),
        "time_limited": solution["time_limited"],
        "stalled": bool(fallback and fallback.get("stalled")),
        "certified": solution["certificate"] is not None,
        "stability": solution["stability"],
    }


def _under_rules(allocation: Allocation, solution: ResultDocument) -> UnderRules:
    closed = solution.get("closed") or []
    return {
        "has_rules": any(version.has_rules for version in allocation.versions),
        "most": solution.get("most"),
        "popular_against_all": solution.get("popular_against_all"),
        "closed": closed[:CLOSED_SHOWN],
        "closed_count": len(closed),
        "assigned_count": int(allocation.assigned.sum()),
        "leftover_count": int((allocation.leftover_of >= 0).sum()),
        "free_seats": _free_seats(allocation, closed),
    }


def _extra_seats(versions: Sequence[Instance], solution: ResultDocument) -> ExtraSeats | None:
    extra, text = solution.get("extra_seats"), extra_seats_text(solution)
    if not (extra and text):
        return None
    if len(versions) > 1 or len(extra["jobs"]) + len(extra["groups"]) > CHANGES_OFFERED:
        return {"text": text, "changes": []}
    [version] = versions
    sides: list[tuple[Literal["jobs", "groups"], Sequence[str], Ints]] = [
        ("jobs", version.jobs, version.capacity),
        ("groups", version.groups, version.group_capacity),
    ]
    changes = [
        RuleChange(
            side=side, name=str(name), rule="capacity", value=seats.item(names.index(name)) + int(more)
        )
        for side, names, seats in sides
        for name, more in extra[side]
    ]
    return {"text": text, "changes": changes}


def _free_seats(allocation: Allocation, closed: Sequence[str]) -> int:
    free = (allocation.capacity.min(axis=0) - allocation.filled).clip(0)
    free[[allocation.job_index[name] for name in closed]] = 0
    for version in range(len(allocation.versions)):
        free[allocation.in_full_group(version)] = 0
    return sum(free.tolist())


def _report(allocation: Allocation, version: int, report: ReportDocument) -> VersionReport:
    counts = allocation.rank_counts(version)
    return {
        "feasible": report["feasible"],
        "popular": report["popular"],
        "margin": report["margin"],
        "factor": report["factor"],
        "stable": report["stable"],
        "blocking_pairs": report["blocking_pairs"],
        "problems": report["problems"][:PROBLEMS_SHOWN],
        "rank_counts": counts[:RANKS_CHARTED],
        "lower_ranks": sum(counts[RANKS_CHARTED:]),
        "worst_rank": len(counts) or None,
        "mean_rank": allocation.mean_rank(version),
    }
