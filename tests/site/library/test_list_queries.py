"""List pages cost the same few queries at any length, and load no preferences or results."""

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from robustpop_site.accounts.services import create_token
from robustpop_site.runs.services import submit
from robustpop_site.teams.services import create_team
from robustpop_site.teams.services.invitations import invite
from robustpop_site.workspace.services import instances as lifecycle

LISTS = [
    "me/",
    "tokens/",
    "teams/",
    "teams/{team}/members/",
    "teams/{team}/invitations/",
    "teams/{team}/activity/",
    "instances/",
    "instances/{instance}/versions/",
    "tags/",
    "bin/",
    "runs/",
    "runs/?instance={instance}",
]


@pytest.mark.parametrize("path", LISTS)
def test_a_longer_list_takes_no_more_queries(
    path, api, owner, team, instance, make_user, make_instance, document
):
    def grow(number):
        user = make_user(f"member{number}", team, "owner")
        create_team(user=owner, name="Another")
        create_token(user=owner, name="Another")
        invite(team=team, user=user, role="viewer")
        another = make_instance(document, user=user)
        another.tags.create(name=f"tag {number}")
        lifecycle.put_in_bin(instance=make_instance(document, user=user), user=user)
        api(user).post(f"/api/v1/instances/{instance.pk}/versions/", document)
        submit(user=user, versions=[instance.versions.last(), another.versions.get()])

    def measure():
        with CaptureQueriesContext(connection) as queries:
            response = api(owner).get("/api/v1/" + path.format(team=team.pk, instance=instance.pk))
        assert response.status_code == 200
        return len(response.content), [query["sql"] for query in queries]

    grow(0)
    small, few = measure()
    for number in (1, 2, 3):
        grow(number)
    large, many = measure()
    assert large > small
    assert len(many) == len(few) <= 12
    assert not [sql for sql in many if '"blob"' in sql]
