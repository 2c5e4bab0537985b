"""What a timetable means for one person, in words that name nobody else."""

from robustpop_site.api.errors import Conflict
from robustpop_site.library.contents import load_version
from robustpop_site.polls.lists import ranks_in
from robustpop_site.polls.models import Participant, Publication
from robustpop_site.polls.outcomes import ABSENT, BallotBooking, Outcome, Outcomes
from robustpop_site.polls.reasons import ranks_of
from robustpop_site.polls.timetable_reasons import TimetableReasons
from robustpop_site.presentation.timetable import Booking
from robustpop_site.runs.contents import remember, require_result
from robustpop_site.runs.draws import related_draws
from robustpop_site.runs.models import Run
from robustpop_site.runs.timetables import load_timetable
from solver.wording import counted

METHOD = "Places were given out in rounds, in each of which a person got one place at most."
MADE_UP_FOR = " Those who had done worse so far counted for more in the next round."
OTHER_LIST = "Your saved list is not the one that was used, so the ranks here may differ from it."


class TimetableOutcomes:
    """It answers what `Outcomes` does, for a run that gave several places a person."""

    def __init__(self, run: Run) -> None:
        require_result(run)
        if not run.has_timetable:
            raise Conflict("This run found no timetable, so there is nothing to publish.", "no_allocation")
        self.run, self.listing = run, load_timetable(run)
        self.timetable = self.listing.timetable
        self._reasons = TimetableReasons(run, self.listing)
        newest = max(run.versions, key=lambda version: version.created_at)
        self.made_at, self.newest = newest.created_at, load_version(newest, run.model)

    def includes(self, person: Participant) -> bool:
        return person.added_at <= self.made_at and person.name in self.timetable["wanted"]

    def _bookings(self, person: Participant) -> list[Booking]:
        return self.listing.bookings(person.name)["rounds"] if self.includes(person) else []

    def _explained(self, person: Participant) -> list[BallotBooking]:
        """The rounds in which they took part."""
        rounds, slots = self._bookings(person), self.timetable["slots"]
        missed = self._reasons.missed(person.name, rounds)
        return [
            BallotBooking(
                slot=name if slots else None,
                place=x["place"],
                rank=x["rank"],
                leftover=x["leftover"],
                missed=why,
            )
            for name, x, why in zip(self.timetable["names"], rounds, missed, strict=True)
            if x["takes_part"]
        ]

    def places_of(self, person: Participant) -> list[str]:
        return [booking["place"] for booking in self._bookings(person) if booking["place"] is not None]

    def news_for(self, person: Participant) -> list[str]:
        """The same places in other time slots are news, but in other rounds they are not."""
        if not self.timetable["slots"]:
            return sorted(self.places_of(person))
        slots = zip(self.timetable["names"], self._bookings(person), strict=False)
        return [f"{x['place']} ({slot})" for slot, x in slots if x["place"] is not None]

    def is_barred(self, person: Participant) -> bool:
        present = [
            (x, x.agent_index[person.name]) for x in self.listing.instances if person.name in x.agent_index
        ]
        assigned = {x.jobs[x.assigned[agent]] for x, agent in present if x.assigned[agent] >= 0}
        return not (set(self.places_of(person)) - assigned).isdisjoint(person.excluded)

    def of(self, person: Participant) -> Outcome:
        if not self.includes(person):
            return ABSENT
        bookings = self._explained(person)
        held = [booking for booking in bookings if booking["place"] is not None]
        lacking = len(bookings) - len(held)
        summary = f"You are {counted(lacking, 'place')} short. Please ask the organiser what happens next."
        return Outcome(
            how="unplaced" if not held else "leftover" if all(x["leftover"] for x in held) else "chosen",
            place=held[0]["place"] if held else None,
            rank=held[0]["rank"] if held else None,
            summary=summary if lacking else "",
            method=METHOD + MADE_UP_FOR * any(self.timetable["weights"]),
            missed=[],
            chances=None,
            timetable=bookings,
        )


AnyOutcomes = Outcomes | TimetableOutcomes


def outcomes_of(run: Run, seed: str = "") -> AnyOutcomes:
    """`seed` is that of the draw, if the run is a lottery."""
    key = f"outcomes:{run.pk}:{seed}"
    return remember(key, run, lambda: TimetableOutcomes(run) if run.rounds else Outcomes(run, seed))


def published_outcome(publication: Publication, person: Participant) -> Outcome:
    """An organiser may publish any of their draws, so people are told how many they had."""
    run, seed = publication.run, publication.seed
    outcomes = outcomes_of(run, seed)
    outcome = outcomes.of(person)
    if outcomes.includes(person) and person.name in outcomes.newest.agent_index:
        used = ranks_of(outcomes.newest, person.name)
        # Where a single allocation had no list of theirs, its summary has said why.
        if (used or run.rounds) and used != ranks_in(person.ranking):
            outcome = outcome | {"summary": f"{outcome['summary']} {OTHER_LIST}".lstrip()}
    if outcome["chances"] is None:
        return outcome
    count = related_draws(run).filter(created_at__lte=publication.created_at).count()
    which = "One draw was made," if count == 1 else f"{count:,} draws were made. This is the one"
    return outcome | {"method": f"{outcome['method']} {which} with the seed “{seed}”."}
