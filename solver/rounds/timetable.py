"""`solve_rounds`: one round after another, each voted on, looked ahead from, and booked."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Literal

import numpy as np

from solver.errors import CheckFailed, InputError, Problem
from solver.goals.search_result import FOUND, NONE, UNDECIDED
from solver.methods.budget import Budget
from solver.model.instance import Instance
from solver.model.market import PLACE_ANY, PLACE_MOST
from solver.rounds import check, fairness
from solver.rounds.bookings import Bookings
from solver.rounds.documents import Move, TimetableDocument, Unmet
from solver.rounds.leftovers import seat_leftovers
from solver.rounds.planner import Planner
from solver.rounds.repaired import repaired
from solver.rounds.request import Request
from solver.rounds.round_instance import round_instance
from solver.solving.pipeline import check_options, solve
from solver.solving.solution import Progress, Solution

SECONDS_A_ROUND = 2.0
"""The time limit when the caller gives none."""


@dataclass(frozen=True)
class Round:
    """An ordinary `instance`, the `pins` and `bans` that fell to it, and its checked `solution`."""

    name: str
    instance: Instance
    pins: Mapping[str, str | None]
    bans: Sequence[tuple[str, str]]
    solution: Solution

    @property
    def matching(self) -> dict[str, str] | None:
        """The round's allocation: the answer, or else the fallback. None if it has neither."""
        shown = self.solution.answer or (self.solution.fallback and self.solution.fallback.checked)
        return shown.matching if shown else None


@dataclass(eq=False)
class Timetable:
    """What `solve_rounds` returns. docs/rounds.md lists the keys of `to_dict`."""

    request: Request = field(repr=False)
    place: str
    status: str = FOUND
    rounds: list[Round] = field(default_factory=list, repr=False)
    moves: list[Move] = field(default_factory=list, repr=False)
    pinned: dict[str, int] = field(default_factory=dict, repr=False)
    fewest_moves: bool = True
    most: int | None = None
    most_proved: bool = False
    closed: list[str] = field(default_factory=list, repr=False)
    unmet: list[Unmet] = field(default_factory=list, repr=False)
    time_limited: bool = False

    @property
    def places(self) -> dict[str, list[str | None]]:
        """Each person's places, in the order of the rounds. With time slots, None stands for no place."""
        matchings = [each.matching or {} for each in self.rounds]
        if self.request.slots:
            matchings += [{}] * (len(self.request.names) - len(matchings))
        return {
            person: [each.get(person) for each in matchings if self.request.slots or person in each]
            for person in self.request.wanted
        }

    def to_dict(self) -> TimetableDocument:
        """The timetable as JSON, in the user's names."""
        return {
            "status": self.status,
            "places": self.places,
            "rounds": [each.solution.to_dict() for each in self.rounds],
            "names": list(self.request.names),
            "slots": self.request.slots,
            "wanted": dict(self.request.wanted),
            "absent": self.request.absent,
            "weights": [_weights(each.instance) for each in self.rounds],
            "pinned": self.pinned,
            "moves": self.moves,
            "fewest_moves": self.fewest_moves,
            "placed": sum(len(each.matching or ()) for each in self.rounds),
            "most": self.most,
            "most_proved": self.most_proved,
            "closed": self.closed,
            "unmet": self.unmet,
            "place": self.place,
            "time_limited": self.time_limited or any(each.solution.time_limited for each in self.rounds),
        }


def _weights(instance: Instance) -> dict[str, int]:
    return {
        instance.agents[k]: int(instance.weights[k]) for k in np.flatnonzero(instance.weights > 1).tolist()
    }


