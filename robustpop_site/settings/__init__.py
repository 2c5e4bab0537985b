"""Django's settings, all taken from the environment.

The parts load when Django first asks for a setting, not on import, so that `env` can be imported
before the data folder is chosen.
"""

from functools import cache
from importlib import import_module
from typing import Any

PARTS = ("core", "security", "accounts", "api")


@cache
def _settings() -> dict[str, Any]:
    parts = [vars(import_module(f"{__name__}.{part}")) for part in PARTS]
    return {name: value for part in parts for name, value in part.items() if name.isupper()}


def __dir__() -> list[str]:
    return list(_settings())


def __getattr__(name: str) -> Any:
    if name.isupper() and name in _settings():
        return _settings()[name]
    raise AttributeError(name)
