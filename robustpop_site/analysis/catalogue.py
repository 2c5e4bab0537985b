"""Every matching that can stand in a vote, by its key. Versions count from 1 within the scope.

| key | matching |
|---|---|
| `result` | the run's own answer, or its fallback |
| `baseline:<name>:<version>` | one of the solver's baselines |
| `run:<id>`, `saved:<id>` | any result or saved allocation that a member may read |
| `rival:<version>` | the strongest rival of the matching that it is compared with |
| `grant:<agent>:<job>` | what "why not" found for a member; the numbers are positions from 0 |
"""

import re
from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime
from typing import TypedDict, cast
from uuid import UUID

from django.db.models import Func, IntegerField, OuterRef, QuerySet, Subquery
from rest_framework.exceptions import NotFound

import solver
from robustpop_site.analysis import conf, explanations
from robustpop_site.analysis.models import Origin, SavedMatching
from robustpop_site.analysis.scope import Scope
from robustpop_site.jobs.models import State
from robustpop_site.runs.contents import announce_loading, require_result
from robustpop_site.runs.models import Result, Run
from robustpop_site.teams import access
from solver.explain import joined, strongest_rival
from solver.reports import shown_answer

MODEL_WORDS = {
    "one-sided": "only people vote",
    "indifferent-jobs": "places want to be filled",
    "two-sided": "both sides rank",
}
BASELINE_NOTES = {
    "serial-dictatorship": "People choose one after another, in an order drawn by lot.",
    "least-total-rank": "As many people placed as possible, with the lowest sum of ranks.",
    "rank-maximal": "As many first choices as possible, then second choices, and so on.",
    "gale-shapley": "The stable allocation that suits people best, ties broken by lot.",
    "gale-shapley-jobs": "The stable allocation that suits places best, ties broken by lot.",
}
UNDER_RULES = " It is adjusted where your rules need that."


class EntryDocument(TypedDict):
    key: str
    kind: str
    name: str
    note: str
    version: int | None
    instance: UUID | None
    created_at: datetime | None


@dataclass(frozen=True)
class Entry:
    """`identity` tells it from all others in its scope, and `work` makes its pairs."""

    key: str
    kind: str
    name: str
    note: str
    work: Callable[[], dict[str, str]]
    identity: str | None = None
    version: int | None = None
    instance: UUID | None = None
    created_at: datetime | None = None

    @property
    def cache_key(self) -> str:
        return f"{self.key} {self.identity}"

    def matching(self, scope: Scope) -> dict[str, str]:
        return scope.remember(("matching", self.cache_key), self.work, weight=4 * scope.people)

    def to_dict(self) -> EntryDocument:
        return cast(EntryDocument, {key: getattr(self, key) for key in EntryDocument.__annotations__})


def entries(scope: Scope) -> list[Entry]:
    """The scope's own result, other results from the newest, saved allocations, and baselines."""
    found = [_result(scope)] if scope.result and scope.result.has_allocation else []
    if scope.user is not None:
        instances = {scope.instance.pk, *(row.instance_id for row in scope.rows)}
        runs = access.visible(scope.user, _runs()).filter(instance__in=instances, state=State.FINISHED)
        own = scope.result.run if scope.result else None
        found += [
            _run(scope, run) for run in runs.order_by("-created_at") if run != own and run.has_allocation
        ]
        saved = access.visible(scope.user, _saved_rows()).filter(instance__in=instances)
        found += [saved_entry(row, scope.instance.pk) for row in saved.order_by("-created_at")]
    return found + [
        _baseline(scope, name, number)
        for number in range(1, len(scope.rows) + 1)
        for name, baseline in solver.BASELINES.items()
        if scope.model == "two-sided" or not baseline.two_sided_only
    ]


def resolve(scope: Scope, key: str, against: Entry | None = None) -> Entry:
    """The entry of a key, after checking access. `against` is the matching whose rival `rival:` means."""
    kind, _, rest = key.partition(":")
    if kind in ("run", "saved", "grant") and scope.user is None:
        raise NotFound("This link opens one result, with its baselines and rivals.")
    if key == "result" and scope.result:
        return _result(scope)
    if kind == "run" and scope.user:
        run = access.get(scope.user, _runs(), rest)
        require_result(run)
        return _run(scope, run)
    if kind == "saved" and scope.user:
        return saved_entry(access.get(scope.user, _saved_rows(), rest), scope.instance.pk)
    if (parts := re.fullmatch(r"baseline:([a-z-]+):([0-9]{1,6})", key)) and parts[1] in solver.BASELINES:
        return _baseline(scope, parts[1], int(parts[2]))
    if (parts := re.fullmatch(r"rival:([0-9]{1,6})", key)) and against:
        return _rival(scope, against, int(parts[1]))
    if (parts := re.fullmatch(r"grant:([0-9]{1,9}):([0-9]{1,9})", key)) and scope.result:
        return _grant(scope, int(parts[1]), int(parts[2]))
    raise solver.InputError(f"“{key}” is not the key of an allocation here. It may have been deleted.")


