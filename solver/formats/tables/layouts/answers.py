"""The rows that a layout is to read, once it is settled whose they are."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from solver._compiled.kernel import Ints, Mask
from solver.formats.draft import Faults
from solver.formats.named_lists import pick
from solver.formats.names import Names
from solver.formats.report import ReadContext, quoted
from solver.formats.tables.layouts.candidate import Candidate
from solver.formats.tables.ledger import Fate
from solver.formats.tables.scales import read_scale
from solver.formats.tables.table import Table
from solver.graph.lists import Lists

Read = tuple[list[str], Lists]
"""Distinct names, and a list for each person that indexes them."""
_SCALE_SAMPLE = 2000


@dataclass
class Answers:
    """The `rows` of `table` that count, each with its `owner` among so many `people`.

    `prefix` is `job_` when the lists are the places' own, which have options of their own.
    """

    table: Table
    rows: Ints
    owner: Ints
    people: int
    block: Candidate
    known: Names
    context: ReadContext
    faults: Faults
    prefix: str = ""

    def line(self, at: int) -> int:
        """The line of the row at position `at`."""
        return int(self.table.lines[self.rows[at]])

    def use(self, columns: Sequence[int], where: Mask | bool = True) -> None:
        """Enter the cells of `columns` as used, or those `where`."""
        self.table.ledger.enter(Fate.USED, self.rows, columns, where)

    def leave_out(self, columns: Sequence[int], where: Mask, why: Callable[[int, int], str]) -> None:
        """Report the cells of `columns` `where`, each with `why` of its row's and its column's position."""
        if where.any():
            self.table.ledger.enter(Fate.REPORTED, self.rows, columns, where)
            for at, k in np.argwhere(where).tolist():
                self.context.repair("unreadable-cell", why(at, k), self.table.place, self.line(at))

    def ranks(
        self, columns: Sequence[int], item: Callable[[int, int], str], ranker: Ints | None = None
    ) -> np.ndarray:
        """The rank, lowest best, that each cell of `columns` gives, or NaN for none.

        Args:
            columns: Columns of ranks, scores or words. Their cells are entered in the ledger.
            item: What the cell at a row's and a column's position is about, for a message.
            ranker: For each cell, whose list it is in. By default, the row's owner.
        """
        texts, cells = self.table.cells(columns, self.rows)
        ranker = np.broadcast_to(self.owner[:, None] if ranker is None else ranker, cells.shape)
        chosen = (ranker < _SCALE_SAMPLE) & (cells != 0)
        sample: dict[int, list[str]] = {}
        for who, text in zip(ranker[chosen].tolist(), pick(texts, cells[chosen]), strict=True):
            sample.setdefault(who, []).append(text)
        counts = dict(zip(texts[1:], np.bincount(cells.ravel(), minlength=1)[1:].tolist(), strict=True))
        hint = f"{self.block.question} {self.table.context}"
        scale = read_scale(sample.values(), hint, self.table.place, self.context, self.prefix, counts)
        understood = np.array([not text or text in scale for text in texts])[cells]
        self.use(columns, understood)
        self.leave_out(
            columns,
            ~understood,
            lambda at, k: (
                f"{quoted(texts[cells[at, k]])} is no rank or score, "
                f"so {quoted(item(at, k))} is left off this list"
            ),
        )
        return np.array([scale.get(text) for text in texts], float)[cells]
