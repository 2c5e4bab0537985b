"""Everything on a result's first screen, worked out once by the worker and small at any size."""

from collections.abc import Mapping, Sequence
from typing import Any

from robustpop_site.presentation import clash, picture
from robustpop_site.presentation.listing import Listing
from solver import Instance
from solver.reports import Allocation, shown_answer, verdict

FORMAT = 2  # A stored summary in any other format is worked out again when it is read.
FIRST_ROWS = 25
RANKS_CHARTED = 10
PROBLEMS_SHOWN = 5


def interim_summary(versions: int, solution: Mapping[str, Any]) -> dict[str, Any]:
    """The verdict on that many versions, and the fallback's bounds. It takes constant time."""
    said, fallback = verdict(solution, versions), solution.get("fallback") or {}
    return {
        "status": solution["status"],
        "headline": said.headline,
        "detail": said.detail,
        "reason": (solution.get("reason") or {}).get("text"),
        "worst_margin": fallback.get("worst_margin"),
        "lower_bound": fallback.get("lower_bound"),
    }


def summarise(
    versions: Sequence[Instance], names: Sequence[str], solution: Mapping[str, Any]
) -> dict[str, Any]:
    """Sum up `Solution.to_dict()`. `first_rows` and `picture` spare the first screen from loading it."""
    answer = shown_answer(solution)
    listing = Listing(Allocation(versions, answer["matching"] if answer else {}))
    return {**summarise_listing(listing, solution), "version_names": list(names)}


def summarise_listing(listing: Listing, solution: Mapping[str, Any]) -> dict[str, Any]:
    """The summary of a solution whose allocation is already laid out."""
    answer, allocation = shown_answer(solution), listing.allocation
    reports = answer["versions"] if answer else []
    reason = solution.get("reason")
    return {
        "format": FORMAT,
        **interim_summary(len(allocation.versions), solution),
        **{key: solution.get(key) for key in ("goal", "model", "seed", "solver_version", "method", "choice")},
        "fallback_method": (solution.get("fallback") or {}).get("method"),
        "largest": bool(answer and answer.get("largest")),
        "time_limited": bool(solution.get("time_limited")),
        "certified": solution.get("certificate") is not None,
        "stability": solution.get("stability"),
        "has_allocation": answer is not None,
        "people": len(allocation.agents),
        "places": len(allocation.jobs),
        "placed": allocation.placed,
        "reports": [_report(allocation, index, report) for index, report in enumerate(reports)],
        "clash": clash.clash_picture(reason, allocation) if reason else None,
        "first_rows": listing.people(range(min(FIRST_ROWS, len(allocation.agents))), 0),
        "picture": picture.whole(allocation, 0),
    }


def _report(allocation: Allocation, version: int, report: Mapping[str, Any]) -> dict[str, Any]:
    counts = allocation.rank_counts(version)
    return {
        **{
            key: report.get(key)
            for key in ("feasible", "popular", "margin", "factor", "stable", "blocking_pairs")
        },
        "problems": list(report.get("problems") or [])[:PROBLEMS_SHOWN],
        "rank_counts": counts[:RANKS_CHARTED],
        "lower_ranks": sum(counts[RANKS_CHARTED:]),
        "worst_rank": len(counts) or None,
        "mean_rank": allocation.mean_rank(version),
    }
