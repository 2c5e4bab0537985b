"""From the cells of a grid or a rank column to ranks: numbers, `2nd choice`, or words like `maybe`."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache

from solver.errors import InputError, Problem
from solver.formats.cells import fold, number
from solver.formats.report import ReadContext, listing
from solver.formats.tables import words
from solver.formats.tables.stated_scale import explains_high_end, stated_direction

MOST_LABELS = 12
NO = 9

# The first pattern that matches gives an answer its grade. NO makes a place unacceptable.
_GRADES = tuple(
    (grade, re.compile(rf"\b(?:{pattern})\b"))
    for grade, pattern in (
        (4, "neutral|neither|indifferent|not sure|unsure|don t (know|care)|neutraal|egal|neutre"),
        (4, "(not|don t|wouldn t) mind|no (preference|opinion)"),
        (3, "not bad|no problem|why not|pourquoi pas"),
        (NO, "conflict\\w*|coi|veto|never|unacceptable|unavailable|uninterested|unwilling|impossible|cannot"),
        (6, "(rather|prefer) not|not (very|really|so|preferred)|liever niet|eher nicht|plutot pas"),
        (NO, "not|no|n|can t|don t|false|nee|niet|nein|nicht|non|pas|nao|nej|nada|нет"),
        (8, "(strongly|very|really) (dislike|disagree|low|poor|bad|unlikely|unhappy)|hate|lowest|worst"),
        (8, "least|last|bottom"),
        (7, "dislike|disagree|low|poor|bad|unlikely|unhappy|laag|niedrig|faible|baj[oa]"),
        (5, "slightly|a little|less|pinch|if (need be|needed|necessary)|reluctant\\w*|weinig|wenig|peu|poco"),
        (5, "back ?ups?|fall ?backs?|reserves?|notfalls|zur not|desnoods|si necessaire"),
        (
            3,
            "somewhat|moderately|fairly|quite|maybe|perhaps|medium|middle|ok|okay|acceptable|fair|average",
        ),
        (
            3,
            "vielleicht|mittel|peut etre|moyen|quizas|tal vez|talvez|forse|kanske|medi[oa]|может быть",
        ),
        (3, "misschien"),
        (0, "extremely|most|highest|favou?rites?|best|top|excellent|must have|strongly prefer(red)?"),
        (
            1,
            "very|strongly|highly|really|love|eager|definitely|great|zeer|heel|erg|sehr|tres|muy|muito|molto",
        ),
        (1, "preferred|prefer"),
        (2, "nice to have"),
        (
            2,
            "yes|y|x|true|interested|willing|like|agree|high|good|likely|happy|available|keen|ja|oui|si|sim|да",
        ),
        (
            2,
            "graag|gerne?|hoog|hoch|alt[oa]|geinteresseerd|interessiert|interessee?|interesad[oa]",
        ),
    )
)
_FILLER = re.compile(
    r"\b(?:at all|i|m|am|it|this|to|in|a|of|do|would|nor|interest|preference|priority|choice|t)\b"
)
_MODIFIER = re.compile(
    r"\b(?:not|no|can t|don t|niet|nicht|non|pas|extremely|most|best|very|strongly|highly|really|zeer|heel"
    r"|erg|sehr|tres|muy|muito|molto)\b"
)
_HARMLESS = re.compile(
    r"much|for|me|my|one|please|thanks?|you|way|want|wanted|able|possible|an|option|attend|make|come|teach|work"
    r"|review|take|qualified|suitable|important|desired|moglich|interesse|mogelijk|du|tout|disponible|gut|goed"
    r"|bien|project|topic|course|on|with|the|ich|kann|ik|kan|je|ne|peux|me|interesa|interessant"
)
_THOUSAND = re.compile(r"[1-9][0-9]?[.,][0-9]{3}")
_NOT_SCORES = re.compile(r"(?i)\bgrades?[ _-]?\d+|\d(st|nd|rd|th)[ _-]grade|\bnotes? ?:")


@lru_cache(maxsize=4096)
def grade(label: str) -> int | None:
    """How warm the answer `label` is, 0 being warmest, or None if it is not known."""
    if label in ("✓", "✔", "✅"):
        return 2
    text = words.plain(label)
    if len(text.split()) > 7:
        return None
    return next((level for level, pattern in _GRADES if pattern.search(text)), None)


@lru_cache(maxsize=4096)
def position(label: str) -> int | None:
    """The rank in a `label` such as `First choice`, `2nd` or `Choice 3`."""
    found = words.ordinal(label)
    if found is None or (words.JOB.search(found[1]) and not words.CHOICE.search(found[1])):
        return None
    bare = found[1] in ("", "#", "no", "place") or (found[2] and grade(found[1]) is not None)
    return found[0] if bare or (words.CHOICE.search(found[1]) and len(found[1].split()) <= 5) else None


def rank_in(cell: str) -> float | None:
    """The number in a `cell` such as `2` or `2nd`."""
    return position(cell) if (value := number(cell)) is None else value


def _numbered(label: str) -> float | None:
    """The number in `5`, and in `5 - very keen` or `1 (best)`."""
    if (value := number(label)) is not None:
        return value
    found = re.fullmatch(r"(\d{1,3}) ?[-–=:(] ?(\D+)|(\D+) \((\d{1,3})\)", label)
    if found and grade(found[2] or found[3]) is not None:
        return float(found[1] or found[4])
    return None


@lru_cache(maxsize=4096)
def is_rating(cell: str) -> bool:
    """Whether `cell` is surely a rank, a score or an answer on a known scale, and so not a name."""
    if _numbered(cell) is not None or position(cell) is not None:
        return True
    return grade(cell) is not None and not _unknown_words(cell)


def _unknown_words(label: str) -> set[str]:
    rest = words.plain(label)
    for _, pattern in _GRADES:
        rest = pattern.sub("", rest)
    return set(_FILLER.sub("", rest).split())


def looks_ranked(values: Sequence[float]) -> bool:
    """Whether one person's `values` run 1, 2, 3, allowing for ties counted in any usual way."""
    ordered = sorted(values)
    distinct = sorted(set(ordered))
    if distinct == list(range(1, len(distinct) + 1)) or sum(ordered) == len(ordered) * (len(ordered) + 1) / 2:
        return True
    return all(ordered[int(v) - 1 : int(v)] == [v] and ordered.index(v) == v - 1 for v in distinct)


