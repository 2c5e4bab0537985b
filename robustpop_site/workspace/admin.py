"""Users for operators. They are here because deleting one reaches into every app."""

from typing import Any

from django.contrib import admin
from django.contrib.auth.admin import UserAdmin as BaseUserAdmin
from django.http import HttpRequest

from robustpop_site.accounts import services
from robustpop_site.accounts.models import User
from robustpop_site.teams.services import personal_team
from robustpop_site.workspace.services import accounts


@admin.register(User)
class UserAdmin(BaseUserAdmin):
    ordering = ["email"]
    list_display = ["email", "name", "is_active", "is_staff", "date_joined", "last_login"]
    search_fields = ["email", "name"]
    readonly_fields = ["date_joined", "last_login"]
    fieldsets = [
        (None, {"fields": ["email", "name", "password", "date_joined", "last_login"]}),
        ("Permissions", {"fields": ["is_active", "is_staff", "is_superuser", "groups", "user_permissions"]}),
    ]
    add_fieldsets = [(None, {"fields": ["email", "name", "usable_password", "password1", "password2"]})]

    def save_model(self, request: HttpRequest, obj: User, form: Any, change: bool) -> None:
        super().save_model(request, obj, form, change)
        personal_team(obj)
        if "email" in form.changed_data:
            services.forget_other_addresses(user=obj)

    def get_deleted_objects(self, objs: Any, request: HttpRequest) -> tuple[Any, Any, Any, Any]:
        """Deletion follows the same rules as on the account page."""
        listed = [f"{user.email}, with every team that nobody else is in" for user in objs]
        blocked = [
            f"{user} is the only owner of “{team}”"
            for user in objs
            for team in accounts.teams_left_without_owner(user)
        ]
        return listed, {"users": len(listed)}, set(), blocked

    def delete_model(self, request: HttpRequest, obj: User) -> None:
        accounts.delete_account(user=obj)

    def get_actions(self, request: HttpRequest) -> dict[str, Any]:
        """One at a time: two owners deleted together could leave a team with none."""
        return {}
