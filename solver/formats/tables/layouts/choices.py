"""A column for each choice, or for each tier of equally good places."""

import re
from collections import Counter
from collections.abc import Iterator

import numpy as np

from solver._compiled.kernel import Ints
from solver.formats.cells import as_name, fold, mend_all, number
from solver.formats.named_lists import lists_from_pairs, numbering, spans
from solver.formats.report import quoted
from solver.formats.tables import cell_parsing, words
from solver.formats.tables.layouts import misfits
from solver.formats.tables.layouts.answers import Answers, Read
from solver.formats.tables.layouts.candidate import (
    CLOSE,
    LAST_RESORT,
    LIKELY,
    PLAIN,
    POSSIBLE,
    Candidate,
    Survey,
    domain,
    holds_ratings,
    parts_of,
    position_of,
)
from solver.formats.tables.layouts.ticked import ticked_choices
from solver.formats.tables.scales import NO, grade, is_rating
from solver.formats.tables.table import Table

_RESERVE = re.compile(
    r"^$|reserv|back ?up|alternat|last (choice|resort)|fall ?back|^if (neither|none)|ersatz"
)
_POINTS = re.compile(r"^\d+ (points?|pts?|stars?|punkte?|punt(en|os?)?)$")
_COUNTERS = ("i ii iii iv v vi vii viii ix x", "a b c d e f g h i j", "gold silver bronze")


def propose(survey: Survey) -> Iterator[Candidate]:
    """The blocks of choices in the `survey`: by numbered, paired or graded headings, or by their values."""
    yield from choice_blocks(survey.table, survey.free)
    yield from ticked_choices(survey.table, survey.free)
    yield from _pairs(survey.table, survey.free)
    yield from _tiers(survey.table, survey.free)
    yield from shared_values(survey.table, survey.free)


def choice_blocks(table: Table, free: list[int]) -> Iterator[Candidate]:
    """Runs such as `1st choice`, `2nd choice` among the `free` columns of `table`."""
    at = {c: position for c in free if (position := position_of(table.headings[c]))}
    for block in _joined_runs(table, at):
        block.sort(key=lambda c: at[c][0])
        if len(block) > 1 and all(table.says(c, _POINTS) for c in block) and not holds_ratings(table, block):
            yield Candidate("choices", block[::-1], 0).weigh(PLAIN, "the headings give points, most first")
            continue
        if grade(table.headings[block[0]]) == 8 and grade(table.headings[block[-1]]) == 0:
            yield Candidate("choices", block[::-1], 0).weigh(PLAIN, "the headings run from lowest to highest")
            continue
        first = _unnumbered_first(table, block, free) if at[block[0]][0] == 2 else []
        if len(first + block) < 2 or at[block[0]][0] > 2 or not any(map(table.values, block)):
            continue
        question = " ".join(dict.fromkeys(at[c][1] for c in block))
        found = Candidate("choices", _with_reserves(table, first + block, free), 0, question)
        if any(at[c][2] for c in block):
            yield found.weigh(PLAIN, "the headings name a first choice, a second and so on")
        else:
            found.weigh(LIKELY, "the headings are numbered")
            yield found.weigh(-1.5, "the cells look like ranks", holds_ratings(table, block))


def _joined_runs(table: Table, at: dict[int, tuple[int, str, bool]]) -> list[list[int]]:
    runs: list[list[int]] = []
    latest: dict[str, list[int]] = {}
    ranks: dict[str, set[int]] = {}
    for c, (rank, stem, plainly) in at.items():
        if not plainly and table.mostly(c, lambda value: is_rating(value) and number(value) is None):
            continue
        if stem not in latest or rank in ranks[stem]:
            runs.append([])
            latest[stem], ranks[stem] = runs[-1], set()
        latest[stem].append(c)
        ranks[stem].add(rank)
    # A heading may be a whole question, so two choice columns can share no words. Compare their values.
    blocks: list[list[int]] = []
    for run in runs[:200]:
        plainly, values = at[run[0]][2], domain(table, run) if blocks else set()
        fits = [b for b in blocks if {at[c][0] for c in b}.isdisjoint(at[c][0] for c in run)]
        sharing = [
            b
            for b in fits
            if values & domain(table, b) and (at[b[0]][2] == plainly or not holds_ratings(table, b))
        ]
        beside = [
            b for b in fits if plainly and at[b[0]][2] and (_follows(table, b[-1], run[0]) or not values)
        ]
        if sharing or beside:
            (sharing or beside)[-1].extend(run)
        else:
            blocks.append(run)
    return blocks


