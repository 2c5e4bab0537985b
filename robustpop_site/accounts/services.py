"""Writes to accounts."""

from robustpop_site.accounts.models import Token, User
from robustpop_site.accounts.secrets import digest, new_secret


def create_token(*, user: User, name: str) -> tuple[Token, str]:
    """A new token and its secret, which cannot be recovered later."""
    secret = new_secret("rp_")
    return Token.objects.create(user=user, name=name, digest=digest(secret), hint=secret[:7]), secret
