"""The tables beside the people's choices, in further files or sheets: places, rankings and people."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field

import numpy as np

from solver.errors import InputError, Problem
from solver.formats.cells import as_name, fold, mend_all
from solver.formats.draft import Draft, PersonRule
from solver.formats.named_lists import pick
from solver.formats.names import Names
from solver.formats.options import EVERY_DAY, SIDE_ROLES
from solver.formats.report import ReadContext, TrialContext, listing, quoted
from solver.formats.tables import days, place_columns, words
from solver.formats.tables.bare_seats import is_bare, read_bare_seats
from solver.formats.tables.capacities import add_places, report_shared_seats
from solver.formats.tables.data_rows import TOTAL_ROW
from solver.formats.tables.identity import Identity, find_identity
from solver.formats.tables.ledger import Fate
from solver.formats.tables.people import People, gather_people
from solver.formats.tables.person_rules import PersonRules, rule_of
from solver.formats.tables.place_columns import PLACE_ROLES
from solver.formats.tables.rankings import RankingReader, has_rankings
from solver.formats.tables.sheet import Sheet
from solver.formats.tables.supervisor_columns import fill_down
from solver.formats.tables.table import Table


@dataclass
class SideTable:
    """A table that `holds` places, rankings, people, or nothing that is read.

    `given` has the columns that the user names, by role, and `roles` those of places as they are settled.
    `typed` has the same text as a list that someone typed, in each way that fits.
    """

    table: Table
    holds: str
    given: dict[str, list[int]]
    typed: Sequence[Sheet] = ()
    roles: dict[str, int] = field(default_factory=dict)
    shown: dict[int, str] = field(default_factory=dict)

    @staticmethod
    def open(sheet: Sheet, context: ReadContext, typed: Sequence[Sheet] = ()) -> "SideTable":
        """The `sheet` and its `typed` forms, with what the options in `context` name for it."""
        options = context.options
        header_row = next((row for name, row in options.side_header_rows if sheet.is_called(name)), None)
        table = Table(sheet, context, header_row)
        given = table.named_columns(options)
        table.set_aside(given.get("ignore", ()))
        return SideTable(table, "", given, () if given or header_row is not None else typed)

    def as_named(self) -> str:
        """What the table holds by the roles that the user names, if they show it."""
        roles = self.given.keys() - {"ignore", "day"}
        if roles & {"choice", "rank"}:
            return "rankings"
        return "people" if roles & {"priority", "assigned"} else "places" if roles else ""

    def is_about_people(self) -> bool:
        """Whether it has a row for each person, with a priority or an assigned place."""
        table = self.table
        if not any(rule_of(table, c) for c in table.filled) or "seats" in place_columns.rule_columns(table):
            return False
        about_places = any(table.says(c, words.JOB) and not rule_of(table, c) for c in table.filled)
        return not about_places and bool(find_identity(table, ReadContext()).name)

    def gives_seats(self, chosen: Names, people: Names) -> bool:
        """Whether a table of rankings has seats too. `Max` may be one of the `people`, or the `chosen`."""
        table, column = self.table, place_columns.rule_columns(self.table).get("seats")
        if self.given.keys() & (PLACE_ROLES - {"supervisor"}):
            return True
        if not table.header_row:  # `Robot,2,Ada,Ben` has one column of numbers, and those are no people.
            counts = [c for c in table.filled if place_columns.is_count(table, c)]
            places = table.values(table.filled[0]) if table.filled else []
            if len(counts) != 1 or len(set(places)) < len(places) or len(table.filled) < 3:
                return False
            return counts[0] != table.filled[0] and not table.mostly(counts[0], people.same, 0.3)
        if column is None or not place_columns.is_count(table, column):
            return False
        return not (people.same(table.headings[column]) or chosen.same(table.headings[column]))

    def place_names(self, context: ReadContext) -> Iterator[str]:
        """The names that it gives to places, as far as `context` can tell before the choices are read."""
        with suppress(InputError):  # The reading itself will say what is wrong.
            trial = TrialContext(context.options, context.limits)
            table = self._upright(Names(()), trial)
            roles = place_columns.find_roles(table, Names(()), self._single_roles(), trial)
            texts, _ = table.cells([roles[role] for role in ("place", "alias") if role in roles])
            yield from mend_all(as_name, texts[1:])

    def _single_roles(self) -> dict[str, int]:
        """Among several columns that are named as seats, one for each day perhaps, the reader asks."""
        return {
            role: columns[0]
            for role, columns in self.given.items()
            if role != "ignore" and not (role == "seats" and len(columns) > 1)
        }

    def settle(self, chosen: Names, context: ReadContext) -> None:
        """Find the roles of a table of places, given the `chosen` ones. `context` may stop to ask."""
        if totals := [line for line, reason in self.table.left_out if reason == TOTAL_ROW]:
            self._restore_places(totals, chosen, context)
        self.table, given = self._upright(chosen, context), self._single_roles()
        table = self.table
        if is_bare(table, given):
            self.roles = {"seats": table.filled[0]}
            return
        if "day" not in given and (day := _day_column(table, chosen, context.options.day)) is not None:
            given["day"] = day
        self.roles = place_columns.find_roles(table, chosen, given, context)

    def _restore_places(self, totals: list[int], chosen: Names, context: ReadContext) -> None:
        """A place may be called `Total`. It is one if people chose it."""
        old, sheet = self.table, self.table.sheet
        rows = sheet.codes[np.isin(sheet.lines, totals)]
        if any(chosen.same(text) and not text.isdecimal() for text in pick(sheet.texts, rows.ravel())):
            self.table = Table(sheet, context, old.header_row, has_totals=False)
            self.table.set_aside(old.aside)

    def _upright(self, chosen: Names, context: ReadContext) -> Table:
        """A plain list with a cell for each line, and a row for each place if they stand across the top."""
        table = self.table
        if self.given or self.holds == "rankings":
            return table
        best = max((place_columns.coverage(table, c, chosen)[0] for c in table.filled[:40]), default=0)
        counts = [c for c in table.filled if place_columns.is_count(table, c)]
        if len(self.typed) > 1:
            sized, lines = (Table(sheet, context) for sheet in self.typed)
            if place_columns.coverage(sized, 0, chosen)[0] >= max(
                best, place_columns.coverage(lines, 0, chosen)[0]
            ):
                return sized
        if len(table) == 1 and not table.header_row and counts == table.filled and len(counts) > 2:
            return table.turned(None, context)
        top = table.headings if table.header_row else table.sample[0][1] if len(table) == 1 else []
        unheaded = len(table) == 1 and len(counts) > 2 and not place_columns.rule_columns(table).get("seats")
        if (table.header_row and unheaded) or sum(bool(chosen.same(cell)) for cell in top) > max(best, 1):
            labelled = table.header_row and table.filled and table.filled[0] not in counts
            return table.turned("Place" if labelled else None, context)
        if self.typed and table.width > 1:
            lines = Table(self.typed[-1], context)
            if place_columns.coverage(lines, 0, chosen)[0] > best or _split_wrongly(table, lines, chosen):
                table = lines
        if table.width == 1 and table.header_row and chosen.same(table.headings[0]):
            return Table(table.sheet, context, 0)
        return table

    def read_places(self, chosen: Names, context: ReadContext, across: Sequence[str] = ()) -> Draft:
        """Its places and supervisors, once settled. Raises `InputError` for faults, as `context` does to ask.

        A plain list without a heading must hold all the `chosen`: otherwise it is more likely another file.
        A bare column of seats may follow the places that stand `across` a grid.
        """
        table, roles, rows = self.table, self.roles, np.arange(len(self.table))
        if not len(table):
            raise InputError(Problem("there are headings and no rows below them", table.place))
        if roles.keys() == {"seats"}:
            return read_bare_seats(table, chosen, across, context)
        if "day" in roles:
            subject = [roles[role] for role in ("place", "supervisor") if role in roles]
            columns = days.with_session(table, rows, roles["day"], subject)
            rows = days.rows_of_day(table, rows, columns, context, _once_each(table, roles.get("place")))
        fill_down(table, roles, context)
        draft = Draft(table.place, names_all_jobs=not roles.keys() & PLACE_ROLES)
        add_places(draft, table, rows, roles, context)
        if self.holds == "places" and "place" in roles:
            report_shared_seats(table, rows, roles, context)
        doubtful = draft.names_all_jobs and not table.header_row and not self.given
        listed = Names(name for job in draft.jobs if doubtful for name in (job.name, job.alias))
        if doubtful and (missing := [name for name in chosen.names if not listed.find(name)]):
            message = (
                "expected a column of places and a column with their numbers of seats, or a list of all "
                f"the places, and this one lacks {listing(missing, 3)}"
            )
            raise InputError(Problem(message, table.place, int(table.lines[0])))
        if (
            doubtful
            and chosen
            and draft.jobs
            and not (chosen.find(first := draft.jobs[0].name) or "alias" in roles)
        ):
            message = f"nobody chose {quoted(first)}; if it is a heading, name its row (--side-header-rows)"
            context.repair("caution", message, table.place, int(table.lines[0]))
        return draft

    def texts_by(self, key: str, role: str) -> dict[str, str]:
        """The cells that have this `role`, such as descriptions, by the name that has the role `key`."""
        if not self.roles.keys() >= {key, role}:
            return {}
        name, text = self.roles[key], self.roles[role]
        self.table.ledger.enter(Fate.USED, columns=[text])
        return {as_name(cells[name]): cells[text] for _, cells in self.table.rows if cells[text]}

    def read_people(self, places: Names, context: ReadContext) -> Draft:
        """Its people's rules, which may name the `places`. Raises `InputError`, as `context` does to ask."""
        people = gather_people(
            self.table, np.arange(len(self.table)), self.identity(), context, row_each=False
        )
        return Draft(self.table.place, person_rules=self.rules_of(people, places, context))

    def rules_of(self, people: People, places: Names, context: ReadContext) -> list[PersonRule]:
        """The rules on the rows of these `people`. The other arguments are those of `read_people`."""
        table, identity = self.table, self.identity()
        table.ledger.enter(Fate.USED, columns=identity.columns)
        self.shown = dict.fromkeys(identity.name, "person")
        self.roles = {role: c for role, c in self._single_roles().items() if role in ("priority", "assigned")}
        rules = PersonRules(table, np.arange(len(table)), people.owner, people.names, context)
        return rules.read(self.roles, set(identity.columns), places)

    def identity(self) -> Identity:
        """The columns that say who each row is."""
        table, found = self.table, find_identity(self.table, ReadContext())
        worded = [c for c in table.filled if c not in found.ids and not place_columns.is_count(table, c)]
        headed = [c for c in found.name if table.headings[c]]
        name = self.given.get("person") or headed or worded[:1] or found.name or table.filled[:1]
        return Identity(name, self.given.get("email", found.ids))

    def ranks_people(self, people: Names) -> bool:
        """Whether the columns that were not read for places rank the `people`."""
        return has_rankings(
            self.table, people, [c for c in self.table.filled if c not in self.roles.values()]
        )

    def read_rankings(self, main: Draft, owners: Names, context: ReadContext) -> Draft:
        """The `owners`' rankings of the people in `main`. Raises `InputError`, as `context` does to ask."""
        key = self.roles.get("place", self.roles.get("supervisor"))
        self.table.set_aside(c for c in self.roles.values() if c != key)
        reader = RankingReader(self.table, main, owners, context)
        try:
            return reader.read(self.given)
        finally:
            self.shown = reader.roles

    def show(self, context: ReadContext) -> None:
        """Add its top, with the roles found so far, to the findings of `context`."""
        roles = self.shown | {c: role for role, c in self.roles.items() if role in SIDE_ROLES}
        roles |= {c: role for role, columns in self.given.items() for c in columns}
        context.findings.side_tables.append(self.table.view([], roles, self.holds))


