"""Writes to uploads. Callers check access first, with `teams.access`."""

from robustpop_site.imports.services.uploads import create, discard, revise

__all__ = ["create", "discard", "revise"]
