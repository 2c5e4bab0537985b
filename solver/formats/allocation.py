"""An existing allocation, for checking: JSON, `Ada: Robot` lines, or a table."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from solver.errors import InputError, Problem
from solver.formats.draft import Faults, flatten
from solver.formats.jsonform import Document, items
from solver.formats.names import Names
from solver.formats.options import Limits, Options
from solver.formats.plaintext import read_text
from solver.formats.reader import File, load, sniff
from solver.formats.report import Extras, ReadContext, Repair, quoted
from solver.model.instance import Instance

Pair = tuple[str, str, int | None]
_NO_PLACE = {"", "-", "none", "n/a", "unmatched", "unassigned", "unallocated", "unplaced", "no place"}


@dataclass
class MatchingReading:
    matching: dict[str, str]
    repairs: list[Repair]


def read_matching(
    file: File,
    versions: Sequence[Instance],
    *,
    extras: Extras | None = None,
    encoding: str | None = None,
    limits: Limits | None = None,
) -> MatchingReading:
    """Read who has which place, under the names that `versions` use.

    Whether the allocation is feasible is left to the checker.

    Args:
        file: A path or a `Source`.
        versions: The instances whose people and places it names.
        extras: With these, a person may also go by a cell of their own there, such as a student number.
        encoding, limits: The code page of a file that is not Unicode, and how much to take on.

    Raises:
        InputError: With each name that is unknown, and each person who has two places.
    """
    context = ReadContext(Options(encoding=encoding), limits)
    source = load(file, context)
    people = Names((name for version in versions for name in version.agents), _aliases(extras))
    jobs = Names(name for version in versions for name in version.jobs)
    kind, text = sniff(source, context)
    pairs: Iterator[Pair]
    if text is not None and kind == "json":
        pairs = _from_json(Document(text, source.name, context).value, source.name)
    elif text is not None and kind == "text":
        pairs = _from_text(text, source.name, people, jobs, context)
    else:
        from solver.formats import tables

        pairs = tables.read_pairs(source, text, people, jobs, context)
    return MatchingReading(_resolve(pairs, people, jobs, source.name, context), context.findings.repairs)


def _aliases(extras: Extras | None) -> dict[str, str]:
    """The cells of each column in which no two people have the same."""
    aliases: dict[str, str] = {}
    for c in range(len(extras.columns) if extras else 0):
        assert extras
        cells = [(row[c], name) for name, row in extras.rows.items() if row[c]]
        if len(dict(cells)) == len(cells):
            aliases.update(cells)
    return aliases


def _resolve(
    pairs: Iterator[Pair], people: Names, jobs: Names, place: str, context: ReadContext
) -> dict[str, str]:
    matching: dict[str, str] = {}
    faults = Faults(place)
    for who, what, line in pairs:
        person = people.same(who)
        job = jobs.same(what) if what.casefold() in _NO_PLACE else jobs.find(what)
        if job is None and what.casefold() in _NO_PLACE:
            continue
        if person is None or job is None:
            text, kind, names = (who, "people", people) if person is None else (what, "places", jobs)
            faults.add(f"{quoted(text)} is not one of the {kind}{names.hint(text)}", line)
        elif person not in matching:
            matching[person] = job
        elif matching[person] == job:
            context.repair(
                "answered-twice", f"{quoted(person)} is listed twice, with the same place", place, line
            )
        else:
            both = f"{quoted(matching[person])} and {quoted(job)}"
            faults.add(f"{quoted(person)} has both {both}; several places a person are not modelled", line)
    faults.stop_if_any()
    return matching


def _from_json(value: Any, place: str) -> Iterator[Pair]:
    """A matching, a list of pairs, or a whole result that holds one."""
    for key in ("solution", "result"):
        if isinstance(value, Mapping) and isinstance(value.get(key), Mapping):
            value = value[key]
    if isinstance(value, Mapping) and isinstance(value.get("fallback"), Mapping):
        value = value["fallback"]
    if isinstance(value, Mapping) and isinstance(value.get("matching"), Mapping | list):
        value = value["matching"]
    elif isinstance(value, Mapping) and "reason" in value and value.get("matching", "") is None:
        raise InputError(Problem("this result holds no matching", place))
    for pair in items(value) if isinstance(value, dict) else value if isinstance(value, list) else [None]:
        if (
            not isinstance(pair, list | tuple)
            or len(pair) != 2
            or any(isinstance(x, list | dict) for x in pair)
        ):
            raise InputError(Problem('expected a matching such as {"Ada": "Robot"}', place))
        if pair[1] is not None:
            yield str(pair[0]), str(pair[1]), None


def _from_text(text: str, place: str, people: Names, jobs: Names, context: ReadContext) -> Iterator[Pair]:
    """`Ada: Robot`, or by place, `Robot: Ada, Ben`."""
    entries = read_text(text, place, context).people
    heads = [entry.name for entry in entries]
    by_place = jobs.share(heads) > people.share(heads)
    for entry in entries:
        names = list(flatten(entry.choices))
        if not by_place and len(names) > 1 and jobs.same(whole := ", ".join(names)):
            names = [whole]
        for name in names:
            yield (name, entry.name, entry.line) if by_place else (entry.name, name, entry.line)
