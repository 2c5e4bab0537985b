"""The JSON shape of a timetable. docs/rounds.md says what each key means."""

from typing import TypedDict

from solver.checking.result_form import ResultDocument


class Move(TypedDict):
    """In the `round` of this number, `person` has `place` where the vote alone gave `instead_of`."""

    round: int
    person: str
    place: str | None
    instead_of: str | None


class Unmet(TypedDict):
    """The job or group `name` misses its `rule`, "minimum" or "capacity", `by` so many seats.

    `round` is the time slot's number, or None where the rounds share their seats.
    """

    side: str
    name: str
    rule: str
    by: int
    round: int | None


class TimetableDocument(TypedDict):
    status: str
    places: dict[str, list[str | None]]
    rounds: list[ResultDocument]
    names: list[str]
    slots: bool
    wanted: dict[str, int]
    absent: dict[str, list[int]]
    weights: list[dict[str, int]]
    pinned: dict[str, int]
    moves: list[Move]
    fewest_moves: bool
    placed: int
    most: int | None
    most_proved: bool
    closed: list[str]
    unmet: list[Unmet]
    place: str
    time_limited: bool
