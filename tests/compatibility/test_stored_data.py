"""What a release stored opens with today's code, and its routes give every key and value that they gave.

The tests share one database and run in this order, so those that change it come after the replay.
"""

import io
from wsgiref.util import setup_testing_defaults

from celery.app.utils import find_app
from django.core.management import call_command
from django.test import Client

from tests.compatibility import observe
from tests.compatibility.comparing import losses


def test_every_route_keeps_its_keys_and_values(upgraded):
    found = []
    for request in upgraded.lines("api"):
        today = observe.reply(upgraded.client(request["as"]), request)
        found += losses(f"{request['method']} {request['path']}", request["reply"], today)
    assert not found, "\n".join(found)


def test_messages_left_in_the_broker_are_worked(upgraded):
    app, olga, queued = find_app("robustpop_site.celery"), upgraded.client("olga"), upgraded.about["queued"]
    app.loader.import_default_modules()
    for task, arguments in upgraded.about["messages"]:
        app.tasks[task](*arguments)
    assert olga.get(f"/api/v1/runs/{queued['run']}/").json()["summary"]["placed"] == 2
    assert olga.get(f"/api/v1/uploads/{queued['upload']}/").json()["report"]["summary"]["agent_count"] == 2


def test_an_archive_imports_whole(upgraded):
    olga = upgraded.client("olga")
    team = olga.post("/api/v1/teams/", {"name": "Copy"}).json()["id"]
    with (upgraded.folder / "archive.zip").open("rb") as file:
        imported = olga.post(f"/api/v1/teams/{team}/archive/", {"file": file}, format="multipart")
    assert imported.status_code == 201, imported.json()
    assert not losses("import", {"instances": 7, "versions": 9, "runs": 7}, imported.json())

    recorded = observe.archive_members((upgraded.folder / "archive.zip").read_bytes())
    again = observe.reply(olga, {"method": "GET", "path": f"teams/{team}/archive/"})["body"]
    for folder in ("versions/", "originals/", "allocations/"):
        old, new = ([repr(x[name]) for name in x if name.startswith(folder)] for x in (recorded, again))
        assert old and sorted(old) == sorted(new)


def test_a_password_and_an_invitation_still_work(upgraded):
    nils = Client()
    nils.post("/accounts/login/", {"login": "nils@example.org", "password": upgraded.about["password"]})
    body = {"token": upgraded.about["invitation"]}
    assert nils.post("/api/v1/invitations/accept/", body, "application/json").status_code == 200
    assert nils.get(f"/api/v1/teams/{upgraded.about['team']}/").json()["role"] == "viewer"


def test_a_management_command_and_the_wsgi_entry_point_use_the_data(upgraded):
    from robustpop_site.wsgi import application

    call_command(
        "password_link", "vera@example.org", "--url", "http://localhost", stdout=(out := io.StringIO())
    )
    environ = {"PATH_INFO": out.getvalue().strip().removeprefix("http://localhost"), "SCRIPT_NAME": ""}
    setup_testing_defaults(environ)
    answers = []
    application(environ, lambda status, headers: answers.append((status, dict(headers)))).close()
    [(status, headers)] = answers
    assert status == "302 Found" and headers["Location"].endswith("-set-password/")


def test_an_old_link_hides_the_seed_and_student_numbers(upgraded):
    prefix, anyone = f"/api/v1/shared/{upgraded.about['traces']['link']}", upgraded.client("anyone")
    assert anyone.get(f"{prefix}/result/").json()["seed"] is None
    assert {row["place"] for row in anyone.get(f"{prefix}/rows/").json()["results"]} == {
        "Hidden place 1",
        "Robot",
    }


def test_an_account_deleted_under_the_release_is_forgotten(upgraded):
    assert "Zelda" in (upgraded.folder / "database.jsonl").read_text()
    path, nils = f"/api/v1/teams/{upgraded.about['traces']['team']}/", upgraded.client("nils")
    assert nils.get(path).json()["name"] == "A former member’s team"
    texts = [line["text"] for line in nils.get(f"{path}activity/").json()["results"]]
    assert {"changed the role of someone to viewer", "handed the team over to Nils Next"} <= set(texts)
    assert "Zelda" not in str(texts)
