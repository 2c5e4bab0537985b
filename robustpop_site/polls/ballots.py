"""What one participant may rank, and whether a list keeps to that."""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from typing import TypedDict

from robustpop_site.polls import lists, slots
from robustpop_site.polls.lists import Ranking
from robustpop_site.polls.models import Participant, Side
from solver import InputError, Problem
from solver.wording import counted, joined


class Option(TypedDict):
    """A place, or on a supervisor's ballot a person."""

    name: str
    description: str
    capacity: int | None
    slots: list[slots.SlotSeats] | None
    supervisor: str


@dataclass(frozen=True)
class Ballot:
    participant: Participant

    @cached_property
    def options(self) -> list[Option]:
        return self._places() if self.participant.side == Side.PERSON else self._applicants()

    @property
    def ranking(self) -> Ranking:
        """The saved list. A supervisor's keeps those who have since chosen otherwise, but hides them."""
        return lists.keeping(self.participant.ranking, self._offered.__contains__)

    @property
    def min_choices(self) -> int:
        """Exclusions and withdrawals can leave fewer places than the poll asks for. All of them then do."""
        is_person = self.participant.side == Side.PERSON
        return min(self.participant.poll.min_choices, len(self.options)) if is_person else 0

    @property
    def max_choices(self) -> int | None:
        return self.participant.poll.max_choices if self.participant.side == Side.PERSON else None

    @property
    def allow_ties(self) -> bool:
        return self.participant.poll.allow_ties or self.participant.side == Side.SUPERVISOR

    def check(self, ranking: Ranking, *, may_be_short: bool = False) -> None:
        """Raise an `InputError` with every fault of `ranking`."""
        counts, ties = Counter(lists.names_in(ranking)), lists.tiers(ranking)
        faults = [
            f"“{name[:200]}” is not among your options." for name in counts if name not in self._offered
        ]
        faults += [f"“{name[:200]}” is on the list twice." for name, count in counts.items() if count > 1]
        if not all(ties):
            faults.append("The list has an empty tie.")
        if not self.allow_ties and any(len(tie) > 1 for tie in ties):
            faults.append("This poll allows no ties. Give each place a rank of its own.")
        if len(counts) < self.min_choices and not may_be_short:
            faults.append(f"Rank at least {counted(self.min_choices, 'place')}.")
        if self.max_choices is not None and len(counts) > self.max_choices:
            faults.append(f"Rank at most {counted(self.max_choices, 'place')}.")
        if faults:
            raise InputError(Problem(fault, "list") for fault in faults)

    @cached_property
    def _offered(self) -> set[str]:
        return {option["name"] for option in self.options}

    def _places(self) -> list[Option]:
        poll, excluded = self.participant.poll, set(self.participant.excluded)
        rows = poll.places.values_list("name", "description", "capacity", "slot_seats", "supervisor__name")
        return [
            Option(
                name=name,
                description=description,
                capacity=capacity,
                slots=slots.in_order(poll, slot_seats),
                supervisor=supervisor or "",
            )
            for name, description, capacity, slot_seats, supervisor in rows
            if name not in excluded
        ]

    def _applicants(self) -> list[Option]:
        """They come in the poll's order, and so do their places, which gives away nobody's ranks."""
        places, options = list(self.participant.places.values_list("name", flat=True)), []
        for name, ranking in self.participant.poll.people.values_list("name", "ranking"):
            listed = set(lists.names_in(ranking))
            if chosen := [place for place in places if place in listed]:
                text = f"Chose {joined(chosen, most=len(chosen))}." if len(places) > 1 else ""
                options.append(Option(name=name, description=text, capacity=None, slots=None, supervisor=""))
        return options
