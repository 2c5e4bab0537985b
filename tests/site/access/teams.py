from robustpop_site.teams.models import Role
from robustpop_site.teams.services import create_team, invitations
from tests.site.access.accounts import person
from tests.site.access.registry import LINK, OWNER, SIGNED_IN, VIEWER, Route, thing


@thing
def owner(world):
    return person(world, "Owner")


@thing
def editor(world):
    return person(world, "Editor")


@thing
def viewer(world):
    return person(world, "Viewer")


def staffed(world, name):
    team = create_team(user=world.owner, name=f"{world.label} {name}")
    team.memberships.create(user=world.editor, role=Role.EDITOR)
    team.memberships.create(user=world.viewer, role=Role.VIEWER)
    # A second owner, so that the first may leave.
    team.memberships.create(user=person(world, f"Deputy-of-{name}"), role=Role.OWNER)
    return team


@thing
def team(world):
    return staffed(world, "team")


@thing
def empty_team(world):
    return staffed(world, "annex")


@thing
def member(world):
    return world.team.memberships.get(user=world.viewer)


@thing
def invitation(world):
    return invitations.invite(team=world.team, user=world.owner, role=Role.VIEWER)[0]


@thing
def invitation_token(world):
    """To a team that none of the callers is in."""
    host = person(world, "Host")
    return invitations.invite(team=create_team(user=host, name="Hosts"), user=host, role=Role.VIEWER)[1]


ROUTES = [
    Route("GET", "/teams/", SIGNED_IN),
    Route("POST", "/teams/", SIGNED_IN, body={"name": "New"}),
    Route("GET", "/teams/{team}/", VIEWER),
    Route("PATCH", "/teams/{team}/", OWNER, body={"name": "Renamed"}),
    Route("DELETE", "/teams/{empty_team}/", OWNER),
    Route("GET", "/teams/{team}/members/", VIEWER),
    Route("PATCH", "/members/{member}/", OWNER, body={"role": "owner"}),
    Route("DELETE", "/members/{member}/", OWNER),
    Route("POST", "/teams/{team}/leave/", VIEWER),
    Route(
        "POST",
        "/teams/{team}/hand-over/",
        OWNER,
        body=lambda world: {"member": str(world.member.pk)},
        foreign=[lambda world: {"body": {"member": str(world.other.member.pk)}}],
    ),
    Route("GET", "/teams/{team}/retention/", VIEWER, query={"days": 30}),
    Route("PUT", "/teams/{team}/retention/", OWNER, body={"days": 30}),
    Route("GET", "/teams/{team}/activity/", VIEWER),
    Route("GET", "/teams/{team}/invitations/", OWNER),
    Route("POST", "/teams/{team}/invitations/", OWNER, body={"role": "editor"}),
    Route("DELETE", "/invitations/{invitation}/", OWNER),
    Route("GET", "/invitations/preview/", LINK, query=lambda world: {"token": world.invitation_token}),
    Route("POST", "/invitations/accept/", SIGNED_IN, body=lambda world: {"token": world.invitation_token}),
]
