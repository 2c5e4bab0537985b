"""A large poll leaves the web process free."""

from unittest import mock

import pytest

from robustpop_site.jobs import conf
from robustpop_site.jobs.models import Job
from robustpop_site.polls import outcomes

LISTS = {"Ada": ["Robot", "Garden"], "Ben": ["Robot"], "Cy": ["Bridge"]}


@pytest.fixture
def on_a_worker(monkeypatch):
    """Makes a call as if everything were large, and requires that a worker answered it."""

    def call(poll, *request, **options):
        before = set(Job.objects.all())
        with monkeypatch.context() as patch:
            patch.setattr(conf, "INLINE_PAIRS", 0)
            answer = poll.call(*request, **options)
        assert set(Job.objects.all()) - before, request
        return answer

    return call


def test_a_worker_does_each_large_step_of_a_round(poll, on_a_worker):
    on_a_worker(poll, "post", "people/", {"people": [{"name": "Dee"}]}, status=201)
    on_a_worker(poll, "post", "places/", {"places": [{"name": "Kiln"}]}, status=201)
    version = on_a_worker(poll.answer(**LISTS), "post", "close/")["version"]
    body = {"versions": [version], "bans": [["Cy", "Kiln"]]}
    run = on_a_worker(poll, "post", "/runs/", body, status=201)["id"]
    assert on_a_worker(poll, "post", f"/runs/{run}/retry/", {}, status=201)["rerun_of"] == run
    assert on_a_worker(poll, "get", "publish/", {"run": run})["placed"] == 3
    assert on_a_worker(poll, "post", "publish/", {"run": run})["publication"]["run"] == run
    assert poll.ballot("Ada")["place"] == "Garden"
    poll.call("put", poll.person("Cy") + "ballot/", {"list": ["Bridge", "Garden"]})
    poll.close()
    assert on_a_worker(poll, "get", "late-change/")["stands"]
    roster = on_a_worker(poll, "get", f"/versions/{version}/roster/")
    body = {"name": "Again", "places": roster["places"], "people": roster["people"]}
    assert on_a_worker(poll, "post", "/polls/", body, status=201)["people_count"] == 4


def test_stored_answers_go_with_the_poll(poll, on_a_worker):
    run = poll.answer(**LISTS).run()
    on_a_worker(poll, "get", "publish/", {"run": run})
    on_a_worker(poll, "post", "people/", {"people": [{"name": "Dee"}]}, status=201)
    poll.call("delete", status=204)
    assert not Job.objects.exists()


def test_a_published_allocation_is_laid_out_once_for_all_its_readers(poll):
    with mock.patch.object(outcomes, "Reasons", wraps=outcomes.Reasons) as laid_out:
        poll.answer(Ada=["Robot"], Ben=["Robot"], Cy=["Robot"]).publish()
        missed = [row for name in LISTS for row in poll.ballot(name)["result"]["missed"]]
    assert (len(missed), laid_out.call_count) == (2, 1)


def test_a_list_that_no_poll_could_hold_is_refused_at_the_door(poll):
    assert poll.put("Ada", ["x" * 100] * 30_000, status=413)["code"] == "too_large"
    assert len(poll.put("Ada", [str(k) for k in range(20_001)], status=400)["problems"]) == 1
