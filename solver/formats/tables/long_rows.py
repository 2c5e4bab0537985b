"""What only a long table needs: a person's several answers told apart, and the places' own ranks."""

from dataclasses import replace

import numpy as np

from solver.formats.cells import as_name, fold, number
from solver.formats.named_lists import NamedLists, lists_from_pairs, numbering
from solver.formats.tables.layouts import Answers
from solver.formats.tables.sheet import Row


def split_answers(rows: list[Row], job: int, rank: int, time: int | None) -> list[list[Row]]:
    """One person's `rows` as answers, by the columns `job`, `rank` and `time`. Each counts from 1."""
    runs: list[list[Row]] = []
    last = float("inf")
    for row in rows:
        value = number(row[1][rank])
        if value is None or (value < last and value != 1):
            return [rows]
        runs += [[]] if value < last else []
        runs[-1].append(row)
        last = value
    stamped = time is not None and len({cells[time] for _, cells in rows}) == len(runs)
    repeated = len({fold(cells[job]) for _, cells in rows}) < len(rows) and all(len(run) > 1 for run in runs)
    return runs if stamped or repeated else [rows]


def job_rankings(answers: Answers, people: list[str], ranker: int, rank: int) -> NamedLists:
    """The lists of the places or groups in column `ranker` of `answers`, by their `rank` of the `people`."""
    texts, cells = answers.table.cells([ranker], answers.rows)
    index = numbering()
    owner = np.array([index[as_name(text)] for text in texts])[cells[:, 0]] - 1
    theirs = replace(
        answers, prefix="job_", block=replace(answers.block, question=answers.table.headings[rank])
    )
    ranks = theirs.ranks([rank], lambda at, _: people[answers.owner[at]], owner[:, None])[:, 0]
    at = np.flatnonzero(~np.isnan(ranks) & (owner >= 0))
    lines = np.zeros(len(index), np.int64)
    lines[owner[::-1]] = answers.table.lines[answers.rows[::-1]]
    lists = lists_from_pairs(len(index) - 1, owner[at], answers.owner[at], ranks[at])
    return NamedLists(list(index)[1:], people, lists, lines[:-1])
