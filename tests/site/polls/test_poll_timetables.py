"""Polls that give several places a person."""

import json

import pytest

LISTS = {"Ada": ["Robot", "Garden"], "Ben": ["Bridge", "Garden"], "Cy": ["Garden"]}


def test_each_person_sees_their_own_timetable(make_round):
    poll = make_round(rounds={"slots": ["Morning", "Afternoon"]})
    assert "each of Morning and Afternoon" in poll.ballot("Ada")["on_offer"]
    run = poll.answer(**LISTS).run(rounds=poll.made["rounds"], place="most")
    poll.publish(run)
    ballot = poll.ballot("Ada")
    assert ballot["result"]["timetable"] == [
        {"slot": "Morning", "place": "Robot", "rank": 1, "leftover": False},
        {"slot": "Afternoon", "place": "Garden", "rank": 2, "leftover": False},
    ]
    assert not any(name in json.dumps(ballot) for name in ("Ben", "Cy"))
    assert "1 place short" in poll.ballot("Cy")["result"]["summary"]

    other = poll.run(poll.call("get")["version"], rounds=poll.made["rounds"], bans=[["Ada", "Robot"]])
    moves = {move["name"]: move for move in poll.call("get", "publish/", {"run": other})["moves"]}
    assert (moves["Ada"]["before"], moves["Ada"]["after"]) == (
        "Robot (Morning), Garden (Afternoon)",
        "Garden (Morning)",
    )
    assert poll.call("get", "late-change/")["run"] is None


def test_several_places_each(make_round):
    poll = make_round(rounds={"each": 2})
    poll.publish(poll.answer(Ada=["Robot", "Bridge"]).run(rounds=poll.made["rounds"]))
    timetable = poll.ballot("Ada")["result"]["timetable"]
    assert [(row["slot"], row["place"]) for row in timetable] == [(None, "Robot"), (None, "Bridge")]
    assert poll.ballot("Ben")["result"]["how"] == "unplaced"


@pytest.mark.parametrize(
    "rounds", [{}, {"slots": ["Morning"]}, {"each": 2, "slots": ["a", "b"]}, {"wanted": {"Ada": 2}}]
)
def test_settings_that_no_run_could_use_are_refused(poll, rounds):
    assert "rounds" in json.dumps(poll.call("patch", "", {"rounds": rounds}, status=400))
    assert poll.call("get")["rounds"] is None
