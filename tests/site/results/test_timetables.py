"""Timetables through the API: the whole, each round as a result, links, archives and large requests."""

import io
import json
import random
from unittest import mock

import pytest
from openpyxl import load_workbook

import solver
from robustpop_site.jobs import conf
from robustpop_site.jobs.models import Job
from robustpop_site.runs.execution import solve_and_store
from robustpop_site.runs.models import Run
from robustpop_site.runs.services import submit
from robustpop_site.runs.timetables import load_round
from solver.rounds import solve_rounds
from tests.site.archive.test_archive import download, upload

PEOPLE = ["Adalind", "Benedikt", "Cyrille", "Dorothea"]
COURSES = {
    "model": "one-sided",
    "agents": {person: ["Robot", "Kite", "Garden"] for person in PEOPLE},
    "jobs": {"Robot": {"capacity": 2}, "Kite": {"capacity": 3}, "Garden": {"capacity": 4}},
}
# The vote alone gives Adalind the Robot on Monday, which is all that she lists on Tuesday.
MONDAY = {"model": "one-sided", "agents": {"Adalind": ["Robot", "Kite"]}}
TUESDAY = {"model": "one-sided", "agents": {"Adalind": ["Robot"], "Benedikt": ["Kite"]}}
ROUND_ROUTES = ["result", "rows", "places", "names", "picture", "analysis", "matchings"]


@pytest.fixture
def start(api, editor, make_instance):
    def post(*documents, status=201, **options):
        versions = [str(version.pk) for version in make_instance(*documents).versions.all()]
        response = api(editor).post("/api/v1/runs/", {"versions": versions, **options})
        assert response.status_code == status, response.content
        if status != 201:
            return response.json()
        assert response.json()["state"] == "finished", response.json()["error"]
        return Run.objects.get(pk=response.json()["id"])

    return post


def test_places_each_with_own_numbers(start, read, api, viewer):
    run = start(COURSES, place="most", rounds={"each": 2, "wanted": {"Dorothea": 3}})
    whole = read(run, "timetable")
    assert whole["headline"] == "Everyone has their number of places: 4 people, in 9 seats."
    assert [(each["people"], each["placed"]) for each in whole["rounds"]] == [(4, 4), (4, 4), (1, 1)]
    rows = {row["person"]: row["rounds"] for row in read(run, "timetable/people")["results"]}
    assert sorted((seat["rank"], seat["place"]) for seat in rows["Dorothea"]) == [
        (1, "Robot"),
        (2, "Kite"),
        (3, "Garden"),
    ]
    assert rows["Adalind"][2] == {"place": None, "rank": None, "leftover": False, "takes_part": False}
    assert read(run, "timetable/people", show="short")["count"] == 0
    assert read(run, "timetable/places", search="gard")["results"] == [
        {"place": "Garden", "slot": None, "seats": 4, "filled": 4, "people": PEOPLE}
    ]
    client = api(viewer)
    [listed] = client.get("/api/v1/runs/").json()["results"]
    assert listed["in_rounds"] and not listed["has_allocation"] and len(listed["versions"]) == 1
    assert run.instance.versions.count() == 1
    book = client.get(f"/api/v1/runs/{run.pk}/timetable/export/?format=xlsx&by=places").getvalue()
    assert load_workbook(io.BytesIO(book)).sheetnames[:3] == ["By place", "By person", "Rounds"]


def test_time_slots_list_their_moves(start, read):
    run = start(MONDAY, TUESDAY, place="most", rounds={"slots": ["Mon", "Tue"]})
    assert read(run, "timetable/moves")["results"] == [
        {"round": 1, "person": "Adalind", "place": "Kite", "instead_of": "Robot"}
    ]
    first, second = read(run, "timetable")["rounds"]
    assert (first["claim"], second["claim"]) == ("the strongest alternative would win by 1 vote", "popular")
    opened = read(run, "rounds/1/result")
    assert (opened["title"], opened["worst_margin"]) == ("Projects: Mon", 1)
    assert read(run, "rounds/2/why-not", agent="Benedikt", job="Robot")["holders"]