def solve_rounds(
    instances: Instance | Sequence[Instance],
    goal: str = "popular",
    time_limit: float | Literal["auto"] | None = "auto",
    *,
    each: int | None = None,
    wanted: Mapping[str, int] | None = None,
    same_twice: bool = False,
    names: Sequence[str] | None = None,
    place: str = PLACE_ANY,
    leftovers: bool = False,
    fallback: bool = True,
    pins: Mapping[str, str | None] | None = None,
    bans: Iterable[Sequence[str]] | None = None,
    seed: int = 0,
    prefer: str | None = None,
    progress: Callable[[Progress], None] | None = None,
    cancelled: Callable[[], bool] | None = None,
    stopped: Callable[[], bool] | None = None,
) -> Timetable:
    """Give each person several places, one in each round.

    Args:
        instances: One instance, whose seats the rounds share, or one for each time slot.
        goal: What each round is to be, given the rounds before it: "popular" or "stable".
        time_limit: Seconds for all the searches together, or None. With "auto", a stalled search stops.
        each: How many places a person gets from one instance. By default, 1.
        wanted: The people who get a number of their own.
        same_twice: Whether a person may have the same place in several time slots.
        names: A name for each round.
        place: With "most", fill as many seats in all as any timetable can.
        leftovers: Whether to give free seats, after the last round, to people who lack a place.
        fallback: If false, stop at the first round that has no popular allocation.
        pins: A place that each of these people must get in some round, or None for none in any.
        bans: Pairs of a person and a place that no round may have.
        seed, prefer, progress, cancelled, stopped: As for `solve`.

    Returns:
        The timetable, with every round checked. Its status is `found` if all the rounds have an allocation.

    Raises:
        InputError: An option, or a name in one, cannot be used.
        Cancelled: `cancelled` returned true.
        CheckFailed: The timetable failed the independent check, which is a bug.
    """
    if goal == "lottery":
        cause = "a lottery's chances would not hold across rounds, which depend on each other: use popular"
        raise InputError(Problem(cause, "goal"))
    check_options(goal, time_limit, seed, prefer, place, leftovers)
    request = Request.of(
        instances, each=each, wanted=wanted, names=names, same_twice=same_twice, pins=pins, bans=bans
    )
    announce = None if progress is None else lambda stage, text: progress(Progress(stage, text))
    seconds = SECONDS_A_ROUND * len(request.names) if time_limit == "auto" else time_limit
    budget = Budget(seconds, cancelled, announce, stopped)

    def vote(instance: Instance, pins: Mapping[str, str | None], bans: Sequence[tuple[str, str]]) -> Solution:
        return solve(
            instance,
            goal,
            "auto" if time_limit == "auto" else None if time_limit is None else budget.remaining,
            fallback=fallback,
            pins=pins,
            bans=bans,
            seed=seed,
            prefer=prefer,
            place=place,
            cancelled=cancelled,
            stopped=lambda: budget.remaining <= 0,
        )

    return _Rounds(Bookings(request, int(seed)), Timetable(request, place), budget, vote).run(leftovers)


@dataclass
class _Rounds:
    """One call of `solve_rounds`. `steps` is how far down their lists people have gone so far."""

    bookings: Bookings
    timetable: Timetable
    budget: Budget
    vote: Callable[[Instance, Mapping[str, str | None], Sequence[tuple[str, str]]], Solution]
    steps: Counter[str] = field(default_factory=Counter)

    def run(self, leftovers: bool) -> Timetable:
        timetable, request = self.timetable, self.bookings.request
        self.budget.say("plan", "Working out how many seats can be filled")
        planner = Planner(self.bookings, timetable.place == PLACE_MOST, self.budget)
        timetable.time_limited, timetable.pinned = self.budget.cut, self.bookings.pinned
        if planner.unmet:
            return replace(timetable, status=NONE if planner.proved else UNDECIDED, unmet=planner.unmet)
        timetable.most, timetable.most_proved, timetable.closed = planner.most, planner.proved, planner.closed
        for number in range(len(request.names)):
            timetable.rounds.append(self._round(number, planner))
            if timetable.rounds[-1].matching is None:
                return replace(timetable, status=timetable.rounds[-1].solution.status)
        if leftovers:
            extras = map(self.bookings.market.decode, seat_leftovers(self.bookings))
            timetable.rounds = [
                replace(each, solution=replace(each.solution, leftovers=extra))
                for each, extra in zip(timetable.rounds, extras, strict=True)
            ]
        self._check(planner)
        return replace(timetable, most=max(planner.most, self.bookings.placed), time_limited=self.budget.cut)

    def _round(self, number: int, planner: Planner) -> Round:
        bookings, request = self.bookings, self.bookings.request
        name = request.names[number]
        instance = round_instance(
            bookings, number, partial(fairness.weights, request, number, steps=self.steps)
        )
        self.budget.say("solve", f"{name}, {number + 1} of {len(request.names)}")
        pins, bans = bookings.pins(number), request.bans_in(instance)
        # The votes leave half of the time for repairs, which only time slots can need a search for.
        with self.budget.share(1 / (len(request.names) - number) / (1 + (request.slots and planner.binding))):
            found = Round(name, instance, pins, bans, self.vote(instance, pins, bans))
        if (voted := found.matching) is None:
            return found
        bookings.matches[number], fewest = planner.settle(number, bookings.market.encode(voted))
        matching = bookings.market.decode(bookings.matches[number])
        self.timetable.fewest_moves &= fewest
        self.timetable.moves += [
            {
                "round": number,
                "person": person,
                "place": matching.get(person),
                "instead_of": voted.get(person),
            }
            for person in instance.agents
            if matching.get(person) != voted.get(person)
        ]
        self.steps.update(fairness.steps_down(request.instance(number), instance.agents, matching))
        return (
            found
            if matching == voted
            else replace(found, solution=repaired(found.solution, instance, matching))
        )

    def _check(self, planner: Planner) -> None:
        self.budget.say("check", "Checking the timetable")
        rounds = self.timetable.rounds
        matchings = [each.matching or {} for each in rounds]
        faults = check.violations(
            self.bookings.request, matchings, [each.solution.leftovers for each in rounds]
        )
        placed = sum(map(len, matchings))
        if (planner.place_most and placed < planner.most) or (planner.proved and placed > planner.most):
            faults.append(f"it fills {placed} seats, where the most was found to be {planner.most}")
        if faults:
            raise CheckFailed(f"The timetable breaks its rules: {'; '.join(faults[:5])}.")
