"""An archived timetable faces the checks again: each round's own, and those that span the rounds."""

from collections.abc import Sequence
from copy import copy
from typing import Any, cast

from rest_framework.serializers import (
    BooleanField,
    ChoiceField,
    DictField,
    IntegerField,
    ListField,
    Serializer,
)

import solver
from robustpop_site.api.fields import NameField
from robustpop_site.archive.checks import check_names, checked_solution
from robustpop_site.runs.models import Run
from robustpop_site.runs.timetables import replay
from solver import InputError
from solver.rounds import MOST_ROUNDS, TimetableDocument


class Move(Serializer):
    round = IntegerField(min_value=0)
    person = NameField()
    place = NameField(allow_null=True)
    instead_of = NameField(allow_null=True)


class Unmet(Serializer):
    side = ChoiceField(["jobs", "groups"])
    name = NameField()
    rule = ChoiceField(["minimum", "capacity"])
    by = IntegerField(min_value=1)
    round = IntegerField(min_value=0, allow_null=True)


class Timetable(Serializer):
    """The parts of a timetable that no check works out afresh."""

    status = ChoiceField(["found", "none", "undecided"])
    names = ListField(child=NameField(), min_length=1, max_length=MOST_ROUNDS)
    weights = ListField(child=DictField(child=IntegerField(min_value=2)))
    pinned = DictField(child=IntegerField(min_value=0))
    moves = Move(many=True)
    fewest_moves = BooleanField()
    most = IntegerField(min_value=0, allow_null=True)
    most_proved = BooleanField()
    closed = ListField(child=NameField())
    unmet = Unmet(many=True)
    time_limited = BooleanField()


def checked_timetable(given: Any, run: Run, instances: Sequence[solver.Instance]) -> TimetableDocument:
    """The timetable with the checker's own reports. That no timetable fills more is taken on trust."""
    form = Timetable(data=given)
    form.is_valid(raise_exception=True)
    timetable = cast(TimetableDocument, {**given, **form.validated_data, "place": run.place})
    _check_claims(timetable, run, instances)
    stored, rounds = replay(run, instances, timetable), []
    for result, (instance, pins, bans) in zip(timetable["rounds"], stored.questions(), strict=True):
        as_a_run = copy(run)
        as_a_run.pins, as_a_run.bans = list(pins.items()), bans
        rounds.append(checked_solution(result, as_a_run, [instance]))
    timetable["rounds"] = rounds
    if faults := replay(run, instances, timetable).faults():
        raise InputError(f"Its timetable fails the check: {'; '.join(faults[:5])}.")
    return timetable


def _check_claims(timetable: TimetableDocument, run: Run, instances: Sequence[solver.Instance]) -> None:
    if len(timetable["weights"]) != len(timetable["rounds"]):
        raise InputError("It must have one set of weights for each round.")
    weighted = [person for weights in timetable["weights"] for person in weights]
    moves = [(move["person"], move["instead_of"]) for move in timetable["moves"]]
    check_names(instances, moves, {"agents": [*weighted, *timetable["pinned"]], "jobs": timetable["closed"]})
    for unmet in timetable["unmet"]:
        check_names(instances, [], {unmet["side"]: [unmet["name"]]})
    if not all(instances[0].may_close[instances[0].job_index[job]] for job in timetable["closed"]):
        raise InputError("It closes a place that may not close.")
    asked = run.rounds
    if len(instances) == 1 and any(
        count != asked["wanted"].get(person, asked["each"] or 1)
        for person, count in timetable["wanted"].items()
    ):
        raise InputError("It answers another question than its run asked: the numbers of places differ.")
    if timetable["status"] == "found" and (
        timetable["unmet"] or (timetable["most"] or 0) < timetable["placed"]
    ):
        raise InputError("What it says of its rules, or of the most that can be filled, is impossible.")
