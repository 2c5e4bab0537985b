"""Spot the parts of a table that may hold rankings. Each finder proposes candidates with a score."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise

from solver.formats.cells import as_name, fold, number
from solver.formats.lists import pick_separator
from solver.formats.names import Names
from solver.formats.tables import words
from solver.formats.tables.scales import MOST_LABELS, is_rating, looks_ranked
from solver.formats.tables.table import Table

_BRACKETED = re.compile(r"(.*?)\s*[\[［【](.+)[\]］】]")
_SUFFIXED = re.compile(r"(.{1,300}?)[ _:(-]+(rank|ranking|score|rating|points)\)?", re.IGNORECASE)
_RESERVE = re.compile(r"^$|reserv|back ?up|alternat|last choice|ersatz")


@dataclass
class Candidate:
    """Columns that may hold the rankings. For a long table they are the job's and the rank's."""

    layout: str
    columns: list[int]
    score: float
    question: str = ""
    items: list[str] = field(default_factory=list)
    person: list[int] = field(default_factory=list)
    fallbacks: list[list[int]] = field(default_factory=list)


def split_heading(heading: str) -> tuple[str, str]:
    """`Rank these [Robot]` as its question and its item."""
    found = _BRACKETED.fullmatch(heading) if heading.endswith(("]", "］", "】")) else None
    return (found[1], found[2].strip()) if found else ("", heading)


def position_of(heading: str) -> tuple[int, str, bool] | None:
    """A heading's place in a row of choices, its other words, and whether it plainly names a choice."""
    question, item = split_heading(heading)
    if not question and " - " in heading and (tail := words.ordinal(heading.rpartition(" - ")[2])):
        question, _, item = (
            heading.rpartition(" - ") if tail[2] or words.CHOICE.search(tail[1]) else ("", "", item)
        )
    if (found := words.ordinal(item)) is None or words.COMMENT.search(words.plain(item)):
        return None
    rank, stem, spelled = found
    numbered_job = any(
        words.JOB.fullmatch(word) for word in re.findall(rf"(\w+) (?:# )?0*{rank}\b", words.plain(item))
    )
    plainly = bool(words.CHOICE.search(stem)) or (spelled and (not stem or bool(words.JOB.search(stem))))
    return rank, f"{words.plain(question)} {stem}".strip(), plainly and (spelled or not numbered_job)


def domain(table: Table, columns: list[int]) -> set[str]:
    return {fold(value) for c in columns for value in set(table.values(c))}


def choice_blocks(table: Table, free: list[int]) -> Iterator[Candidate]:
    """Runs of columns such as `1st choice`, `2nd choice`."""
    at = {c: found for c in free if (found := position_of(table.headings[c]))}
    pieces: list[list[int]] = []
    latest: dict[str, list[int]] = {}
    ranks: dict[str, set[int]] = {}
    for c, (rank, stem, plainly) in at.items():
        if not plainly and table.mostly(c, lambda value: is_rating(value) and number(value) is None):
            continue
        if stem not in latest or rank in ranks[stem]:
            pieces.append([])
            latest[stem], ranks[stem] = pieces[-1], set()
        latest[stem].append(c)
        ranks[stem].add(rank)
    blocks: list[list[int]] = []
    for piece in pieces[:200]:  # Whole questions word each choice differently.
        plainly, values = at[piece[0]][2], domain(table, piece)
        fits = [b for b in blocks if {at[c][0] for c in b}.isdisjoint(at[c][0] for c in piece)]
        sharing = [
            b
            for b in fits
            if values & domain(table, b) and (at[b[0]][2] == plainly or not _numeric(table, b))
        ]
        beside = [b for b in fits if plainly and at[b[0]][2] and (abs(piece[0] - b[-1]) <= 2 or not values)]
        if sharing or beside:
            (sharing or beside)[-1].extend(piece)
        else:
            blocks.append(piece)
    for block in blocks:
        block.sort(key=lambda c: at[c][0])
        plainly = any(at[c][2] for c in block)
        if len(block) < 2 or at[block[0]][0] > 2 or not domain(table, block):
            continue
        question = " ".join(dict.fromkeys(at[c][1] for c in block))
        score = 5 if plainly else 1.5 if _numeric(table, block) else 3
        yield Candidate("choices", _with_reserves(table, block, free), score, question)


