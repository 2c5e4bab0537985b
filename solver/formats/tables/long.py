"""Spot a long table: a row for each choice that a person made."""

from collections.abc import Iterator
from itertools import pairwise

from solver.formats.cells import number
from solver.formats.names import Names
from solver.formats.tables import words
from solver.formats.tables.layouts import Candidate, position_of
from solver.formats.tables.people import Identity
from solver.formats.tables.scales import MOST_LABELS, is_rating, looks_ranked
from solver.formats.tables.table import SAMPLE, Table
from solver.formats.times import is_time


def side_columns(table: Table) -> dict[str, int]:
    """Columns about the job rather than the choice: its seats, its group, its own rank of the person."""
    found: dict[str, int] = {}
    for c in range(table.width):
        ranks = table.says(c, words.RANK) or table.says(c, words.SCORE)
        if ranks and (" by " in words.plain(table.headings[c]) or " s " in words.plain(table.headings[c])):
            if (table.says(c, words.JOB) and not table.says(c, words.PERSON)) or table.says(c, words.GROUP):
                found.setdefault("job_rank", c)
        elif table.says(c, words.CAPACITY) and not table.says(c, words.LOWER) and table.mostly(c, is_rating):
            found.setdefault("group_capacity" if table.says(c, words.GROUP) else "capacity", c)
        elif words.GROUP.fullmatch(words.plain(table.headings[c])):
            found.setdefault("group", c)
    sides = {
        side: c
        for c in range(table.width)
        for side, pattern in (("job", words.JOB), ("job", words.GROUP), ("person", words.PERSON))
        if table.says(c, pattern) and (table.says(c, words.RANK) or table.says(c, words.SCORE))
    }
    if len(set(sides.values())) == 2:  # `Student rank` beside `Hospital rank`.
        found.setdefault("job_rank", sides["job"])
    if "group_capacity" not in found or "group" not in found:
        found = {role: c for role, c in found.items() if not role.startswith("group")}
    return found


def by_headings(table: Table, free: list[int], identity: Identity, known: Names) -> Iterator[Candidate]:
    free = [c for c in free if c not in side_columns(table).values() and not position_of(table.headings[c])]
    asks = (words.RANK, words.SCORE, words.CHOICE)
    ranks = [c for c in free if any(table.says(c, ask) for ask in asks) and _could_rank(table, c)]
    ranks.sort(key=lambda c: (not table.says(c, words.RANK), not table.mostly(c, is_rating)))
    jobs = [
        c
        for c in free
        if c not in ranks[:1]
        and table.values(c)
        and (table.says(c, words.JOB) or table.says(c, words.CHOICE) or known.share(table.values(c)) > 0.5)
    ]
    if not jobs and ranks and table.says(ranks[0], words.CHOICE) and not table.mostly(ranks[0], is_rating):
        jobs, ranks = ranks[:1], []
    if not jobs or not identity.name:
        return
    job = max(
        jobs,
        key=lambda c: (
            known.share(table.values(c)),
            len(set(table.values(c))),
            not table.mostly(c, is_rating),
        ),
    )
    ranks = ranks or [c for c in free if c not in jobs and table.mostly(c, is_rating) and len(free) == 2]
    people = {tuple(cells[c] for c in identity.columns) for _, cells in table.rows[: 20 * SAMPLE]}
    repeats = len(people) <= 0.7 * len(table.rows[: 20 * SAMPLE])
    if table.headings[:4] == ["Person", "Place", "Rank", "Capacity"]:  # Our own export.
        yield Candidate("long", [1, 2], 20, "rank")
    elif repeats or (ranks and table.mostly(ranks[0], is_rating)):
        plainly = any(words.RANK.fullmatch(words.plain(table.headings[c])) for c in ranks[:1])
        score = 2.6 + 2 * ((repeats or plainly) and bool(ranks)) + 0.5 * bool(ranks)
        yield Candidate(
            "long", [job, *ranks[:1]], score, " ".join(table.headings[c] for c in (job, *ranks[:1]))
        )


def _could_rank(table: Table, column: int) -> bool:
    few = 0 < len(set(table.values(column))) <= MOST_LABELS and not table.says(column, words.JOB)
    labelled = table.says(column, words.RANK) or table.says(column, words.SCORE)
    return table.mostly(column, is_rating) or (few and labelled and not table.mostly(column, _is_list, 0.3))


def _is_list(cell: str) -> bool:
    return any(mark in cell for mark in ",;>|\n")


def by_shape(table: Table, known: Names) -> Iterator[Candidate]:
    """Without helpful headings: one column repeats, and within each run another counts 1, 2, 3."""
    rows = [cells for _, cells in table.rows[:SAMPLE]]
    columns = [c for c in table.filled if not table.mostly(c, is_time)]
    if not 3 <= len(columns) <= 40:
        return
    best: Candidate | None = None
    for c in columns:
        runs: dict[str, list[list[str]]] = {}
        for cells in rows:
            runs.setdefault(cells[c], []).append(cells)
        if len(runs) > 0.7 * len(rows) or len(runs) < 2:
            continue
        groups = list(runs.values())
        varying = [d for d in columns if d != c and _share_distinct(groups, d) >= 0.7]
        ranks = [d for d in columns if d != c and _counts_up(groups, d)]
        ranks = ranks or [d for d in columns if d != c and len(columns) == 3 and _is_score(table, d)]
        if not ranks:
            continue
        rank = max(ranks, key=lambda d: sum(_ascends(group, d) for group in groups))
        jobs = [d for d in varying if any(cells[d] != cells[rank] for cells in rows)]
        jobs = [d for d in jobs if len({cells[d] for cells in rows}) < len(rows)] or jobs
        if not jobs or len(jobs) > 2 + (len(columns) > 6):
            continue
        job = max(jobs, key=lambda d: (known.share(table.values(d)), not table.mostly(d, is_rating), d))
        together = sum(a[c] != b[c] for a, b in pairwise(rows)) < 1.2 * len(runs)
        score = 3.3 + 0.5 * together + 0.2 * _counts_up(groups, rank) + len(runs) / len(rows) / 10
        score += 0.01 * _identifies(table, c)
        if best is None or score > best.score:
            question = table.headings[rank] or "rank" * (
                _counts_up(groups, rank) and _ascends(groups[0], rank)
            )
            best = Candidate("long", [job, rank], score, question, person=[c])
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
