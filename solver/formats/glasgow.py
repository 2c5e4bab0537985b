"""The Glasgow family: counts first, then a line for each agent, with ties in round brackets.

The counts tell the dialects apart: `0`, residents and hospitals on three lines (IP-MATCH); singles,
couples and hospitals on three; McBride's nine; two on one line (marriage or hospitals); three on one
line (students, projects and lecturers).
"""

import re
from collections.abc import Callable
from dataclasses import dataclass
from itertools import islice

from solver.errors import InputError, Problem
from solver.formats.cells import seats
from solver.formats.decoding import lines_of
from solver.formats.draft import BadLine, Choices, Draft, Entry, Faults, Group, Job, flatten
from solver.formats.lists import parse_list
from solver.formats.named_lists import NamedLists
from solver.formats.report import ReadContext, quoted

_SETTING = re.compile(r"[\d.]+|true|false", re.IGNORECASE)
_ID = re.compile(r"[^\W\d]?\d+\w?")


@dataclass
class _Line:
    """A line's numbers and ties. `fields` counts those that end in a colon."""

    number: int
    items: Choices
    fields: int

    def head(self, count: int) -> list[str]:
        found = [item for item in self.items[:count] if isinstance(item, str)]
        if len(found) < count:
            raise BadLine(f"expected {count} numbers before the list")
        return found


