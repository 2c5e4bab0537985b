"""The archive's layout. The same serializers write `archive.json` and validate it."""

from typing import Any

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

from robustpop_site.analysis.models import Origin as MatchingOrigin
from robustpop_site.api.fields import ModelChoiceField, PairsField
from robustpop_site.imports.models import FileRole
from robustpop_site.jobs.models import Failure, State
from robustpop_site.library.models import NAME_LENGTH, TAG_LENGTH
from robustpop_site.runs.models import SEED_LENGTH
from robustpop_site.runs.serializers import PinsField, RoundOptionsSerializer
from solver import GOALS, PLACE_OPTIONS, PREFERENCES

FORMAT = 1
MANIFEST = "archive.json"
VERSION = "versions/{}.json"
READING = "readings/{}.json"
ORIGINAL = "originals/{}"
RESULT = "results/{}.json"
MATCHING = "allocations/{}.json"
POLL = "polls/{}.json"

# One object of the manifest. The serializer below that bears its name gives its keys.
Entry = dict[str, Any]


def _text(length: int | None = None, **options: Any) -> CharField:
    return CharField(max_length=length, trim_whitespace=False, **options)


class Authored(Serializer):
    author = _text(254)
    created_at = DateTimeField()


class OriginalEntry(Serializer):
    id = UUIDField()
    name = _text(NAME_LENGTH, allow_blank=True)
    role = ChoiceField(FileRole.values)
    position = IntegerField(min_value=0, max_value=1000)


class VersionEntry(Authored):
    id = UUIDField()
    name = _text(NAME_LENGTH)
    note = _text(allow_blank=True)
    based_on = UUIDField(allow_null=True)
    uploaded = BooleanField()
    originals = OriginalEntry(many=True)


class CommentEntry(Authored):
    text = _text()


class DrawEntry(Authored):
    seed = _text(SEED_LENGTH)


class RunEntry(Authored):
    id = UUIDField()
    versions = ListField(child=UUIDField(), min_length=1)
    rerun_of = UUIDField(allow_null=True)
    model = ModelChoiceField()
    goal = ChoiceField(GOALS)
    place = ChoiceField(PLACE_OPTIONS, default="any")
    leftovers = BooleanField(default=False)
    prefer = ChoiceField(PREFERENCES, allow_blank=True)
    time_limit = FloatField(min_value=0)
    until_stalled = BooleanField(default=False)
    fallback = BooleanField()
    seed = IntegerField(min_value=0, max_value=2**31 - 1)
    pins = PinsField()
    bans = PairsField()
    rounds = RoundOptionsSerializer(allow_null=True, default=None)
    solver_version = _text(40)
    state = ChoiceField([State.FINISHED.value, State.FAILED.value, State.CANCELLED.value])
    failure = ChoiceField(Failure.values, allow_blank=True)
    error = _text(allow_blank=True)
    started_at = DateTimeField(allow_null=True)
    finished_at = DateTimeField()
    comments = CommentEntry(many=True)
    draws = DrawEntry(many=True, default=list)


class FinalEntry(Authored):
    run = UUIDField()


class MatchingEntry(Authored):
    id = UUIDField()
    name = _text(NAME_LENGTH)
    origin = ChoiceField(MatchingOrigin.values)


class InstanceEntry(Authored):
    id = UUIDField()
    name = _text(NAME_LENGTH)
    description = _text(allow_blank=True)
    tags = ListField(child=_text(TAG_LENGTH))
    model = ModelChoiceField()
    updated_at = DateTimeField()
    binned_at = DateTimeField(allow_null=True)
    versions = VersionEntry(many=True, allow_empty=False)
    runs = RunEntry(many=True)
    final = FinalEntry(allow_null=True)
    allocations = MatchingEntry(many=True)
    exclusions = PairsField(default=list)


class ActivityEntry(Authored):
    instance = UUIDField(allow_null=True)
    action = _text(40)
    text = _text()


class Manifest(Serializer):
    format = IntegerField()
    robustpop = _text()
    team = _text(NAME_LENGTH)
    exported_at = DateTimeField()
    instances = InstanceEntry(many=True)
    polls = ListField(child=UUIDField(), default=list)
    activity = ActivityEntry(many=True)
