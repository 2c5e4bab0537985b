"""A list of places that gives seats by time slot. The reader takes one slot at a time, and asks which."""

from collections import Counter
from dataclasses import replace

from solver import InputError, Problem
from solver.formats import (
    Findings,
    Limits,
    ListedPlace,
    Options,
    ReadError,
    Roster,
    Source,
    offered_slots,
    read_places,
)
from solver.rounds import MOST_ROUNDS


def read_each_slot(
    source: Source, options: Options, limits: Limits
) -> tuple[Roster[ListedPlace], dict[str, dict[str, int]]] | None:
    """All the places in `source`, and each time slot's seats by place. None if it has no time slots."""
    findings: Findings
    try:
        findings = read_places(source, options, limits)
    except ReadError as error:
        findings = error.findings
    question = next((each for each in findings.questions if offered_slots(each, findings)), None)
    if question is None:
        return None
    if len(offered := offered_slots(question, findings)) > MOST_ROUNDS:
        raise InputError(Problem(f"there are more than {MOST_ROUNDS} time slots", question.place))
    readings = {
        slot: read_places(source, replace(options, **{question.key: answer}), limits)  # type: ignore[arg-type]
        for slot, answer in offered.items()
    }
    seats = {slot: _seats(slot, found.entries, source) for slot, found in readings.items()}
    # What was skipped for one time slot, because it is another's, has been read after all.
    everywhere = set.intersection(*({*map(str, found.repairs)} for found in readings.values()))
    repairs = {
        str(repair): repair
        for found in readings.values()
        for repair in found.repairs
        if str(repair) in everywhere
        or not (repair.kind == "skipped" and any(slot in repair.message for slot in offered))
    }
    first = next(iter(readings.values()))
    merged = replace(
        first,
        entries=_merged([place for found in readings.values() for place in found.entries], source),
        repairs=list(repairs.values()),
        counts=Counter(repair.kind for repair in repairs.values()),
        questions=[each for each in first.questions if each.key != question.key],
    )
    return merged, seats


def _seats(slot: str, places: list[ListedPlace], source: Source) -> dict[str, int]:
    if all(place.capacity is None for place in places):
        raise InputError(Problem(f"it gives no seats for “{slot}”", source.name))
    return {place.name: place.capacity or 0 for place in places}


def _merged(places: list[ListedPlace], source: Source) -> list[ListedPlace]:
    """Each place once. Only its seats may differ from one time slot to another."""
    known: dict[str, ListedPlace] = {}
    for place in places:
        first = known.setdefault(place.name, place)
        if replace(first, capacity=None, description="") != replace(place, capacity=None, description=""):
            cause = (
                f"“{place.name}” has different minimums or supervisors by time slot, which a poll cannot keep"
            )
            raise InputError(Problem(cause, source.name))
        known[place.name] = replace(first, description=first.description or place.description)
    return list(known.values())