def _numeric(table: Table, columns: list[int]) -> bool:
    return all(table.mostly(c, is_rating) for c in columns if table.values(c))


def _with_reserves(table: Table, block: list[int], free: list[int]) -> list[int]:
    values, c = domain(table, block), max(block) + 1
    while c in free and table.says(c, _RESERVE) and table.mostly(c, lambda value: fold(value) in values, 0.6):
        block, c = [*block, c], c + 1
    return block


def question_grids(table: Table, free: list[int]) -> Iterator[Candidate]:
    """A column for each job under one question: `Rank these [Robot]`, `Rank these - Robot`."""
    blocks: dict[str, dict[int, str]] = {}
    dashed = Counter(start for c in free for start in _starts(table.headings[c]))
    for c in free:
        question, item = split_heading(table.headings[c])
        if item == table.headings[c]:
            starts = [start for start in _starts(item) if dashed[start] > 1]
            if starts:
                question = max(starts, key=lambda start: (dashed[start], len(start)))
                item = item[len(question) :]
            elif after := _SUFFIXED.fullmatch(item):
                item, question = after[1], after[2]
            else:
                continue
        blocks.setdefault(fold(question), {})[c] = as_name(item)
    for question, block in blocks.items():
        columns = list(block)
        if len(columns) < 2 or not (values := domain(table, columns)):
            continue
        if _numeric(table, columns):
            ranked = rows_look_ranked(table, columns)
            score = 4 + 0.6 * ranked
            if ranked and not words.SCORE.search(
                words.plain(question)
            ):  # A form's grid of 1, 2, 3 is a ranking.
                question += " choice"
        elif len(values) <= MOST_LABELS and not all(position_of(table.headings[c]) for c in columns):
            score = 3
        else:
            continue
        yield Candidate("grid", columns, score, question, list(block.values()))


def _starts(heading: str) -> list[str]:
    """Each beginning of a heading that could be a question, with the mark that ends it."""
    heading = re.sub("[–—]", "-", heading)
    marks = re.finditer(r" [-–] |: |(?<=[a-z?.)])[-.](?=[A-Z])|(?<=rank)[_ ]|(?<=score)[_ ]", heading[:1000])
    found = [heading[: mark.end()] for mark in marks if mark.end() < len(heading)]
    asks = (words.CHOICE, words.RANK, words.SCORE)
    return [s for s in found if len(s.split()) > 3 or "?" in s or any(a.search(words.plain(s)) for a in asks)]


def rows_look_ranked(table: Table, columns: list[int]) -> bool:
    rows = [[v for c in columns if (v := number(cells[c]))] for _, cells in table.sample]
    rows = [row for row in rows if row]
    return bool(rows) and sum(map(looks_ranked, rows)) >= 0.9 * len(rows)


def plain_grid(table: Table, free: list[int], known: Names) -> Iterator[Candidate]:
    """A column for each job, headed by its name alone."""
    labels = (words.RANK, words.SCORE, words.CHOICE, words.CAPACITY)
    choices = {c for c in free if (found := position_of(table.headings[c])) and found[2]}
    headed = [
        c
        for c in free
        if (heading := table.headings[c])
        and not (c in choices and len(choices) > 1)
        and (known.same(heading) or not table.says(c, words.ASIDE))
        and (not table.says(c, words.COMMENT) or table.mostly(c, number))
        and not any(label.fullmatch(words.plain(heading)) for label in labels)
    ]
    columns = [c for c in headed if table.mostly(c, is_rating, 0.5)]
    score = 3.0
    if len(columns) < 2:
        columns = [c for c in headed if 0 < len(set(table.values(c))) <= MOST_LABELS]
        rows = [[cells[c] for c in columns if cells[c]] for _, cells in table.sample]
        repeats = sum(len(set(row)) < len(row) for row in rows) > len(rows) / 2
        named = known.share(table.headings[c] for c in columns) >= 0.5
        if len(domain(table, columns)) > MOST_LABELS or not (repeats or named):
            return
        score = 2.5
    columns = _without_strays(table, columns, known)
    if not columns:
        return
    unranked = [c for c in headed if not table.values(c) and not table.says(c, words.COMMENT)]
    columns = sorted({*columns, *(c for c in unranked if c > columns[0] or known.find(table.headings[c]))})
    if not columns[0] or not table.values(columns[0] - 1):
        columns = sorted({*columns, *unranked})
    if len(columns) > 1:
        corner = " ".join(table.headings[c] for c in table.filled if c not in columns and c <= columns[0])
        yield Candidate("grid", columns, score, corner, [as_name(table.headings[c]) for c in columns])


