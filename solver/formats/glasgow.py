"""The Glasgow family: counts first, then a line for each agent, with ties in round brackets.

The counts tell the dialects apart: `0`, residents and hospitals on three lines (IP-MATCH); singles,
couples and hospitals on three; McBride's nine; two on one line (marriage or hospitals); three on one
line (students, projects and lecturers).
"""

import re
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, pairwise

import numpy as np

from solver._compiled.kernel import Ints
from solver.errors import InputError, Problem
from solver.formats.cells import seats
from solver.formats.coded_rows import after_head, coded_rows, words_at
from solver.formats.decoding import lines_of
from solver.formats.draft import BadLine, Choices, Draft, Entry, Faults, Group, Job, flatten
from solver.formats.lists import parse_list
from solver.formats.named_lists import NamedLists, take_rows
from solver.formats.report import ReadContext, quoted

_SETTING = re.compile(r"[\d.]+|true|false", re.IGNORECASE)
_ID = re.compile(r"[^\W\d]?\d+\w?")
_CODED_LINES = re.compile(r"[\w \t:,\n]*+(?:\([\w \t:,]*+\)[\w \t:,\n]*+)*+", re.ASCII)


@dataclass
class _Block:
    """Lines of one kind, as `rows` of their numbers and ties. `fields` counts each line's colons."""

    rows: NamedLists
    fields: Ints
    faults: Faults

    @cached_property
    def untied(self) -> Ints:
        """How many numbers each line has before its first tie."""
        lists, count = self.rows.lists, self.rows.lists.lengths.copy()
        tied = np.flatnonzero(~lists.tie_starts) - 1
        np.minimum.at(count, lists.owner[tied], tied - lists.start[lists.owner[tied]])
        return count

    @property
    def choices(self) -> Ints:
        """How many numbers each line has, with a tie counted as one."""
        lists = self.rows.lists
        return np.bincount(lists.owner[lists.tie_starts], minlength=len(lists))

    def expect(self, head: Ints | int) -> None:
        """Note each line that does not begin with `head` numbers."""
        wanted = np.broadcast_to(head, len(self.rows))
        for row in np.flatnonzero(self.untied < wanted).tolist():
            self.faults.add(f"expected {wanted[row]} numbers before the list", self.rows.line(row))

    def quotas(self, position: Ints | int, given: Ints | bool = True) -> list[int]:
        """The number of seats at `position` in each line, or 0 for a line where it is not `given`."""
        words = np.where(given, np.array(words_at(self.rows, position * given), object), "0").tolist()
        value = {word: seats(word) for word in set(words)}
        for row, word in enumerate(words if None in value.values() else ()):
            if value[word] is None:
                message = f"the capacity {quoted(word)} is not a whole number, 0 or more"
                self.faults.add(message, self.rows.line(row))
        return [value[word] or 0 for word in words]

    def pairs(self, skip: int) -> tuple[Ints, Ints]:
        """For each number after the first `skip` of its line, that line's first number, and itself."""
        lists = self.rows.lists
        later = np.flatnonzero(np.arange(len(lists.item)) >= lists.spread(lists.start[:-1]) + skip)
        return lists.item[lists.start[lists.owner[later]]].astype(np.int64), lists.item[later].astype(
            np.int64
        )


