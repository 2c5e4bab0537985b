"""A team's retention time deletes what is old, and never without a week's notice."""

from datetime import datetime, timedelta

import pytest
from django.utils import timezone

from robustpop_site.library.models import Instance
from robustpop_site.library.services import mark_changed
from robustpop_site.runs.models import Run
from robustpop_site.runs.services import submit
from robustpop_site.teams.services import personal_team
from robustpop_site.teams.services.retention import set_retention
from robustpop_site.workspace.services.instances import put_in_bin
from robustpop_site.workspace.services.retention import enforce_retention


@pytest.fixture
def wait(monkeypatch):
    """`wait(days)` moves the clock on, sweeps, and gives the names of the instances that are left."""
    now = [timezone.now() + timedelta(hours=1)]

    def move_on(days):
        now[0] += timedelta(days=days)
        enforce_retention()
        return sorted(Instance.objects.values_list("name", flat=True))

    def tick():
        now[0] += timedelta(microseconds=1)
        return now[0]

    monkeypatch.setattr(timezone, "now", tick)
    return move_on


def days_left(row):
    return round((datetime.fromisoformat(row["deletes_at"]) - timezone.now()) / timedelta(days=1))


def test_old_instances_go_on_the_day_shown(
    api, owner, team, make_instance, document, wait, settings, mailoutbox
):
    settings.MAIL_ENABLED = True
    old, binned = make_instance(document, name="Old"), make_instance(document, name="Binned")
    make_instance(document, name="Elsewhere", team=personal_team(owner))
    submit(user=owner, versions=list(old.versions.all()))
    put_in_bin(instance=binned, user=owner)
    client, path = api(owner), f"/api/v1/instances/{old.pk}/"
    assert client.get(path).json()["deletes_at"] is None
    assert client.put(f"/api/v1/teams/{team.pk}/retention/", {"days": 30}).json()["retention_days"] == 30
    assert days_left(client.get(path).json()) == 30

    assert len(wait(22.9)) == 3 and not mailoutbox
    assert len(wait(0.2)) == len(wait(6.8)) == 3
    [mail] = mailoutbox
    assert mail.to == [owner.email] and "- Old, on " in mail.body and "Elsewhere" not in mail.body
    assert days_left(client.get(path).json()) == 0
    assert wait(0.3) == ["Elsewhere"] and not Run.objects.exists()
    lines = client.get(f"/api/v1/teams/{team.pk}/activity/", {"search": "“Old” for good"}).json()["results"]
    assert [(line["author"], line["action"]) for line in lines] == [
        ("RobustPop", "retention.deleted"),
        ("RobustPop", "retention.notice"),
    ]


def test_what_is_overdue_when_first_seen_still_gets_its_week(api, owner, team, instance, wait):
    """As when the time is first set, an old archive is imported, or the server has been off."""
    set_retention(team=team, user=owner, days=30)
    assert wait(400) == ["Projects"]
    assert days_left(api(owner).get(f"/api/v1/instances/{instance.pk}/").json()) == 7
    assert wait(6.9) == ["Projects"] and wait(0.2) == []


@pytest.mark.parametrize("change", ["the instance", "the time"])
def test_a_change_voids_the_notice(owner, team, instance, wait, change):
    set_retention(team=team, user=owner, days=30)
    wait(29)
    if change == "the instance":
        mark_changed(instance)
    else:
        set_retention(team=team, user=owner, days=31)
    assert wait(100) == ["Projects"] and wait(7.1) == []


def test_turning_it_off_keeps_everything(api, owner, team, instance, wait):
    set_retention(team=team, user=owner, days=30)
    wait(29)
    api(owner).put(f"/api/v1/teams/{team.pk}/retention/", {"days": None})
    assert wait(100) == wait(100) == ["Projects"]


def test_a_time_can_be_tried_out_without_setting_it(api, owner, team, instance, wait):
    wait(50)
    client, path = api(owner), f"/api/v1/teams/{team.pk}/retention/"
    assert [days_left(client.get(path, {"days": days}).json()["results"][0]) for days in (30, 90)] == [7, 40]
    assert client.get(path).json() == {"count": 0, "results": []}


@pytest.mark.parametrize("body", [{}, {"days": 0}, {"days": 6}, {"days": 10**9}, {"days": "soon"}])
def test_a_bad_time_is_refused(api, owner, team, body):
    refusal = api(owner).put(f"/api/v1/teams/{team.pk}/retention/", body)
    assert (refusal.status_code, refusal.json()["problems"][0]["place"]) == (400, "days")
