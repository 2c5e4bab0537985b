import solver
from robustpop_site.library import services
from robustpop_site.teams.services import personal_team
from robustpop_site.workspace.services import instances as lifecycle
from tests.site.access.registry import EDITOR, OWNER, SIGNED_IN, VIEWER, Route, thing

DOCUMENT = {
    "model": "one-sided",
    "agents": {"Ada": ["Robot", "Bridge", "Garden"], "Ben": ["Robot", "Bridge"], "Cy": ["Garden"]},
}
SECOND_DOCUMENT = {**DOCUMENT, "agents": {**DOCUMENT["agents"], "Ada": ["Robot", "Garden", "Bridge"]}}


def stored(world, name):
    return services.create_instance(
        team=world.team,
        user=world.owner,
        name=f"{world.label} {name}",
        tags=[world.label],
        contents=solver.Instance.from_dict(DOCUMENT),
    )


@thing
def instance(world):
    instance = stored(world, "projects")
    contents = solver.Instance.from_dict(SECOND_DOCUMENT)
    services.add_version(instance=instance, user=world.owner, contents=contents)
    return instance


@thing
def version(world):
    return world.instance.versions.get(number=1)


@thing
def second_version(world):
    return world.instance.versions.get(number=2)


@thing
def binned(world):
    instance = stored(world, "rubbish")
    lifecycle.put_in_bin(instance=instance, user=world.owner)
    return instance


def own_team(world):
    return {"team": str(personal_team(world.caller or world.owner).pk)}


def other_team(part, **more):
    return [lambda world: {part: {"team": str(world.other.team.pk), **more}}]


ROUTES = [
    Route("GET", "/instances/", SIGNED_IN, foreign=other_team("query")),
    Route(
        "POST",
        "/instances/",
        EDITOR,
        body=lambda world: {**DOCUMENT, "team": str(world.team.pk)},
        foreign=other_team("body", **DOCUMENT),
    ),
    Route("GET", "/instances/{instance}/", VIEWER),
    Route("PATCH", "/instances/{instance}/", EDITOR, body={"revision": 1, "name": "Renamed"}),
    Route("DELETE", "/instances/{instance}/", EDITOR),
    Route("POST", "/instances/{instance}/copy/", VIEWER, body=own_team, foreign=other_team("body")),
    Route("POST", "/instances/{instance}/move/", OWNER, body=own_team, foreign=other_team("body")),
    Route("GET", "/instances/{instance}/versions/", VIEWER),
    Route("POST", "/instances/{instance}/versions/", EDITOR, body=DOCUMENT),
    Route("GET", "/versions/{version}/", VIEWER),
    Route("GET", "/versions/{version}/agents/", VIEWER),
    Route("GET", "/versions/{version}/jobs/", VIEWER),
    Route("GET", "/versions/{version}/groups/", VIEWER),
    Route("GET", "/tags/", SIGNED_IN, foreign=other_team("query")),
    Route("GET", "/bin/", SIGNED_IN, foreign=other_team("query")),
    Route("POST", "/bin/{binned}/restore/", EDITOR),
    Route("DELETE", "/bin/{binned}/", OWNER),
    Route("DELETE", "/teams/{team}/bin/", OWNER),
]
