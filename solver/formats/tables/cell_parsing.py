"""Choices as people type them into cells: a placeholder, a tie, or a whole ranking."""

import re
from collections import Counter

import numpy as np

from solver._compiled.kernel import Mask
from solver.formats.cells import as_name, fold, fold_all
from solver.formats.draft import Choices, from_tiers
from solver.formats.lists import parse_list
from solver.formats.names import Names
from solver.formats.tables import words
from solver.formats.typed_lines import counts_its_choices

_VALUED = re.compile(
    r"""["']?(.{1,300}?)["']? ?(?:[:=] ?(\d+(?:\.\d+)?)|\((\d+(?:\.\d+)?)(?:st|nd|rd|th)?\))"""
)
_RANK_FIRST = re.compile(r"(\d{1,3})(?:st|nd|rd|th)? ?[.):=] ?(\D.{0,300})")
_NEXT_NUMBER = re.compile(r" (?=(\d{1,3})[.)] ?\D)")
_MARKS = (";", "\n", "|", ",", "/", "=")
_NUMBERS = re.compile(r"\d+( \d+)+")
_FEW = 5
"""So few cells cannot be expected to share a name."""
_MARKED = re.compile(r"[;\n|,/=]")


def read_choices(texts: list[str], known: Names, tiers: bool = False) -> dict[int, list[str]]:
    """The names in each of the distinct cells `texts` that is not just one name, by its position.

    Such a cell is a placeholder, or holds several places that tie. A `known` place is never split. With
    `tiers`, several places are expected.
    """
    found = {k: list[str]() for k, text in enumerate(texts) if words.is_blank(text) and not known.same(text)}
    joined = "".join(texts)
    marked = [k for k, text in enumerate(texts) if _MARKED.search(text)] if _MARKED.search(joined) else []
    marked = [k for k in marked if k not in found and not known.same(as_name(texts[k]))]
    whole = set(fold_all(texts)) if marked else set()
    for mark in _MARKS:
        parts = {k: _parts(texts[k], mark) for k in marked if k not in found and mark in texts[k]}
        turns = {(fold(part), at == 0) for cell in parts.values() for at, part in enumerate(cell)}
        alone = {part for cell in parts.values() for part in cell if fold(part) in whole or known.same(part)}
        # `Lee, Ada` and `Lee, Ben` share a part too, but it is never alone and never changes its position.
        counts = Counter(part for cell in parts.values() for part in cell)
        sure = {
            part for part in counts if part in alone or {(fold(part), True), (fold(part), False)} <= turns
        }
        # Tick boxes keep one order, so among sure places a part that recurs is a place too.
        is_place = Counter(
            part in sure or (counts[part] > 1 and 3 * len(sure) >= len(counts)) for part in counts.elements()
        )
        if mark in ";\n|":
            separates = tiers or is_place[True] >= is_place[False]
        else:
            separates = is_place[True] >= 2 * is_place[False] and len(parts) > 2
            separates |= (
                tiers and mark == "," and (bool(sure) or len(texts) <= _FEW) and not found.keys() & marked
            )
        found |= {k: cell for k, cell in parts.items() if cell and (separates or alone.issuperset(cell))}
    spaced = [k for k, text in enumerate(texts) if _NUMBERS.fullmatch(text)] if " " in joined else []
    whole = set(texts) if spaced else set()
    tied = {k: texts[k].split() for k in spaced if not known.same(texts[k])}
    return found | {k: parts for k, parts in tied.items() if tiers or whole.issuperset(parts)}


def _parts(text: str, mark: str) -> list[str]:
    return [as_name(part.strip()) for part in _split(text, mark) if part.strip()]


def pads_with_zero(zero: Mask, filled: Mask) -> bool:
    """Whether the `zero` cells among those `filled` pad lists: only at their ends, and somewhere twice."""
    return only_at_ends(zero, filled) and bool((zero.sum(axis=1) > 1).any())


def only_at_ends(marked: Mask, filled: Mask) -> bool:
    """Whether no row has any other of its `filled` cells after one that is `marked`."""
    return not (np.logical_or.accumulate(marked, axis=1) & filled & ~marked).any()


