"""What the upload routes accept."""

from typing import Any

from django.core.files.uploadedfile import UploadedFile
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers
from rest_framework.fields import empty
from rest_framework.utils.html import is_html_input

from robustpop_site.api.fields import ModelChoiceField, NameField, PairsField, Strict
from robustpop_site.api.paging import PageQuery
from robustpop_site.api.parsers import load_json
from robustpop_site.imports.models import FileRole
from robustpop_site.imports.services.saving import PASTED
from robustpop_site.library.models import NAME_LENGTH
from robustpop_site.library.serializers import title_field
from solver.formats import REPAIRS, SIDE_ROLES, WORDS, WRITERS, Source

# Each role's field for files, its field for pasted text, and the name that such text goes by.
ROLES = {
    FileRole.PREFERENCES: ("file", "text", PASTED),
    FileRole.CAPACITIES: ("capacities", "capacities_text", "Pasted capacities"),
    FileRole.JOB_PREFERENCES: ("job_preferences", "job_preferences_text", "Pasted rankings"),
}


class SideColumnsSerializer(serializers.Serializer):
    table = NameField(max_length=2000, help_text="A table's `place`, or the name of its file or sheet.")
    role = serializers.ChoiceField(SIDE_ROLES)
    columns = NameField(max_length=20_000, help_text="A heading, a letter or `#number`; `F:H` is a range.")


class SideHeaderRowSerializer(serializers.Serializer):
    table = NameField(max_length=2000)
    row = serializers.IntegerField(min_value=0, max_value=10**9, help_text="0 for none.")


class ReadOptionsSerializer(Strict):
    """Options named like the flags of `robustpop convert`. A question's `key` is one of them."""

    key_noun = "option"

    model = ModelChoiceField(required=False)
    capacity = serializers.IntegerField(min_value=0, max_value=10**9, required=False)
    header_row = serializers.IntegerField(
        min_value=0, max_value=10**9, required=False, help_text="0 for none."
    )
    same_job = PairsField(required=False, help_text="Pairs of a slip and the job that it means.")
    time_slots = serializers.BooleanField(
        required=False, help_text="Read each of a question's `slots`, to be saved as a version for each."
    )
    side_columns = serializers.ListField(child=SideColumnsSerializer(), max_length=500, required=False)
    side_header_rows = serializers.ListField(child=SideHeaderRowSerializer(), max_length=50, required=False)

    def get_fields(self) -> dict[str, serializers.Field]:
        fields = super().get_fields()
        for key, words in WORDS.items():
            fields[key] = serializers.ChoiceField(words, required=False)
        for key in (
            "encoding",
            "separator",
            "sheet",
            "id_column",
            "job_column",
            "rank_column",
            "capacity_column",
            "day_column",
            "day",
            "priority_column",
            "assigned_column",
        ):
            fields[key] = NameField(max_length=2000, required=False)
        for key in (
            "person_columns",
            "choice_columns",
            "ignore_columns",
            "ignore_rows",
            "order",
            "job_order",
        ):
            fields[key] = serializers.ListField(
                child=NameField(max_length=2000), max_length=5000, required=False
            )
        return fields

    def get_value(self, dictionary: Any) -> Any:
        """In a multipart form the options are one field of JSON."""
        value = dictionary.get(self.field_name, empty)
        if is_html_input(dictionary) and value is not empty:
            return load_json(value.encode() if isinstance(value, str) else value.read(1_000_000), "options")
        return value


@extend_schema_field({"type": "string", "format": "binary"})
class SourceField(serializers.FileField):
    def __init__(self, **kwargs: Any) -> None:
        super().__init__(allow_empty_file=True, **kwargs)

    def to_internal_value(self, data: Any) -> Any:
        if not isinstance(data, UploadedFile):
            raise serializers.ValidationError("Send a file as multipart/form-data, or its contents as text.")
        name = "".join(c for c in data.name or "" if c.isprintable())
        return Source(data.read(), name[-NAME_LENGTH:] or "file")


def pasted_field() -> serializers.CharField:
    return NameField(required=False, allow_blank=True, help_text="Pasted contents, in place of the file.")


class FilesSerializer(serializers.Serializer):
    file = SourceField(required=False, help_text="The people's choices, in any format that RobustPop reads.")
    text = pasted_field()
    capacities = serializers.ListField(
        child=SourceField(), max_length=5, required=False, help_text="Capacities, groups or both."
    )
    capacities_text = pasted_field()
    job_preferences = SourceField(required=False, help_text="The jobs' rankings of people.")
    job_preferences_text = pasted_field()
    options = ReadOptionsSerializer(required=False)

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        files = {}
        for role, (file_key, text_key, name) in ROLES.items():
            given, text = attrs.pop(file_key, None), attrs.pop(text_key, "")
            sources = given if isinstance(given, list) else [given] if given else []
            sources += [Source.from_text(text, name)] if text else []
            if len(sources) > 1 and role != FileRole.CAPACITIES:
                raise serializers.ValidationError(f"Give {file_key} or {text_key}, not both.")
            if sources:
                files[role] = sources
        return {**attrs, "files": files}


class NamingSerializer(serializers.Serializer):
    name = title_field(allow_blank=True, help_text="Of the new instance; by default, the file's.")
    version_name = title_field(allow_blank=True)
    model = ModelChoiceField(
        required=False, help_text="By default the instance's, or the one that the files fit."
    )
    team = serializers.UUIDField(required=False, allow_null=True, help_text="Your personal team if left out.")


class NewUploadSerializer(FilesSerializer, NamingSerializer):
    instance = serializers.UUIDField(
        required=False, allow_null=True, help_text="Make a version of this instance."
    )

    def get_fields(self) -> dict[str, serializers.Field]:
        about = "Save it as soon as it reads. If a small file does not, the answer is 400."
        return {**super().get_fields(), "save": serializers.BooleanField(default=False, help_text=about)}

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        attrs = super().validate(attrs)
        if FileRole.PREFERENCES not in attrs["files"]:
            raise serializers.ValidationError({"file": "Give a file of choices, or paste them as text."})
        return attrs


class UploadChangeSerializer(FilesSerializer):
    """What is given replaces what was there, `options` as a whole."""

    remove = serializers.ListField(child=serializers.ChoiceField(FileRole.values[1:]), required=False)


class UploadSaveSerializer(NamingSerializer):
    revision = serializers.IntegerField(
        min_value=1,
        max_value=2**31 - 1,
        required=False,
        help_text="As last read. If it has moved on, the answer is 409.",
    )


class RepairQuery(PageQuery):
    kind = serializers.ChoiceField(list(REPAIRS), required=False)


class VersionExportQuery(serializers.Serializer):
    format = serializers.ChoiceField(list(WRITERS), default="json")


class AllocationFileSerializer(serializers.Serializer):
    file = SourceField(required=False, help_text="Who has which place: JSON, text, CSV or a workbook.")
    text = pasted_field()

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if bool(attrs.get("file")) == bool(attrs.get("text")):
            raise serializers.ValidationError("Give either a file or text.")
        return {"source": attrs.get("file") or Source.from_text(attrs["text"], PASTED)}
