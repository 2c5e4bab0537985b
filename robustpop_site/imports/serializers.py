"""What the upload routes answer."""

from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from robustpop_site.api.errors import ProblemSerializer
from robustpop_site.api.fields import ModelChoiceField, PairsField
from robustpop_site.imports.inputs import ReadOptionsSerializer
from robustpop_site.imports.models import FileRole, State, Upload
from robustpop_site.imports.services import reading
from robustpop_site.jobs.models import ACTIVE, Job
from robustpop_site.jobs.status_message import UNSERVED_STAGES, status_message
from solver.formats import LAYOUTS, REPAIRS, VIEW_ROLES


def texts(**options: Any) -> serializers.ListField:
    return serializers.ListField(child=serializers.CharField(allow_blank=True), **options)


class StoredFileSerializer(serializers.Serializer):
    id = serializers.UUIDField()
    role = serializers.ChoiceField(FileRole.values)
    name = serializers.CharField()
    size = serializers.IntegerField()


class ReadingSummarySerializer(serializers.Serializer):
    model = ModelChoiceField()
    agent_count = serializers.IntegerField()
    job_count = serializers.IntegerField()
    group_count = serializers.IntegerField()
    seat_count = serializers.IntegerField()
    pair_count = serializers.IntegerField()
    has_rankings = serializers.BooleanField()


class Labelled(serializers.Serializer):
    def get_fields(self) -> dict[str, serializers.Field]:
        return {**super().get_fields(), "label": serializers.CharField()}


class QuestionChoiceSerializer(Labelled):
    value = serializers.CharField()
    preview = texts(default=list, help_text="The first people's lists under this answer.")
    evidence = texts(default=list, help_text="What speaks for this reading, and against it.")


class ReaderQuestionSerializer(serializers.Serializer):
    key = serializers.CharField(help_text="The option that settles it.")
    text = serializers.CharField()
    place = serializers.CharField()
    choices = QuestionChoiceSerializer(many=True)
    answer = texts(allow_null=True, help_text="Null while the question is open.")
    assumed = serializers.BooleanField(help_text="Whether the reader chose the answer.")
    ordered = serializers.BooleanField(help_text="Whether the answer is several choices, best first.")
    slots = texts(
        default=list, help_text="The choices' names, if they could be time slots: see `time_slots`."
    )


class RepairCountSerializer(Labelled):
    kind = serializers.ChoiceField(list(REPAIRS))
    count = serializers.IntegerField()


class RepairSerializer(serializers.Serializer):
    kind = serializers.ChoiceField(list(REPAIRS))
    message = serializers.CharField()
    place = serializers.CharField()
    line = serializers.IntegerField(allow_null=True)
    suggestion = texts(
        min_length=2, max_length=2, allow_null=True, help_text="A pair for the option `same_job`."
    )


class TableRowSerializer(serializers.Serializer):
    line = serializers.IntegerField()
    cells = texts()


class TableViewSerializer(serializers.Serializer):
    sheet = serializers.CharField(allow_null=True)
    sheets = texts()
    header_row = serializers.IntegerField()
    headings = texts()
    rows = TableRowSerializer(many=True, help_text="The first few.")
    layout = serializers.ChoiceField(LAYOUTS, allow_null=True)
    roles = serializers.ListField(
        child=serializers.ChoiceField(VIEW_ROLES, allow_blank=True),
        help_text="For each column; empty if it is not used.",
    )
    place = serializers.CharField(
        default="", help_text="Its name in messages, and in the option `side_columns`."
    )
    holds = serializers.ChoiceField(
        ["choices", "places", "rankings", "people"],
        allow_blank=True,
        default="choices",
        help_text="Empty if it was not read.",
    )


class ReadSlotSerializer(serializers.Serializer):
    name = serializers.CharField()
    summary = serializers.CharField()


class OwnNumbersSerializer(serializers.Serializer):
    column = serializers.CharField(allow_null=True, help_text="Its heading, or null if the file has none.")
    wanted = serializers.DictField(
        child=serializers.IntegerField(), help_text="Fits a run's `rounds.wanted`."
    )


class ReadingReportSerializer(serializers.Serializer):
    file_format = serializers.CharField(allow_blank=True)
    description = serializers.CharField(allow_blank=True)
    summary = ReadingSummarySerializer(allow_null=True)
    questions = ReaderQuestionSerializer(many=True)
    repairs = RepairCountSerializer(many=True)
    table = TableViewSerializer(allow_null=True)
    side_tables = serializers.ListField(child=TableViewSerializer(), default=list)
    first_list = serializers.CharField(
        default="", allow_blank=True, help_text="Such as `Ada: 1 Robot, 2 Kite`."
    )
    slots = serializers.ListField(
        child=ReadSlotSerializer(),
        default=list,
        help_text="Its time slots, if it was read as several. All else but the repairs is of the first.",
    )
    problems = ProblemSerializer(many=True)


class UploadSerializer(serializers.Serializer):
    id = serializers.UUIDField()
    state = serializers.ChoiceField(State.values)
    message = serializers.SerializerMethodField(help_text="What is happening, while it is queued or read.")
    revision = serializers.IntegerField()
    team = serializers.UUIDField(source="team_id")
    instance = serializers.UUIDField(source="instance_id", allow_null=True)
    version = serializers.UUIDField(source="version_id", allow_null=True, help_text="Set once it is saved.")
    files = serializers.SerializerMethodField()
    options = ReadOptionsSerializer()
    report = serializers.SerializerMethodField(help_text="Of the last reading that ended.")

    def get_message(self, upload: Upload) -> str:
        if upload.state not in reading.UNREAD:
            return ""
        job = Job.objects.filter(key=reading.job_key(upload), state__in=ACTIVE).first()
        stage, message = status_message(job) if job else ("reading", "Reading the file.")
        if stage in UNSERVED_STAGES:
            return "No worker can be reached just now. The file is safe, and will be read when one is back."
        return message

    @extend_schema_field(StoredFileSerializer(many=True))
    def get_files(self, upload: Upload) -> Any:
        return StoredFileSerializer(upload.files.defer("data"), many=True).data

    @extend_schema_field(ReadingReportSerializer(allow_null=True))
    def get_report(self, upload: Upload) -> Any:
        return ReadingReportSerializer(upload.report).data if upload.report else None


class OriginSerializer(serializers.Serializer):
    files = StoredFileSerializer(many=True, help_text="Empty for a version that was not uploaded.")
    options = ReadOptionsSerializer()
    report = ReadingReportSerializer(allow_null=True)


class ReadAllocationSerializer(serializers.Serializer):
    matching = PairsField()
    repairs = RepairSerializer(many=True)
