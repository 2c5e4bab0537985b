"""Tell a grid's places from the year, grade or group beside them, whatever those columns are called."""

import re
from itertools import product

from solver.formats.cells import number
from solver.formats.names import Names
from solver.formats.tables.layouts.candidate import CLOSE, domain, numbers_by_row
from solver.formats.tables.scales import MOST_LABELS, rank_in
from solver.formats.tables.table import Table

_MOST_AT_AN_END = 3
_TRAIT = (
    r"\b(experience|confidence|motivation|satisfaction|skills?|ability|proficiency|knowledge|seniority"
    r"|attendance|\w*kenntnisse|erfahrung|ervaring|experiencia)$|^overall\b"
)
_FACT = re.compile(
    r"\b(years?|grade|gpa|age|mark|semester|level|group|class|no|number|size)$"
    r"|\b(set|stage|stream|cohort|jg|\w*jahr|\w*stufe|\w*jaar)$"
    rf"|\byour\b|^(year|grade|age) (of|in|at)\b|{_TRAIT}"
)
_ALSO_A_PLACE = re.compile(rf"(?<!your )(level|group|class|set|stage|stream)$|^(?!.*\byour\b).*(?:{_TRAIT})")
"""`Dance class` and `Reading group` may be places, so such a heading alone only raises the question."""
_CLEAR = 1.5
"""The lead of a reading that is assumed, with the other one on record."""


def without_strays(table: Table, columns: list[int], known: Names) -> list[int]:
    """The `columns` of `table`, less those at either end that are surely no place, nor among the `known`."""
    while len(columns) > 2:
        for end, rest in ((columns[0], columns[1:]), (columns[-1], columns[:-1])):
            if not known.resembles(table.headings[end]) and _is_another_kind(
                table, end, rest[:50] + rest[-50:]
            ):
                columns = rest
                break
        else:
            break
    return columns


def _numbers(table: Table, columns: list[int]) -> set[float]:
    return {found for value in domain(table, columns) if (found := number(value)) is not None}


def _is_another_kind(table: Table, column: int, rest: list[int]) -> bool:
    own, others = _numbers(table, [column]), _numbers(table, rest)
    if own and others:
        return min(own) > max(*others, len(set(rest)) + 1) * 1.5
    if len(table.values(column)) < len(table.sample) or len(table.sample) <= 2:
        return False
    shared = sum(len(domain(table, [c])) for c in set(rest)) >= 2 * len(domain(table, rest))
    if own or others:
        return True
    # A place that everyone rates alike may have a word of its own, but hardly several.
    words = domain(table, [column])
    return shared and len(words) > 1 and words.isdisjoint(domain(table, rest))


def with_missing_ranks(table: Table, columns: list[int]) -> list[int]:
    """These `columns` of `table`, and those among or beside them without which the rows skip a rank.

    A place may be called `Team` or `Time`, like a column that is none.
    """
    reach = range(columns[0] - _MOST_AT_AN_END, columns[-1] + _MOST_AT_AN_END + 1)
    near = [c for c in table.filled if c in reach and c not in columns and table.mostly(c, rank_in)]

    def runs_on(block: list[int]) -> bool:
        return _share_ranked(numbers_by_row(table, block, rank_in)) >= 0.9

    if not near or len(table.sample) < 3 or runs_on(columns):
        return columns
    before, after = [c for c in near if c < columns[0]][::-1], [c for c in near if c > columns[-1]]
    inner = [*columns, *(c for c in near if columns[0] < c < columns[-1])]
    widths = sorted(product(range(len(before) + 1), range(len(after) + 1)), key=sum)
    return next(filter(runs_on, (sorted(inner + before[:a] + after[:b]) for a, b in widths)), columns)


