"""The small phrases from which every message is built: counts, ordinals and lists of names.

>>> f"{joined(['Ada', 'Ben', 'Cy'])} are {people(3)} for {counted(1, 'seat')}"
'Ada, Ben and Cy are 3 people for 1 seat'
"""

from collections.abc import Sequence


def counted(count: int, one: str, many: str | None = None) -> str:
    """The `count` with its noun, `one` or `many`: "1 seat", "1,200 seats". By default `many` adds an s."""
    return f"{count:,} {one if count == 1 else many or one + 's'}"


def people(count: int) -> str:
    """The `count` as "1 person" or "2 people"."""
    return counted(count, "person", "people")


def ordinal(number: int) -> str:
    """The `number` as "1st", "2nd" or "113th"."""
    ending = "th" if 10 < number % 100 < 14 else {1: "st", 2: "nd", 3: "rd"}.get(number % 10, "th")
    return f"{number}{ending}"


def percent(tickets: int, total: int) -> float:
    """So many `tickets` of the `total` as a percentage, which is 0 or 100 only if it is exactly that."""
    share = round(100 * tickets / total, 2)
    return min(max(share, 0.01), 99.99) if 0 < tickets < total else share


def joined(names: Sequence[str], most: int = 4, *, last: str = "and") -> str:
    """The `names` in a sentence: "Ada, Ben and Cy", or "Ada, Ben, Cy and 9 others".

    Args:
        names: What to list. With none the phrase is empty.
        most: The most entries in the phrase, of which the last may stand for all the rest.
        last: The word before the last entry.
    """
    if len(names) > most:
        names = [*names[: most - 1], f"{len(names) - most + 1:,} others"]
    return f"{', '.join(names[:-1])} {last} {names[-1]}" if len(names) > 1 else "".join(names)


def all_versions(count: int) -> str:
    """A `count` of two or more versions as "both versions" or "all 3 versions"."""
    return "both versions" if count == 2 else f"all {count:,} versions"


def sentence(phrase: str) -> str:
    """The `phrase` with a capital and a full stop. It must not start with a user's name."""
    return f"{phrase[:1].upper()}{phrase[1:]}."
