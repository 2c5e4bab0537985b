"""Tokens for operators. The admin signs in through allauth, so the same rate limits apply."""

from allauth.account.decorators import secure_admin_login
from django.contrib import admin

from robustpop_site.accounts.models import Token
from robustpop_site.api.admin import ReadOnlyAdmin

admin.site.login = secure_admin_login(admin.site.login)  # type: ignore[method-assign]
admin.site.site_header = admin.site.site_title = "RobustPop administration"


@admin.register(Token)
class TokenAdmin(ReadOnlyAdmin):
    list_display = ["name", "user", "hint", "created_at", "last_used_at"]
    search_fields = ["user__email", "hint"]
    deletable = True