def is_strict_ranking(cells: Iterable[str]) -> bool:
    """Whether the numbers among `cells` are 1, 2, 3 and so on, once each."""
    values = sorted(value for cell in cells if (value := number(cell)))
    return len(values) > 2 and values == list(range(1, len(values) + 1))


def read_scale(
    lists: Iterable[Sequence[str]],
    hint: str,
    place: str,
    context: ReadContext,
    prefix: str = "",
    counts: Mapping[str, int] | None = None,
) -> dict[str, float | None]:
    """Each cell's rank, lowest best, or None for "unacceptable". A cell that makes no sense is absent.

    Args:
        lists: Each owner's cells, or those of a sample of the owners.
        hint: The headings and titles around them.
        place, context: The file, and where a question is asked.
        prefix: `job_` for the places' own rankings, which have options of their own.
        counts: How often each cell occurs in all, if `lists` is a sample.
    """
    sample = list(lists)
    counts = counts or Counter(cell for cells in sample for cell in cells)
    numbers = {cell: value for cell in counts if (value := _numbered(cell)) is not None}
    marked = [cell for cell in numbers if not cell.isdecimal()]
    if max(numbers.values(), default=0) >= 100 and all(map(_THOUSAND.fullmatch, marked)):
        numbers |= {cell: 1000 * numbers[cell] for cell in marked}  # `1,200` beside `900`.
    scale: dict[str, float | None] = {c: None for c in counts if c not in numbers and words.is_blank(c)}
    labels = [cell for cell in counts if cell not in numbers and cell not in scale]
    places = {label: rank for label in labels if (rank := position(label)) is not None}
    others = [label for label in labels if label not in places]
    told = getattr(context.options, prefix + "order")
    wordy = sum(counts[c] for c in others) > sum(counts[c] for c in (*numbers, *places))
    crossed_out = {label for label in others if fold(label) == "x" and len(numbers) + len(places) > 1}
    refusals = [label for label in others if grade(label) == NO or label in crossed_out]
    only_refusals = (numbers or places) and refusals == others
    if (told and (labels or not numbers.keys().isdisjoint(told))) or (wordy and not only_refusals):
        neutral = [cell for cell in scale if grade(cell) == 4]  # Among words, `No preference` is one too.
        return scale | _labels([*numbers, *labels, *neutral], place, context, prefix)
    scale |= dict.fromkeys(refusals)
    if places:
        last = {label: float("inf") for label in others if grade(label) == 8}
        return scale | {cell: value or None for cell, value in numbers.items()} | places | last
    rows = [[numbers[cell] for cell in cells if cell in numbers] for cells in sample[:2000]]
    if not prefix and (mark := _mark_for_none(set(numbers.values()), rows)) is not None:
        context.repair("caution", f"{mark:g} is no rank, and is read as “not this one”", place)
        scale |= {cell: None for cell, value in numbers.items() if value == mark}
        numbers = {cell: value for cell, value in numbers.items() if value != mark}
        rows = [[value for value in row if value != mark] for row in rows]
    return scale | _numbers(numbers, [row for row in rows if row], hint, place, context, prefix)


