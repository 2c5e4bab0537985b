"""Comments and final marks for operators: to look at and to delete."""

from django.contrib import admin
from django.db.models import Model
from django.http import HttpRequest

from robustpop_site.results.models import Comment, Final


@admin.register(Comment, Final)
class RemarkAdmin(admin.ModelAdmin):
    list_display = ["__str__", "run__instance", "created_by", "created_at"]
    list_select_related = ["run__instance", "created_by"]
    search_fields = ["run__instance__name"]

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_change_permission(self, request: HttpRequest, obj: Model | None = None) -> bool:
        return False
