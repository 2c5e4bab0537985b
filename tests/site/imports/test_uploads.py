import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from robustpop_site.imports.extras import extra_columns
from robustpop_site.imports.models import OriginalFile, Upload, UploadFile
from robustpop_site.library import services as library
from robustpop_site.library.contents import load_version
from robustpop_site.library.models import Instance, Version
from robustpop_site.workspace.services import instances as lifecycle
from solver.formats import Source, read

FORM = "Name,Student number,1st choice,2nd choice\nAda,007,Robot,Robot\nBen,008,Robto,Bridge\n"
SEATS = "Project,Capacity\nRobot,2\nBridge,3\n"
RATINGS = "Name,Robot,Bridge,Garden\nAda,5,3,3\nBen,2,4,5\n"


def file(text, name="form.csv"):
    return SimpleUploadedFile(name, text.encode() if isinstance(text, str) else text)


@pytest.fixture
def client(api, owner, team):
    return api(owner)


def send(client, **fields):
    return client.post("/api/v1/uploads/", fields, format="multipart")


def lists(client, path):
    return {
        row["name"]: row["preferences"] for row in client.get(f"/api/v1/{path}/agents/").json()["results"]
    }


def contents(upload):
    return load_version(Version.objects.get(pk=upload["version"])).to_dict()


def test_a_form_is_previewed_corrected_and_saved_with_its_original(client):
    original = FORM.encode("utf-16")
    upload = send(client, file=file(original), capacities=file(SEATS, "seats.csv")).json()
    path = f"uploads/{upload['id']}"
    assert upload["state"] == "ready"
    assert upload["report"]["table"]["roles"] == ["person", "id", "choice", "choice"]
    assert not Instance.objects.exists()
    missing, repeated = client.get(f"/api/v1/{path}/repairs/").json()["results"]
    assert (missing["line"], missing["suggestion"]) == (3, ["Robto", "Robot"])
    assert (repeated["line"], repeated["kind"]) == (2, "repeated-choice")

    client.patch(f"/api/v1/{path}/", {"options": {"same_job": [missing["suggestion"]]}})
    assert lists(client, path) == {"Ada": ["Robot"], "Ben": ["Robot", "Bridge"]}
    saved = client.post(f"/api/v1/{path}/save/", {"model": "indifferent-jobs"}).json()

    instance = Instance.objects.get()
    assert (instance.name, instance.model) == ("form", "indifferent-jobs")
    assert contents(saved)["jobs"] == {"Robot": {"capacity": 2}, "Bridge": {"capacity": 3}}
    origin = client.get(f"/api/v1/versions/{saved['version']}/origin/").json()
    assert [one["name"] for one in origin["files"]] == ["form.csv", "seats.csv"]
    download = client.get(f"/api/v1/original-files/{origin['files'][0]['id']}/")
    assert (download.content, download["Content-Type"]) == (original, "application/octet-stream")
    assert (
        client.get(f"/api/v1/versions/{saved['version']}/repairs/?kind=repeated-choice").json()["count"] == 1
    )
    assert not UploadFile.objects.exists()


def test_a_question_blocks_saving_until_it_is_answered(client):
    upload = client.post("/api/v1/uploads/", {"text": RATINGS}).json()
    path = f"/api/v1/uploads/{upload['id']}/"
    [question] = upload["report"]["questions"]
    assert (upload["state"], question["key"], question["answer"]) == ("question", "best", None)
    assert client.post(f"{path}save/", {}).status_code == 409
    assert (
        client.get(f"{path}agents/").json()
        == client.get(f"{path}jobs/").json()
        == {"count": 0, "results": []}
    )
    assert client.patch(path, {"options": {"best": "high"}}).json()["state"] == "ready"
    assert client.post(f"{path}save/", {"revision": 1}).json()["code"] == "stale"
    saved = client.post(f"{path}save/", {"revision": 2}).json()
    assert contents(saved)["agents"]["Ada"] == ["Robot", ["Bridge", "Garden"]]


def test_saving_twice_makes_one_instance(client):
    path = f"/api/v1/uploads/{send(client, file=file(FORM)).json()['id']}/"
    first, second = (client.post(f"{path}save/", {}).json() for _ in range(2))
    assert first["version"] == second["version"] == str(Version.objects.get().pk)
    assert client.patch(path, {"options": {}}).status_code == 409


def test_errors_come_with_their_lines_and_the_draft_can_be_mended(client):
    upload = client.post("/api/v1/uploads/", {"text": "Ada: Robot\nBen: (Robot\nCy: Robot)"}).json()
    assert upload["state"] == "invalid"
    assert [problem["line"] for problem in upload["report"]["problems"]] == [2, 3]
    assert client.patch(f"/api/v1/uploads/{upload['id']}/", {"text": "Ada: Robot"}).json()["state"] == "ready"


def test_one_request_can_save_or_be_refused(client):
    refused = send(client, file=file(RATINGS), save="true")
    assert refused.status_code == 400 and "--best" in refused.json()["detail"]
    assert not Upload.objects.exists()
    saved = send(
        client, file=file(RATINGS), save="true", name="May", options=json.dumps({"best": "low"})
    ).json()
    assert saved["state"] == "saved" and Instance.objects.get(pk=saved["instance"]).name == "May"


