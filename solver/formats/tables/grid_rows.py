"""The rows of a grid that are about its places and are no person's: seats, minimums, rooms."""

import re

import numpy as np

from solver._compiled.kernel import Ints
from solver.formats.draft import Faults, Job
from solver.formats.report import ReadContext, quoted
from solver.formats.tables import words
from solver.formats.tables.layouts import Candidate
from solver.formats.tables.ledger import Fate
from solver.formats.tables.scales import is_strict_ranking
from solver.formats.tables.table import Table

_BOUNDS = re.compile(
    r"(?i)(?P<most>((number of|no\.? of|available|total|max\.?|maximum) )?"
    r"(capacit(y|ies|eit|é)|seats|places|spots|spaces|slots|kapazität|plätze|plaatsen|plazas|quota)"
    r"( available| offered)?|maximum|max(\.|imum)? (\w+s|size))|minimum|min(\.|imum)? (\w+s|size)"
)
_SEATS = re.compile(
    r"\b(limit|cap|beds|posts|positions|vacancies|openings|seats|places|platze|plaatsen|posti|\w+ needed)\b"
)
_FACT = re.compile(
    r"room( number| no)?|raum|lokaal|salle|location|venue|teacher|leader|supervisor|leitung|docent|time|cost"
    r"|description|(course |project )?(code|id|title)|(course|project) name|(min |max )?age"
)
_AT_AN_END = 4
_JUDGED = 100


class GridRows:
    """For the grid `block` of `table`, whose columns `who` name the people. `jobs` are its places."""

    def __init__(
        self, table: Table, who: list[int], block: Candidate, context: ReadContext, faults: Faults
    ) -> None:
        self.table, self.who, self.block, self.context, self.faults = table, who, block, context, faults
        self.jobs = [Job(item, None, table.header_row) for item in block.items]

    def take_out(self, rows: Ints) -> list[int]:
        """Those of the `rows` that are no person's. Their bounds go into `jobs`, and the rest is reported."""
        table = self.table
        texts, cells = table.cells(self.who)
        bounds = {code: found for code, text in enumerate(texts) if (found := _BOUNDS.fullmatch(text))}
        taken = np.flatnonzero(np.isin(cells, list(bounds)).any(axis=1) & ((cells != 0).sum(axis=1) <= 2))
        for row in taken.tolist():
            self._read_bounds(
                row, any(bounds[code]["most"] for code in cells[row].tolist() if code in bounds)
            )
        rows = rows[~np.isin(rows, taken)]
        ends = np.unique(np.concatenate([rows[:_AT_AN_END], rows[-_AT_AN_END:]])).tolist()
        unranked = [row for row in sorted({*rows[:_JUDGED].tolist(), *ends}) if not self._is_ranking(row)]
        about = [row for row in ends if row in unranked and self._is_about_places(row)]
        odd = [row for row in unranked if row not in about]
        if (
            len(odd) == 1
            and odd[0] in rows[[0, -1]]
            and len(rows) > 4
            and self._label(odd[0])
            and table.codes[odd[0], self.block.columns].all()
        ):
            message = (
                f"only the row {quoted(self._label(odd[0]))} does not run 1, 2, 3; check that it is a person"
            )
            self.context.repair("caution", message, table.place, int(table.lines[odd[0]]))
        return [*taken.tolist(), *about]

    def _cells(self, row: int, columns: list[int]) -> list[str]:
        return [self.table.texts[code] for code in self.table.codes[row, columns].tolist()]

    def _label(self, row: int) -> str:
        return " ".join(filter(None, self._cells(row, self.who)))

    def _is_ranking(self, row: int) -> bool:
        return is_strict_ranking(self._cells(row, self.block.columns))

    def _is_about_places(self, row: int) -> bool:
        """A label that could also be a name counts only on a row that is no ranking."""
        label, line = words.plain(self._label(row)), int(self.table.lines[row])
        if _SEATS.search(label) and len(label.split()) <= 3:
            message = f"the row {quoted(self._label(row))} is taken as the places’ seats"
            self.context.repair("caution", message, self.table.place, line)
            self._read_bounds(row, True)
        elif _FACT.fullmatch(label):
            self.context.repair(
                "skipped", "this row describes the places, and was not read", self.table.place, line
            )
            self.table.ledger.enter(Fate.REPORTED, [row])
        else:
            return False
        return True

    def _read_bounds(self, row: int, is_most: bool) -> None:
        line = int(self.table.lines[row])
        for job, cell in zip(self.jobs, self._cells(row, self.block.columns), strict=True):
            value = self.faults.seats(cell, line, "capacity" if is_most else "minimum")
            job.capacity, job.minimum = (value, job.minimum) if is_most else (job.capacity, value)
            job.line = line
        self.table.ledger.enter(Fate.USED, [row], [*self.who, *self.block.columns])
