"""What the sign-up form asks beyond allauth's own fields."""

from django import forms
from django.http import HttpRequest

from robustpop_site.accounts import services
from robustpop_site.accounts.models import User


class SignupExtras(forms.Form):
    name = forms.CharField(
        label="Your name",
        max_length=150,
        required=False,
        help_text="Optional. Teammates see it beside your work.",
        widget=forms.TextInput(attrs={"autocomplete": "name"}),
    )
    field_order = ["name", "email", "password1"]

    def signup(self, request: HttpRequest, user: User) -> None:
        services.rename_user(user=user, name=self.cleaned_data["name"] or user.name)