def test_side_files_can_be_added_and_removed(client):
    path = f"/api/v1/uploads/{client.post('/api/v1/uploads/', {'text': 'Ada: Robot'}).json()['id']}/"
    added = client.patch(path, {"capacities_text": "Robot: 4", "job_preferences_text": "Robot: Ada"}).json()
    assert (added["report"]["summary"]["seat_count"], added["report"]["summary"]["model"]) == (4, "two-sided")
    removed = client.patch(path, {"remove": ["capacities"]}).json()
    assert removed["report"]["summary"]["seat_count"] == 1 and removed["report"]["summary"]["has_rankings"]


def test_a_newer_export_keeps_the_capacities_groups_and_model(client, make_instance):
    jobs = {"Robot": {"capacity": 2}, "Bridge": {}}
    groups = {"Lab": {"capacity": 2, "jobs": ["Robot", "Bridge"]}}
    instance = make_instance(
        {"model": "indifferent-jobs", "agents": {"Ada": ["Robot"]}, "jobs": jobs, "groups": groups}
    )
    saved = send(
        client, file=file("Name,Choice 1,Choice 2\nAda,bridge,Robot"), instance=instance.pk, save="true"
    ).json()
    assert contents(saved) == {
        "model": "indifferent-jobs",
        "agents": {"Ada": ["Bridge", "Robot"]},
        "jobs": jobs,
        "groups": groups,
    }
    assert Version.objects.get(pk=saved["version"]).based_on.number == 1


def test_a_draft_is_hidden_with_its_instance(client, instance, owner):
    upload = send(client, file=file(FORM), instance=instance.pk).json()
    lifecycle.put_in_bin(instance=instance, user=owner)
    assert client.get(f"/api/v1/uploads/{upload['id']}/").status_code == 404


def test_extra_columns_follow_edits_and_copies(client, owner, team):
    version = Version.objects.get(pk=send(client, file=file(FORM), save="true").json()["version"])
    edited = library.add_version(
        instance=version.instance, user=owner, contents=load_version(version), based_on=version
    )
    expected = (["Student number"], {"Ada": ["007"], "Ben": ["008"]})
    assert extra_columns([edited.pk]) == expected
    twin = lifecycle.copy(instance=version.instance, user=owner, team=team)
    assert extra_columns([twin.versions.last().pk]) == expected
    assert OriginalFile.objects.filter(version__instance=twin).count() == 1


def test_an_allocation_may_name_people_by_their_numbers(client):
    saved = send(client, file=file(FORM), save="true").json()
    path = f"/api/v1/instances/{saved['instance']}/allocation-file/"
    found = client.post(path, {"file": file("Student,Project\n007,robot\n008,Bridge")}, format="multipart")
    assert found.json()["matching"] == [["Ada", "Robot"], ["Ben", "Bridge"]]
    assert client.post(path, {"text": "Ada: Robot\nBem: Bridge"}).json()["problems"][0]["line"] == 2


@pytest.mark.parametrize("format", ["json", "text", "csv", "graphml"])
def test_exports_read_back(client, version, format):
    response = client.get(f"/api/v1/versions/{version.pk}/export/", {"format": format})
    assert read(Source(response.content)).instance == load_version(version)
    assert response["X-Export-Warnings"] == "[]"


def test_a_lossy_export_says_so(client, version):
    response = client.get(f"/api/v1/versions/{version.pk}/export/", {"format": "preflib"})
    assert json.loads(response["X-Export-Warnings"]) == ["PrefLib does not hold people’s names."]
    assert response["Content-Disposition"] == 'attachment; filename="Projects-Version-1.toi"'


@pytest.mark.parametrize("size", [2000, 100_000])
def test_too_large_a_file_is_refused_and_not_stored(client, settings, size):
    settings.MAX_UPLOAD_BYTES = 1000
    assert send(client, file=file("x" * size)).status_code == 413
    assert not Upload.objects.exists()


def test_too_many_pairs_are_refused(client, settings):
    settings.MAX_PAIRS = 2
    assert "limit of 2 listed pairs" in send(client, file=file(FORM), save="true").json()["detail"]


@pytest.mark.parametrize(
    "fields",
    [
        {},
        {"text": "A: b", "options": "{"},
        {"text": "A: b", "options": '{"bset": "low"}'},
        {"text": "A: b", "options": "[]"},
        {"file": "not a file"},
    ],
)
def test_a_bad_request_is_a_400(client, fields):
    assert send(client, name="x", **fields).status_code == 400


def test_candidates_have_previews_and_a_side_file_has_roles(client):
    days = file("Name,Day,1st,2nd\nAda,Mon,Robot,Kite\nAda,Tue,Kite,Robot\n")
    upload = send(client, file=days, capacities=file("Robot,1,4\nKite,0,3\n", "rooms.csv")).json()
    [question] = upload["report"]["questions"]
    assert [choice["preview"] for choice in question["choices"]] == [
        ["Ada: 1 Robot, 2 Kite"],
        ["Ada: 1 Kite, 2 Robot"],
    ]
    roles = [
        {"table": "rooms.csv", "role": role, "columns": c} for role, c in (("minimum", "B"), ("seats", "C"))
    ]
    path = f"/api/v1/uploads/{upload['id']}/"
    report = client.patch(path, {"options": {"day": "Tue", "side_columns": roles}}, format="json").json()[
        "report"
    ]
    assert report["first_list"] == "Ada: 1 Kite, 2 Robot"
    assert report["side_tables"][0]["roles"] == ["place", "minimum", "seats"]
    saved = client.post(f"{path}save/", {}, format="json").json()
    assert contents(saved)["jobs"] == {"Robot": {"capacity": 4, "minimum": 1}, "Kite": {"capacity": 3}}
