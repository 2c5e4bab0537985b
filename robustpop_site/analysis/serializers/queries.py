"""What callers send."""

import math
from typing import Any

from rest_framework import serializers

from robustpop_site.analysis import conf
from robustpop_site.api.fields import ModelChoiceField, NameField
from robustpop_site.api.paging import PageQuery, ordering_field
from robustpop_site.library.models import NAME_LENGTH
from robustpop_site.runs.serializers import PinsField
from solver import PLACE_OPTIONS


def key_field(**options: Any) -> serializers.CharField:
    return serializers.CharField(
        max_length=100, **{"help_text": "A key from the list of matchings.", **options}
    )


def version_field() -> serializers.IntegerField:
    return serializers.IntegerField(
        min_value=1, default=1, help_text="Which of the versions, counted from 1."
    )


class ScopeQuery(serializers.Serializer):
    versions = serializers.ListField(
        child=serializers.UUIDField(),
        max_length=conf.MOST_VERSIONS,
        required=False,
        help_text=f"Of this or other instances. By default, this one's latest {conf.DEFAULT_VERSIONS}.",
    )
    model = ModelChoiceField(required=False, help_text="By default, the instance's.")
    place = serializers.ChoiceField(
        PLACE_OPTIONS, default="any", help_text="`most`: only rivals that place as many may stand."
    )


class VotesQuery(serializers.Serializer):
    matching = key_field(default="result")
    rival = key_field(
        default="rival:1", help_text="A key, or `rival:<version>` for the strongest rival there."
    )


class VotersQuery(VotesQuery, PageQuery):
    side = serializers.ChoiceField(["agents", "seats"], default="agents")
    show = serializers.ChoiceField(
        ["all", "moved", "for", "against", "flips"],
        default="all",
        help_text="`for` and `against` mean in at least one version. Unchanged seats are never listed.",
    )
    ordering = serializers.RegexField(
        r"^-?(position|name|matching|rival|vote[1-9][0-9]{0,2})$",
        default="position",
        help_text="`vote2` sorts by the vote in the second version.",
    )


class ChainsQuery(VotesQuery, PageQuery):
    version = version_field()
    show = serializers.ChoiceField(
        ["all", "for", "against", "tied"], default="all", help_text="Which side a chain's total favours."
    )
    page_size = serializers.IntegerField(min_value=1, max_value=100, default=10)
    moves = serializers.IntegerField(
        min_value=1, max_value=1000, default=30, help_text="The most moves to give of each chain."
    )
    skip = serializers.IntegerField(
        min_value=0,
        max_value=10**9,
        required=False,
        help_text="Moves to leave out at the start of a long chain. By default its window follows `search`.",
    )


class MatrixQuery(serializers.Serializer):
    matching = serializers.ListField(
        child=key_field(),
        max_length=conf.MOST_MATRIX_ROWS,
        required=False,
        help_text=f"Keys, one a row. By default, the first {conf.MOST_MATRIX_ROWS} of the list of matchings.",
    )


class AssignmentsQuery(PageQuery):
    matching = key_field(required=False, help_text="A key. Leave it out for the empty matching.")
    ordering = ordering_field("position", "name", "job")


class DraftMatchingSerializer(serializers.Serializer):
    base = key_field(
        required=False, help_text="The key of a matching to start from; by default the empty one."
    )
    pairs = PinsField(help_text="[agent, job] pairs to set. A null job leaves the agent unmatched.")


class NewMatchingSerializer(DraftMatchingSerializer):
    name = serializers.CharField(max_length=NAME_LENGTH)


class MatchingNameSerializer(serializers.Serializer):
    name = serializers.CharField(max_length=NAME_LENGTH)


class TimedQuery(serializers.Serializer):
    time_limit = serializers.FloatField(
        min_value=0, default=conf.SEARCH_SECONDS, help_text="Seconds of search, cut to the server's limit."
    )

    def validate_time_limit(self, seconds: float) -> float:
        if math.isnan(seconds):
            raise serializers.ValidationError("A number is required.")
        return min(seconds, conf.MOST_SECONDS)


class WhyNotQuery(TimedQuery):
    agent = NameField()
    job = NameField()


class HybridsQuery(TimedQuery):
    agent = NameField(required=False, help_text="Needed only where no list differs between the versions.")


class NamesQuery(PageQuery):
    side = serializers.ChoiceField(["agents", "jobs"], default="agents")


class OneVersionQuery(serializers.Serializer):
    version = version_field()


class FragileAgentsQuery(OneVersionQuery, PageQuery):
    ordering = ordering_field("places", "agent", "job", "rank")


class TheoryAgentsQuery(OneVersionQuery, PageQuery):
    ordering = ordering_field("position", "name", "dm_class")


class TheoryJobsQuery(OneVersionQuery, PageQuery):
    ordering = ordering_field("position", "name", "dm_class", "level", "first_choosers")


class TheoryGroupsQuery(OneVersionQuery, PageQuery):
    ordering = ordering_field("position", "name", "level")


class TheoryPictureQuery(OneVersionQuery):
    search = serializers.CharField(max_length=500, allow_blank=True, default="")


class CasesQuery(serializers.Serializer):
    matching = key_field(default="result")
