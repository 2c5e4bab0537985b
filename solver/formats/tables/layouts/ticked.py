"""Choices spread over tick boxes: a column for each place under each of `1st choice`, `2nd choice`.

Survey tools write this when asked to split answers. A ticked cell repeats the end of its heading.
"""

from collections.abc import Iterator

from solver.formats.cells import fold
from solver.formats.tables import words
from solver.formats.tables.layouts.candidate import PLAIN, Candidate
from solver.formats.tables.table import Table


def ticked_choices(table: Table, free: list[int]) -> Iterator[Candidate]:
    """The block among the `free` columns of `table`, if there is one. Places ticked under one rank tie."""
    ranks: dict[str, dict[int, int]] = {}
    for c in free:
        heading = fold(table.headings[c]).rstrip("].")
        ticks = [fold(value).rstrip("].") for value in table.values(c)[:20]]
        if (
            ticks
            and heading.endswith(place := max(ticks, key=ticks.count))
            and 2 * ticks.count(place) > len(ticks)
        ):
            question = heading.removesuffix(place)
            if found := words.ordinal(question.rstrip(" -[").rpartition(" - ")[2]):
                rank, stem, spelled = found
                if words.CHOICE.search(stem) or (spelled and not stem):
                    ranks.setdefault(stem, {})[c] = rank
    for stem, block in ranks.items():
        if 1 < len(set(block.values())) < len(block):
            found_block = Candidate("choices", list(block), 0, stem, levels=list(block.values()))
            yield found_block.weigh(PLAIN + 1, "each choice has a tick box for each place")
