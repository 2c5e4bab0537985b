"""Cells among columns of choices that are no choice: padding, remarks, and rows that have slipped."""

import numpy as np

from solver._compiled.kernel import Ints
from solver.formats.cells import fold
from solver.formats.report import quoted
from solver.formats.tables.cell_parsing import only_at_ends, pads_with_zero
from solver.formats.tables.layouts.answers import Answers

_PADDING = ("0", "x", "no", "nein", "nee", "non")
_MOST_SLIPPED = 0.2


def padding(texts: list[str], cells: Ints) -> list[int]:
    """The codes of marks such as `0` or `x` among `texts` that only fill up the ends of rows of `cells`.

    Among numbered or lettered places such a mark may be one more, unless a row has it twice.
    """
    short = [code for code, text in enumerate(texts) if 0 < len(text) < 5]
    marks = [code for code in short if texts[code].lower() in _PADDING]
    if not marks:
        return []
    marked = np.isin(cells, marks)
    among_names = not any(len(texts[c]) < 3 or texts[c].isdecimal() for c in short if c not in marks)
    plainly = among_names and not marked[:, 0].any() and only_at_ends(marked, cells != 0)
    return marks if plainly or pads_with_zero(marked, cells != 0) else []


def remarks(texts: list[str], cells: Ints) -> list[int]:
    """The codes of `texts` that only ever fill a whole row of `cells`, like a merged `Not handed in`."""
    whole = (cells == cells[:, :1]).all(axis=1) & (cells[:, 0] != 0)
    if cells.shape[1] < 2 or not whole.any() or 2 * whole.sum() > len(cells):
        return []
    return [
        code for code in np.setdiff1d(cells[whole, 0], cells[~whole]).tolist() if texts[code].count(" ") > 1
    ]


def report_slipped_rows(answers: Answers) -> None:
    """Warn of the few rows of `answers` that have a cell too many or too few before their choices."""
    table, columns = answers.table, answers.block.columns
    first, last = min(columns), max(columns)
    if not table.header_row or not first or columns[0] != first or len(columns) < 2:
        return
    codes = table.codes[answers.rows, first - 1 : last + 1]
    before, chosen = codes[:, 0], codes[:, 1:]
    mentions = np.bincount(chosen.ravel(), minlength=len(table.texts))
    mentions[0] = 0
    too_few = (mentions[before] > 1) & (chosen[:, -1] == 0)
    too_many = (mentions[chosen[:, 0]] == 1) & (chosen[:, -1] != 0) & (not table.headings[last])
    most = max(1, _MOST_SLIPPED * len(codes))
    for slipped, usual, cell, column in (
        (too_few, mentions[before] > 0, before, first - 1),
        (too_many, chosen[:, -1] != 0, chosen[:, 0], first),
    ):
        for at in np.flatnonzero(slipped).tolist() if usual.sum() <= most < len(codes) / 2 else ():
            if not fold(text := table.texts[cell[at]]).isdecimal():
                message = f"{quoted(text)} stands under {table.label(column)}; has the row slipped?"
                answers.context.repair("caution", message, table.place, answers.line(at))
