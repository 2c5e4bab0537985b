"""The places' own rankings of people, from a table in any layout and either way round."""

from collections.abc import Iterable, Mapping

import numpy as np

from solver.errors import InputError, Problem
from solver.formats.cells import as_name
from solver.formats.draft import Draft, Entry
from solver.formats.named_lists import NamedLists, lists_from_pairs
from solver.formats.names import Names
from solver.formats.report import ReadContext, quoted
from solver.formats.tables import words
from solver.formats.tables.extract import Extraction
from solver.formats.tables.identity import Identity, find_identity
from solver.formats.tables.layouts import Candidate, Survey, cell, choices, position_of, split_heading
from solver.formats.tables.layouts.candidate import parts_of
from solver.formats.tables.ledger import Fate
from solver.formats.tables.roles import ColumnRoles
from solver.formats.tables.scales import is_rating
from solver.formats.tables.table import Table


def _fit(names: Names, texts: Iterable[str], loosely: bool = True) -> float:
    """How well some values match a set of names: most of all by being among them, then by covering them."""
    distinct = set(texts)
    found = [name for text in distinct if (name := names.find(text) if loosely else names.same(text))]
    return len(found) / max(len(distinct), 1) + 0.2 * len(set(found)) / max(len(names), 1)


def has_rankings(table: Table, people: Names, columns: list[int]) -> bool:
    """Whether these spare `columns` of `table` rank the `people`, by their headings and their cells."""
    asks = [
        c
        for c in columns
        if table.says(c, words.CHOICE)
        or table.says(c, words.RANK)
        or ((found := position_of(table.headings[c])) and found[0] <= table.width)
    ]
    if not table.header_row:
        asks = [c for c in columns if not table.mostly(c, is_rating)]
    listed = any(table.mostly(c, lambda value: all(map(people.same, parts_of(value))), 0.5) for c in asks)
    return (
        listed
        or sum(bool(people.same(table.headings[c])) and table.mostly(c, is_rating) for c in columns) > 1
    )


