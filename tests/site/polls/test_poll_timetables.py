"""Polls that give several places a person."""

import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from robustpop_site.polls.models import Poll
from robustpop_site.polls.slots import run_rounds
from tests.site.archive.test_archive import download, upload
from tests.solver.formats.test_slots import SEAT_FILES

LISTS = {"Ada": ["Robot", "Garden"], "Ben": ["Bridge", "Garden"], "Cy": ["Garden"]}
DAYS = {"slots": ["Mon", "Tue"]}


def run_it(poll, **options):
    version = poll.close()
    return poll.run(version, rounds=poll.call("get")["run_rounds"], place="most", **options)


def reasons(poll, name):
    """Each of a person's rounds, as their place in it and why they got no higher choice."""
    ballot = poll.ballot(name)
    assert not any(other in json.dumps(ballot["result"]) for other in poll.links if other != name)
    return [
        (x["place"], {y["place"]: y["reason"] for y in x["missed"]}) for x in ballot["result"]["timetable"]
    ]


def test_each_person_sees_their_own_timetable(make_round):
    poll = make_round(rounds={"slots": ["Morning", "Afternoon"]})
    assert "each of Morning and Afternoon" in poll.ballot("Ada")["on_offer"]
    run = poll.answer(**LISTS).run(rounds=poll.made["rounds"], place="most")
    poll.publish(run)
    ballot = poll.ballot("Ada")
    again = {"place": "Robot", "rank": 1, "reason": "You have it for Morning, and nobody has a place twice."}
    assert ballot["result"]["timetable"] == [
        {"slot": "Morning", "place": "Robot", "rank": 1, "leftover": False, "missed": []},
        {"slot": "Afternoon", "place": "Garden", "rank": 2, "leftover": False, "missed": [again]},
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
    "rounds",
    [
        {},
        {"slots": ["Morning"]},
        {"each": 2, "slots": ["a", "b"]},
        {"wanted": {"Ada": 2}},
        DAYS | {"absent": {"Ada": ["Mon"]}},
    ],
)
def test_settings_that_no_run_could_use_are_refused(poll, rounds):
    assert "rounds" in json.dumps(poll.call("patch", "", {"rounds": rounds}, status=400))
    assert poll.call("get")["rounds"] is None


def test_with_shared_seats_each_missed_choice_is_explained_once(make_round):
    poll = make_round(rounds={"each": 2})
    poll.answer(Ada=["Robot"], Ben=["Bridge", "Robot", "Garden"], Cy=["Robot", "Garden", "Bridge"])
    poll.publish(run_it(poll, pins=[["Ada", "Robot"]], bans=[["Cy", "Bridge"]]))
    assert reasons(poll, "Ben") == [
        ("Bridge", {}),
        ("Garden", {"Robot": "It was already full. Its seats went in an earlier round."}),
    ]
    assert reasons(poll, "Cy") == [
        ("Garden", {"Robot": "Its one seat went to someone who ranked it at least as high as you did."}),
        (None, {"Bridge": "The organiser ruled it out for you."}),
    ]


def test_someone_who_was_moved_is_told_so(make_round):
    places = [{"name": "Robot"}, {"name": "Kiln", "slot_seats": {"Mon": 1}}]
    poll = make_round(rounds=DAYS, places=places).answer(Ada=["Robot", "Kiln"], Ben=["Robot"])
    poll.call("patch", poll.person("Ben"), {"absent": ["Tue"]})
    poll.publish(run_it(poll, bans=[["Ben", "Robot"]]))
    (monday, why), tuesday = reasons(poll, "Ada")
    assert (monday, tuesday) == ("Kiln", ("Robot", {}))
    assert why["Robot"].startswith("The vote gave it to you, but you were moved")


