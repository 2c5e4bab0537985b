"""What a verdict adds to its headline: what the user can do next, and what the claim covers."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, TypedDict

from solver.checking.result_form import ResultDocument, StabilityDocument
from solver.reports.allocation import shown_answer
from solver.wording import counted, joined, people

NAMED = 12

NoteKind = Literal[
    "draw",
    "unplaced",
    "against_all",
    "closed",
    "leftovers",
    "stability",
    "lottery",
    "extra_seats",
    "total",
    "moves",
]


class Note(TypedDict):
    """A sentence or two. By its `kind` a page can put the matching button beside it."""

    kind: NoteKind
    text: str


@dataclass(frozen=True)
class OptionWords:
    """How the reader asks for each option that a verdict may point to, as the end of a sentence."""

    place_most: str
    popular_and_most: str
    lottery: str


ON_THE_PAGE = OptionWords(
    place_most="run again with “Place as many people as possible”",
    popular_and_most="ask for a popular allocation, with “Place as many people as possible”",
    lottery="run again as a lottery",
)
ON_THE_COMMAND_LINE = OptionWords("add --place most", "use --goal popular --place most", "use --goal lottery")


def about_the_answer(solution: ResultDocument, words: OptionWords, *, supervised: bool) -> Iterator[Note]:
    """The notes on the allocation or lottery of `solution`, with options named by `words`.

    Where groups are `supervised`, no bound on a stable allocation's factor is known, so none is mentioned.
    """
    if text := _unplaced(solution, words):
        yield Note(kind="unplaced", text=text)
    if solution.get("place") == "most" and solution.get("popular_against_all"):
        text = "It is popular against all rivals too, even those that place fewer people."
        yield Note(kind="against_all", text=text)
    closed = len(solution.get("closed") or ())
    if closed or solution.get("closed_proved") is not None:
        which = f"{counted(closed, 'place does', 'places do')} not run" if closed else "Every place runs"
        text = f"{which}. The verdict is about the places that run: every rival must run the same ones."
        yield Note(kind="closed", text=text)
    if seated := len(solution.get("leftovers") or ()):
        text = (
            f"{people(seated)} then got a leftover seat, which was not their choice and is not in the vote."
        )
        yield Note(kind="leftovers", text=text)
    if stability := solution.get("stability"):
        yield Note(kind="stability", text=_stability(stability, supervised=supervised))


def ways_forward(solution: ResultDocument, words: OptionWords) -> Iterator[Note]:
    """What else the user can do when `solution` has no popular allocation, with options named by `words`."""
    if solution["goal"] == "popular" and solution.get("model") != "two-sided":
        text = f"A lottery can be popular where no single allocation is. To draw lots, {words.lottery}."
        yield Note(kind="lottery", text=text)
    if extra := solution.get("extra_seats"):
        fewest = ", and no fewer would do" if extra["fewest"] and extra["seats"] > 1 else ""
        text = f"With {counted(extra['seats'], 'extra seat')} there would be a popular allocation{fewest}."
        yield Note(kind="extra_seats", text=text)


def extra_seats_text(solution: ResultDocument) -> str | None:
    """Where the extra seats of `solution` would go, by name, or None if it has none."""
    extra = solution.get("extra_seats")
    if not extra:
        return None
    parts = [f"{counted(int(seats), 'seat')} at {name}" for name, seats in extra["jobs"]]
    parts += [f"{seats:,} to the total of {name}" for name, seats in extra["groups"]]
    return f"Add {joined(parts, NAMED)}."


def _unplaced(solution: ResultDocument, words: OptionWords) -> str | None:
    most, answer, lottery = solution.get("most"), shown_answer(solution), solution.get("lottery")
    if most is None:
        return None
    if answer:
        left_out, subject = most - len(answer["matching"]), "It leaves out"
    elif lottery:
        left_out = most - min(len(each["matching"]) for each in lottery["allocations"])
        subject = "A draw may leave out as many as"
    else:
        return None
    if left_out <= 0:
        return None
    # Stability may forbid placing them all, whatever the option.
    how = words.popular_and_most if solution["goal"] == "stable" else words.place_most
    return f"{subject} {people(left_out)} who could be placed. To place {most:,}, {how}."


def _stability(stability: StabilityDocument, *, supervised: bool) -> str:
    factor = stability["factor"]
    meaning = {
        "inf": "infinite: some other allocation would win votes and lose none",
        "1": "1: no other allocation would win a vote against it",
    }.get(factor, f"{factor}: no other allocation gets more than {factor} times its votes")
    target = (
        f" That is {'within' if stability['within_bound'] else 'above'} the target of "
        f"k = {stability['longest_tie']:,}, the length of the longest tie in any list."
    )
    return f"Its exact factor is {meaning}.{'' if supervised else target}"
