r"""Rows of plain codes, such as `a1 : b2, (b7, b9);`, read all at once with no Python object for each code.

>>> rows = coded_rows("a1 : b2, (b7, b9);\na2 : b7;", ";", 1)
>>> [(entry.name, entry.choices, entry.line) for entry in after_head(rows, 1, words_at(rows, 0))]
[('a1', ['b2', ['b7', 'b9']], 1), ('a2', ['b7'], 2)]
"""

import re
import string

import numpy as np

from solver._compiled.kernel import Ints
from solver.formats.named_lists import NamedLists, numbering, pick, spans
from solver.graph.lists import Lists, starts

CODE = "[A-Za-z0-9_]++"
"""A name that needs no mending, and holds no separator."""

_IN_CODE = bytes(chr(byte) in string.ascii_letters + string.digits + "_" for byte in range(256))
_KEY_BYTES = 8


def coded_rows(text: str, end: str, first_line: int) -> NamedLists:
    """Read each `CODE` in `text`, with round brackets as ties. Other characters only separate codes.

    Args:
        text: ASCII, whose brackets the caller knows to be paired, not nested, and within one row.
        end: The character that ends each row, the last one included.
        first_line: The number of the text's first line.

    Returns:
        The rows, whose owners are empty. A row's line is that of its first code.
    """
    data = f" {text}{' ' * _KEY_BYTES}".encode("ascii")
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
    names, item = _numbered(data, begin, finish - begin)
    return NamedLists([""] * len(lines), names, Lists(start, item, rank), lines)


def _numbered(data: bytes, begin: Ints, length: Ints) -> tuple[list[str], Ints]:
    """The distinct codes, and the position among them of each one in `data`."""
    if length.max(initial=0) > _KEY_BYTES:
        index = numbering()
        item = np.fromiter(map(index.__getitem__, re.findall(CODE, data.decode())), np.int32, len(begin))
        return list(index), item
    # A short code's own bytes, read as one number, are its key, and numbers sort far faster than texts.
    windows = np.ndarray(len(data) - _KEY_BYTES + 1, "<u8", data, strides=(1,))
    masks = np.array([256**count - 1 for count in range(_KEY_BYTES + 1)], "<u8")
    keys, position = np.unique(windows[begin] & masks[length], return_inverse=True)
    return keys.astype("<u8").view(f"S{_KEY_BYTES}").astype(str).tolist(), position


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
