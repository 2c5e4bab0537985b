"""Drawing from a lottery. A run stores it undrawn, so that everyone can see their chances first."""

import secrets
from collections.abc import Sequence
from typing import cast

from django.db import transaction
from django.db.models import QuerySet

import solver
from robustpop_site.accounts.models import User
from robustpop_site.api.errors import Conflict
from robustpop_site.library.services import mark_changed
from robustpop_site.presentation.summary import brief, summarise
from robustpop_site.runs.contents import load_run, require_result
from robustpop_site.runs.models import Draw, Final, Result, Run
from robustpop_site.teams.services import activity
from solver import ResultDocument

MOST_DRAWS = 100


def undrawn(solution: ResultDocument) -> ResultDocument:
    """The solution without its lottery's draw, if it has a lottery."""
    if not (lottery := solution.get("lottery")):
        return solution
    nothing = dict.fromkeys(("matching", "size", "versions", "certificate", "popular_against_all"))
    return cast(
        ResultDocument, {**solution, **nothing, "leftovers": {}, "lottery": {**lottery, "draw": None}}
    )


def drawn(solution: ResultDocument, versions: Sequence[solver.Instance], seed: str) -> ResultDocument:
    """The solution with the allocation that `seed` draws from its lottery, and the checker's reports."""
    if not (lottery := solution.get("lottery")):
        raise Conflict("This result has no lottery to draw from.", "no_lottery")
    draw = solver.draw(lottery, seed)
    allocation = lottery["allocations"][draw["allocation"]]
    reports = solver.check(versions, allocation["matching"], place=solution["place"]).to_dict()["versions"]
    if not all(report["feasible"] for report in reports):
        raise solver.CheckFailed("The allocation drawn breaks a rule.")
    return {
        **undrawn(solution),
        "matching": allocation["matching"],
        "size": len(allocation["matching"]),
        "versions": reports,
        "leftovers": allocation["leftovers"],
        "lottery": {**lottery, "draw": draw},
    }


def related_draws(run: Run) -> QuerySet[Draw]:
    """Its own, and those of other runs: running again must be no way to draw the same lottery unseen."""
    instances = {run.instance_id, *(version.instance_id for version in run.versions)}
    return Draw.objects.filter(run__instance__in=instances)


def count_other_draws(run: Run) -> int:
    return related_draws(run).exclude(run=run).count() if run.goal == "lottery" else 0


def make_draw(*, run: Run, user: User, seed: str = "") -> Draw:
    """Draw with `seed`, or else a random one, and make that allocation the run's result."""
    require_result(run)
    contents, seed = load_run(run), seed or str(secrets.randbelow(10**12))
    solution = drawn(contents.solution, contents.versions, seed)
    assert solution["lottery"] is not None
    summary = summarise(contents.versions, run.version_names, solution)
    with transaction.atomic():
        mark_changed(run.instance)  # Two people drawing at once take turns.
        if Final.objects.filter(run=run).exists():
            raise Conflict("This draw is marked as final. Take the mark off before you draw again.", "final")
        if (number := run.draws.count() + 1) > MOST_DRAWS:
            raise Conflict(f"A lottery can be drawn at most {MOST_DRAWS} times.")
        summary["draw_count"] = number
        Result.objects.filter(run=run).update(summary=summary, blob=Result.pack(solution))
        Run.objects.filter(pk=run.pk).update(draw_count=number, verdict=brief(summary))
        text = f"made draw {number} from a lottery of “{run.instance}”"
        activity.record(on=run.instance, user=user, action="lottery.drawn", text=text)
        return run.draws.create(created_by=user, number=number, **solution["lottery"]["draw"])
