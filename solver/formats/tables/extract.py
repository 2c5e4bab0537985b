"""Read people's lists out of every row of a table, once its columns are settled."""

import numpy as np

from solver._compiled.kernel import Ints, Mask
from solver.formats.draft import Draft, Faults
from solver.formats.named_lists import NamedLists, pick
from solver.formats.names import Names
from solver.formats.report import Extras, ReadContext
from solver.formats.tables import days, long_rows, repeats, words
from solver.formats.tables.capacities import add_places
from solver.formats.tables.doubtful_rows import report_doubtful_rows
from solver.formats.tables.grid_rows import GridRows
from solver.formats.tables.layouts import LAYOUTS, Answers
from solver.formats.tables.ledger import Fate
from solver.formats.tables.people import People, gather_people
from solver.formats.tables.person_rules import PersonRules
from solver.formats.tables.place_columns import PLACE_ROLES
from solver.formats.tables.roles import ColumnRoles
from solver.formats.tables.table import Table, letter


class Extraction:
    """`prefix` is `job_` when the lists are the places' own, which have options of their own."""

    def __init__(
        self, table: Table, roles: ColumnRoles, known: Names, context: ReadContext, prefix: str = ""
    ) -> None:
        self.table, self.roles, self.identity, self.block = table, roles, roles.identity, roles.block
        self.known, self.context, self.prefix = known, context, prefix
        self.draft, self.faults = Draft(table.place), Faults(table.place)

    def run(self) -> Draft:
        """The table's draft. Every cell that it reads is entered in the ledger. Raises `InputError`."""
        table, draft = self.table, self.draft
        rows, people = self._whose_rows()
        self.context.limits.check_count(table.place, names=len(people.names))
        count = len(people.names)
        answers = Answers(
            table, rows, people.owner, count, self.block, self.known, self.context, self.faults, self.prefix
        )
        names, lists = LAYOUTS[self.block.layout].read(answers)
        first = np.full(count, len(table))
        np.minimum.at(first, people.owner, rows)
        draft.people, draft.aliases = (
            NamedLists(people.names, names, lists, table.lines[first]),
            people.aliases,
        )
        if self.block.layout == "long" and self.roles.other:
            self._add_places(answers)
        self.faults.stop_if_any()
        if not self.prefix:
            self._report_joint_wishes()
            report_doubtful_rows(table, rows, people, self.roles, self.context)
            taken = self.roles.taken
            rules = PersonRules(table, rows, people.owner, people.names, self.context)
            places = (
                Names([*self.known.names, *names[:100_000]]) if len(taken) < len(table.filled) else self.known
            )
            draft.person_rules = rules.read(self.roles.other, taken, places)
            draft.extras = self._extras(rows, people, first)
        return draft

    def _whose_rows(self) -> tuple[Ints, People]:
        """The rows that count: those of a person, for the chosen day, and of their latest answer."""
        table, roles, context, is_long = self.table, self.roles, self.context, self.block.layout == "long"
        rows = self._rows_of_people()
        people = gather_people(table, rows, self.identity, context, row_each=not is_long)
        table.ledger.enter(Fate.USED, rows, self.identity.name + self.identity.ids * bool(self.prefix))
        day = roles.other.get("day", days.find_day(table, rows, people, roles, context))
        if day is not None:
            roles.other["day"] = day
            subject = [*self.identity.columns, *self.block.columns[:is_long]]
            columns = days.with_session(table, rows, day, subject)
            rows, people = _only(rows, people, days.rows_of_day(table, rows, columns, context))
        if len(rows) == len(people.names):
            return rows, people
        if not (is_long or self.prefix):
            repeats.question_merging(table, rows, people, roles, context)
        return _only(rows, people, repeats.latest_answers(table, rows, people, roles, context))

    def _rows_of_people(self) -> Ints:
        table, who = self.table, self.identity.columns
        named: Mask = np.count_nonzero(table.codes[:, who], axis=1) > 0
        wanted: Mask = named | table.codes[:, self.block.all_columns].any(axis=1)
        if self.block.layout == "long" and who:
            wanted = self._fill_down(named)
        else:
            for row in np.flatnonzero(~wanted).tolist():
                message = "this row has no name and no choices"
                self.context.repair("skipped", message, table.place, int(table.lines[row]))
            table.ledger.enter(Fate.REPORTED, np.flatnonzero(~wanted))
        if self.block.layout == "grid":
            grid = GridRows(table, who, self.block, self.context, self.faults)
            wanted[grid.take_out(np.flatnonzero(wanted))] = False
            self.draft.jobs = grid.jobs
        return np.flatnonzero(wanted)

    def _fill_down(self, named: Mask) -> Mask:
        """A long table may name a person on their first row only. A row with seats and no rank is a place."""
        table, who = self.table, self.identity.columns
        ranked = table.codes[:, self.block.columns[1:]].any(axis=1)
        wanted = named | ranked | ("seats" not in self.roles.other)
        above = np.maximum.accumulate(np.where(named, np.arange(len(table)), -1))
        for row in np.flatnonzero(wanted & (above < 0)).tolist():
            self.faults.add("the person is missing", int(table.lines[row]))
        wanted &= above >= 0
        if len(rows := np.flatnonzero(wanted & ~named)):
            table.codes = table.codes.copy()
            table.codes[rows[:, None], who] = table.codes[above[rows, None], who]
        return wanted

    def _add_places(self, answers: Answers) -> None:
        """Each row of a long table may repeat facts about its place, and give its rank of the person."""
        other, table = self.roles.other, self.table
        if other.keys() & PLACE_ROLES:
            rows = np.flatnonzero(
                (table.codes[:, self.block.columns[0]] != 0)
                & ~(table.ledger.fates == Fate.REPORTED).all(axis=1)
            )
            add_places(
                self.draft, table, rows, other | {"place": self.block.columns[0]}, self.context, loosely=True
            )
        owners = self.draft.people.owners
        if "place-rank" in other:
            ranked = long_rows.job_rankings(answers, owners, self.block.columns[0], other["place-rank"])
            self.draft.rankings = ranked if ranked.pairs else None
        if "supervisor-rank" in other and "supervisor" in other:
            ranked = long_rows.job_rankings(answers, owners, other["supervisor"], other["supervisor-rank"])
            self.draft.group_rankings = ranked

    def _report_joint_wishes(self) -> None:
        table = self.table
        for c in table.filled:
            if c not in self.block.columns and table.says(c, words.JOINT_WISH):
                message = f"{table.label(c)} is not used: each person is placed alone, in one place"
                self.context.repair("not-modelled", message, table.place, table.header_row)
            elif c not in self.block.columns and table.says(c, words.OWN_NUMBER):
                message = f"{table.label(c)} counts only if you give several places a person, in rounds"
                self.context.repair("not-modelled", message, table.place, table.header_row)

    def _extras(self, rows: Ints, people: People, first: Ints) -> Extras:
        """The other columns that have one value for each person."""
        table, name = self.table, self.identity.name
        of_places = [c for role, c in self.roles.other.items() if role not in ("priority", "assigned", "day")]
        read = {*self.block.all_columns, *of_places, *(name if len(name) == 1 else ())}
        spare = np.array([c for c in range(table.width) if c not in read], np.int64)
        own, cells = table.codes[np.ix_(first, spare)], table.codes[np.ix_(rows, spare)]
        steady = ((cells == 0) | (cells == own[people.owner])).all(axis=0)
        table.ledger.enter(Fate.USED, rows, [c for c in spare[~steady].tolist() if c in self.identity.ids])
        columns = spare[steady & own.any(axis=0)].tolist()
        if not columns:
            return Extras()
        table.ledger.enter(Fate.CARRIED, rows, columns)
        headings = [table.headings[c] or f"Column {letter(c)}" for c in columns]
        by_column = [pick(table.texts, table.codes[first, c]) for c in columns]
        return Extras(headings, dict(zip(people.names, map(list, zip(*by_column, strict=True)), strict=True)))


def _only(rows: Ints, people: People, positions: Ints) -> tuple[Ints, People]:
    """The rows at these positions, and the people who still have one."""
    remaining, owner = np.unique(people.owner[positions], return_inverse=True)
    names = pick(people.names, remaining)
    aliases, kept = people.aliases, set(names)
    if len(names) < len(people.names):
        aliases = {alias: name for alias, name in aliases.items() if name in kept}
    by_name = {new for new, old in enumerate(remaining.tolist()) if old in people.by_name}
    return rows[positions], People(names, owner, aliases, by_name)
