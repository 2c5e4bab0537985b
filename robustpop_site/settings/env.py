"""Typed readers for environment variables. A variable that is empty counts as unset."""

import os
import re
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from django.core.exceptions import ImproperlyConfigured
from platformdirs import user_data_path

SECONDS = {"s": 1, "m": 60, "h": 3600, "d": 86400}


class Rate(NamedTuple):
    """At most `requests` in `seconds`."""

    requests: int
    seconds: int


def text(name: str, default: str = "") -> str:
    return os.environ.get(name, "").strip() or default


def words(name: str) -> list[str]:
    """A list separated by commas or spaces."""
    return text(name).replace(",", " ").split()


def integer(name: str, default: int) -> int:
    try:
        return int(text(name) or default)
    except ValueError:
        raise _wrong(name, "a whole number") from None


def number(name: str, default: float) -> float:
    try:
        return float(text(name) or default)
    except ValueError:
        raise _wrong(name, "a number") from None


def flag(name: str, default: bool = False) -> bool:
    value = text(name).lower()
    if value in ("1", "true", "yes", "on"):
        return True
    if value in ("0", "false", "no", "off"):
        return False
    if value:
        raise _wrong(name, "on or off")
    return default


def choice(name: str, choices: Sequence[str]) -> str:
    """One of `choices`; the first is the default."""
    value = text(name, choices[0]).lower()
    if value not in choices:
        raise _wrong(name, f"one of {', '.join(choices)}")
    return value


def rate(name: str, default: str) -> Rate | None:
    """A rate such as `30/m` or `5/10s`, or None for `off`."""
    value = text(name, default).lower()
    if value == "off":
        return None
    match = re.fullmatch(r"([1-9]\d*)/([1-9]\d*)?([smhd])", value)
    if not match:
        raise _wrong(name, "a rate such as 30/m (s, m, h or d), or off")
    return Rate(int(match[1]), int(match[2] or 1) * SECONDS[match[3]])


def data_dir() -> Path:
    """The data folder: `ROBUSTPOP_DATA_DIR`, or the platform's place for a user's data."""
    chosen = text("ROBUSTPOP_DATA_DIR")
    return Path(chosen).expanduser().resolve() if chosen else user_data_path("robustpop", appauthor=False)


def _wrong(name: str, expected: str) -> ImproperlyConfigured:
    return ImproperlyConfigured(f"{name} must be {expected}, not {os.environ.get(name)!r}.")
