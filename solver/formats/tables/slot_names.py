"""What the time slots behind a question of the reader's are called."""

import re
from collections.abc import Sequence

from solver.formats.options import EVERY_DAY
from solver.formats.report import Findings, Question
from solver.formats.tables import words

_SHORTEST_ABBREVIATION = 3


def named_answers(question: Question, findings: Findings) -> dict[str, str]:
    """Each answer to `question` by its name, given the `findings` so far. Empty unless the names differ."""
    names = _names(question, findings)
    if len(set(names)) != len(question.choices):
        return {}
    named = zip(names, (value for value, _ in question.choices), strict=True)
    return {name: value for name, value in named if (question.key, value) != ("day", EVERY_DAY)}


def answer_for(name: str, names: list[str], answers: dict[str, str]) -> str | None:
    """The one of the named `answers` that is for the time slot `name`, which is one of `names`.

    A block that nothing names takes the answer in its own position, if there is one for each block.
    """
    alike = [value for other, value in answers.items() if same_slot(name, other)]
    unnamed = all(re.fullmatch(r"Block \d+", each) for each in names)
    if unnamed and len(names) != len(answers):
        return None
    if unnamed and not alike and all(map(words.is_timely, answers)):
        return list(answers.values())[int(name.split()[1]) - 1]
    return alike[0] if len(alike) == 1 else None


def same_slot(name: str, other: str) -> bool:
    """Whether `name` or `other` has all its words in its twin, perhaps cut short: `Mon`, `Monday seats`."""

    def alike(word: str, twin: str) -> bool:
        short, long = sorted((word, twin), key=len)
        return word == twin or (
            short.isalpha() and len(short) >= _SHORTEST_ABBREVIATION and long.startswith(short)
        )

    fewer, more = sorted((words.plain(name).split(), words.plain(other).split()), key=len)
    return bool(fewer) and all(any(alike(word, twin) for twin in more) for word in fewer)


def columns_of(reference: str) -> list[int]:
    """The columns that the reader's `reference`, `#2:#4` or `#2,#5`, stands for, counted from 0."""
    numbers = [int(number) - 1 for number in re.findall(r"#(\d+)", reference)]
    return list(range(numbers[0], numbers[1] + 1)) if ":" in reference and len(numbers) == 2 else numbers


def _headings(question: Question, findings: Findings) -> list[list[str]]:
    """For each answer that names columns, their headings. Empty if two answers share a column."""
    table = next(
        (t for t in (findings.table, *findings.side_tables) if t and t.place == question.place), None
    )
    blocks = [columns_of(value) for value, _ in question.choices]
    columns = [column for block in blocks for column in block]
    if (
        table is None
        or not all(blocks)
        or len(set(columns)) < len(columns)
        or max(columns) >= len(table.headings)
    ):
        return []
    return [[table.headings[column] for column in block] for block in blocks]


def _names(question: Question, findings: Findings) -> list[str]:
    """A block of columns is named by the words that all its headings have, less those of every block."""
    if question.key in ("day", "sheet"):
        return [value for value, _ in question.choices]
    blocks = [
        [re.findall(r"\w+(?:[:.]\d+)?", heading) for heading in block]
        for block in _headings(question, findings)
    ]
    shared = [_shared_words(block) for block in blocks]
    usual = (
        [word for word in _shared_words(shared) if not words.DAY.fullmatch(words.plain(word))]
        if shared
        else []
    )
    names = [" ".join(word for word in own if word not in usual) for own in shared]
    if all(names) and len(set(names)) == len(names):
        return [f"Time slot {name}" if name.isdecimal() else name for name in names]
    starts = sorted(columns_of(value) for value, _ in question.choices)
    numbers = [starts.index(columns_of(value)) + 1 for value, _ in question.choices]
    return [f"Block {number}" for number in numbers] if blocks and question.answer is None else []


def _shared_words(headings: Sequence[Sequence[str]]) -> list[str]:
    return [word for word in dict.fromkeys(headings[0]) if all(word in other for other in headings)]
