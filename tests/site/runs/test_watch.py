"""When a run gives up its slot in the quick lane."""

import time

import pytest

from robustpop_site.jobs import conf
from robustpop_site.jobs.services import lifecycle
from robustpop_site.jobs.watch import Watch
from robustpop_site.runs.models import Run


@pytest.mark.parametrize(
    ("share", "stage", "others_wait", "lane"),
    [
        (0.05, "search", True, "quick"),
        (0.5, "search", False, "quick"),
        (0.5, "solve", True, "quick"),
        (0.5, "search", True, "long"),
        (1.5, "solve", False, "long"),
    ],
)
def test_a_run_moves_when_its_time_is_used_and_a_search_sooner_if_others_wait(
    submit, queue, monkeypatch, share, stage, others_wait, lane
):
    run = submit()
    if others_wait:
        submit()
    monkeypatch.setattr(time, "process_time", lambda: 0)
    watch = Watch(lifecycle.claim(Run.objects.all(), run.pk, conf.QUICK))
    watch.report(stage, "Working")
    monkeypatch.setattr(time, "process_time", lambda: share * conf.QUICK_SECONDS)
    assert watch.keep_hold() == (lane == "quick")
    run.refresh_from_db()
    assert (run.lane, run.state, run.losses) == (lane, "running" if lane == "quick" else "queued", 0)