def read_glasgow(text: str, place: str, context: ReadContext) -> Draft:
    """The draft in `text`, of the file `place`, under `context`. Raises `InputError` with each bad line."""
    rows = [row for row in lines_of(text) if not row[1].startswith("#")]
    start, dialect, counts = _counts(rows, place)
    context.limits.check_count(place, rows[0][0], names=max(counts), pairs=len(text) // 40)
    if len(rows) - start < sum(counts):
        message = f"the counts call for {sum(counts):,} more lines, and there are {len(rows) - start:,}"
        raise InputError(Problem(message, place, rows[0][0]))
    faults = Faults(place)
    remaining = iter(rows[start:])
    blocks = [[_line(n, content, faults) for n, content in islice(remaining, count)] for count in counts]
    faults.stop_if_any()
    if (left := next(remaining, None)) and left[1][0].isdigit():
        context.repair("skipped", "this line and those after it are beyond the counts", place, left[0])
    reader = _Reader(Draft(place, exact=True, closed=True), context, faults)
    reader.each(blocks[0], reader.agent)
    if dialect == "projects":
        reader.each(blocks[1], reader.project)
        reader.each(blocks[2], reader.lecturer)
    elif dialect == "plain":
        has_capacity = _second_field(reader.people, blocks[1], place, context) == "capacity"
        reader.each(blocks[1], reader.hospital if has_capacity else reader.partner)
    else:
        if dialect == "couples":
            reader.each(blocks[1], reader.couple)
        elif dialect == "mcbride":
            reader.couples_in_turn(blocks[0][: 2 * int(rows[2][1][:9])])
        reader.each(blocks[-1], reader.hospital)
    faults.stop_if_any()
    draft, rankings = reader.draft, NamedLists.of(reader.rankings)
    draft.people = NamedLists.of(reader.people)
    if rankings.pairs and dialect == "projects":
        draft.group_rankings = rankings
    elif rankings.pairs:
        draft.rankings = rankings
    return draft


def _counts(rows: list[tuple[int, str]], place: str) -> tuple[int, str, list[int]]:
    """How many lines the header takes, the dialect, and the number of lines in each block."""
    first = rows[0][1].split() if rows else []
    if len(first) in (2, 3) and all(word.isdecimal() for word in first):
        return 1, "plain" if len(first) == 2 else "projects", [int(word[:18]) for word in first]
    alone = []
    for _, content in rows[:9]:
        if not _SETTING.fullmatch(content):
            break
        alone.append(int(content[:18]) if content.isdecimal() else -1)
    if len(alone) == 9 and min(alone[:4]) >= 0 and alone[0] and len(rows) != 3 + sum(alone[:3]):
        return 9, "mcbride", alone[:2]
    if len(alone) >= 3 and min(alone[:3]) >= 0:
        return (3, "hospitals", alone[1:3]) if alone[0] == 0 else (3, "couples", alone[:3])
    if len(alone) == 2 and min(alone) >= 0:
        return 2, "plain", alone
    raise InputError(Problem("expected the numbers of agents first, as in “3 2”", place, 1))


def _line(number: int, content: str, faults: Faults) -> _Line:
    try:
        items = parse_list(re.sub(r"[:,\s]+", " ", content), " ")
        if odd := next((name for name in flatten(items) if not _ID.fullmatch(name)), None):
            raise BadLine(f"{quoted(odd)} is not a number")
    except BadLine as fault:
        faults.add(str(fault), number)
        items = []
    return _Line(number, items, content.count(":"))


def _second_field(entries: list[Entry], lines: list[_Line], place: str, context: ReadContext) -> str:
    """Marriage and hospital files share a header. Often only one reading makes the lists agree."""
    if any(line.fields > 1 for line in lines):
        return "capacity"
    if any(line.fields == 1 or len(line.items) < 2 or isinstance(line.items[1], list) for line in lines):
        return context.options.second_field or "choice"
    listed = {(entry.name, job) for entry in entries for job in flatten(entry.choices)}

    def faults(skip: int) -> int:
        pairs = [(name, str(line.items[0])) for line in lines for name in flatten(line.items[skip:])]
        return len(pairs) - len(set(pairs)) + len(listed ^ set(pairs))

    people = {entry.name for entry in entries}
    default = None
    if not faults(2) or any(line.items[1] not in people for line in lines):
        default = "capacity"
    elif not faults(1) and len(lines) == len(entries):
        default = "choice"
    elif len(lines) < len(entries) and any(str(line.items[1]) in flatten(line.items[2:]) for line in lines):
        default = "capacity"
    text = f"From line {lines[0].number if lines else 1} on, is each line’s second number a capacity?"
    choices = {"capacity": "it is the number of seats", "choice": "it is the first choice"}
    return context.decide("second_field", text, choices, place, default)


def _whole(word: str) -> int:
    if (value := seats(word)) is None:
        raise BadLine(f"the capacity {quoted(word)} is not a whole number, 0 or more")
    return value


def _lower_quota(fields: list[str]) -> int:
    return _whole(fields[0]) if fields else 0


class _Reader:
    """One method for each kind of line."""

    def __init__(self, draft: Draft, context: ReadContext, faults: Faults) -> None:
        self.draft, self.context, self.faults = draft, context, faults
        self.people: list[Entry] = []
        self.rankings: list[Entry] = []
        self.supervised: dict[str, list[str]] = {}

    def each(self, lines: list[_Line], read: Callable[[_Line], None]) -> None:
        for line in lines:
            try:
                read(line)
            except BadLine as fault:
                self.faults.add(str(fault), line.number)

    def agent(self, line: _Line) -> None:
        self.people.append(Entry(line.head(1)[0], line.items[1:], line.number))

    def partner(self, line: _Line) -> None:
        self._job(line.head(1)[0], 1, line.items[1:], line)

    def hospital(self, line: _Line) -> None:
        head = line.head(3 if line.fields > 2 else 2)
        self._job(head[0], _whole(head[-1]), line.items[len(head) :], line, _lower_quota(head[1:-1]))

    def project(self, line: _Line) -> None:
        head = line.head(4 if len(line.items) > 3 else 3)
        self.draft.jobs.append(Job(head[0], _whole(head[-2]), line.number, minimum=_lower_quota(head[1:-2])))
        self.supervised.setdefault(head[-1], []).append(head[0])

    def lecturer(self, line: _Line) -> None:
        head = line.head(min(max(line.fields, 2), 4))
        name, jobs = f"Lecturer {head[0]}", self.supervised.get(head[0], [])
        if len(head) == 4 and _whole(head[2]):
            self._not_modelled(f"{quoted(name)} has a target of {head[2]}; targets are not modelled", line)
        least = _lower_quota(head[1:-1])
        self.draft.groups.append(Group(name, _whole(head[-1]), jobs, line.number, minimum=least))
        self.rankings.append(Entry(name, line.items[len(head) :], line.number))

    def couple(self, line: _Line) -> None:
        names, pairs = line.head(2), list(flatten(line.items[2:]))
        if len(pairs) % 2:
            raise BadLine("a couple lists hospitals in pairs, and one is left over")
        for side, name in enumerate(names):
            self.people.append(Entry(name, list(dict.fromkeys(pairs[side::2])), line.number))
        self._couple(names, line)

    def couples_in_turn(self, lines: list[_Line]) -> None:
        """McBride's couples come first, each partner on a line that holds one half of every pair."""
        people = self.people
        for first, second, line in zip(people[::2], people[1::2], lines[::2], strict=False):
            for entry in (first, second):
                entry.choices = list(dict.fromkeys(flatten(entry.choices)))
            self._couple([first.name, second.name], line)

    def _couple(self, names: list[str], line: _Line) -> None:
        who = " and ".join(map(quoted, names))
        self._not_modelled(f"{who} are a couple; couples are not modelled, so each is placed alone", line)

    def _job(self, name: str, capacity: int, ranking: Choices, line: _Line, minimum: int = 0) -> None:
        self.draft.jobs.append(Job(name, capacity, line.number, minimum=minimum))
        self.rankings.append(Entry(name, ranking, line.number))

    def _not_modelled(self, message: str, line: _Line) -> None:
        self.context.repair("not-modelled", message, self.draft.place, line.number)
