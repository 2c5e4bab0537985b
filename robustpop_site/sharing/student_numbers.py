"""Whether a place's name holds someone's number, as "Own project s1234" does."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence

import numpy as np

from robustpop_site.presentation.listing import fold
from solver import Instance

DIGITS = re.compile(r"\d+")
DIGIT_JOINT = re.compile(r"(?<=\d)[-/. ](?=\d)")
CODE = re.compile(r"[^\W_]+")
IDENTIFIER = re.compile(r"(?=\D*\d)[\w/ -]{1,24}")
# These are taken for a student number even if it is nobody's in the data.
USUAL_SHAPE = re.compile(r"\bs\d{4}|\d{6}")
# Shorter numbers are too often a mere count, as in "Student 120" and "Project 120".
FEWEST_DIGITS_IN_A_NAME = 4
FEWEST_DIGITS_IN_A_COLUMN = 3


def holds_identifiers(cells: Iterable[str]) -> bool:
    """Whether a column is of student numbers or their like, judged by its values, in any language."""
    filled = [cell for cell in map(str.strip, cells) if cell]
    return 2 * len(set(filter(IDENTIFIER.fullmatch, filled))) > len(filled)


def _keys(text: str, fewest_digits: int) -> Iterator[str]:
    """Its numbers, however they are padded or spaced, and its codes of letters and digits such as "ab12"."""
    folded = fold(text)
    for number in DIGITS.findall(f"{folded} {DIGIT_JOINT.sub('', folded)}"):
        if len(number) >= fewest_digits:
            yield number.lstrip("0")
    yield from (code for code in CODE.findall(folded) if not (code.isalpha() or code.isdigit()))


class StudentNumbers:
    """`text in StudentNumbers(names, identifiers)`, where those are the cells of columns of identifiers."""

    def __init__(self, names: Iterable[str], identifiers: Iterable[str] = ()) -> None:
        self._known = {
            *_keys("\n".join(names), FEWEST_DIGITS_IN_A_NAME),
            *_keys("\n".join(identifiers), FEWEST_DIGITS_IN_A_COLUMN),
        }

    def __contains__(self, text: str) -> bool:
        keys = _keys(text, FEWEST_DIGITS_IN_A_COLUMN)
        return bool(USUAL_SHAPE.search(fold(text))) or not self._known.isdisjoint(keys)


def own_numbered_places(version: Instance, identifiers: Mapping[str, Sequence[str]]) -> Iterator[str]:
    """The places that one person alone lists, and that hold a number of theirs, however short."""
    lists = version.preferences
    alone = np.bincount(lists.item, minlength=len(version.jobs))[lists.item] == 1
    for agent, job in zip(lists.owner[alone].tolist(), lists.item[alone].tolist(), strict=True):
        own = identifiers.get(version.agents[agent])
        if own and set(_keys("\n".join(own), 1)).intersection(_keys(version.jobs[job], 1)):
            yield version.jobs[job]
