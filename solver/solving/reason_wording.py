"""The sentences of a reason, made from its keys alone."""

from collections.abc import Sequence

from solver.checking.result_form import ReasonDocument, RuleChange
from solver.search import MOST_PAIRS
from solver.wording import counted, joined, people

NAMED = 12

_UNKEEPABLE_PINS = {
    "contradiction": "they contradict each other",
    "unlisted": "the place is closed, or the two are not on each other's list where that is needed",
    "overfull": "there are not enough seats",
}
_LEFTOVERS = "Leftovers are seated afterwards, so they do not count towards a minimum. Assigned people do."
_BROKEN_RULES = ("few-list", "few-available", "no-room", "overassigned", "stranded", "incompatible")


def reason_text(reason: ReasonDocument, version_names: Sequence[str]) -> str:
    """The sentences for a reason.

    Args:
        reason: A result's `reason`, perhaps with other names in its keys. Its `text` is not read.
        version_names: The names of all the versions of the run.

    Returns:
        The verdict, its cause where one is known, and a change that would help where one was found.
    """
    goal, kind = reason["goal"], reason["kind"]
    if kind == "repaired":
        return "The vote alone left later rounds too little, so as few people as could be found were moved."
    if kind in ("time", "too-large", "unconfirmed"):
        question = f"whether any allocation is {goal}" + " in every version" * (len(version_names) > 1)
        return _undecided(kind, "what the lottery's chances are" if goal == "lottery" else question)
    versions, where = [f"“{version_names[number]}”" for number in reason["versions"]], ""
    if len(version_names) > 1:
        where = f" in {'both ' * (len(versions) == 2)}{_listing(versions)}{' at once' * (len(versions) > 2)}"
    pins = [f"the pin of {agent} to {'no place' if job is None else job}" for agent, job in reason["pins"]]
    pins += [f"the ban on {agent} getting {job}" for agent, job in reason["bans"]]
    if kind in _UNKEEPABLE_PINS:
        return f"No allocation at all can keep {_listing(pins)}{where}: {_UNKEEPABLE_PINS[kind]}."
    if kind in _BROKEN_RULES:
        verdict = f"No allocation can keep {_listing(['all the rules', *pins])}{where}."
        aside = _LEFTOVERS if reason.get("leftovers") and kind.startswith("few-") else ""
        return " ".join(
            filter(None, [verdict, _broken_rule(reason), _advice(reason.get("changes", [])), aside])
        )
    placed = reason.get("placed")
    demands = [f"places {people(placed)}"] if placed else []
    demands += [f"keeps {_listing(pins)}"] if pins else []
    which = f" that {' and '.join(demands)}" if demands else ""
    rivals = ": each loses a vote to another that places as many" if placed else ""
    closed = f"With {_listing(reason['closed'])} closed, no" if reason.get("closed") else "No"
    return f"{closed} allocation{which} is {goal}{where}{rivals}. {_cause(reason)}".rstrip()


def _undecided(kind: str, question: str) -> str:
    if kind == "time":
        return f"The time ran out before the search could tell {question}. A longer limit may settle it."
    if kind == "unconfirmed":
        return f"Two exact searches disagreed on {question}, so neither is believed."
    return (
        f"The quick methods could not tell {question}, and exact search takes "
        f"at most {MOST_PAIRS:,} listed pairs over all versions."
    )


def _cause(reason: ReasonDocument) -> str:
    """Why none of the allocations that keep the rules is popular."""
    kind, agents, jobs, seats = reason["kind"], reason["agents"], reason["jobs"], reason["seats"]
    if kind == "contested" and agents and jobs:
        return f"The search for one sticks at how to share {_listing(jobs)} among {_listing(agents)}."
    if kind == "contested" and (agents or _places(reason)):
        what = (
            f"where to place {_listing(agents)}" if agents else f"who should get {_listing(_places(reason))}"
        )
        return f"The search for one sticks at {what}."
    if kind == "crowded" and not jobs:
        return f"To be popular it could not give {_listing(agents)} any place, nor leave them without one."
    if kind == "crowded":
        return (
            f"To be popular it would have to place {_listing(agents)} in {_listing(jobs, 'or')}, "
            f"but that is {people(len(agents))} for {counted(seats, 'seat')}{_limits(reason)}."
        )
    to_fill = f"To be popular it would have to fill {counted(seats, 'seat')} in {_listing(_places(reason))}"
    if kind == "unfilled":
        takers = f"only {_listing(agents)}" if agents else "nobody"
        return f"{to_fill}, but could give {'it' if seats == 1 else 'them'} to {takers}."
    if kind == "shrunk":
        return f"{to_fill}, which has fewer than that in one of these versions."
    return "An exhaustive search ruled out every one." if kind == "search" else ""


def _broken_rule(reason: ReasonDocument) -> str:
    """Why no allocation at all keeps the rules."""
    kind, agents, seats, places = reason["kind"], reason["agents"], reason["seats"], _places(reason)
    if kind == "stranded":
        return f"{_listing(agents)} is assigned to a place that a pin, a ban or another version rules out."
    if kind == "overassigned":
        return (
            f"{_listing(agents)} must go to {_listing(reason['jobs'], 'or')}, "
            f"but that is {people(len(agents))} for {counted(seats, 'seat')}{_limits(reason)}."
        )
    if kind == "incompatible":
        return "An exhaustive search ruled out every one."
    several, available = len(places) > 1, reason.get("available", 0)
    subject = _listing(places) if reason["jobs"] else f"G{_listing(places)[1:]}"
    needs = f"{subject} need {seats:,} between them" if several else f"{subject} needs {seats:,}"
    if kind == "no-room":
        return f"{needs}, and has room for {f'only {available:,}' if available else 'nobody'}."
    who = f"only {people(available)}" if available else "nobody"
    if kind == "few-available":
        return f"{needs}, and {who} can be placed there."
    lists = f"{'list' if available > 1 else 'lists'} {'them' if several else 'it'}"
    return f"{needs}, and {who} {lists}."


def _advice(changes: Sequence[RuleChange]) -> str:
    steps = [
        f"{'lower' if change['rule'] == 'minimum' else 'raise'} the {change['rule']} of "
        f"{'group ' * (change['side'] == 'groups')}{change['name']} to {change['value']:,}"
        for change in changes
    ]
    return f"The rules could be kept if you {_listing(steps)}." if steps else ""


def _places(reason: ReasonDocument) -> list[str]:
    return [*reason["jobs"], *(f"group {group}" for group in reason["groups"])]


def _limits(reason: ReasonDocument) -> str:
    return f", given the limit on {_listing(reason['groups'])}" if reason["groups"] else ""


def _listing(items: Sequence[str], last: str = "and") -> str:
    return joined(items, NAMED - (len(items) > NAMED), last=last)
