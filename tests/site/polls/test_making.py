"""Making a poll, and changing its places and people."""

import csv
import io
import json
from datetime import timedelta

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone

from robustpop_site.polls.models import Participant, Poll
from robustpop_site.polls.sweep import enforce_retention
from robustpop_site.teams.models import Team

SMALLEST = {"name": "Projects", "places": [{"name": "Robot"}], "people": [{"name": "Ada"}]}


def test_the_smallest_poll_is_open_in_the_personal_team(api, owner):
    made = api(owner).post("/api/v1/polls/", SMALLEST).json()
    assert (made["state"], made["team_name"], made["warnings"], made["instance"]) == (
        "open",
        "Personal",
        [],
        None,
    )


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"min_choices": 2}, "the poll has 1 place"),
        ({"places": [{"name": "A"}, {"name": "B"}], "min_choices": 2, "max_choices": 1}, "at least 2"),
        ({"closes_at": "2001-01-01T12:00"}, "already passed"),
        ({"opens_at": "2099-02-01T12:00", "closes_at": "2099-01-01T12:00"}, "close after it opens"),
        ({"time_zone": "Europe/London", "closes_at": "2036-10-26T01:30"}, "Europe/London"),
        ({"closes_at": "2099-01-01"}, "time of day too, as in 2099-01-01T17:00"),
        ({"time_zone": "Mars/Olympus"}, "no such time zone"),
        ({"places": [{"name": "Robot", "minimum": 2}]}, "only 1 seat"),
        ({"places": [{"name": "Robot", "capacty": 2}]}, "no such key"),
        ({"places": [{"name": "Robot"}, {"name": "Robot"}]}, "twice"),
        ({"places": []}, "at least 1"),
        ({"people": [{"name": " "}]}, "blank"),
        ({"people": [{"name": "Ada"}, {"name": "Ada"}]}, "different addresses"),
        ({"people": [{"name": "Ada", "email": "a@example.org"}] * 2}, "different addresses"),
        ({"people": [{"name": "Ada", "email": "a@example.org\nBcc: b@example.org"}]}, "valid email"),
        ({"people": [{"name": "Ada", "excluded": ["Robto"]}]}, "no such place"),
        ({"people": [{"name": "Ada", "priority": 2}], "model": "two-sided"}, "priority"),
        ({"supervisors": [{"name": "Dr Kim"}]}, "No place has"),
    ],
)
def test_what_nobody_could_meet_is_refused(api, owner, change, words):
    response = api(owner).post("/api/v1/polls/", SMALLEST | change)
    assert response.status_code == 400 and words in response.json()["detail"]
    assert not Poll.objects.exists()


def test_a_post_that_lacks_its_last_slash_stays_a_post(api, owner):
    assert api(owner).post("/api/v1/polls", SMALLEST).status_code == 308
    assert api(owner).get("/api/v1/polls").status_code == 301


def test_names_that_look_alike_and_shared_addresses_are_warned_of_until_the_close(make_round):
    people = [
        {"name": "Zo\u00eb", "email": "home@example.org"},
        {"name": "Zoe\u0308"},
        {"name": "Ben", "email": "Home@example.org"},
    ]
    poll = make_round(places=[{"name": name} for name in ("Kiln", "Robot", "Kiln ")], people=people)
    namesakes, places, addresses = poll.made["warnings"]
    assert "“Zo\u00eb” and “Zoe\u0308”" in namesakes and "“Kiln” and “Kiln ”" in places
    assert "share a mail address: “Zo\u00eb” and “Ben”" in addresses
    assert poll.call("post", "close/")["warnings"] == []


def test_times_are_in_the_polls_own_zone(make_round):
    poll = make_round(time_zone="Asia/Calcutta", closes_at="2099-01-01T17:00")
    assert poll.made["closes_at"] == "2099-01-01T17:00:00+05:30"
    assert (
        poll.call("patch", "", {"closes_at": "2099-01-02T09:00"})["closes_at"] == "2099-01-02T09:00:00+05:30"
    )
    assert poll.ballot("Ada")["closes_at"] == "2099-01-02T03:30:00Z"


