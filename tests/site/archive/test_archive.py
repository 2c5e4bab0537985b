import io
import json
import os
import random
import re
import zipfile
from unittest import mock

import pytest
from django.apps import apps
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import transaction

from robustpop_site.accounts.models import User
from robustpop_site.library.models import Instance, Version
from robustpop_site.polls.services.publishing import publish
from robustpop_site.results.services import mark_final
from robustpop_site.runs.draws import make_draw
from robustpop_site.runs.models import Run
from robustpop_site.runs.services import submit
from robustpop_site.teams.models import Team
from robustpop_site.teams.services import personal_team
from tests.site.access.registry import World

UUID = re.compile(r"[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}")
RIVAL = re.compile(rb'"rival": \{.*?\}')
FORM = "Name,Student number,1st choice,2nd choice\r\n李,007,Robot,Robot\r\n=A1,008,Robot,Bridge\r\n".encode(
    "utf-16"
)
CROWDED = {"model": "one-sided", "agents": {name: ["X", "Y", "Z"] for name in ("2", "1", "__proto__")}}
TWO_SIDED = {
    "model": "two-sided",
    "agents": {"Ada": ["X", "Y"], "Ben": [["X", "Y"]]},
    "jobs": {"Y": {"capacity": 2, "ranking": [["Ada", "Ben"]]}, "X": {"ranking": ["Ben", "Ada"]}},
}
LEFT_OUT = {
    "Team",
    "Membership",
    "Invitation",
    "Link",
    "Upload",
    "UploadFile",
    "UploadResult",
    "SlotResult",
    "Mail",
}
APPS = ("teams", "library", "imports", "editing", "runs", "results", "sharing", "analysis", "polls")


@pytest.fixture
def world(api, make_instance):
    """A library with one of everything."""
    world = World("Source").fill()
    made = {"team": world.team, "user": world.editor}
    form = {"file": SimpleUploadedFile("form.csv", FORM), "team": world.team.pk, "save": True}
    uploaded = Version.objects.get(
        pk=api(world.editor).post("/api/v1/uploads/", form, "multipart").json()["version"]
    )
    submit(user=world.owner, versions=[uploaded])
    submit(user=world.owner, versions=[uploaded, world.version], rerun_of=world.run)
    submit(user=world.owner, versions=[world.version], pins=[("Cy", None)], bans=[("Ada", "Robot")], seed=7)
    submit(user=world.owner, versions=list(make_instance(CROWDED, **made).versions.all()))
    submit(user=world.owner, versions=list(make_instance(TWO_SIDED, **made).versions.all()), goal="stable")
    make_draw(run=world.lottery_run, user=world.owner, seed="7")
    publish(poll=world.closed_poll, user=world.owner, run=world.poll_run)
    mark_final(run=world.run, user=world.owner)
    with mock.patch("robustpop_site.jobs.broker.publish", return_value=False):
        submit(user=world.owner, versions=[world.version])
    return world


def download(api, user, team):
    response = api(user).get(f"/api/v1/teams/{team.pk}/archive/", headers={"Accept": "application/zip"})
    with zipfile.ZipFile(io.BytesIO(response.getvalue())) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def upload(api, user, files, compression=zipfile.ZIP_DEFLATED):
    if isinstance(files, dict):
        with zipfile.ZipFile(buffer := io.BytesIO(), "w", compression) as archive:
            for name, data in files.items():
                archive.writestr(name, data)
        files = buffer.getvalue()
    form = {"file": SimpleUploadedFile("archive.zip", files)}
    return api(user).post(f"/api/v1/teams/{personal_team(user).pk}/archive/", form, "multipart")


def without_ids(files):
    """The archive with its ids numbered in order of appearance, and without what every export changes."""
    numbers = {}

    def renumbered(text):
        return UUID.sub(lambda found: str(numbers.setdefault(found[0], len(numbers))), text)

    manifest = json.loads(files["archive.json"])
    lines = [line for line in manifest["activity"] if not line["action"].startswith("archive.")]
    listed = json.loads(renumbered(json.dumps([manifest["instances"], manifest["polls"], lines])))
    # The checker may name another of several equally strong rivals.
    return listed, {
        renumbered(name): renumbered(RIVAL.sub(b"", data).decode("latin-1"))
        for name, data in files.items()
        if name != "archive.json"
    }


def readings(run):
    """The routes under which a finished run is read."""
    parts = ("result", "rows", "export")
    return ["timetable", "timetable/export", *(f"rounds/1/{part}" for part in parts)] if run.rounds else parts


def results(client):
    """What members read of each finished run, oldest first."""
    return [
        client.get(f"/api/v1/runs/{run.pk}/{part}/").getvalue()
        for run in Run.objects.filter(state="finished").order_by("created_at")
        for part in readings(run)
    ]


