"""A plain list of places, or of people, on its own: for setting up a poll before anyone has chosen.

>>> from solver.formats import Source
>>> [place] = read_places(Source.from_text("Project,Summary,Max\\nRobot,An arm that draws,2")).entries
>>> place.name, place.description, place.capacity
('Robot', 'An arm that draws', 2)
>>> [person] = read_people(Source.from_text("Ada Lee,ada@example.org")).entries
>>> person.name, person.email
('Ada Lee', 'ada@example.org')
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Generic, TypeVar

from solver.errors import InputError, Problem
from solver.formats.cells import fold
from solver.formats.draft import Draft
from solver.formats.options import Limits, Options, Source
from solver.formats.reader import File, load, sniff
from solver.formats.report import Findings, ReadContext, ReadError

Listed = TypeVar("Listed")


@dataclass(frozen=True)
class ListedPlace:
    """`capacity` is None where the file gives none, and so is `supervisor_capacity`."""

    name: str
    description: str = ""
    capacity: int | None = None
    minimum: int = 0
    may_close: bool = False
    supervisor: str = ""
    supervisor_capacity: int | None = None
    supervisor_email: str = ""


@dataclass(frozen=True)
class ListedPerson:
    """The person's priority gives them `weight` votes. They may not have the `excluded` places."""

    name: str
    email: str = ""
    weight: int = 1
    excluded: tuple[str, ...] = ()


@dataclass
class Roster(Findings, Generic[Listed]):
    """The `entries` of a list in the file's order, and how they were arrived at."""

    entries: list[Listed] = field(kw_only=True)


def read_places(
    file: File, options: Options | None = None, limits: Limits | None = None
) -> Roster[ListedPlace]:
    """The places in `file`, in any shape that `read` takes as capacities, under `options` and `limits`.

    Raises:
        ReadError: For bad input, and for a question that `options` must settle.
    """
    return _read(file, _places, ReadContext(options, limits))


def read_people(
    file: File, options: Options | None = None, limits: Limits | None = None
) -> Roster[ListedPerson]:
    """The people in `file`, a table or a name on each line, under `options` and `limits`. None is merged.

    Raises:
        ReadError: For bad input, and for a question that `options` must settle.
    """
    return _read(file, _people, ReadContext(options, limits))


def _read(
    file: File, entries_of: Callable[[Source, ReadContext], list[Listed]], context: ReadContext
) -> Roster[Listed]:
    try:
        source = load(file, context)
        entries = entries_of(source, context)
        context.limits.check_count(source.name, names=len(entries))
        if not entries:
            raise InputError(Problem("no names were found in it", source.name))
    except InputError as error:
        raise ReadError(error.problems, context.findings) from error
    return Roster(**vars(context.findings), entries=entries)


def _places(source: Source, context: ReadContext) -> list[ListedPlace]:
    from solver.formats.side_files import Opened, SideFiles  # As in `reader`, only those who need it load it.

    side = SideFiles(context)
    side.add_capacities(Opened(source, *sniff(source, context)))
    try:
        side.known_places()
        drafts = side.read_places(Draft(source.name))
        descriptions, addresses = (
            {name: text for table in side.tables for name, text in table.texts_by(*roles).items()}
            for roles in (("place", "description"), ("supervisor", "supervisor-email"))
        )
        side.close()
    finally:
        side.show()
    groups = [group for draft in drafts for group in draft.groups]
    limits = {fold(name): g.capacity for g in groups for name in (g.name, g.alias) if g.capacity is not None}
    owner = {job: group.name for group in groups for job in group.jobs}
    return [
        ListedPlace(
            job.name,
            descriptions.get(job.name, ""),
            job.capacity,
            job.minimum or 0,
            job.may_close,
            owner.get(job.name, ""),
            limits.get(fold(owner[job.name])) if job.name in owner else None,
            addresses.get(owner.get(job.name, ""), ""),
        )
        for draft in drafts
        for job in draft.jobs
    ]


def _people(source: Source, context: ReadContext) -> list[ListedPerson]:
    from solver.formats.tables.people_list import read_people_list  # As in `_places`.

    return [ListedPerson(*each) for each in read_people_list(source, sniff(source, context)[1], context)]
