"""What people are told, and when."""

import io
import json
from zipfile import ZipFile

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from robustpop_site.polls.models import Participant, Poll

LISTS = {"Ada": ["Robot", "Garden"], "Ben": ["Robot"], "Cy": ["Bridge"]}


def reasons(poll, name):
    return {row["place"]: row["reason"] for row in poll.ballot(name)["result"]["missed"]}


def test_a_link_shows_a_result_only_while_it_is_published(poll):
    run = poll.answer(**LISTS).run()
    assert (poll.ballot("Ada")["place"], poll.ballot("Ada")["result"]) == (None, None)
    poll.publish(run)
    ballot = poll.ballot("Ada")
    assert (ballot["place"], ballot["result"]["rank"], ballot["result"]["chances"]) == ("Garden", 2, None)
    assert reasons(poll, "Ada") == {
        "Robot": "Its one seat went to someone who ranked it at least as high as you did."
    }
    assert not any(name in json.dumps(ballot) for name in ("Ben", "Cy"))
    poll.call("delete", "publish/", status=204)
    assert poll.ballot("Ada")["result"] is None


def test_a_result_in_the_bin_is_not_shown(poll):
    instance = poll.answer(**LISTS).publish()["instance"]
    poll.call("delete", f"/instances/{instance}/", status=204)
    assert poll.ballot("Ada")["result"] is None
    assert poll.call("post", "close/")["instance"] not in (None, instance)


def test_only_a_run_of_the_polls_instance_can_be_published(poll, version):
    other = poll.run(str(version.pk))
    poll.call("post", "publish/", {"run": other}, status=409)
    poll.close()
    poll.call("post", "publish/", {"run": other}, status=400)


def test_those_with_no_place_or_a_leftover_seat_are_told_so(poll):
    version = poll.answer(Ada=["Robot"]).close()
    poll.publish(poll.run(version))
    assert (poll.ballot("Ben")["place"], poll.ballot("Ben")["result"]["how"]) == (None, "unplaced")
    poll.publish(poll.run(version, leftovers=True))
    assert poll.ballot("Ben")["place"] and poll.ballot("Ben")["result"]["how"] == "leftover"


def test_those_who_answered_are_never_told_that_they_did_not(poll):
    poll.answer(Ada=["Bridge"]).call("delete", poll.place("Bridge"))
    poll.publish()
    poll.call("put", poll.person("Ben") + "ballot/", {"list": ["Robot"]})
    assert [poll.ballot(name)["result"]["summary"].split(".")[0] for name in LISTS] == [
        "None of your choices is on offer any more",
        "This allocation was made without your list",
        "No choices came from you",
    ]


@pytest.mark.parametrize("rounds", [None, {"each": 2}])
def test_a_result_says_so_if_the_saved_list_is_not_the_one_that_it_used(make_round, rounds):
    poll = make_round(rounds=rounds).answer(**LISTS | {"Cy": [["Garden", "Bridge"]]})
    poll.publish(poll.run(rounds=rounds))
    poll.call("put", poll.person("Ada") + "ballot/", {"list": ["Garden", "Robot"]})
    told = [name for name in LISTS if "not the one that was used" in poll.ballot(name)["result"]["summary"]]
    assert told == ["Ada"]


def test_an_excluded_place_is_never_a_leftover(make_round):
    people = [
        {"name": "Ada"},
        {"name": "Ben", "excluded": ["Bridge", "Garden"]},
        {"name": "Cy", "excluded": ["Bridge"]},
    ]
    poll = make_round(people=people).answer(Ada=["Robot"])
    poll.publish(run := poll.run(leftovers=True))
    assert [poll.ballot(name)["place"] for name in ("Ben", "Cy")] == [None, "Garden"]
    poll.call("patch", poll.person("Cy"), {"excluded": ["Garden"]})
    assert poll.call("post", "publish/", {"run": run}, status=409)["code"] == "excluded"


@pytest.mark.parametrize(
    ("robot", "garden", "options", "reason"),
    [
        ({"capacity": 3, "minimum": 3, "may_close": True}, {}, {}, "It does not run."),
        ({}, {"minimum": 1}, {}, "It had room, but without you your place would have had too few people."),
        ({"supervisor": "Kim"}, {}, {}, "Its supervisor could take no more people."),
        ({}, {}, {"bans": [["Ada", "Robot"]]}, "The organiser ruled it out for you."),
        ({}, {}, {"pins": [["Ada", "Garden"]]}, "The organiser settled your case in advance."),
    ],
)
def test_the_reason_follows_the_runs_rules(make_round, robot, garden, options, reason):
    places = [
        {"name": "Robot", **robot},
        {"name": "Garden", **garden},
        {"name": "Bridge", "supervisor": "Kim"},
    ]
    poll = make_round(places=places, supervisors=[{"name": "Kim", "capacity": 1}])
    poll.answer(Ada=["Robot", "Garden"], Ben=["Bridge"])
    poll.publish(poll.run(place="most", **options))
    assert reasons(poll, "Ada") == {"Robot": reason}


def test_it_is_not_said_that_others_wanted_a_place_more_unless_they_did(make_round):
    poll = make_round(places=[{"name": name} for name in ("Robot", "Bridge", "Garden")])
    poll.answer(Ada=["Bridge", "Garden"], Ben=["Robot", "Bridge"], Cy=["Robot"])
    poll.publish(poll.run(place="most"))
    assert poll.ballot("Ben")["place"] == "Bridge" and reasons(poll, "Ada")["Bridge"].startswith(
        "It was full."
    )


