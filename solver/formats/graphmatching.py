"""GraphMatching's format: two partitions and their preference lists, each section closed by `@End`."""

import re
from collections.abc import Iterator

from solver.errors import InputError, Problem
from solver.formats.cells import seats, tidy
from solver.formats.draft import BadLine, Draft, Entry, Faults, Job
from solver.formats.lists import parse_list
from solver.formats.named_lists import NamedLists
from solver.formats.report import ReadContext, lower_quota, quoted

_SECTIONS = ("PartitionA", "PartitionB", "PreferenceListsA", "PreferenceListsB")
_MEMBER = re.compile(r"([^\s,;()]++)\s*+(?:\(([^()]*+)\))?|([()])")


def read_graphmatching(text: str, place: str, context: ReadContext) -> Draft:
    """The draft in `text`, of the file `place`, under `context`. Partition A holds the people."""
    text = re.sub(r"#[^\n]*", "", text)
    context.limits.check_count(place, pairs=text.count(",") // 3)
    sections, faults = _sections(text, place), Faults(place)
    draft = Draft(place, exact=True, closed=True)
    people: dict[str, Entry] = {}
    for name, lower, upper, line in _members(*sections["PartitionA"], faults):
        people[name] = Entry(name, [], line)
        if upper != 1:
            message = f"{quoted(name)} may take {upper} places; that is not modelled, so each person gets one"
            context.repair("not-modelled", message, place, line)
        if lower:
            message = f"{lower_quota(name, lower)}; only places have one, so this person may be left out"
            context.repair("not-modelled", message, place, line)
    for name, lower, upper, line in _members(*sections["PartitionB"], faults):
        draft.jobs.append(Job(name, upper, line, minimum=lower))
    again, listed = [], set()
    for entry in _lists(*sections["PreferenceListsA"], faults):
        if entry.name not in people:
            faults.add(f"{quoted(entry.name)} is not in @PartitionA", entry.line)
        elif entry.name in listed:
            again.append(entry)
        else:
            people[entry.name] = entry
            listed.add(entry.name)
    draft.people = NamedLists.of([*people.values(), *again])
    draft.rankings = NamedLists.of(list(_lists(*sections["PreferenceListsB"], faults))) or None
    faults.stop_if_any()
    return draft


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
    at = 0
    for member in _MEMBER.finditer(body):
        line, at = line + body.count("\n", at, member.start()), member.start()
        given = [seats(word.strip()) for word in (member[2] or "1").split(",")]
        quotas = [quota for quota in given if quota is not None]
        if member[3] or len(quotas) != len(given) or len(quotas) > 2:
            faults.add("expected a name, then perhaps a quota such as (2) or (1, 2)", line)
        else:
            yield tidy(member[1]), quotas[0] if len(quotas) == 2 else 0, quotas[-1], line


def _lists(body: str, line: int, faults: Faults) -> Iterator[Entry]:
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
