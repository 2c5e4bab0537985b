"""The four ways in which a table holds lists. Each has a module that proposes readings and carries one out.

>>> LAYOUTS["grid"].description
'a column for each place'
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from solver.formats.tables.layouts import cell, choices, grid, long
from solver.formats.tables.layouts.answers import Answers, Read
from solver.formats.tables.layouts.candidate import Candidate, Survey, position_of, split_heading

__all__ = ["LAYOUTS", "Answers", "Candidate", "Survey", "position_of", "split_heading"]


@dataclass(frozen=True)
class Layout:
    """`propose` looks at a sample of the rows, and `read` at all of them."""

    description: str
    propose: Callable[[Survey], Iterator[Candidate]]
    read: Callable[[Answers], Read]


LAYOUTS = {
    "long": Layout("a row for each choice", long.propose, long.read),
    "choices": Layout("a column for each choice", choices.propose, choices.read),
    "grid": Layout("a column for each place", grid.propose, grid.read),
    "cell": Layout("the whole ranking in one cell", cell.propose, cell.read),
}
