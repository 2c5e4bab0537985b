"""GraphMatching's format: two partitions and their preference lists, each section closed by `@End`."""

import re
from collections.abc import Iterator
from functools import cache

import numpy as np

from solver.errors import InputError, Problem
from solver.formats.cells import mend_all, seats, tidy
from solver.formats.coded_rows import CODE, after_head, coded_rows, words_at
from solver.formats.draft import BadLine, Draft, Entry, Faults, Job
from solver.formats.lists import parse_list
from solver.formats.named_lists import NamedLists, pick, take_rows
from solver.formats.report import ReadContext, lower_quota, quoted

_SECTIONS = ("PartitionA", "PartitionB", "PreferenceListsA", "PreferenceListsB")
_MEMBER = re.compile(r"([^\s,;()]++)\s*+(?:\(([^()]*+)\))?|([()])")
_CHOICE = rf"(?:{CODE}|\(\s*+{CODE}(?:\s*+,\s*+{CODE})*+\s*+\))"
_CODED_LISTS = re.compile(
    rf"(?:\s*+{CODE}\s*+:\s*+(?:{_CHOICE}(?:\s*+,\s*+{_CHOICE})*+\s*+)?;)*+\s*+", re.ASCII
)


def read_graphmatching(text: str, place: str, context: ReadContext) -> Draft:
    """The draft in `text`, of the file `place`, under `context`. Partition A holds the people."""
    text = re.sub(r"#[^\n]*", "", text)
    context.limits.check_count(place, pairs=text.count(",") // 3)
    sections, faults = _sections(text, place), Faults(place)
    draft = Draft(place, exact=True, closed=True)
    people: dict[str, int] = {}
    for name, lower, upper, line in _members(*sections["PartitionA"], faults):
        people[name] = line
        if upper != 1:
            message = f"{quoted(name)} may take {upper} places; that is not modelled, so each person gets one"
            context.repair("not-modelled", message, place, line)
        if lower:
            message = f"{lower_quota(name, lower)}; only places have one, so this person may be left out"
            context.repair("not-modelled", message, place, line)
    for name, lower, upper, line in _members(*sections["PartitionB"], faults):
        draft.jobs.append(Job(name, upper, line, minimum=lower))
    draft.people = _of_everyone(people, _lists(*sections["PreferenceListsA"], faults), faults)
    draft.rankings = _lists(*sections["PreferenceListsB"], faults) or None
    faults.stop_if_any()
    return draft


def _of_everyone(people: dict[str, int], given: NamedLists, faults: Faults) -> NamedLists:
    """A list for each of the `people`, who come with their lines, and then any second lists."""
    if given.owners == list(people):
        return given
    row_of, again = dict.fromkeys(people, -1), []
    for row, name in enumerate(given.owners):
        if name not in row_of:
            faults.add(f"{quoted(name)} is not in @PartitionA", given.line(row))
        elif row_of[name] >= 0:
            again.append(row)
        else:
            row_of[name] = row
    rows = np.array([*row_of.values(), *again], np.int64)
    lines = np.append(given.lines, 0)[rows]
    lines[rows < 0] = [line for name, line in people.items() if row_of[name] < 0]
    owners = [*people, *pick(given.owners, rows[len(people) :])]
    return NamedLists(owners, given.names, take_rows(given.lists, rows), lines).compact()


def _sections(text: str, place: str) -> dict[str, tuple[str, int]]:
    """Each section's text and first line."""
    found: dict[str, tuple[str, int]] = {}
    marks = re.finditer(r"@(\w*)", text)
    for opening in marks:
        line, closing = text.count("\n", 0, opening.start()) + 1, next(marks, None)
        name = next((name for name in _SECTIONS if name.lower() == opening[1].lower()), None)
        if name is None or name in found:
            raise InputError(Problem(f"{quoted(opening[0])} is not expected here", place, line))
        if closing is None or closing[1].lower() != "end":
            raise InputError(Problem(f"@{name} is not closed by @End", place, line))
        found[name] = text[opening.end() : closing.start()], line
    if missing := [name for name in _SECTIONS if name not in found]:
        raise InputError([Problem(f"the section @{name} is missing", place) for name in missing])
    return found


def _members(body: str, line: int, faults: Faults) -> Iterator[tuple[str, int, int, int]]:
    """Each member's name, lower and upper quota, and line."""
    members, quotas_of, at = list(_MEMBER.finditer(body)), cache(_quotas), 0
    for member, name in zip(members, mend_all(tidy, [member[1] or "" for member in members]), strict=True):
        line, at = line + body.count("\n", at, member.start()), member.start()
        if member[3] or (quotas := quotas_of(member[2] or "1")) is None:
            faults.add("expected a name, then perhaps a quota such as (2) or (1, 2)", line)
        else:
            yield name, *quotas, line


def _quotas(text: str) -> tuple[int, int] | None:
    *lower, upper = (seats(word.strip()) for word in text.split(","))
    least = lower[0] if lower else 0
    return None if least is None or upper is None or len(lower) > 1 else (least, upper)


def _lists(body: str, line: int, faults: Faults) -> NamedLists:
    if _CODED_LISTS.fullmatch(body):
        rows = coded_rows(body, ";", line)
        return after_head(rows, 1, words_at(rows, 0))
    return NamedLists.of(list(_statements(body, line, faults)))


def _statements(body: str, line: int, faults: Faults) -> Iterator[Entry]:
    for statement in body.split(";"):
        start = line + statement.count("\n", 0, len(statement) - len(statement.lstrip()))
        line += statement.count("\n")
        name, colon, rest = statement.partition(":")
        try:
            if ":" in rest:
                raise BadLine("the semicolon at the end of the list is missing")
            if colon and name.strip():
                yield Entry(tidy(name), parse_list(rest), start)
            elif statement.strip():
                raise BadLine("expected a list such as “a1: b1, (b2, b3);”")
        except BadLine as fault:
            faults.add(str(fault), start)
