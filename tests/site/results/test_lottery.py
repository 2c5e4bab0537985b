"""A lottery on the site: chances first, then draws that are all kept and all seen."""

import hashlib
import io
import json
import zipfile
from unittest import mock

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

import solver
from robustpop_site.runs.models import Run
from solver.reports import verify_files

SAME = {"model": "one-sided", "agents": {name: ["X", "Y", "Z"] for name in ("Ada", "Ben", "Cyrus")}}


@pytest.fixture
def run(solved):
    return solved(SAME, goal="lottery", seed=5)


@pytest.fixture
def draw(api, editor):
    def make(run, status=201, **body):
        response = api(editor).post(f"/api/v1/runs/{run.pk}/draws/", body)
        assert response.status_code == status, response.content
        return response.json()

    return make


def seeds_for_each_allocation(download):
    """By the documented rule, worked out here."""
    lottery, seeds = download["lottery"], {}
    for seed in map(str, range(100)):
        ticket = int(hashlib.sha256(seed.encode()).hexdigest(), 16) % lottery["tickets"]
        for allocation in lottery["allocations"]:
            if (ticket := ticket - allocation["tickets"]) < 0:
                seeds.setdefault(json.dumps(allocation["matching"]), seed)
                break
    return [(seed, json.loads(matching)) for matching, seed in seeds.items()]


def verified(download, tmp_path):
    (path := tmp_path / "result.json").write_text(json.dumps(download))
    return verify_files([str(path)]) == 0


def test_chances_come_before_any_draw(run, read, api, owner, tmp_path):
    result = read(run, "result")
    assert (result["has_allocation"], result["draws"], result["reports"]) == (False, [], [])
    lottery = result["lottery"]
    assert (lottery["worst_margin"], lottery["expected_first"], lottery["mean_rank"]) == ("0", 1, 2)
    assert [column["shares"] for column in lottery["columns"]] == [[0.3333] * 3 + [0] * 4] * 3
    [ben] = read(run, "chances", search="be")["results"]
    assert [(each["place"], each["rank"], each["tickets"] * 3) for each in ben["outcomes"]] == [
        (place, rank, lottery["tickets"]) for rank, place in enumerate("XYZ", 1)
    ]
    download = read(run, "export", format="json")
    assert (download["matching"], download["lottery"]["draw"], download["draws"]) == (None, None, [])
    assert verified(download, tmp_path)
    assert b"Ada,X,1,33.3" in api(owner).get(f"/api/v1/runs/{run.pk}/export/").getvalue()
    assert api(owner).put(f"/api/v1/runs/{run.pk}/final/").status_code == 409


def test_every_view_follows_the_last_draw_and_all_are_listed(run, read, draw, api, owner, tmp_path):
    client = api(owner)
    token = client.post(f"/api/v1/runs/{run.pk}/links/", {"hide_names": True}).json()["token"]
    draws = seeds_for_each_allocation(read(run, "export", format="json"))
    for number, (seed, matching) in enumerate(draws, 1):
        assert draw(run, seed=f" {seed} ")["number"] == number
        assert {row["person"]: row["place"] for row in read(run, "rows")["results"]} == matching
        assert {row["person"]: row["drawn"] for row in read(run, "chances")["results"]} == matching
        assert {row["agent"]: row["job"] for row in read(run, "pairs")["results"]} == matching
        url = f"/api/v1/instances/{run.instance_id}/votes/voters/"
        voters = client.get(url, {"matching": f"run:{run.pk}", "show": "all"}).json()["results"]
        assert {voter["name"]: voter["matching"] for voter in voters} == matching
        assert read(run, "why-not", agent="Ada", job=matching["Ben"])["answer"] == "possible"
        shared = api().get(f"/api/v1/shared/{token}/result/").json()
        assert (len(shared["draws"]), shared["has_allocation"]) == (number, True)

    result, seeds = read(run, "result"), [seed for seed, _ in draws]
    assert [(each["seed"], each["author"]) for each in result["draws"]] == [
        (seed, "Editor") for seed in seeds
    ]
    assert [(each["seed"], each["author"]) for each in shared["draws"]] == [(seed, None) for seed in seeds]
    assert (result["lottery"]["popular"], result["reports"][0]["margin"]) == (True, 1)
    hidden = api().get(f"/api/v1/shared/{token}/export/", {"format": "json"}).json()
    assert verified(hidden, tmp_path) and verified(read(run, "export", format="json"), tmp_path)
    public = json.dumps([hidden, shared, api().get(f"/api/v1/shared/{token}/chances/").json()])
    assert not [name for name in (*SAME["agents"], "Editor") if name in public]
    lines = client.get(f"/api/v1/teams/{run.instance.team_id}/activity/").json()["results"]
    assert sum(line["action"] == "lottery.drawn" for line in lines) == len(draws) > 1


def test_running_again_hides_no_draw_and_a_final_draw_stays(run, read, draw, api, owner):
    assert draw(run)["seed"].isdigit()
    again = Run.objects.get(pk=api(owner).post(f"/api/v1/runs/{run.pk}/retry/").json()["id"])
    assert read(again, "result")["other_draw_count"] == 1
    export = f"/api/v1/runs/{again.pk}/export/"
    assert read(again, "export", format="json")["other_draw_count"] == 1
    assert b"1 more draw was made in other runs" in api(owner).get(export, {"format": "html"}).content
    draw(again)
    assert b"1 more in other runs" in api(owner).get(export, {"format": "csv"}).content
    assert api(owner).put(f"/api/v1/runs/{run.pk}/final/").status_code == 200
    assert draw(run, 409)["code"] == "final"


