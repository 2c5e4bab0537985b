"""Places and supervisors from a table: their seats, minimums and who belongs to whom."""

import re
from collections.abc import Mapping

import numpy as np

from solver._compiled.kernel import Ints
from solver.formats.cells import as_name, fold, typed_seats
from solver.formats.draft import Draft, Faults, Group, Job
from solver.formats.report import ReadContext, listing, quoted
from solver.formats.tables import words
from solver.formats.tables.ledger import Fate
from solver.formats.tables.place_columns import headed_roles, is_count
from solver.formats.tables.scales import NO, grade
from solver.formats.tables.sheet import distinct_rows
from solver.formats.tables.supervisor_columns import FURTHER_PLACE
from solver.formats.tables.table import Table

PLENTY = 1_000_000
"""The seats of a place without a limit."""
_COUNTS = ("seats", "minimum", "supervisor-seats", "supervisor-minimum", "project-limit", "teams")
_MOST_WARNED = 100
_RANGE = re.compile(r"(\d{1,4}) ?(?:[-–]|to) ?(\d{1,4})(?: students| people)?")
_READ = (*_COUNTS, "place", "alias", "may-close", "supervisor", "supervisor-alias")


def holds_capacities(table: Table) -> bool:
    """Whether `table`, a workbook's sheet, is about places or supervisors rather than people."""
    if not table.header_row:
        return len(table.filled) == 2 and bool(words.CAPACITY.search(words.plain(table.name or "")))
    roles = headed_roles(table)
    personal = any(table.says(c, words.CHOICE) or table.says(c, words.RANK) for c in table.filled)
    if personal and roles.get("place") == table.filled[0] and "seats" in roles:
        return not any(map(words.person_role, table.headings))  # Places with their seats and their rankings.
    sized = roles.keys() & {"seats", "supervisor-seats", "project-limit"} or roles.keys() >= {
        "place",
        "supervisor",
    }
    named = words.CAPACITY.search(words.plain(table.name or "")) and roles.get("place") in table.filled[:1]
    by_day = named and all(is_count(table, c) for c in table.filled[1:])
    return bool(sized or by_day) and not personal and len(table.filled) <= 15


def add_places(
    draft: Draft,
    table: Table,
    rows: Ints,
    roles: Mapping[str, int],
    context: ReadContext,
    loosely: bool = False,
) -> None:
    """Put in a draft the places and supervisors of some rows, and enter their cells in the ledger.

    Args:
        draft: Where they go.
        table, rows, roles: The rows, and what each column is for. A place may come on several rows.
        context: Where rows that name nothing are reported.
        loosely: Whether names that differ only in case are one place.

    Raises:
        InputError: With each cell that is no number, and each place that is given two different ones.
    """
    used = {role: column for role, column in roles.items() if role in _READ or role.startswith(FURTHER_PLACE)}
    reader = _Reader(table, used, context, loosely)
    key = used["supervisor" if reader.of_groups else "place"]
    nameless = rows[table.codes[rows, key] == 0]
    for line in table.lines[nameless].tolist():
        context.repair("skipped", "this row names no place, and was not read", table.place, line)
    table.ledger.enter(Fate.REPORTED, nameless)
    table.ledger.enter(Fate.USED, rows, list(used.values()))
    rows = rows[table.codes[rows, key] != 0]
    cells = table.codes[np.ix_(rows, list(used.values()))]
    first = distinct_rows(cells)[0]
    for line, codes in zip(table.lines[rows[first]].tolist(), cells[first].tolist(), strict=True):
        reader.add({role: table.texts[code] for role, code in zip(used, codes, strict=True)}, line)
    reader.faults.stop_if_any()
    draft.jobs, draft.groups = list(reader.jobs.values()), list(reader.groups.values())


def report_shared_seats(table: Table, rows: Ints, roles: Mapping[str, int], context: ReadContext) -> None:
    """Warn `context` where several `rows` of `table` have one place, or one merged cell of seats.

    `roles` says what each column is for.
    """
    places, lines = table.codes[rows, roles["place"]], table.lines[rows]
    counts = np.bincount(places, minlength=1)
    # A table with a row for each place and person repeats its places, and that is no fault.
    by_person = any(table.says(c, words.RANK) or table.says(c, words.SCORE) for c in table.filled)
    for code in (np.flatnonzero(counts[1:] > 1) + 1).tolist()[: 0 if by_person else _MOST_WARNED]:
        message = f"{quoted(table.texts[code])} has {counts[code]} rows, and their seats are not added up"
        context.repair("caution", message, table.place, int(lines[np.argmax(places == code)]))
    for merge in [merge for merge in table.sheet.merges if merge.column == roles.get("seats")][:_MOST_WARNED]:
        if len(covered := np.unique(places[(lines >= merge.line) & (lines <= merge.last_line)])) > 1:
            names = listing(table.texts[code] for code in covered.tolist() if code)
            message = f"{names} each get all the seats in their merged cell; to share them, give a supervisor"
            context.repair("caution", message, table.place, merge.line)


