"""A run under rules, from its options to its tables, explanations, links and archive."""

import io
import json
import zipfile

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from robustpop_site.runs.models import Run

# Placing Cy takes moving both Ada and Ben down, which would lose 2 to 1.
CHAIN = {"model": "one-sided", "agents": {"Ada": ["X", "W"], "Ben": ["Y", "X"], "Cy": ["Y"]}}
RULED = {
    "model": "one-sided",
    "agents": {"Ada": ["Robot", "Bridge"], "Ben": ["Robot", "Kiln", "Bridge"], "Cyrus": ["Robot"], "Dee": []},
    "jobs": {
        "Robot": {},
        "Bridge": {"capacity": 3},
        "Kiln": {"capacity": 3, "minimum": 2, "may_close": True},
    },
    "weights": {"Ben": 3},
    "assigned": {"Cyrus": "Bridge"},
}
TOO_FEW = {"model": "one-sided", "agents": {"Ada": ["Kiln"]}, "jobs": {"Kiln": {"capacity": 4, "minimum": 3}}}


def test_by_default_people_may_be_left_out_and_the_result_says_how_many(solved, read, api, owner):
    run = solved(CHAIN)
    result = read(run, "result")
    assert (run.options["place"], run.options["leftovers"]) == ("any", False)
    assert (result["placed"], result["most"]) == (2, 3)
    [note] = result["notes"]
    assert note["kind"] == "unplaced" and "1 person" in note["text"]

    again = api(owner).post(f"/api/v1/runs/{run.pk}/retry/", {"place": "most"}).json()
    result = read(Run.objects.get(pk=again["id"]), "result")
    assert (result["place"], result["placed"], result["notes"]) == ("most", 3, [])
    assert (result["certified"], result["popular_against_all"]) == (True, False)


def test_explanations_follow_the_runs_rule(solved, read, api, viewer):
    run, client = solved(CHAIN, place="most"), api(viewer)
    assert read(run, "votes")["moved"] == 0
    assert read(run, "fragility")["never"] == 3
    assert read(run, "why-not", agent="Ada", job="X")["answer"] == "impossible"
    assert "no r-jobs" in read(run, "theory")["note"]
    assert read(run, "votes", rival="baseline:serial-dictatorship:1")["moved"] == 0

    def margin(**query):
        url = f"/api/v1/instances/{run.instance_id}/matrix/"
        return client.get(url, {"matching": f"run:{run.pk}", **query}).json()["rows"][0]["versions"][0][
            "margin"
        ]

    assert (margin(), margin(place="most")) == (1, 0)

    def what_if(**body):
        url = f"/api/v1/versions/{run.versions[0].pk}/what-if/"
        return client.post(url, {"run": run.pk, **body}).json()

    assert what_if()["headline"] == "The allocation is popular."
    assert what_if(place="any")["margin"] == 1
    assert what_if(edits=[{"op": "remove_agent", "agent": "Cy"}])["margin"] == 2


def test_closed_places_assigned_people_and_leftovers_are_marked(solved, read):
    run = solved(RULED, place="most", leftovers=True)
    result = read(run, "result")
    counts = [result[key] for key in ("placed", "assigned_count", "leftover_count", "closed_count")]
    assert (counts, result["closed"], result["has_rules"]) == ([3, 1, 1, 1], ["Kiln"], True)
    rows = read(run, "rows")["results"]
    assert [(row["place"], row["ranks"], row["assigned"], row["leftover"]) for row in rows] == [
        ("Bridge", [2], False, None),
        ("Robot", [1], False, None),
        ("Bridge", [None], True, None),
        (None, [None], False, "Bridge"),
    ]
    assert [row["person"] for row in read(run, "rows", place="Bridge")["results"]] == ["Ada", "Cyrus", "Dee"]
    assert [row["person"] for row in read(run, "rows", show="assigned")["results"]] == ["Cyrus"]
    places = read(run, "places")["results"]
    assert [(row["closed"], row["leftovers"]) for row in places] == [(False, 0), (False, 1), (True, 0)]
    drawn = {person["name"]: person for person in read(run, "picture")["pairs"]["people"]}
    assert drawn["Cyrus"]["wishes"] == [] and drawn["Ada"]["wishes"]