def doubtful_ends(table: Table, columns: list[int], known: Names) -> tuple[list[int], float, str]:
    """The likeliest part of these `columns` of `table`, its lead over the whole, and the reason.

    The `known` places stay. With few rows the lead is small, so that the user is asked.
    """
    rows = numbers_by_row(table, columns, rank_in)
    ranked = _share_ranked(rows)
    if ranked >= (0.9 if len(rows) > 3 else 0.5):
        return columns, 0, ""
    ends = [len(_unknown_run(table, side, known)) for side in (columns, columns[::-1])]
    cuts = sorted(((a, b) for a in range(ends[0] + 1) for b in range(ends[1] + 1) if a + b), key=sum)
    cuts = [(a, len(columns) - b) for a, b in cuts if len(columns) - a - b >= 2]
    lead = _CLEAR if len(rows) >= 4 else CLOSE / 2
    for start, end in cuts if len(rows) >= 3 else ():
        if _share_ranked([row[start:end] for row in rows]) >= 0.9:
            reason = "each row runs 1, 2, 3 in these columns, and only in these"
            return columns[start:end], lead if ranked < 0.5 else CLOSE / 2, reason
    if ranked >= 0.5:
        return columns, 0, ""
    for start, end in reversed(cuts):
        inner, outer = columns[start:end], [*columns[:start], *columns[end:]]
        facts = [c for c in outer if sounds_like_a_fact(table, c)]
        off_scale = [c for c in outer if len(rows) >= 3 and _is_off_scale(table, c, inner)]
        if len(outer) >= len(inner) or {*facts, *off_scale} != set(outer):
            continue
        if not facts:
            return inner, lead, "the columns beside these are on another scale"
        if 4 * sum(sounds_like_a_fact(table, c) for c in inner) <= len(inner) - 1:
            vague = any(table.says(c, _ALSO_A_PLACE) and c not in off_scale for c in facts)
            return inner, CLOSE / 2 if vague else _CLEAR, "the headings beside these are about the person"
    for start, end in reversed(cuts):
        if reason := _what_sets_apart(table, columns[start:end], columns, known):
            return columns[start:end], CLOSE / 2, reason
    return columns, 0, ""


def _what_sets_apart(table: Table, inner: list[int], columns: list[int], known: Names) -> str:
    """Why the `inner` columns alone may be the places, although all cells are on one scale."""
    if 2 * len(inner) <= len(columns):
        return ""
    if all(known.resembles(table.headings[c]) for c in inner):
        return "only these are in the list of places"
    outer = [c for c in columns if c not in inner]
    if all(_chance_of_range(table, c, inner) < 0.005 for c in outer) and all(
        _chance_of_range(table, c, inner) > 0.05 for c in inner[:50]
    ):
        return "only these columns use the whole scale"
    shapes = {c: re.sub(r"\d+", "0", table.headings[c]) for c in columns}
    series = [c for c in columns if shapes[c] == shapes[inner[0]]]
    is_series = series == inner and len(inner) > 2 and "0" in shapes[inner[0]]
    return "only these headings are numbered alike" if is_series else ""


def _chance_of_range(table: Table, column: int, inner: list[int]) -> float:
    """How likely so many of the `inner` columns' cells would keep to the narrow range that `column` has."""
    own, scale = _numbers(table, [column]), _numbers(table, inner[:50])
    if not 1 < len(own) <= (len(scale) + 1) // 2 or len(table.values(column)) < len(table.sample):
        return 1
    cells = [cell for row in numbers_by_row(table, inner[:50]) for cell in row]
    share = sum(cell is not None and min(own) <= cell <= max(own) for cell in cells) / len(cells)
    return float(len(scale) * share ** min(len(table.sample), 30))  # Any stretch of the scale would do.


def sounds_like_a_fact(table: Table, column: int) -> bool:
    """Whether the heading of `column` in `table` asks about the person, as `Year of study` does."""
    return table.headings[column].endswith("?") or table.says(column, _FACT)


def _unknown_run(table: Table, columns: list[int], known: Names) -> list[int]:
    run: list[int] = []
    for column in columns[:_MOST_AT_AN_END]:
        if known.resembles(table.headings[column]):
            break
        run.append(column)
    return run


def _share_ranked(rows: list[list[float | None]]) -> float:
    """The share of rows that give 1, 2, 3 once each, in any order. A 0 is no rank, or the first."""
    lists = [sorted(value for value in row if value) for row in rows]
    lists = [values for values in lists if values]
    if sum(map(len, lists)) < 1.8 * len(lists) or not lists:
        return 0
    return sum(values == list(range(1, len(values) + 1)) for values in lists) / len(lists)


def _is_off_scale(table: Table, column: int, inner: list[int]) -> bool:
    """Whether a column's numbers are unlike the few that the others share, or other facts lie between."""
    own, scale = _numbers(table, [column]), _numbers(table, inner[:100])
    between = range(column + 1, inner[0]) if column < inner[0] else range(inner[-1] + 1, column)
    unbroken = all(c in inner or not table.values(c) for c in range(inner[0], inner[-1]))
    if unbroken and any(table.values(c) and not _numbers(table, [c]) for c in between) and bool(own):
        return True
    shared = 0 < len(scale) <= MOST_LABELS and sum(len(table.values(c)) for c in inner) >= 3 * len(scale)
    return shared and len(own) > 1 and 3 * len(own & scale) <= len(own)
