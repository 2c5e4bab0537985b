"""Runs that give several places a person. Only the timetable is stored: a round is opened by replaying it."""

from collections.abc import Sequence

import solver
from robustpop_site.library.contents import load_version
from robustpop_site.presentation.timetable import TimetableListing
from robustpop_site.runs.contents import RunContents, remember
from robustpop_site.runs.models import Result, Run
from solver.rounds import Replay, TimetableDocument, time_slots


def slot_instances(run: Run, versions: Sequence[solver.Instance]) -> list[solver.Instance]:
    """What `solve_rounds` takes for the run's `versions`. One version may serve every time slot."""
    rounds = run.rounds
    if len(versions) > 1 or not rounds["slots"]:
        return list(versions)
    return time_slots(versions[0], rounds["slots"], seats=rounds["seats"], absent=rounds["absent"])


def replay(run: Run, instances: Sequence[solver.Instance], timetable: TimetableDocument) -> Replay:
    return Replay(
        instances, timetable, same_twice=run.rounds["same_twice"], pins=dict(run.pins), bans=run.bans
    )


def load_timetable(run: Run) -> TimetableListing:
    """With the real names. The caller has already checked access."""

    def read() -> TimetableListing:
        versions = [load_version(version, run.model) for version in run.versions]
        return TimetableListing(slot_instances(run, versions), Result.objects.get(run=run).timetable())

    return remember(f"timetable:{run.pk}", run, read)


def load_round(run: Run, number: int) -> RunContents:
    """The round of this `number`, counted from 1, as if it were a run of one version."""

    def read() -> RunContents:
        whole = load_timetable(run)
        instance, pins, bans = next(replay(run, whole.instances, whole.timetable).questions(number - 1))
        return RunContents([instance], whole.timetable["rounds"][number - 1], list(pins.items()), bans)

    return remember(f"round:{run.pk}:{number}", run, read)
