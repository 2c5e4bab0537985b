"""Starting and stopping runs. Callers check access first, with `teams.access`."""

from collections.abc import Sequence
from functools import partial

from django.db import transaction
from rest_framework.exceptions import NotFound

from robustpop_site.accounts.models import User
from robustpop_site.api.errors import Conflict
from robustpop_site.jobs import conf
from robustpop_site.jobs.kinds import Progress, kind_of
from robustpop_site.jobs.models import ACTIVE
from robustpop_site.jobs.services import dispatch, lifecycle
from robustpop_site.library.models import Instance, Version
from robustpop_site.library.services import mark_changed
from robustpop_site.presentation.summary import Brief
from robustpop_site.runs.exclusions import exclusion_bans
from robustpop_site.runs.models import USUAL_SECONDS, Result, RoundOptions, Run, RunInput, count_rounds
from robustpop_site.runs.validation import Ban, Pin, validate
from robustpop_site.teams.services import activity
from solver import InputError, Problem, __version__


def submit(
    *,
    user: User | None,
    versions: Sequence[Version],
    instance: Instance | None = None,
    model: str | None = None,
    goal: str = "popular",
    place: str = "any",
    leftovers: bool = False,
    prefer: str | None = None,
    time_limit: float | None = None,
    until_stalled: bool | None = None,
    fallback: bool = True,
    seed: int = 0,
    pins: Sequence[Pin] = (),
    bans: Sequence[Ban] = (),
    rerun_of: Run | None = None,
    rounds: RoundOptions | None = None,
) -> Run:
    """Queue a run, under the first version's instance unless told otherwise. It needs no broker."""
    instance = instance or versions[0].instance
    model = model or instance.model
    if any(version.instance.team_id != instance.team_id for version in versions):
        text = "These versions belong to different teams. Copy them into one team first."
        raise InputError(Problem(text, "versions"))
    if all(version.instance_id != instance.pk for version in versions):
        raise InputError(Problem(f"None of these versions belongs to “{instance}”.", "versions"))
    # A limit that the caller chose is used in full, even if it comes with options copied from an earlier run.
    until_stalled = time_limit in (None, USUAL_SECONDS) and (
        time_limit is None if until_stalled is None else until_stalled
    )
    validate(versions=versions, model=model, goal=goal, pins=pins, bans=bans, rounds=rounds)
    if leftovers:
        bans = [*bans, *exclusion_bans(versions, pins)]
    size = sum(version.size for version in versions)
    if len(versions) == 1:
        size *= count_rounds(rounds, 1)
    with transaction.atomic():
        mark_changed(instance)
        # Its row is now locked, so an instance that goes into the bin later will find this run and end it.
        if Instance.objects.filter(pk=instance.pk).exclude(binned_at=None).exists():
            raise NotFound("This instance has just been put in the bin.")
        run = Run.objects.create(
            instance=instance,
            created_by=user,
            rerun_of=rerun_of,
            model=model,
            goal=goal,
            place=place,
            leftovers=leftovers,
            prefer=prefer or "",
            time_limit=min(USUAL_SECONDS if time_limit is None else time_limit, conf.MAX_TIME_LIMIT),
            until_stalled=until_stalled,
            fallback=fallback,
            seed=seed,
            pins=[list(pin) for pin in pins],
            bans=[list(ban) for ban in dict.fromkeys(map(tuple, bans))],
            rounds=rounds,
            solver_version=__version__,
            lane=conf.QUICK if size <= conf.QUICK_PAIRS else conf.LONG,
        )
        RunInput.objects.bulk_create(
            RunInput(run=run, version=version, position=position) for position, version in enumerate(versions)
        )
        text = f"started a {'timetable' if rounds else 'run'} of “{instance}”"
        activity.record(on=instance, user=user, action="run.started", text=text)
    dispatch.advance(kind_of(run), instance.team_id)
    run.refresh_from_db()
    return run


def cancel(*, run: Run, user: User | None) -> None:
    """The run is cancelled at once. Its worker, if it has one, notices within a moment."""
    if not lifecycle.cancel(Run.objects.filter(pk=run.pk)):
        raise Conflict("This run has already ended.")
    text = f"cancelled a run of “{run.instance}”"
    activity.record(on=run.instance, user=user, action="run.cancelled", text=text)
    dispatch.advance(kind_of(run), run.instance.team_id)


def stop_early(*, run: Run) -> None:
    """Have the run finish with the best checked answer that it has, or with the first that it finds."""
    if not Run.objects.filter(pk=run.pk, state__in=ACTIVE).update(stop_requested=True):
        raise Conflict("This run has already ended.")


def cancel_all(*, instance: Instance) -> None:
    """End every queued or running run of an instance. The sweep gives their turns to the team's next runs."""
    lifecycle.cancel(Run.objects.filter(instance=instance))


def store_result(*, run: Run, progress: Progress, verdict: Brief, summary: Brief, blob: bytes) -> bool:
    """Finish a run with its answer, unless this attempt at it is over."""
    format = Result.TIMETABLE if run.rounds else Result.FORMAT
    create = partial(Result.objects.create, run=run, format=format, summary=summary, blob=blob)
    return progress.finish(create, verdict=verdict, solver_version=__version__)
