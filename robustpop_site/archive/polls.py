"""A poll in an archive. It holds no links, which would open ballots to whoever got the file."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import Any
from uuid import UUID

from django.db.models import Model
from rest_framework.serializers import (
    BooleanField,
    CharField,
    ChoiceField,
    DateTimeField,
    ListField,
    UUIDField,
)

from robustpop_site.api.fields import ModelChoiceField, NameField, RankedListField
from robustpop_site.archive.manifest import Authored
from robustpop_site.library.models import NAME_LENGTH, Version
from robustpop_site.polls import lists
from robustpop_site.polls.models import (
    LONG_NAME,
    MOST_PEOPLE,
    MOST_PLACES,
    Participant,
    Place,
    Poll,
    Publication,
    Side,
)
from robustpop_site.polls.serializers import requests
from robustpop_site.polls.services.roster import participant_faults, place_faults
from robustpop_site.runs.models import Run
from robustpop_site.teams.models import Team
from solver import InputError, Problem


class ParticipantEntry(requests.ParticipantChangeSerializer):
    name = NameField(max_length=LONG_NAME)
    side = ChoiceField(Side.values)
    added_at = DateTimeField()
    ranking = RankedListField()
    answered_at = DateTimeField(allow_null=True)
    on_behalf = BooleanField()
    lost = ListField(child=NameField())
    told = ListField(child=NameField(), allow_null=True)


class PublicationEntry(Authored):
    run = UUIDField()
    seed = CharField(allow_blank=True, trim_whitespace=False)


class PollEntry(Authored, requests.PollSettingsSerializer):
    name = CharField(max_length=NAME_LENGTH)
    model = ModelChoiceField()
    updated_at = DateTimeField()
    closed_at = DateTimeField(allow_null=True)
    ranked_at = DateTimeField(allow_null=True)
    version = UUIDField(allow_null=True)
    changed = BooleanField()
    places = ListField(child=requests.NewPollPlaceSerializer(), min_length=1, max_length=MOST_PLACES)
    participants = ListField(child=ParticipantEntry(), min_length=1, max_length=MOST_PEOPLE + MOST_PLACES)
    publication = PublicationEntry(allow_null=True)


def document_of(poll: Poll) -> Mapping[str, object]:
    participants = list(poll.participants.all())
    supervisors: dict[UUID | None, str] = {row.pk: row.name for row in participants}
    places = list(poll.places.all())
    # No lock is held, so a place may have been withdrawn since the lists were read.
    known = {Side.PERSON.value: {place.name for place in places}}
    known[Side.SUPERVISOR] = {row.name for row in participants if row.side == Side.PERSON}
    for row in participants:
        row.ranking = lists.keeping(row.ranking, known[row.side].__contains__)
        row.excluded = [name for name in row.excluded if name in known[row.side]]
    shown = Publication.objects.filter(poll=poll).first()
    entry = vars(poll) | {
        "author": poll.author,
        "version": poll.version_id,
        "places": [
            vars(place) | {"supervisor": supervisors.get(place.supervisor_id, "")} for place in places
        ],
        "participants": participants,
        "publication": shown and vars(shown) | {"author": shown.author, "run": shown.run_id},
    }
    return PollEntry(entry).data


def rows_of(
    given: Any, team: Team, versions: Mapping[UUID, Version], runs: Mapping[UUID, Run]
) -> list[Model]:
    """Unsaved rows, in an order that can be saved. `versions` and `runs` are keyed by the archive's ids."""
    form = PollEntry(data=given)
    form.is_valid(raise_exception=True)
    entry = dict(form.validated_data)
    places, participants, shown = (entry.pop(key) for key in ("places", "participants", "publication"))
    entry["version"], entry["imported_author"] = versions.get(entry["version"]), entry.pop("author")
    poll = Poll(team=team, **entry)
    participants = [Participant(poll=poll, position=k, **row) for k, row in enumerate(participants)]
    supervisors = {"": None} | {row.name: row for row in participants if row.side == Side.SUPERVISOR}
    places = [
        Place(poll=poll, position=k, **row | {"supervisor": supervisors[row.get("supervisor", "")]})
        for k, row in enumerate(places)
    ]
    if faults := list(_faults(places, participants)):
        raise InputError(map(Problem, faults))
    # A run whose instance has moved to another team is not in the archive, and its publication lapses.
    if not shown or (run := runs.get(shown["run"])) is None:
        return [poll, *participants, *places]
    if not (run.has_allocation or run.has_timetable) or (run.goal == "lottery") != bool(shown["seed"]):
        raise InputError("What it publishes is not an allocation.")
    publication = Publication(
        poll=poll,
        run=run,
        seed=shown["seed"],
        created_at=shown["created_at"],
        imported_author=shown["author"],
    )
    return [poll, *participants, *places, publication]


def _faults(places: Sequence[Place], participants: Sequence[Participant]) -> Iterator[str]:
    offered: set[str] = set()
    for place in places:
        yield from place_faults(place, offered)
        offered.add(place.name)
    names = Counter((row.side, row.name) for row in participants)
    yield from (f"“{name}” is given twice." for (_, name), count in names.items() if count > 1)
    people = {name for side, name in names if side == Side.PERSON}
    for row in participants:
        yield from participant_faults(row, offered)
        listed, known = lists.names_in(row.ranking), offered if row.side == Side.PERSON else people
        if len(known.intersection(listed)) < len(listed) or not all(lists.tiers(row.ranking)):
            yield f"The list of “{row}” has an unknown name, a repeat or an empty tie."
