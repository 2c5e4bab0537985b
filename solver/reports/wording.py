"""An answer in plain sentences: the one wording of the page, the reports and the command line."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from solver.checking.draws import LotteryDocument
from solver.checking.result_form import ReportDocument, ResultDocument
from solver.model.instance import Instance
from solver.reports.allocation import shown_answer
from solver.reports.notes import ON_THE_PAGE, Note, OptionWords, about_the_answer, ways_forward
from solver.wording import all_versions, counted, joined, people

MODEL_TEXT = {
    "one-sided": "Only people vote",
    "indifferent-jobs": "People vote, and each seat votes for being filled",
    "two-sided": "People and places rank each other, and both vote",
}
PREFERENCE_TEXT = {
    "total-rank": "least total rank",
    "rank-maximal": "most first choices",
    "generous": "best worst rank",
    "even": "most evenly filled places",
    "any": "no preference",
}
PINS_CANNOT_HOLD = ("contradiction", "unlisted", "overfull")
RULES_CANNOT_HOLD = ("few-list", "few-available", "no-room", "overassigned", "stranded", "incompatible")


@dataclass(frozen=True)
class Verdict:
    """The answer in a sentence, what stands behind it, and the `notes` to show after that, in order."""

    headline: str
    detail: str
    notes: tuple[Note, ...] = ()


@dataclass(frozen=True)
class _Setting:
    """Where a vote is held and who may stand in it. `voters` is None where it is not known."""

    versions: int
    voters: int | None
    rules: bool
    place_most: bool

    @staticmethod
    def of(versions: int | Sequence[Instance], place: str | None) -> "_Setting":
        if isinstance(versions, int):
            return _Setting(versions, None, False, place == "most")
        voters = max(int((version.assigned < 0).sum()) for version in versions)
        return _Setting(
            len(versions), voters, any(version.has_rules for version in versions), place == "most"
        )

    @property
    def throughout(self) -> str:
        return f" in {all_versions(self.versions)}" if self.versions > 1 else ""

    @property
    def anywhere(self) -> str:
        phrases = {1: "", 2: ", in either version"}
        return phrases.get(self.versions, f", in any of the {self.versions} versions")

    @property
    def standing(self) -> str:
        """What an allocation must do to stand as a rival."""
        conditions = ["keeps your rules"] * self.rules + ["places as many people"] * self.place_most
        return f" that {' and '.join(conditions)}" if conditions else ""

    def defeat(self, margin: str) -> str:
        among = "" if self.voters is None else f", among {people(self.voters)}"
        where = ", in the version where it does best" if self.versions > 1 else ""
        return f"the strongest alternative would win by {margin}{among}{where}"


def verdict(
    solution: ResultDocument, versions: int | Sequence[Instance], *, words: OptionWords = ON_THE_PAGE
) -> Verdict:
    """What a solution says, in sentences that hold nobody's name.

    Args:
        solution: `Solution.to_dict()`, of this release or an earlier one.
        versions: The versions that were solved. Their count will do, but then the verdict can mention
            neither their rules nor how many people vote.
        words: How the reader asks for an option, where the verdict points to one.
    """
    setting = _Setting.of(versions, solution.get("place"))
    supervised = not isinstance(versions, int) and any(version.groups for version in versions)
    notes = tuple(about_the_answer(solution, words, supervised=supervised))
    if lottery := solution.get("lottery"):
        return Verdict(*_lottery(lottery, setting), (_draw(solution, setting), *notes))
    if solution["status"] == "found":
        if solution.get("popular_against_all"):
            # The stronger claim is also the shorter sentence.
            setting = replace(setting, place_most=False)
        return Verdict(*_found(solution["goal"], setting), notes)
    if impossible := _impossible(solution):
        return impossible
    headline, detail = (_undecided if solution["status"] == "undecided" else _none)(solution, setting)
    if fallback := solution.get("fallback"):
        # What the user can use comes first, and the claim about popular allocations second.
        worst, bound = fallback["worst_margin"], fallback["lower_bound"]
        title = "the least unpopular allocation" if worst <= bound else "the best allocation found"
        floor = f"Even the best possible would lose by {bound:,} or more. " if bound else ""
        detail = f"{'None does better. ' if worst <= bound else floor}{headline} {detail}"
        headline = f"Here is {title}: {setting.defeat(counted(worst, 'vote'))}."
    return Verdict(headline, detail, (*ways_forward(solution, words), *notes))


def _found(goal: str, setting: _Setting) -> tuple[str, str]:
    if goal == "stable":
        return (
            f"No person and place would both rather have each other than what they got{setting.anywhere}.",
            f"This allocation is stable{setting.throughout}: "
            "no pair has a reason to make a deal of their own.",
        )
    meaning = "no alternative is preferred by more voters than prefer this one"
    if setting.standing:
        meaning = "no such alternative would get more votes than it does"
    return (
        f"No other allocation{setting.standing} would win a vote against this one{setting.anywhere}.",
        f"This allocation is popular{setting.throughout}: {meaning}.",
    )


def _kept(solution: ResultDocument, *, rules: bool) -> str:
    """What a claim that there is none depends on, as in "rules and pins"."""
    reason = solution.get("reason")
    return joined(["rules"] * rules + [kind for kind in ("pins", "bans") if reason and reason.get(kind)])


def _impossible(solution: ResultDocument) -> Verdict | None:
    """The verdict where no allocation exists at all, so that no vote is to blame."""
    reason = solution.get("reason")
    kind = reason.get("kind") if reason else None
    if kind not in (*PINS_CANNOT_HOLD, *RULES_CANNOT_HOLD):
        return None
    what = _kept(solution, rules=kind in RULES_CANNOT_HOLD)
    return Verdict(f"No allocation at all can keep to your {what}.", "Change or drop one of them.")


def _undecided(solution: ResultDocument, setting: _Setting) -> tuple[str, str]:
    if (reason := solution.get("reason")) and reason.get("kind") == "repaired":
        return "This round was changed to leave later rounds what they need.", ""
    if solution["goal"] == "lottery":
        return "The time ran out before the lottery was worked out.", "A longer time limit may settle it."
    return (
        f"The search could not tell whether any allocation is {solution['goal']}{setting.throughout}.",
        "One may exist, or none.",
    )


def _none(solution: ResultDocument, setting: _Setting) -> tuple[str, str]:
    kept = _kept(solution, rules=setting.rules)
    placing_most = setting.place_most and solution["goal"] != "stable"
    conditions = [f"keeps to your {kept}"] * bool(kept) + ["places the most people"] * placing_most
    which = f" that {' and '.join(conditions)}" if conditions else ""
    if solution["goal"] == "stable":
        return f"No allocation{which} is stable{setting.throughout}.", "This is proved."
    several = setting.versions > 1
    somewhere = f", in at least one of the {setting.versions} versions" if several else ""
    at_once = f"{setting.throughout} at once" if several else ""
    return (
        f"Every allocation{which} would lose a vote to some other one{somewhere}.",
        f"It is proved that {'none of them' if which else 'none'} is popular{at_once}.",
    )


def _lottery(lottery: LotteryDocument, setting: _Setting) -> tuple[str, str]:
    if lottery["popular"]:
        return (
            f"No allocation{setting.standing} would win a vote against this lottery, on average"
            f"{setting.anywhere}.",
            f"The lottery is popular{setting.throughout}. That is a claim about the chances: an allocation "
            "drawn from them need not be popular itself.",
        )
    worst, bound = Fraction(lottery["worst_margin"]), Fraction(lottery["lower_bound"])
    if lottery["popular_exists"]:
        detail = "The chances were popular until they were rounded to whole tickets."
    elif lottery["popular_exists"] is None:
        detail = f"Whether any lottery is popular{setting.throughout} is not proved either way."
    else:
        best = "none does better" if worst <= bound else f"each would lose by {votes_text(bound)} or more"
        detail = f"It is proved that no lottery that you allow is popular{setting.throughout}: {best}."
    return f"Against this lottery {setting.defeat(f'{votes_text(worst)} on average')}.", detail


def _draw(solution: ResultDocument, setting: _Setting) -> Note:
    answer = shown_answer(solution)
    if answer is None:
        return Note(kind="draw", text="Nothing has been drawn yet.")
    if worst := max(report["margin"] or 0 for report in answer["versions"]):
        defeat = setting.defeat(counted(worst, "vote"))
        return Note(kind="draw", text=f"The allocation drawn is not popular itself: {defeat}.")
    return Note(kind="draw", text=f"The allocation drawn is popular itself{setting.throughout}.")


def votes_text(votes: Fraction) -> str:
    """A number of `votes` that need not be whole: "2 votes", "1/3 of a vote" or "about 0.00012 votes"."""
    if votes.denominator == 1:
        return counted(votes.numerator, "vote")
    if votes.denominator > 100:
        return f"about {float(votes):,.{len(str(int(1 / votes))) + 1}f} votes"
    return f"{votes} of a vote" if votes < 1 else f"{votes} votes"


def check_verdict(
    reports: Sequence[ReportDocument], *, goal: str = "popular", place: str = "any", broken: int = 0
) -> Verdict:
    """What the checker found of an allocation that the user brought.

    Args:
        reports: One for each version, as in `check(...).to_dict()["versions"]`.
        goal: What the allocation should be. Any goal but "stable" asks whether it is popular.
        place: The option under which it was checked.
        broken: How many pins and bans it breaks.
    """
    setting = _Setting.of(len(reports), place)
    if failing := sum(not report["feasible"] for report in reports):
        where = f" in {failing:,} of the {len(reports):,} versions" if len(reports) > 1 else ""
        return Verdict(f"The allocation cannot be carried out{where}.", f"It is not feasible{where}.")
    quality = "stable" if goal == "stable" else "popular"
    holds = all(report["stable"] if goal == "stable" else report["popular"] for report in reports)
    worst = max(report["margin"] or 0 for report in reports)
    state = f"is {'' if holds else 'not '}{quality}{setting.throughout}"
    if goal != "stable" and not holds:
        state = f"is beaten by {counted(worst, 'vote')}{' at worst' * (len(reports) > 1)}"
    breach = f", {'but' if holds else 'and'} breaks {counted(broken, 'rule')}" if broken else ""
    vote = f"{'Another' if worst else 'No other'} allocation{setting.standing} would win a vote against it."
    return Verdict(f"The allocation {state}{breach}.", vote)


def report_text(report: ReportDocument) -> str:
    """One version's `report` in a few words."""
    if not report["feasible"]:
        return "Not feasible"
    return "Popular" if report["popular"] else f"Beaten by {counted(report['margin'] or 0, 'vote')}"