def _follows(table: Table, column: int, other: int) -> bool:
    low, high = sorted((column, other))
    return sum(c not in table.aside for c in range(low + 1, high)) <= 1


def _unnumbered_first(table: Table, block: list[int], free: list[int]) -> list[int]:
    """`Favourite` or `Project` before `Second favourite` is the first choice."""
    c = block[0] - 1
    if c not in free or position_of(table.headings[c]) or _refuses(table, c):
        return []
    asks = table.says(c, words.CHOICE) or table.says(c, words.JOB)
    return [c] if asks and not domain(table, [c]).isdisjoint(domain(table, block)) else []


def _in_order(table: Table, block: list[int]) -> list[int]:
    """From left to right, unless the headings end warmer than they begin, or count as `Choice II` does."""
    if all(re.fullmatch(r"[*★⭐+]+", table.headings[c]) for c in block):
        return sorted(block, key=lambda c: -len(table.headings[c]))
    first, last = (grade(table.headings[c]) for c in (block[0], block[-1]))
    if last is not None and last < (2 if first is None else first):
        return block[::-1]
    ends = {words.plain(table.headings[c]).rpartition(" ")[2]: c for c in block}
    for counter in _COUNTERS:
        if ends.keys() == set(marks := counter.split()[: len(block)]) and len(ends) == len(block):
            return [ends[mark] for mark in marks]
    return block


def _with_reserves(table: Table, block: list[int], free: list[int]) -> list[int]:
    values, c = domain(table, block), max(block) + 1
    while c in free and table.says(c, _RESERVE) and table.mostly(c, lambda value: fold(value) in values, 0.6):
        block, c = [*block, c], c + 1
    return block


def _sharing(table: Table, columns: list[int], share: float) -> list[int]:
    """The columns in which this share of the cells name something that another column names too."""
    names = {
        c: {part for value in set(table.values(c)[:300]) for part in (fold(value), *parts_of(value))}
        for c in columns
    }
    counts = Counter(name for own in names.values() for name in own)
    return [c for c in columns if table.mostly(c, lambda v: any(counts[p] > 1 for p in parts_of(v)), share)]


def _pairs(table: Table, free: list[int]) -> Iterator[Candidate]:
    """`Project, Rank, Project, Rank`. Under `1st choice, Score`, the order is that of the choices."""
    ranks = [
        c
        for c in free
        if (table.says(c, words.RANK) or table.says(c, words.SCORE))
        and (table.mostly(c, is_rating) or not table.values(c))
        and c - 1 in free
        and not (table.says(c - 1, words.RANK) or table.says(c - 1, words.SCORE))
        and not ((position := position_of(table.headings[c - 1])) and position[2])
    ]
    places = [c - 1 for c in ranks]
    stems = {re.sub(r"\d+", "", words.plain(table.headings[c])).strip() for c in places}
    if len(ranks) > 1 and len(stems) == 1 and len(_sharing(table, places, 0.3)) > 1:
        found = Candidate("choices", sorted(places + ranks), 0, table.headings[ranks[0]], paired=True)
        yield found.weigh(PLAIN, "each column of places has its ranks or scores beside it")


