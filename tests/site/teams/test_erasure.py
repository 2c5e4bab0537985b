"""What is deleted for good leaves no name behind: not in any row, and not in SQLite's files."""

import random
import re
from pathlib import Path

import pytest
from django.apps import apps
from django.contrib.sessions.models import Session
from django.core.cache import cache
from django.db import connection, transaction
from django.test import Client

from robustpop_site.accounts.models import User
from robustpop_site.teams import erasure
from robustpop_site.teams.models import Activity, Role
from robustpop_site.teams.services import invitations, members, personal_team, rename_team
from robustpop_site.workspace.services.accounts import delete_account
from robustpop_site.workspace.sweep import sweep
from tests.site.conftest import PASSWORD

on_sqlite = pytest.mark.skipif(connection.vendor != "sqlite", reason="the tests are running on PostgreSQL")


def files():
    database = Path(connection.settings_dict["NAME"])
    return b"".join(path.read_bytes() for path in database.parent.glob(f"{database.name}*"))


def every_row():
    rows = [list(model._base_manager.values()) for model in apps.get_models()]
    return str([rows, [session.get_decoded() for session in Session.objects.all()]])


@on_sqlite
@pytest.mark.django_db(transaction=True)
@pytest.mark.parametrize("way", ["one instance", "the whole bin", "the account"])
def test_no_name_can_be_read_in_the_files_once_the_request_has_returned(api, owner, team, way):
    client = api(owner)
    body = {"text": "Xanthippe: Robot\nYevgeny: Robot", "name": "Year 4", "team": team.pk, "save": True}
    upload = client.post("/api/v1/uploads/", body).json()
    run = client.post("/api/v1/runs/", {"versions": [upload["version"]], "pins": [["Xanthippe", "Robot"]]})
    client.post(f"/api/v1/runs/{run.json()['id']}/links/", {})
    client.get(f"/api/v1/runs/{run.json()['id']}/export/")
    client.delete(f"/api/v1/instances/{upload['instance']}/")
    assert b"Xanthippe" in files()

    if way == "the account":
        client.post("/api/v1/me/delete/", {"email": owner.email, "password": PASSWORD})
    else:
        client.delete(
            f"/api/v1/bin/{upload['instance']}/" if way == "one instance" else f"/api/v1/teams/{team.pk}/bin/"
        )
    assert not re.search(b"Xanthippe|Yevgeny", files())


@on_sqlite
@pytest.mark.django_db(transaction=True)
def test_the_sweep_removes_copies_in_the_unused_space_of_pages(team, monkeypatch):
    """Rows that grow and go in a random order move between pages, and some leave their bytes behind."""
    draw, kept, gone = random.Random(0), [], set()
    with transaction.atomic():
        for number in range(2000):
            kept.append(Activity.objects.create(team=team, text=f"<{number}>" + "x" * draw.randrange(900)))
            if draw.random() < 0.3:
                row = draw.choice(kept)
                row.text = row.text.rstrip("x") + "x" * draw.randrange(1500)
                row.save()
            if draw.random() < 0.45:
                row = kept.pop(draw.randrange(len(kept)))
                gone.add(row.text.rstrip("x").encode())
                row.delete()
        erasure.note_deletion()

    def traces():
        return gone.intersection(re.findall(rb"<\d+>", files()))

    if not traces():
        pytest.skip("this version of SQLite left no copy to remove")
    monkeypatch.setattr(erasure, "MOST_BYTES_WHILE_SERVING", 1000)
    erasure.rewrite_if_due(serving=True)
    assert traces()
    monkeypatch.undo()
    cache.clear()
    sweep()
    assert not traces() and Activity.objects.count() == len(kept)
    assert connection.cursor().execute("PRAGMA user_version").fetchone() == (erasure.CLEAN,)


def join(team, host, guest):
    invitations.accept(user=guest, secret=invitations.invite(team=team, user=host, role=Role.EDITOR)[1])
    return team.memberships.get(user=guest)


@pytest.mark.parametrize("through_the_admin", [False, True])
def test_a_deleted_account_is_named_nowhere(make_user, owner, team, editor, through_the_admin):
    zelda = make_user("zelda")
    Client().post("/accounts/login/", {"login": zelda.email, "password": PASSWORD})
    invitations.invite(team=team, user=owner, role=Role.VIEWER, email="Zelda@example.org")
    members.change_role(member=team.memberships.get(user=editor), user=owner, role=Role.VIEWER)
    membership = join(team, owner, zelda)
    members.change_role(member=membership, user=owner, role=Role.VIEWER)
    members.remove(member=membership, user=owner)

    hers = personal_team(zelda)
    members.hand_over(to=join(hers, zelda, owner), user=zelda)
    members.hand_over(to=hers.memberships.get(user=zelda), user=owner)
    members.hand_over(to=hers.memberships.get(user=owner), user=zelda)
    rename_team(team=hers, user=owner, name=f"{hers.name} (physics)")
    zelda.name = "Mrs Quist"
    zelda.save()

    if through_the_admin:
        admin = Client()
        admin.force_login(User.objects.create_superuser("root@example.org"))
        admin.post(f"/admin/accounts/user/{zelda.pk}/delete/", {"post": "yes"})
    else:
        delete_account(user=zelda)
    assert not re.search("zelda|quist", every_row(), re.IGNORECASE)
    hers.refresh_from_db()
    assert hers.name == "A former member’s team (physics)"
    texts = set(Activity.objects.values_list("text", flat=True))
    assert {
        "removed someone",
        "changed the role of Editor to viewer",
        "handed the team over to Owner",
    } <= texts


def test_a_team_named_after_someone_else_keeps_its_name(make_user, owner):
    join(personal_team(owner), owner, guest := make_user("guest"))
    delete_account(user=guest)
    assert personal_team(owner).name == "Owner’s team"
