"""Links for operators: to find and to revoke. Their tokens are not shown."""

from django.contrib import admin
from django.http import HttpRequest

from robustpop_site.sharing.models import Link


@admin.register(Link)
class LinkAdmin(admin.ModelAdmin):
    list_display = ["__str__", "run__instance", "created_by", "created_at", "hide_names", "expires_at"]
    list_filter = ["hide_names"]
    list_select_related = ["run__instance", "created_by"]
    search_fields = ["=token", "note", "run__instance__name"]

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_change_permission(self, request: HttpRequest, obj: Link | None = None) -> bool:
        return False
