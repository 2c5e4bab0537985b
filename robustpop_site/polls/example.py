"""A small poll in which all but one have answered, so that a new user can try both sides alone."""

from django.db import transaction

from robustpop_site.accounts.models import User
from robustpop_site.polls.lists import Ranking
from robustpop_site.polls.models import Poll
from robustpop_site.polls.services import answers, polls
from robustpop_site.teams.models import Team

PLACES = {
    "Robot arm": (2, "Build an arm that sorts coloured blocks. Some programming helps, but is not needed."),
    "Footbridge": (2, "Design a bridge from card and string, and load it until it breaks."),
    "Roof garden": (3, "Plan and plant the beds on the library’s roof. Outdoors, whatever the weather."),
    "Pottery kiln": (2, "Fire your own glazes, and find out why they come out as they do."),
    "Radio play": (2, "Write, perform and record ten minutes of drama."),
}
LISTS: dict[str, Ranking] = {
    "Ada": ["Robot arm", "Footbridge", "Radio play"],
    "Ben": ["Robot arm", "Roof garden", "Pottery kiln"],
    "Cy": ["Radio play", "Pottery kiln"],
    "Dee": ["Robot arm", "Pottery kiln", "Roof garden"],
    "Eli": ["Footbridge", "Robot arm", "Roof garden"],
    "Fay": ["Radio play", "Roof garden"],
    "Gus": ["Roof garden", "Footbridge"],
    "Hana": ["Radio play", "Robot arm", "Pottery kiln"],
}


@transaction.atomic
def create_example(*, team: Team, user: User, time_zone: str = "UTC") -> Poll:
    """Nobody in it has an address, so it sends no mail."""
    poll = polls.create_poll(
        team=team,
        user=user,
        name="Project week (example)",
        description="Choose your project for the week. Rank at least two, your favourite first.",
        time_zone=time_zone,
        min_choices=2,
        places=[
            {"name": name, "capacity": seats, "description": text} for name, (seats, text) in PLACES.items()
        ],
        people=[{"name": name} for name in ("You", *LISTS)],
    )
    for person in poll.people.filter(name__in=LISTS):
        answers.answer(participant=person, ranking=LISTS[person.name])
    return poll
