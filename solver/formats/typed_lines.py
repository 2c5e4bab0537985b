"""What people add when they type lists by hand: lines of notes, and numbers before the choices."""

import re
from collections import Counter
from collections.abc import Container

from solver.formats.cells import fold
from solver.formats.draft import Entry, flatten
from solver.formats.report import ReadContext

COUNTED = re.compile(r"\s*([0-9]{1,3})(?:st|nd|rd|th)?[.):] *")
ALL_TIED = "brackets tie the places in them, so nobody prefers one to another; remove them to rank the places"
_LABEL = re.compile(
    r"notes?|n\.?b\.?|(last )?updated|date|deadline|source|totals?|format|example|name|student|person"
    r"|stand|hinweis|datum|remarque|nota"
)


def counts_its_choices(lists: list[list[str]]) -> bool:
    """Whether `lists` run `1. Robot, 2. Bridge`. A place's own number would be the same in each of them."""
    titles: dict[str, set[int]] = {}
    for parts in lists:
        for position, part in enumerate(parts, 1):
            if not (found := COUNTED.match(part)) or int(found[1]) != position:
                return False
            titles.setdefault(fold(part[found.end() :]), set()).add(position)
    return any(len(positions) > 1 for positions in titles.values())


def tidied(people: list[Entry], literal: Container[str], place: str, context: ReadContext) -> list[Entry]:
    """The `people` of the file `place`, less notes and counting. `context` is told of the notes.

    A note has a label such as `Updated` that is not `literal`, and lists nothing that anyone else does.
    """
    labelled = [each for each in people if len(each.name) < 15 and _LABEL.fullmatch(each.name.lower())]
    if labelled and len(people) > 2 * len(labelled):
        counts = Counter(fold(name) for each in people for name in flatten(each.choices))
        for each in labelled:
            alone = all(counts[fold(name)] == 1 for name in flatten(each.choices))
            if alone and each.choices and each.name not in literal:
                context.repair("skipped", "this line is a note, and was not read", place, each.line)
                people = [other for other in people if other is not each]
    first = next((name for each in people for name in flatten(each.choices)), "")
    if not COUNTED.match(first) or first in literal:
        return people
    lists = [[name for name in each.choices if isinstance(name, str)] for each in people]
    has_ties = sum(map(len, lists)) < sum(len(each.choices) for each in people)
    if has_ties or not counts_its_choices(lists):
        return people
    return [
        Entry(each.name, [COUNTED.sub("", name, count=1) for name in own], each.line)
        for own, each in zip(lists, people, strict=True)
    ]
