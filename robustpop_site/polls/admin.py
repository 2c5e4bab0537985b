"""Polls for operators, who may need to find one that sends unwanted mail. Ballots and links are not shown."""

from django.contrib import admin

from robustpop_site.api.admin import ReadOnlyAdmin
from robustpop_site.polls.models import Poll


@admin.register(Poll)
class PollAdmin(ReadOnlyAdmin):
    list_display = ["name", "team", "created_by", "created_at", "closes_at"]
    list_select_related = ["team", "created_by"]
    search_fields = ["name", "team__name", "created_by__email"]