def test_too_few_seats_get_a_warning_that_counts_supervisors_totals(make_round):
    places = [{"name": name, "capacity": 2, "supervisor": "Dr Kim"} for name in ("Robot", "Kiln")]
    made = make_round(places=places, supervisors=[{"name": "Dr Kim", "capacity": 2}]).made
    assert made["warnings"] == ["There are too few seats: 2 for 3 people. At least 1 will get no place."]


def test_namesakes_are_told_apart_by_address(make_round, stored):
    poll = make_round(people=[{"name": "Ada", "email": f"{x}@example.org"} for x in "ab"])
    poll.put("Ada (b@example.org)", ["Robot"])
    poll.call("post", "people/", {"people": [{"name": "Ada", "email": "a@example.org"}]}, status=400)
    assert stored(poll.close())["agents"] == {"Ada (a@example.org)": [], "Ada (b@example.org)": ["Robot"]}


def test_lists_are_read_by_the_one_reader(api, owner):
    def read(kind, text):
        body = {"kind": kind, "file": SimpleUploadedFile("list.csv", text.encode())}
        return api(owner).post("/api/v1/polls/read/", body, format="multipart").json()

    places = read("places", "Project,Description,Seats,Minimum,Supervisor\nRobot,An arm,3,2,Dr Kim")
    people = read("people", "Name,Email,Priority\nAda,ada@example.org,2\nBen,,1")
    assert places["places"] == [
        {
            "name": "Robot",
            "description": "An arm",
            "capacity": 3,
            "minimum": 2,
            "may_close": False,
            "supervisor": "Dr Kim",
        }
    ]
    assert people["people"][0] == {"name": "Ada", "email": "ada@example.org", "priority": 2, "excluded": []}
    assert [(question["key"], question["assumed"]) for question in people["questions"]] == [
        ("priority", True)
    ]
    assert read("places", "Project,Seats\nRobot,2\nKiln,lots")["problems"][0]["line"] == 3


def test_a_versions_rules_come_back_out_of_a_poll(api, owner, make_instance, make_round, stored):
    document = {
        "model": "one-sided",
        "agents": {"007": [], "__proto__": []},
        "jobs": {"=A1": {"capacity": 4, "minimum": 2, "may_close": True}, "李": {}},
        "groups": {"Dr Kim": {"capacity": 3, "minimum": 1, "jobs": ["=A1"]}},
        "weights": {"007": 2},
    }
    roster = api(owner).get(f"/api/v1/versions/{make_instance(document).versions.get().pk}/roster/").json()
    assert roster.pop("warnings") == roster.pop("questions") == []
    assert stored(make_round(**roster).close()) == document


def test_links_are_the_same_each_time_until_replaced(poll):
    first = poll.answer(Ada=["Robot"]).links
    poll.read_links()
    assert poll.links == first and first["Ada"]["url"] == f"http://testserver/ballot#{first['Ada']['token']}"
    poll.call("post", poll.person("Ada") + "link/", {"replace": True})
    assert poll.stranger.get(poll.url("Ada")).status_code == 404
    poll.read_links()
    assert poll.ballot("Ada")["list"] == ["Robot"] and poll.links["Ben"] == first["Ben"]


def test_names_stay_text_in_the_mail_merge_file(make_round):
    poll = make_round(people=[{"name": '=HYPERLINK("x")'}])
    file = poll.organiser.get(f"/api/v1{poll.path}links/csv/").content.decode("utf-8-sig")
    (link,) = poll.links.values()
    assert list(csv.reader(io.StringIO(file)))[1] == ["'" + link["name"], "", link["url"], "no"]


def test_a_viewer_sees_no_token(poll, api, viewer):
    seen = b"".join(
        api(viewer).get(f"/api/v1{poll.path}{part}").content for part in ("", "people/", "places/")
    )
    assert b"Ada" in seen and poll.links["Ada"]["token"].encode() not in seen


