"""A long table: a row for each choice that a person made."""

from collections import Counter
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from solver.formats.cells import as_name, fold_all, mend_all, number
from solver.formats.named_lists import lists_from_pairs, numbering, repeated_entries, without
from solver.formats.names import Names
from solver.formats.report import quoted
from solver.formats.tables import place_columns, words
from solver.formats.tables.identity import Identity
from solver.formats.tables.layouts.answers import Answers, Read
from solver.formats.tables.layouts.candidate import LIKELY, Candidate, Survey, position_of, split_heading
from solver.formats.tables.scales import MOST_LABELS, is_rating, is_strict_ranking, looks_ranked
from solver.formats.tables.sheet import distinct_rows
from solver.formats.tables.table import SAMPLE, Table
from solver.formats.times import is_time
from solver.graph.lists import Lists


def propose(survey: Survey) -> Iterator[Candidate]:
    """The readings of the `survey` as a long table: by its headings, and by the shape of its values."""
    free = sorted({*survey.free, *([] if survey.unnamed is None else [survey.unnamed])})
    yield from by_headings(survey.table, free, survey.identity, survey.known)
    yield from by_shape(survey.table, survey.known)


def side_columns(table: Table) -> dict[str, int]:
    """The columns of `table` about the place, by role: its seats, its group, its rank of the person."""
    ranks = [c for c in range(table.width) if table.says(c, words.RANK) or table.says(c, words.SCORE)]
    found = {
        role: c for role, c in place_columns.rule_columns(table).items() if table.values(c) or role != "seats"
    }
    found = {
        role: c
        for role, c in found.items()
        if c not in ranks and (role != "seats" or table.mostly(c, is_rating))
    }
    group = next(
        (c for c in range(table.width) if words.GROUP.fullmatch(words.plain(table.headings[c]))), None
    )
    if group is not None and "supervisor-seats" in found:
        found["supervisor"] = group
    else:
        found = {role: c for role, c in found.items() if not role.startswith("supervisor")}
    found.pop("project-limit", None)
    for c in ranks:
        text = words.plain(table.headings[c])
        theirs = (table.says(c, words.JOB) and not table.says(c, words.PERSON)) or table.says(c, words.GROUP)
        if theirs and (" by " in text or " s " in text):
            found.setdefault(
                "supervisor-rank" if text == "rank by group" and group is not None else "place-rank", c
            )
    kinds = (("job", words.JOB), ("job", words.GROUP), ("person", words.PERSON))
    sides = {side: c for c in ranks for side, pattern in kinds if table.says(c, pattern)}
    if len(set(sides.values())) == 2:  # `Student rank` beside `Hospital rank`.
        found.setdefault("place-rank", sides["job"])
    return found


