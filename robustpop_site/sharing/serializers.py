"""Links as the API takes and gives them."""

from datetime import datetime
from typing import Any

from django.utils import timezone
from rest_framework import serializers

from robustpop_site.api.links import public_url
from robustpop_site.sharing import seeds
from robustpop_site.sharing.models import Link

LAST_YEAR = 9000  # Later dates overflow when they change time zone.


class NewLinkSerializer(serializers.Serializer):
    hide_names = serializers.BooleanField(default=True, help_text="Replace people's names with numbers.")
    hide_places = serializers.BooleanField(default=False, help_text="The places' names too.")
    expires_at = serializers.DateTimeField(allow_null=True, default=None, help_text="Null for never.")
    note = serializers.CharField(
        max_length=200, allow_blank=True, default="", help_text="For the team; never shown under the link."
    )

    def validate_expires_at(self, moment: datetime | None) -> datetime | None:
        if moment and not (moment > timezone.now() and moment.year < LAST_YEAR):
            raise serializers.ValidationError(f"Choose a time in the future, before the year {LAST_YEAR}.")
        return moment

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if attrs["hide_places"] and not attrs["hide_names"]:
            raise serializers.ValidationError({"hide_places": "Places can be hidden only along with people."})
        return attrs


class LinkSerializer(serializers.Serializer):
    id = serializers.UUIDField()
    token = serializers.CharField()
    url = serializers.SerializerMethodField(help_text="The page to send to people.")
    note = serializers.CharField(allow_blank=True)
    hide_names = serializers.BooleanField()
    hide_places = serializers.BooleanField()
    expires_at = serializers.DateTimeField(allow_null=True)
    expired = serializers.BooleanField()
    warning = serializers.SerializerMethodField(help_text="Set if the hiding of names could be undone.")
    author = serializers.CharField()
    created_at = serializers.DateTimeField()

    def get_url(self, link: Link) -> str:
        page = "/timetable" if link.run.rounds else ""
        return public_url(self.context["request"], f"/shared/{link.token}{page}")

    def get_warning(self, link: Link) -> str | None:
        return seeds.warning_for(link.run) if link.hide_names else None
