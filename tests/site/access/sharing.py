from robustpop_site.sharing import services
from tests.site.access.registry import EDITOR, Route, thing


@thing
def link(world):
    return services.create_link(run=world.run, user=world.owner, hide_names=True)


@thing
def link_token(world):
    return world.link.token


ROUTES = [
    Route("GET", "/runs/{run}/links/", EDITOR),
    Route("POST", "/runs/{run}/links/", EDITOR, body={"hide_names": True}),
    Route("DELETE", "/links/{link}/", EDITOR),
]
