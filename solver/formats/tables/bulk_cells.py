r"""The cells of a large delimited text, found all at once, with a Python string only for each distinct one.

>>> texts, codes, lines, columns = split_at_once('a,"b, c"\n,a', ",")
>>> [(int(line), int(column), texts[code]) for code, line, column in zip(codes, lines, columns) if code]
[(1, 0, 'a'), (1, 1, 'b, c'), (2, 1, 'a')]
"""

import re

import numpy as np

from solver._compiled.kernel import Ints
from solver.formats.named_lists import spans

_WORD = 8
_LONGEST = 2000
_MASKS = np.array([256**count - 1 for count in range(_WORD + 1)], "<u8")
_ODD = np.uint64(0x2545F4914F6CDD1D)
_QUOTED = re.compile(r' *"((?:[^"]|"")*+)" *')


def split_at_once(text: str, separator: str) -> tuple[list[str], Ints, Ints, Ints] | None:
    """The distinct cells of `text`, the blank first, and each cell's code, line and column.

    None if the text needs reading row by row: the `separator` is unusual, or a cell is very long, runs over
    lines, or has a quotation mark out of place.
    """
    if separator not in ",;\t|":
        return None
    data = f"\n{text}\n{' ' * _WORD}".encode()
    characters = np.frombuffer(data, np.uint8)
    end = np.flatnonzero((characters == ord(separator)) | (characters == ord("\n")))
    if '"' in text:
        inside = np.searchsorted(np.flatnonzero(characters == ord('"')), end) % 2 == 1
        if (characters[end[inside]] == ord("\n")).any():
            return None
        end = end[~inside]
    begin = np.append(0, end[:-1] + 1)
    length = end - begin
    if length.max() > _LONGEST or (numbered := _numbered(data, begin, length)) is None:
        return None
    first, codes = numbered
    distinct = characters[spans(begin[first], length[first] + 1)]
    distinct[np.cumsum(length[first] + 1) - 1] = ord("\n")
    texts = distinct.tobytes().decode().split("\n")[:-1]
    for code in [code for code, cell in enumerate(texts) if '"' in cell] if '"' in text else ():
        if not (quoted := _QUOTED.fullmatch(texts[code])):
            return None
        texts[code] = quoted[1].replace('""', '"')
    widths = np.diff(np.flatnonzero(characters[end] == ord("\n")), prepend=-1)
    return texts, codes, np.repeat(np.arange(len(widths), dtype=np.int32), widths), spans(0 * widths, widths)


def _numbered(data: bytes, begin: Ints, length: Ints) -> tuple[Ints, Ints] | None:
    """The first of each distinct cell, ascending, and each cell's number there. None if two share a hash."""
    windows = np.ndarray(len(data) - _WORD + 1, "<u8", data, strides=(1,))

    def words(cells: Ints | slice, offset: int) -> Ints:
        return windows[begin[cells] + offset] & _MASKS[np.minimum(length[cells] - offset, _WORD)]

    keys, longer = words(slice(None), 0), {0: np.flatnonzero(length > _WORD)}
    for offset in range(_WORD, int(length.max()), _WORD):
        cells = longer[offset] = longer[offset - _WORD][length[longer[offset - _WORD]] > offset]
        mixed = keys[cells] * _ODD
        keys[cells] = (mixed ^ (mixed >> np.uint64(29))) * _ODD + words(cells, offset)
    kind = np.unique(keys, return_inverse=True)[1]
    first = np.full(int(kind.max()) + 1, len(kind))
    np.minimum.at(first, kind, np.arange(len(kind)))
    twin = first[kind]
    # A cell of one word is its own key. A longer one has a hash, so it is compared with the first like it.
    if (length != length[twin]).any() or any(
        (words(at, k) != words(twin[at], k)).any() for k, at in longer.items()
    ):
        return None
    is_first = twin == np.arange(len(twin))
    return np.flatnonzero(is_first), (np.cumsum(is_first, dtype=np.int32) - 1)[twin]