def test_one_version_serves_every_time_slot(start, read):
    run = start(COURSES, rounds={"slots": ["Early", "Late"], "same_twice": True})
    assert [
        (row["slot"], row["filled"]) for row in read(run, "timetable/places", search="robot")["results"]
    ] == [
        ("Early", 2),
        ("Late", 2),
    ]


@pytest.mark.parametrize(
    ("documents", "options", "words"),
    [
        (1, {"rounds": {"eech": 2}}, "no such option"),
        (1, {"rounds": {"wanted": {"Zed": 2}}}, "no person called “Zed”"),
        (1, {"rounds": {"each": 2}, "goal": "lottery"}, "no lottery over timetables"),
        (1, {"rounds": {"each": 2, "same_twice": True}}, "Only time slots"),
        (1, {"rounds": {"slots": ["Mon"]}}, "at least two"),
        (1, {"rounds": {"slots": ["Mon", "Mon"]}}, "Two time slots are called"),
        (1, {"rounds": {"slots": ["a", "b"], "absent": {"Zed": ["a"]}}}, "no person called 'Zed'"),
        (1, {"rounds": {"slots": ["a", "b"], "seats": {"Kite": {"c": 1}}}}, "no time slot called 'c'"),
        (2, {"rounds": {"absent": {"Adalind": ["a"]}}}, "need one version"),
        (2, {"rounds": {"each": 2}}, "one place in each"),
        (2, {"rounds": {"slots": ["a", "b", "c"]}}, "each of the 2 versions"),
    ],
)
def test_what_could_only_fail_is_refused(start, documents, options, words):
    refusal = start(*[COURSES, MONDAY][:documents], status=400, **options)
    assert words in json.dumps(refusal, ensure_ascii=False)


def test_a_timetable_is_never_read_as_one_allocation(start, api, editor):
    run, plain, client = start(COURSES, rounds={"each": 2}), start(COURSES), api(editor)
    for route in ("result/", "export/", "pairs/", "votes/"):
        assert client.get(f"/api/v1/runs/{run.pk}/{route}").json()["code"] == "timetable"
    assert client.get(f"/api/v1/runs/{plain.pk}/votes/?rival=run:{run.pk}").json()["code"] == "timetable"
    assert client.get(f"/api/v1/runs/{run.pk}/rounds/3/result/").status_code == 404
    assert client.get(f"/api/v1/runs/{plain.pk}/rounds/1/result/").status_code == 409
    assert client.put(f"/api/v1/runs/{run.pk}/final/").status_code == 200
    assert client.post(f"/api/v1/runs/{run.pk}/retry/", {}).json()["options"]["rounds"]["each"] == 2


def test_rules_that_cannot_hold_give_a_timetable_with_no_rounds(start, read):
    run = start(
        {**COURSES, "jobs": {**COURSES["jobs"], "Kite": {"capacity": 9, "minimum": 5}}}, rounds={"each": 2}
    )
    whole = read(run, "timetable")
    assert (whole["status"], whole["rounds"]) == ("none", [])
    assert "Kite is 1 person short" in whole["detail"]


def random_case(lot):
    def document():
        jobs = {job: {"capacity": lot.randint(1, 3)} for job in ("Robot", "Kite", "Garden", "Kiln")}
        jobs["Kiln"] |= {"capacity": 3, "minimum": 2, "may_close": True}
        people = PEOPLE[: lot.randint(3, 4)]
        agents = {person: ["Robot", *lot.sample(list(jobs)[1:], lot.randint(0, 3))] for person in people}
        return {"model": "one-sided", "agents": agents, "jobs": jobs, "assigned": {"Cyrille": "Garden"}}

    slots = lot.random() < 0.5
    options = {
        "place": "most",
        "leftovers": True,
        "bans": [["Benedikt", "Robot"]],
        "pins": [["Adalind", "Robot"]],
    }
    return [document() for _ in range(3 if slots else 1)], options, {} if slots else {"each": 3}


