"""The queries that read a result, and the shapes of their answers."""

from typing import get_args, get_type_hints

from rest_framework import serializers
from rest_framework.serializers import (
    BooleanField,
    CharField,
    ChoiceField,
    IntegerField,
    ListField,
    Serializer,
)

from robustpop_site.api.fields import ModelChoiceField, NameField, PairsField
from robustpop_site.api.paging import PageQuery
from robustpop_site.presentation.listing import PEOPLE_ORDERS, PLACE_ORDERS
from robustpop_site.runs.models import SEED_LENGTH
from robustpop_site.runs.serializers import PinsField, RunSummarySerializer
from solver import GOALS, PLACE_OPTIONS, PREFERENCES
from solver.reports import FORMATS, Note


def _ordering(keys: tuple[str, ...]) -> ChoiceField:
    return ChoiceField([sign + key for key in keys for sign in ("", "-")], required=False)


def _version() -> IntegerField:
    return IntegerField(min_value=1, default=1, help_text="Which of the run's versions, counted from 1.")


class PeopleQuery(PageQuery):
    version = _version()
    ordering = _ordering(PEOPLE_ORDERS)
    place = NameField(required=False, help_text="Only those who got exactly this place.")
    show = ChoiceField(
        ["all", "placed", "unmatched", "assigned", "voting", "clash"],
        default="all",
        help_text="`unmatched` includes those with a leftover seat. `voting`: all but the assigned. "
        "`clash`: those that the reason names.",
    )


class PlacesQuery(PageQuery):
    version = _version()
    ordering = _ordering(PLACE_ORDERS)


class PictureQuery(Serializer):
    version = _version()
    person = NameField(required=False, help_text="Draw this person and those who hold what they prefer.")
    place = NameField(required=False, help_text="Draw those who hold this place or would rather have it.")


class ResultExportQuery(Serializer):
    format = ChoiceField(list(FORMATS), default="csv")


class PersonChoiceSerializer(Serializer):
    place = CharField()
    rank = IntegerField()


class TopOfListSerializer(Serializer):
    choices = PersonChoiceSerializer(many=True, help_text="The top of their list in one version.")
    listed = IntegerField(help_text="The whole length of that list.")


class PersonRowSerializer(TopOfListSerializer):
    person = CharField()
    place = CharField(allow_null=True)
    ranks = ListField(child=IntegerField(allow_null=True), help_text="The place's rank in each version.")
    assigned = BooleanField(help_text="Whether they were fixed to their place, which then has no rank.")
    leftover = CharField(allow_null=True, help_text="The leftover seat of someone whose `place` is null.")


class PlaceRowSerializer(Serializer):
    place = CharField()
    group = CharField(allow_null=True)
    seats = IntegerField()
    filled = IntegerField()
    first_choices = IntegerField(help_text="How many people put it first.")
    people = ListField(child=CharField(), help_text="The first few who got it.")
    closed = BooleanField(help_text="Whether it may close, and does not run.")
    leftovers = IntegerField(help_text="Leftover seats given here, which `filled` does not count.")


class ResultNameSerializer(Serializer):
    kind = ChoiceField(["person", "place"])
    name = CharField()


class DrawnWishSerializer(Serializer):
    place = IntegerField(help_text="A position in `places`.")
    rank = IntegerField()


class DrawnPersonSerializer(Serializer):
    name = CharField()
    place = IntegerField(allow_null=True, help_text="A position in `places`.")
    rank = IntegerField(allow_null=True)
    wishes = DrawnWishSerializer(many=True, help_text="The first few places that they would rather have.")


class DrawnPlaceSerializer(Serializer):
    name = CharField()
    seats = IntegerField()
    filled = IntegerField()
    group_full = BooleanField(help_text="Whether its group has reached its limit.")


class DrawnPairsSerializer(Serializer):
    people = DrawnPersonSerializer(many=True)
    places = DrawnPlaceSerializer(many=True)
    people_left_out = IntegerField()


class DrawnTargetSerializer(Serializer):
    name = CharField()
    places = IntegerField()
    seats = IntegerField()
    by_rank = ListField(child=IntegerField(), help_text="People who got it at rank 1, 2, 3, 4, and lower.")


class WantedPlaceSerializer(Serializer):
    name = CharField()
    first_choices = IntegerField()
    seats = IntegerField()


