"""`Prefer: respond-async`, cancelling, and changes that a worker makes."""

import io
import json
from dataclasses import replace
from datetime import timedelta
from unittest import mock

import pytest
from django.db import OperationalError
from django.utils import timezone
from rest_framework.test import APIClient

from robustpop_site.archive.writing import write
from robustpop_site.jobs import broker, conf, execution
from robustpop_site.jobs.models import Job
from robustpop_site.jobs.offloading import base, replay
from robustpop_site.jobs.services import lifecycle, parts
from robustpop_site.jobs.sweep import sweep
from robustpop_site.jobs.watch import Watch
from robustpop_site.library.models import Instance
from robustpop_site.sharing.models import Link
from robustpop_site.sharing.services import create_link
from solver import Cancelled, explain

pytestmark = pytest.mark.usefixtures("everything_is_large")

ASYNC = {"Prefer": "respond-async"}


def ask(client, path, body=None, **options):
    send = client.get if body is None else client.post
    response = send(f"/api/v1/{path}", body, headers=ASYNC, **options)
    assert (response.status_code, response["Location"]) == (202, response.json()["url"])
    return response["Location"]


def collect(client, job):
    return client.get(client.get(job).json()["output"])


def test_a_link_holder_polls_and_collects_until_the_link_is_revoked(api, owner, run, work):
    link, client = create_link(run=run, user=owner, hide_names=True), api()
    job = ask(client, f"shared/{link.token}/export/?format=csv")
    waiting = client.get(job).json()
    assert (waiting["state"], waiting["message"], waiting["output"]) == (
        "queued",
        "Waiting for a free worker.",
        None,
    )
    work()
    assert b"Person 1" in collect(client, job).content
    assert client.get(f"{job}output/").status_code == 404  # It would skip the check of the link's expiry.
    link.delete()
    assert client.get(job).status_code == 404


def test_a_job_is_cancelled_when_the_last_of_its_callers_gives_up(api, owner, viewer, run, work):
    clients = [api(owner), api(viewer)]
    jobs = [ask(client, f"runs/{run.pk}/export/") for client in clients]
    for client, job, state in zip(clients, jobs, ("queued", "cancelled"), strict=True):
        assert client.delete(job).status_code == 204
        assert Job.objects.get().state == state
    again = ask(clients[0], f"runs/{run.pk}/export/")
    work()
    assert b"Ada" in collect(clients[0], again).content


def test_a_refusal_to_the_first_caller_is_not_kept_for_the_next(api, owner, viewer, run, work):
    ask(api(viewer), f"runs/{run.pk}/export/")
    viewer.memberships.all().delete()
    work()
    job = ask(api(owner), f"runs/{run.pk}/export/")
    work()
    assert collect(api(owner), job).status_code == 200


def test_a_download_outlives_its_worker(api, owner, run, work):
    job = ask(api(owner), f"runs/{run.pk}/export/")
    lost = lifecycle.claim(Job.objects.all(), Job.objects.get().pk, conf.REQUESTS)
    parts.write(lost.pk, lost.attempt, [b"half a fi"])
    Job.objects.update(heartbeat_at=timezone.now() - timedelta(hours=1))
    sweep()
    assert api(owner).get(job).json()["stage"] == "retrying"
    work()
    sweep()
    assert b"Ada" in collect(api(owner), job).content
    assert [part.attempt for part in lost.parts.all()] == [2]


def test_the_long_lane_stands_in_for_a_missing_worker(api, owner, run, work, monkeypatch):
    ask(api(owner), f"runs/{run.pk}/export/")
    workers = {conf.QUICK: 1, conf.LONG: 1, conf.REQUESTS: 0}
    monkeypatch.setattr(broker, "status", lambda fresh=False: broker.Status(True, workers))
    sweep()
    assert broker.publish.call_args.kwargs["lane"] == Job.objects.get().lane == conf.LONG


