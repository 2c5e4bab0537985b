"""Whether a place's name gives a person away, as "Dr Okafor's lab" does."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain

from robustpop_site.presentation.listing import fold
from robustpop_site.sharing.student_numbers import StudentNumbers, own_numbered_places
from solver import Instance

# Words that stand beside names without being anybody's.
COMMON = frozenset(
    re.findall(
        r"\w+",
        "an and at by for in of on the to with de der van von dr mr mrs ms prof professor "
        "agent applicant person student supervisor lecturer voter group team project",
    )
)
WORD = re.compile(r"[^\W\d_]{2,}")
WORD_JOINT = re.compile(r"(?<=[a-zà-ÿ])(?=[A-ZÀ-Þ])")
MAIL_HOST = re.compile(r"@[\w-]+\.[\w.-]+")
UNSPACED = re.compile("[\u0e00-\u0eff\u1100-\u11ff\u3040-\u30ff\u3400-\u9fff\U00020000-\U0003134f]+")
PEOPLE_HEADING = re.compile(
    r"name|naam|\bnom|prenom|mail|tutor|supervis|advis|mentor|teacher|lecturer|partner|friend|contact|姓名"
    r"|login|netid"
)
TITLE = re.compile(r"\b(dr|prof|professor|mr|mrs|ms|mx)\b\.? ?[^\W\d]")
LONGEST_UNSPACED = 24
SHORTEST_STEM = 4


def names_people(heading: str) -> bool:
    """Whether a column holds names. Free answers do not count: they would mention every place."""
    return PEOPLE_HEADING.search(fold(heading)) is not None


def _words(text: str) -> Iterator[str]:
    """Its words, also split at "SmithLab" joints, and its runs of scripts that use no spaces."""
    folded = fold(f"{text} {WORD_JOINT.sub(' ', text)}")
    yield from WORD.findall(UNSPACED.sub(" ", folded))
    yield from UNSPACED.findall(folded)


class Mentions:
    """`text in Mentions(names)` errs towards yes: one word of any name is enough, or a title such as Dr."""

    def __init__(self, names: Iterable[str]) -> None:
        names = list(names)
        self._whole = {fold(name).strip() for name in names}
        self._words = set(_words(MAIL_HOST.sub(" ", "\n".join(names)))) - COMMON

    def __contains__(self, text: str) -> bool:
        whole = fold(text).strip()
        if (whole in self._whole and not whole.isdigit()) or TITLE.search(whole) or MAIL_HOST.search(whole):
            return True
        return any(part in self._words for word in _words(text) for part in _parts(word))


def revealing_places(
    versions: Sequence[Instance],
    others: Iterable[str] = (),
    identifiers: Mapping[str, Sequence[str]] | None = None,
) -> list[str]:
    """The places that mention a person or group of these versions, or one of `others`, by name or number.

    `identifiers` has each person's student number, and whatever else of that kind their upload held.
    """
    names = {*others, *(name for version in versions for name in version.agents + version.groups)}
    identifiers = identifiers or {}
    people, numbers = Mentions(names), StudentNumbers(names, chain.from_iterable(identifiers.values()))
    own = {job for version in versions for job in own_numbered_places(version, identifiers)}
    jobs = dict.fromkeys(job for version in versions for job in version.jobs)
    return [job for job in jobs if job in own or job in people or job in numbers]


def _parts(word: str) -> Iterator[str]:
    """What a name may be inside a word: "okafor" in "okafors", or any stretch of an unspaced script."""
    yield word
    if UNSPACED.match(word):
        for start in range(len(word)):
            yield from (word[start : start + size] for size in range(1, LONGEST_UNSPACED + 1))
    elif len(word) > SHORTEST_STEM and word.endswith("s"):
        yield word[:-1]