def without_stray_quotes(text: str, known: Names) -> str:
    """The cell `text` less a quotation mark with no partner. `12"` and a `known` name keep theirs."""
    if sum(map(text.count, "“”„")) == 1 and not known.same(text):
        return re.sub(r"(?<!\d)[“”„]", "", text)
    if text.count('"') % 2 == 0 or known.same(text):
        return text
    return re.sub(r'((?<![^\s,;(])"[^",;]*"(?![^\s,;)]))|(?<!\d)"', r"\1", text)


def read_ranking(text: str, mark: str, known: Names) -> Choices:
    """The ranking in the cell `text`, with `mark` between choices that may be `known`. Raises `BadLine`."""
    if known.same(text):
        return [as_name(text)]
    if mark not in text or mark == " ":  # This person used a separator of their own.
        mark = next((other for other in (";", "\n", ">") if other in text), mark)
    if re.fullmatch(r"\[[^\[\]]*,[^\[\]]*\]|\[[\"'].*\]", text):  # A list as a program prints one.
        text = re.sub(r"(?<![^ ,\[])'|'(?![^ ,\]])", '"', text[1:-1])
    if mark == " " or re.search(rf'(^|{re.escape(mark)}) ?[({{"]', text):
        return parse_list(text, mark)
    parts = _parts(text, mark)
    tiers, at = [], 0
    while at < len(parts):
        size = 1
        if mark == "," and known:  # A known job may have commas in its name.
            size = next((n for n in (4, 3, 2) if known.same(", ".join(parts[at : at + n]))), 1)
        name = ", ".join(parts[at : at + size])
        tiers.append([name] if known.same(name) else [part.strip() for part in name.split(" = ")])
        at += size
    return from_tiers(tiers)


def on_lines(text: str) -> str:
    """The cell `text` with a line for each choice, if only their numbers part them: `1. Robot 2. Kite`."""
    if not text.startswith(("1.", "1)")) or _MARKED.search(text):
        return text
    numbers = list(map(int, _NEXT_NUMBER.findall(text)))
    return _NEXT_NUMBER.sub("\n", text) if numbers == list(range(2, len(numbers) + 2)) else text


def numbers_are_positions(values: list[str], mark: str) -> bool:
    """Whether `values`, split at `mark`, count their choices as in `1. Robot, 2. Bridge`."""
    return counts_its_choices([list(filter(str.strip, value.split(mark))) for value in values])


def valued_parts(text: str, mark: str) -> list[tuple[str, str]] | None:
    """The names and numbers in `text`, such as `Robot: 2; Kite: 1`, if each part before a `mark` has one."""
    parts = _parts(text.removeprefix("{").removesuffix("}"), mark)
    if all(ranked := [_RANK_FIRST.fullmatch(part) for part in parts]):
        return [(part[2], part[1]) for part in ranked if part]
    found = [_VALUED.fullmatch(part) for part in parts]
    return [(part[1], part[2] or part[3]) for part in found if part] if all(found) else None


def numbers_are_values(values: list[str], mark: str) -> bool:
    """Whether `values`, split at `mark`, rank or score each place. A number in a name never varies."""
    numbers: dict[str, set[str]] = {}
    for value in values:
        if (parts := valued_parts(value, mark)) is None or len(dict(parts)) < len(parts):
            return False
        for name, given in parts:
            numbers.setdefault(fold(name), set()).add(given)
    small = all(len(given) <= 3 or "." in given for each in numbers.values() for given in each)
    return small and 3 * sum(len(each) > 1 for each in numbers.values()) >= max(len(numbers), 1)


def _split(text: str, mark: str) -> list[str]:
    """Split, but not inside a bracket: `Optics (Tue, Thu)` is one name."""
    parts: list[str] = []
    for part in text.split(mark):
        if parts and len(parts[-1]) < 300 and parts[-1].count("(") > parts[-1].count(")") and ")" in text:
            parts[-1] += mark + part
        else:
            parts.append(part)
    return parts
