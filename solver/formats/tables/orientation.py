"""Turn a table that has a column for each person the usual way round."""

from solver.formats.cells import fold
from solver.formats.names import Names
from solver.formats.report import ReadContext
from solver.formats.tables import words
from solver.formats.tables.identity import find_identity
from solver.formats.tables.layouts import position_of
from solver.formats.tables.proposals import candidates
from solver.formats.tables.scales import is_rating, is_strict_ranking, position
from solver.formats.tables.table import Table

_LONGEST_LIST = 100


def upright(table: Table, known: Names, context: ReadContext) -> Table:
    """The `table` with a row for each person, given the `known` places. `context` has the last word."""
    if not table.filled:
        return table
    if _has_choices_down(table) or (context.options.rows and not table.header_row):
        row = "each row is a choice, and each column a person"
    elif table.header_row and (context.options.rows or _has_places_down(table, known) or _ranks_down(table)):
        row = "each row is a place"
    else:
        return table
    choices = {"people": "each row is a person", "jobs": row}
    if context.decide("rows", "What is each row?", choices, table.place, "jobs") == "people":
        return table
    return table.turned("Person" if table.header_row else None, context)


def _corner(table: Table) -> str:
    return words.plain(table.headings[table.filled[0]].split("\\")[0])


def _has_choices_down(table: Table) -> bool:
    """Whether `1st choice`, `2nd choice` run down the side, or the cells show that columns are lists."""
    rows = [[cells[c] for c in table.filled] for _, cells in table.sample]
    if not table.header_row:
        return _columns_are_lists(rows[0], rows[1:])
    side, top = table.values(table.filled[0]), [table.headings[c] for c in table.filled[1:]]
    if [position(label) for label in side] != list(range(1, len(side) + 1)) or min(len(side), len(top)) < 2:
        return False
    if any(words.CHOICE.search(text) or words.JOB.search(text) for text in map(words.plain, top)):
        return False
    labelled = words.CHOICE.search(f"{_corner(table)} {words.plain(side[0])}")
    return bool(labelled) or _columns_are_lists(top, [cells[1:] for cells in rows])


def _columns_are_lists(top: list[str], rows: list[list[str]]) -> bool:
    """Nobody lists a place twice, while several may have one first choice. The `top` names nothing below."""
    if not 2 <= len(rows) <= _LONGEST_LIST or len(top) < 3 or not all(top):
        return False

    def repeats(cells: list[str] | tuple[str, ...]) -> bool:
        return len(set(map(fold, filter(None, cells)))) < len(list(filter(None, cells)))

    cells = {fold(cell) for row in rows for cell in row if cell}
    return (
        cells.isdisjoint(map(fold, top))
        and not any(map(is_rating, cells))
        and not any(map(repeats, zip(*rows, strict=True)))
        and 2 * sum(map(repeats, rows)) >= len(rows)
    )


def _has_places_down(table: Table, known: Names) -> bool:
    """Whether it is a grid whose first column has the places, by their names or by its heading."""
    first = table.filled[0]
    side, top = table.values(first), [heading for heading in table.headings[first + 1 :] if heading]
    by_names = known.share(side) > 0.6 > known.share(top) and not words.person_role(table.headings[first])
    by_heading = words.JOB.fullmatch(words.NAMING.sub("", _corner(table)).strip())
    if not (by_names or by_heading) or len(set(side)) < len(side):
        return False
    found = candidates(table, find_identity(table, ReadContext()), Names(()))
    return bool(found) and found[0].layout == "grid" and not any(map(words.person_role, top[:1]))


def _ranks_down(table: Table) -> bool:
    """Whether each column of a grid runs 1, 2, 3, while its rows do not."""
    if len(table) > _LONGEST_LIST or len(table.filled) < 4:
        return False
    rows = [[cells[c] for c in table.filled[1:]] for _, cells in table.sample]
    down = [is_strict_ranking(cells) for cells in zip(*rows, strict=True)]
    if sum(down) < 0.9 * len(down) or any(position_of(table.headings[c]) for c in table.filled[1:]):
        return False
    return 2 * sum(map(is_strict_ranking, rows)) < len(rows)