def _tiers(table: Table, free: list[int]) -> Iterator[Candidate]:
    """Headings such as `Favourite`, `Good`, `Okay` over the names of places."""
    grades = {c: level for c in free if (level := grade(table.headings[c])) is not None and level != NO}
    numbered = [c for c in free if position_of(table.headings[c])]  # `Top choices` alone numbers nothing.
    columns = [
        c for c in grades if not table.says(c, words.REFUSAL) and (c not in numbered or [c] == numbered)
    ]
    columns = [c for c in columns if not table.mostly(c, lambda v: is_rating(v) and number(v) is None, 0.5)]
    named = _sharing(table, columns, 0.3) if len(columns) > 1 else []
    if len(table) < 3 and all(table.mostly(c, lambda value: len(parts_of(value)) > 1) for c in columns):
        named = columns  # So few rows need share no place.
    if len(named) > 1 and len({grades[c] for c in columns}) == len(columns):
        tiers = sorted(
            (c for c in columns if c in named or named[0] < c <= named[-1] + 1), key=grades.__getitem__
        )
        found = Candidate("choices", tiers, 0, tiers=True)
        found.weigh(PLAIN, "the headings run from warm to cool, over the same places")
        yield found.weigh(-3.5, "the cells look like ranks", holds_ratings(table, tiers))


def shared_values(table: Table, free: list[int]) -> Iterator[Candidate]:
    """Where the headings of `table` say nothing: `free` columns with the same values, best on the left."""
    columns = [c for c in free if table.values(c) and not table.says(c, words.COMMENT)]
    if not table.header_row:
        yield from _without_headings(table, columns)
    elif len(block := _under_headings(table, columns)) > 1:
        found = Candidate("choices", _in_order(table, block), 0, " ".join(table.headings[c] for c in block))
        several = sum(table.mostly(c, lambda value: len(parts_of(value)) > 1, 0.2) for c in block) > 1
        found.weigh(POSSIBLE, "the columns draw on the same names")
        yield found.weigh(1, "several of them hold lists of those names", several)
    for c in columns:
        asks = table.says(c, words.CHOICE) or table.says(c, words.JOB)
        if asks or (len(columns) == 1 and not table.says(c, words.ASIDE)):
            yield Candidate("choices", [c], 0, table.headings[c]).weigh(
                LAST_RESORT, "it may be a single choice"
            )


def _under_headings(table: Table, columns: list[int]) -> list[int]:
    columns = [c for c in columns if not (_is_fact(table, c) or _refuses(table, c))]
    sharing = _sharing(table, columns, 0.3)
    if len(sharing) < 2 or holds_ratings(table, sharing):
        sharing = [c for c in columns if table.says(c, words.CHOICE)]
    if not sharing:
        return []
    # The rest of the block has the same heading again, or none.
    starts = [words.plain(heading).partition(" ")[0] for heading in table.headings]
    alike = {"", *(starts[c] for c in sharing)}
    return [c for c in columns if c in sharing or (c > sharing[0] and starts[c] in alike)]


def _is_fact(table: Table, column: int) -> bool:
    """`Current ward` names a place too, but nobody chose it."""
    settled = table.says(column, words.EARLIER) or table.says(column, words.PRESENT)
    return table.says(column, words.ASIDE) or (settled and not table.says(column, words.CHOICE))


def _refuses(table: Table, column: int) -> bool:
    return table.says(column, words.REFUSAL) or (
        len(table.headings[column]) > 1 and grade(table.headings[column]) == NO
    )


def _without_headings(table: Table, columns: list[int]) -> Iterator[Candidate]:
    """An end column of another kind, or that shares nothing with the rest, may be a name or a year."""
    core, rows = _sharing(table, columns, 0.3), len(table.sample)
    numeric = [c for c in columns if table.mostly(c, lambda value: number(value) is not None)]
    worded = [c for c in columns if c not in numeric]
    usual = numeric if len(numeric) > len(worded) or (numeric == core and core) else worded
    if len(usual) > 1 and rows > 1:
        columns = [c for c in columns if usual[0] <= c <= usual[-1] or (c > usual[-1] and c in core)]
    columns = [c for c in columns if c >= core[0]] if core and rows >= 8 else columns
    doubtful = []
    if len(core) > 1 and rows >= 4:
        close, sharing = _sharing(table, core, 0.6) == core, _sharing(table, columns, 0.01)
        outer = [c for c in columns if not core[0] <= c <= core[-1] and len(table.values(c)) == rows]
        doubtful = [c for c in outer if c not in sharing and (close or 2 * len(domain(table, [c])) <= rows)]
    if len(kept := [c for c in columns if c not in doubtful]) > 1:
        yield Candidate("choices", kept, 0).weigh(POSSIBLE, "the columns draw on the same names")
        for block in _equal_blocks(table, kept):
            yield Candidate("choices", block, 0).weigh(
                LIKELY, "the lists begin afresh in each block of columns"
            )
    if doubtful:
        whole = Candidate("choices", columns, 0, variant=True)
        yield whole.weigh(POSSIBLE - CLOSE / 2, "every column is a choice")


