"""What a timetable says, in sentences. Rounds are called popular one by one, and the whole never is."""

from collections.abc import Iterator

from solver.checking.result_form import ResultDocument
from solver.reports.notes import ON_THE_PAGE, Note, OptionWords
from solver.reports.wording import Verdict
from solver.rounds.documents import TimetableDocument, Unmet
from solver.wording import counted, joined, people

FAIRNESS = (
    "In each vote a person counts once, and once more for each step down their list by which they have "
    "so far done worse than the best-off person."
)


def timetable_verdict(timetable: TimetableDocument, *, words: OptionWords = ON_THE_PAGE) -> Verdict:
    """What `timetable` says, naming no person. `words` is how the reader asks for an option."""
    if timetable["unmet"]:
        faults = joined([_unmet(each, timetable) for each in timetable["unmet"]], 6)
        if timetable["status"] == "none":
            return Verdict(
                "No timetable at all can keep to your rules.", f"In the closest one found, {faults}."
            )
        return Verdict(
            "The search found no timetable that keeps to your rules, though one may exist.",
            f"In the closest one found, {faults}.",
        )
    if timetable["status"] != "found":
        last = len(timetable["rounds"]) - 1
        reason = timetable["rounds"][last]["reason"]
        headline = f"The timetable stops at “{timetable['names'][last]}”, which has no allocation."
        return Verdict(headline, "The round's own result says why." if reason else "")
    return Verdict(_headline(timetable), _rounds(timetable), tuple(_notes(timetable, words)))


def round_text(result: ResultDocument) -> str:
    """What one round's `result` claims, given the rounds before it: "popular", or its margin."""
    if result["status"] == "found":
        return result["goal"]
    if not (fallback := result["fallback"]):
        return "no allocation"
    if result["goal"] == "stable":
        return f"not stable: {counted(fallback['versions'][0]['blocking_pairs'] or 0, 'blocking pair')}"
    return f"the strongest alternative would win by {counted(fallback['worst_margin'], 'vote')}"


def _unmet(unmet: Unmet, timetable: TimetableDocument) -> str:
    where = "" if unmet["round"] is None else f" in “{timetable['names'][unmet['round']]}”"
    if unmet["rule"] == "capacity":
        return (
            f"{unmet['name']} lacks {counted(unmet['by'], 'seat')}{where} for those assigned or pinned to it"
        )
    return f"{unmet['name']} is {people(unmet['by'])} short of its minimum{where}"


def _headline(timetable: TimetableDocument) -> str:
    wanted = {person: count for person, count in timetable["wanted"].items() if count}
    full = sum(sum(job is not None for job in timetable["places"][p]) == count for p, count in wanted.items())
    numbers = set(wanted.values())
    if timetable["slots"]:
        what = "a place in each of their time slots"
    else:
        what = counted(numbers.pop(), "place") if len(numbers) == 1 else "their number of places"
    if full == len(wanted):
        return f"Everyone has {what}: {people(full)}, in {counted(timetable['placed'], 'seat')}."
    return f"{full:,} of {people(len(wanted))} {'has' if full == 1 else 'have'} {what}."


def _rounds(timetable: TimetableDocument) -> str:
    rounds = timetable["rounds"]
    goal, met = rounds[0]["goal"], sum(each["status"] == "found" for each in rounds)
    if met == len(rounds):
        claim = f"Each round is {goal}, given the rounds before it."
    else:
        some = (
            f"{met:,} of the {len(rounds):,} rounds {'is' if met == 1 else 'are'}" if met else "No round is"
        )
        claim = f"{some} {goal}, given the rounds before it. Each of the rest says how far it falls short."
    return f"{claim} {FAIRNESS}" if any(timetable["weights"]) else claim


def _notes(timetable: TimetableDocument, words: OptionWords) -> Iterator[Note]:
    placed, most = timetable["placed"], timetable["most"] or 0
    if placed < most:
        text = f"{counted(most - placed, 'more seat')} could be filled. To do that, {words.place_most}."
        yield Note(kind="unplaced", text=text)
    elif placed < sum(timetable["wanted"].values()):
        bound = (
            "and no timetable fills more"
            if timetable["most_proved"]
            else "which is not proved to be the most"
        )
        yield Note(kind="total", text=f"It fills {counted(placed, 'seat')}, {bound}.")
    if moves := len(timetable["moves"]):
        # With shared seats a repair puts one place for everyone before fewer moves.
        also = "" if timetable["slots"] else " and still place as many people"
        fewest = (
            f"No round could do with fewer{also}." if timetable["fewest_moves"] else "Fewer might have done."
        )
        text = (
            f"To leave later rounds what they need, {counted(moves, 'move was', 'moves were')} made. {fewest}"
        )
        yield Note(kind="moves", text=text)
    if closed := len(timetable["closed"]):
        text = (
            f"{counted(closed, 'place does', 'places do')} not run. The votes are about the places that run."
        )
        yield Note(kind="closed", text=text)
    if seated := sum(len(each.get("leftovers", ())) for each in timetable["rounds"]):
        text = (
            f"Then {counted(seated, 'leftover seat')} went to people short of a place, not by their choice."
        )
        yield Note(kind="leftovers", text=text)
