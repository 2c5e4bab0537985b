"""Choices as people type them into cells: a placeholder, a tie, or a whole ranking."""

import re

from solver.formats.cells import as_name, fold
from solver.formats.draft import Choices, from_tiers
from solver.formats.lists import parse_list
from solver.formats.names import Names
from solver.formats.tables import words

COUNTED = re.compile(r"\s*([0-9]{1,3})[.):] *")


def read_choice(cell: str, others: set[str], known: Names) -> list[str]:
    """One cell's choice, if any. Several tie if each is a known job, or among the folded `others`."""
    name = as_name(cell)
    if known.same(name):
        return [name]
    if words.is_blank(cell):
        return []
    for mark in (";", "\n", ",", "/", "=", "|"):
        if mark in cell and name == cell.replace("\n", " "):
            parts = [as_name(part.strip()) for part in cell.split(mark) if part.strip()]
            if parts and all(fold(part) in others or known.same(part) for part in parts):
                return parts
    return [name]


def pads_with_zero(lists: list[list[str]]) -> bool:
    """Whether 0 fills up short lists: it comes only at their ends, and somewhere twice."""
    tails = [cells[cells.index("0") :] for cells in lists if "0" in cells]
    return all(set(tail) == {"0"} for tail in tails) and any(len(tail) > 1 for tail in tails)


def read_ranking(text: str, mark: str, known: Names) -> Choices:
    """A ranking in one cell, with `mark` between its choices. Raises `BadLine`."""
    if known.same(text):
        return [as_name(text)]
    if mark not in text or mark == " ":  # This person used a separator of their own.
        mark = next((other for other in (";", "\n", ">") if other in text), mark)
    if re.fullmatch(r"\[[^\[\]]*,[^\[\]]*\]|\[[\"'].*\]", text):  # A list as a program prints one.
        text = re.sub(r"(?<![^ ,\[])'|'(?![^ ,\]])", '"', text[1:-1])
    if mark == " " or re.search(rf'(^|{re.escape(mark)}) ?[({{"]', text):
        return parse_list(text, mark)
    parts = [as_name(part.strip()) for part in _split(text, mark) if part.strip()]
    tiers, at = [], 0
    while at < len(parts):
        size = 1
        if mark == "," and known:  # A known job may have commas in its name.
            size = next((n for n in (4, 3, 2) if known.same(", ".join(parts[at : at + n]))), 1)
        name = ", ".join(parts[at : at + size])
        tiers.append([name] if known.same(name) else [part.strip() for part in name.split(" = ")])
        at += size
    return from_tiers(tiers)


def numbers_are_positions(values: list[str], mark: str) -> bool:
    """Whether cells count their choices, as in `1. Robot, 2. Bridge`, rather than name numbered jobs."""
    titles: dict[str, set[int]] = {}
    for value in values:
        for position, part in enumerate(filter(str.strip, value.split(mark)), 1):
            if not (found := COUNTED.match(part)) or int(found[1]) != position:
                return False
            titles.setdefault(fold(part[found.end() :]), set()).add(position)
    return any(len(positions) > 1 for positions in titles.values())


def _split(text: str, mark: str) -> list[str]:
    """Split, but not inside a bracket: `Optics (Tue, Thu)` is one name."""
    parts: list[str] = []
    for part in text.split(mark):
        if parts and len(parts[-1]) < 300 and parts[-1].count("(") > parts[-1].count(")") and ")" in text:
            parts[-1] += mark + part
        else:
            parts.append(part)
    return parts
