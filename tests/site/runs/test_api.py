import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

import solver
from robustpop_site.runs.models import Result, Run
from robustpop_site.settings.env import Rate
from robustpop_site.teams.services import personal_team

RUNS = "/api/v1/runs/"


@pytest.fixture
def client(api, editor):
    return api(editor)


def start(client, *versions, **options):
    return client.post(RUNS, {"versions": [version.pk for version in versions], **options})


def stored(run):
    return Result.objects.get(run=run["id"]).solution()


def test_a_run_records_what_was_asked_and_stores_what_the_solver_says(client, make_instance, document):
    changed = {**document, "agents": {**document["agents"], "Ada": ["Bridge", "Robot"]}}
    first, second = make_instance(document, changed).versions.all()
    options = {
        "model": "indifferent-jobs",
        "goal": "popular",
        "place": "most",
        "leftovers": True,
        "prefer": "generous",
        "time_limit": 5,
        "until_stalled": False,
        "fallback": False,
        "seed": 7,
        "pins": [["Cy", "Garden"]],
        "bans": [["Ben", "Bridge"]],
    }
    response = start(client, second, first, **options)
    run = response.json()
    assert (response.status_code, run["state"], run["options"]) == (
        201,
        "finished",
        options | {"rounds": None},
    )
    assert [version["name"] for version in run["versions"]] == ["Version 2", "Version 1"]
    assert (run["solver_version"], run["author"], run["can_edit"]) == (solver.__version__, "Editor", True)

    model, _ = options.pop("model"), options.pop("until_stalled")
    versions = [solver.Instance.from_dict(one).with_model(model) for one in (changed, document)]
    options |= {"pins": {"Cy": "Garden"}, "bans": [("Ben", "Bridge")], "names": ["Version 2", "Version 1"]}
    assert stored(run) == solver.solve(versions, **options).to_dict()


def test_none_exists_is_a_finished_result(client, make_instance):
    same = {"model": "one-sided", "agents": {name: ["A", "B", "C"] for name in ("007", "=A1", "李")}}
    run = start(client, *make_instance(same).versions.all()).json()
    assert (run["state"], run["error"], run["interim"]) == ("finished", "", None)
    assert (run["summary"]["status"], run["summary"]["worst_margin"]) == ("none", 1)
    assert "李" in run["summary"]["reason"]


def test_versions_of_two_instances_are_solved_together(client, make_instance, document, version):
    other = make_instance(document, name="Last year").versions.get()
    run = start(client, version, other, instance=other.instance_id).json()
    assert (run["instance_name"], run["summary"]["status"]) == ("Last year", "found")
    assert [one["name"] for one in run["versions"]] == ["Projects: Version 1", "Last year: Version 1"]

    version.instance.delete()
    assert not Run.objects.exists()
    assert not Result.objects.exists()


def test_versions_of_two_teams_are_refused(client, editor, make_instance, document, version):
    private = make_instance(document, team=personal_team(editor), user=editor).versions.get()
    assert "different teams" in start(client, version, private).json()["detail"]


@pytest.mark.parametrize(
    ("options", "place", "cause"),
    [
        ({"versions": []}, "versions", "at least 1"),
        ({"goal": "stable"}, "goal", "two-sided"),
        ({"model": "two-sided"}, "model", "do not rank"),
        ({"time_limit": -1}, "time_limit", "greater than"),
        ({"time_limit": "nan"}, "time_limit", "number"),
        ({"time_limit": 1e9}, "time_limit", "less than"),
        ({"timelimit": 1}, "timelimit", "no such option"),
        ({"pins": {"Ada": "Robot"}}, "pins", "Expected a list"),
        ({"pins": [["Ada", 1]]}, "pins", "Item 1"),
        ({"pins": [["Ada", None], ["Adda", "Robot"]]}, "pins[1]", "“Adda”"),
        ({"pins": [["Ada", None], ["Ada", "Robot"]]}, "pins[1]", "pinned twice"),
        ({"bans": [["Ada", "Moon"]]}, "bans[0]", "“Moon”"),
        ({"pins": [["Ada", "Robot"]], "bans": [["Ada", "Robot"]]}, "pins[0]", "both pinned"),
    ],
)
def test_a_run_that_could_only_fail_is_refused_with_the_place_and_cause(
    client, version, options, place, cause
):
    response = client.post(RUNS, {"versions": [version.pk], **options})
    (problem,) = response.json()["problems"]
    assert (response.status_code, problem["place"]) == (400, place)
    assert cause in problem["message"]
    assert not Run.objects.exists()


