"""A column for each place, with ranks, scores or words beneath."""

import re
from collections import Counter
from collections.abc import Iterator

import numpy as np

from solver.formats.cells import as_name, fold, number
from solver.formats.named_lists import lists_from_pairs, numbering
from solver.formats.tables import words
from solver.formats.tables.layouts.answers import Answers, Read
from solver.formats.tables.layouts.candidate import (
    CLOSE,
    LIKELY,
    PLAIN,
    POSSIBLE,
    Candidate,
    Survey,
    domain,
    holds_ratings,
    numbers_by_row,
    position_of,
    split_heading,
)
from solver.formats.tables.layouts.choices import choice_blocks
from solver.formats.tables.layouts.strays import doubtful_ends, with_missing_ranks, without_strays
from solver.formats.tables.scales import MOST_LABELS, is_rating, is_strict_ranking, looks_ranked, rank_in
from solver.formats.tables.table import Table

_SUFFIXED = re.compile(r"(.{1,300}?)[ _:(-]+(rank|ranking|score|rating|points)\)?", re.IGNORECASE)
_SCORED = (words.SCORE, words.LOOSE_SCORE)
_MARK = re.compile(r"[a-z]|[ivx]{2,4}|\W{1,10}")


def propose(survey: Survey) -> Iterator[Candidate]:
    """The grids in the `survey`: under a question, or headed by the places' names alone."""
    for found in (*question_grids(survey), *plain_grid(survey), *_grids_like_choices(survey)):
        question = words.plain(found.question)
        asks = words.CHOICE.search(question) or words.RANK.search(question) or "interest" in question
        yield found.weigh(0.7, "it asks what people want", asks)


def question_grids(survey: Survey) -> Iterator[Candidate]:
    """The grids in the `survey` under one question each: `Rank these [Robot]`, `Rank these - Robot`."""
    table = survey.table
    blocks = _by_question(table, survey.free)
    whole = {c: item for block in blocks.values() for c, item in block.items()}
    if len(blocks) > 1 and _is_one_ranking(table, list(whole)):
        if len(set(whole.values())) < len(whole):  # `Monday [AM]` and `Tuesday [AM]` are two places.
            whole = {c: " ".join(filter(None, split_heading(table.headings[c]))) for c in whole}
        blocks = {" ".join(blocks): dict(sorted(whole.items()))}  # The upper headings only sort the places.
    for question, block in blocks.items():
        columns = list(block)
        if len(columns) < 2 or not (values := domain(table, columns)):
            continue
        found = Candidate("grid", columns, 0, question, list(block.values()))
        found.weigh(LIKELY, "one question is asked of each place")
        if holds_ratings(table, columns):
            ranked = rows_look_ranked(table, columns)
            found.weigh(1, "the cells are ranks or ratings").weigh(0.6, "each row runs 1, 2, 3", ranked)
            if ranked and not any(kind.search(words.plain(question)) for kind in _SCORED):
                found.question += " choice"  # A form's grid of 1, 2, 3 is a ranking.
            yield found
        elif len(values) <= MOST_LABELS and not all(position_of(table.headings[c]) for c in columns):
            yield found


def _grids_like_choices(survey: Survey) -> Iterator[Candidate]:
    """`Choice 1, Choice 2` may be what the places are called, if rows run 1, 2, 3 with gaps between."""
    table = survey.table
    for block in choice_blocks(table, survey.free):
        columns = block.columns
        if block.score >= PLAIN and _has_gaps(table, columns) and rows_look_ranked(table, columns):
            found = Candidate("grid", columns, 0, "choice", [table.headings[c] for c in columns])
            yield found.weigh(PLAIN - CLOSE, "each row runs 1, 2, 3, with gaps between")


def _is_one_ranking(table: Table, columns: list[int]) -> bool:
    rows = ([cells[c] for c in columns] for _, cells in table.sample[:50])
    return holds_ratings(table, columns) and all(map(is_strict_ranking, rows))


def _by_question(table: Table, free: list[int]) -> dict[str, dict[int, str]]:
    blocks: dict[str, dict[int, str]] = {}
    dashed = Counter(start for c in free for start in _starts(table.headings[c]))
    for c in free:
        question, item = split_heading(table.headings[c])
        if item == table.headings[c]:
            if starts := [start for start in _starts(item) if dashed[start] > 1]:
                question = max(starts, key=lambda start: (dashed[start], len(start)))
                item = item[len(question) :]
            elif (after := _SUFFIXED.fullmatch(item)) and after[1].count("(") == after[1].count(")"):
                item, question = after[1], after[2]
            else:
                continue
        blocks.setdefault(fold(question), {})[c] = as_name(item)
    return blocks


def _starts(heading: str) -> list[str]:
    """Each beginning of a heading that could be a question, with the mark that ends it."""
    heading = re.sub("[–—]", "-", heading)
    marks = re.finditer(
        r" [-–] |: |->|(?<=[a-z?.)])[-.](?=[A-Z])|(?<=rank)[_ ]|(?<=score)[_ ]", heading[:1000]
    )
    found = [heading[: mark.end()] for mark in marks if mark.end() < len(heading)]
    asks = (words.CHOICE, words.RANK, words.SCORE)
    return [s for s in found if len(s.split()) > 3 or "?" in s or any(a.search(words.plain(s)) for a in asks)]


