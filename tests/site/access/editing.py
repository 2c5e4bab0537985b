from tests.site.access.registry import ANYONE, EDITOR, VIEWER, Route, thing


@thing
def example(world):
    return "final-year-projects"


def own_team(world):
    return {"team": str(world.team.pk), "agents": 3}


def other_team(world):
    return {"body": own_team(world.other)}


ROUTES = [
    Route("POST", "/versions/{version}/edits/", EDITOR, body={"edits": []}),
    Route(
        "POST",
        "/versions/{version}/what-if/",
        VIEWER,
        body=lambda world: {"run": str(world.run.pk)},
        foreign=[lambda world: {"body": {"run": str(world.other.run.pk)}}],
    ),
    Route(
        "GET",
        "/versions/{second_version}/differences/",
        VIEWER,
        query=lambda world: {"since": str(world.version.pk)},
        foreign=[lambda world: {"query": {"since": str(world.other.version.pk)}}],
    ),
    Route("GET", "/runs/{run}/pairs/", VIEWER),
    Route("GET", "/examples/", ANYONE),
    Route("POST", "/examples/{example}/", EDITOR, body=own_team, foreign=[other_team]),
    Route("POST", "/generate/", EDITOR, body=own_team, foreign=[other_team]),
]