class DrawnOverviewSerializer(Serializer):
    by_place = BooleanField(help_text="Whether each target is one place, or a kind of place.")
    targets = DrawnTargetSerializer(many=True)
    unmatched = IntegerField()
    most_wanted = WantedPlaceSerializer(many=True)


class PictureSerializer(Serializer):
    pairs = DrawnPairsSerializer(allow_null=True)
    overview = DrawnOverviewSerializer(allow_null=True)


class ClashCrowdSerializer(Serializer):
    names = ListField(child=CharField(), help_text="The first few of `count` people with the same options.")
    count = IntegerField()
    options = ListField(child=IntegerField(), help_text="Positions in `places`.")


class ClashGroupSerializer(Serializer):
    name = CharField()
    seats = IntegerField()


class ClashPlaceSerializer(ClashGroupSerializer):
    group = CharField(allow_null=True, help_text="Its group, if that group's limit is part of the clash.")


class ClashChangeSerializer(Serializer):
    person = CharField()
    lists = TopOfListSerializer(many=True, help_text="In the first few of the versions that clash.")


class RuleChangeSerializer(Serializer):
    side = ChoiceField(["jobs", "groups"])
    name = CharField()
    rule = ChoiceField(["minimum", "capacity"])
    value = IntegerField(help_text="What to set it to.")


class ClashSerializer(Serializer):
    text = CharField()
    kind = CharField()
    people_count = IntegerField()
    place_count = IntegerField()
    seats = IntegerField(allow_null=True)
    versions = ListField(child=IntegerField(), help_text="Positions in `version_names`.")
    crowds = ClashCrowdSerializer(
        many=True, help_text="All the people, or none if they are too many to draw."
    )
    places = ClashPlaceSerializer(many=True)
    groups = ClashGroupSerializer(many=True)
    change_count = IntegerField(help_text="How many people's lists differ between the versions that clash.")
    changes = ClashChangeSerializer(many=True, help_text="The few of them who are nearest to the clash.")
    pins = PinsField()
    bans = PairsField()
    rule_changes = RuleChangeSerializer(many=True, help_text="The first 20 changes that let the rules hold.")
    rule_change_count = IntegerField()


class ResultReportSerializer(Serializer):
    feasible = BooleanField()
    popular = BooleanField()
    margin = IntegerField(allow_null=True)
    factor = CharField(allow_null=True, help_text='Exact: "1", "3/2" or "inf".')
    stable = BooleanField(allow_null=True)
    blocking_pairs = IntegerField(allow_null=True)
    problems = ListField(child=CharField())
    rank_counts = ListField(child=IntegerField(), help_text="People who got rank 1, 2, and so on up to 10.")
    lower_ranks = IntegerField(help_text="People who got a rank below those.")
    worst_rank = IntegerField(allow_null=True)
    mean_rank = serializers.FloatField(allow_null=True)


class ResultMethodSerializer(Serializer):
    name = CharField()
    text = CharField()


class ResultChoiceSerializer(Serializer):
    prefer = ChoiceField(PREFERENCES)
    exact = BooleanField()


class ResultStabilitySerializer(Serializer):
    longest_tie = IntegerField()
    factor = CharField()
    within_bound = BooleanField(help_text="Whether the factor is at most the longest tie.")
    price_bound = IntegerField(allow_null=True)


class ChancesQuery(PageQuery):
    version = _version()
    ordering = _ordering(("person", "luck"))


class ChanceOutcomeSerializer(Serializer):
    place = CharField(allow_null=True)
    rank = IntegerField(allow_null=True)
    tickets = IntegerField(help_text="Out of the lottery's `tickets`.")


class ChanceRowSerializer(Serializer):
    person = CharField()
    outcomes = ChanceOutcomeSerializer(many=True, help_text="Best first. A null place is having none.")
    assigned = BooleanField()
    drawn = CharField(allow_null=True, help_text="Their place in the last draw.")


class ChanceColumnSerializer(Serializer):
    people = IntegerField()
    shares = ListField(
        child=serializers.FloatField(),
        help_text="Their mean chance of rank 1, 2, 3, 4 and lower, of an assigned place, and of none.",
    )


