"""Comments and final marks for operators: to look at and to delete."""

from django.contrib import admin

from robustpop_site.api.admin import ReadOnlyAdmin
from robustpop_site.results.models import Comment
from robustpop_site.runs.models import Final


@admin.register(Comment, Final)
class RemarkAdmin(ReadOnlyAdmin):
    deletable = True
    list_display = ["__str__", "run__instance", "created_by", "created_at"]
    list_select_related = ["run__instance", "created_by"]
    search_fields = ["run__instance__name"]
