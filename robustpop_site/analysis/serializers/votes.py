"""The schemas of matchings, votes and the matrix."""

from rest_framework.serializers import (
    BooleanField,
    CharField,
    ChoiceField,
    DateTimeField,
    FloatField,
    IntegerField,
    ListField,
    Serializer,
    UUIDField,
)

from robustpop_site.api.fields import ModelChoiceField, PairsField, RankedListField
from solver import PLACE_OPTIONS

VOTES = ["for", "against", "abstain"]
VOTE = "On the matching."
LEAD = "Votes against less votes for: by how much the rival wins."

VoteCountSerializer = type("VoteCountSerializer", (Serializer,), {word: IntegerField() for word in VOTES})


class MatchingEntrySerializer(Serializer):
    key = CharField()
    kind = ChoiceField(["result", "uploaded", "edited", "baseline", "rival", "alternative"])
    name = CharField()
    note = CharField(allow_blank=True)
    version = IntegerField(allow_null=True, help_text="The version that a baseline or rival was made for.")
    instance = UUIDField(allow_null=True)
    created_at = DateTimeField(allow_null=True)


class SavedMatchingSerializer(MatchingEntrySerializer):
    id = UUIDField()
    pairs = PairsField()


class AssignmentSerializer(Serializer):
    name = CharField()
    job = CharField(allow_null=True)
    list = RankedListField(help_text="In the first version that has this agent.")


class VersionTallySerializer(Serializer):
    name = CharField()
    feasible = BooleanField(help_text="Whether both are feasible. If not, there is no vote.")
    matching_problems = ListField(child=CharField())
    rival_problems = ListField(child=CharField())
    rival_barred = BooleanField(help_text="The rival is feasible, but runs other places or places too few.")
    lead = IntegerField(allow_null=True, help_text=LEAD)
    agents = VoteCountSerializer(allow_null=True)
    jobs = VoteCountSerializer(allow_null=True, help_text="One vote a seat; null where jobs do not vote.")


class HeadToHeadSerializer(Serializer):
    matching = MatchingEntrySerializer()
    rival = MatchingEntrySerializer()
    model = ModelChoiceField()
    place = ChoiceField(PLACE_OPTIONS)
    has_rules = BooleanField(help_text="Whether any version has rules of its own, which bind the rival too.")
    versions = VersionTallySerializer(many=True)
    moved = IntegerField(help_text="How many agents the two treat differently.")
    agent_flips = IntegerField(help_text="How many agents do not vote the same way in every version.")
    seat_flips = IntegerField()


class BallotSerializer(Serializer):
    vote = ChoiceField(VOTES, allow_null=True, help_text=f"{VOTE} Null in a version without a vote.")
    weight = IntegerField(help_text="How many times the vote counts; 0 for someone who is assigned.")
    rival = CharField(allow_null=True, help_text="The voter's partner in the rival.")
    matching_rank = IntegerField(allow_null=True)
    rival_rank = IntegerField(allow_null=True)


class VoterSerializer(Serializer):
    name = CharField(help_text="The agent, or the seat's job.")
    matching = CharField(allow_null=True, help_text="The voter's partner in the matching.")
    flips = BooleanField()
    versions = BallotSerializer(many=True)


class ChainMoveSerializer(Serializer):
    agent = CharField()
    leaves = CharField(allow_null=True)
    takes = CharField(allow_null=True)
    leaves_rank = IntegerField(allow_null=True)
    takes_rank = IntegerField(allow_null=True)
    displaces = CharField(allow_null=True)
    through_group = CharField(allow_null=True, help_text="The group at a limit that the next move leaves.")
    instead = CharField(allow_null=True, help_text="Who is placed instead, if this agent loses their place.")
    vote = ChoiceField(VOTES, help_text=VOTE)
    weight = IntegerField()
    label = ListField(  # type: ignore[assignment]
        child=IntegerField(),
        min_length=2,
        max_length=2,
        help_text="The weighted votes of the agent and of the seat it takes, +1 being for the rival.",
    )
    leaves_empty = BooleanField()
    emptied_vote = IntegerField(help_text="The vote of the seat that is left empty.")


class ChainSerializer(Serializer):
    kind = ChoiceField(["path", "cycle"])
    length = IntegerField(help_text="How many agents move.")
    skipped = IntegerField(help_text="How many moves come before `moves`, which is a window on a long chain.")
    votes_for = IntegerField()
    votes_against = IntegerField()
    lead = IntegerField(help_text=LEAD)
    moves = ChainMoveSerializer(many=True)


class ChainLeadSerializer(Serializer):
    lead = IntegerField()
    chains = IntegerField()


class ChainPageSerializer(Serializer):
    count = IntegerField()
    results = ChainSerializer(many=True)
    paths = IntegerField(help_text="This and the rest describe the whole difference, whatever the filters.")
    cycles = IntegerField()
    longest = IntegerField()
    leads = ChainLeadSerializer(many=True)


class MatrixCellSerializer(Serializer):
    feasible = BooleanField()
    popular = BooleanField()
    margin = IntegerField(allow_null=True)
    factor = CharField(allow_null=True)
    blocking_pairs = IntegerField(allow_null=True, help_text="Null where jobs do not rank.")
    first_choices = IntegerField(allow_null=True)
    mean_rank = FloatField(allow_null=True, help_text="Of the matched agents.")
    problems = ListField(child=CharField())


class StandingSerializer(Serializer):
    size = IntegerField()
    versions = MatrixCellSerializer(many=True)


class MatrixRowSerializer(StandingSerializer):
    matching = MatchingEntrySerializer()


class MatrixSerializer(Serializer):
    versions = ListField(child=CharField())
    rows = MatrixRowSerializer(many=True)