def read_glasgow(text: str, place: str, context: ReadContext) -> Draft:
    """The draft in `text`, of the file `place`, under `context`. Raises `InputError` with each bad line."""
    rows = [row for row in lines_of(text) if not row[1].startswith("#")]
    start, dialect, counts = _counts(rows, place)
    context.limits.check_count(place, rows[0][0], names=max(counts), pairs=len(text) // 40)
    if len(rows) - start < sum(counts):
        message = f"the counts call for {sum(counts):,} more lines, and there are {len(rows) - start:,}"
        raise InputError(Problem(message, place, rows[0][0]))
    faults, end = Faults(place), start + sum(counts)
    blocks = _blocks(rows[start:end], counts, faults)
    faults.stop_if_any()
    if end < len(rows) and rows[end][1][0].isdigit():
        context.repair("skipped", "this line and those after it are beyond the counts", place, rows[end][0])
    reader, people, last = _Reader(Draft(place, exact=True, closed=True), context), blocks[0], blocks[-1]
    # How many numbers come before the list, on each line of each block.
    heads: list[Ints | int] = [1, *[2] * (dialect == "couples"), np.where(last.fields > 2, 3, 2)]
    if dialect == "projects":
        heads[1:] = np.where(blocks[1].choices > 3, 4, 3), np.clip(last.fields, 2, 4)
    elif dialect == "plain" and _second_field(people, last, place, context) != "capacity":
        heads[1] = 1
    for block, head in zip(blocks, heads, strict=True):
        block.expect(head)
    faults.stop_if_any()
    reader.draft.people = after_head(people.rows, 1, words_at(people.rows, 0))
    if dialect == "couples":
        reader.couples(blocks[1])
    elif dialect == "mcbride":
        reader.couples_in_turn(int(rows[2][1][:9]))
    if dialect == "projects":
        reader.lecturers(last, heads[2], reader.projects(blocks[1], heads[1]))
    else:
        reader.hospitals(last, heads[-1])
    faults.stop_if_any()
    return reader.draft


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


def _blocks(lines: list[tuple[int, str]], counts: list[int], faults: Faults) -> list[_Block]:
    """The numbered `lines`, in blocks of these `counts` that share one list of names."""
    body = "".join([f"{content}\n" for _, content in lines])
    rows = coded_rows(body, "\n", 1) if _CODED_LINES.fullmatch(body) else None
    if rows is None or not all(map(_ID.fullmatch, rows.names)):
        rows = NamedLists.of([Entry("", _numbers(*line, faults)) for line in lines])
    numbers = np.array([number for number, _ in lines], np.int64)
    fields = np.array([content.count(":") for _, content in lines], np.int64)
    parts = (np.arange(*ends) for ends in pairwise([0, *accumulate(counts)]))
    return [
        _Block(
            NamedLists([""] * len(at), rows.names, take_rows(rows.lists, at), numbers[at]), fields[at], faults
        )
        for at in parts
    ]


def _numbers(line: int, content: str, faults: Faults) -> Choices:
    try:
        items = parse_list(re.sub(r"[:,\s]+", " ", content), " ")
        if odd := next((name for name in flatten(items) if not _ID.fullmatch(name)), None):
            raise BadLine(f"{quoted(odd)} is not a number")
    except BadLine as fault:
        faults.add(str(fault), line)
        return []
    return items


def _second_field(people: _Block, places: _Block, place: str, context: ReadContext) -> str:
    """Marriage and hospital files share a header. Often only one reading makes the lists agree."""
    if (places.fields > 1).any():
        return "capacity"
    if ((places.fields == 1) | (places.untied < 2)).any():
        return context.options.second_field or "choice"
    person, job = people.pairs(1)
    listed = np.sort(person << 32 | job)
    listed = listed[np.diff(listed, prepend=-1) > 0]

    def lists_agree(skip: int) -> bool:
        job, person = places.pairs(skip)
        return np.array_equal(np.sort(person << 32 | job), listed)

    lists, default = places.rows.lists, None
    second = lists.item[lists.start[:-1] + 1]
    if lists_agree(2) or not np.isin(second, people.pairs(0)[0]).all():
        default = "capacity"
    elif lists_agree(1) and len(places.rows) == len(people.rows):
        default = "choice"
    elif (
        len(places.rows) < len(people.rows)
        and ((lists.item == lists.spread(second)) & (lists.rank > 1)).any()
    ):
        default = "capacity"
    text = (
        f"From line {places.rows.line(0) if places.rows else 1} on, is each line’s second number a capacity?"
    )
    choices = {"capacity": "it is the number of seats", "choice": "it is the first choice"}
    return context.decide("second_field", text, choices, place, default)


class _Reader:
    """One method for each kind of block. `head` is how many numbers come before the list on each line."""

    def __init__(self, draft: Draft, context: ReadContext) -> None:
        self.draft, self.context = draft, context

    def hospitals(self, block: _Block, head: Ints | int) -> None:
        """A name, perhaps a lower quota, and a capacity, or in a marriage file the name alone."""
        names, head = words_at(block.rows, 0), np.broadcast_to(head, len(block.rows))
        capacity = np.where(head > 1, block.quotas(head - 1, head > 1), 1).tolist()
        self._jobs(block, names, capacity, block.quotas(1, head > 2))
        if (rankings := after_head(block.rows, head, names)).pairs:
            self.draft.rankings = rankings

    def projects(self, block: _Block, head: Ints | int) -> dict[str, list[str]]:
        """A name, perhaps a lower quota, a capacity and a lecturer. Returns each lecturer's projects."""
        names, supervised = words_at(block.rows, 0), dict[str, list[str]]()
        self._jobs(block, names, block.quotas(head - 2), block.quotas(1, head > 3))
        for name, lecturer in zip(names, words_at(block.rows, head - 1), strict=True):
            supervised.setdefault(lecturer, []).append(name)
        return supervised

    def lecturers(self, block: _Block, head: Ints | int, supervised: dict[str, list[str]]) -> None:
        """A name, perhaps a lower quota, then perhaps a target, and a capacity."""
        numbers, lines = words_at(block.rows, 0), block.rows.lines.tolist()
        names = [f"Lecturer {number}" for number in numbers]
        quotas = block.quotas(2, head > 3), block.quotas(1, head > 2), block.quotas(head - 1)
        for number, name, line, target, least, most in zip(numbers, names, lines, *quotas, strict=True):
            if target:
                self._not_modelled(f"{quoted(name)} has a target of {target}; targets are not modelled", line)
            self.draft.groups.append(Group(name, most, supervised.get(number, []), line, minimum=least))
        if (rankings := after_head(block.rows, head, names)).pairs:
            self.draft.group_rankings = rankings

    def couples(self, block: _Block) -> None:
        """Two names, and then hospitals in pairs."""
        people = list(self.draft.people)
        for entry in block.rows:
            first, second, *pairs = flatten(entry.choices)
            if len(pairs) % 2:
                block.faults.add("a couple lists hospitals in pairs, and one is left over", entry.line)
                continue
            for side, name in enumerate((first, second)):
                people.append(Entry(name, list(dict.fromkeys(pairs[side::2])), entry.line))
            self._couple(first, second, entry.line)
        self.draft.people = NamedLists.of(people)

    def couples_in_turn(self, count: int) -> None:
        """McBride's couples come first, each partner on a line that holds one half of every pair."""
        people = list(self.draft.people)
        for first, second in zip(people[: 2 * count : 2], people[1::2], strict=False):
            for entry in (first, second):
                entry.choices = list(dict.fromkeys(flatten(entry.choices)))
            self._couple(first.name, second.name, first.line)
        self.draft.people = NamedLists.of(people)

    def _couple(self, first: str, second: str, line: int | None) -> None:
        who = f"{quoted(first)} and {quoted(second)}"
        self._not_modelled(f"{who} are a couple; couples are not modelled, so each is placed alone", line)

    def _jobs(self, block: _Block, names: list[str], capacity: list[int], minimum: list[int]) -> None:
        jobs = zip(names, capacity, block.rows.lines.tolist(), minimum, strict=True)
        self.draft.jobs = [Job(name, most, line, minimum=least) for name, most, line, least in jobs]

    def _not_modelled(self, message: str, line: int | None) -> None:
        self.context.repair("not-modelled", message, self.draft.place, line)
