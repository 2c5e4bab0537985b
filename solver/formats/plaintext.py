"""The plain text form.

[model: two-sided]
Ada: Robot, (Bridge, Garden)
"Ben, Jr.": Robot

[jobs]
Robot = 2: "Ben, Jr.", Ada

[groups]
Structures = 1: Bridge, Garden
"""

import re
from itertools import islice

from solver.formats.cells import as_name, seats, tidy
from solver.formats.decoding import lines_of
from solver.formats.draft import BadLine, Draft, Entry, Faults, Group, Job, flatten
from solver.formats.lists import QUOTED, choose_separator, parse_list, unquote
from solver.formats.names import Names
from solver.formats.report import ReadContext, quoted
from solver.model.instance_data import MODELS

SECTION = re.compile(r"\[\s*(\w+)\s*(?::\s*([\w -]*))?\]")
SECTIONS = {
    **dict.fromkeys(("people", "agents"), "people"),
    **dict.fromkeys(("jobs", "places"), "jobs"),
    **dict.fromkeys(("groups", "supervisors"), "groups"),
}
_HEAD = re.compile(r"([^:：]*)(?:[:：](.*))?", re.DOTALL)
_AFTER_QUOTE = re.compile(r"\s*(?:=([^:]*))?(?::(.*))?", re.DOTALL)


def read_text(text: str, place: str, context: ReadContext, start: str = "people") -> Draft:
    """`start` is the section of the lines before any heading.

    It may also be `capacities`, for a file of `Robot: 2` lines.
    """
    draft, faults = Draft(place), Faults(place)
    separator = _separator(text, place, context)
    if start == "people" and '"' not in text:  # Refuse before parsing; the jobs may list as many again.
        sides = 2 if SECTION.search(text) else 1
        context.limits.check_count(place, pairs=text.count(",") // sides - 1000)
    section, pairs = start, 0
    for line, content in lines_of(text):
        try:
            if content.startswith("#"):
                continue
            if heading := SECTION.fullmatch(content):
                section = _enter(heading, section, draft)
                continue
            name, capacity, rest = _split(content, draft.literal, section != "people")
            if section == "capacities":
                draft.jobs.append(Job(name, _capacity(rest if capacity is None else capacity), line))
                continue
            pairs += (rest or "").count(separator) if section == "people" and '"' not in content else 0
            context.limits.check_count(place, line, pairs=pairs, names=len(draft.people))
            choices = parse_list(rest or "", separator, draft.literal)
            if section == "people":
                if rest is None or capacity is not None:
                    raise BadLine("expected a name, a colon and the choices, as in “Ada: Robot, Bridge”")
                draft.people.append(Entry(name, choices, line))
            elif section == "jobs":
                draft.jobs.append(Job(name, _capacity(capacity), line))
                if rest is not None:
                    draft.rankings = draft.rankings or []
                    draft.rankings.append(Entry(name, choices, line))
            elif capacity is None:
                raise BadLine("a group needs a capacity, as in “Structures = 1: Bridge, Garden”")
            else:
                draft.groups.append(Group(name, _capacity(capacity), list(flatten(choices)), line))
        except BadLine as fault:
            faults.add(str(fault), line)
    faults.stop_if_any()
    return draft


def _separator(text: str, place: str, context: ReadContext) -> str:
    """Commas, unless the file has none and plainly uses something else."""
    lists, heads = [], []
    for _, content in islice(lines_of(text), 2000):
        if not content.startswith("#") and not SECTION.fullmatch(content):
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
        raise BadLine(f"{quoted(heading[0])} is not a section; they are [people], [jobs] and [groups]")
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


def _capacity(text: str | None) -> int | None:
    if text is None:
        return None
    if (value := seats(tidy(text))) is None:
        raise BadLine(f"the capacity {quoted(text.strip())} is not a whole number, 0 or more")
    return value
