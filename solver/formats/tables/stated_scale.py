"""What the words around a table say about its numbers, as in `1 = best` or `from least (1) to most (5)`.

>>> stated_direction("Priorität (4 = höchste)"), stated_direction("Rank from best to worst")
('high', 'low')
"""

import re

from solver.formats.cells import fold
from solver.formats.tables import words

_BEST = (
    r"(?:most|beste?|high(?:est)?|top|first|1st|favou?rite|very|love|strongly prefer|höchste?|hoch"
    r"|hoog(?:ste?)?|am liebsten|liebling\w*|meest|préférée?|meilleure?|le plus|más|mejor|favorit[oa])\b"
)
_WORST = (
    r"(?:least|worst|low(?:est)?|last|not|no interest|hate|niedrig(?:ste?)?|am wenigsten|minst|laag(?:ste?)?"
    r"|le moins|menos|peor|menor)\b"
)
_MEANS = (
    r"\b(\d{1,4}) ?(?:[=:(-]|(?:is|being|means|indicates|for|as)\b|(?=your |(?:high|low)est(?:[,;)]|$)))"
    r" ?(?:the |your |my )?"
)
_NUMBER_AFTER = r"(?: (?:preferred|wanted|choice|priority))? ?(?:\(|= ?)(\d{1,4})\b(?! ?[-–=:]| [^\W\d])"
# The numbers in `Year 9 - first term` and `1 to 4 (best first)` explain nothing.
_NO_LEGEND = re.compile(
    r"\b(?:year|grade|class|week|day|session|round|term|semester|part|question) \d+"
    r"|\d+(?= ?\((?:[^\W\d]+ ){1,3}(?:first\)|to [^\W\d]))"
)
_LEGENDS = [
    (re.compile(pattern), is_best)
    for is_best, pole in ((True, _BEST), (False, _WORST))
    for pattern in (_MEANS + pole, rf"\b{pole}{_NUMBER_AFTER}")
]
_WHICH_END = re.compile(
    r"\b(high|low)(?:er|est)? (?:\w+ )?(?:is |means )?(?:better|best|good|more|most preferred)"
)
_FROM_TO = re.compile(rf"\b(?:({_BEST})|{_WORST})(?: \w+)? to (?:{_BEST}|{_WORST})")


def stated_direction(hint: str, lowest: float = 1) -> str | None:
    """`low` or `high` if the `hint` says which numbers are best, on a scale that begins at `lowest`."""
    if stated := _WHICH_END.search(words.plain(hint)):
        return stated[1]
    text = _NO_LEGEND.sub("", fold(hint))
    for legend, is_best in _LEGENDS:
        if found := legend.search(text):
            return "low" if (int(found[1]) <= max(lowest, 1)) == is_best else "high"
    if (span := _FROM_TO.search(text)) and words.RANK.search(words.plain(hint)):
        return "low" if span[1] else "high"
    return None


def explains_high_end(hint: str, highest: float) -> bool:
    """Whether the `hint` says what the `highest` number means, in whatever words."""
    top = int(highest)
    explained = rf"(?<![\d.]){top}(?: ?= ?| (?:is|being|means) )[^\W\d]|\bgets {top}\b"
    return top > 1 and bool(re.search(explained, _NO_LEGEND.sub("", fold(hint))))