class RankingReader:
    """Reads `table` for the `main` draft's people. The `owners` are the places and their supervisors.

    Afterwards `roles` has what each column was taken for.
    """

    def __init__(self, table: Table, main: Draft, owners: Names, context: ReadContext) -> None:
        self.table, self.main, self.owners, self.context = table, main, owners, context
        self.people = Names(main.people.owners, main.aliases)
        self.roles: dict[int, str] = {}

    def read(self, given: Mapping[str, list[int]]) -> Draft:
        """The rankings, with the columns that are `given` by role. Raises `InputError` if there are none."""
        table = self.table
        if not table.filled:
            raise InputError(Problem("there are no rankings in it", table.place))
        if given.keys() & {"choice", "rank"}:
            return self._as_named(given)
        fits = {
            c: _fit(self.owners, table.values(c)) + _bonus(table, c, owner=True) for c in table.filled[:40]
        }
        fits[table.filled[0]] += 0.3 * (not table.header_row)
        owner = (given.get("place") or given.get("supervisor") or [max(fits, key=fits.__getitem__)])[0]
        if draft := self._grid() or self._lists_downwards():
            return draft
        if fits.get(owner, 1) < 0.5:
            return self._one_for_all(*self._marks())
        return self._by_rows(owner, self._block(owner))

    def _as_named(self, given: Mapping[str, list[int]]) -> Draft:
        table, owner = self.table, given.get("place") or given.get("supervisor")
        person, rank, listed = (given.get(role, []) for role in ("person", "rank", "choice"))
        if owner and (listed or not person):
            columns = listed or rank
            across = (
                all(self.people.same(split_heading(table.headings[c])[1]) for c in columns[:2]) or not listed
            )
            one_cell = len(columns) == 1 and table.mostly(
                columns[0], lambda value: len(parts_of(value)) > 1, 0.3
            )
            layout = "grid" if across else "cell" if one_cell else "choices"
            return self._by_rows(owner[0], self._grid_block(columns, layout))
        if owner:
            return self._by_rows(
                owner[0], Candidate("long", [person[0], rank[0]], 0, table.headings[rank[0]])
            )
        if not person:
            raise InputError(Problem("name a column as “place” or as “person” too", table.place))
        if len(columns := listed or rank) == 1 and not self.owners.find(table.headings[columns[0]]):
            return self._one_for_all(person[0], columns[0])
        return self._by_columns(Identity(person), self._grid_block(columns))

    def _extract(self, identity: Identity, block: Candidate) -> Draft:
        return Extraction(self.table, ColumnRoles(identity, block), self.people, self.context, "job_").run()

    def _by_rows(self, owner: int, block: Candidate) -> Draft:
        roles = ("person", "rank") if block.layout == "long" else ["choice"] * len(block.columns)
        self.roles = {owner: "place"} | dict(zip(block.columns, roles, strict=False))
        return Draft(self.table.place, rankings=self._extract(Identity([owner]), block).people)

    def _by_columns(self, identity: Identity, block: Candidate) -> Draft:
        """A grid with the people down the side is read like theirs, and then turned."""
        block.across = True
        self.roles = dict.fromkeys(identity.name, "person") | dict.fromkeys(block.columns, "choice")
        draft = self._extract(identity, block)
        named, ids = draft.people, {name: alias for alias, name in reversed(draft.aliases.items())}
        people = [name if self.people.same(name) else ids.get(name, name) for name in named.owners]
        for row in np.flatnonzero(named.lists.lengths == 0).tolist():  # Those with ranks are matched later.
            self._report_if_unknown(people[row], named.line(row))
        lists = lists_from_pairs(len(named.names), named.lists.item, named.lists.owner, named.lists.rank)
        lines = np.full(len(named.names), self.table.header_row)
        return Draft(self.table.place, rankings=NamedLists(named.names, people, lists, lines))

    def _report_if_unknown(self, name: str, line: int | None) -> None:
        if self.people.same(name) is None:
            message = f"{quoted(name)} is not one of the people, and is left out{self.people.hint(name)}"
            self.context.repair("unknown-name", message, self.table.place, line)

    def _grid_block(self, columns: list[int], layout: str = "grid") -> Candidate:
        table = self.table
        questions, items = zip(*(split_heading(table.headings[c]) for c in columns), strict=True)
        question = " ".join(dict.fromkeys([table.headings[table.filled[0]], *questions]))
        return Candidate(layout, columns, 0, question, list(map(as_name, items)))

    def _grid(self) -> Draft | None:
        table, first = self.table, self.table.filled[0]
        item = {
            c: name
            for c, heading in enumerate(table.headings)
            if heading and c != first and c not in table.aside
            if not ((found := position_of(name := as_name(split_heading(heading)[1]))) and found[2])
            if not table.values(c) or table.mostly(c, is_rating, 0.5)
        }
        identity = find_identity(table, ReadContext())
        identity.name, identity.cohort = identity.name or [first], []
        down = [" ".join(filter(None, (as_name(row[c]) for c in identity.name))) for _, row in table.sample]
        fits = {
            "people": min(_fit(self.people, down, False), _fit(self.owners, item.values())),
            "jobs": min(_fit(self.owners, table.values(first)), _fit(self.people, item.values(), False)),
        }
        if max(fits.values()) < 0.5:
            return None
        rows = max(fits, key=fits.__getitem__)
        if self.context.options.job_rows or abs(fits["people"] - fits["jobs"]) < 0.01:
            corner = table.headings[first].split("\\")[0]
            default = (
                "people" if words.person_role(corner) else "jobs" if table.says(first, words.JOB) else None
            )
            answers = {"people": "each row is a person", "jobs": "each row is a place"}
            question = "People and places share names. What is each row?"
            rows = self.context.decide("job_rows", question, answers, table.place, default)
        columns = [c for c in item if c not in identity.columns and not table.says(c, words.ASIDE)]
        if not columns:
            return None
        block = self._grid_block(columns)
        return self._by_rows(first, block) if rows == "jobs" else self._by_columns(identity, block)

    def _block(self, owner: int) -> Candidate:
        table, people = self.table, self.people
        free = [c for c in table.filled if c != owner and not table.says(c, words.CAPACITY)]
        owners = table.values(owner)
        ranks = [c for c in free if table.mostly(c, is_rating) and _bonus(table, c, False) < 0]
        if free and (len(set(owners)) <= 0.7 * len(owners) or (ranks and len(free) > len(ranks))):
            person = max(free, key=lambda c: _fit(people, table.values(c), False) + _bonus(table, c, False))
            ranks = ranks or [c for c in free if c != person and table.mostly(c, is_rating)]
            return Candidate("long", [person, *ranks[:1]], 0, " ".join(table.headings[c] for c in ranks[:1]))
        every = [c for c in range(table.width) if c != owner and c not in table.aside]
        for block in (
            *choices.choice_blocks(table, every),
            *cell.propose(Survey(table, free, Identity(), people)),
        ):
            if _fit(people, block.items or table.values(block.columns[0]), False) >= 0.5:
                return block
        if columns := [c for c in free if _fit(people, table.values(c), False) >= 0.3]:
            return Candidate("choices", columns, 0)
        raise InputError(Problem("no column names the people who are in the preferences", table.place))

    def _lists_downwards(self) -> Draft | None:
        """A column for each place, with its people beneath, best first."""
        table, people = self.table, self.people
        headings = table.headings if table.header_row else table.sample[0][1]
        named = [c for c in table.filled if self.owners.find(headings[c])]
        columns = [c for c in named if _fit(people, table.values(c), False) >= 0.5]
        if (
            len(columns) < max(len(table.filled) - 1, 1)
            or not people.names.keys().isdisjoint(headings)
            or (table.filled[0] not in columns and not table.mostly(table.filled[0], is_rating))
        ):
            return None
        rows = [cells for _, cells in table.rows[not table.header_row :]]
        entries = [Entry(as_name(headings[c]), [as_name(row[c]) for row in rows if row[c]]) for c in columns]
        table.ledger.enter(Fate.USED, columns=[table.filled[0], *columns])
        return Draft(table.place, rankings=NamedLists.of(entries))

    def _marks(self) -> tuple[int, int | None]:
        table = self.table
        person = max(table.filled[:40], key=lambda c: _fit(self.people, table.values(c), False))
        marks = [c for c in table.filled if c != person and table.mostly(c, is_rating)]
        marks = [c for c in marks if not words.person_role(table.headings[c])]
        unclear = len(marks) > 1 or (not marks and len(table.filled) > 1)
        if unclear or _fit(self.people, table.values(person), False) < 0.5:
            message = (
                "expected each place’s ranking of people, under the names that the preferences use; "
                "if it is one, name its columns by hand (--side-columns)"
            )
            raise InputError(Problem(message, table.place))
        return person, marks[0] if marks else None

    def _one_for_all(self, person: int, mark: int | None) -> Draft:
        """A list of people with a mark each, or in order, by which every place ranks its applicants."""
        table, asked = self.table, self.main.people.compact()
        self.roles = {person: "person"} | ({} if mark is None else {mark: "rank"})
        if mark is None:
            marks = [(as_name(row[person]), line, line) for line, row in table.rows]
            table.ledger.enter(Fate.USED, columns=[person])
        else:
            block = Candidate("grid", [mark], 0, table.headings[mark], [table.headings[mark]], across=True)
            marked = self._extract(Identity([person]), block).people
            ranks = dict(zip(marked.lists.owner.tolist(), marked.lists.rank.tolist(), strict=True))
            marks = [
                (name, ranks.get(row, -1), int(marked.lines[row])) for row, name in enumerate(marked.owners)
            ]
        rank_of = {self.people.same(name): rank for name, rank, _ in reversed(marks)}
        for name, _, line in marks if None in rank_of else ():
            self._report_if_unknown(name, line)
        who = np.array([self.people.index[name] for name in asked.owners], np.int64)[asked.lists.owner]
        rank = np.array([rank_of.get(name, -1) for name in self.people.names], np.int64)[who]
        at = np.unique(asked.lists.item.astype(np.int64) << 32 | who, return_index=True)[1]
        at = at[rank[at] >= 0]
        lists = lists_from_pairs(len(asked.names), asked.lists.item[at], who[at], rank[at])
        message = "this is one ranking, so every place ranks its applicants by it"
        self.context.repair("caution", message, table.place)
        rankings = NamedLists(
            asked.names, list(self.people.names), lists, np.zeros(len(asked.names), np.int64)
        )
        return Draft(table.place, rankings=rankings, one_scale=True)


def _bonus(table: Table, column: int, owner: bool) -> float:
    heading = table.headings[column]
    if any(words.plain(heading) and ask.fullmatch(words.plain(heading)) for ask in (words.RANK, words.SCORE)):
        return -2
    is_owner = table.says(column, words.JOB) or table.says(column, words.GROUP)
    return 0.3 * (is_owner and not position_of(heading) if owner else bool(words.person_role(heading)))
