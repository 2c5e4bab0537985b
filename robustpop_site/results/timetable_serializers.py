"""Timetables as the API gives them."""

from rest_framework.serializers import (
    BooleanField,
    CharField,
    ChoiceField,
    DateTimeField,
    IntegerField,
    ListField,
    Serializer,
    SerializerMethodField,
)

from robustpop_site.api.paging import PageQuery
from robustpop_site.presentation.timetable import PEOPLE_SHOWN
from robustpop_site.results.serializers import ResultExportQuery, ResultNoteSerializer
from solver.rounds import Move

STATUSES = ["found", "none", "undecided"]


class TimetablePeopleQuery(PageQuery):
    show = ChoiceField(["all", "short"], default="all", help_text="`short`: those who lack a place.")


class TimetableExportQuery(ResultExportQuery):
    by = ChoiceField(["people", "places"], default="people", help_text="A workbook has both, this one first.")


class TimetableRoundSerializer(Serializer):
    name = CharField()
    status = ChoiceField(STATUSES)
    claim = CharField(help_text="What holds given the rounds before it: popular, stable, or its margin.")
    people = IntegerField()
    placed = IntegerField()
    weighted = IntegerField(help_text="The people who counted more than once in its vote.")
    moves = IntegerField()


class TimetableSerializer(Serializer):
    title = CharField()
    status = ChoiceField(STATUSES, help_text="`found` if every round has an allocation.")
    headline = CharField()
    detail = CharField(allow_blank=True)
    notes = ResultNoteSerializer(many=True)
    slots = BooleanField(help_text="Whether the rounds are time slots.")
    names = ListField(child=CharField(), help_text="The rounds' names.")
    rounds = TimetableRoundSerializer(many=True, help_text="Those that were voted on.")
    people = IntegerField()
    fully_placed = IntegerField(help_text="The people who have all the places that they were to get.")
    seats_wanted = IntegerField()
    seats_filled = IntegerField(help_text="Leftovers apart.")
    closed = ListField(child=CharField(), help_text="The first 20 shared places that do not run.")
    closed_count = IntegerField()
    time_limited = BooleanField()
    finished_at = DateTimeField()
    final = BooleanField()
    names_hidden = BooleanField()
    expires_at = DateTimeField(allow_null=True)


class TimetableBookingSerializer(Serializer):
    place = CharField(allow_null=True)
    rank = IntegerField(allow_null=True, help_text="On the person's whole list.")
    leftover = BooleanField(help_text="Whether the place is a leftover seat, and not their choice.")
    takes_part = BooleanField(help_text="Whether they were to have a place in this round.")


class TimetablePersonSerializer(Serializer):
    person = CharField()
    rounds = TimetableBookingSerializer(many=True)


class TimetablePlaceSerializer(Serializer):
    place = CharField()
    slot = CharField(allow_null=True, help_text="Null where the rounds share their seats.")
    seats = IntegerField()
    filled = IntegerField(help_text="Leftovers included.")
    people = ListField(child=CharField(), help_text=f"The first {PEOPLE_SHOWN}.")


class TimetableMoveSerializer(Serializer):
    round = SerializerMethodField(help_text="From 1.")
    person = CharField()
    place = CharField(allow_null=True)
    instead_of = CharField(allow_null=True, help_text="What the vote alone gave.")

    def get_round(self, move: Move) -> int:
        return move["round"] + 1
