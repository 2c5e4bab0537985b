"""Which of a result's lesser claims are proved: its size, its choice among equals, and its search."""

from typing import TypedDict

from solver.checking.result_form import ResultDocument
from solver.reports.allocation import shown_answer
from solver.reports.wording import PREFERENCE_TEXT
from solver.wording import sentence


class Claim(TypedDict):
    """A labelled line of "How it was made"."""

    label: str
    text: str


def claims(solution: ResultDocument) -> list[Claim]:
    """The claims that apply to `solution`, which is `Solution.to_dict()`. They hold nobody's name."""
    texts = {
        "Places that run": _closing(solution),
        "Size": _size(solution),
        "Choice": _choice(solution),
        "Time": _time(solution),
    }
    return [Claim(label=label, text=text) for label, text in texts.items() if text]


def _closing(solution: ResultDocument) -> str | None:
    proved = solution.get("closed_proved")
    if proved is None:
        return None
    proof = "Exact." if proved else "Not proved the best possible."
    return f"Chosen to place the most people, then for the least total rank. {proof}"


def _size(solution: ResultDocument) -> str | None:
    answer, fallback, goal = shown_answer(solution), solution.get("fallback"), solution["goal"]
    if goal == "lottery" or answer is None:
        return None
    if len(answer["matching"]) == solution.get("most") and solution.get("place") == "most":
        return "Exact: no allocation places more people."
    kind = "allocation that loses by as little" if fallback else f"{goal} allocation"
    if (fallback or solution).get("largest"):
        return f"Exact: no {kind} places more people."
    advice = " On a small instance, asking for a way of choosing searches for one." if fallback else ""
    return f"Not proved largest: another {kind} may place more people.{advice}"


def _choice(solution: ResultDocument) -> str | None:
    choice = solution.get("choice")
    if (
        solution["status"] != "found"
        or solution["goal"] == "lottery"
        or not choice
        or choice["prefer"] == "any"
    ):
        return None
    proof = "Exact, among those of this size." if choice["exact"] else "Not proved the best possible."
    return f"{sentence(PREFERENCE_TEXT[choice['prefer']])} {proof}"


def _time(solution: ResultDocument) -> str | None:
    if solution.get("time_limited"):
        return "The search was cut short, so a longer run may do better."
    if (fallback := solution.get("fallback")) and fallback.get("stalled"):
        return "The search stopped when it no longer improved. A longer run may still do better."
    return None
