from robustpop_site.results import services
from robustpop_site.runs import services as runs
from tests.site.access.registry import ANYONE, EDITOR, LINK, VIEWER, Route, thing

READINGS = ["result", "rows", "places", "names", "picture", "chances", "export"]


@thing
def comment(world):
    return services.add_comment(run=world.run, user=world.editor, text=f"Seen by {world.label}")


@thing
def lottery_run(world):
    return runs.submit(user=world.editor, versions=[world.version], goal="lottery")


ROUTES = [
    Route("GET", "/verifier/", ANYONE),
    Route("POST", "/runs/{lottery_run}/draws/", EDITOR, body={"seed": "7"}),
    *(Route("GET", f"/runs/{{run}}/{reading}/", VIEWER) for reading in READINGS),
    *(Route("GET", f"/shared/{{link_token}}/{reading}/", LINK) for reading in READINGS),
    Route("GET", "/runs/{run}/comments/", VIEWER),
    Route("POST", "/runs/{run}/comments/", EDITOR, body={"text": "Agreed"}),
    Route("DELETE", "/comments/{comment}/", EDITOR),
    Route("GET", "/runs/{run}/final/", VIEWER),
    Route("PUT", "/runs/{run}/final/", EDITOR),
    Route("DELETE", "/runs/{run}/final/", EDITOR),
]
