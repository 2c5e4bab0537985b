"""Rules about a person, from their row: a priority, and a place to which they are already assigned.

Both headings are ambiguous. A priority of 1 may be the highest or the lowest, and a column of places may
be last year's result. So the meaning is always on record as a question, assumed or open.
"""

import re
from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np

from solver._compiled.kernel import Ints
from solver.formats.cells import as_name, seats
from solver.formats.draft import Faults, PersonRule
from solver.formats.names import Names
from solver.formats.report import ReadContext, listing, quoted
from solver.formats.tables import words
from solver.formats.tables.ledger import Fate
from solver.formats.tables.scales import NO, grade
from solver.formats.tables.stated_scale import stated_direction
from solver.formats.tables.table import Table
from solver.model.instance_data import MOST_WEIGHT

_USUAL_WEIGHTS = 10
_OF_ANOTHER_THING = re.compile(r"\b(area|field|theme|region|zone|category|code|type|class|body|kg|lbs?)\b")


def rule_of(table: Table, column: int) -> str | None:
    """`priority` or `assigned`, if the heading of `column` in `table` is one of those."""
    text = words.plain(table.headings[column].partition("(")[0])
    if column in table.aside or len(text.split()) > 4 or words.GROUP.search(text) or words.ordinal(text):
        return None
    if words.FIXED.search(text) or words.ASSIGNED.search(text):
        # `Must have`, filled in by most or beside `Nice to have`, is their first tier.
        beside = any(grade(heading) in range(1, 6) for heading in table.headings[column + 1 : column + 2])
        is_tier = grade(text) == 0 and (beside or 2 * len(table.values(column)) > len(table.sample))
        return None if is_tier else "assigned"
    ranks_a_place = words.JOB.search(text) or "[" in table.headings[column]
    return (
        "priority"
        if (words.PRIORITY.search(text) or words.WEIGHT.search(text)) and not ranks_a_place
        else None
    )


