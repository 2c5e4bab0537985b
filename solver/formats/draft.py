"""What a parser makes of one file, before any name is matched or any list repaired."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from solver.errors import InputError, Problem
from solver.formats.cells import seats
from solver.formats.named_lists import Entry as Entry
from solver.formats.named_lists import NamedLists
from solver.formats.report import Extras, quoted

MOST_PROBLEMS = 1000

Choices = list[str | list[str]]


@dataclass(slots=True)
class Job:
    """`alias` is a second name that lists may use, such as a title beside a code."""

    name: str
    capacity: int | None = None
    line: int | None = None
    alias: str = ""
    minimum: int | None = None
    may_close: bool = False


@dataclass(slots=True)
class Group:
    """A supervisor. `capacity` is None where the file sets no limit."""

    name: str
    capacity: int | None = None
    jobs: list[str] = field(default_factory=list)
    line: int | None = None
    alias: str = ""
    minimum: int | None = None


@dataclass(slots=True)
class PersonRule:
    """How many votes a person casts, and the `job` to which they are assigned, if any."""

    person: str
    weight: int = 1
    job: str | None = None
    line: int | None = None


@dataclass
class Draft:
    """The contents of one file or sheet.

    `exact` says that names mean just what they say, so `robot` and `Robot` may be two jobs; `literal`
    says so of some names only. With `closed`, a list that names an undeclared job is an error.
    `aliases` maps other names of a person, such as an email address, to the person. An owner in
    `rankings` may be a job or a supervisor, and `one_scale` says that a rank means the same in all of them.
    `names_all_jobs` marks a plain list of places, from which none should be missing.
    """

    place: str
    model: str | None = None
    people: NamedLists = field(default_factory=NamedLists.of)
    jobs: list[Job] = field(default_factory=list)
    groups: list[Group] = field(default_factory=list)
    rankings: NamedLists | None = None
    exact: bool = False
    literal: set[str] = field(default_factory=set)
    closed: bool = False
    numbered: bool = False
    aliases: dict[str, str] = field(default_factory=dict)
    extras: Extras = field(default_factory=Extras)
    group_rankings: NamedLists | None = None
    one_scale: bool = False
    names_all_jobs: bool = False
    person_rules: list[PersonRule] = field(default_factory=list)

    @property
    def has_rankings(self) -> bool:
        """Whether any job or group gives a ranking, even an empty one."""
        return self.rankings is not None or self.group_rankings is not None


def flatten(choices: Choices) -> Iterator[str]:
    """The names in `choices`, best first, without their ties."""
    for choice in choices:
        if isinstance(choice, str):
            yield choice
        else:
            yield from choice


def from_tiers(tiers: Iterable[list[str]]) -> Choices:
    """A list from `tiers` of equally good names, best first. Empty tiers are passed over."""
    return [tier[0] if len(tier) == 1 else tier for tier in tiers if tier]


def by_rank(ranked: Iterable[tuple[float, str]]) -> Choices:
    """A list from `ranked` pairs of a rank and a name, lowest rank first; equal ranks tie."""
    tiers: dict[float, list[str]] = {}
    for rank, name in ranked:
        tiers.setdefault(rank, []).append(name)
    return from_tiers(tiers[rank] for rank in sorted(tiers))


class Faults:
    """Gathers a file's errors, so that the user sees them all at once."""

    def __init__(self, place: str) -> None:
        self.place = place
        self.problems: list[Problem] = []

    def add(self, message: str, line: int | None = None) -> None:
        """Note the fault `message` at `line`. Raises `InputError` once there are too many."""
        self.problems.append(Problem(message, self.place, line))
        if len(self.problems) >= MOST_PROBLEMS:
            self.stop_if_any()

    def seats(self, cell: str, line: int | None, what: str = "capacity") -> int | None:
        """The whole number in `cell`, or None. A bad one is noted at `line` as a fault in `what`."""
        if (value := seats(cell)) is None and cell:
            self.add(f"the {what} {quoted(cell)} is not a whole number, 0 or more", line)
        return value

    def stop_if_any(self) -> None:
        """Raise `InputError` with the faults, if there are any."""
        if self.problems:
            raise InputError(self.problems)


class BadLine(Exception):
    """A fault in one line. The parser that catches it knows which."""
