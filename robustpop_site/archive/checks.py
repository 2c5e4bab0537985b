"""An archive comes from outside, so its results face the checker again before anyone sees them."""

from collections.abc import Mapping, Sequence
from typing import Any, cast

from rest_framework.serializers import (
    BooleanField,
    CharField,
    ChoiceField,
    DictField,
    IntegerField,
    ListField,
    RegexField,
    Serializer,
)

import solver
from robustpop_site.api.fields import NameField, PairsField
from robustpop_site.imports.serializers import OriginSerializer, RepairSerializer
from robustpop_site.results import serializers as shapes
from robustpop_site.runs.draws import undrawn
from robustpop_site.runs.models import Run
from robustpop_site.runs.serializers import PinsField
from solver import GOALS, InputError, ReasonDocument, ResultDocument
from solver.checking import leftovers_fit
from solver.model import align
from solver.reports import Report, shown_answer, verify_report


class Fallback(Serializer):
    lower_bound = IntegerField(min_value=0)
    largest = BooleanField(required=False)
    stalled = BooleanField(required=False)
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
    place = ChoiceField(solver.PLACE_OPTIONS, required=False)
    placed = IntegerField(min_value=0, required=False)
    available = IntegerField(min_value=0, required=False)
    leftovers = BooleanField(required=False)
    closed = ListField(child=NameField(), required=False)
    changes = shapes.RuleChangeSerializer(many=True, required=False)


class Lottery(Serializer):
    """What the verifier does not look at."""

    lower_bound = RegexField(r"^\d{1,15}(/[1-9]\d{0,15})?$")
    popular_exists = BooleanField(allow_null=True)


class ExtraSeats(Serializer):
    seats = IntegerField(min_value=1)
    fewest = BooleanField()
    jobs = ListField()
    groups = ListField()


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
    most = IntegerField(min_value=0, allow_null=True, required=False)
    closed = ListField(child=NameField(), required=False)
    extra_seats = ExtraSeats(allow_null=True, required=False)
    closed_proved = BooleanField(allow_null=True, required=False)
    leftovers = DictField(child=NameField(), required=False)
    popular_against_all = BooleanField(allow_null=True, required=False)


def checked_solution(given: Any, run: Run, versions: Sequence[solver.Instance]) -> ResultDocument:
    """The solution with the checker's own reports.

    What only a search could confirm is taken on trust: a verdict of none, a lower bound, extra seats,
    and that no allocation is larger.
    """
    check_names(versions, [*run.pins, *run.bans], {})
    form = Solution(data=given)
    form.is_valid(raise_exception=True)
    solution = {**given, "goal": run.goal, "model": run.model}
    if solution.get("place", "any") != run.place:
        raise InputError("It answers another question than its run asked: `place` differs.")
    for key, value in form.validated_data.items():
        solution[key] = {**given[key], **value} if isinstance(value, dict) else value

    if extra := solution.get("extra_seats"):
        check_names(versions, [], {"jobs": dict(extra["jobs"]), "groups": dict(extra["groups"])})
    if solution["status"] == "found" and run.goal == "lottery":
        return _checked_lottery(
            cast(ResultDocument, solution | {"reason": None, "fallback": None}), run, versions
        )
    if solution.get("lottery"):
        raise InputError("It holds a lottery that its run did not find.")
    if solution["status"] == "found":
        solution |= _reports(solution["matching"], run, versions, run.goal) | {
            "reason": None,
            "fallback": None,
        }
        certificate = solution["certificate"]
        if certificate is not None and not solver.verify_certificate(
            versions, solution["matching"], certificate, place=run.place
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
    checked = cast(ResultDocument, solution)
    if checked["reason"]:
        _check_reason(checked["reason"], versions)
    _check_rules(checked, run, versions)
    return checked


def _checked_lottery(given: ResultDocument, run: Run, versions: Sequence[solver.Instance]) -> ResultDocument:
    """The lottery undrawn, once it has passed the check that a doubter would run on its download."""
    Lottery(data=given["lottery"]).is_valid(raise_exception=True)
    solution: ResultDocument = {**undrawn(given), "place": run.place}
    check_names(versions, [], {"jobs": solution["closed"]})
    names = [f"version {number}" for number in range(1, len(versions) + 1)]
    verify_report(
        Report(title="", names=names, versions=versions, solution=solution, pins=run.pins, bans=run.bans)
    )
    return solution


def _check_reason(reason: ReasonDocument, versions: Sequence[solver.Instance]) -> None:
    options = [(str(agent), job) for agent, jobs in reason["options"] for job in (None, *_texts(jobs))]
    check_names(versions, [*options, *reason["pins"], *reason["bans"]], reason)
    check_names(versions, [], {"jobs": reason.get("closed", [])})
    for change in reason.get("changes", []):
        check_names(versions, [], {change["side"]: [change["name"]]})
    if max(reason["versions"], default=0) >= len(versions):
        raise InputError("Its reason speaks of a version that the run does not have.")


def _check_rules(solution: ResultDocument, run: Run, versions: Sequence[solver.Instance]) -> None:
    """What a result says beside its allocation: the closed places, the leftovers, and its further claims."""
    answer = shown_answer(solution)
    matching = answer["matching"] if answer else {}
    closed, leftovers = set(solution.get("closed", [])), solution.get("leftovers", {})
    markets = align(versions)
    match = markets[0].encode(matching)
    may_close = {version.jobs[job] for version in versions for job in version.may_close.nonzero()[0]}
    if closed - may_close or (answer and closed != may_close - set(matching.values())):
        raise InputError("Its closed places are not those that may close and are empty.")
    if leftovers:
        extra = markets[0].encode(leftovers)
        if not (run.leftovers and answer and all(leftovers_fit(market, match, extra) for market in markets)):
            raise InputError("Its leftovers do not fit in the seats that are free.")
        if any(agent in leftovers for agent, _ in run.pins) or any(
            leftovers.get(a) == job for a, job in run.bans
        ):
            raise InputError("Its leftovers break a pin or a ban.")
    if (most := solution.get("most")) is not None and not len(matching) <= most <= len(match):
        raise InputError("The most that it says can be placed is impossible.")
    if solution.get("popular_against_all") and not (
        answer and all(report.popular for report in solver.check(versions, matching).versions)
    ):
        raise InputError("Its allocation fails the check: it is not popular against all rivals.")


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
    reports = solver.check(versions, matching, place=run.place).to_dict()["versions"]
    if not all(report.get(quality) for report in reports):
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
