import pytest

import solver
from robustpop_site.editing import conf
from robustpop_site.library.contents import load_version
from robustpop_site.runs import services as runs

ADA_SWAPS = {"op": "set_list", "agent": "Ada", "list": ["Bridge", "Robot"]}
MATCHING = [["Ada", "Robot"], ["Ben", "Bridge"], ["Cy", "Garden"]]


@pytest.fixture
def what_if(api, viewer, version):
    def ask(status=200, **body):
        body = body if "run" in body else {"matching": MATCHING, **body}
        response = api(viewer).post(f"/api/v1/versions/{version.pk}/what-if/", body)
        assert response.status_code == status, response.json()
        return response.json()

    return ask


def test_edits_make_a_new_version_and_leave_the_base(api, editor, version):
    edits = [ADA_SWAPS, {"op": "set_capacity", "job": "Garden", "capacity": 0}]
    made = api(editor).post(f"/api/v1/versions/{version.pk}/edits/", {"name": "Late", "edits": edits}).json()
    assert (made["name"], made["number"], made["based_on"]) == ("Late", 2, str(version.pk))
    contents = load_version(version.instance.versions.get(number=2))
    assert (contents.agent_list(0), contents.capacity.tolist()) == (["Bridge", "Robot"], [1, 1, 0])
    assert load_version(version).agent_list(0) == ["Robot", ["Bridge", "Garden"]]


def test_one_bad_edit_saves_nothing(api, editor, version):
    edits = [ADA_SWAPS, {**ADA_SWAPS, "agent": "Zed"}]
    response = api(editor).post(f"/api/v1/versions/{version.pk}/edits/", {"edits": edits})
    assert (response.status_code, response.json()["detail"]) == (
        400,
        "edit 2: 'Zed' is not one of the people",
    )
    assert version.instance.versions.count() == 1


def test_the_verdict_follows_the_edits(what_if, version):
    assert what_if()["popular"]
    verdict = what_if(edits=[ADA_SWAPS])
    assert (verdict["margin"], verdict["votes_for"], verdict["votes_against"]) == (2, 0, 2)
    assert verdict["moves"] == [
        {"agent": "Ada", "job": "Robot", "rival_job": "Bridge", "vote": "against"},
        {"agent": "Ben", "job": "Bridge", "rival_job": "Robot", "vote": "against"},
    ]
    assert version.instance.versions.count() == 1


def test_closing_a_held_job_is_not_feasible(what_if):
    verdict = what_if(edits=[{"op": "set_capacity", "job": "Garden", "capacity": 0}])
    assert (verdict["feasible"], verdict["problems"]) == (False, ["Cy is given Garden, which is closed"])


def test_an_allocation_of_other_people_is_not_feasible(what_if):
    assert what_if(matching=[["Zed", "Robot"]])["problems"] == [
        "Zed is given Robot, but Zed is not in this version"
    ]


def test_broken_pins_and_bans_are_listed(what_if):
    verdict = what_if(pins=[["Ada", "Robot"], ["Cy", None]], bans=[["Ben", "Bridge"], ["Ben", "Robot"]])
    assert (verdict["broken_pins"], verdict["broken_bans"]) == ([["Cy", None]], [["Ben", "Bridge"]])


def test_a_run_gives_its_allocation_and_model(what_if, api, owner, version):
    run = runs.submit(user=owner, versions=[version], model="indifferent-jobs", pins=[("Ada", "Robot")])
    verdict = what_if(run=str(run.pk), edits=[ADA_SWAPS])
    edited = load_version(version, "indifferent-jobs").to_dict()
    edited["agents"]["Ada"] = ADA_SWAPS["list"]
    [report] = solver.check([solver.Instance.from_dict(edited)], dict(MATCHING)).versions
    assert (verdict["model"], verdict["margin"]) == ("indifferent-jobs", report.margin)
    held = api(owner).get(f"/api/v1/runs/{run.pk}/pairs/", {"job": "Robot"}).json()
    assert held == {"count": 1, "results": [{"agent": "Ada", "job": "Robot"}]}


def test_what_if_refuses_what_it_cannot_answer(what_if, owner, version, monkeypatch):
    assert "more than one place" in what_if(400, matching=[["Ada", "Robot"], ["Ada", "Bridge"]])["detail"]
    assert "no place has a ranking" in what_if(400, model="two-sided")["detail"]
    run = runs.submit(
        user=owner, versions=[version], fallback=False, bans=[("Ada", "Robot"), ("Ben", "Robot")]
    )
    assert "without an allocation" in what_if(409, run=str(run.pk))["detail"]
    monkeypatch.setattr(conf, "WHAT_IF_PAIRS", 5)
    assert "Save the edits" in what_if(413)["detail"]


def test_differences_are_counted_searched_and_paged(api, viewer, make_instance, document):
    later = {
        "model": "one-sided",
        "agents": {"Ben": ["Bridge", "Robot"], "Ada": ["Robot", ["Garden", "Bridge"]], "__proto__": []},
        "jobs": {**document["jobs"], "Robot": {"capacity": 2}},
    }
    first, second = make_instance(document, later).versions.all()

    def read(**query):
        return (
            api(viewer).get(f"/api/v1/versions/{second.pk}/differences/", {"since": first.pk, **query}).json()
        )

    assert read()["totals"] == {"agent": 3, "job": 1, "group": 0}
    changes = [(row["name"], row["change"]) for row in read()["results"]]
    assert changes == [("Ben", "changed"), ("__proto__", "added"), ("Cy", "removed")]
    [ben] = read(search="BE")["results"]
    assert (ben["text"], ben["after"]["list"]) == ("Swapped Robot and Bridge.", ["Bridge", "Robot"])
    assert [row["name"] for row in read(ordering="-name", page_size=1, page=2)["results"]] == ["Ben"]
    assert read(side="job")["results"][0]["text"] == "Capacity from 1 to 2."
