from datetime import timedelta
from unittest import mock

import pytest
from django.utils import timezone

from robustpop_site.runs import contents, services
from robustpop_site.sharing.models import Link


@pytest.fixture
def run(owner, version):
    return services.submit(user=owner, versions=[version])


@pytest.fixture
def share(api, editor, run):
    return lambda **body: api(editor).post(f"/api/v1/runs/{run.pk}/links/", body)


def visit(api, link, route="result", **query):
    return api().get(f"/api/v1/shared/{link['token']}/{route}/", query)


def test_a_link_with_names_shows_what_members_see(api, viewer, run, share):
    link = share(hide_names=False).json()
    assert link["url"] == f"http://testserver/shared/{link['token']}" and len(link["token"]) >= 43
    for route in ("result", "rows", "places", "picture"):
        assert visit(api, link, route).json() == api(viewer).get(f"/api/v1/runs/{run.pk}/{route}/").json()
    response = visit(api, link)
    assert response["X-Robots-Tag"] == "noindex" and "no-store" in response["Cache-Control"]


def test_names_are_hidden_unless_asked_for(api, share):
    rows = visit(api, share().json(), "rows").json()["results"]
    assert [row["person"] for row in rows] == ["Person 1", "Person 2", "Person 3"]
    assert {row["place"] for row in rows} == {"Robot", "Bridge", "Garden"}


def test_hidden_numbers_outlast_a_restart_and_the_first_screen_loads_no_preferences(api, share):
    link = share(hide_places=True).json()
    with mock.patch.object(contents, "read_run") as load:
        first = [visit(api, link, route, page_size=25).json() for route in ("rows", "result", "picture")]
    assert not load.called
    contents._kept.clear()
    assert visit(api, link, "rows", ordering="person").json() == first[0]
    assert {row["place"] for row in first[0]["results"]} == {f"Hidden place {n}" for n in (1, 2, 3)}


def test_a_dead_link_is_like_one_that_never_was(api, editor, instance, share):
    revoked, expired, binned = (share().json() for _ in range(3))
    assert [visit(api, link, "rows").status_code for link in (revoked, expired, binned)] == [200] * 3
    never = visit(api, {"token": "x" * 43}, "rows")

    api(editor).delete(f"/api/v1/links/{revoked['id']}/")
    Link.objects.filter(pk=expired["id"]).update(expires_at=timezone.now())
    answers = [visit(api, link, "rows") for link in (revoked, expired)]
    assert visit(api, binned).status_code == 200
    instance.binned_at = timezone.now()
    instance.save()
    answers.append(visit(api, binned, "rows"))
    assert [(answer.status_code, answer.json()) for answer in answers] == [(404, never.json())] * 3


def test_a_link_lasts_until_it_expires(api, editor, run, share):
    link = share(expires_at=timezone.now() + timedelta(days=1), note="Board").json()
    assert visit(api, link).json()["expires_at"] == link["expires_at"]
    assert b"Board" not in visit(api, link).content
    assert api(editor).get(f"/api/v1/runs/{run.pk}/links/").json()["results"] == [link]


@pytest.mark.parametrize(
    "body",
    [
        {"expires_at": "2001-01-01T00:00:00Z"},
        {"expires_at": "9999-12-31T23:59:59-12:00"},
        {"hide_places": True, "hide_names": False},
    ],
)
def test_a_link_that_makes_no_sense_is_refused(share, body):
    assert share(**body).json()["problems"][0]["place"] == next(iter(body))


def test_a_link_opens_nothing_else(api, run, share):
    link = share(hide_names=False).json()
    assert [visit(api, link, route).status_code for route in ("comments", "links", "final")] == [404] * 3
    response = api().get(
        f"/api/v1/runs/{run.pk}/result/", headers={"Authorization": f"Bearer {link['token']}"}
    )
    assert response.status_code == 401
    assert not any(str(id) in visit(api, link).text for id in (run.pk, run.instance_id, link["id"]))
