"""Answering, and closing."""

import json
import logging
import threading
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta
from unittest import mock

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone
from rest_framework.test import APIClient

from robustpop_site.library.models import Version
from robustpop_site.polls.models import Poll
from robustpop_site.polls.sweep import sweep
from robustpop_site.settings.env import Rate
from robustpop_site.settings.log_secrets import HideSecrets


def time_is_up():
    Poll.objects.update(closes_at=timezone.now() - timedelta(seconds=1))


def test_closing_makes_a_version_with_the_silent_in_it(poll, stored):
    assert poll.put("Ada", ["Robot", ["Bridge", "Garden"]])["list"] == ["Robot", ["Bridge", "Garden"]]
    assert stored(poll.close()) == {
        "model": "one-sided",
        "agents": {"Ada": ["Robot", ["Bridge", "Garden"]], "Ben": [], "Cy": []},
        "jobs": {"Robot": {}, "Bridge": {}, "Garden": {"capacity": 2}},
    }
    assert poll.put("Ben", ["Robot"], status=409)["code"] == "closed"


def test_opening_a_link_writes_nothing_and_shows_nobody_else(poll):
    poll.answer(Ben=["Robot"])
    with CaptureQueriesContext(connection) as queries:
        response = poll.stranger.get(poll.url("Ada"))
    assert all(query["sql"].startswith("SELECT") for query in queries)
    assert (response.json()["list"], response.json()["place"]) == ([], None)
    assert not any(word in response.content for word in (b"Ben", b"example.org", poll.id.encode()))
    assert response["Referrer-Policy"] == "no-referrer" and "no-store" in response["Cache-Control"]


@pytest.mark.parametrize(
    ("ranking", "words"),
    [
        (["Robot", "Loom"], "not among your options"),
        (["Robot", "Kiln"], "not among your options"),
        (["Robot", "Robot"], "twice"),
        (["Robot"], "at least 2"),
        (["Robot", "Bridge", "Garden"], "at most 2"),
        ([["Robot", "Bridge"]], "no ties"),
        (["Robot", [], "Bridge"], "empty tie"),
        ("Robot", "Expected a list"),
    ],
)
def test_a_list_must_keep_to_the_poll(make_round, ranking, words):
    places = [{"name": name} for name in ("Robot", "Bridge", "Garden", "Kiln")]
    people = [{"name": "Ada", "excluded": ["Kiln"]}]
    poll = make_round(places=places, people=people, min_choices=2, max_choices=2, allow_ties=False)
    poll.put("Ada", ["Garden", "Robot"])
    assert words in poll.put("Ada", ranking, status=400)["detail"]
    assert poll.ballot("Ada")["list"] == ["Garden", "Robot"]


def test_a_second_tab_overwrites_nothing_but_a_repeat_is_no_conflict(poll):
    poll.put("Ada", ["Robot"], revision=0)
    assert poll.put("Ada", ["Robot"], revision=0)["revision"] == 1
    assert poll.put("Ada", ["Bridge"], revision=0, status=409)["code"] == "stale"
    assert poll.put("Ada", ["Bridge"])["revision"] == 2


def test_the_clock_opens_and_closes_it(make_round, stored):
    poll = make_round(opens_at="2099-01-01T00:00Z")
    assert poll.put("Ada", ["Robot"], status=409)["code"] == "not_open"
    poll.call("patch", "", {"opens_at": None})
    poll.put("Ada", ["Robot"])
    time_is_up()
    poll.put("Ben", ["Robot"], status=409)
    sweep()
    sweep()
    assert stored(Version.objects.get().pk)["agents"] == {"Ada": ["Robot"], "Ben": [], "Cy": []}
    assert poll.call("post", "reopen/", {})["state"] == "open"
    poll.put("Ben", ["Robot"])


def test_a_close_by_the_clock_that_fails_says_why(poll, settings):
    settings.MAX_PAIRS = 1
    poll.answer(Ada=["Robot", "Bridge"])
    time_is_up()
    sweep()
    assert "limit is 1" in poll.call("get")["warnings"][0]


def test_only_a_late_change_makes_a_new_version(poll, stored):
    first = poll.answer(Ada=["Robot"]).close()
    assert poll.close() == first
    poll.call("put", poll.person("Ben") + "ballot/", {"list": ["Bridge"]})
    assert poll.ballot("Ben")["on_behalf"] and poll.call("get")["changed"]
    second = Version.objects.get(pk=poll.close())
    assert (second.number, str(second.based_on_id), stored(second.pk)["agents"]["Ben"]) == (
        2,
        first,
        ["Bridge"],
    )


