"""What speaks against a reading that has been tried. The user hears of it if the reading wins."""

import re

import numpy as np

from solver.formats.cells import fold, fold_all
from solver.formats.draft import Draft
from solver.formats.named_lists import NamedLists, repeated_entries
from solver.formats.report import listing
from solver.formats.tables import words
from solver.formats.tables.layouts import Candidate, position_of
from solver.formats.tables.layouts.candidate import (
    PLAIN,
    domain,
    parts_of,
)
from solver.formats.tables.layouts.choices import choice_blocks
from solver.formats.tables.layouts.strays import sounds_like_a_fact
from solver.formats.tables.person_rules import rule_of
from solver.formats.tables.roles import ColumnRoles
from solver.formats.tables.scales import NO, grade
from solver.formats.tables.table import Table

_ENOUGH_TO_JUDGE = 5


def doubts_about(table: Table, roles: ColumnRoles, draft: Draft, whole: bool) -> list[tuple[float, str]]:
    """Each doubt, with the points that it is worth, about the `draft` that the `roles` give for `table`.

    `whole` says that these are all the rows.
    """
    return [
        *_left_unexplained(table, roles, draft),
        *_place_left_out(table, roles),
        *_unlikely(draft.people, whole),
        *_single_choices(draft.people),
        *_sides_confused(table, roles, draft.people),
        *_times_as_ranks(table, roles.block),
        *_refusals_as_wishes(table, roles.block),
    ]


def _left_unexplained(table: Table, roles: ColumnRoles, draft: Draft) -> list[tuple[float, str]]:
    """Other columns that name the same places, and whose headings give no reason for that."""
    places, block = set(fold_all(draft.people.compact().names)), roles.block
    if block.layout == "grid" or all(place.isdecimal() or len(place) == 1 for place in places):
        return []
    others = [each.columns for each in choice_blocks(table, table.filled) if each.score >= PLAIN]
    questions = {c for columns in others if set(columns).isdisjoint(block.columns) for c in columns}
    spare = [
        c
        for c in table.filled
        if c not in roles.taken
        and c not in questions
        and not (rule_of(table, c) or grade(table.headings[c]) == NO)
        and (not table.says(c, words.REFUSAL) or "least" in words.plain(table.headings[c]))
        and table.mostly(
            c, lambda value: fold(value) in places or not places.isdisjoint(parts_of(value)), 0.6
        )
    ]
    if not spare:
        return []
    left, used = (np.count_nonzero(table.ledger.filled[:, columns]) for columns in (spare, block.all_columns))
    return [
        (-2 * left / (left + used), f"the places also appear in {table.labels(spare)}, which is not read")
    ]


def _place_left_out(table: Table, roles: ColumnRoles) -> list[tuple[float, str]]:
    """A place called `Feedback control` or `Phone apps` sounds like a column that is none.

    Among a grid's columns any heading may be a place. Beside them, `Year` and its like are what they say.
    """
    block, taken = roles.block, roles.taken | table.aside
    if block.layout != "grid":
        return []
    people = len(domain(table, roles.identity.name[:1]))
    first, last, scale = min(block.columns), max(block.columns), domain(table, block.columns)

    def may_be_a_place(column: int) -> bool:
        if len(own := domain(table, [column])) < 2 or not own <= scale:
            return False
        if column in taken:  # `C#` is no student number if people share its values.
            return column in roles.identity.ids and len(own) < people
        is_phrase = " " in table.headings[column] and not sounds_like_a_fact(table, column)
        return first < column < last or is_phrase or table.says(column, words.BOOKKEEPING)

    spare = [c for c in table.filled if first - 1 <= c <= last + 1 and may_be_a_place(c)]
    if not spare:
        return []
    return [(0, f"the answers in {table.labels(spare)} are like those for the places, but are not read")]


def _unlikely(people: NamedLists, whole: bool) -> list[tuple[float, str]]:
    lists = [entry.choices for entry in people if entry.choices]
    if len(lists) > 1 and 2 * len(np.unique(people.lists.owner[repeated_entries(people.lists)])) > len(lists):
        return [(-1.5, "most people list a place twice")]
    if len(lists) < _ENOUGH_TO_JUDGE or not whole:
        return []
    if all(choices == lists[0] for choices in lists):
        return [(-1.5, "everyone has the same list")]
    if np.bincount(people.lists.item).max() == 1 and people.pairs > len(lists):
        return [(-1.5, "no two people list the same place")]
    return []


def _single_choices(people: NamedLists) -> list[tuple[float, str]]:
    """A table of who got what reads as well as one of who wants what."""
    if people.pairs < 3 or people.lists.lengths.max() > 1:
        return []
    return [(0, "nobody has a second choice, so this may be an allocation or a list of places")]


def _sides_confused(table: Table, roles: ColumnRoles, people: NamedLists) -> list[tuple[float, str]]:
    """Signs that what is read as people is places. Numbers and codes may well be the same on both sides."""
    name = roles.identity.name
    if len(name) == 1 and words.JOB.fullmatch(words.plain(table.headings[name[0]])):
        return [(0, f"the people are taken from {table.label(name[0])}")]
    places = set(fold_all(people.compact().names))
    both = [who for who in people.owners if fold(who) in places and re.fullmatch(r"\D{3,}", who)]
    if both:
        return [(0, f"{listing(both, 3)} {'are' if both[1:] else 'is'} read both as people and as places")]
    return []


def _times_as_ranks(table: Table, block: Candidate) -> list[tuple[float, str]]:
    """Under `Monday, Tuesday` stands a wish for each day, and not a first and a second choice."""
    columns = block.columns
    timely = all(words.is_timely(table.headings[c]) and not table.says(c, words.CHOICE) for c in columns)
    if block.layout != "choices" or len(columns) < 2 or not timely:
        return []
    stems = {found[1] if (found := position_of(table.headings[c])) else "" for c in columns}
    if any(map(words.WEEKDAY.search, stems)) or table.mostly(columns[0], words.is_timely, 0.5):
        return []  # These are `Monday 1, Monday 2`, or it is days that are chosen.
    return [(0, f"{table.labels(columns)} are read as one ranking, although they sound like time slots")]


def _refusals_as_wishes(table: Table, block: Candidate) -> list[tuple[float, str]]:
    """The only lists may be of what people cannot do. A grid of several answers says which is good."""
    question = words.plain(block.question)
    refuses = words.REFUSAL.search(question) or words.UNABLE.search(question)
    if block.layout == "grid":
        ranks = len(domain(table, block.columns) - {"0"}) > 1
    else:
        ranks = any(kind.search(question) for kind in (words.CHOICE, words.RANK))
    if ranks or not refuses:
        return []
    return [
        (0, f"{table.labels(block.columns)} may hold what people do not want, but is read as their wishes")
    ]