def _mark_for_none(values: set[float], rows: list[list[float]]) -> float | None:
    """The -1, 9 or 99 among `values` that stands for no rank, in `rows` that otherwise run 1, 2, 3."""
    marks = [v for v in values if v < 0 or (v in (99, 999, 9999) and len(values) < v / 2)]
    # A 9 that each person gives once may be the points for their favourite.
    if not marks and 8 not in values and any(row.count(9) > 1 for row in rows):
        marks = [9]
    if len(marks) != 1 or 0 in values:
        return None
    ranks = [kept for row in rows if (kept := [value for value in row if value != marks[0]])]
    strict = sum(sorted(row) == list(range(1, len(row) + 1)) for row in ranks)
    return marks[0] if len(values) > 2 and strict >= 0.9 * len(ranks) else None


def _is_doubtful(label: str, others: list[str]) -> bool:
    """Whether the grade of `label` may be wrong, beside the `others` on its scale.

    `Very` and `not` take their meaning from the next word: `very inconvenient`, `not a problem`. An unknown
    word does no harm if it runs through the scale. A cross is a tick only where nothing else says yes.
    """
    if fold(label) == "x":
        return any(grade(other) in (0, 1, 2) for other in others)
    if grade(label) not in (0, 1, NO) or not _MODIFIER.search(text := words.plain(label)):
        return False
    if grade(_MODIFIER.sub("", text)) == grade(label) or re.match(r"(?i)(no|non|nein)\b ?[,(–-]", label):
        return False
    shared = {word for other in others for word in words.plain(other).split()}
    return not all(map(_HARMLESS.fullmatch, _unknown_words(label) - shared))


def _key(label: str) -> str:
    return fold(label).rstrip(".!") or label


def _labels(labels: list[str], place: str, context: ReadContext, prefix: str) -> dict[str, float | None]:
    distinct: dict[str, str] = {}
    for label in labels:
        distinct.setdefault(_key(label), label)
    if len(distinct) > MOST_LABELS and not getattr(context.options, prefix + "order"):
        message = (
            f"expected ranks, scores or a few words such as “yes”, and found {listing(distinct.values())}"
        )
        raise InputError(Problem(message, place))
    grades = {label: grade(label) for label in distinct.values()}
    shown = sorted(grades, key=lambda label: NO - 0.5 if (g := grades[label]) is None else g)
    wanted = [label for label in shown if grades[label] != NO]
    sure = None not in grades.values() and len({grades[label] for label in wanted}) == len(wanted)
    sure = sure and not any(_is_doubtful(label, [each for each in shown if each != label]) for label in shown)
    text = "Which answers make a place acceptable, and in what order?"
    order = context.arrange(prefix + "order", text, shown, place, wanted if sure else None)
    ranks = {_key(label): float(rank) for rank, label in enumerate(_rejoined(order, distinct))}
    if order and ranks.keys().isdisjoint(distinct):
        raise InputError(Problem(f"none of {listing(order)} is among the answers {listing(shown)}", place))
    return {label: ranks.get(_key(label)) for label in labels}


