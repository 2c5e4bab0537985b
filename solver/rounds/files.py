"""A timetable as tables and files: by person, and by place and round."""

import json
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

from solver.reports.allocation import shown_answer
from solver.reports.printable import tables_page
from solver.rounds.documents import TimetableDocument
from solver.rounds.wording import round_text, timetable_verdict
from solver.spreadsheet import Cell, Table, csv_bytes, workbook

NOT_CHOSEN = "not their choice"
ABSENT = "(absent)"


@dataclass(frozen=True)
class TimetableReport:
    """A `timetable` under a `title`. `view`, "people" or "places", picks the table that comes first."""

    title: str
    timetable: TimetableDocument
    view: str = "people"

    @property
    def table(self) -> Table:
        """The table of the `view`."""
        return (by_place if self.view == "places" else by_person)(self.timetable)


def given_seats(timetable: TimetableDocument) -> Iterator[tuple[int, str, str, bool]]:
    """The round, person and place of every seat that `timetable` gives, and whether it is a leftover."""
    for number, result in enumerate(timetable["rounds"]):
        answer = shown_answer(result)
        yield from (
            (number, person, job, False) for person, job in (answer["matching"] if answer else {}).items()
        )
        yield from ((number, person, job, True) for person, job in result.get("leftovers", {}).items())


def by_person(timetable: TimetableDocument) -> Table:
    """A row for each person of `timetable`, with a column for each round. No place is a blank."""
    rows: dict[str, list[Cell]] = {person: [None] * len(timetable["names"]) for person in timetable["wanted"]}
    for person, numbers in timetable["absent"].items():
        for number in numbers:
            rows[person][number] = ABSENT
    for number, person, job, leftover in given_seats(timetable):
        rows[person][number] = f"{job} ({NOT_CHOSEN})" if leftover else job
    return Table(
        "By person", ["Person", *timetable["names"]], [[person, *row] for person, row in rows.items()]
    )


def by_place(timetable: TimetableDocument) -> Table:
    """A row for each seat of `timetable`. Time slots come in their order, and places by name within each."""
    slots, names = timetable["slots"], timetable["names"]
    seats = sorted(
        given_seats(timetable), key=lambda seat: (seat[0] * slots, seat[2].casefold(), seat[2], seat[1])
    )
    rows: list[list[Cell]] = [
        [job, names[number], person, NOT_CHOSEN if leftover else None]
        for number, person, job, leftover in seats
    ]
    return Table("By place", ["Place", "Time slot" if slots else "Round", "Person", "Note"], rows)


def claim_tables(timetable: TimetableDocument) -> list[Table]:
    """What each round of `timetable` claims, and the moves if there were any."""
    names, placed = timetable["names"], [shown_answer(result) for result in timetable["rounds"]]
    claims: list[list[Cell]] = [
        [name, answer["size"] if answer else None, round_text(result)]
        for name, answer, result in zip(names, placed, timetable["rounds"], strict=False)
    ]
    moves: list[list[Cell]] = [
        [names[move["round"]], move["person"], move["place"], move["instead_of"]]
        for move in timetable["moves"]
    ]
    tables = [Table("Rounds", ["Round", "Placed", "Given the rounds before it"], claims)]
    return [*tables, Table("Moves", ["Round", "Person", "Has", "In place of"], moves)] if moves else tables


def _html(report: TimetableReport) -> bytes:
    verdict = timetable_verdict(report.timetable)
    tables = [report.table]
    if report.view == "places":
        # On paper each place and time slot gets a list of its own, to hand to whoever runs it.
        lists: dict[str, list[list[Cell]]] = {}
        for job, name, person, note in report.table.rows:
            title = f"{job}, {name}" if report.timetable["slots"] else str(job)
            lists.setdefault(title, []).append([person, note])
        tables = [Table(title, ["Person", "Note"], rows) for title, rows in lists.items()]
    return tables_page(report.title, verdict, [*tables, *claim_tables(report.timetable)])


def _xlsx(report: TimetableReport) -> bytes:
    other = replace(report, view="people" if report.view == "places" else "places")
    return workbook([report.table, other.table, *claim_tables(report.timetable)])


TIMETABLE_FORMATS: dict[str, Callable[[TimetableReport], bytes]] = {
    "csv": lambda report: csv_bytes(report.table),
    "xlsx": _xlsx,
    "json": lambda report: json.dumps(report.timetable, ensure_ascii=False).encode(),
    "html": _html,
}
"""How to render a timetable in each of the formats of `solver.reports.FORMATS`."""
