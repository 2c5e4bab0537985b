from unittest import mock

from robustpop_site.runs import services
from tests.site.access.registry import EDITOR, SIGNED_IN, VIEWER, Route, thing


@thing
def run(world):
    """Finished: tests run tasks at once."""
    return services.submit(user=world.owner, versions=[world.version, world.second_version])


@thing
def queued_run(world):
    with mock.patch("robustpop_site.jobs.broker.publish", return_value=False):
        return services.submit(user=world.owner, versions=[world.version])


def ids(*rows):
    return [str(row.pk) for row in rows]


ROUTES = [
    Route(
        "GET",
        "/runs/",
        SIGNED_IN,
        foreign=[
            lambda world: {"query": {"instance": str(world.other.instance.pk)}},
            lambda world: {"query": {"team": str(world.other.team.pk)}},
        ],
    ),
    Route(
        "POST",
        "/runs/",
        EDITOR,
        body=lambda world: {"versions": ids(world.version)},
        foreign=[
            lambda world: {"body": {"versions": ids(world.version, world.other.version)}},
            lambda world: {
                "body": {"versions": ids(world.version), "instance": str(world.other.instance.pk)}
            },
        ],
    ),
    Route("GET", "/runs/{run}/", VIEWER),
    Route("POST", "/runs/{queued_run}/cancel/", EDITOR),
    Route("POST", "/runs/{queued_run}/stop/", EDITOR),
    Route(
        "POST",
        "/runs/{run}/retry/",
        EDITOR,
        body={},
        foreign=[lambda world: {"body": {"versions": ids(world.version, world.other.version)}}],
    ),
]