def _equal_blocks(table: Table, columns: list[int]) -> list[list[int]]:
    """The fewest equal blocks of the `columns` in which rows repeat no place, if over them all they do."""
    rows = [cells for _, cells in table.sample[:100]]

    def share_repeating(blocks: list[list[int]]) -> float:
        lists = [[cells[c] for c in block if cells[c]] for cells in rows for block in blocks]
        return sum(len(set(names)) < len(names) for names in lists) / len(lists)

    if len(rows) < 3 or holds_ratings(table, columns) or share_repeating([columns]) < 0.8:
        return []
    for size in range(min(len(columns) // 2, 30), 2, -1):
        blocks = [columns[at : at + size] for at in range(0, len(columns), size)]
        if not len(columns) % size and share_repeating(blocks) <= 0.1:
            return blocks
    return []


def read(answers: Answers) -> Read:
    """The lists in `answers`. Several places in one cell tie."""
    block = answers.block
    columns = block.columns[::2] if block.paired else block.all_columns
    texts, cells = answers.table.cells(columns, answers.rows)
    unusual = cell_parsing.read_choices(texts, answers.known, block.tiers)
    padding = misfits.padding(texts, cells[:, : len(block.columns)])
    unusual |= {code: [] for code in padding if not answers.known.same(texts[code])}
    unusual |= {code: [] for code in misfits.remarks(texts, cells) if not answers.known.find(texts[code])}
    if not (block.paired or block.levels):
        misfits.report_slipped_rows(answers)
    # The names of the text with code k are `item[begin[k] : begin[k] + size[k]]`.
    names, index = list(mend_all(as_name, texts)), numbering()
    begin, size = np.arange(len(texts)), np.ones(len(texts), np.int64)
    for code, parts in unusual.items():
        begin[code], size[code] = len(names), len(parts)
        names += parts
    item = np.fromiter(map(index.__getitem__, names), np.int32, len(names))
    nothing = [code for code, parts in unusual.items() if not parts and texts[code] not in ("", "-")]
    answers.use(columns)
    answers.leave_out(
        columns, np.isin(cells, nothing), lambda at, k: f"{quoted(texts[cells[at, k]])} is not a choice"
    )
    ranks = _paired_ranks(answers, texts, cells) if block.paired else None
    sizes = size[cells.ravel()] if ranks is None else (size[cells] * ~np.isnan(ranks)).ravel()
    answers.context.limits.check_count(answers.table.place, pairs=int(sizes.sum()))
    at, rank = np.divmod(np.repeat(np.arange(cells.size), sizes), len(columns))
    entries = item[spans(begin[cells.ravel()], sizes)]
    order = ranks[at, rank] if ranks is not None else np.array(block.levels)[rank] if block.levels else rank
    return list(index), lists_from_pairs(answers.people, answers.owner[at], entries, order)


def _paired_ranks(answers: Answers, texts: list[str], cells: Ints) -> np.ndarray:
    """The rank beside each of the `cells`, which index `texts`. A place with none is reported."""
    places, beside = answers.block.columns[::2], answers.block.columns[1::2]
    blank = answers.table.codes[np.ix_(answers.rows, np.array(beside))] == 0
    answers.leave_out(
        places,
        blank & (cells != 0),
        lambda at, k: f"{quoted(texts[cells[at, k]])} has no rank, and is left out",
    )
    answers.leave_out(
        beside, ~blank & (cells == 0), lambda *_: "a rank has no place beside it, and is left out"
    )
    return answers.ranks(beside, lambda at, k: texts[cells[at, k]])
