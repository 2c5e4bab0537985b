"""Links for operators: to find and to revoke. Their tokens are not shown."""

from django.contrib import admin

from robustpop_site.api.admin import ReadOnlyAdmin
from robustpop_site.sharing.models import Link


@admin.register(Link)
class LinkAdmin(ReadOnlyAdmin):
    deletable = True
    list_display = ["__str__", "run__instance", "created_by", "created_at", "hide_names", "expires_at"]
    list_filter = ["hide_names"]
    list_select_related = ["run__instance", "created_by"]
    search_fields = ["=token", "note", "run__instance__name"]