def test_a_newcomer_does_not_inherit_a_namesakes_result(poll):
    poll.answer(**LISTS).publish()
    poll.call("delete", poll.person("Ada"), status=204)
    poll.call("post", "people/", {"people": [{"name": "Ada"}]}, status=201)
    poll.read_links()
    result = poll.ballot("Ada")["result"]
    assert (result["how"], result["place"], result["missed"]) == ("absent", None, [])
    poll.call("put", poll.person("Ada") + "ballot/", {"list": LISTS["Ada"]})
    poll.publish()
    assert poll.ballot("Ada")["place"] == "Garden"


def test_bans_on_someone_who_has_left_do_not_carry_over(poll):
    poll.answer(**LISTS).run(bans=[["Ben", "Garden"], ["Cy", "Garden"]])
    poll.call("delete", poll.person("Ben"), status=204)
    poll.close()
    assert poll.call("get", "late-change/")["bans"] == [["Cy", "Garden"]]


def test_after_a_late_change_the_allocation_stands_or_the_movers_are_named(poll):
    published = poll.answer(**LISTS).publish()["publication"]["run"]
    assert poll.call("get", "late-change/") == {"run": None, "stands": False, "pins": [], "bans": []}
    poll.call("put", poll.person("Cy") + "ballot/", {"list": ["Bridge", "Garden"]})
    poll.close()
    assert poll.call("get", "late-change/") == {"run": published, "stands": True, "pins": [], "bans": []}
    poll.call("put", poll.person("Cy") + "ballot/", {"list": ["Garden", "Bridge"]})
    run = poll.run()
    assert poll.call("get", "late-change/") == {"run": published, "stands": False, "pins": [], "bans": []}
    preview = poll.call("get", "publish/", {"run": run})
    assert (preview["moves"], preview["to_mail"]) == (
        [{"name": "Cy", "before": "Bridge", "after": "Garden"}],
        1,
    )


def test_a_draw_is_published_with_chances_and_a_later_draw_changes_nothing(poll):
    run = poll.answer(**{name: ["Robot", "Bridge", "Garden"] for name in LISTS}).run(goal="lottery")
    poll.call("post", "publish/", {"run": run}, status=409)
    poll.call("post", f"/runs/{run}/draws/", {"seed": "first"}, status=201)
    poll.publish(run)
    told = {name: poll.ballot(name)["result"] for name in LISTS}
    assert sorted(result["place"] for result in told.values()) == ["Bridge", "Garden", "Robot"]
    assert [chance["chance"] for chance in told["Ada"]["chances"]] == pytest.approx([1 / 3] * 3)
    moves = []
    for seed in "abcd":
        poll.call("post", f"/runs/{run}/draws/", {"seed": seed}, status=201)
        moves += poll.call("get", "publish/", {"run": run})["moves"]
    assert moves and {name: poll.ballot(name)["result"] for name in LISTS} == told


def test_a_draw_is_chosen_by_the_number_that_drawing_gave(poll):
    run = poll.answer(**LISTS).run(goal="lottery")
    first, _ = (poll.call("post", f"/runs/{run}/draws/", {"seed": seed}, status=201) for seed in "ab")
    assert poll.call("get", "publish/", {"run": run})["draw"] == 2
    assert poll.publish(run, draw=first["number"])["publication"]["seed"] == "a"
    for number in (0, 3):
        poll.call("post", "publish/", {"run": run, "draw": number}, status=400)


def test_people_see_how_many_draws_the_published_one_was_taken_from(poll):
    run = poll.answer(**LISTS).run(goal="lottery")
    poll.call("post", f"/runs/{run}/draws/", {"seed": "first"}, status=201)
    poll.publish(run)
    assert poll.ballot("Ada")["result"]["method"].endswith("One draw was made, with the seed “first”.")
    again = poll.run(goal="lottery")
    for seed in ("second", "third"):
        poll.call("post", f"/runs/{again}/draws/", {"seed": seed}, status=201)
    poll.publish(again)
    assert poll.ballot("Ada")["result"]["method"].endswith(
        "3 draws were made. This is the one with the seed “third”."
    )


def test_an_archive_keeps_the_poll_but_not_its_links(make_round, api, team, outsider):
    places = [
        {"name": "Robot", "supervisor": "Kim", "description": "An arm"},
        {"name": "Garden"},
        {"name": "Bridge"},
    ]
    people = [{"name": "Ada", "priority": 2}, {"name": "Ben"}, {"name": "Cy", "excluded": ["Robot"]}]
    poll = make_round(places=places, people=people, time_zone="Europe/Oslo").answer(**LISTS)
    poll.publish()
    archive = poll.organiser.get(f"/api/v1/teams/{team.pk}/archive/").getvalue()
    with ZipFile(io.BytesIO(archive)) as files:
        assert not any(poll.links["Ada"]["token"].encode() in files.read(name) for name in files.namelist())
    target = outsider.memberships.get().team
    body = {"file": SimpleUploadedFile("team.zip", archive)}
    response = api(outsider).post(f"/api/v1/teams/{target.pk}/archive/", body, format="multipart")
    assert response.status_code == 201, response.content
    for name in LISTS:
        token = Participant.objects.get(poll__team=target, name=name).token
        assert api().get(f"/api/v1/ballots/{token}/").json() | {"revision": 1} == poll.ballot(name)
    assert Poll.objects.get(team=target).instance.team == target