class _Reader:
    """With `of_groups`, each row is a supervisor, perhaps with a list of their places."""

    def __init__(self, table: Table, roles: Mapping[str, int], context: ReadContext, loosely: bool) -> None:
        self.table, self.context, self.faults, self.loosely = table, context, Faults(table.place), loosely
        self.further = [role for role in roles if role.startswith(FURTHER_PLACE)]
        self.of_groups = "supervisor" in roles and (
            "place" not in roles or bool(self.further) or _lists_places(table, roles)
        )
        self.must_run = "may-close" in roles and table.says(roles["may-close"], words.MUST_RUN)
        self.jobs: dict[str, Job] = {}
        self.groups: dict[str, Group] = {}

    def add(self, row: dict[str, str], line: int) -> None:
        job, owner = as_name(row.get("place", "")), as_name(row.get("supervisor", ""))
        if "minimum" not in row and (span := _RANGE.fullmatch(row.get("seats", ""))):
            row = row | {"minimum": span[1], "seats": span[2]}
            message = f"{quoted(span[0])} is read as a minimum of {span[1]} and a capacity of {span[2]}"
            self.context.repair("caution", message, self.table.place, line)
        counts = {role: self._count(row[role], role, line) for role in _COUNTS if role in row}
        if (most := counts.get("project-limit")) is not None:
            message = f"{quoted(owner)} runs at most {most} projects; only a limit on people is modelled"
            self.context.repair("not-modelled", message, self.table.place, line)
        if (teams := counts.get("teams")) is not None and (size := counts.get("seats")) is not None:
            counts["seats"] = min(teams * size, PLENTY)
            message = f"{quoted(job)} gets {teams} × {size} seats, which need not be filled a team at a time"
            self.context.repair("caution", message, self.table.place, line)
        limit, least = counts.get("supervisor-seats"), counts.get("supervisor-minimum")
        if self.of_groups:
            limit, least = counts.get("seats") if limit is None else limit, least or counts.get("minimum")
        else:
            new = Job(job, None, line, as_name(row["alias"]) if "alias" in row else "")
            place = self.jobs.setdefault(fold(job) if self.loosely else job, new)
            self._bound(place, counts.get("seats"), counts.get("minimum"), "capacities", line)
            place.may_close |= "may-close" in row and self._may_close(row["may-close"], line)
        if owner:
            alias = as_name(row.get("supervisor-alias", ""))
            group = self.groups.setdefault(fold(owner), Group(owner, None, [], line, alias))
            self._bound(group, limit, least, "limits", line)
            if self.further:
                group.jobs += filter(None, [job, *(as_name(row[role]) for role in self.further)])
            else:
                group.jobs += _members(job) if self.of_groups else [job]

    def _count(self, cell: str, role: str, line: int) -> int | None:
        if len(cell) < 10 and cell.isdecimal():
            return int(cell)
        if "minimum" not in role and (cell == "∞" or words.UNLIMITED.search(words.plain(cell))):
            message = f"{quoted(cell)} is read as {PLENTY:,} seats"
            self.context.repair("caution", message, self.table.place, line)
            return PLENTY
        if words.is_blank(cell):
            return None
        if (count := typed_seats(cell)) is not None and ("minimum" not in role or cell[0].isdigit()):
            return count
        return self.faults.seats(cell, line, "minimum" if "minimum" in role else "capacity")

    def _bound(self, owner: Job | Group, most: int | None, least: int | None, kind: str, line: int) -> None:
        if most is not None and owner.capacity not in (None, most):
            self.faults.add(f"{quoted(owner.name)} is given two {kind}, {owner.capacity} and {most}", line)
        if least is not None and owner.minimum not in (None, least):
            self.faults.add(f"{quoted(owner.name)} is given two minimums, {owner.minimum} and {least}", line)
        owner.capacity = owner.capacity if most is None else most
        owner.minimum = owner.minimum if least is None else least
        if most is not None and least is not None and least > most:
            self.faults.add(
                f"the minimum of {quoted(owner.name)}, {least}, is above its capacity of {most}", line
            )

    def _may_close(self, cell: str, line: int) -> bool:
        level = NO if words.is_blank(cell) else {"1": 0, "0": NO}.get(as_name(cell), grade(cell))
        if level is None or 2 < level < NO:
            self.faults.add(
                f"expected yes or no for whether a place may close, and found {quoted(cell)}", line
            )
        return (level != NO) != self.must_run


def _lists_places(table: Table, roles: Mapping[str, int]) -> bool:
    """`Supervisor, Capacity, Projects` has a row for each supervisor, not for each project."""
    heading = words.plain(table.headings[roles["place"]])
    plural = re.search(r"\b(projects|jobs|topics|places|courses|projecten|projekte|projets)\b", heading)
    owners = table.values(roles["supervisor"])
    listed = table.mostly(roles["place"], re.compile(r"[;|]|^\d+(,? \d+)+$").search, 0.3)
    one_each = len(set(owners)) == len(owners) and not roles.keys() >= {"seats", "supervisor-seats"}
    return one_each and bool(plural or (listed and not table.header_row))


def _members(cell: str) -> list[str]:
    mark = next((mark for mark in ";|," if mark in cell), None)
    if mark is None and not all(re.search(r"\d", word) for word in cell.split()):
        return [cell]
    return [as_name(part.strip()) for part in cell.split(mark) if part.strip()]
