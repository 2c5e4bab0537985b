"""The schemas of "why not", fragility and the theory."""

from typing import Any

from rest_framework.serializers import (
    BooleanField,
    CharField,
    ChoiceField,
    IntegerField,
    ListField,
    Serializer,
    UUIDField,
)

from robustpop_site.api.fields import ModelChoiceField, RankedListField
from solver import GOALS, PLACE_OPTIONS

ANSWERS = ["holds", "possible", "impossible", "undecided"]


def names(**options: Any) -> ListField:
    return ListField(child=CharField(), **options)


def dm_class_field(**options: Any) -> ChoiceField:
    return ChoiceField(["even", "odd", "unreachable"], help_text="In the graph of first choices.", **options)


class AskableNameSerializer(Serializer):
    name = CharField()
    job = CharField(allow_null=True, help_text="An agent's job in the result.")
    list = RankedListField(help_text="An agent's list, in the first version that has it.")


class WhyNotSerializer(Serializer):
    agent = CharField()
    job = CharField()
    holds = CharField(allow_null=True)
    answer = ChoiceField(ANSWERS, help_text="`impossible` is proved.")
    without_rules = ChoiceField(
        ANSWERS, allow_null=True, help_text="The answer without the run's pins and bans, if asked."
    )
    cause = ChoiceField(
        ["infeasible", "rule", "goal"], allow_null=True, help_text="What makes it impossible."
    )
    out_of_time = BooleanField(help_text="Whether a longer time limit might settle what is undecided.")
    text = CharField()
    situation = CharField(help_text="The first part of `text`.")
    verdict = CharField(allow_blank=True, help_text="The rest of it.")
    holders = names(help_text="The first 50.")
    holder_count = IntegerField()
    payers = names(help_text="The first 50 others who are worse off in the alternative, in some version.")
    payer_count = IntegerField()
    alternative = CharField(
        allow_null=True, help_text="The key of the matching that grants it, for `votes/`."
    )
    longest_time_limit = IntegerField(help_text="The most seconds that this server searches.")


class FragileCountSerializer(Serializer):
    places = IntegerField()
    agents = IntegerField()


class FragilitySerializer(Serializer):
    counts = FragileCountSerializer(many=True)
    never = IntegerField()
    unmatched = IntegerField()
    assigned = IntegerField()


class FragileAgentSerializer(Serializer):
    agent = CharField()
    job = CharField()
    rank = IntegerField()
    places = IntegerField(allow_null=True, help_text="Null for never.")
    passes = CharField(allow_null=True, help_text="The job that, once above this one, lets a rival win.")
    list = RankedListField()
    slid_list = RankedListField(allow_null=True)


class AnalysedVersionSerializer(Serializer):
    name = CharField()
    id = UUIDField(allow_null=True, help_text="Null under a share link.")
    instance = UUIDField(allow_null=True)
    margin = IntegerField(allow_null=True, help_text="Of the run's allocation, if it has one.")


class AnalysedRunSerializer(Serializer):
    model = ModelChoiceField()
    goal = ChoiceField(GOALS)
    has_allocation = BooleanField()
    place = ChoiceField(PLACE_OPTIONS)
    has_rules = BooleanField(help_text="Whether the run has pins or bans.")
    binds_rivals = BooleanField(
        help_text="Whether it has rules that bind rivals too: `place`, or a version's own."
    )
    instance = UUIDField(allow_null=True, help_text="Null under a share link.")
    can_edit = BooleanField()
    versions = AnalysedVersionSerializer(many=True)


class LevelCountSerializer(Serializer):
    level = IntegerField()
    jobs = IntegerField()
    groups = IntegerField()


class ClassCountSerializer(Serializer):
    name = dm_class_field()
    agents = IntegerField()
    jobs = IntegerField()


class TheorySerializer(Serializer):
    model = ModelChoiceField()
    rounds = IntegerField(allow_null=True, help_text="Null in two-sided, which has no levels.")
    pairs = IntegerField()
    admitted_pairs = IntegerField(allow_null=True)
    f_jobs = IntegerField()
    levels = LevelCountSerializer(many=True)
    classes = ClassCountSerializer(many=True)
    root_level = IntegerField(allow_null=True)
    out_level = IntegerField(allow_null=True, help_text="The level of having no place.")
    endless = BooleanField(help_text="The levels would rise for ever, so no allocation is popular.")
    note = CharField(allow_null=True, help_text="Which parts do not apply, and why.")
    changing_count = IntegerField(help_text="How many agents' lists differ between the run's versions.")
    hybrids_note = CharField(allow_null=True, help_text="Why these versions have no hybrid instances, if so.")


class OptionsSerializer(Serializer):
    list = RankedListField()
    f_jobs = names()
    r_jobs = names(allow_null=True, help_text="Empty for unmatched; null outside one-sided, and under rules.")


class TheoryAgentSerializer(OptionsSerializer):
    name = CharField()
    holds = CharField(allow_null=True)
    dm_class = dm_class_field()
    admitted = names(allow_null=True)
    may_be_unmatched = BooleanField(allow_null=True)


class TheoryGroupSerializer(Serializer):
    name = CharField()
    capacity = IntegerField()
    level = IntegerField(allow_null=True)
    must_be_full = BooleanField(allow_null=True)
    held_to_minimum = BooleanField(allow_null=True)


class TheoryJobSerializer(TheoryGroupSerializer):
    group = CharField(allow_null=True)
    first_choosers = IntegerField()
    dm_class = dm_class_field(allow_null=True)


class TheoryPictureSerializer(Serializer):
    count = IntegerField(help_text="How many agents match the search, of whom `agents` are the first.")
    agents = TheoryAgentSerializer(many=True)
    jobs = TheoryJobSerializer(many=True)


class ChangedAgentSerializer(Serializer):
    agent = CharField()
    holds = CharField(allow_null=True)
    before = OptionsSerializer()
    after = OptionsSerializer()


class CaseSerializer(ChangedAgentSerializer):
    text = CharField()
    case = ChoiceField(
        ["1a", "1b", "2a", "2b"], allow_null=True, help_text="Null if the matching was not popular before."
    )
    paper_says_popular = BooleanField(allow_null=True, help_text="Null outside the paper's setting.")
    popular_before = BooleanField()
    popular_after = BooleanField()
    robust_exists = BooleanField()
    new_f_jobs = names()
    former_f_jobs = names()
    affected = ChangedAgentSerializer(many=True, help_text="The first 20 other agents whose r-jobs change.")
    affected_count = IntegerField()
    misplaced = names()
    misplaced_count = IntegerField()
    unfilled = names()
    unfilled_count = IntegerField()


class VersionCaseSerializer(Serializer):
    before = CharField()
    after = CharField()
    note = CharField(allow_null=True, help_text="Why the cases do not apply, if so.")
    change = CaseSerializer(allow_null=True)


class CasesSerializer(Serializer):
    versions = VersionCaseSerializer(many=True)


class VersionListSerializer(Serializer):
    name = CharField()
    list = RankedListField()


class HybridSerializer(Serializer):
    job = CharField(allow_null=True, help_text="Null for unmatched.")
    list = RankedListField()
    status = ChoiceField(["found", "none", "undecided"])


class HybridsSerializer(Serializer):
    agent = CharField()
    text = CharField()
    lists = VersionListSerializer(many=True)
    can_hold = ListField(child=CharField(allow_null=True))
    options = HybridSerializer(many=True)
    longest_time_limit = IntegerField(help_text="The most seconds that this server searches.")
