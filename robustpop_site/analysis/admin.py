"""Saved allocations for operators: to look at and to delete."""

from django.contrib import admin

from robustpop_site.analysis.models import SavedMatching
from robustpop_site.api.admin import ReadOnlyAdmin


@admin.register(SavedMatching)
class SavedMatchingAdmin(ReadOnlyAdmin):
    deletable = True
    list_display = ["name", "instance", "origin", "size", "created_by", "created_at"]
    list_select_related = ["instance", "created_by"]
    search_fields = ["name", "instance__name"]