def test_a_library_arrives_whole_on_an_empty_server(api, world, make_user):
    def counts():
        models = [model for app in APPS for model in apps.get_app_config(app).get_models()]
        return {m.__name__: m.objects.count() for m in models if m.__name__ not in LEFT_OUT | {"Activity"}}

    Team.objects.exclude(pk=world.team.pk).delete()
    files, read, stored = download(api, world.owner, world.team), results(api(world.owner)), counts()
    assert all(stored.values()), "The world lacks an example of some model."
    assert FORM in files.values() and b"Student number" in b"".join(read)
    assert world.link_token.encode() not in b"".join(files.values())
    Team.objects.all().delete()
    User.objects.all().delete()

    newcomer = make_user("newcomer")
    response = upload(api, newcomer, files)
    assert response.json() == {key: stored[key[:-1].title()] for key in ("instances", "versions", "runs")}
    assert counts() == stored
    assert results(api(newcomer)) == read
    assert without_ids(download(api, newcomer, personal_team(newcomer))) == without_ids(files)
    assert Run.objects.filter(state="cancelled").exists() and not Run.objects.filter(state="queued").exists()
    assert {version.author for version in Version.objects.all()} == {"Owner", "Editor"}


def test_importing_on_the_same_server_touches_nothing_that_is_there(api, world, outsider):
    files = download(api, world.owner, world.team)
    for _ in range(2):
        assert upload(api, outsider, files).status_code == 201
    assert personal_team(outsider).instances.count() == 2 * world.team.instances.count()
    assert without_ids(download(api, world.owner, world.team))[1] == without_ids(files)[1]


def test_faults_are_named_and_nothing_is_imported(api, world, outsider, settings):
    files = download(api, world.owner, world.team)
    result, version = f"results/{world.run.pk}.json", f"versions/{world.version.pk}.json"

    def changed(path, **changes):
        return {**files, path: json.dumps(json.loads(files[path]) | changes)}

    before = Instance.objects.count()
    for archive, message in [
        (b"not a zip file", "not a whole ZIP file"),
        ({"notes.txt": b""}, "archive.json: The archive does not hold"),
        ({**files, "archive.json": b"{\n"}, "archive.json, line 2"),
        (changed("archive.json", format=2), "format 2"),
        (changed("archive.json", hovercraft=[]), "needs a later release"),
        (changed("archive.json", instances=[{}]), "archive.json, instances[0]"),
        ({name: data for name, data in files.items() if name != version}, version),
        (changed(version, agents={"Ada": ["X", "X"]}), version),
        (changed(result, matching={"Ada": "Garden"}), "not popular"),
        (changed(result, matching={"Nobody": "Robot"}), result),
        (changed(result, certificate={"versions": []}), "certificate"),
    ]:
        response = upload(api, outsider, archive)
        assert response.status_code == 400 and message in response.json()["detail"], response.json()
    assert "unusual" in upload(api, outsider, files, zipfile.ZIP_BZIP2).json()["detail"]
    settings.MAX_ARCHIVE_BYTES = 1_000_000
    assert upload(api, outsider, {**files, "padding": bytes(2_000_000)}).status_code == 413
    assert upload(api, outsider, bytes(2_000_000)).status_code == 413
    assert Instance.objects.count() == before


def damaged(document, lot):
    """The document with one value, anywhere in it, removed or replaced."""
    slots, waiting = [], [document]
    while waiting:
        node = waiting.pop()
        for key in node if isinstance(node, dict) else range(len(node)):
            slots.append((node, key))
            if isinstance(node[key], dict | list):
                waiting.append(node[key])
    node, key = lot.choice(slots)
    other, other_key = lot.choice(slots)
    node[key] = lot.choice(
        [None, "", "x", -1, 10**30, 1.5, True, [], {}, [[]], json.loads(json.dumps(other[other_key]))]
    )
    if lot.random() < 0.2:
        del node[key]
    return json.dumps(document)


def test_a_damaged_archive_is_refused_or_else_usable(api, world, outsider, settings):
    settings.RATE_LIMITS = {}
    files, lot, client = download(api, world.owner, world.team), random.Random(0), api(outsider)
    paths = [path for path in files if path.endswith(".json")] + ["archive.json"] * 5
    statuses = set()
    for path in lot.choices(paths, k=int(os.environ.get("FUZZ_EXAMPLES", "6")) * 3):
        with transaction.atomic():
            statuses.add(
                upload(api, outsider, {**files, path: damaged(json.loads(files[path]), lot)}).status_code
            )
            mine = {"instance__team": personal_team(outsider)}
            pages = [
                f"versions/{v.pk}/{part}/"
                for v in Version.objects.filter(**mine, original_files__isnull=False)
                for part in ("origin", "repairs")
            ]
            finished = Run.objects.filter(**mine, state="finished")
            pages += [f"runs/{run.pk}/{part}/" for run in finished for part in readings(run)]
            assert {client.get(f"/api/v1/{page}").status_code for page in ["runs/", *pages]} == {200}
            transaction.set_rollback(True)
    assert statuses == {201, 400}
