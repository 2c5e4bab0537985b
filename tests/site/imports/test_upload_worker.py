"""Large uploads go to a worker, and outlive the loss of it or of the broker."""

from datetime import timedelta
from unittest import mock

import pytest
from django.utils import timezone

from robustpop_site.imports import conf, services
from robustpop_site.imports import sweep as upload_sweep
from robustpop_site.imports.models import State, Upload
from robustpop_site.imports.services import reading
from robustpop_site.jobs import broker, execution
from robustpop_site.jobs import conf as jobs_conf
from robustpop_site.jobs import sweep as job_sweep
from robustpop_site.jobs.celery_app import app
from robustpop_site.jobs.models import Job
from robustpop_site.library.models import Version
from robustpop_site.teams.models import Membership
from solver.formats import Source

LONG_AGO = timezone.now() - timedelta(hours=1)


def sweep():
    with mock.patch.object(broker, "status", return_value=broker.Status(up=True)):
        job_sweep.sweep()
        upload_sweep.sweep()


def deliver():
    job = Job.objects.get()
    execution.execute(Job.objects.all(), job.pk, job.lane, watched=False)


@pytest.fixture
def broker_down():
    return mock.patch("robustpop_site.jobs.broker.publish", return_value=False)


@pytest.fixture
def queued(editor, team, monkeypatch, broker_down):
    monkeypatch.setattr(conf, "INLINE_BYTES", 5)
    with broker_down:
        files = {"preferences": [Source.from_text("Ada: Robot")]}
        upload = services.create(user=editor, team=team, files=files, save_as={})
    return Upload.objects.filter(pk=upload.pk)


def test_an_upload_waits_for_the_broker_and_is_then_read(queued, api, owner):
    shown = api(owner).get(f"/api/v1/uploads/{queued.get().pk}/").json()
    assert shown["state"] == "queued" and "The file is safe" in shown["message"]
    sweep()
    assert queued.get().state == State.SAVED


def test_a_task_delivered_twice_saves_once(queued):
    for _ in range(2):
        deliver()
    assert Version.objects.count() == 1


def test_a_silent_worker_is_replaced(queued):
    queued.update(state=State.READING)
    Job.objects.update(state="running", attempt=1, heartbeat_at=timezone.now(), machine="elsewhere")
    sweep()
    assert queued.get().state == State.READING
    Job.objects.update(heartbeat_at=LONG_AGO)
    sweep()
    assert (queued.get().state, Job.objects.get().attempt) == (State.SAVED, 2)


def test_an_upload_that_kills_every_worker_ends_with_a_reason(queued):
    Job.objects.update(state="running", losses=jobs_conf.ATTEMPTS - 1, heartbeat_at=LONG_AGO)
    sweep()
    assert queued.get().state == State.INVALID
    assert "The worker stopped" in queued.get().report["problems"][0]["message"]


def test_a_reading_that_was_overtaken_stores_nothing(queued, broker_down):
    real = reading.read

    def overtaken(*args, **kwargs):
        services.revise(upload=queued.get(), files={}, remove=(), options={"capacity": 2})
        return real(*args, **kwargs)

    with broker_down, mock.patch.object(reading, "read", overtaken):
        deliver()
    assert queued.get().state == State.QUEUED and not Version.objects.exists()


def test_a_member_removed_meanwhile_saves_nothing(queued, editor, team):
    Membership.objects.filter(user=editor, team=team).delete()
    deliver()
    assert queued.get().state == State.INVALID and not Version.objects.exists()


@pytest.mark.parametrize(("voters", "state"), [(conf.INLINE_PAIRS + 1, "queued"), (9_000_000_000, "invalid")])
def test_a_small_file_for_many_people_is_not_built_in_the_web_process(api, owner, broker_down, voters, state):
    with broker_down:
        text = f"# ALTERNATIVE NAME 1: Robot\n{voters}: 1"
        assert api(owner).post("/api/v1/uploads/", {"text": text}).json()["state"] == state


def test_old_drafts_go_and_their_versions_stay(queued):
    deliver()
    queued.update(updated_at=timezone.now() - timedelta(hours=conf.DRAFT_HOURS + 1))
    sweep()
    assert not queued.exists() and Version.objects.get().original_files.count() == 1


@pytest.mark.parametrize("state", [State.QUEUED, State.READING])
@pytest.mark.parametrize("message_kept", [True, False])
def test_an_upload_that_the_release_left_unread_is_saved(queued, state, message_kept):
    Job.objects.all().delete()
    queued.update(state=state, updated_at=LONG_AGO)
    if message_kept:
        app.autodiscover_tasks(force=True)
        app.tasks["imports.read"](str(queued.get().pk))
    else:
        sweep()
    assert (queued.get().state, Version.objects.count()) == (State.SAVED, 1)