def grant_key(scope: Scope, agent: str, job: str) -> str:
    return f"grant:{scope.side('agents')[0].index(agent)}:{scope.side('jobs')[0].index(job)}"


def saved_entry(row: SavedMatching, home: UUID) -> Entry:
    note = f"{'Uploaded' if row.origin == Origin.UPLOADED else 'Edited'} by {row.author}."
    name = row.name if row.instance_id == home else f"{row.instance.name}: {row.name}"
    return Entry(
        f"saved:{row.pk}", row.origin, name, note, row.matching, None, None, row.instance_id, row.created_at
    )


def _saved_rows() -> QuerySet[SavedMatching]:
    return SavedMatching.objects.defer("blob").select_related("instance", "created_by")


def _runs() -> QuerySet[Run]:
    earlier = Run.objects.filter(instance=OuterRef("instance"), created_at__lte=OuterRef("created_at"))
    number = Subquery(earlier.order_by().values(n=Func("pk", function="COUNT", output_field=IntegerField())))
    runs = Run.objects.defer("pins", "bans").select_related("instance")
    return runs.prefetch_related("inputs__version__instance").annotate(number=number)


def _what_was_found(run: Run, names: list[str], model: str) -> str:
    found = (run.verdict or {}).get("status") == "found"
    voters = "" if run.model == model else f", when {MODEL_WORDS[run.model]}"
    rivals = ", placing as many as possible" if run.place == "most" else ""
    what = run.goal.capitalize() if found else "The least unpopular found"
    if run.goal == "lottery":
        what = f"Draw {run.draw_count} of the lottery"
    return f"{what} in {joined(names)}{voters}{rivals}."


def _result(scope: Scope) -> Entry:
    result = scope.result
    assert result is not None
    note = _what_was_found(result.run, scope.names, scope.model)
    if result.is_round:
        note = f"The timetable’s allocation in {scope.names[0]}."
    return Entry("result", "result", "This result", note, lambda: explanations.result_of(scope))


def _run(scope: Scope, run: Run) -> Entry:
    def work() -> dict[str, str]:
        announce_loading(run)
        answer = shown_answer(Result.objects.get(run=run).solution())
        if answer is None:
            raise solver.InputError("That run found no allocation.")
        return dict(answer["matching"])

    name = f"Result {vars(run)['number']}"
    name = name if run.instance_id == scope.instance.pk else f"{run.instance.name}: {name}"
    note = _what_was_found(run, run.version_names, scope.model)
    return Entry(
        f"run:{run.pk}", "result", name, note, work, run.revision, None, run.instance_id, run.created_at
    )


def _baseline(scope: Scope, name: str, number: int) -> Entry:
    index = scope.index(number)
    label = solver.BASELINES[name].label + (f" ({scope.names[index]})" if len(scope.rows) > 1 else "")
    ruled = scope.place == "most" or scope.rows[index].rule_counts
    return Entry(
        f"baseline:{name}:{number}",
        "baseline",
        label,
        BASELINE_NOTES.get(name, "") + (UNDER_RULES if ruled else ""),
        lambda: solver.baseline(
            scope.versions[index], name, scope.seed, place=scope.place, closed=scope.closed
        ),
        version=number,
    )


def _rival(scope: Scope, against: Entry, number: int) -> Entry:
    index = scope.index(number)

    def work() -> dict[str, str]:
        matching = against.matching(scope)
        try:
            return strongest_rival(scope.versions[index], matching, place=scope.place)
        except solver.InputError:  # It is not feasible in that version, as the tallies will say.
            return matching

    label = "Strongest rival" + (f" ({scope.names[index]})" if len(scope.rows) > 1 else "")
    note = "Of all other allocations, one that does best in the vote."
    return Entry(f"rival:{number}", "rival", label, note, work, against.cache_key, number)


def _grant(scope: Scope, agent: int, job: int) -> Entry:
    agents, jobs = scope.side("agents")[0], scope.side("jobs")[0]
    if agent >= len(agents) or job >= len(jobs):
        raise solver.InputError("This run has no such person or place.")

    def work() -> dict[str, str]:
        answer = explanations.why_not(scope, agents[agent], jobs[job], conf.MOST_SECONDS)
        if answer.matching is None:
            raise solver.InputError(answer.text())
        return answer.matching

    note = f"An answer to the same question that gives {jobs[job]} to {agents[agent]}."
    return Entry(f"grant:{agent}:{job}", "alternative", "The alternative", note, work)
