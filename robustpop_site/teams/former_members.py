"""Taking the names of deleted accounts out of a team's activity and out of its own name.

A migration calls this too, with the models of its time, so everything is reached from the team.
"""

import re

from robustpop_site.teams.models import Team

# The lines of `services.members` that name someone other than their author. The name is the second group.
NAMING_LINES = {
    "member.role_changed": re.compile(r"(changed the role of )(.*)( to \w+)", re.DOTALL),
    "member.removed": re.compile(r"(removed )(.*)()", re.DOTALL),
    "team.handed_over": re.compile(r"(handed the team over to )(.*)()", re.DOTALL),
}
# The line that `services.invitations` leaves when it names a personal team after its owner.
NAMED_AFTER_OWNER = re.compile(r"renamed “Personal” to “(.*’s team)”", re.DOTALL)
NAMELESS_TEAM = "A former member’s team"


def forget_deleted_accounts(team: Team) -> None:
    """Call it once the accounts are gone. Lines that came in an archive are tied to no account, and stay."""
    _forget_in_lines(team)
    _forget_in_team_name(team)


def _forget_in_lines(team: Team) -> None:
    """People change their names, so a name stays only if it is still that of a member or an author here."""
    members = team.memberships.values_list("user__name", "user__email")
    authors = team.activity.values_list("created_by__name", "created_by__email").distinct()
    living = {name for pair in (*members, *authors) for name in pair}
    for line in team.activity.filter(action__in=NAMING_LINES, imported_author=""):
        match = NAMING_LINES[line.action].fullmatch(line.text)
        if match and match[2] not in living:
            team.activity.filter(pk=line.pk).update(text=f"{match[1]}someone{match[3]}")


def _forget_in_team_name(team: Team) -> None:
    renamings = team.activity.filter(action="team.renamed", imported_author="")
    texts = renamings.filter(created_by=None).values_list("text", flat=True)
    for name in [match[1] for text in texts if (match := NAMED_AFTER_OWNER.fullmatch(text))]:
        for line in renamings.filter(text__contains=name):
            renamings.filter(pk=line.pk).update(text=line.text.replace(name, NAMELESS_TEAM))
        if name in team.name:
            team.name = team.name.replace(name, NAMELESS_TEAM)[:200]
            team.save(update_fields=["name"])
