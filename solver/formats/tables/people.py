"""Which rows are the same person. Two rows are merged only on good evidence; otherwise both are kept.

A number or an address is good evidence if it is a real one and the names agree. A name alone is, unless
a number, an address or a class tells the two apart.
"""

import difflib
import re
from collections import Counter
from dataclasses import dataclass, field

import numpy as np

from solver._compiled.kernel import Ints, Mask
from solver.errors import InputError, Problem
from solver.formats.cells import as_name, fold, fold_all, mend_all
from solver.formats.named_lists import pick
from solver.formats.report import ReadContext, quoted
from solver.formats.tables import words
from solver.formats.tables.identity import NOBODY, Identity
from solver.formats.tables.sheet import distinct_rows
from solver.formats.tables.table import Table

_UNKNOWN = re.compile(r"(?i)unknown|unbekannt|onbekend|inconnu|tb[acd]|pending|missing|guest")
_PLACEHOLDER = re.compile(rf"{_UNKNOWN.pattern}|0+|(\d)\1{{3,}}|1234\d*|xx+")
_EXPONENT = re.compile(r"(?i)[1-9](?:[.,](\d+))?e\+(\d\d)")
_RECENT = 5
"""A row is compared with so many earlier people at most, since thousands may share a name."""


@dataclass
class People:
    """Distinct `names`, and for each row its `owner` among them.

    `aliases` maps a number or an address to its person, and `by_name` has those people whose rows are
    held together by nothing but a name.
    """

    names: list[str]
    owner: Ints
    aliases: dict[str, str] = field(default_factory=dict)
    by_name: set[int] = field(default_factory=set)


@dataclass
class Person:
    """One person so far. `ids` pairs each of their numbers and addresses with its column."""

    name: str
    ids: list[tuple[int, str]]
    cohort: tuple[str, ...]
    line: int


def gather_people(
    table: Table, rows: Ints, identity: Identity, context: ReadContext, row_each: bool = True
) -> People:
    """Group rows by person, in order of first appearance, and give each person a name of their own.

    Args:
        table, rows: The rows to group.
        identity: The columns that say who a row belongs to.
        context: Where doubts are reported.
        row_each: Whether a person normally has one row. In a long table they have many.

    Raises:
        InputError: A long table has only ids to go by, and a spreadsheet has rounded them.
    """
    columns = [*identity.columns, *identity.cohort]
    texts, cells = table.cells(columns, rows)
    values = _without_nobody(mend_all(as_name, texts))
    alone = _stand_alone(table, rows, identity, texts, values, cells, row_each)
    alone |= row_each and context.options.repeats == "separate"
    # In a long table the rows that stand together under one placeholder are one person's.
    begins = (
        row_each
        | (np.diff(cells[:, :1], axis=0, prepend=-1) != 0).all(axis=1)
        | (cells[:, :1] == 0).all(axis=1)
    )
    first, record = distinct_rows(np.column_stack([cells, np.where(alone, np.cumsum(begins), 0)]))
    parts = [pick(values, cells[first, k]) for k in range(len(columns))]
    named, ids = parts[: len(identity.name)], parts[len(identity.name) : len(identity.columns)]
    names = (
        named[0] if len(named) == 1 else [" ".join(filter(None, part)) for part in zip(*named, strict=True)]
    )
    names = names or [""] * len(first)
    if "" not in names and all(map(_all_differ, (names, *ids))):
        aliases = {value: name for part in ids for value, name in zip(part, names, strict=True) if value}
        people = People(names, record, aliases)
    else:
        cohorts = parts[len(identity.columns) :]
        merger = _Merger(table.place, names, ids, context)
        owner = [
            merger.add(name, [part[k] for part in ids], tuple(fold(part[k]) for part in cohorts), line, apart)
            for k, (name, line, apart) in enumerate(
                zip(names, table.lines[rows[first]].tolist(), alone[first].tolist(), strict=True)
            )
        ]
        people = merger.finish(np.array(owner, np.int64)[record], bool(identity.name))
    repeated = np.flatnonzero(np.bincount(people.owner) > 1).tolist()
    with_ids = set(people.aliases.values()) if repeated else set()
    people.by_name = {person for person in repeated if people.names[person] not in with_ids}
    return people


