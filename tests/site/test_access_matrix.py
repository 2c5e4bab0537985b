"""Every route of the OpenAPI schema, as every kind of caller. The routes are listed in access/."""

from contextlib import contextmanager
from urllib.parse import urlencode

import pytest
from django.db import transaction
from django.test import override_settings
from django.urls import URLResolver, get_resolver
from django.utils import timezone
from rest_framework.test import APIClient

from robustpop_site.api.schema_view import description
from robustpop_site.library.models import Instance
from robustpop_site.teams.models import Role
from robustpop_site.teams.services import members
from tests.site.access.accounts import person
from tests.site.access.registry import (
    ANYONE,
    EDITOR,
    LINK,
    OWNER,
    SELF,
    SIGNED_IN,
    THINGS,
    VIEWER,
    World,
    all_routes,
    shape,
)

OK = "ok"
CALLERS = ("owner", "editor", "viewer", "removed member", "outsider", "link holder", "anonymous")
EXPECTED = {
    ANYONE: (OK, OK, OK, OK, OK, OK, OK),
    LINK: (OK, OK, OK, OK, OK, OK, OK),
    SIGNED_IN: (OK, OK, OK, OK, OK, 401, 401),
    VIEWER: (OK, OK, OK, 404, 404, 401, 401),
    EDITOR: (OK, OK, 403, 404, 404, 401, 401),
    OWNER: (OK, 403, 403, 404, 404, 401, 401),
    SELF: (OK, 404, 404, 404, 404, 401, 401),
}
ROUTES = all_routes()


@pytest.fixture
def world(db):
    return World("Confidential")


@contextmanager
def undone():
    with transaction.atomic():
        yield
        transaction.set_rollback(True)


def send(client, route, world, **changes):
    def part(name):
        value = changes.get(name, getattr(route, name))
        return value(world) if callable(value) else value

    # Things are made here, outside the rollback.
    url, body = f"{route.url(world)}?{urlencode(part('query') or {}, doseq=True)}", part("body")
    with undone(), override_settings(**route.settings):
        if route.method == "GET":
            response = client.get(url)
        else:
            response = getattr(client, route.method.lower())(url, body, format=route.format)
        response.whole = response.getvalue()
    return response


def outcome(response):
    return OK if 200 <= response.status_code < 300 else response.status_code


def callers(world, api, route):
    """Each caller's user and client. The removed member's token dates from when they were an owner."""
    removed, outsider = person(World("Former"), "Removed"), person(World("Outside"), "Outsider")
    membership = world.team.memberships.create(user=removed, role=Role.OWNER)
    users = [world.owner, world.editor, world.viewer, removed, outsider, None, None]
    clients = [api(user) for user in users]
    members.remove(member=membership, user=world.owner)
    if "link_token" in THINGS and route.need not in (ANYONE, LINK):
        clients[CALLERS.index("link holder")].credentials(HTTP_AUTHORIZATION=f"Bearer {world.link_token}")
    return zip(CALLERS, users, clients, strict=True)


def hangs_from_instance(row, world):
    while row != world.instance and hasattr(row, "access_parent"):
        row = getattr(row, row.access_parent)
    return row == world.instance


def test_every_route_of_the_schema_is_known():
    described = [
        f"{method.upper()} {shape(path)}" for path, item in description()["paths"].items() for method in item
    ]
    known = {str(route) for route in ROUTES}
    assert not set(described) - known, "Add these routes to tests/site/access/."
    assert not known - set(described), "These routes are not in the schema."


def test_no_route_is_left_out_of_the_schema():
    served, waiting = set(), [("/", entry) for entry in get_resolver().url_patterns]
    while waiting:
        prefix, entry = waiting.pop()
        path = prefix + str(entry.pattern)
        if isinstance(entry, URLResolver):
            waiting += [(path, inner) for inner in entry.url_patterns]
        elif path.startswith("/api/"):
            served.add(shape(path.replace("<", "{").replace(">", "}").replace(":", "_")))
    assert served - {shape(path) for path in description()["paths"]} == {"/schema/", "/docs/"}


@pytest.mark.parametrize("route", ROUTES, ids=str)
def test_each_caller_gets_what_their_role_allows(route, world, api):
    if route.method == "GET" and route.need in (ANYONE, SIGNED_IN):
        world.fill()
    for (name, user, client), expected in zip(callers(world, api, route), EXPECTED[route.need], strict=True):
        world.caller = user
        response = send(client, route, world)
        assert outcome(response) == expected, f"As {name}: {response.whole[:500]}"
        if name not in ("owner", "editor", "viewer") and route.need != LINK:
            assert world.label.lower().encode() not in response.whole.lower(), f"The {name} saw too much."

    world.caller, client = world.owner, api(world.owner)
    for number, foreign in enumerate(route.foreign):
        response = send(client, route, world, **foreign(world))
        assert outcome(response) == 404, f"With foreign id {number}: {response.whole[:500]}"

    if route.method != "GET" and route.need not in (ANYONE, LINK):
        forged = APIClient(enforce_csrf_checks=True)
        forged.force_login(world.owner)
        response = send(forged, route, world)
        assert outcome(response) == 403 and b"CSRF" in response.whole

    names = route.things()
    is_shared = route.path.startswith("/shared/")
    if is_shared or any(hangs_from_instance(getattr(world, name), world) for name in names):
        Instance.objects.filter(pk=world.instance.pk).update(binned_at=timezone.now())
        assert outcome(send(client, route, world)) == 404, "It still answers from the bin."
