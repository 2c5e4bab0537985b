"""The account of a table's cells: each filled one is used, carried along as an extra column, or reported.

A step that reads cells enters them here. Whatever no step has entered by the end is reported, so a fault
in a layout costs the user a warning and never a silent loss.
"""

from collections.abc import Sequence
from enum import IntEnum

import numpy as np

from solver._compiled.kernel import Ints, Mask


class Fate(IntEnum):
    """A later entry for a cell stands only if its fate is higher in this order."""

    OPEN = 0
    CARRIED = 1
    USED = 2
    REPORTED = 3


class Ledger:
    """The fate of each cell below a table's headings."""

    def __init__(self, codes: Ints) -> None:
        self.filled = codes != 0
        self.fates = np.zeros(codes.shape, np.uint8)

    def enter(
        self,
        fate: Fate,
        rows: Ints | Sequence[int] | None = None,
        columns: Sequence[int] | None = None,
        where: Mask | bool = True,
    ) -> None:
        """Give a `fate` to the cells in these `rows` and `columns` (by default all), or to those `where`."""
        height, width = self.filled.shape
        across = np.arange(width) if columns is None else np.array(columns, np.int64)
        block = np.ix_(np.arange(height) if rows is None else np.asarray(rows, np.int64), across)
        self.fates[block] = np.maximum(self.fates[block], np.uint8(fate) * where)

    def open_cells(self) -> Mask:
        """The filled cells that no step has entered."""
        return self.filled & (self.fates == Fate.OPEN)

    def count(self, fate: Fate) -> int:
        """How many filled cells have this `fate`."""
        return int(np.count_nonzero(self.filled & (self.fates == fate)))
