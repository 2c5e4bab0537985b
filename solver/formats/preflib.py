"""PrefLib's ordinal and categorical files, in the current form and the one before 2022."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from solver.errors import InputError, Problem
from solver.formats.cells import fold, tidy
from solver.formats.decoding import lines_of
from solver.formats.draft import BadLine, Draft, Entry, Faults, Job, from_tiers
from solver.formats.named_lists import NamedLists
from solver.formats.report import ReadContext, listing, quoted

SUFFIXES = (".soc", ".soi", ".toc", ".toi", ".cat", ".wmd")
_NUMBERED = re.compile(r"(ALTERNATIVE|CATEGORY) NAME (\d{1,18})")
_ORDER = re.compile(r"(\d+)\s*[:,](.*)|(\d+)")
_PART = re.compile(r"\s*(?:\{([\d\s,]*+)\}|(\d++))\s*(?:,|\Z)")


@dataclass
class _Header:
    facts: dict[str, str] = field(default_factory=dict)
    names: dict[str, str] = field(default_factory=dict)
    categories: dict[int, str] = field(default_factory=dict)

    def count(self, key: str) -> int | None:
        value = self.facts.get(key, "")
        return int(value[:30]) if value.isdecimal() else None


def read_preflib(text: str, place: str, context: ReadContext) -> Draft:
    """The draft in `text`, of the file `place`, under `context`. Voters become `Voter 1` and so on."""
    header, faults = _Header(), Faults(place)
    lines = lines_of(text)
    if next(lines_of(text))[1].isdecimal():
        _legacy_header(lines, header, place)
    orders, voters, pairs = [], 0, 0
    for line, content in lines:
        if content.startswith("#"):
            _header_line(content, header)
        elif order := _ORDER.fullmatch(content):
            count, body = int((order[1] or order[3]).lstrip("0")[:30] or 0), (order[2] or "").strip()
            voters += count
            pairs += count * (body.rstrip(",").count(",") + bool(body) - body.count("{}"))
            context.limits.check_count(place, line, pairs=pairs, names=voters)
            orders.append((line, count, body))
        else:
            faults.add("expected a number of voters and their order, as in “2: 1,{2,3}”", line)
    if header.facts.get("DATA TYPE") == "wmd" or "NUMBER EDGES" in header.facts:
        raise InputError(Problem("a PrefLib .wmd file is a weighted graph and holds no rankings", place))
    faults.stop_if_any()
    names = _alternatives(header, place, context)
    kept = _categories(header, place, context)
    draft = Draft(place, jobs=[Job(name) for name in names.values()], exact=True, numbered=True)
    people: list[Entry] = []
    for line, count, body in orders:
        try:
            tiers = _tiers(body, names)
            if kept is not None:
                if len(tiers) > len(header.categories):
                    raise BadLine(f"{len(tiers)} categories, where the header has {len(header.categories)}")
                tiers = [tiers[k] for k in kept if k < len(tiers)]
        except BadLine as fault:
            faults.add(str(fault), line)
            continue
        choices, first = from_tiers(tiers), len(people) + 1
        people += [Entry(f"Voter {k}", choices, line) for k in range(first, first + count)]
    faults.stop_if_any()
    draft.people = NamedLists.of(people)
    if (stated := header.count("NUMBER VOTERS")) not in (None, voters):
        message = f"the header says {stated:,} voters and the lines hold {voters:,}; is the file cut short?"
        context.repair("caution", message, place)
    if header.facts.get("MODIFICATION TYPE") == "imbued":
        original = header.facts.get("RELATES TO") or "the original"
        message = "this file is “imbued”: all that a voter left unranked was added as a last tie, and so is"
        context.repair("caution", f"{message} acceptable. Use {original} for the lists as given", place)
    return draft


def _header_line(content: str, header: _Header) -> None:
    key, _, value = content.lstrip("# ").partition(":")
    key = tidy(key).upper()
    if not (numbered := _NUMBERED.fullmatch(key)):
        header.facts[key] = value.strip()
    elif numbered[1] == "CATEGORY":
        header.categories[int(numbered[2])] = tidy(value)
    else:
        header.names[str(int(numbered[2]))] = tidy(value)


def _legacy_header(lines: Iterator[tuple[int, str]], header: _Header, place: str) -> None:
    line, first = next(lines)
    for _ in range(int(first[:18])):
        line, content = next(lines, (line, ""))
        key, comma, name = content.partition(",")
        if not (comma and key.strip().isdecimal()) or str(int(key[:18])) in header.names:
            message = f"expected {first[:18]} alternatives, each on a line such as “1,Bridge”"
            raise InputError(Problem(message, place, line))
        header.names[str(int(key[:18]))] = tidy(name)
    line, content = next(lines, (line, ""))
    if not (totals := re.fullmatch(r"\d+\s*,\s*(\d+)\s*,\s*\d+", content)):
        raise InputError(Problem("expected three totals after the alternatives, as in “3,3,2”", place, line))
    header.facts["NUMBER VOTERS"] = totals[1]


def _alternatives(header: _Header, place: str, context: ReadContext) -> dict[str, str]:
    """Each number's name. One without a name of its own goes by its number."""
    names = header.names
    if not names:
        count = header.count("NUMBER ALTERNATIVES")
        if count is None:
            raise InputError(Problem("the header, with its “# ALTERNATIVE NAME” lines, is missing", place))
        context.limits.check_count(place, names=count)
        names = {str(k): "" for k in range(1, count + 1)}
    seen: set[str] = set()
    for key, given in names.items():
        name = given or key
        while name in seen:
            name = f"{name} ({key})"
        if given and name != given:
            context.repair(
                "caution", f"two alternatives are {quoted(given)}; one is now {quoted(name)}", place
            )
        names[key] = name
        seen.add(name)
    return names


def _categories(header: _Header, place: str, context: ReadContext) -> list[int] | None:
    """The positions of the acceptable categories, best first; None for an ordinal file."""
    labels = [header.categories[k] for k in sorted(header.categories)]
    if not labels:
        return None
    usable = [label for label in labels if "conflict" not in fold(label) or fold(label) == "no conflict"]
    if len(usable) < len(labels):
        context.repair("caution", "conflicts are not choices, and were left off the lists", place)
    text = "Which answers make a place acceptable, and in what order?"
    order = [fold(label) for label in context.arrange("order", text, usable, place, usable)]
    if unknown := set(order) - set(map(fold, usable)):
        raise InputError(Problem(f"{listing(sorted(unknown))} is not among {listing(usable)}", place))
    return [k for word in dict.fromkeys(order) for k, label in enumerate(labels) if fold(label) == word]


def _tiers(body: str, names: dict[str, str]) -> list[list[str]]:
    tiers, at = [], 0
    while at < len(body):
        if not (part := _PART.match(body, at)):
            raise BadLine(f"expected a number or a tie such as {{2,3}} at {quoted(body[at : at + 20])}")
        try:
            tiers.append([names[key] for key in (part[2] or part[1]).replace(",", " ").split()])
        except KeyError as error:
            raise BadLine(f"the header has no alternative {error.args[0][:30]}") from None
        at = part.end()
    return tiers