def test_a_lottery_under_hidden_names_rests_on_a_seed_that_the_link_does_not_show(
    solved, read, draw, api, editor
):
    crowd = {"model": "one-sided", "agents": {f"Person {k}": ["X", "Y", "Z"] for k in range(7)}}
    secret, guessable = (
        solved(crowd, goal="lottery", seed=seed, name=str(k)) for k, seed in enumerate((918273645, 0))
    )
    lotteries = [read(run, "export", format="json")["lottery"]["allocations"] for run in (secret, guessable)]
    assert lotteries[0] != lotteries[1]
    links = [api(editor).post(f"/api/v1/runs/{run.pk}/links/", {}).json() for run in (secret, guessable)]
    assert links[0]["warning"] is None and "who is who" in links[1]["warning"]
    shared = f"/api/v1/shared/{links[0]['url'].rstrip('/').rpartition('/')[2]}/"
    for _ in range(2):
        for path in ("result/", "chances/", "export/?format=json", "export/?format=html"):
            response = api().get(shared + path)
            assert response.status_code == 200 and b"918273645" not in response.getvalue()
        draw(secret, seed="7")


def test_what_cannot_be_drawn_is_refused(run, solved, draw, read, api, owner):
    assert draw(solved(SAME, name="Popular"), 409)["code"] == "no_lottery"
    assert "line of text" in draw(run, 400, seed="two\nlines")["detail"]
    assert read(run, "result")["draws"] == []
    refusal = api(owner).post(f"/api/v1/runs/{run.pk}/retry/", {"model": "two-sided"})
    assert refusal.status_code == 400 and "A lottery needs" in json.dumps(refusal.json())


def test_draws_survive_an_archive_and_a_forged_lottery_does_not(run, read, draw, api, owner, outsider):
    for seed in ("1", "the dice showed 4"):
        draw(run, seed=seed)
    download = api(owner).get(f"/api/v1/teams/{run.instance.team_id}/archive/")
    with zipfile.ZipFile(io.BytesIO(download.getvalue())) as archive:
        files = {name: archive.read(name) for name in archive.namelist()}
    client, path = api(outsider), f"results/{run.pk}.json"
    team, solution = client.get("/api/v1/me/").json()["teams"][0]["id"], json.loads(files[path])

    def upload(**changes):
        forged, packed = {**solution, "lottery": solution["lottery"] | changes}, io.BytesIO()
        with zipfile.ZipFile(packed, "w") as archive:
            for name, data in {**files, path: json.dumps(forged)}.items():
                archive.writestr(name, data)
        body = {"file": SimpleUploadedFile("library.zip", packed.getvalue())}
        return client.post(f"/api/v1/teams/{team}/archive/", body, format="multipart")

    sure = {**solution["lottery"]["allocations"][0], "tickets": solution["lottery"]["tickets"]}
    assert "margin is not proved" in upload(allocations=[sure]).json()["detail"]
    assert upload(allocations=None).status_code == 400
    assert upload().status_code == 201
    copy = Run.objects.get(instance__team=team)
    assert client.get(f"/api/v1/runs/{copy.pk}/result/").json() == read(run, "result")


@pytest.mark.parametrize(
    ("asked", "expected"),
    [
        ({}, (10, True)),
        ({"time_limit": 10}, (10, False)),
        ({"time_limit": 3, "until_stalled": True}, (3, False)),
    ],
)
def test_a_time_limit_that_is_given_is_used_in_full(run, api, owner, asked, expected):
    options = api(owner).post(f"/api/v1/runs/{run.pk}/retry/", asked).json()["options"]
    assert (options["time_limit"], options["until_stalled"]) == expected


def test_searching_longer_goes_on_from_the_earlier_allocation(solved, api, owner):
    run = solved(SAME)

    def resumed(**changes):
        with mock.patch("solver.solve", wraps=solver.solve) as solve:
            assert api(owner).post(f"/api/v1/runs/{run.pk}/retry/", changes).json()["state"] == "finished"
        return solve.call_args.kwargs["time_limit"], solve.call_args.kwargs["resume"]

    assert resumed(time_limit=60) == (60, run.result.solution()["fallback"])
    assert resumed(time_limit=60, seed=1) == (60, None)
    assert resumed() == ("auto", None)


def test_the_extra_seats_that_a_result_names_give_a_popular_allocation(solved, read, api, owner):
    run = solved(SAME, place="most")
    extra = read(run, "result")["extra_seats"]
    edits = [
        {"op": "set_capacity", "job": each["name"], "capacity": each["value"]} for each in extra["changes"]
    ]
    assert edits and all(edit["job"] in extra["text"] for edit in edits)
    version = api(owner).post(f"/api/v1/versions/{run.versions[0].pk}/edits/", {"edits": edits}).json()
    again = api(owner).post(f"/api/v1/runs/{run.pk}/retry/", {"versions": [version["id"]]}).json()
    assert again["summary"]["status"] == "found"
    token = (
        api(owner)
        .post(f"/api/v1/runs/{run.pk}/links/", {"hide_names": True, "hide_places": True})
        .json()["token"]
    )
    assert "Hidden place" in api().get(f"/api/v1/shared/{token}/result/").json()["extra_seats"]["text"]
