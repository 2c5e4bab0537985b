"""Undo what keyboards and spreadsheets do to a value."""

import re
import unicodedata
from collections.abc import Callable, Sequence

from solver.model.json_form import MOST_SEATS

_INVISIBLE = re.compile(
    r"\x1b\[[0-9;]*m|[\x00-\x08\x0e-\x1b\x7f\u00ad\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff]"
)
_GUARDED = re.compile(r"'[=+\-@'＝＋－＠]")
_WHOLE = re.compile(r"(0|[1-9][0-9]*)[.,]00?")
_EXPONENT = re.compile(r"[0-9](\.[0-9]+)?[eE]\+[01][0-9]")
_NUMBER = re.compile(r"[+-]?([0-9]{1,18}([.,][0-9]*)?|[.,][0-9]+)([eE][+-]?[0-9]{1,2})?")
_THOUSANDS = re.compile(r"[1-9][0-9]{0,2}([ ,.'][0-9]{3})+")
_TYPED_SEATS = re.compile(
    r"(?i)(?:up to|at most|max(?:imum|\.)?)? ?(\d+)"
    r"(?: (?:seats?|places?|spots?|students?|people|persons?|max\.?))?"
)
# Printable ASCII that none of the functions below would change, but for its case. A NUL separates texts.
_UNUSUAL = ("  ", " \0", "\0 ", "\0'", "e+", "E+")
_ZERO_DECIMALS = re.compile(r"[.,]00?\0")
_PRINTABLE = bytes([0, *range(32, 127)])


def _if_ordinary(texts: Sequence[str]) -> str | None:
    """The `texts` joined, if none needs mending. One scan of them all is far quicker than a call for each."""
    joined = "\0".join(["", *texts, ""])
    if (
        not joined.isascii()
        or joined.count("\0") != len(texts) + 1
        or joined.encode().translate(None, _PRINTABLE)
    ):
        return None
    return None if any(mark in joined for mark in _UNUSUAL) or _ZERO_DECIMALS.search(joined) else joined


def mend_all(mend: Callable[[str], str], texts: list[str]) -> list[str]:
    """`mend`, which is `tidy`, `clean` or `as_name`, applied to each of the `texts`."""
    return texts if _if_ordinary(texts) else list(map(mend, texts))


def fold_all(texts: Sequence[str]) -> list[str]:
    """`fold` of each of the `texts`."""
    joined = _if_ordinary(texts)
    return joined.lower().split("\0")[1:-1] if joined else list(map(fold, texts))


def tidy(text: str) -> str:
    """Trim the name `text`, join its accents to their letters and make its spaces plain."""
    if not (text.isascii() and text.isprintable()):
        text = unicodedata.normalize("NFC", _INVISIBLE.sub("", text))
    return " ".join(text.split())


def clean(cell: str) -> str:
    """`tidy` for a `cell`. Line breaks stay, since they may separate choices; a formula guard goes."""
    cell = "\n".join(filter(None, map(tidy, cell.split("\n")))) if "\n" in cell else tidy(cell)
    return cell[1:] if _GUARDED.match(cell) else cell


def as_name(cell: str) -> str:
    """A clean `cell` as a name: `1.0` is `1`, and `007` stays `007`."""
    if cell[:1].isdigit():
        if not cell.isascii() and re.fullmatch("[0-9０-９.]+", cell):
            cell = unicodedata.normalize("NFKC", cell)
        if whole := _WHOLE.fullmatch(cell):
            return whole[1]
        if _EXPONENT.fullmatch(cell) and float(cell).is_integer():
            return str(int(float(cell)))
    return cell.replace("\n", " ")


def fold(text: str) -> str:
    """The key under which `text` and another spelling of that name are the same."""
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text).replace("’", "'").replace("–", "-")
    return as_name(" ".join(text.casefold().split()))


def number(cell: str) -> float | None:
    """The value of a `cell` that holds a number, with a decimal point or comma."""
    if not cell.isascii():
        cell = unicodedata.normalize("NFKC", cell).replace("−", "-")
    if cell.endswith("%"):
        cell = cell[:-1].rstrip()
    return float(cell.replace(",", ".")) if _NUMBER.fullmatch(cell) else None


def typed_seats(cell: str) -> int | None:
    """`seats` of a `cell` that may have words around the number, as `max. 6` and `6 places` do."""
    found = _TYPED_SEATS.fullmatch(cell)
    return seats(found[1] if found else cell)


def seats(cell: str) -> int | None:
    """The capacity in `cell`, or None: a whole number, 0 or more. `1,000` and `1.000` are a thousand."""
    if _THOUSANDS.fullmatch(cell):
        cell = re.sub(r"\D", "", cell)
    value = number(cell)
    if value is None or not value.is_integer() or not 0 <= value <= MOST_SEATS:
        return None
    return int(value)