def test_a_caller_does_not_wait_for_ever_without_a_worker(api, owner, run, work, monkeypatch):
    monkeypatch.setattr(broker, "status", lambda fresh=False: broker.Status(False))
    monkeypatch.setattr(conf, "STALE_SECONDS", 0.01)
    response = api(owner).post(f"/api/v1/runs/{run.pk}/links/", {})
    assert (response.status_code, response["Retry-After"]) == (503, "10")
    assert Job.objects.get().state == "cancelled"


def test_nobody_can_queue_without_end(api, owner, run, work, monkeypatch):
    monkeypatch.setattr(base, "MOST_QUEUED", 1)
    link = create_link(run=run, user=owner, hide_names=False)
    ask(api(), f"shared/{link.token}/places/")
    assert api().get(f"/api/v1/shared/{link.token}/names/", headers=ASYNC).status_code == 429
    ask(api(owner), f"runs/{run.pk}/places/")


def test_an_archive_is_imported_by_a_worker(api, owner, team, run, work):
    write(team, file := io.BytesIO())
    file.seek(0)
    job = ask(api(owner), f"teams/{team.pk}/archive/", {"file": file}, format="multipart")
    assert Instance.objects.count() == 1
    work()
    answer = collect(api(owner), job)
    assert (answer.status_code, answer.json()) == (201, {"instances": 1, "versions": 1, "runs": 1})
    assert api(owner).delete(job).json()["code"] == "too_late"


@pytest.mark.parametrize(("ending", "status"), [("", 201), ("]", 400)])
def test_a_large_json_body_is_parsed_by_the_worker_alone(ending, status, owner, document, work, monkeypatch):
    monkeypatch.setattr(base, "INLINE_JSON_BYTES", 10)
    client = APIClient(enforce_csrf_checks=True, headers={"X-CSRFToken": "a" * 32})
    client.force_login(owner)
    client.cookies["csrftoken"] = "a" * 32
    with mock.patch("robustpop_site.api.parsers.load_json") as parse:
        job = ask(client, "instances/", json.dumps(document) + ending, content_type="application/json")
    parse.assert_not_called()
    work()
    assert collect(client, job).status_code == status


def test_a_cancelled_change_is_not_made_by_a_worker_that_had_begun(api, owner, run, work):
    job = ask(api(owner), f"runs/{run.pk}/links/", {})
    claimed = lifecycle.claim(Job.objects.all(), Job.objects.get().pk, conf.REQUESTS)
    api(owner).delete(job)
    with pytest.raises(Cancelled):
        replay.replay(claimed, Watch(claimed))
    assert not Link.objects.exists()


def test_a_change_is_not_made_again_after_its_worker_is_lost(api, owner, run, work):
    job = ask(api(owner), f"runs/{run.pk}/links/", {})
    with mock.patch.object(parts, "write", side_effect=OperationalError), pytest.raises(OperationalError):
        execution.execute(Job.objects.all(), Job.objects.get().pk, conf.REQUESTS, watched=False)
    Job.objects.update(heartbeat_at=timezone.now() - timedelta(hours=1))
    sweep()
    work()
    assert "The change was made" in api(owner).get(job).json()["message"]
    assert Link.objects.count() == 1


def test_a_search_that_a_moment_does_not_settle_goes_to_a_worker(api, owner, run, monkeypatch):
    monkeypatch.setattr(conf, "INLINE_PAIRS", 10_000)
    limits, real = [], explain.why_not

    def slow(*arguments, time_limit, **options):
        limits.append(time_limit)
        return replace(real(*arguments, time_limit=time_limit, **options), out_of_time=time_limit < 1)

    monkeypatch.setattr(explain, "why_not", slow)
    answer = api(owner).get(f"/api/v1/runs/{run.pk}/why-not/?agent=Cy&job=Garden&time_limit=4").json()
    assert (limits, answer["out_of_time"], Job.objects.count()) == ([0.5, 4], False, 1)