def test_a_version_given_twice_is_refused(client, version):
    assert "more than once" in start(client, version, version).json()["detail"]


def test_a_rerun_keeps_pins_and_bans_and_takes_changes(client, make_instance, document):
    first, second = make_instance(document, document).versions.all()
    run = start(client, first, pins=[["Ben", "Robot"]], bans=[["Ada", "Garden"]], seed=3).json()
    again = client.post(f"{RUNS}{run['id']}/retry/", {"versions": [first.pk, second.pk], "seed": 4}).json()
    assert again["options"] == run["options"] | {"seed": 4}
    assert (again["rerun_of"], len(again["versions"])) == (run["id"], 2)
    assert stored(again)["matching"] == {"Ada": "Bridge", "Ben": "Robot", "Cy": "Garden"}


def test_a_run_is_cancelled_once_and_retried_only_after_it_ends(client, version, queue):
    address = f"{RUNS}{start(client, version).json()['id']}/"
    assert client.post(f"{address}retry/").status_code == 409
    assert client.post(f"{address}cancel/").json()["state"] == "cancelled"
    assert [client.post(f"{address}{verb}/").status_code for verb in ("cancel", "stop", "retry")] == [
        409,
        409,
        201,
    ]


def test_a_queued_run_says_what_it_waits_for(client, version, queue):
    def stages():
        return [run["stage"] for run in client.get(RUNS, {"ordering": "created_at"}).json()["results"]]

    for _ in range(3):
        start(client, version)
    assert stages() == ["queued", "queued", "team_cap"]
    queue.workers = 0
    assert stages() == ["no_worker", "no_worker", "team_cap"]
    queue.up = False
    assert stages() == ["broker_down"] * 3


def test_runs_are_rate_limited_for_each_user(client, api, owner, version, settings):
    settings.RATE_LIMITS = {"run": Rate(2, 60)}
    retry = f"{RUNS}{start(client, version).json()['id']}/retry/"
    assert [client.post(retry).status_code for _ in range(2)] == [201, 429]
    assert [start(one, version).status_code for one in (client, api(owner))] == [429, 201]


def test_the_list_filters_makes_a_fixed_number_of_queries_and_loads_no_contents(
    client, make_instance, document
):
    def queries():
        with CaptureQueriesContext(connection) as seen:
            client.get(RUNS)
        assert not any("blob" in query["sql"] or "pins" in query["sql"] for query in seen)
        return len(seen)

    counts = []
    for name in ("Autumn", "Spring", "Summer"):
        instance = make_instance(document, document, name=name)
        start(client, *instance.versions.all())
        counts.append(queries())
    assert len(set(counts)) == 1

    def names(**query):
        return [run["instance_name"] for run in client.get(RUNS, query).json()["results"]]

    assert names() == ["Summer", "Spring", "Autumn"]
    assert (names(instance=instance.pk), names(search="spr"), names(state="failed")) == (
        ["Summer"],
        ["Spring"],
        [],
    )


def test_healthz_names_what_is_wrong(api, queue):
    assert api().get("/healthz").status_code == 200
    queue.workers = 0
    response = api().get("/healthz")
    assert response.status_code == 503
    assert response.json() == {
        "status": "degraded",
        "database": "ok",
        "broker": "ok",
        "workers": {"quick": 0, "long": 0},
    }
