"""Supervisors in a table of places, where no heading says so or a row does not repeat them."""

from collections.abc import Mapping

import numpy as np

from solver._compiled.kernel import Ints
from solver.formats.cells import fold, number
from solver.formats.names import Names
from solver.formats.report import ReadContext, quoted
from solver.formats.tables import words
from solver.formats.tables.table import Table

FURTHER_PLACE = "further-place-"
"""Begins the role of each column after the first that holds a supervisor's places."""


def _holds_numbers(table: Table, column: int) -> bool:
    return table.mostly(column, lambda cell: number(cell) is not None, 0.6)


def _as_written(table: Table, column: int) -> Ints:
    """The codes of `column`, with a merged cell's value on its first row alone."""
    return table.sheet.codes[np.isin(table.sheet.lines, table.lines), column]


def unheaded_supervisor(table: Table, chosen: Names) -> dict[str, int]:
    """The roles in rows like `Robot,2,Kim,3`, where a name recurs, always with the same number after it."""
    for c in table.filled[:-1] if not table.header_row else ():
        names, limits = table.values(c), table.values(c + 1)
        others = [d for d in table.filled if d not in (c, c + 1)]
        if (
            len(set(names)) < len(names) == len(limits)
            and len(set(zip(names, limits, strict=True))) == len(set(names))
            and [_holds_numbers(table, d) for d in (c, c + 1)] == [False, True]
            and not chosen.share(names)
            and any(_holds_numbers(table, d) and d - 1 in others for d in others)
        ):
            return {"supervisor": c, "supervisor-seats": c + 1}
    return {}


def limit_written_once(table: Table, roles: Mapping[str, int]) -> bool:
    """Whether the seats stand just where a supervisor is named, as a limit does that spans their places."""
    if not roles.keys() >= {"supervisor", "seats"} or "supervisor-seats" in roles:
        return False
    named, sized = (_as_written(table, roles[role]) != 0 for role in ("supervisor", "seats"))
    return abs(roles["supervisor"] - roles["seats"]) == 1 and not named.all() and np.array_equal(named, sized)


def further_places(table: Table, place: int, spare: list[int], chosen: Names) -> list[int]:
    """The `spare` columns that hold other places than the column `place`, and not other names for its own."""
    first, stem = set(map(fold, table.values(place))), _stem(table, place)

    def continues(column: int) -> bool:
        numbered = _holds_numbers(table, column)
        if numbered != _holds_numbers(table, place) or not first.isdisjoint(map(fold, table.values(column))):
            return False
        if table.headings[column]:
            return _stem(table, column) == stem
        own = {*map(chosen.same, table.values(column))} - {None}
        return not numbered and 2 * len(own) >= len(table.values(column))

    return [c for c in spare if c != place and continues(c)]


def _stem(table: Table, column: int) -> str:
    heading = table.headings[column]
    return found[1] if (found := words.ordinal(heading)) else words.plain(heading)


def fill_down(table: Table, roles: Mapping[str, int], context: ReadContext) -> None:
    """Give the rows of `table` that name no supervisor the one above, if `context` says or assumes so.

    Merged cells that were saved as CSV look like this. It is an open matter only while no name is repeated.
    """
    if not roles.keys() >= {"supervisor", "place"} or not len(table):
        return
    column = roles["supervisor"]
    owners = table.codes[:, column]
    blank = np.flatnonzero((owners == 0) & (table.codes[:, roles["place"]] != 0))
    if not (owners[0] and len(blank)) or np.count_nonzero(owners) != np.count_nonzero(np.unique(owners)):
        return
    example = quoted(table.texts[table.codes[blank[0], roles["place"]]])
    text = f"Some places, such as {example}, have no supervisor beside them. Whose are they?"
    choices = {"above": "they are the supervisor’s in the row above", "none": "they have no supervisor"}
    default = "above" if column < roles["place"] else "none"
    if context.decide("blank_supervisors", text, choices, table.place, default) == "above":
        above = np.maximum.accumulate(np.where(owners != 0, np.arange(len(table)), 0))
        table.codes = table.codes.copy()
        table.codes[blank, column] = owners[above[blank]]
    elif context.options.blank_supervisors is None:
        message = f"{example} has no supervisor beside it, so no supervisor’s limit covers it"
        context.repair("caution", message, table.place, int(table.lines[blank[0]]))
