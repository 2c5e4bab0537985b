from robustpop_site.results import services
from tests.site.access.registry import EDITOR, LINK, VIEWER, Route, thing

READINGS = ["result", "rows", "places", "names", "picture", "export"]


@thing
def comment(world):
    return services.add_comment(run=world.run, user=world.editor, text=f"Seen by {world.label}")


ROUTES = [
    *(Route("GET", f"/runs/{{run}}/{reading}/", VIEWER) for reading in READINGS),
    *(Route("GET", f"/shared/{{link_token}}/{reading}/", LINK) for reading in READINGS),
    Route("GET", "/runs/{run}/comments/", VIEWER),
    Route("POST", "/runs/{run}/comments/", EDITOR, body={"text": "Agreed"}),
    Route("DELETE", "/comments/{comment}/", EDITOR),
    Route("GET", "/runs/{run}/final/", VIEWER),
    Route("PUT", "/runs/{run}/final/", EDITOR),
    Route("DELETE", "/runs/{run}/final/", EDITOR),
]
