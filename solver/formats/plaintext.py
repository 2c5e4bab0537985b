"""The plain text form.

[model: two-sided]
Ada: Robot, (Bridge, Garden)
"Ben, Jr.": Robot

[jobs]
Robot = 2: "Ben, Jr.", Ada
Kiln = 2 to 4 or 0

[groups]
Structures = 1: Bridge, Garden

[rankings]
Structures: Ada

[weights]
Ada: 2

[assigned]
Cy: Bridge

`2 to 4` is a minimum and a capacity, and `or 0` lets the place close.
"""

import re
from itertools import islice

from solver.formats.cells import as_name, seats, tidy
from solver.formats.decoding import lines_of
from solver.formats.draft import BadLine, Draft, Entry, Faults, Group, Job, PersonRule, flatten
from solver.formats.lists import QUOTED, choose_separator, parse_list, unquote
from solver.formats.named_lists import NamedLists
from solver.formats.names import Names
from solver.formats.report import ReadContext, quoted
from solver.formats.typed_lines import ALL_TIED, tidied
from solver.model.instance_data import MODELS, MOST_WEIGHT

SECTION = re.compile(r"\[\s*(\w+)\s*(?::\s*([\w -]*))?\]")
COMMENT_MARKS = ("#", "// ", "% ", "; ", "-- ")
SECTIONS = {
    **dict.fromkeys(("people", "agents"), "people"),
    **dict.fromkeys(("jobs", "places"), "jobs"),
    **dict.fromkeys(("groups", "supervisors"), "groups"),
    **dict.fromkeys(("weights", "priorities"), "weights"),
    "assigned": "assigned",
    "rankings": "rankings",
}
_BOUNDS = re.compile(r"(?:(\d+) ?(?:to|\.\.|[-–]) ?)?(.*?)( or 0)?")
_ARRAY = re.compile(r"(?m): ?\[[^\[\]\n]*,[^\[\],\n]*\]$")
_HEAD = re.compile(r"([^:：]*)(?:[:：](.*))?", re.DOTALL)
_AFTER_QUOTE = re.compile(r"\s*(?:=([^:]*))?(?::(.*))?", re.DOTALL)


