"""Random secrets that are shown once and stored as hashes."""

import hashlib
from secrets import token_urlsafe


def new_secret(prefix: str = "") -> str:
    return prefix + token_urlsafe(32)


def digest(secret: str) -> str:
    """A fast hash is enough: 256 random bits cannot be guessed, unlike a password."""
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()