def by_headings(table: Table, free: list[int], identity: Identity, known: Names) -> Iterator[Candidate]:
    """Places and ranks among the `free` columns of `table`, given its `identity` and the `known` places."""
    if not identity.name:
        return
    side = side_columns(table).values()
    questions = Counter(split_heading(heading)[0] for heading in table.headings)
    in_grid = [
        c for c in free if (question := split_heading(table.headings[c])[0]) and questions[question] > 1
    ]
    free = [c for c in free if c not in side and c not in in_grid and not position_of(table.headings[c])]
    head = table.codes[: 20 * SAMPLE]
    people = len(distinct_rows(head[:, identity.columns])[0])
    repeats = people <= 0.7 * len(head)

    def is_steady(column: int) -> bool:
        """A person's priority is the same on all their rows, and a rank is not."""
        return people < len(head) and len(distinct_rows(head[:, [*identity.columns, column]])[0]) == people

    asks = (words.RANK, words.SCORE, words.CHOICE)
    ranks = [c for c in free if any(table.says(c, ask) for ask in asks) and _could_rank(table, c)]
    ranks.sort(key=lambda c: (is_steady(c), not table.says(c, words.RANK), not table.mostly(c, is_rating)))
    jobs = [
        c
        for c in free
        if c not in ranks[:1]
        and table.values(c)
        and (table.says(c, words.JOB) or table.says(c, words.CHOICE) or known.share(table.values(c)) > 0.5)
        and (repeats or not table.mostly(c, _is_list, 0.5) or known.share(table.values(c)) > 0.5)
    ]
    if not jobs and ranks and table.says(ranks[0], words.CHOICE) and not table.mostly(ranks[0], is_rating):
        jobs, ranks = ranks[:1], []
    if not jobs and repeats and (ranks or not head[:, identity.name].all()):
        # Where people have several rows, the one column of names that is left holds the places.
        jobs = [c for c in free if c not in ranks and table.values(c) and not table.mostly(c, is_rating)]
        jobs = jobs if len(jobs) == 1 and len(free) <= 2 else []
    if not jobs:
        return
    job = max(
        jobs,
        key=lambda c: (
            known.share(table.values(c)),
            not (people < len(head) and repeats and is_steady(c)),
            len(set(table.values(c))),
            not table.mostly(c, is_rating),
        ),
    )
    ranks = ranks or [c for c in free if c not in jobs and table.mostly(c, is_rating) and len(free) == 2]
    ranks = [c for c in ranks[:1] if not (repeats and is_steady(c) and table.says(c, words.PRIORITY))]
    if repeats or (ranks and table.mostly(ranks[0], is_rating)):
        plainly = any(words.RANK.fullmatch(words.plain(table.headings[c])) for c in ranks)
        found = Candidate("long", [job, *ranks], 0, " ".join(table.headings[c] for c in (job, *ranks)))
        found.weigh(LIKELY - 0.4, "a column names places").weigh(0.5, "another holds ranks or scores", ranks)
        yield found.weigh(
            2, "people have several rows, or the heading says rank", ranks and (repeats or plainly)
        )


def _could_rank(table: Table, column: int) -> bool:
    few = 0 < len(set(table.values(column))) <= MOST_LABELS and not table.says(column, words.JOB)
    labelled = table.says(column, words.RANK) or table.says(column, words.SCORE)
    return table.mostly(column, is_rating) or (few and labelled and not table.mostly(column, _is_list, 0.3))


def _is_list(cell: str) -> bool:
    return any(mark in cell for mark in ",;>|\n")


def by_shape(table: Table, known: Names) -> Iterator[Candidate]:
    """Where one column of `table` repeats, and within each run another counts 1, 2, 3. `known` are places."""
    rows = [cells for _, cells in table.text_rows(slice(SAMPLE))]
    columns = [c for c in table.filled if not table.mostly(c, is_time)]
    if not 3 <= len(columns) <= 40 or all(map(is_strict_ranking, rows)):
        return
    best: Candidate | None = None
    for c in columns:
        runs: dict[str, list[list[str]]] = {}
        for cells in rows:
            runs.setdefault(cells[c], []).append(cells)
        few_repeat = len(runs) > 0.7 * len(rows)
        if len(runs) < 2 or (few_repeat and (len(columns) > 3 or len(runs) > len(rows) - 2)):
            continue
        groups = list(runs.values())
        varying = [d for d in columns if d != c and _share_distinct(groups, d) >= 0.7]
        ranks = [d for d in columns if d != c and _counts_up(groups, d)]
        ranks = ranks or [
            d for d in columns if d != c and len(columns) == 3 and not few_repeat and _is_score(table, d)
        ]
        if not ranks:
            continue
        rank = max(ranks, key=lambda d: sum(_ascends(group, d) for group in groups))
        jobs = [d for d in varying if any(cells[d] != cells[rank] for cells in rows)]
        jobs = [d for d in jobs if len({cells[d] for cells in rows}) < len(rows)] or jobs
        if not jobs or len(jobs) > 2 + (len(columns) > 6):
            continue
        job = max(jobs, key=lambda d: (known.share(table.values(d)), not table.mostly(d, is_rating), d))
        together = sum(a[c] != b[c] for a, b in pairwise(rows)) < 1.2 * len(runs)
        counts_up = _counts_up(groups, rank)
        question = table.headings[rank] or "rank" * (counts_up and _ascends(groups[0], rank))
        found = Candidate("long", [job, rank], 0, question, person=[c])
        found.weigh(LIKELY + 0.3, f"{table.label(c)} repeats, with other values on each of its rows")
        found.weigh(0.5, "each person’s rows are together", together).weigh(
            0.2, "they count 1, 2, 3", counts_up
        )
        # Between columns that split the rows alike, the finer and the more personal one wins.
        found.score += len(runs) / len(rows) / 10 + 0.01 * _identifies(table, c)
        if best is None or found.score > best.score:
            best = found
    if best:
        yield best