def read_text(text: str, place: str, context: ReadContext, start: str = "people") -> Draft:
    """The draft in `text`, of the file `place`, under `context`. Raises `InputError` with each bad line.

    `start` is the section of the lines before any heading, or `capacities` for a file of `Robot: 2` lines.
    """
    draft, faults = Draft(place), Faults(place)
    separator = _separator(text, place, context)
    if start == "people" and '"' not in text:  # Refuse before parsing; the jobs may list as many again.
        sides = 2 if SECTION.search(text) else 1
        context.limits.check_count(place, pairs=text.count(",") // sides - 1000)
    section, pairs, ignored = start, 0, context.options.ignored_rows() if start == "people" else []
    lists: dict[str, list[Entry]] = {"people": [], "jobs": [], "rankings": []}
    for line, content in lines_of(text):
        try:
            if content.startswith(COMMENT_MARKS):
                continue
            if any(line in span for span in ignored):
                context.repair("skipped", "this line is to be ignored, and was not read", place, line)
                continue
            if heading := SECTION.fullmatch(content):
                section = _enter(heading, section, draft)
                continue
            name, capacity, rest = _split(content, draft.literal, section in ("capacities", "jobs", "groups"))
            if section == "capacities":
                draft.jobs.append(_job(name, rest if capacity is None else capacity, line))
                if capacity is not None and rest is not None:
                    lists["jobs"].append(Entry(name, parse_list(rest, separator, draft.literal), line))
                continue
            pairs += (rest or "").count(separator) if section == "people" and '"' not in content else 0
            context.limits.check_count(place, line, pairs=pairs, names=len(lists["people"]))
            choices = parse_list(rest or "", separator, draft.literal)
            if rest is None and section not in ("jobs", "groups"):
                raise BadLine("expected a name, a colon and the choices, as in “Ada: Robot, Bridge”")
            if rest is not None and section in lists:
                lists[section].append(Entry(name, choices, line))
            _add(draft, section, name, capacity, list(flatten(choices)) if section not in lists else [], line)
        except BadLine as fault:
            faults.add(str(fault), line)
    faults.stop_if_any()
    people = lists["people"] if draft.model else tidied(lists["people"], draft.literal, place, context)
    if not draft.model and _ARRAY.search(text, 0, 10_000) and all(len(each.choices) < 2 for each in people):
        context.repair("caution", ALL_TIED, place)
    draft.people = NamedLists.of(people)
    draft.rankings = NamedLists.of(lists["jobs"]) or None
    draft.group_rankings = NamedLists.of(lists["rankings"]) or None
    return draft


def _add(draft: Draft, section: str, name: str, bounds: str | None, names: list[str], line: int) -> None:
    """Put in the draft what a line says besides a ranking."""
    if section == "jobs":
        draft.jobs.append(_job(name, bounds, line))
    elif section == "groups":
        if bounds is None or (limits := _job(name, bounds, line)).may_close:
            raise BadLine("a group needs a capacity, as in “Structures = 1: Bridge, Garden”")
        draft.groups.append(Group(name, limits.capacity, names, line, minimum=limits.minimum))
    elif section == "weights":
        if len(names) != 1 or not 1 <= (weight := seats(names[0]) or 0) <= MOST_WEIGHT:
            raise BadLine(f"expected a weight from 1 to {MOST_WEIGHT}, as in “Ada: 2”")
        draft.person_rules.append(PersonRule(name, weight, line=line))
    elif section == "assigned":
        if len(names) != 1:
            raise BadLine("expected one place, as in “Cy: Bridge”")
        draft.person_rules.append(PersonRule(name, job=names[0], line=line))


def _separator(text: str, place: str, context: ReadContext) -> str:
    """Commas, unless the file has none and plainly uses something else."""
    lists, heads = [], []
    for _, content in islice(lines_of(text), 2000):
        if not content.startswith(COMMENT_MARKS) and not SECTION.fullmatch(content):
            head, _, rest = QUOTED.sub("x", content[:5000]).partition(":")
            heads.append(tidy(head.partition("=")[0]))
            lists += [rest.strip()] if rest.strip() else []
    if any("," in rest for rest in lists) or re.search(r"(?m)^\[model:", text[:2000]):
        return ","
    return choose_separator(lists, context, place, Names(heads))


def _enter(heading: re.Match[str], section: str, draft: Draft) -> str:
    word, value = heading[1].lower(), (heading[2] or "").strip().lower()
    if word == "model":
        if value not in MODELS:
            raise BadLine(f"the model must be one of {', '.join(MODELS)}")
        draft.model = value
        return section
    if word not in SECTIONS:
        sections = "[people], [jobs], [groups], [rankings], [weights] and [assigned]"
        raise BadLine(f"{quoted(heading[0])} is not a section; they are {sections}")
    return SECTIONS[word]


def _split(content: str, literal: set[str], has_capacity: bool) -> tuple[str, str | None, str | None]:
    """A line as its name, the text after `=`, and the text after the colon."""
    if content.startswith('"'):
        if not (found := QUOTED.match(content)):
            raise BadLine("a quotation mark is not closed")
        if not (after := _AFTER_QUOTE.fullmatch(content, found.end())):
            raise BadLine(f"a colon is missing after {found[0][:80]}")
        name = unquote(found[0])
        literal.add(name)
        return name, after[1], after[2]
    parts = _HEAD.fullmatch(content)
    assert parts
    head, capacity = parts[1], None
    if has_capacity and "=" in head[1:]:
        head, _, capacity = head.rpartition("=")
    if not (name := as_name(tidy(head))):
        raise BadLine("the name before the colon is missing")
    return name, capacity, parts[2]


def _job(name: str, bounds: str | None, line: int) -> Job:
    if bounds is None:
        return Job(name, None, line)
    parts = _BOUNDS.fullmatch(tidy(bounds))
    if parts is None or (capacity := seats(parts[2])) is None or (least := seats(parts[1] or "0")) is None:
        raise BadLine(f"the capacity {quoted(bounds.strip())} is not a whole number, 0 or more")
    return Job(name, capacity, line, minimum=least, may_close=bool(parts[3]))
