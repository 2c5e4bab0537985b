"""Places, people and supervisors on their way into a poll."""

from collections.abc import Mapping
from typing import NotRequired, Required, TypedDict


class PlaceDetails(TypedDict, total=False):
    description: str
    capacity: int
    slot_seats: dict[str, int] | None
    minimum: int
    may_close: bool


class NewPlace(PlaceDetails, total=False):
    name: Required[str]
    supervisor: str


class NewPerson(TypedDict, total=False):
    name: Required[str]
    email: str
    priority: int
    excluded: list[str]
    absent: list[str]


class NewSupervisor(TypedDict, total=False):
    name: Required[str]
    email: str
    capacity: int | None
    minimum: int


class Roster(TypedDict):
    """What a poll is made from, and what the organiser should know about how it was read."""

    places: list[NewPlace]
    supervisors: list[NewSupervisor]
    people: list[NewPerson]
    slots: NotRequired[list[str]]
    warnings: list[str]
    questions: list[Mapping[str, object]]