def _split_wrongly(table: Table, lines: Table, chosen: Names) -> bool:
    """Whether a few titles were split at their commas, or lines such as `Project 1` at their spaces."""
    counts = [c for c in table.filled if place_columns.is_count(table, c)]
    sparse = all(c not in counts and 2 * len(table.values(c)) <= len(table.sample) for c in table.filled[1:])
    if sparse and not all(table.headings):
        return True
    spaced, first = not any(mark in text for text in lines.values(0) for mark in ",;|"), table.values(0)
    return spaced and not chosen and (len(set(first)) < len(first) or not counts)


def _day_column(table: Table, chosen: Names, day: str | None) -> int | None:
    """Where no place has a second row, a column of days must plainly name days, or have the `day`."""
    found = [c for c in table.filled if days.is_day_column(table, c) and not place_columns.is_count(table, c)]
    found += [c for c in table.filled if words.DAY.fullmatch(words.plain(table.headings[c]))]
    key = max(table.filled[:40], key=lambda c: place_columns.coverage(table, c, chosen), default=0)
    if _once_each(table, key) and day in (None, EVERY_DAY):
        found = [c for c in found if len(set(table.values(c))) > 1 and table.mostly(c, words.is_timely, 1)]
    elif _once_each(table, key):
        found = [c for c in found if fold(day or "") in map(fold, table.values(c))]
    return next((c for c in found if c != key and table.headings[key]), None)


def _once_each(table: Table, column: int | None) -> bool:
    names = [fold(name) for name in table.values(column)] if column is not None else []
    return bool(names) and len(set(names)) == len(names)


def check_names(sheets: list[Sheet], context: ReadContext) -> None:
    """Raise `InputError` if the options in `context` name a table that is not among `sheets`."""
    for name, *_ in (*context.options.side_columns, *context.options.side_header_rows):
        if not any(sheet.is_called(str(name)) for sheet in sheets):
            among = f" among {listing(sheet.place for sheet in sheets)}" if sheets else ""
            raise InputError(f"columns are named for {quoted(name)}, but there is no such table{among}")
