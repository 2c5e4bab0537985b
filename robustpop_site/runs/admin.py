"""Runs for operators: to look at and to cancel, never to edit."""

from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest

from robustpop_site.api.admin import ReadOnlyAdmin
from robustpop_site.jobs.services import lifecycle
from robustpop_site.runs.models import Run


@admin.register(Run)
class RunAdmin(ReadOnlyAdmin):
    deletable = True
    list_display = ["id", "instance", "created_by", "created_at", "state", "lane", "attempt", "failure"]
    list_filter = ["state", "lane", "failure"]
    list_select_related = ["instance", "created_by"]
    ordering = ["-created_at"]
    search_fields = ["instance__name", "instance__team__name"]
    exclude = ["pins", "bans", "verdict"]
    actions = ["cancel"]

    @admin.action(description="Cancel the selected runs", permissions=["delete"])
    def cancel(self, request: HttpRequest, runs: QuerySet[Run]) -> None:
        count = lifecycle.cancel(Run.objects.filter(pk__in=runs.values("pk")))
        self.message_user(request, f"Cancelled {count}.")
