"""An upload that is read as time slots, and a version whose file gives people's own numbers."""

from tests.solver.formats.test_slots import LISTS, ROWS, SEAT_FILES


def test_each_time_slot_becomes_a_version(api, editor):
    client = api(editor)
    asked = client.post(
        "/api/v1/uploads/", {"text": ROWS, "capacities_text": SEAT_FILES["a row each"]}
    ).json()
    assert (asked["state"], asked["report"]["questions"][0]["slots"]) == ("question", list(LISTS))
    read = client.patch(f"/api/v1/uploads/{asked['id']}/", {"options": {"time_slots": True}}).json()
    assert [slot["name"] for slot in read["report"]["slots"]] == list(LISTS)
    assert read["report"]["repairs"] == read["report"]["questions"] == []

    saved = client.post(f"/api/v1/uploads/{asked['id']}/save/", {"name": "Camp"}).json()
    versions = client.get(f"/api/v1/instances/{saved['instance']}/versions/?ordering=number").json()[
        "results"
    ]
    assert [(version["name"], version["seat_count"]) for version in versions] == [
        ("Monday", 3),
        ("Tuesday", 5),
    ]
    assert client.get(f"/api/v1/versions/{versions[1]['id']}/origin/").json()["options"]["day"] == "Tuesday"
    run = client.post("/api/v1/runs/", {"versions": [v["id"] for v in versions], "rounds": {}}).json()
    assert client.get(f"/api/v1/runs/{run['id']}/timetable/").json()["names"] == list(LISTS)


def test_own_numbers_come_from_the_file(api, editor):
    text = "Name,Number of courses,1st,2nd\nAda,2,Robot,Kite\nBen,,Kite,Robot\n"
    version = api(editor).post("/api/v1/uploads/", {"text": text, "save": True}).json()["version"]
    found = api(editor).get(f"/api/v1/versions/{version}/own-numbers/").json()
    assert found == {"column": "Number of courses", "wanted": {"Ada": 2}}