def test_rules_that_cannot_hold_come_with_a_change_that_helps(solved, read):
    clash = read(solved(TOO_FEW), "result")["clash"]
    assert "Kiln needs 3, and only 1 person" in clash["text"]
    assert clash["rule_changes"] == [{"side": "jobs", "name": "Kiln", "rule": "minimum", "value": 1}]


def test_supervisors_work_where_places_rank_and_other_rules_are_refused_by_name(
    solved, read, make_instance, api, owner
):
    supervised = {
        "model": "two-sided",
        "agents": {"Ada": ["Robot"], "Ben": ["Bridge"]},
        "jobs": {"Robot": {}, "Bridge": {}},
        "groups": {"Dr Kim": {"capacity": 1, "jobs": ["Robot", "Bridge"], "ranking": ["Ben", "Ada"]}},
    }
    rows = read(solved(supervised, goal="stable"), "rows")["results"]
    assert [row["place"] for row in rows] == [None, "Bridge"]

    version = make_instance({**supervised, "model": "one-sided", "weights": {"Ada": 2}}).versions.get()
    refusal = api(owner).post("/api/v1/runs/", {"versions": [version.pk], "model": "two-sided"})
    assert refusal.status_code == 400 and "priorities (weights)" in refusal.json()["detail"]


@pytest.mark.parametrize("document", [RULED, TOO_FEW])
def test_a_link_that_hides_names_keeps_the_rules_and_shows_no_name(document, solved, read, api, owner):
    run = solved(document, place="most", leftovers=True)
    link = api(owner).post(f"/api/v1/runs/{run.pk}/links/", {"hide_names": True, "hide_places": True}).json()
    routes = ("result", "rows", "places", "picture", "votes", "votes/voters", "theory")
    replies = {route: api().get(f"/api/v1/shared/{link['token']}/{route}/").json() for route in routes}
    text = json.dumps(replies)
    assert not [name for name in (*document["agents"], *document["jobs"]) if name in text]
    shown = read(run, "result")
    for key in ("headline", "notes", "claims", "most", "closed_count", "assigned_count", "leftover_count"):
        assert replies["result"][key] == shown[key]


def test_rules_survive_an_archive_and_false_claims_about_them_do_not(
    solved, read, api, owner, outsider, settings
):
    settings.RATE_LIMITS = {}
    runs = [solved(each, place="most", leftovers=True) for each in (RULED, CHAIN, TOO_FEW)]
    download = api(owner).get(f"/api/v1/teams/{runs[0].instance.team_id}/archive/")
    with zipfile.ZipFile(io.BytesIO(download.getvalue())) as archive:
        files = {name: archive.read(name) for name in archive.namelist()}
    client = api(outsider)
    team = client.get("/api/v1/me/").json()["teams"][0]["id"]

    def upload(run, **changes):
        path, packed = f"results/{run.pk}.json", io.BytesIO()
        with zipfile.ZipFile(packed, "w") as archive:
            for name, data in {**files, path: json.dumps(json.loads(files[path]) | changes)}.items():
                archive.writestr(name, data)
        body = {"file": SimpleUploadedFile("library.zip", packed.getvalue())}
        return client.post(f"/api/v1/teams/{team}/archive/", body, format="multipart")

    for run, changes, message in [
        (runs[0], {"closed": []}, "closed places"),
        (runs[0], {"closed": ["Kiln", "Robot"]}, "closed places"),
        (runs[0], {"leftovers": {"Dee": "Robot"}}, "leftovers do not fit"),
        (runs[0], {"leftovers": {"Dee": "Kiln"}}, "leftovers do not fit"),
        (runs[0], {"matching": {"Ada": "Bridge", "Ben": "Robot"}}, "fails the check"),
        (runs[1], {"most": 2}, "impossible"),
        (runs[1], {"place": "any"}, "`place` differs"),
        (runs[1], {"popular_against_all": True}, "against all rivals"),
    ]:
        assert message in upload(run, **changes).json()["detail"]
    assert upload(runs[0]).status_code == 201
    copies = Run.objects.filter(instance__team=team).order_by("created_at")
    for run, copy in zip(runs, copies, strict=True):
        assert copy.options == run.options and copy.versions[0].rule_counts == run.versions[0].rule_counts
        assert client.get(f"/api/v1/runs/{copy.pk}/result/").json() == read(run, "result")
