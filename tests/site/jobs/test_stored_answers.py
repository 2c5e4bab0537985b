"""Large answers are worked out once, and go only to those who may have them, while they are true."""

from datetime import timedelta

import pytest
from django.utils import timezone

from robustpop_site.analysis.services import save_matching
from robustpop_site.jobs import conf
from robustpop_site.jobs.models import Job, Part
from robustpop_site.jobs.services import parts
from robustpop_site.runs import services as runs
from robustpop_site.sharing.services import create_link
from robustpop_site.teams.services import personal_team

pytestmark = pytest.mark.usefixtures("everything_is_large")

ROUTES = [
    "runs/{run}/rows/?ordering=-person",
    "runs/{run}/places/",
    "runs/{run}/pairs/",
    "runs/{run}/export/?format=csv",
    "runs/{run}/export/?format=html",
    "runs/{run}/votes/voters/",
    "runs/{run}/theory/",
    "runs/{run}/why-not/?agent=Ada&job=Nowhere",
    "instances/{instance}/matrix/",
    "versions/{version}/agents/",
    "versions/{version}/export/?format=preflib",
]


def get(client, path):
    return client.get(f"/api/v1/{path}")


def saved(instance, user, name="By hand"):
    return save_matching(instance=instance, user=user, name=name, origin="edited", matching={"Ada": "Robot"})


@pytest.mark.parametrize("route", ROUTES)
def test_a_worker_answers_as_the_web_process_would_and_only_once(
    route, api, owner, run, version, monkeypatch
):
    def whole(response):
        headers = {name: value for name, value in response.items() if name != "Expires"}
        return response.status_code, headers, response.getvalue()

    client, path = api(owner), route.format(run=run.pk, instance=run.instance_id, version=version.pk)
    monkeypatch.setattr(parts, "PART_BYTES", 100)
    first, second = whole(get(client, path)), whole(get(client, path))
    assert [job.attempt for job in Job.objects.all()] == [1]
    monkeypatch.setattr(conf, "INLINE_PAIRS", 10_000)
    assert first == second == whole(get(client, path))


def test_what_loads_nothing_large_needs_no_worker(api, owner, run):
    for route in ("result/", "rows/?page_size=10", "picture/", "matchings/"):
        assert get(api(owner), f"runs/{run.pk}/{route}").status_code == 200
    assert not Job.objects.exists()


def test_members_share_a_download_whatever_else_they_put_in_the_query(api, owner, viewer, outsider, run):
    path = f"runs/{run.pk}/export/"
    assert get(api(owner), path).content == get(api(viewer), f"{path}?format=csv&junk=1").content
    assert (Job.objects.count(), get(api(outsider), path).status_code) == (1, 404)


@pytest.mark.parametrize("route", ["export/?format=csv", "rows/?ordering=person", "votes/voters/"])
def test_a_link_that_hides_names_never_gets_what_others_got(route, api, owner, run):
    shown, hidden = (create_link(run=run, user=owner, hide_names=hide) for hide in (False, True))
    assert b"Ada" in get(api(owner), f"runs/{run.pk}/{route}").content
    assert b"Ada" in get(api(), f"shared/{shown.token}/{route}").content
    answer = get(api(), f"shared/{hidden.token}/{route}").content
    assert b"Person 1" in answer and b"Ada" not in answer


def test_a_stored_comparison_is_not_for_a_member_who_cannot_read_the_rival(
    api, owner, make_user, team, run, make_instance, document
):
    private = saved(make_instance(document, team=personal_team(owner)), owner)
    path = f"runs/{run.pk}/votes/?matching=baseline:rank-maximal:1&rival=saved:{private.pk}"
    assert get(api(owner), path).status_code == 200
    assert get(api(make_user("partner", team, "owner")), path).status_code == 404
    private.instance.delete()
    assert not Job.objects.exists()


def test_a_rename_ends_old_answers(api, owner, run):
    client, matching = api(owner), saved(run.instance, owner)
    paths = [f"runs/{run.pk}/export/?format=html", f"instances/{run.instance_id}/matrix/"]
    assert not any(b"Renamed" in get(client, path).content for path in paths)
    client.put(f"/api/v1/matchings/{matching.pk}/", {"name": "Renamed"})
    assert b"Renamed" in get(client, paths[1]).content
    client.patch(f"/api/v1/instances/{run.instance_id}/", {"revision": 1, "name": "Renamed"})
    assert b"Renamed" in get(client, paths[0]).content


def test_a_new_result_joins_the_matrix(api, owner, run, version):
    path = f"instances/{run.instance_id}/matrix/"
    before = len(get(api(owner), path).json()["rows"])
    runs.submit(user=owner, versions=[version], seed=1)
    assert len(get(api(owner), path).json()["rows"]) == before + 1


def test_an_archive_is_made_again_only_after_a_change_and_each_download_is_noted(api, owner, team, run):
    client = api(owner)

    def archives_made():
        assert get(client, f"teams/{team.pk}/archive/").status_code == 200
        return Job.objects.count()

    assert [archives_made(), archives_made()] == [1, 1]
    comment = client.post(f"/api/v1/runs/{run.pk}/comments/", {"text": "Good"}).json()
    assert archives_made() == 2
    client.delete(f"/api/v1/comments/{comment['id']}/")
    assert archives_made() == 3
    client.patch("/api/v1/me/", {"name": "Another name"})
    assert archives_made() == 4
    assert team.activity.filter(action="archive.exported").count() == 5


@pytest.mark.parametrize(("source", "left"), [("link", 3), ("run", 1), ("instance", 0), ("team", 0)])
def test_outputs_go_with_their_source(source, left, api, owner, team, run, version):
    link = create_link(run=run, user=owner, hide_names=True)
    get(api(), f"shared/{link.token}/export/")
    for path in (f"runs/{run.pk}/export/", f"versions/{version.pk}/export/", f"teams/{team.pk}/archive/"):
        get(api(owner), path)
    assert Part.objects.count() == 4
    {"link": link, "run": run, "instance": run.instance, "team": team}[source].delete()
    assert (Job.objects.count(), Part.objects.count()) == (left, left)


def test_an_output_past_the_cap_is_refused_and_not_kept(api, owner, run, monkeypatch):
    monkeypatch.setattr(conf, "MAX_OUTPUT_BYTES", 10)
    response = get(api(owner), f"runs/{run.pk}/export/")
    assert response.status_code == 413 and "larger than" in response.json()["detail"]
    assert not Part.objects.exists()


def test_the_store_drops_what_is_old_and_then_what_was_used_least(api, owner, run, monkeypatch):
    for hours in (conf.OUTPUT_HOURS + 1, 2, 1, 0):
        get(api(owner), f"runs/{run.pk}/places/?junk={hours}")
        newest = Job.objects.latest("created_at")
        Job.objects.filter(pk=newest.pk).update(used_at=timezone.now() - timedelta(hours=hours))
    ids = list(Job.objects.order_by("used_at").values_list("pk", flat=True))
    for room, kept in ((10, ids[1:]), (2, ids[2:]), (0, ids[3:])):
        monkeypatch.setattr(conf, "OUTPUT_STORE_BYTES", room * newest.output_size)
        parts.tidy()
        assert set(Part.objects.values_list("job", flat=True)) == set(kept)