class ResultLotterySerializer(Serializer):
    """Ranks here are those of the first version."""

    tickets = IntegerField()
    allocation_count = IntegerField()
    worst_margin = CharField(help_text="Exact: the most votes by which any allocation wins on average.")
    popular = BooleanField()
    certain = IntegerField(help_text="How many people get the same in every draw.")
    expected_placed = serializers.FloatField()
    expected_first = serializers.FloatField(help_text="How many get their first choice, on average.")
    mean_rank = serializers.FloatField(allow_null=True)
    columns = ChanceColumnSerializer(many=True, help_text="Everyone, from the luckiest, in at most 160 runs.")


class NewDrawSerializer(Serializer):
    seed = CharField(
        max_length=SEED_LENGTH,
        allow_blank=True,
        default="",
        help_text="A number or a line of text, which every link shows. By default, a random number.",
    )


class DrawSerializer(Serializer):
    number = IntegerField()
    author = CharField(allow_null=True, help_text="Null under a link that hides names.")
    created_at = serializers.DateTimeField()
    seed = CharField()
    ticket = IntegerField()
    allocation = IntegerField(help_text="A position in the lottery's allocations, from 0.")


class ExtraSeatsSerializer(Serializer):
    text = CharField(help_text="Where to add them.")
    changes = RuleChangeSerializer(many=True, help_text="The new capacities, if the run has one version.")


class ResultNoteSerializer(Serializer):
    kind = ChoiceField(get_args(get_type_hints(Note)["kind"]))
    text = CharField()


class ResultClaimSerializer(Serializer):
    label = CharField()  # type: ignore[assignment]
    text = CharField()


class ResultSerializer(RunSummarySerializer):
    notes = ResultNoteSerializer(many=True, help_text="What follows `headline` and `detail`, in order.")
    claims = ResultClaimSerializer(many=True, help_text="Whether its size and its choice are proved best.")
    title = CharField()
    version_names = ListField(child=CharField())
    finished_at = serializers.DateTimeField()
    goal = ChoiceField(GOALS)
    model = ModelChoiceField()
    place = ChoiceField(PLACE_OPTIONS)
    has_rules = BooleanField(help_text="Whether any version has rules of its own, such as minimums.")
    most = IntegerField(allow_null=True, help_text="How many can be placed at all, if that was worked out.")
    popular_against_all = BooleanField(allow_null=True, help_text="Also against rivals that place fewer.")
    closed = ListField(child=CharField(), help_text="The first 20 places that may close and do not run.")
    closed_count = IntegerField()
    assigned_count = IntegerField(help_text="They count in `placed`, and have no rank.")
    leftover_count = IntegerField(help_text="They do not count in `placed`.")
    free_seats = IntegerField(help_text="Before leftovers, in the places that run and whose group has room.")
    seed = IntegerField(allow_null=True, help_text="Null under a link that hides names.")
    solver_version = CharField()
    method = ResultMethodSerializer()
    fallback_method = ResultMethodSerializer(allow_null=True)
    choice = ResultChoiceSerializer(allow_null=True)
    largest = BooleanField(help_text="Whether it is proved that no answer as good places more people.")
    time_limited = BooleanField()
    certified = BooleanField(help_text="Whether the JSON export holds a certificate of popularity.")
    stability = ResultStabilitySerializer(allow_null=True)
    has_allocation = BooleanField(help_text="True when one was found or drawn, or there is a fallback.")
    places = IntegerField()
    reports = ResultReportSerializer(many=True, help_text="One a version, if there is an allocation.")
    clash = ClashSerializer(allow_null=True, help_text="The reason, cut down to what a picture can show.")
    pins = PinsField(help_text="The first 20.")
    pin_count = IntegerField()
    bans = PairsField(help_text="The first 20.")
    ban_count = IntegerField()
    stalled = BooleanField(help_text="Whether the search ended early because it no longer improved.")
    extra_seats = ExtraSeatsSerializer(
        allow_null=True, help_text="Seats that would give a popular allocation."
    )
    lottery = ResultLotterySerializer(allow_null=True)
    draws = DrawSerializer(many=True, help_text="Every draw from the lottery. The result shows the last.")
    other_draw_count = IntegerField(help_text="For a lottery, the draws made in the instance's other runs.")
    final = BooleanField()
    names_hidden = BooleanField()
    expires_at = serializers.DateTimeField(allow_null=True, help_text="When the link in use expires.")
