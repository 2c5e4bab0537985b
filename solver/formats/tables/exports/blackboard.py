"""Blackboard's test and survey results: for each question its id, its text, the answer and perhaps points.

By user, those columns repeat across the row, and the question's text becomes its answer's heading. By
question and user, each question has a row, and the questions are the scale that the user puts in order.
"""

import html
import re
from functools import partial

import numpy as np

from solver._compiled.kernel import Ints
from solver.formats.cells import tidy
from solver.formats.options import Options
from solver.formats.tables.exports.export import Export, columns_matching, keys_of

_NO_ANSWER = ("<Unanswered>",)


def recognise(rows: list[list[str]]) -> Export | None:
    """The export, if the first of `rows` heads one."""
    keys = keys_of(rows[0])
    if "questionid1" not in keys and "questionid" not in keys:
        return None
    points = columns_matching(r"(questionid|possiblepoints|autoscore|manualscore)\d*", keys)
    if {"question", "answer", "possiblepoints"} <= set(keys):
        job, rank = (f"#{keys.index(key) + 1}" for key in ("answer", "question"))
        options = Options(job_column=job, rank_column=rank)
        return Export("Blackboard", rows[0], aside=points, options=options, no_answer=_NO_ANSWER)
    questions = [c for c in sorted(columns_matching(r"question\d+", keys)) if c + 1 < len(keys)]
    if not questions or len(rows) < 2 or not all(keys[c + 1].startswith("answer") for c in questions):
        return None
    headings = list(rows[0])
    first = next((row for row in rows[1:] if all(re.search(r"\w", row[c]) for c in questions)), rows[1])
    for column in questions:
        headings[column + 1] = tidy(html.unescape(re.sub(r"<[^<>]*>", " ", first[column])))
    realign = partial(_in_first_order, np.array(questions))
    return Export("Blackboard", headings, aside={*points, *questions}, no_answer=_NO_ANSWER, realign=realign)


def _in_first_order(questions: Ints, codes: Ints) -> Ints:
    """A test may show each person its questions in another order. Give every row that of the first."""
    first = int(np.argmax(codes[:, questions].all(axis=1)))
    order = np.argsort(codes[:, questions], axis=1, kind="stable")
    source = questions[order[:, np.argsort(order[first])]]
    asked = np.take_along_axis(codes, source, axis=1)
    source = np.where((asked == asked[first]).all(axis=1, keepdims=True), source, questions)
    moved = codes.copy()
    for offset in (0, 1):
        moved[:, questions + offset] = np.take_along_axis(codes, source + offset, axis=1)
    return moved
