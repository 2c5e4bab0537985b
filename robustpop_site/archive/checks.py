"""An archive comes from outside, so its results face the checker again before anyone sees them."""

from collections.abc import Mapping, Sequence
from typing import Any

from rest_framework.serializers import (
    BooleanField,
    CharField,
    ChoiceField,
    IntegerField,
    ListField,
    Serializer,
)

import solver
from robustpop_site.api.fields import NameField, PairsField
from robustpop_site.imports.serializers import OriginSerializer, RepairSerializer
from robustpop_site.results import serializers as shapes
from robustpop_site.runs.models import GOALS, Run
from robustpop_site.runs.serializers import PinsField
from solver import InputError


class Fallback(Serializer):
    lower_bound = IntegerField(min_value=0)
    largest = BooleanField(required=False)
    method = shapes.ResultMethodSerializer()


class Reason(Serializer):
    text = NameField()
    kind = CharField()
    goal = ChoiceField(GOALS)
    seats = IntegerField(min_value=0)
    agents = ListField(child=NameField())
    jobs = ListField(child=NameField())
    groups = ListField(child=NameField())
    versions = ListField(child=IntegerField(min_value=0))
    pins = PinsField()
    bans = PairsField()


class Solution(Serializer):
    """The parts of a solution that the checker does not work out afresh."""

    status = ChoiceField(["found", "none", "undecided"])
    seed = IntegerField()
    solver_version = CharField()
    largest = BooleanField()
    time_limited = BooleanField()
    method = shapes.ResultMethodSerializer()
    choice = shapes.ResultChoiceSerializer(allow_null=True)
    stability = shapes.ResultStabilitySerializer(allow_null=True)
    reason = Reason(allow_null=True)
    fallback = Fallback(allow_null=True)


def checked_solution(given: Any, run: Run, versions: Sequence[solver.Instance]) -> dict[str, Any]:
    """The solution with the checker's own reports. A verdict of none and a lower bound are taken on trust."""
    check_names(versions, [*run.pins, *run.bans], {})
    form = Solution(data=given)
    form.is_valid(raise_exception=True)
    solution = {**given, "goal": run.goal, "model": run.model}
    for key, value in form.validated_data.items():
        solution[key] = {**given[key], **value} if isinstance(value, dict) else value

    if solution["status"] == "found":
        solution |= _reports(solution["matching"], run, versions, run.goal) | {
            "reason": None,
            "fallback": None,
        }
        certificate = solution["certificate"]
        if certificate is not None and not solver.verify_certificate(
            versions, solution["matching"], certificate
        ):
            raise InputError("Its certificate does not hold.")
    elif solution["reason"] is None:
        raise InputError("It has neither an allocation nor a reason.")
    else:
        solution |= dict.fromkeys(("matching", "size", "versions", "certificate"))
    if fallback := solution["fallback"]:
        fallback |= _reports(fallback["matching"], run, versions, "feasible")
        fallback["worst_margin"] = max(report["margin"] for report in fallback["versions"])
        if fallback["lower_bound"] > fallback["worst_margin"]:
            raise InputError("Its lower bound is above the margin of its own allocation.")
    if reason := solution["reason"]:
        options = [(agent, job) for agent, jobs in reason["options"] for job in (None, *_texts(jobs))]
        check_names(versions, [*options, *reason["pins"], *reason["bans"]], reason)
        if max(reason["versions"], default=0) >= len(versions):
            raise InputError("Its reason speaks of a version that the run does not have.")
    return solution


def check_names(
    versions: Sequence[solver.Instance], pairs: Sequence[Sequence[str | None]], lists: Mapping[str, Any]
) -> None:
    """Each name in `pairs`, and in the `agents`, `jobs` and `groups` of `lists`, must be in some version."""
    paired = {"agents": {agent for agent, _ in pairs}, "jobs": {job for _, job in pairs} - {None}}
    for side in ("agents", "jobs", "groups"):
        names = paired.get(side, set()).union(lists.get(side, ()))
        if unknown := names and names.difference(*(getattr(version, side) for version in versions)):
            raise InputError(f"It names “{unknown.pop()}”, but no version has that among its {side}.")


def _reports(matching: Any, run: Run, versions: Sequence[solver.Instance], quality: str) -> dict[str, Any]:
    if not all(isinstance(job, str) for job in matching.values()):
        raise InputError("Its allocation must give each person one place.")
    reports = solver.check(versions, matching).to_dict()["versions"]
    if not all(report[quality] for report in reports):
        raise InputError(f"Its allocation fails the check: it is not {quality} in every version.")
    if any(matching.get(a) != job for a, job in run.pins) or any(
        matching.get(a) == job for a, job in run.bans
    ):
        raise InputError("Its allocation breaks a pin or a ban.")
    return {"size": len(matching), "versions": reports}


def check_reading(reading: Any) -> None:
    """Raises unless the pages and exports that show how a version was read can use `reading`."""
    OriginSerializer().to_representation(
        {"files": [], "options": reading["options"], "report": reading["report"]}
    )
    shape = RepairSerializer()
    for repair in reading["repairs"]:
        shape.to_representation(repair)
        _texts([repair["kind"], repair["message"], repair["place"]])
    columns = _texts(reading["extras"]["columns"])
    for name, cells in reading["extras"]["rows"]:
        if len(_texts([name]) + _texts(cells)) != len(columns) + 1:
            raise InputError(f"The extra cells of “{name}” do not match the columns.")


def _texts(values: Any) -> list[str]:
    if not isinstance(values, list) or not all(isinstance(value, str) for value in values):
        raise TypeError("expected a list of texts")
    return values
