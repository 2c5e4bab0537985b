"""How many places each person asks for, from a column that their file carried along."""

from typing import NamedTuple

from solver.errors import InputError, Problem
from solver.formats.cells import seats
from solver.formats.report import Extras, listing, quoted

MOST_PLACES = 100
_FAULTS_NAMED = 20


class OwnNumbers(NamedTuple):
    """The heading of the `column`, or None if there is none, and the numbers that people `wanted` in it."""

    column: str | None
    wanted: dict[str, int]


def own_numbers(extras: Extras) -> OwnNumbers:
    """The numbers in `extras` under a heading such as `Number of courses`. A blank cell gives none.

    Raises:
        InputError: Several columns have such a heading, or a cell is no number of places.
    """
    if not extras.columns:
        return OwnNumbers(None, {})
    from solver.formats.tables import words  # The table reader loads slowly.

    found = [c for c, heading in enumerate(extras.columns) if words.OWN_NUMBER.search(words.plain(heading))]
    if not found:
        return OwnNumbers(None, {})
    headings = [extras.columns[column] for column in found]
    if len(found) > 1:
        raise InputError(f"{listing(headings)} could each be a person’s number of places; rename all but one")
    cells = {
        person: row[found[0]] for person, row in extras.rows.items() if not words.is_blank(row[found[0]])
    }
    numbers = {person: seats(cell) for person, cell in cells.items()}
    wanted = {
        person: count for person, count in numbers.items() if count is not None and count <= MOST_PLACES
    }
    if faulty := [person for person in cells if person not in wanted]:
        raise InputError(
            Problem(
                f"{quoted(person)} needs a whole number from 0 to {MOST_PLACES}, not {quoted(cells[person])}",
                f"the column {quoted(headings[0])}",
            )
            for person in faulty[:_FAULTS_NAMED]
        )
    return OwnNumbers(headings[0], wanted)