def _rejoined(order: Sequence[str], labels: Mapping[str, str]) -> list[str]:
    """The command line splits an `order` at commas, and one of the `labels` may have a comma in it."""
    whole, at = [], 0
    while at < len(order):
        size = next((n for n in (4, 3, 2) if _key(", ".join(order[at : at + n])) in labels), 1)
        whole.append(", ".join(order[at : at + size]))
        at += size
    return whole


def _numbers(
    numbers: dict[str, float],
    rows: list[list[float]],
    hint: str,
    place: str,
    context: ReadContext,
    prefix: str,
) -> dict[str, float | None]:
    values = set(numbers.values())
    from_zero = 0 in values and all(row.count(0) == 1 for row in rows)  # Perhaps ranks counted from 0.
    best = "low" if from_zero and not prefix and words.RANK.search(words.plain(hint)) else "high"
    if len(values - {0}) > 1:
        text = f"The cells hold numbers from {min(values):g} to {max(values):g}. Is a high number good?"
        choices = {"low": "ranks: the lowest number is best", "high": "scores: the highest number is best"}
        default = _direction(numbers, rows, hint)
        if prefix and default is None and context.options.best == "high" and not all(map(looks_ranked, rows)):
            default = "high"  # Both sides were asked in the same way.
        best = context.decide(prefix + "best", text, choices, place, default)
    zero_counts = True
    if 0 in values and min(values) == 0 and not prefix:
        choices = {"unacceptable": "0 means “not this one”", "acceptable": "0 is a number like the others"}
        default = None if from_zero and best == "low" else "unacceptable"
        zero_counts = context.decide("zero", "What does 0 mean?", choices, place, default) == "acceptable"
    elif prefix:
        zero_counts = best == "high" and len(values) > 2
    if best == "high" and not prefix and min(values, default=0) < 0:
        message = "a place with a negative score is still on the list; to leave it off, list the good scores"
        context.repair("caution", f"{message} (--order)", place)
    apart = [value for value in values if value < 0 or value > len(values) + 1]
    if best == "low" and not prefix and len(apart) == 1 and len(values) > 2:
        message = f"{apart[0]:g} stands apart from the ranks, but a place with it is still on the list"
        context.repair("caution", f"{message}; to leave it off, list the good ranks (--order)", place)
    sign = 1 if best == "low" else -1
    return {cell: sign * value if value or zero_counts else None for cell, value in numbers.items()}


def _direction(numbers: dict[str, float], rows: list[list[float]], hint: str) -> str | None:
    """`low` or `high` where labels, headings or the numbers themselves show it."""
    labelled = sorted((v, g) for c, v in numbers.items() if number(c) is None and (g := grade(c)) is not None)
    if labelled and labelled[0][1] != labelled[-1][1]:
        return "low" if labelled[0][1] < labelled[-1][1] else "high"
    if stated := stated_direction(hint, min(value for value in numbers.values() if value)):
        return stated
    if explains_high_end(hint, max(numbers.values())):
        return None
    text = words.plain(_NOT_SCORES.sub(" ", hint))
    # In German the best `Note` is 1, and the worst 6.
    is_note = (
        re.search(r"\b(note|noten)\b", text) and 1 <= min(numbers.values()) <= max(numbers.values()) <= 6
    )
    if (is_note and not words.RANK.search(text)) or re.search(r"\b(penalt|costs?\b|regret)", text):
        return None
    whole = all(value >= 0 and (2 * value).is_integer() and not 0 < value < 1 for value in numbers.values())
    rows = [kept for row in rows if (kept := [value for value in row if value])]
    ranked = sum(map(looks_ranked, rows)) >= 0.9 * len(rows)
    strict = whole and ranked and sum(len(set(row)) == len(row) for row in rows) >= 0.6 * len(rows)
    says_rank = words.RANK.search(text)
    says_score = words.SCORE.search(words.LOOSE_SCORE.sub("", text) if strict else text)
    if says_score and not says_rank:
        return "high"
    if says_rank and whole and not says_score:
        return "low"
    if strict and (words.CHOICE.search(text) or len({len(row) for row in rows}) > 1):
        return "low"
    if all(0 <= value <= 1.001 for value in numbers.values()) and words.CHOICE.search(text):
        return "high"
    return None
