"""A column of seats that names no places: its rows go by the places' numbers, or by a grid's columns."""

from collections.abc import Mapping, Sequence

from solver.errors import InputError, Problem
from solver.formats.draft import Draft, Faults, Job
from solver.formats.names import Names
from solver.formats.report import ReadContext, quoted
from solver.formats.tables import words
from solver.formats.tables.ledger import Fate
from solver.formats.tables.place_columns import is_count
from solver.formats.tables.table import Table
from solver.wording import counted


def is_bare(table: Table, given: Mapping[str, int]) -> bool:
    """Whether `table` holds seats alone, by the `given` roles, its heading, or a number that recurs.

    Numbers that all differ may be a list of numbered places.
    """
    if len(table.filled) != 1 or not is_count(table, column := table.filled[0]):
        return False
    if given:
        return given == {"seats": column}
    if table.header_row:
        return table.says(column, words.CAPACITY) and not table.says(column, words.GROUP)
    return len(set(table.values(column))) < len(table.values(column))


def read_bare_seats(table: Table, chosen: Names, across: Sequence[str], context: ReadContext) -> Draft:
    """The places whose seats `table` lists. `context` is told how they were paired.

    `across` has a grid's places from left to right, if there is a grid, and `chosen` those on the lists.

    Raises:
        InputError: The places have no order that fits the rows, or a cell is no number.
    """
    column, lines = table.filled[0], table.lines.tolist()
    first = 0 if "0" in chosen.names else 1
    numbered = [str(first + k) for k in range(len(lines))]
    if chosen.names.keys() <= set(numbered):
        names, order = numbered, "by their numbers"
    else:
        names, order = list(across), "in the order of the grid’s columns"
    if len(names) != len(lines) or lines[-1] - lines[0] >= len(lines):
        message = (
            f"nothing shows which place each of its {counted(len(lines), 'number')} is for; "
            "add a column that names the places"
        )
        raise InputError(Problem(message, table.place))
    draft, faults = Draft(table.place), Faults(table.place)
    for name, (line, cells) in zip(names, table.rows, strict=True):
        draft.jobs.append(Job(name, faults.seats(cells[column], line), line))
    faults.stop_if_any()
    table.ledger.enter(Fate.USED, columns=[column])
    message = f"it names no places, so its seats go to {quoted(names[0])} to {quoted(names[-1])}, {order}"
    context.repair("caution", message, table.place)
    return draft
