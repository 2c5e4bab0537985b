"""The two repairs that lists of either side may need: an owner given twice, and a name given twice."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import repeat

import numpy as np

from solver._compiled.kernel import Ints
from solver.formats.named_lists import NamedLists, repeated_entries, without
from solver.formats.report import ReadContext, quoted
from solver.graph.lists import Lists
from solver.model.instance_data import index_of


def latest_rows(owners: Sequence[str], lines: Ints, place: str, context: ReadContext) -> dict[str, int]:
    """Each of the `owners`' last row. The others are reported to `context`, by `place` and `lines`."""
    rows = index_of(owners)
    if len(rows) < len(owners):
        seen: dict[str, int] = {}
        for name, line in zip(owners, lines.tolist(), strict=True):
            if name in seen:
                where = f" (also on line {seen[name]})" if seen[name] != line else ""
                message = f"{quoted(name)} answered twice{where}; the latest answer is kept"
                context.repair("answered-twice", message, place, line or None)
            seen[name] = line
    return rows


def mended(
    named: NamedLists,
    meanings: Sequence[str | None],
    index: Mapping[str | None, int] | Mapping[str, int],
    place: str,
    context: ReadContext,
) -> Lists:
    """Lists under the agreed names, with only the first mention of each. Ranks keep their values.

    Args:
        named: The lists as the file spells them.
        meanings: The agreed name for each of `named.names`, or None to leave it out.
        index: The position of each agreed name.
        place, context: The file, and where a repeat is reported.
    """
    positions = np.fromiter(map(index.get, meanings, repeat(-1)), np.int32, len(meanings))  # type: ignore[arg-type]
    spelled = named.lists.keep((positions >= 0)[named.lists.item])
    lists = replace(spelled, item=positions[spelled.item])
    repeats = repeated_entries(lists)
    for entry in repeats.tolist():
        row, name = int(lists.owner[entry]), meanings[spelled.item[entry]]
        message = f"{quoted(named.owners[row])} lists {quoted(name)} twice; the first is kept"
        context.repair("repeated-choice", message, place, named.line(row))
    return without(lists, repeats)
