"""Everything that comes beside the people's lists: further files, and the other sheets of a workbook."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from solver.errors import InputError, Problem
from solver.formats.draft import Draft
from solver.formats.jsonform import Document, read_document
from solver.formats.names import Names
from solver.formats.options import Source
from solver.formats.plaintext import read_text
from solver.formats.report import ReadContext
from solver.formats.tables import open_sheets
from solver.formats.tables.book import Book, holds_rankings
from solver.formats.tables.capacities import holds_capacities
from solver.formats.tables.place_columns import link_supervisors
from solver.formats.tables.sheet import Sheet
from solver.formats.tables.side_tables import SideTable, check_names
from solver.formats.tables.typed_list import typed_lists

_BOUNDS_LINES = re.compile(r"(?:\s*+[^\n=\t;]++= *\d[\w .–-]*+)++\s*")
_LONGEST_PLAIN_LIST = 500_000


class Opened(NamedTuple):
    """A file, its format, and its text, which a workbook lacks."""

    source: Source
    kind: str
    text: str | None


class SideFiles:
    """Opens the side files first, since their places help to read the choices, and reads them afterwards."""

    def __init__(self, context: ReadContext) -> None:
        self.context = context
        self.parts: list[Draft | SideTable] = []
        self.main_sheets: list[Sheet] = []
        self.ranked: Draft | SideTable | None = None

    @property
    def tables(self) -> list[SideTable]:
        """Every table, in the order given."""
        return [part for part in self.parts if isinstance(part, SideTable)]

    def add_capacities(self, file: Opened) -> None:
        """Take a `file` of places, supervisors or people. Raises `InputError` if it cannot be opened."""
        if file.text is not None and (file.kind in ("json", "text") or _BOUNDS_LINES.fullmatch(file.text)):
            self.parts.append(self._parsed(file, "capacities"))
            return
        tables = self._open(file)
        for side in tables:
            side.holds = side.as_named() or _kind_of(side)
        if not any(side.holds for side in tables):
            max(tables, key=lambda side: len(side.table.filled)).holds = "places"

    def add_rankings(self, file: Opened) -> None:
        """Take a `file` of the places' rankings. Raises `InputError` if it cannot be opened, or has none."""
        if file.text is not None and file.kind in ("json", "text"):
            self.ranked = self._parsed(file, "rankings")
            if not self.ranked.has_rankings:
                raise InputError(Problem("there are no rankings in it", file.source.name))
            return

        def fit(side: SideTable) -> tuple[bool, ...]:
            table = side.table
            return (
                side.as_named() == "rankings",
                holds_rankings(table),
                not holds_capacities(table),
                len(table.filled) > 1,
            )

        self.ranked = max(self._open(file), key=fit)
        self.ranked.holds = "rankings"

    def add_sheets(self, book: Book) -> None:
        """Take the other sheets of `book`. What a file of its own gives, they do not."""
        self.main_sheets.append(book.main.sheet)
        sized = any(next(self._place_names(part), None) for part in self.parts)
        tables = [SideTable.open(table.sheet, self.context) for table in book.others]
        for side in tables:
            side.holds = side.as_named() or _kind_of(side)
            if side.holds == "places" and sized and not side.given:
                side.holds = ""
            elif (
                not side.holds
                and not self.ranked
                and holds_rankings(side.table)
                and len(side.table.filled) > 1
            ):
                side.holds, self.ranked = "rankings", side
        self.parts[:0] = tables

    def _parsed(self, file: Opened, role: str) -> Draft:
        text, name = file.text or "", file.source.name
        if file.kind == "json":
            return read_document(Document(text, name, self.context), self.context, role)
        return read_text(text, name, self.context, "jobs" if role == "rankings" else role)

    def _open(self, file: Opened) -> list[SideTable]:
        text, context = file.text, self.context
        sheets = open_sheets(file.source, text, context)
        may_be_list = text and len(sheets) == 1 and len(text) < _LONGEST_PLAIN_LIST and "\t" not in text
        typed = typed_lists(text or "", file.source.name, context) if may_be_list else []
        tables = [SideTable.open(sheet, context, typed) for sheet in sheets[:200]]
        self.parts += tables
        return tables

    def _place_names(self, part: Draft | SideTable) -> Iterator[str]:
        if isinstance(part, Draft):
            yield from (job.name for job in part.jobs)
        elif part.holds == "places":
            yield from part.place_names(self.context)

    def known_places(self) -> Names:
        """The places that the files name. Raises `InputError` if the options name an absent table."""
        check_names([*self.main_sheets, *(side.table.sheet for side in self.tables)], self.context)
        return Names(name for part in self.parts for name in self._place_names(part))

    def read_places(self, main: Draft) -> list[Draft]:
        """The drafts of places, supervisors and people's rules that go with `main`. Raises `InputError`."""
        context, ranked = self.context, self.ranked
        chosen = Names([*main.people.compact().names, *(job.name for job in main.jobs)] if self.parts else ())
        tables = [side for side in self.tables if side.holds == "places"]
        for side in tables:
            side.settle(chosen, context)
        link_supervisors([(side.table, side.roles) for side in tables], chosen)
        view = context.findings.table
        across = main.people.names if view and view.layout == "grid" else []
        drafts = [draft for part in self.parts if (draft := self._draft_of(part, chosen, across))]
        sized = any(job.capacity is not None for draft in drafts for job in draft.jobs)
        if isinstance(ranked, Draft):
            if not sized and (ranked.groups or any(job.capacity is not None for job in ranked.jobs)):
                drafts.append(ranked)
            return drafts
        for side in self.tables:
            if side.holds == "rankings" and side.gives_seats(chosen, Names(main.people.owners)):
                side.settle(chosen, context)
                if side.given or not sized or "place" not in side.roles:
                    drafts.append(side.read_places(chosen, context))
        return drafts

    def _draft_of(self, part: Draft | SideTable, chosen: Names, across: list[str]) -> Draft | None:
        if isinstance(part, Draft):
            return part
        if part.holds == "people":
            places = Names([*chosen.names, *self.known_places().names])
            return part.read_people(places, self.context)
        return part.read_places(chosen, self.context, across) if part.holds == "places" else None

    def read_rankings(self, main: Draft, owners: Names) -> Draft | None:
        """The `owners`' rankings of the people in `main`, if a side file has any. Raises `InputError`."""
        ranked = self.ranked or next((side for side in self.tables if side.holds == "rankings"), None)
        if ranked is None and not main.has_rankings and self.tables:
            people = Names(main.people.owners, main.aliases)
            ranked = next((s for s in self.tables if s.holds == "places" and s.ranks_people(people)), None)
        return ranked.read_rankings(main, owners, self.context) if isinstance(ranked, SideTable) else ranked

    def show(self) -> None:
        """Add each table's top to the findings, however far the reading got."""
        for side in self.tables:
            side.show(self.context)

    def close(self) -> None:
        """Report every cell of the tables that was not read."""
        for side in self.tables:
            side.table.close(self.context)


def _kind_of(side: SideTable) -> str:
    return "people" if side.is_about_people() else "places" if holds_capacities(side.table) else ""
