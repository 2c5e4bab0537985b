"""Password reset for a server without mail."""

from argparse import ArgumentParser
from typing import Any

from allauth.account.forms import default_token_generator
from allauth.account.utils import user_pk_to_url_str
from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.management.base import BaseCommand, CommandError
from django.core.validators import validate_email
from django.urls import reverse

from robustpop_site.accounts.models import User


class Command(BaseCommand):
    help = "Print a link with which one user can choose a new password. It works once, for three days."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("email")
        parser.add_argument("--create", action="store_true", help="make the account if there is none")
        parser.add_argument("--url", help="the server's address (default: ROBUSTPOP_URL, or 127.0.0.1:8000)")

    def handle(self, *args: Any, email: str, create: bool, url: str | None, **options: Any) -> None:
        try:
            validate_email(email)
        except ValidationError:
            raise CommandError(f"{email!r} is not an email address.") from None
        user = User.objects.filter(email=email.lower()).first()
        if user is None and not create:
            raise CommandError(f"No account has the address {email}. Add --create to make one.")
        user = user or User.objects.create_user(email)
        key = {"uidb36": user_pk_to_url_str(user), "key": default_token_generator.make_token(user)}
        server = (url or settings.PUBLIC_URL or "http://127.0.0.1:8000").rstrip("/")
        self.stdout.write(server + reverse("account_reset_password_from_key", kwargs=key))