@pytest.mark.parametrize("seed", range(6))
def test_a_round_reopens_as_it_was_solved_and_survives_an_archive(start, api, owner, outsider, team, seed):
    documents, options, rounds = random_case(random.Random(seed))
    run = start(*documents, rounds=rounds, **options)
    instances = [solver.Instance.from_dict(document) for document in documents]
    solved = solve_rounds(instances, **rounds, **{**options, "pins": dict(options["pins"])})
    for number, expected in enumerate(solved.rounds, 1):
        opened = load_round(run, number)
        assert opened.versions[0].to_dict() == expected.instance.to_dict()
        assert (dict(opened.pins), list(opened.bans)) == (expected.pins, expected.bans)
    assert len(solved.rounds) == 3

    imported = upload(api, outsider, download(api, owner, team))
    assert imported.status_code == 201, imported.content
    copy = Run.objects.exclude(pk=run.pk).get()
    assert (copy.result.timetable(), copy.rounds) == (run.result.timetable(), run.rounds)


@pytest.mark.parametrize(
    "forge",
    [
        lambda timetable: timetable["places"]["Adalind"].reverse(),
        lambda timetable: timetable["rounds"].__setitem__(1, timetable["rounds"][0]),
        lambda timetable: timetable["rounds"].pop(),
        lambda timetable: timetable["wanted"].update(Adalind=1),
        lambda timetable: timetable["weights"].pop(),
        lambda timetable: timetable["weights"][0].update(Adalind=1000),
        lambda timetable: timetable["closed"].append("Robot"),
    ],
)
def test_a_changed_timetable_is_not_imported(start, api, owner, outsider, team, forge):
    run = start(COURSES, rounds={"each": 2})
    files, path = download(api, owner, team), f"results/{run.pk}.json"
    forge(timetable := json.loads(files[path]))
    refusal = upload(api, outsider, {**files, path: json.dumps(timetable)})
    assert refusal.status_code == 400 and path in refusal.content.decode()


@pytest.mark.parametrize("large", [False, True])
def test_a_link_hides_every_name(start, api, editor, monkeypatch, large):
    slots = ["Adalind’s day", "Tue"]
    rules = {"pins": [["Benedikt", "Kite"]], "bans": [["Benedikt", "Robot"]]}
    run = start(MONDAY, TUESDAY, place="most", seed=918273645, rounds={"slots": slots}, **rules)
    link = api(editor).post(f"/api/v1/runs/{run.pk}/links/", {"hide_places": True}).json()
    assert link["url"].endswith("/timetable")
    if large:
        monkeypatch.setattr(conf, "INLINE_PAIRS", 0)
    files = [f"export/?format={form}" for form in ("json", "csv", "html")]
    routes = [
        f"timetable/{part}" for part in ("", "people/", "places/", "moves/", *files, "export/?by=places")
    ]
    for number in (1, 2):
        routes += [f"rounds/{number}/{part}" for part in (*(f"{x}/" for x in ROUND_ROUTES), *files)]
    answers = {}
    for route in routes:
        response = api().get(f"/api/v1/shared/{link['token']}/{route}")
        assert response.status_code == 200, route
        answers[route] = text = response.getvalue().decode()
        secrets = (*PEOPLE, 'Robot"', "Kite", "Projects", "918273645")
        assert not [word for word in secrets if word in text + str(response.headers)], route
    assert Job.objects.exists() == large

    whole = json.loads(answers["timetable/export/?format=json"])
    assert whole.keys() == run.result.timetable().keys()
    assert [each["seed"] for each in whole["rounds"]] == [None, None]
    second = json.loads(answers["rounds/2/rows/"])["results"]
    assert {row["person"]: row["place"] for row in second} == {
        p: held[1] for p, held in whole["places"].items()
    }


def test_a_timetable_reports_its_rounds_and_can_be_called_off(owner, make_instance):
    class Watch:
        stop_requested, called_off, messages = False, False, []

        def report(self, stage, message):
            self.messages.append(message)
            self.called_off = "Round 2" in message

    rounds = {"each": 3, "wanted": {}, "slots": [], "same_twice": False, "seats": {}, "absent": {}}
    with mock.patch("robustpop_site.jobs.broker.publish", return_value=False):
        run = submit(user=owner, versions=list(make_instance(COURSES).versions.all()), rounds=rounds)
    with pytest.raises(solver.Cancelled):
        solve_and_store(run, Watch())
    assert Watch.messages[1:3] == ["Round 1, 1 of 3", "Round 2, 2 of 3"]
