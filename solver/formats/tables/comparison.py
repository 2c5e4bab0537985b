"""Try the proposed readings on the first rows, compare them, and ask the user when two are close.

A reading loses points for what it leaves unexplained and for an unlikely result. What speaks against the
winner is reported too, since a table may have only one reading and that one be wrong.
"""

from dataclasses import dataclass, field, replace

import numpy as np

from solver.errors import InputError, Problem
from solver.formats.cells import as_name
from solver.formats.draft import Choices
from solver.formats.names import Names
from solver.formats.report import Preview, ReadContext, TrialContext, listing
from solver.formats.tables import words
from solver.formats.tables.doubts import doubts_about
from solver.formats.tables.extract import Extraction
from solver.formats.tables.identity import Identity, find_identity
from solver.formats.tables.layouts import LAYOUTS, Candidate, position_of
from solver.formats.tables.layouts.candidate import (
    CLOSE,
    LIKELY,
    holds_ratings,
    numbers_by_row,
)
from solver.formats.tables.place_columns import PLACE_ROLES
from solver.formats.tables.proposals import candidates, named_block
from solver.formats.tables.roles import PERSON_ROLES, ColumnRoles, named_roles, roles_around
from solver.formats.tables.table import Table, reference

TRIAL_ROWS = 200
_MOST_TRIED = 10
_WITHIN_REACH = 3.0
"""A trial takes no more than this from a reading that can still be right."""


@dataclass
class _Trial:
    """The first `lists` of a reading, and the `doubts` that the user must hear of if it wins."""

    candidate: Candidate
    lists: list[Choices] | None = None
    doubts: list[str] = field(default_factory=list)


def find_roles(table: Table, known: Names, context: ReadContext) -> ColumnRoles:
    """What each column of `table` is for, given the `known` places and the options in `context`.

    Raises:
        InputError: No columns hold choices, or two readings are close and the user must choose.
    """
    options = context.options
    other = named_roles(table, options)
    ignored = [*table.find(options.ignore_columns), *table.named_columns(options).get("ignore", ())]
    table.set_aside([*ignored, *other.values()])
    table.aside -= set(table.find([*options.person_columns, *options.choice_columns]))
    identity = find_identity(table, context)
    block = named_block(table, identity, known, context) or _choose(table, identity, known, context)
    roles = roles_around(table, identity, block, options)
    usable = {*PERSON_ROLES, *(PLACE_ROLES if block.layout == "long" else ())}
    if unusable := other.keys() - usable:
        message = f"a table in the layout {block.layout} can have no column as {listing(sorted(unusable))}"
        raise InputError(Problem(message, table.place))
    return roles


def _choose(table: Table, identity: Identity, known: Names, context: ReadContext) -> Candidate:
    wanted = context.options.layout
    found = [
        each
        for each in candidates(table, identity, known)
        if wanted in (None, each.layout) and each.score > 0
    ]
    if not found:
        headings = f" under the headings {table.labels(table.filled)}" if table.header_row else ""
        message = (
            f"no choices were found{headings}. Expected a column for each choice or each place, a row for "
            "each choice, or a ranking in one cell; say which columns hold them (--choice-columns)"
        )
        raise InputError(Problem(message, table.place, table.header_row or None))
    _join_branches(table, found)
    lowest = found[0].score - _WITHIN_REACH
    trials = [
        _try(table, identity, each, known, context)
        if k < _MOST_TRIED and each.score > lowest
        else _Trial(each)
        for k, each in enumerate(found)
    ]
    best, *others = sorted(trials, key=lambda trial: -trial.candidate.score)
    if not wanted and (twin := _other_meaning(table, best.candidate, known)):
        _settle(table, [best.candidate, twin], context)
    rivals = [best]
    for other in others:
        if _is_rival(other, rivals):
            rivals.append(other)
    if len(rivals) > 1:
        _settle(table, [rival.candidate for rival in rivals], context)
    for doubt in best.doubts:
        context.repair("caution", f"{doubt}; check the columns that were read", table.place)
    return best.candidate


def _join_branches(table: Table, found: list[Candidate]) -> None:
    """A form may send each person to one of several pages of choices. Those are one reading."""
    blocks = found[:1] if found[0].layout == "choices" else []
    for other in found[1:] if blocks else ():
        apart = all(set(other.columns).isdisjoint(block.columns) for block in blocks)
        blocks += [other] if apart and other.layout == "choices" and other.score >= LIKELY else []
    if len(blocks) > 1 and np.max(sum(table.codes[:, block.columns].any(axis=1) for block in blocks)) <= 1:
        blocks[0].fallbacks = [block.columns for block in blocks[1:]]
        found[1:] = [other for other in found[1:] if all(other is not block for block in blocks)]


