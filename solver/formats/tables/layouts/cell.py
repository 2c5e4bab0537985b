"""The whole ranking in one cell."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import combinations, pairwise

import numpy as np

from solver.formats.cells import as_name, fold
from solver.formats.draft import BadLine, Entry, flatten, from_tiers
from solver.formats.lists import choose_separator, pick_separator
from solver.formats.named_lists import NamedLists, take_rows
from solver.formats.report import quoted
from solver.formats.tables import cell_parsing, words
from solver.formats.tables.layouts.answers import Answers, Read
from solver.formats.tables.layouts.candidate import POSSIBLE, Candidate, Survey
from solver.formats.tables.scales import read_scale
from solver.formats.tables.sheet import distinct_rows
from solver.formats.typed_lines import ALL_TIED, COUNTED

_AGREEING = 6
"""So many pairs of places seldom recur in one order by chance."""
_ASKS_FOR_A_SET = re.compile(
    r"\b(likes|liked|interests|interested|available|availability|acceptable|willing|happy|eligible"
    r"|can (do|attend)|all that apply|(tick|check|select) (all|any))\b"
)
_ASKS_FOR_ORDER = re.compile(r"\b(first|best|most|favou?rite)\b")


def propose(survey: Survey) -> Iterator[Candidate]:
    """Each column of the `survey` whose cells are lists of names that recur."""
    table, known, free = survey.table, survey.known, survey.free
    for c in free:
        values = list(map(cell_parsing.on_lines, table.values(c)[:500]))
        if not values or table.says(c, words.COMMENT) or table.mostly(c, re.compile(r"-?\d+\.\d+").fullmatch):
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
        found = Candidate("cell", [c], 0, table.headings[c], list(counts))
        found.weigh(POSSIBLE + 0.4, "the cells hold lists").weigh(1.4, "the heading asks for choices", asks)
        yield found.weigh(0.6, "people put the same names in different orders", _orders_differ(lists))


def _orders_differ(lists: list[list[str]]) -> bool:
    """Tick boxes are exported in one fixed order; rankings are not."""
    before = {pair for parts in lists for pair in pairwise(parts)}
    return any((b, a) in before for a, b in before)


def read(answers: Answers) -> Read:
    """The lists in `answers`. Each distinct cell is parsed once."""
    table, columns = answers.table, answers.block.columns
    values = [cell_parsing.on_lines(value) for column in columns for value in table.values(column)]
    mark = choose_separator(values, answers.context, table.place, answers.known)
    counted = cell_parsing.numbers_are_positions(values, mark)
    texts, cells = table.cells(columns, answers.rows)
    first, kind = distinct_rows(cells)
    written = [
        mark.join(cell_parsing.on_lines(texts[code]) for code in codes if not words.is_blank(texts[code]))
        for codes in cells[first].tolist()
    ]
    named = any(answers.known.same(part.strip()) for value in values[:50] for part in value.split(mark))
    if not (named or counted) and cell_parsing.numbers_are_values(written, mark):
        entries = _by_values(answers, written, mark)
    else:
        entries = _in_order(answers, zip(first.tolist(), written, strict=True), mark, counted)
        if doubt := not (counted or answers.prefix) and _doubt_on_order(
            entries[:500], answers.block.question
        ):
            answers.context.repair("caution", doubt, table.place)
    answers.use(columns)
    parsed = NamedLists.of(entries)
    return parsed.names, take_rows(parsed.lists, kind[np.argsort(answers.owner)])


def _doubt_on_order(entries: list[Entry], question: str) -> str | None:
    """Why the order in which the `entries` answer the `question` may not be the people's own."""
    if all([type(tie) for tie in each.choices] == [list] for each in entries):
        return ALL_TIED
    if words.RANK.search(asked := words.plain(question)):
        return None
    if _ASKS_FOR_A_SET.search(asked) and not _ASKS_FOR_ORDER.search(asked):
        return f"{quoted(question)} asks for no order, and yet the first place is read as the best"
    lists = [list(flatten(each.choices))[:20] for each in entries]
    pairs = Counter(pair for names in lists for pair in combinations(names, 2))
    if pairs.total() - len(pairs) < _AGREEING or any((b, a) in pairs for a, b in pairs):
        return None
    return "all lists keep one order, as ticked boxes do, and yet the first place is read as the best"


def _in_order(answers: Answers, written: Iterable[tuple[int, str]], mark: str, counted: bool) -> list[Entry]:
    """The lists in the cells `written`, each with its row, whose choices may be `counted` as `1. Robot`."""
    table, entries = answers.table, []
    for at, text in written:
        if counted:
            text = mark.join(COUNTED.sub("", part, count=1) for part in text.split(mark))
        if (mended := cell_parsing.without_stray_quotes(text, answers.known)) != text:
            message = "a quotation mark is not closed, and is left out"
            answers.context.repair("caution", message, table.place, answers.line(at))
        try:
            entries.append(Entry("", cell_parsing.read_ranking(mended, mark, answers.known)))
        except BadLine as fault:
            answers.faults.add(str(fault), answers.line(at))
            entries.append(Entry("", []))
    return entries


def _by_values(answers: Answers, written: list[str], mark: str) -> list[Entry]:
    """The lists in the cells `written` as `Robot: 2; Kite: 1`, with `mark` between the places."""
    lists = [cell_parsing.valued_parts(text, mark) or [] for text in written]
    table, numbers = answers.table, ([given for _, given in parts] for parts in lists)
    hint = f"{answers.block.question} {table.context}"
    scale = read_scale(numbers, hint, table.place, answers.context, answers.prefix)
    entries = []
    for parts in lists:
        tiers: dict[float, list[str]] = {}
        for name, given in parts:
            if (rank := scale.get(given)) is not None:
                tiers.setdefault(rank, []).append(as_name(name))
        entries.append(Entry("", from_tiers(tiers[rank] for rank in sorted(tiers))))
    return entries
