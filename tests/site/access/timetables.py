from dataclasses import replace

from robustpop_site.runs import services as runs
from robustpop_site.sharing import services as sharing
from tests.site.access import analysis, results
from tests.site.access.registry import LINK, VIEWER, Route, thing

PARTS = ["", "people/", "places/", "moves/", "export/"]
ROUNDS = {
    "/runs/{run}/": "/runs/{timetable}/rounds/{round}/",
    "/shared/{link_token}/": "/shared/{timetable_token}/rounds/{round}/",
}


@thing
def timetable(world):
    rounds = {
        "each": None,
        "wanted": {},
        "slots": ["Monday", "Tuesday"],
        "same_twice": True,
        "seats": {},
        "absent": {},
    }
    return runs.submit(user=world.owner, versions=[world.version], rounds=rounds)


@thing
def timetable_token(world):
    return sharing.create_link(run=world.timetable, user=world.owner, hide_names=True).token


@thing
def round(world):
    return 1


ROUTES = [
    *(Route("GET", f"/runs/{{timetable}}/timetable/{part}", VIEWER) for part in PARTS),
    *(Route("GET", f"/shared/{{timetable_token}}/timetable/{part}", LINK) for part in PARTS),
    *(
        replace(route, path=route.path.replace(whole, part), foreign=[])
        for route in (*results.ROUTES, *analysis.ROUTES)
        for whole, part in ROUNDS.items()
        if route.method == "GET"
        and route.path.startswith(whole)
        and not route.path.endswith(("comments/", "final/", "cases/", "hybrids/"))
    ),
]