def test_demand_and_who_has_answered(poll):
    poll.answer(Ada=[["Robot", "Bridge"], "Garden"], Ben=["Robot", "Bridge"])
    demand = {name: (row["first"], row["listed"]) for name, row in poll.rows("places/").items()}
    assert demand == {"Robot": (2, 2), "Bridge": (1, 2), "Garden": (0, 1)}
    assert list(poll.rows("people/", show="waiting")) == ["Cy"]


def test_a_withdrawn_place_leaves_the_lists_and_all_concerned_see_it(poll):
    poll.answer(Ada=[["Robot", "Bridge"], "Garden"], Ben=["Garden"])
    assert list(poll.rows("people/", place=poll.rows("places/")["Robot"]["id"])) == ["Ada"]
    assert poll.call("delete", poll.place("Robot")) == {"affected": ["Ada"]}
    assert list(poll.rows("people/", show="affected")) == ["Ada"]
    assert (poll.ballot("Ada")["list"], poll.ballot("Ada")["lost"]) == (["Bridge", "Garden"], ["Robot"])
    assert poll.call("get")["people_progress"]["to_remind"] == 2
    assert poll.put("Ada", ["Bridge", "Garden"])["lost"] == []


def test_a_new_exclusion_or_name_reaches_the_lists(poll):
    poll.answer(Ada=["Robot", "Bridge"])
    poll.call("patch", poll.person("Ada"), {"excluded": ["Bridge"]})
    poll.call("patch", poll.place("Robot"), {"name": "Robot arm"})
    poll.call("patch", poll.place("Bridge"), {"name": "Footbridge"})
    assert poll.ballot("Ada")["list"] == ["Robot arm"]
    assert [option["name"] for option in poll.ballot("Ada")["options"]] == ["Robot arm", "Garden"]
    poll.close()
    poll.call("patch", poll.place("Garden"), {"name": "Roof"}, status=409)


def test_the_activity_list_names_no_participant(poll, team):
    poll.call("put", poll.person("Ada") + "ballot/", {"list": ["Robot"]})
    poll.call("delete", poll.person("Ben"), status=204)
    poll.publish()
    lines = dict(team.activity.values_list("action", "text"))
    actions = ("created", "list_entered", "person_withdrawn", "closed", "published")
    assert {f"poll.{action}" for action in actions} <= set(lines)
    assert not any(name in json.dumps(lines) for name in ("Ada", "Ben"))


def test_a_poll_goes_with_its_data_and_holds_up_its_teams_deletion(poll, team):
    poll.call("delete", f"/teams/{team.pk}/", status=409)
    poll.call("delete", status=204)
    assert not Participant.objects.exists() and poll.stranger.get(poll.url("Ada")).status_code == 404


def test_a_poll_follows_the_retention_time_after_notice(poll, team):
    long_ago = timezone.now() - timedelta(days=100)
    Team.objects.update(retention_days=30, retention_set_at=long_ago)
    Poll.objects.update(updated_at=long_ago)
    enforce_retention()
    assert list(poll.rows(f"/teams/{team.pk}/retention/")) == ["Projects"]
    Poll.objects.update(deletion_notice_at=Poll.objects.get().deletion_notice_at - timedelta(days=8))
    enforce_retention()
    assert not Participant.objects.exists()


def test_the_example_waits_for_one_answer(api, owner):
    made = api(owner).post("/api/v1/polls/example/", {}).json()
    assert (made["people_count"] - made["answer_count"], made["warnings"]) == (1, [])


@pytest.mark.parametrize(
    "times",
    [
        {"time_zone": "America/New_York", "closes_at": "9999-12-31T23:59"},
        {"time_zone": "Asia/Tokyo", "opens_at": "0001-01-01T00:00"},
        {"closes_at": "9999-12-31T23:00Z"},
    ],
)
def test_a_time_that_some_time_zone_could_not_show_is_refused(poll, times):
    (problem,) = poll.call("patch", "", times, status=400)["problems"]
    assert problem["place"] in times and "year" in problem["message"]