def _without_nobody(values: list[str]) -> list[str]:
    if NOBODY.isdisjoint(map(str.lower, values)):
        return values
    return ["" if value.lower() in NOBODY else value for value in values]


def _all_differ(values: list[str]) -> bool:
    return len(set(fold_all(values)) - {""}) == len(values) - values.count("")


def _lost_digits(cell: str) -> bool:
    """Whether a spreadsheet has cut a number short, as in `2.02E+07`."""
    found = _EXPONENT.fullmatch(cell)
    return bool(found and int(found[2]) - len(found[1] or "") > 1)


def _stand_alone(
    table: Table,
    rows: Ints,
    identity: Identity,
    texts: list[str],
    values: list[str],
    cells: Ints,
    row_each: bool,
) -> Mask:
    """The rows that nothing can tie to another: with no name, or with a rounded or made-up id as one."""
    known = cells[:, : len(identity.columns)]
    alone: Mask = np.count_nonzero(np.array(list(map(bool, values)))[known], axis=1) == 0
    for k, column in enumerate(identity.columns):
        counts = np.bincount(cells[:, k], minlength=1)
        repeated = (np.flatnonzero(counts[1:] > 1) + 1).tolist()
        is_name = identity.name == [column]
        among_numbers = is_name and bool(repeated) and _has_digits(table.values(column)[:50])
        if not row_each:
            if is_name and (cut := [code for code in repeated if _lost_digits(texts[code])]):
                line = int(table.lines[rows[np.argmax(cells[:, k] == cut[0])]])
                message = f"{quoted(texts[cut[0]])} has been rounded, so people cannot be told apart"
                raise InputError(Problem(f"{message}; export the column as text", table.place, line))
            unknown = [code for code in repeated if is_name and _UNKNOWN.fullmatch(values[code])]
            alone |= np.isin(cells[:, k], unknown)
            continue
        round_numbers = repeated and table.mostly(column, re.compile(r"\d{4,}00").fullmatch, 0.7)
        doubtful = [
            code
            for code in repeated
            if _lost_digits(texts[code])
            or (round_numbers and values[code].endswith("00"))
            or (is_name and _is_placeholder(values[code], among_numbers))
        ]
        alone |= np.isin(cells[:, k], doubtful)
    return alone


def _has_digits(values: list[str]) -> bool:
    """Whether most of the distinct values have a digit or an @, as numbers and addresses do."""
    distinct = set(values) - {""}
    return 2 * sum(bool(re.search(r"[\d@]", value)) for value in distinct) > len(distinct)


def _is_placeholder(value: str, among_numbers: bool) -> bool:
    if among_numbers and not re.search(r"[\d@]", value):
        return True
    return words.is_blank(value) or bool(_PLACEHOLDER.fullmatch(fold(value)))


def _names_agree(first: str, second: str, by_address: bool) -> bool:
    """Whether two names may be one person's: `A. Lee` and `Lee, Ada`, but not `Ada Lee` and `Ben Lee`.

    A family may share an address. So `by_address` alone, `Tim Lee` is no slip for `Tom Lee`.
    """
    if re.findall(r"\d+", first) != re.findall(r"\d+", second) and first and second:
        return False
    short, long = sorted((words.plain(first).split(), words.plain(second).split()), key=len)
    if by_address and short[1:] == long[1:] != [] and short[0] != long[0]:
        shorter, longer = sorted((short[0], long[0]), key=len)
        return longer.startswith(shorter) and (len(shorter) == 1 or len(longer) - len(shorter) > 2)
    if difflib.SequenceMatcher(None, "".join(short), "".join(long)).ratio() > 0.87:
        return True
    for word in sorted(short, key=len, reverse=True):
        match = next((other for other in long if other.startswith(word) or word.startswith(other)), None)
        if match is None:
            return False
        long.remove(match)
    return True


