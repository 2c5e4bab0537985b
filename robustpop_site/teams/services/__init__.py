"""Writes to teams. Callers check access first, with `teams.access`."""

from robustpop_site.teams.services.personal import destination_team, personal_team
from robustpop_site.teams.services.teams import create_team, rename_team

__all__ = ["create_team", "destination_team", "personal_team", "rename_team"]
