"""Read people's lists out of a table, once its columns are settled."""

import re
from collections.abc import Callable
from functools import cache

from solver.formats import times
from solver.formats.cells import as_name, fold
from solver.formats.draft import BadLine, Choices, Draft, Entry, Faults, Job, by_rank, from_tiers
from solver.formats.lists import choose_separator
from solver.formats.named_lists import NamedLists
from solver.formats.names import Names
from solver.formats.report import Extras, ReadContext, quoted
from solver.formats.tables import cell_parsing, long, long_rows, words
from solver.formats.tables.delimited import Row
from solver.formats.tables.mapping import Mapping
from solver.formats.tables.people import Person, gather_people
from solver.formats.tables.scales import read_scale
from solver.formats.tables.table import Table, letter

ListReader = Callable[[list[Row]], Choices]
_SEATS_ROW = re.compile(r"(?i)capacit(y|ies|eit|é)|seats|places|kapazität|quota")


class Extraction:
    """`prefix` is `job_` when the lists are the places' own, which have options of their own."""

    def __init__(
        self, table: Table, mapping: Mapping, known: Names, context: ReadContext, prefix: str = ""
    ) -> None:
        self.table, self.identity, self.block = table, mapping.identity, mapping.block
        self.known, self.context, self.prefix = known, context, prefix
        self.draft, self.faults = Draft(table.place), Faults(table.place)
        self.side = long.side_columns(table) if self.block.layout == "long" and not prefix else {}
        self._day_first: bool | None = None

    def run(self) -> Draft:
        table, layout = self.table, self.block.layout
        table.report_left_out(self.context)
        self._report_not_modelled()
        rows = self._answers()
        if layout == "choices":
            pairs = sum(bool(cells[c]) for _, cells in rows for c in self.block.columns)
            self.context.limits.check_count(table.place, pairs=pairs)
        people = gather_people(table, rows, self.identity, self.context)
        self.context.limits.check_count(table.place, names=len(people))
        kept = [self._latest(person) for person in people]
        read = {"choices": self._choices, "cell": self._cell, "grid": self._grid, "long": self._long}[layout](
            kept
        )
        entries = []
        for person, answer in zip(people, kept, strict=True):
            try:
                entries.append(Entry(person.name, read(answer), answer[0][0]))
            except BadLine as fault:
                self.faults.add(str(fault), answer[0][0])
            self.draft.aliases.update(dict.fromkeys(person.ids, person.name))
        self.draft.people = NamedLists.of(entries)
        job = self.block.columns[0]
        if "capacity" in self.side or "group" in self.side:
            long_rows.add_capacities(self.draft, table, job, self.side, self.faults)
        if "job_rank" in self.side:
            self.draft.rankings = (
                NamedLists.of(long_rows.job_rankings(table, people, job, self.side["job_rank"], self.context))
                or None
            )
        self.faults.stop_if_any()
        self.draft.extras = self._extras(people, kept)
        return self.draft

    def _report_not_modelled(self) -> None:
        table = self.table
        for c in table.filled if not self.prefix else ():
            if c not in self.block.columns and table.says(c, words.JOINT_WISH):
                message = f"{table.label(c)} is not used: each person is placed alone, in one place"
                self.context.repair("not-modelled", message, table.place, table.header_row)

    def _answers(self) -> list[Row]:
        """The rows that belong to a person. A grid may have a row of capacities among them."""
        rows: list[Row] = []
        block, who = self.block, self.identity.columns
        what = [c for columns in (block.columns, *block.fallbacks) for c in columns]
        seats_line, capacities = self.table.header_row, [""] * self.table.width
        for line, cells in self.table.rows:
            label = next(filter(None, map(cells.__getitem__, who)), "")
            if block.layout == "grid" and _SEATS_ROW.fullmatch(label):
                seats_line, capacities = line, cells
            elif block.layout == "long" and who and not label:
                if "capacity" in self.side and not any(cells[c] for c in what[1:]):
                    continue  # A row that only declares a job.
                if rows:
                    rows.append(self._filled_down(rows[-1], line, cells))
                else:
                    self.faults.add("the person is missing", line)
            elif label or any(cells[c] for c in what):
                rows.append((line, cells))
            else:
                self.context.repair("skipped", "this row has no name and no choices", self.table.place, line)
        if block.layout == "grid":
            for c, item in zip(block.columns, block.items, strict=True):
                self.draft.jobs.append(Job(item, self.faults.seats(capacities[c], seats_line), seats_line))
        return rows

    def _filled_down(self, above: Row, line: int, cells: list[str]) -> Row:
        """A merged cell names the person on their first row only."""
        who = self.identity.columns
        return line, [above[1][c] if c in who else cell for c, cell in enumerate(cells)]

    def _latest(self, person: Person) -> list[Row]:
        if len(person.rows) == 1:
            return person.rows
        answers = [[row] for row in person.rows]
        if self.block.layout == "long":
            job, *rank = self.block.columns
            answers = (
                long_rows.split_answers(person.rows, job, rank[0], self.identity.time)
                if rank
                else [person.rows]
            )
        if len(answers) == 1:
            return answers[0]
        latest = answers[-1]
        if (column := self.identity.time) is not None:
            if self._day_first is None:
                self._day_first = times.is_day_first(self.table.values(column))
            moments = [times.moment(answer[0][1][column], self._day_first) for answer in answers]
            if None not in moments:
                latest = answers[max(range(len(answers)), key=lambda k: (moments[k], k))]
        for answer in answers:
            if answer is not latest:
                message = (
                    f"{quoted(person.name)} answered twice; the latest answer, in row {latest[0][0]}, is kept"
                )
                self.context.repair("answered-twice", message, self.table.place, answer[0][0])
        return latest

    def _choices(self, answers: list[list[Row]]) -> ListReader:
        blocks = [self.block.columns, *self.block.fallbacks]
        cells = {answer[0][1][c] for answer in answers for block in blocks for c in block}
        plain = {fold(cell) for cell in cells}
        meaning = {cell: cell_parsing.read_choice(cell, plain, self.known) for cell in cells}
        if "0" in cells and not self.known.same("0"):
            lists = [[answer[0][1][c] for c in blocks[0] if answer[0][1][c]] for answer in answers]
            meaning["0"] = [] if cell_parsing.pads_with_zero(lists) else ["0"]

        def read(answer: list[Row]) -> Choices:
            line, row = answer[0]
            given = [row[c] for block in blocks for c in block if row[c]]
            for cell in given:
                if not meaning[cell] and cell != "-":
                    self.context.repair(
                        "unreadable-cell", f"{quoted(cell)} is not a choice", self.table.place, line
                    )
            return from_tiers(meaning[cell] for cell in given)

        return read

    def _cell(self, answers: list[list[Row]]) -> ListReader:
        columns = self.block.columns
        values = [value for c in columns for value in self.table.values(c)]
        mark = choose_separator(values, self.context, self.table.place, self.known)
        counted = cell_parsing.numbers_are_positions(values, mark)

        def read(answer: list[Row]) -> Choices:
            text = mark.join(cell for c in columns if not words.is_blank(cell := answer[0][1][c]))
            if counted:
                text = mark.join(cell_parsing.COUNTED.sub("", part, count=1) for part in text.split(mark))
            return cell_parsing.read_ranking(text, mark, self.known)

        return read

    def _scale(self, lists: list[list[str]]) -> dict[str, float | None]:
        hint = f"{self.block.question} {self.table.context}"
        return read_scale(lists, hint, self.table.place, self.context, self.prefix)

    def _unreadable(self, cell: str, item: str, line: int) -> None:
        message = f"{quoted(cell)} is no rank or score, so {quoted(item)} is left off this list"
        self.context.repair("unreadable-cell", message, self.table.place, line)

    def _grid(self, answers: list[list[Row]]) -> ListReader:
        columns = list(zip(self.block.columns, self.block.items, strict=True))
        scale = self._scale([[cell for c, _ in columns if (cell := answer[0][1][c])] for answer in answers])

        def read(answer: list[Row]) -> Choices:
            line, row = answer[0]
            ranked = []
            for c, item in columns:
                if (rank := scale.get(row[c])) is not None:
                    ranked.append((rank, item))
                elif row[c] and row[c] not in scale:
                    self._unreadable(row[c], item, line)
            return by_rank(ranked)

        return read

    def _long(self, answers: list[list[Row]]) -> ListReader:
        job, *rank = self.block.columns
        scale = self._scale([[row[rank[0]] for _, row in answer] for answer in answers]) if rank else {}
        if not rank and any(len(answer) > 1 for answer in answers):
            self.context.repair(
                "caution", "no column holds ranks, so each person’s rows count best first", self.table.place
            )

        key = cache(fold)

        def read(answer: list[Row]) -> Choices:
            best: dict[str, tuple[float, str, int]] = {}
            for line, row in answer:
                value = scale.get(row[rank[0]]) if rank else float(line)
                if not row[job]:
                    continue
                if value is None:
                    if row[rank[0]] not in scale or not (row[rank[0]] or "job_rank" in self.side):
                        self._unreadable(row[rank[0]], row[job], line)
                    continue
                here = (value, as_name(row[job]), line)
                if (other := best.setdefault(key(row[job]), here)) is not here:
                    best[key(row[job])], dropped = (other, here) if other[0] <= value else (here, other)
                    message = f"{quoted(here[1])} is listed twice by one person; the better rank is kept"
                    self.context.repair("repeated-choice", message, self.table.place, dropped[2])
            return by_rank((value, name) for value, name, _ in best.values())

        return read

    def _extras(self, people: list[Person], answers: list[list[Row]]) -> Extras:
        used = {c for block in (self.block.columns, *self.block.fallbacks) for c in block} | set(
            self.side.values()
        )
        used |= set(self.identity.name if len(self.identity.name) == 1 else ())
        columns = [
            c
            for c in range(self.table.width)
            if c not in used
            and any(answer[0][1][c] for answer in answers)
            and all(row[c] in ("", answer[0][1][c]) for answer in answers for _, row in answer[1:])
        ]
        if not columns:
            return Extras()
        headings = [self.table.headings[c] or f"Column {letter(c)}" for c in columns]
        cells = {
            p.name: [answer[0][1][c] for c in columns] for p, answer in zip(people, answers, strict=True)
        }
        return Extras(headings, cells)
