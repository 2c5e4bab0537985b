"""An answer in plain sentences, shared by the page, the printed report and the command line."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

MODEL_TEXT = {
    "one-sided": "Only people vote",
    "indifferent-jobs": "People vote, and each seat votes for being filled",
    "two-sided": "People and places rank each other, and both vote",
}
PREFERENCE_TEXT = {
    "total-rank": "least total rank",
    "rank-maximal": "most first choices",
    "generous": "best worst rank",
    "any": "no preference",
}


@dataclass(frozen=True)
class Verdict:
    """The answer in a sentence, and what stands behind it."""

    headline: str
    detail: str


def counted(number: int, one: str, many: str = "") -> str:
    """`counted(2, "person", "people")` is "2 people"."""
    return f"{number:,} {one if number == 1 else many or one + 's'}"


def ordinal(number: int) -> str:
    ending = "th" if 10 < number % 100 < 14 else {1: "st", 2: "nd", 3: "rd"}.get(number % 10, "th")
    return f"{number}{ending}"


def verdict(solution: Mapping[str, Any], versions: int) -> Verdict:
    """What `Solution.to_dict()` says about that many versions. It holds nobody's name."""
    stable = solution["goal"] == "stable"
    every = "both versions" if versions == 2 else f"all {versions} versions"
    throughout = f" in {every}" if versions > 1 else ""
    quality = "stable" if stable else "popular"

    if solution["status"] == "found":
        anywhere = {1: "", 2: ", in either version"}.get(versions, f", in any of the {versions} versions")
        if stable:
            return Verdict(
                f"No person and place would both rather have each other than what they got{anywhere}.",
                f"This allocation is stable{throughout}: no pair has a reason to make a deal of their own.",
            )
        return Verdict(
            f"No other allocation would win a vote against this one{anywhere}.",
            f"This allocation is popular{throughout}: "
            "no alternative is preferred by more voters than prefer this one.",
        )

    if solution["status"] == "undecided":
        return Verdict(
            f"The search could not tell whether any allocation is {quality}{throughout}.",
            f"One may exist, or none. {_fallback_text(solution)}".strip(),
        )

    reason = solution.get("reason") or {}
    rules = " and ".join(kind for kind in ("pins", "bans") if reason.get(kind))
    keeping = f" that keeps to your {rules}" if rules else ""
    if reason.get("kind") in ("contradiction", "unlisted", "overfull"):
        return Verdict(f"No allocation at all can keep to your {rules}.", "Change or drop one of them.")
    if stable:
        return Verdict(f"No allocation{keeping} is stable{throughout}.", "This is proved.")
    somewhere = f", in at least one of the {versions} versions" if versions > 1 else ""
    at_once = f" in {every} at once" if versions > 1 else ""
    proved = f"It is proved that {'none of them' if rules else 'none'} is popular{at_once}."
    return Verdict(
        f"Every allocation{keeping} would lose a vote to some other one{somewhere}.",
        f"{proved} {_fallback_text(solution)}".strip(),
    )


def _fallback_text(solution: Mapping[str, Any]) -> str:
    fallback = solution.get("fallback")
    if not fallback:
        return ""
    worst, bound = fallback["worst_margin"], fallback["lower_bound"]
    loses = f"loses by {counted(worst, 'vote')} at worst"
    if worst <= bound:
        return f"The least unpopular one {loses}, and none can do better."
    floor = f"; even the best possible would lose by {bound:,} or more" if bound else ""
    return f"The best one found {loses}{floor}."


def report_text(report: Mapping[str, Any]) -> str:
    """One version's report in a few words."""
    if not report["feasible"]:
        return "Not feasible"
    return "Popular" if report["popular"] else f"Beaten by {counted(report['margin'], 'vote')}"
