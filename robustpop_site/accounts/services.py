"""Writes to accounts."""

from datetime import timedelta

from allauth.account.models import EmailAddress
from django.db.models import F
from django.utils import timezone

from robustpop_site.accounts.models import RateWindow, Token, User
from robustpop_site.accounts.secrets import digest, new_secret
from robustpop_site.settings.env import Rate

# Noting every use would turn each read into a write.
NOTE_USE_EVERY = timedelta(minutes=5)


def create_token(*, user: User, name: str) -> tuple[Token, str]:
    """A new token and its secret, which cannot be recovered later."""
    secret = new_secret("rp_")
    return Token.objects.create(user=user, name=name, digest=digest(secret), hint=secret[:7]), secret


def note_token_use(*, token: Token) -> None:
    now = timezone.now()
    if token.last_used_at is None or now - token.last_used_at > NOTE_USE_EVERY:
        Token.objects.filter(pk=token.pk).update(last_used_at=now)


def revoke_token(*, token: Token) -> None:
    token.delete()


def rename_user(*, user: User, name: str) -> None:
    user.name = name
    user.save(update_fields=["name"])


def change_password(*, user: User, password: str) -> None:
    user.set_password(password)
    user.save(update_fields=["password"])


def forget_other_addresses(*, user: User) -> None:
    """Drop every address of theirs but the one that they sign in with."""
    EmailAddress.objects.filter(user=user).exclude(email=user.email).delete()


def count_request(*, key: str, rate: Rate) -> float:
    """Count a request against the limit `key`. Gives 0 if there is room, or else the seconds to wait."""
    now = timezone.now()
    room = RateWindow.objects.filter(key=key, ends_at__gt=now, used__lt=rate.requests)
    if room.update(used=F("used") + 1):
        return 0
    RateWindow.objects.filter(ends_at__lte=now).delete()
    ends_at = now + timedelta(seconds=rate.seconds)
    window, opened = RateWindow.objects.get_or_create(key=key, defaults={"ends_at": ends_at})
    return 0 if opened or room.update(used=F("used") + 1) else max((window.ends_at - now).total_seconds(), 1)
