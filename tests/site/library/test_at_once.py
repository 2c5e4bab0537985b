"""Requests that really overlap, each on its own database connection."""

import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.db import connection

from robustpop_site.settings.env import Rate
from robustpop_site.teams.services.invitations import invite

pytestmark = pytest.mark.django_db(transaction=True)


def at_once(clients, request):
    """The sorted statuses of `request(client, number)`, sent by all clients together."""
    barrier = threading.Barrier(len(clients))

    def send(number):
        barrier.wait(60)
        try:
            return request(clients[number], number).status_code
        finally:
            connection.close()

    with ThreadPoolExecutor(len(clients)) as pool:
        return sorted(pool.map(send, range(len(clients))))


def test_versions_saved_at_once_are_all_kept(api, editor, instance, document):
    url = f"/api/v1/instances/{instance.pk}/versions/"
    clients = [api(editor) for _ in range(6)]
    assert at_once(clients, lambda client, _: client.post(url, {**document, "name": "Mine"})) == [201] * 6
    assert [version.number for version in instance.versions.all()] == list(range(1, 8))


def test_one_of_several_edits_wins_and_the_rest_are_told(api, editor, instance):
    url = f"/api/v1/instances/{instance.pk}/"
    clients = [api(editor) for _ in range(6)]
    statuses = at_once(clients, lambda client, n: client.patch(url, {"revision": 1, "name": n, "tags": [n]}))
    assert statuses == [200] + [409] * 5
    saved = clients[0].get(url).json()
    assert saved["tags"] == [saved["name"]]


def test_owners_leaving_at_once_leave_one_behind(api, owner, make_user, team):
    clients = [api(owner), *(api(make_user(f"owner{n}", team, "owner")) for n in range(3))]
    assert at_once(clients, lambda client, _: client.post(f"/api/v1/teams/{team.pk}/leave/")) == [204] * 3 + [
        409
    ]
    assert team.memberships.get().role == "owner"


def test_an_invitation_opened_at_once_admits_one(api, owner, make_user, team):
    body = {"token": invite(team=team, user=owner, role="viewer")[1]}
    clients = [api(make_user(f"guest{n}")) for n in range(4)]
    assert (
        at_once(clients, lambda client, _: client.post("/api/v1/invitations/accept/", body))
        == [200] + [404] * 3
    )


def test_a_rate_limit_is_exact_across_connections(api, owner, document, settings):
    settings.RATE_LIMITS = {"upload": Rate(3, 3600)}
    clients = [api(owner) for _ in range(8)]
    assert (
        at_once(clients, lambda client, _: client.post("/api/v1/instances/", document))
        == [201] * 3 + [429] * 5
    )
