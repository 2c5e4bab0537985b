"""Jobs for operators: to look at, and to delete, which also stops one."""

from django.contrib import admin

from robustpop_site.api.admin import ReadOnlyAdmin
from robustpop_site.jobs.models import Job


@admin.register(Job)
class JobAdmin(ReadOnlyAdmin):
    deletable = True
    list_display = ["id", "kind", "team", "created_at", "state", "lane", "attempt", "failure", "output_size"]
    list_filter = ["kind", "state", "failure"]
    list_select_related = ["team"]
    ordering = ["-created_at"]
    exclude = ["arguments", "output"]
