from datetime import timedelta

import pytest
from django.utils import timezone

from robustpop_site.teams.models import Invitation, Role
from robustpop_site.teams.services import personal_team

ACCEPT = "/api/v1/invitations/accept/"


@pytest.fixture
def invite(api, owner, team):
    def make(**body):
        return api(owner).post(f"/api/v1/teams/{team.pk}/invitations/", {"role": "viewer", **body}).json()

    return make


def test_an_invitation_works_once(api, invite, outsider, make_user, team):
    made = invite()
    token = {"token": made["token"]}
    assert made["url"] == f"http://testserver/invite/{made['token']}"
    assert made["token"] not in str(Invitation.objects.values().get())
    offer = api().get("/api/v1/invitations/preview/", token).json()
    assert (offer["team"]["name"], offer["role"], offer["author"]) == (team.name, "viewer", "Owner")
    assert api(outsider).post(ACCEPT, token).json()["role"] == "viewer"
    assert api(make_user("late")).post(ACCEPT, token).status_code == 404


def test_a_member_neither_changes_role_by_an_invitation_nor_uses_it_up(api, invite, viewer, outsider):
    token = {"token": invite(role="owner")["token"]}
    assert api(viewer).post(ACCEPT, token).json()["code"] == "already_member"
    assert api(outsider).post(ACCEPT, token).json()["role"] == "owner"


@pytest.mark.parametrize("end", ["expired", "withdrawn", "its maker left"])
def test_an_invitation_ends(api, invite, owner, outsider, make_user, team, end):
    made = invite(days=2)
    assert timedelta(days=1) < Invitation.objects.get().expires_at - timezone.now() <= timedelta(days=2)
    heir = make_user("heir", team, Role.OWNER)
    if end == "expired":
        Invitation.objects.update(expires_at=timezone.now())
    elif end == "withdrawn":
        api(owner).delete(f"/api/v1/invitations/{made['invitation']['id']}/")
    else:
        api(owner).post(f"/api/v1/teams/{team.pk}/leave/")
    assert api(outsider).post(ACCEPT, {"token": made["token"]}).status_code == 404
    assert api(heir).get(f"/api/v1/teams/{team.pk}/invitations/").json()["count"] == 0


def test_it_is_mailed_when_mail_is_set_up(invite, settings, mailoutbox, team):
    assert not invite(email="new@example.org")["mailed"]
    settings.MAIL_ENABLED, settings.PUBLIC_URL = True, "https://robustpop.example.org"
    team.name = "R&D\nBcc: other@example.org"
    team.save()
    made = invite(email="new@example.org")
    [mail] = mailoutbox
    assert made["mailed"] and made["url"].startswith("https://robustpop.example.org/invite/")
    assert mail.recipients() == ["new@example.org"]
    assert made["url"] in mail.body and "R&D" in mail.body


def test_a_mail_failure_still_gives_the_link(api, invite, settings, monkeypatch, outsider):
    def refuse(*args):
        raise ConnectionRefusedError

    settings.MAIL_ENABLED = True
    monkeypatch.setattr("django.core.mail.backends.locmem.EmailBackend.send_messages", refuse)
    made = invite(email="new@example.org")
    assert not made["mailed"]
    assert api(outsider).post(ACCEPT, {"token": made["token"]}).status_code == 200


def test_a_personal_team_gets_a_name_that_a_guest_can_tell_from_their_own(api, owner, outsider):
    made = api(owner).post(f"/api/v1/teams/{personal_team(owner).pk}/invitations/", {"role": "editor"}).json()
    api(outsider).post(ACCEPT, {"token": made["token"]})
    assert [team["name"] for team in api(outsider).get("/api/v1/me/").json()["teams"]] == [
        "Personal",
        "Owner’s team",
    ]
