"""Count a large text table's pairs as its rows stream by, to refuse too many before any is kept."""

from collections.abc import Callable
from functools import lru_cache
from itertools import chain, islice

from solver.errors import InputError
from solver.formats.cells import clean, number
from solver.formats.names import Names
from solver.formats.report import ReadContext
from solver.formats.tables import words
from solver.formats.tables.comparison import find_roles
from solver.formats.tables.delimited import stream
from solver.formats.tables.layouts import Candidate
from solver.formats.tables.sheet import gather
from solver.formats.tables.table import Table

HEAD_ROWS = 300


def refuse_too_many(text: str, place: str, context: ReadContext) -> None:
    """Raise `TooMuch` if `text`, of the file `place`, has more pairs than `context` allows.

    The first rows show the layout. Only sure pairs count, and the full reading counts them all.
    """
    limits = context.limits
    if len(text) <= limits.pairs or sum(map(text.count, ",;\t|\n")) <= limits.pairs:
        return
    trial = ReadContext(context.options, limits)
    rows = stream(text, place, trial, context.options.separator)
    head = list(islice(rows, HEAD_ROWS))
    try:
        table = Table(gather(head, place, trial), trial, context.options.header_row)
        block = find_roles(table, Names(()), trial).block if len(table) else None
    except InputError:
        return  # The full reading will say what is wrong, or ask.
    if block is None:
        return
    pairs, pairs_in, first = 0, _counter(block), int(table.lines[0])
    for line, cells in chain(head, rows):
        if line >= first and (pairs := pairs + pairs_in(cells)) > limits.pairs:
            limits.check_count(place, line, pairs=pairs)


def _counter(block: Candidate) -> Callable[[list[str]], int]:
    """How many pairs a row surely lists. A word or 0 in a grid may be a refusal, so it does not count."""
    rated = block.layout == "grid" or (block.layout == "long" and len(block.columns) > 1)
    columns = block.columns[-1:] if block.layout == "long" else block.columns

    @lru_cache(100_000)
    def in_cell(cell: str) -> int:
        if rated:
            return bool(number(clean(cell)))
        if block.layout == "cell":
            mark = next((mark for mark in ";>" if mark in cell), ",")
            return sum(bool(part.strip()) for part in cell.split(mark))
        return not words.is_blank(clean(cell))

    return lambda cells: sum(in_cell(cells[column]) for column in columns if column < len(cells))
