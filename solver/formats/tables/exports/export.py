"""What a recogniser says about a system's export."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field

from solver._compiled.kernel import Ints
from solver.formats.options import Options


@dataclass
class Export:
    """A table's first `depth` rows, restated as one row of ordinary `headings`.

    Attributes:
        aside: The columns of the system's own bookkeeping, which are carried along and never read.
        options: What the format itself settles. The user's own options come first.
        no_answer: What the system writes for a question that was not answered.
        not_answers: For a cell that marks its row as no real answer, what that row is.
        realign: Puts the codes of the rows below the headings in the order of `headings`.
    """

    name: str
    headings: list[str]
    depth: int = 1
    aside: set[int] = field(default_factory=set)
    options: Options = field(default_factory=Options)
    no_answer: tuple[str, ...] = ()
    not_answers: dict[str, str] = field(default_factory=dict)
    realign: Callable[[Ints], Ints] | None = None


def keys_of(cells: list[str]) -> list[str]:
    """The `cells` in lower case without spaces or underscores, as versions of one system differ in those."""
    return [cell[:100].casefold().replace(" ", "").replace("_", "") for cell in cells]


def columns_matching(pattern: str, keys: list[str]) -> set[int]:
    """The positions of the `keys` that match the whole `pattern`."""
    return {column for column, key in enumerate(keys) if re.fullmatch(pattern, key)}