def _try(
    table: Table, identity: Identity, candidate: Candidate, known: Names, context: ReadContext
) -> _Trial:
    head, trial = table.head(TRIAL_ROWS), TrialContext(context.options, context.limits)
    roles = roles_around(table, identity, candidate, context.options)
    try:
        draft = Extraction(head, roles, known, trial).run()
    except InputError:
        return _Trial(candidate)  # If it wins, the full reading says what is wrong.
    found = _Trial(candidate, [entry.choices for entry in draft.people])
    block = head.ledger.filled[:, candidate.all_columns]
    unreadable = trial.findings.counts["unreadable-cell"] / (int(block.sum()) or 1)
    candidate.weigh(-2 * unreadable, "many of its cells cannot be read", unreadable > 0.4)
    unread = np.count_nonzero(head.ledger.open_cells()) / (int(head.ledger.filled.sum()) or 1)
    candidate.weigh(-2 * unread, "it leaves many cells unread", unread > 0.2)
    single = candidate.layout == "long" and draft.people.pairs <= len(draft.people)
    candidate.weigh(-1.75, "nobody has a second row", single)
    merged = trial.findings.counts["answered-twice"] / len(head)
    candidate.weigh(-1, "it takes many rows as second answers", merged > 0.3 and len(head) > 2)
    for points, doubt in doubts_about(head, roles, draft, len(head) == len(table)):
        candidate.weigh(points, doubt)
        found.doubts.append(doubt)
    return found


def _is_rival(trial: _Trial, rivals: list[_Trial]) -> bool:
    """Whether a reading is close to the best, is another question, or differs in a doubtful column."""
    own, best = trial.candidate, rivals[0].candidate
    if own.score >= LIKELY and all(_is_another_question(own, rival.candidate) for rival in rivals):
        return True
    same_lists = trial.lists is not None and any(trial.lists == rival.lists for rival in rivals)
    return not same_lists and (best.score - own.score < CLOSE or (own.variant and own.layout == best.layout))


def _is_another_question(one: Candidate, other: Candidate) -> bool:
    return set(one.all_columns).isdisjoint(other.all_columns) and "long" not in (one.layout, other.layout)


def _settle(table: Table, rivals: list[Candidate], context: ReadContext) -> None:
    """Ask which reading is meant, or assume the first if it has a clear lead. One option tells them apart."""
    best, close = rivals[0], [rival for rival in rivals if rivals[0].score - rival.score < CLOSE]
    by_layout = len({rival.layout for rival in close}) > 1 and (
        len({frozenset(rival.columns) for rival in close}) < len(close)
        or any(r.layout == "long" for r in close)
    )
    if by_layout:
        key, text = "layout", f"How are the choices laid out in {table.labels(best.columns)}?"
        answers = [(rival.layout, rival) for rival in close]
    elif best.layout == "long":
        key, text = "job_column", "Which column holds the place chosen?"
        answers = [(reference(rival.columns[:1]), rival) for rival in close]
    else:
        key = "choice_columns"
        text = "More than one set of columns could hold the choices. Which is to be allocated?"
        answers = [(reference(rival.columns), rival) for rival in rivals if rival.layout != "long"]
    readings: dict[str, Candidate] = {}
    for value, rival in answers:
        readings.setdefault(value, rival)
    if len(readings) < 2:
        return
    choices = {
        value: LAYOUTS[value].description if by_layout else table.labels(rival.columns)
        for value, rival in readings.items()
    }
    previews = tuple(Preview(value, evidence=tuple(rival.evidence)) for value, rival in readings.items())
    if len(close) > 1:
        context.ask(key, text, choices, table.place, previews)
    context.assume(key, text, choices, table.place, next(iter(readings)), previews)


def _other_meaning(table: Table, best: Candidate, known: Names) -> Candidate | None:
    """Under `1, 2, 3` or `Project 1, Project 2`, numbers may be ranks, or the places chosen."""
    if best.layout not in ("grid", "choices") or not holds_ratings(table, best.columns):
        return None
    rows = numbers_by_row(table, best.columns)
    lists = [[value for value in row if value is not None] for row in rows]
    values = {value for row in lists for value in row}
    distinct = sum(len(set(row)) == len(row) for row in lists) >= 0.7 * len(lists)
    could_be_places = distinct and bool(values) and all(value.is_integer() for value in values)
    if best.layout == "choices":
        if not table.header_row and not could_be_places:
            message = (
                "this looks like a grid of ranks or scores, but no row names the places; "
                "add one, or have them numbered (--layout grid)"
            )
            raise InputError(Problem(message, table.place))
        return None
    numbers = [found[0] if (found := position_of(table.headings[c])) else -1 for c in best.columns]
    counted = numbers[0] in (0, 1) and numbers == list(range(numbers[0], numbers[0] + len(numbers)))
    headings = [table.headings[c] for c in best.columns]
    asked = all(heading.endswith(("?", ".")) and heading.count(" ") > 2 for heading in best.items)
    has_gaps = any(row[: len(given)] != given for row, given in zip(rows, lists, strict=True))
    scored = words.SCORE.search(words.plain(f"{best.question} {table.context}"))
    if not (could_be_places and (counted or asked)) or has_gaps or scored:
        return None
    bare = all(as_name(heading).isdecimal() for heading in headings) and "\\" not in best.question
    named = len(known) == len(headings) and all(map(known.same, headings))
    if not (bare or max(values) > max(len(numbers), 10) or (len(values) > len(numbers) and not named)):
        return None
    return replace(best, layout="choices", evidence=["no row repeats a number or leaves a gap"])