def _identifies(table: Table, column: int) -> float:
    """Among columns that split the rows alike, a student number beats a name, which beats a row counter."""
    values = table.values(column)
    if all(value.isdecimal() for value in values):
        return 2 if min(map(len, values)) >= 4 else 0
    return 1


def _share_distinct(groups: list[list[list[str]]], column: int) -> float:
    long = [group for group in groups if len(group) > 1]
    return sum(len({cells[column] for cells in group}) == len(group) for group in long) / len(long)


def _counts_up(groups: list[list[list[str]]], column: int) -> bool:
    runs = [[number(cells[column]) or 0.0 for cells in group] for group in groups]
    return sum(map(looks_ranked, runs)) >= 0.7 * len(runs) and any(len(set(run)) > 1 for run in runs)


def _is_score(table: Table, column: int) -> bool:
    others = [c for c in table.filled if c != column]
    wordy = table.mostly(column, lambda value: is_rating(value) and not value.isdecimal(), 0.3)
    return table.mostly(column, is_rating) and (wordy or not table.mostly(others[-1], is_rating))


def _ascends(group: list[list[str]], column: int) -> bool:
    return all((number(a[column]) or 0) <= (number(b[column]) or 0) for a, b in pairwise(group))


def read(answers: Answers) -> Read:
    """The lists in `answers`. Of two rows for one person and place, the better rank is kept."""
    table, context, (job, *rank) = answers.table, answers.context, answers.block.columns
    texts, cells = table.cells([job], answers.rows)
    names, index, folded = mend_all(as_name, texts), numbering(), numbering()
    item, key = (
        np.fromiter(map(numbers.__getitem__, spelled), np.int32)[cells[:, 0]]
        for numbers, spelled in ((index, names), (folded, fold_all(names)))
    )
    answers.use([job])
    ranks = np.arange(len(item), dtype=float)
    if rank:
        ranks = answers.ranks(rank, lambda at, _: texts[cells[at, 0]])[:, 0]
        blank = table.codes[answers.rows, rank[0]] == 0
        if not side_columns(table).keys() & {"place-rank", "supervisor-rank"}:
            unranked = (blank & (item != 0))[:, None]
            answers.leave_out(
                [job], unranked, lambda at, _: f"{quoted(texts[cells[at, 0]])} has no rank, and is left out"
            )
        placeless = (~np.isnan(ranks) & (item == 0))[:, None]
        answers.leave_out(rank, placeless, lambda *_: "this row has a rank and no place, and is left out")
    elif len(item) > answers.people:
        context.repair(
            "caution", "no column holds ranks, so each person’s rows count best first", table.place
        )
    given = np.flatnonzero(~np.isnan(ranks) & (item != 0))
    by_row = lists_from_pairs(answers.people, answers.owner[given], given, ranks[given])
    repeats = repeated_entries(Lists(by_row.start, key[by_row.item], by_row.rank))
    for at in by_row.item[repeats].tolist():
        message = f"{quoted(names[cells[at, 0]])} is listed twice by one person; the better rank is kept"
        context.repair("repeated-choice", message, table.place, answers.line(at))
    by_row = without(by_row, repeats)
    return list(index), Lists(by_row.start, item[by_row.item], by_row.rank)
