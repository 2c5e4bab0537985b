"""Who may sign up, by password or through OpenID Connect.

Someone who signs up on the way to `/invite/TOKEN` uses that invitation in the same transaction, so one
invitation can never open two accounts.
"""

import logging
import re
from collections.abc import Callable, Mapping
from typing import Any
from urllib.parse import urlsplit

from allauth.account.adapter import DefaultAccountAdapter
from allauth.account.utils import get_next_redirect_url
from allauth.core.exceptions import ImmediateHttpResponse
from allauth.socialaccount.adapter import DefaultSocialAccountAdapter
from allauth.socialaccount.models import SocialLogin
from django.conf import settings
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from rest_framework.exceptions import NotFound

from robustpop_site.accounts.models import User
from robustpop_site.teams.services import invitations, personal_team

logger = logging.getLogger(__name__)
JOINED = "joined_team"


class AccountAdapter(DefaultAccountAdapter):
    def is_open_for_signup(self, request: HttpRequest) -> bool:
        return _admits(settings.SIGNUP, get_next_redirect_url(request))

    def save_user(self, request: HttpRequest, user: User, form: Any, commit: bool = True) -> User:
        def save() -> User:
            return super(AccountAdapter, self).save_user(request, user, form, commit)

        if hasattr(form, "sociallogin"):
            return save()
        return _sign_up(request, save, settings.SIGNUP, get_next_redirect_url(request))

    def post_login(self, request: HttpRequest, user: User, **options: Any) -> HttpResponse:
        if team := request.session.pop(JOINED, None):
            options["redirect_url"] = f"/library?team={team}"
        return super().post_login(request, user, **options)

    def add_message(
        self, request: HttpRequest, level: int, message_template: str = "", *args: Any, **kwargs: Any
    ) -> None:
        """The browser application shows no messages, so these two would turn up late on some other page."""
        if not message_template.endswith(("/logged_in.txt", "/logged_out.txt")):
            super().add_message(request, level, message_template, *args, **kwargs)

    def send_mail(self, template_prefix: str, email: str, context: dict[str, Any]) -> None:
        """A mail server that is down must not stop someone from signing up."""
        try:
            super().send_mail(template_prefix, email, context | _public_addresses(context))
        except OSError:
            logger.exception("The mail server did not take a message.")

    def _get_login_attempts_cache_key(self, request: HttpRequest, **credentials: str) -> str:
        """allauth's own key holds the Host header, so each spelling of that would get a fresh allowance."""
        return credentials.get("email", credentials.get("username", "")).lower()


class SocialAdapter(DefaultSocialAccountAdapter):
    def is_open_for_signup(self, request: HttpRequest, sociallogin: SocialLogin) -> bool:
        return _admits(settings.OIDC_SIGNUP, sociallogin.state.get("next"))

    def populate_user(self, request: HttpRequest, sociallogin: SocialLogin, data: dict[str, Any]) -> User:
        user = super().populate_user(request, sociallogin, data)
        parts = [data["name"]] if data.get("name") else [data.get("first_name"), data.get("last_name")]
        user.name = " ".join(str(part) for part in parts if part)[:150]
        return user

    def save_user(self, request: HttpRequest, sociallogin: SocialLogin, form: Any = None) -> User:
        def save() -> User:
            return super(SocialAdapter, self).save_user(request, sociallogin, form)

        return _sign_up(request, save, settings.OIDC_SIGNUP, sociallogin.state.get("next"))


def _public_addresses(context: Mapping[str, object]) -> dict[str, object]:
    """A mail's links and site, moved from the Host header, which anyone may choose, to `ROBUSTPOP_URL`."""
    if not settings.PUBLIC_URL:
        return {}
    public = urlsplit(settings.PUBLIC_URL)
    links = {
        name: urlsplit(str(url))._replace(scheme=public.scheme, netloc=public.netloc).geturl()
        for name, url in context.items()
        if name.endswith("_url")
    }
    return {**links, "current_site": {"domain": public.netloc, "name": public.netloc}}


def _invitation_in(destination: str | None) -> str:
    match = re.fullmatch(r"/invite/([\w-]+)/?", destination or "")
    return match[1] if match else ""


def _admits(mode: str, destination: str | None) -> bool:
    return mode == "open" or invitations.valid(_invitation_in(destination)).exists()


@transaction.atomic
def _sign_up(request: HttpRequest, save: Callable[[], User], mode: str, destination: str | None) -> User:
    user = save()
    personal_team(user)
    try:
        request.session[JOINED] = str(invitations.accept(user=user, secret=_invitation_in(destination)).pk)
    except NotFound:
        if mode != "open":
            raise ImmediateHttpResponse(render(request, "account/signup_closed.html")) from None
    return user