def _without_strays(table: Table, columns: list[int], known: Names) -> list[int]:
    """Drop a column at either end that is not like the rest, such as a student number or a year."""

    def span(block: list[int]) -> list[float]:
        return [v for c in block for value in set(table.values(c)) if (v := number(value)) is not None]

    while len(columns) > 2:
        for end, rest in ((columns[0], columns[1:]), (columns[-1], columns[:-1])):
            if known.find(table.headings[end]):
                continue
            own, others = span([end]), span(rest[:50] + rest[-50:])
            apart = own and others and min(own) > max(*others, len(columns)) * 1.5
            if apart or (bool(own) != bool(others) and len(table.values(end)) == len(table.sample) > 2):
                columns = rest
                break
        else:
            break
    return columns


def one_cell(table: Table, free: list[int], known: Names) -> Iterator[Candidate]:
    """A whole ranking in one cell."""
    for c in free:
        values = table.values(c)
        if (
            not values
            or table.says(c, words.COMMENT)
            or table.mostly(c, lambda v: re.fullmatch(r"-?\d+\.\d+", v))
        ):
            continue
        mark = pick_separator(values, known)
        if mark is None or known.share(values) > 0.6:
            continue
        lists = [[fold(part) for part in value.split(mark) if part.strip()] for value in values]
        counts = Counter(part for parts in lists for part in parts)
        asks = table.says(c, words.CHOICE) or table.says(c, words.RANK)
        if not asks and (len(counts) > 0.8 * counts.total() and len(free) > 1):
            continue
        if not asks and len(values) > 5 and sum(len(parts) > 1 for parts in lists) < len(lists) / 3:
            continue
        score = 2.4 + 1.4 * asks + 0.6 * _orders_differ(lists)
        yield Candidate("cell", [c], score, table.headings[c], list(counts))


def _orders_differ(lists: list[list[str]]) -> bool:
    """Tick boxes are exported in one fixed order; rankings are not."""
    before = {pair for parts in lists for pair in pairwise(parts)}
    return any((b, a) in before for a, b in before)


def shared_values(table: Table, free: list[int]) -> Iterator[Candidate]:
    """Where the headings say nothing: columns that draw on the same values, best on the left."""
    columns = [c for c in free if table.values(c) and not table.says(c, words.COMMENT)]
    counts = Counter(value for c in columns for value in domain(table, [c]))
    sharing = [c for c in columns if table.mostly(c, lambda value: counts[fold(value)] > 1, 0.3)]
    if not table.header_row:
        start = sharing[0] if sharing and len(table.sample) >= 8 else 0
        sharing = [c for c in columns if c >= start]
    elif len(sharing) < 2 or _numeric(table, sharing):
        sharing = [c for c in columns if table.says(c, words.CHOICE)]
    if sharing and table.header_row:  # The rest of the block: the same heading again, or none.
        starts = [words.plain(table.headings[c]).partition(" ")[0] for c in range(table.width)]
        alike = {"", *(starts[c] for c in sharing)}
        sharing = [c for c in columns if c in sharing or (c > sharing[0] and starts[c] in alike)]
    if len(sharing) > 1:
        yield Candidate("choices", sharing, 2, " ".join(table.headings[c] for c in sharing))
    for c in columns:
        if (
            table.says(c, words.CHOICE)
            or table.says(c, words.JOB)
            or (len(columns) == 1 and not table.says(c, words.ASIDE))
        ):
            yield Candidate("choices", [c], 0.5, table.headings[c])