class PersonRules:
    """Reads rules from `table`, in which each of the `rows` belongs to its `owner` among the `names`."""

    def __init__(
        self, table: Table, rows: Ints, owner: Ints, names: Sequence[str], context: ReadContext
    ) -> None:
        self.table, self.rows, self.owner, self.names, self.context = table, rows, owner, names, context

    def read(self, roles: dict[str, int], taken: set[int], places: Names) -> list[PersonRule]:
        """The rules in the columns that `roles` names, else in those not `taken`, which then join `roles`.

        `places` are those that an assigned place is likely to be among. Raises `InputError` to ask.
        """
        named, rules = set(roles), list[PersonRule]()
        for column in self.table.filled:
            if column not in taken and (role := rule_of(self.table, column)):
                roles.setdefault(role, column)
        for role in ("priority", "assigned"):
            if role not in roles:
                continue
            cells = self._cells(roles[role], role in named)
            if role == "priority":
                found = list(self._weights(roles[role], cells, role in named))
            else:
                found = list(self._assigned(roles[role], cells, role in named, places))
            if found or role in named:
                self.table.ledger.enter(Fate.USED, self.rows, [roles[role]])
            else:
                del roles[role]
            rules += found
        return rules

    def _cells(self, column: int, named: bool) -> dict[int, tuple[str, int]]:
        """Each person's cell and line. None at all if it varies within a person, as a rank would."""
        texts, cells = self.table.cells([column], self.rows)
        given = np.flatnonzero(
            np.array([not words.is_blank(text) or (named and text.isalpha()) for text in texts])[cells[:, 0]]
        )
        found: dict[int, tuple[str, int]] = {}
        faults, lines = Faults(self.table.place), self.table.lines[self.rows[given]].tolist()
        for person, code, line in zip(
            self.owner[given].tolist(), cells[given, 0].tolist(), lines, strict=True
        ):
            if (earlier := found.setdefault(person, (as_name(texts[code]), line))[0]) != as_name(texts[code]):
                if not named:
                    return {}
                both = f"{quoted(earlier)} and {quoted(texts[code])}"
                faults.add(
                    f"{quoted(self.names[person])} has both {both} in {self.table.label(column)}", line
                )
        faults.stop_if_any()
        return found

    def _weights(self, column: int, cells: dict[int, tuple[str, int]], named: bool) -> Iterator[PersonRule]:
        table, counts = self.table, Counter(text for text, _ in cells.values())
        if not counts or (not named and len(counts) == 1 and len(cells) == len(self.names)):
            return
        numbers = {text: seats(text) for text in counts}
        by_words = _weights_of_words(list(counts))
        if not by_words and None in numbers.values():
            self._refuse_priorities(column, cells, [text for text in counts if numbers[text] is None], named)
            return
        values = by_words or {text: value or 0 for text, value in numbers.items()}
        choices = {
            "weight": "more priority is more votes"
            if by_words
            else "the number of votes that the person casts",
            **({} if by_words else {"rank": "the lowest number comes first, and casts the most votes"}),
            "ignore": "it has no part in the allocation",
        }
        default = "weight" if by_words else self._meaning(column, values, counts)
        answer = self.context.decide(
            "priority", f"What is {table.label(column)}?", choices, table.place, default
        )
        if answer == "ignore":
            return
        if answer == "rank":
            levels = sorted(set(values.values()) - {0}, reverse=True)
            lowest = 1 + (len(cells) < len(self.names) or 0 in values.values())
            weight_of = {value: weight for weight, value in enumerate(levels, lowest)}
            values = {text: weight_of.get(value, 1) for text, value in values.items()}
        elif 0 in values.values():  # Where the scale begins at 0, that is no priority and one vote.
            values = {text: value + 1 for text, value in values.items()}
        self._refuse_priorities(column, cells, [text for text in counts if values[text] > MOST_WEIGHT], True)
        for person, (text, line) in cells.items():
            yield PersonRule(self.names[person], values[text], line=line)

    def _meaning(self, column: int, values: dict[str, int], counts: Counter[str]) -> str | None:
        """Extra votes are for the few, so the lowest number is then the commonest."""
        if stated := stated_direction(self.table.headings[column]):
            return "rank" if stated == "low" else "weight"
        least, blanks = min(values.values()), len(self.names) - counts.total()
        if max(values.values()) > _USUAL_WEIGHTS or self.table.says(column, _OF_ANOTHER_THING):
            return None
        if self.table.says(column, words.WEIGHT):
            return "weight"
        if (blanks and least == 1) or (len(counts) == counts.total() > 2):
            return None
        lowest = blanks or sum(count for text, count in counts.items() if values[text] == least)
        return "weight" if lowest >= max(counts.values()) or least == 0 or blanks else None

    def _refuse_priorities(
        self, column: int, cells: dict[int, tuple[str, int]], bad: list[str], stop: bool
    ) -> None:
        table, faults, unusable = self.table, Faults(self.table.place), set(bad)
        if bad and not stop:
            message = f"{table.label(column)} is not used as a priority, because it holds {listing(bad, 3)}"
            self.context.repair("not-modelled", message, table.place, table.header_row or None)
            return
        for text, line in cells.values():
            if text in unusable:
                faults.add(f"the priority {quoted(text)} gives no weight from 1 to {MOST_WEIGHT}", line)
        faults.stop_if_any()

    def _assigned(
        self, column: int, cells: dict[int, tuple[str, int]], named: bool, places: Names
    ) -> Iterator[PersonRule]:
        table = self.table
        cells = {
            person: cell for person, cell in cells.items() if places.same(cell[0]) or not _says_no(cell[0])
        }
        if not cells:
            return
        fixed, are_places = (
            table.says(column, words.FIXED),
            places.share(text for text, _ in cells.values()) > 0,
        )
        if not (named or fixed or are_places):
            return
        few = len(cells) < len(self.names) if fixed else 2 * len(cells) <= len(self.names)
        marks = not are_places and all(grade(text) is not None for text, _ in cells.values())
        if not named or self.context.options.assigned:
            text = f"Are the people with a place in {table.label(column)} fixed to it?"
            choices = {
                "fix": "they keep that place, and leave the vote",
                "ignore": "they are allocated afresh",
            }
            default = "fix" if few and not marks and not table.says(column, words.EARLIER) else "ignore"
            if self.context.decide("assigned", text, choices, table.place, default) == "ignore":
                return
        for person, (job, line) in cells.items():
            yield PersonRule(self.names[person], job=job, line=line)


def _says_no(cell: str) -> bool:
    return words.is_blank(cell) or words.plain(cell) in (
        "no",
        "unassigned",
        "not assigned",
        "tbd",
        "0",
        "false",
    )


def _weights_of_words(labels: list[str]) -> dict[str, int]:
    """`yes` and `no`, or `high` and `low`, as 1, 2 and so on from the coolest. Empty for other cells."""
    grades = {label: 4 if words.plain(label) in ("normal", "standard") else grade(label) for label in labels}
    if None in grades.values():
        return {}
    levels = sorted({level or 0 for level in grades.values()}, reverse=True)
    levels = [NO, *levels] if levels[0] <= 2 else levels
    return {label: levels.index(level or 0) + 1 for label, level in grades.items()}
