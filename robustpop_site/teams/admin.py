"""Teams for operators, who can give a new owner to a team whose owner is unreachable."""

from typing import Any

from django.contrib import admin
from django.core.exceptions import ValidationError
from django.forms import BaseInlineFormSet
from django.http import HttpRequest

from robustpop_site.api.admin import ReadOnlyAdmin
from robustpop_site.teams.models import Activity, Invitation, Membership, Role, Team


class KeepsAnOwner(BaseInlineFormSet):
    def clean(self) -> None:
        super().clean()
        rows = [getattr(form, "cleaned_data", {}) for form in self.forms]
        owners = [row.get("user") for row in rows if row.get("role") == Role.OWNER and not row.get("DELETE")]
        if not owners:
            raise ValidationError("A team needs an owner.")
        if self.instance.personal_of and self.instance.personal_of not in owners:
            self.instance.personal_of = None


class Members(admin.TabularInline):
    model = Membership
    formset = KeepsAnOwner
    fields = ["user", "role"]
    autocomplete_fields = ["user"]
    extra = 0


@admin.register(Team)
class TeamAdmin(admin.ModelAdmin):
    list_display = ["name", "personal_of", "created_at"]
    list_select_related = ["personal_of"]
    search_fields = ["name", "memberships__user__email"]
    readonly_fields = ["personal_of", "created_at"]
    inlines = [Members]

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False


@admin.register(Invitation)
class InvitationAdmin(ReadOnlyAdmin):
    list_display = ["team", "role", "email", "expires_at"]
    deletable = True


@admin.register(Activity)
class ActivityAdmin(ReadOnlyAdmin):
    list_display = ["created_at", "team", "author", "text"]
    list_select_related = ["team", "created_by"]
    search_fields = ["team__name", "text"]
    ordering = ["-created_at"]
