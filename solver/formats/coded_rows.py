r"""Rows of plain codes, such as `a1 : b2, (b7, b9);`, read all at once with no Python object for each code.

>>> rows = coded_rows("a1 : b2, (b7, b9);\na2 : b7;", ";", 1)
>>> [(entry.name, entry.choices, entry.line) for entry in after_head(rows, 1, words_at(rows, 0))]
[('a1', ['b2', ['b7', 'b9']], 1), ('a2', ['b7'], 2)]
"""

import re
import string

import numpy as np

from solver._compiled.kernel import Ints, Mask
from solver.formats.named_lists import NamedLists, numbering, pick, spans
from solver.graph.lists import Lists, starts
from solver.model.name_lookup import BULK, first_mentions

CODE = "[A-Za-z0-9_]++"
"""A name that needs no mending, and holds no separator."""

_IN_CODE = bytes(chr(byte) in string.ascii_letters + string.digits + "_" for byte in range(256))


def coded_rows(text: str, end: str, first_line: int) -> NamedLists:
    """Read each `CODE` in `text`, with round brackets as ties. Other characters only separate codes.

    Args:
        text: ASCII, whose brackets the caller knows to be paired, not nested, and within one row.
        end: The character that ends each row, the last one included.
        first_line: The number of the text's first line.

    Returns:
        The rows, whose owners are empty. A row's line is that of its first code.
    """
    data = f" {text} ".encode("ascii")
    characters, in_code = np.frombuffer(data, np.uint8), np.frombuffer(data.translate(_IN_CODE), bool)
    begin, finish = (np.flatnonzero(in_code[1:] != in_code[:-1]) + 1).reshape(-1, 2).T

    def positions(mark: str) -> Ints:
        return np.flatnonzero(characters == ord(mark))

    start = np.append(0, np.searchsorted(begin, positions(end)))
    new_choice = np.ones(len(begin), bool)
    first, last = (np.searchsorted(begin, positions(bracket)) for bracket in "()")
    new_choice[spans(first + 1, np.maximum(last - first - 1, 0))] = False
    choices = starts(new_choice)
    rank = choices[1:] - 1 - np.repeat(choices[start[:-1]], np.diff(start))
    lines = first_line + np.searchsorted(positions("\n"), np.append(begin, len(data))[start[:-1]])
    names, item = _numbered(data, in_code, begin, finish)
    return NamedLists([""] * len(lines), names, Lists(start, item, rank), lines)


def _numbered(data: bytes, in_code: Mask, begin: Ints, finish: Ints) -> tuple[list[str], Ints]:
    """The distinct codes, and the position among them of each one in `data`."""
    text = data.decode()
    if len(begin) < BULK:
        index = numbering()
        item = np.fromiter(map(index.__getitem__, re.findall(CODE, text)), np.int32, len(begin))
        return list(index), item
    # Each code keeps the one character after it, as a NUL.
    first = first_mentions((np.frombuffer(data, np.uint8) * in_code)[1:][in_code[1:] | in_code[:-1]])
    new = first == np.arange(len(first))
    names = [text[b:f] for b, f in zip(begin[new].tolist(), finish[new].tolist(), strict=True)]
    return names, (np.cumsum(new, dtype=np.int32) - 1)[first]


def words_at(rows: NamedLists, position: Ints | int) -> list[str]:
    """The name at `position`, from 0, in each of the `rows`, which must all be that long."""
    return pick(rows.names, rows.lists.item[np.add(rows.lists.start[:-1], position)])


def after_head(rows: NamedLists, head: Ints | int, owners: list[str]) -> NamedLists:
    """The lists of these `owners`: the `rows` without the first `head` names of each, which are not tied."""
    lists = rows.lists
    skipped: Ints = np.broadcast_to(head, len(lists))
    lengths = lists.lengths - skipped
    at = spans(lists.start[:-1] + skipped, lengths)
    rank = lists.rank[at] - np.repeat(skipped, lengths)
    return NamedLists(owners, rows.names, Lists(starts(lengths), lists.item[at], rank), rows.lines).compact()