@pytest.mark.django_db(transaction=True)
@pytest.mark.parametrize("by_clock", [False, True])
def test_an_acknowledged_ballot_is_in_the_version_though_it_races_the_close(make_round, stored, by_clock):
    poll = make_round(people=[{"name": f"P{number}"} for number in range(48)])
    some_are_in = threading.Semaphore(0)

    def answer(name):
        try:
            return APIClient().put(poll.url(name), {"list": ["Robot"]}).status_code
        finally:
            some_are_in.release()
            connection.close()

    with ThreadPoolExecutor(6) as pool:
        statuses = pool.map(answer, poll.links)
        for _ in range(6):
            some_are_in.acquire()
        if by_clock:
            time_is_up()
            sweep()
        else:
            poll.close()
    statuses = dict(zip(poll.links, statuses, strict=True))
    agents = stored(Version.objects.get().pk)["agents"]
    assert statuses == {name: 200 if ranking else 409 for name, ranking in agents.items()}


def test_guessing_is_limited_and_locks_out_no_real_link(poll, settings):
    settings.RATE_LIMITS = {"wrong_link": Rate(2, 60)}
    guesses = [poll.stranger.get(f"/api/v1/ballots/{guess}/").status_code for guess in ("a", "%00", "c")]
    assert guesses == [404, 404, 429]
    poll.put("Ada", ["Robot"])


def test_a_failed_request_leaves_no_token_in_the_log(poll, caplog, settings):
    assert settings.LOGGING["handlers"]["console"]["filters"] == ["secrets"]
    caplog.handler.addFilter(hiding := HideSecrets())
    poll.stranger.raise_request_exception = False
    broken = mock.patch(
        "robustpop_site.polls.views.ballots.show_ballot", side_effect=OSError(poll.url("Ada"))
    )
    with broken, caplog.at_level(logging.ERROR):
        assert poll.stranger.get(poll.url("Ada")).status_code == 500
    caplog.handler.removeFilter(hiding)
    assert caplog.text.count("/ballots/[hidden]/") == 2 and poll.links["Ada"]["token"] not in caplog.text


@pytest.mark.parametrize("total", [None, 1])
def test_supervisors_then_rank_those_who_chose_them(make_round, stored, total):
    places = [
        {"name": "Robot", "supervisor": "Kim"},
        {"name": "Kiln", "supervisor": "Kim"},
        {"name": "Garden"},
    ]
    people = [{"name": name} for name in ("Ada", "Ben", "Cy", "Dee")]
    supervisors = [{"name": "Kim", "capacity": total}]
    poll = make_round(model="two-sided", places=places, people=people, supervisors=supervisors)
    poll.answer(Ada=["Robot"], Ben=["Robot", "Kiln"], Cy=["Garden"], Dee=["Robot"])
    assert (poll.ballot("Kim")["state"], poll.ballot("Kim")["options"]) == ("scheduled", [])
    assert poll.call("post", "close/?side=supervisor", status=409)["code"] == "not_ranking"
    once, twice = (poll.call("post", "close/") for _ in range(2))
    assert (twice["state"], twice["version"]) == ("ranking", once["version"])
    assert [option["name"] for option in poll.ballot("Kim")["options"]] == ["Ada", "Ben", "Dee"]
    assert "Garden" not in json.dumps(poll.ballot("Kim"))
    poll.put("Kim", ["Cy"], status=400)
    poll.put("Kim", ["Ben"])
    document = stored(version := poll.call("post", "close/?side=supervisor")["version"])
    assert poll.call("post", "close/?side=supervisor")["version"] == version
    ranker = document["groups"]["Kim"] if total else document["jobs"]["Robot"]
    assert ranker["ranking"] == ["Ben", ["Ada", "Dee"]] and document["jobs"]["Garden"]["ranking"] == ["Cy"]
    poll.put("Kim", ["Ada"], status=409)
    poll.publish(poll.run(version, goal="stable"))
    assert poll.ballot("Ada")["result"]["missed"][0]["reason"] == (
        "Its one seat went to someone whom its supervisor ranked at least as high as you."
    )
