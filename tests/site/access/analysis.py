from robustpop_site.analysis import services
from tests.site.access.registry import EDITOR, LINK, VIEWER, Route, thing

VOTES = ["votes", "votes/voters", "votes/chains"]
THEORY = ["", "agents/", "jobs/", "groups/", "picture/", "cases/"]
RIVAL = {"rival": "baseline:serial-dictatorship:1"}
DRAFT = {"name": "By hand", "pairs": [["Ada", "Robot"]]}


@thing
def saved_matching(world):
    return services.save_matching(
        instance=world.instance,
        user=world.owner,
        name=f"{world.label} by hand",
        origin="edited",
        matching={"Ada": "Robot"},
    )


def foreign_keys(field, **rest):
    return [
        lambda world: {"query": {**rest, field: f"run:{world.other.run.pk}"}},
        lambda world: {"query": {**rest, field: f"saved:{world.other.saved_matching.pk}"}},
    ]


def foreign_version(world):
    return {"query": {"versions": str(world.other.version.pk), "matching": "baseline:rank-maximal:1"}}


def foreign_base(world):
    return {"body": {**DRAFT, "base": f"saved:{world.other.saved_matching.pk}"}}


def saved(world):
    return {"matching": f"saved:{world.saved_matching.pk}"}


EITHER_SIDE = foreign_keys("matching") + foreign_keys("rival", matching="baseline:rank-maximal:1")

ROUTES = [
    *(Route("GET", f"/runs/{{run}}/{part}/", VIEWER, query=RIVAL, foreign=EITHER_SIDE) for part in VOTES),
    *(Route("GET", f"/shared/{{link_token}}/{part}/", LINK, query=RIVAL) for part in VOTES),
    *(
        Route(
            "GET",
            f"/instances/{{instance}}/{part}/",
            VIEWER,
            query=saved,
            foreign=[foreign_version, *EITHER_SIDE],
        )
        for part in VOTES
    ),
    *(Route("GET", f"/runs/{{run}}/{part}/", VIEWER) for part in ("matchings", "analysis")),
    *(Route("GET", f"/shared/{{link_token}}/{part}/", LINK) for part in ("matchings", "analysis")),
    Route("GET", "/instances/{instance}/matchings/", VIEWER, foreign=[foreign_version]),
    Route("POST", "/instances/{instance}/matchings/", EDITOR, body=DRAFT, foreign=[foreign_base]),
    Route("POST", "/instances/{instance}/matchings/check/", VIEWER, body=DRAFT, foreign=[foreign_base]),
    *(
        Route(
            "GET",
            f"/instances/{{instance}}/{part}/",
            VIEWER,
            foreign=[foreign_version, *foreign_keys("matching")],
        )
        for part in ("matchings/rows", "matrix")
    ),
    Route("GET", "/matchings/{saved_matching}/", VIEWER),
    Route("PUT", "/matchings/{saved_matching}/", EDITOR, body={"name": "Renamed"}),
    Route("DELETE", "/matchings/{saved_matching}/", EDITOR),
    Route("GET", "/runs/{run}/why-not/", VIEWER, query={"agent": "Ada", "job": "Robot"}),
    Route("GET", "/runs/{run}/why-not/names/", VIEWER),
    Route("GET", "/runs/{run}/fragility/", VIEWER),
    Route("GET", "/runs/{run}/fragility/agents/", VIEWER),
    *(Route("GET", f"/runs/{{run}}/theory/{part}", VIEWER) for part in THEORY),
    Route("GET", "/runs/{run}/theory/hybrids/", VIEWER),
]