def test_places_run_in_their_own_time_slots_and_people_can_be_away(make_round, api, owner, outsider, team):
    places = [
        {"name": "Robot", "slot_seats": {"Tue": 2}, "minimum": 2},
        {"name": "Garden", "slot_seats": {"Mon": 3, "Tue": 1}},
    ]
    people = [{"name": "Ada"}, {"name": "Ben"}, {"name": "Cy", "absent": ["Mon"]}]
    poll = make_round(rounds=DAYS, places=places, people=people)
    assert poll.made["warnings"] == []
    ballot = poll.ballot("Cy")
    assert ballot["on_offer"] == "You are to get a place for Tue. The organiser has you down as away for Mon."
    assert ballot["options"][0]["slots"] == [{"slot": "Tue", "seats": 2}]
    poll.publish(run_it(poll.answer(Ada=["Robot", "Garden"], Ben=["Robot", "Garden"], Cy=["Garden"])))
    assert reasons(poll, "Ada") == [("Garden", {"Robot": "It is not on offer then."}), ("Robot", {})]
    assert reasons(poll, "Cy") == [("Garden", {})] and poll.call("get")["warnings"] == []

    assert upload(api, outsider, download(api, owner, team)).status_code == 201
    assert run_rounds(Poll.objects.exclude(pk=poll.id).get()) == poll.call("get")["run_rounds"]

    poll.call("patch", poll.place("Garden"), {"slot_seats": {"Mon": 3}})
    too_few, outdated = poll.call("get")["warnings"]
    assert "for “Tue”: 2 for 3 people" in too_few and "other time slots, seats or absences" in outdated


def test_seats_and_absences_follow_their_time_slots(make_round):
    places = [
        {"name": "Robot", "slot_seats": {"Mon": 4, "Tue": 2}},
        {"name": "Kiln", "slot_seats": {"Tue": 1}},
    ]
    poll = make_round(rounds=DAYS, places=places, people=[{"name": "Ada", "absent": ["Mon"]}])

    def change(*slots, status=200):
        return poll.call("patch", "", {"rounds": {"slots": slots} if slots else None}, status=status)

    renamed = change("Monday", "Tue")["run_rounds"]
    assert (renamed["seats"]["Robot"], renamed["absent"]) == ({"Monday": 4, "Tue": 2}, {"Ada": ["Monday"]})
    assert "in one step" in change("Mon", "Tue", "Wed", status=400)["detail"]
    change("Monday", "Tue", "Wed")
    assert "would run in no time slot" in change("Monday", "Wed", status=400)["detail"]
    assert change("Tue", "Wed")["run_rounds"]["absent"] == {}
    change()
    robot = poll.rows("places/")["Robot"]
    assert (robot["capacity"], robot["slot_seats"]) == (2, None)


@pytest.mark.parametrize(
    ("row", "changes", "words"),
    [
        ("Robot", {"slot_seats": {"Fri": 1}}, "the poll’s time slots are Mon and Tue"),
        ("Robot", {"slot_seats": {"Mon": 1, "Tue": 3}, "minimum": 2}, "only 1 seat in “Mon”"),
        ("Robot", {"capacity": 9}, "has seats by time slot"),
        ("Ada", {"absent": ["Fri"]}, "is away for “Fri”"),
        ("Ada", {"absent": ["Tue", "Mon"]}, "every time slot"),
    ],
)
def test_seats_and_absences_that_cannot_hold_are_refused(make_round, row, changes, words):
    poll = make_round(rounds=DAYS, places=[{"name": "Robot", "slot_seats": {"Mon": 2}}])
    path = poll.person(row) if row in poll.links else poll.place(row)
    assert words in poll.call("patch", path, changes, status=400)["detail"]


@pytest.fixture
def read_by_slot(api, owner):
    def read(text):
        file, options = SimpleUploadedFile("seats.csv", text.encode()), json.dumps({"time_slots": True})
        body = {"kind": "places", "file": file, "options": options}
        return api(owner).post("/api/v1/polls/read/", body, format="multipart").json()

    return read


@pytest.mark.parametrize("text", SEAT_FILES.values())
def test_a_list_of_seats_by_time_slot_is_read_whole(read_by_slot, text):
    roster = read_by_slot(text)
    first, second = roster["slots"]
    assert {place["name"]: place["slot_seats"] for place in roster["places"]} == {
        "Robot": {first: 1, second: 2},
        "Kite": {first: 2},
        "Kiln": {second: 3},
    }
    assert (first[:3], roster["warnings"], roster["questions"]) == ("Mon", [], [])


def test_minimums_that_differ_by_time_slot_are_not_merged(read_by_slot):
    refusal = read_by_slot("Place,Day,Seats,Minimum\nRobot,Monday,4,2\nRobot,Tuesday,3,1\n")
    assert "“Robot” has different minimums" in refusal["detail"]