class _Merger:
    """Takes each distinct way in which rows name a person, and finds the person."""

    def __init__(self, place: str, names: list[str], ids: list[list[str]], context: ReadContext) -> None:
        self.place, self.context = place, context
        self.people: list[Person] = []
        self.by_id: dict[tuple[int, str], list[int]] = {}
        self.by_name: dict[str, list[int]] = {}
        self.worthless = [self._worthless(names, values) for values in ids]

    @staticmethod
    def _worthless(names: list[str], values: list[str]) -> set[str]:
        """The ids in a column that identify nobody: placeholders, and those of a whole class."""
        among_numbers, keys = _has_digits(values[:500]), fold_all(values)
        holders = Counter(key for key, _ in set(zip(keys, fold_all(names), strict=True)))
        return {key for key, count in holders.items() if count > 2 or _is_placeholder(key, among_numbers)}

    def add(self, name: str, cells: list[str], cohort: tuple[str, ...], line: int, alone: bool) -> int:
        ids = [(k, value) for k, value in enumerate(cells) if value and fold(value) not in self.worthless[k]]
        found = None if alone else self._find(name, ids, cohort, line)
        if found is None:
            found = len(self.people)
            self.people.append(Person(name or next((value for _, value in ids), ""), [], cohort, line))
        person = self.people[found]
        if person.name.isupper() or person.name.islower():
            person.name = name if fold(name) == fold(person.name) else person.name
        person.ids += [each for each in ids if each not in person.ids[:_RECENT]]
        for k, value in ids:
            self.by_id.setdefault((k, fold(value)), []).append(found)
        self.by_name.setdefault(fold(name), []).append(found)
        return found

    def _find(self, name: str, ids: list[tuple[int, str]], cohort: tuple[str, ...], line: int) -> int | None:
        sharing = [at for k, value in ids for at in self.by_id.get((k, fold(value)), ())[-_RECENT:]]
        for at in sharing:
            person = self.people[at]
            if name and fold(name) != fold(person.name) and not self._is_unnamed(person):
                shared = {fold(value) for _, value in ids} & {fold(value) for _, value in person.ids}
                agree = _names_agree(name, person.name, all("@" in value for value in shared))
                message = f"{quoted(name)} has the same number or address as {quoted(person.name)}"
                if not agree:
                    self.context.repair("caution", f"{message}; both are kept", self.place, line)
                    continue
                self.context.repair(
                    "spelling", f"{message}, and is taken as the same person", self.place, line
                )
            return at
        for at in self.by_name.get(fold(name), ())[-_RECENT:] if name else ():
            person = self.people[at]
            same_cohort = all(a == b or not (a and b) for a, b in zip(cohort, person.cohort, strict=True))
            if same_cohort and not (ids and person.ids):
                return at
        return None

    @staticmethod
    def _is_unnamed(person: Person) -> bool:
        return any(value == person.name for _, value in person.ids)

    def finish(self, owner: Ints, has_names: bool) -> People:
        if not has_names and self.people:
            self.context.repair(
                "person-name", "no column names the people, so they go by their rows", self.place
            )
        sharing, taken = Counter(fold(person.name) for person in self.people), {p.name for p in self.people}
        holders = Counter(value for person in self.people for value in {value for _, value in person.ids})
        for person in self.people:
            given, person.ids = person.name, [each for each in person.ids if holders[each[1]] == 1]
            if given and sharing[fold(given)] == 1:
                continue
            mark = person.ids[0][1] if person.ids else f"row {person.line}"
            person.name = f"{given} ({mark})" if given else f"Row {person.line}"
            while person.name in taken:
                person.name += "′"
            taken.add(person.name)
            if has_names:
                cause = f"more than one person is called {quoted(given)}" if given else "the name is missing"
                message = f"{cause}; this one is {quoted(person.name)}"
                self.context.repair("person-name", message, self.place, person.line)
        aliases = {value: person.name for person in self.people for _, value in person.ids}
        return People([person.name for person in self.people], owner, aliases)