def rows_look_ranked(table: Table, columns: list[int]) -> bool:
    """Whether nearly every row of `table` runs 1, 2, 3 in these `columns`."""
    rows = [given for row in numbers_by_row(table, columns) if (given := [value for value in row if value])]
    return bool(rows) and sum(map(looks_ranked, rows)) >= 0.9 * len(rows)


def plain_grid(survey: Survey) -> Iterator[Candidate]:
    """The grid in the `survey` whose headings are the places' names, with and without doubtful columns."""
    table, known = survey.table, survey.known
    headed = _could_be_places(survey)
    columns, points = _on_one_scale(table, headed), LIKELY
    if len(columns) < 2:
        columns = [c for c in headed if 0 < len(set(table.values(c))) <= MOST_LABELS]
        columns, points = without_strays(table, columns, known), LIKELY - 0.5
        rows = [[cells[c] for c in columns if cells[c]] for _, cells in table.sample]
        repeats = sum(len(set(row)) < len(row) for row in rows) > len(rows) / 2
        named = known.share(table.headings[c] for c in columns) >= 0.5
        numbers = [position[0] for c in columns if (position := position_of(table.headings[c]))]
        repeats &= not len(set(numbers)) < len(numbers) == len(columns)  # `Mon 1, Mon 2, Tue 1, Tue 2`.
        if len(domain(table, columns)) > MOST_LABELS:
            return
        if not (repeats or named or _has_gaps(table, columns)):
            if numbers or not _holds_marks(table, columns):
                return
            points = POSSIBLE + CLOSE / 2
    if not (columns := without_strays(table, columns, known)):
        return
    columns = with_missing_ranks(table, columns)
    trimmed, lead, reason = doubtful_ends(table, columns, known)
    if found := _grid_of(survey, trimmed, headed):
        yield found.weigh(points, "the cells under these headings are on one scale").weigh(0, reason, reason)
    if trimmed != columns and (found := _grid_of(survey, columns, headed)):
        found.variant = True
        yield found.weigh(points - lead, "every column of ratings is taken as a place")


def _holds_marks(table: Table, columns: list[int]) -> bool:
    """Whether the cells are mere letters or signs, such as `B` or `++`, under headings that may be names."""
    worded = not any(len(table.headings[c]) < 2 or table.says(c, words.CHOICE) for c in columns)
    starts = {table.headings[c].partition(" ")[0] for c in columns}
    return worded and len(starts) > 1 and all(map(_MARK.fullmatch, domain(table, columns)))


def _has_gaps(table: Table, columns: list[int]) -> bool:
    """Whether most rows skip a column, as a grid's rows do and lists of choices do not."""
    rows = [[bool(cells[c]) for c in columns] for _, cells in table.sample]
    return len(rows) > 3 and sum(row != sorted(row, reverse=True) for row in rows) >= len(rows) / 2


def _could_be_places(survey: Survey) -> list[int]:
    table, labels = survey.table, (words.RANK, words.SCORE, words.CHOICE, words.CAPACITY)
    choices = {c for c in survey.free if (found := position_of(table.headings[c])) and found[2]}
    return [
        c
        for c in survey.free
        if (heading := table.headings[c])
        and not (c in choices and len(choices) > 1)
        and (survey.known.same(heading) or not table.says(c, words.ASIDE))
        and (not table.says(c, words.COMMENT) or table.mostly(c, rank_in))
        and not any(label.fullmatch(words.plain(heading)) for label in labels)
    ]


def _on_one_scale(table: Table, headed: list[int]) -> list[int]:
    """The columns of ratings, and those that use the same answers, however long or unusual the words."""
    columns = {c for c in headed if table.mostly(c, is_rating, 0.5)}
    few = {c: own for c in headed if 0 < len(own := domain(table, [c])) <= MOST_LABELS}
    for _ in range(MOST_LABELS):
        scale = {value for c in columns & few.keys() for value in few[c] if number(value) is None}
        if not (
            more := {c for c in few.keys() - columns if few[c] & scale and len(few[c] | scale) <= MOST_LABELS}
        ):
            break
        columns |= more
    return sorted(columns)


def _grid_of(survey: Survey, columns: list[int], headed: list[int]) -> Candidate | None:
    """An empty column among or after the others is a place that nobody wants."""
    table = survey.table
    unranked = [c for c in headed if not table.values(c) and not table.says(c, words.COMMENT)]
    columns = sorted(
        {*columns, *(c for c in unranked if c > columns[0] or survey.known.resembles(table.headings[c]))}
    )
    if not columns[0] or not table.values(columns[0] - 1):
        columns = sorted({*columns, *unranked})
    if len(columns) < 2:
        return None
    # The corner may say what the cells are. `Grade` or `Priority` further on speaks only of its own column.
    before = [c for c in table.filled if c < columns[0]]
    corner = " ".join(table.headings[c] for c in before if c == before[0] or not table.mostly(c, is_rating))
    return Candidate("grid", columns, 0, corner, [as_name(table.headings[c]) for c in columns])


def read(answers: Answers) -> Read:
    """The lists in `answers`. Equal ranks tie, in the order of their columns."""
    block, index = answers.block, numbering()
    item = np.array([index[name] for name in block.items], np.int32)
    ranker = np.arange(len(item)) if block.across else None
    ranks = answers.ranks(block.columns, lambda _, k: block.items[k], ranker)
    at, column = np.nonzero(~np.isnan(ranks))
    return list(index), lists_from_pairs(answers.people, answers.owner[at], item[column], ranks[at, column])
