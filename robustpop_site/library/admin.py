"""The library for operators: sizes, owners and dates, but no preferences."""

from django.contrib import admin

from robustpop_site.api.admin import ReadOnlyAdmin
from robustpop_site.library.models import Instance, Version


@admin.register(Instance)
class InstanceAdmin(ReadOnlyAdmin):
    list_display = ["name", "team", "author", "updated_at", "binned_at"]
    list_select_related = ["team", "created_by"]
    search_fields = ["name", "team__name"]
    ordering = ["-updated_at"]


@admin.register(Version)
class VersionAdmin(ReadOnlyAdmin):
    list_display = ["name", "instance", "agent_count", "job_count", "pair_count", "created_at"]
    search_fields = ["name", "instance__name"]
    ordering = ["-created_at"]
