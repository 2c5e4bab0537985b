import pytest

from robustpop_site.teams.models import Role, Team
from robustpop_site.teams.services import personal_team


def url_of(user, team):
    return f"/api/v1/members/{team.memberships.get(user=user).pk}/"


def roles(team):
    return dict(team.memberships.values_list("user__name", "role"))


def test_make_rename_and_delete_a_team(api, owner, make_instance, document):
    client = api(owner)
    made = client.post("/api/v1/teams/", {"name": "Physics"}).json()
    assert (made["role"], made["personal"], made["member_count"]) == ("owner", False, 1)
    url = f"/api/v1/teams/{made['id']}/"
    assert client.patch(url, {"name": "Maths"}).json()["name"] == "Maths"
    instance = make_instance(document, team=Team.objects.get(pk=made["id"]))
    client.delete(f"/api/v1/instances/{instance.pk}/")
    assert client.delete(url).json()["code"] == "not_empty"
    client.delete(url + "bin/")
    assert client.delete(url).status_code == 204
    assert client.delete(f"/api/v1/teams/{personal_team(owner).pk}/").json()["code"] == "personal_team"


def test_a_change_of_role_and_a_removal_take_effect_at_once(api, owner, editor, team, instance):
    theirs, url = api(editor), f"/api/v1/instances/{instance.pk}/"
    assert api(owner).patch(url_of(editor, team), {"role": "viewer"}).json()["role"] == "viewer"
    assert theirs.delete(url).status_code == 403
    assert api(owner).delete(url_of(editor, team)).status_code == 204
    assert theirs.get(url).status_code == 404
    lines = api(owner).get(f"/api/v1/teams/{team.pk}/activity/").json()["results"]
    assert [f"{line['author']} {line['text']}" for line in lines] == [
        "Owner removed Editor",
        "Owner changed the role of Editor to viewer",
        "Owner created “Projects”",
    ]
    assert lines[-1]["instance"] == str(instance.pk)


@pytest.mark.parametrize("way", ["leave", "demote", "remove"])
def test_the_last_owner_cannot_go(api, owner, editor, team, way):
    def go():
        if way == "leave":
            return api(owner).post(f"/api/v1/teams/{team.pk}/leave/")
        if way == "demote":
            return api(owner).patch(url_of(owner, team), {"role": "editor"})
        return api(owner).delete(url_of(owner, team))

    refused = go()
    assert (refused.status_code, refused.json()["code"]) == (409, "last_owner")
    api(owner).patch(url_of(editor, team), {"role": "owner"})
    assert go().status_code in (200, 204)
    assert roles(team).get("Owner") != "owner"


def test_hand_over(api, owner, viewer, team):
    url = f"/api/v1/teams/{team.pk}/hand-over/"
    assert api(owner).post(url, {"member": team.memberships.get(user=owner).pk}).status_code == 409
    assert api(owner).post(url, {"member": personal_team(owner).memberships.get().pk}).status_code == 404
    assert api(owner).post(url, {"member": team.memberships.get(user=viewer).pk}).status_code == 204
    assert roles(team) == {"Owner": "editor", "Viewer": "owner"}


def test_handing_over_a_personal_team_gives_a_new_one(api, owner, make_user):
    old = personal_team(owner)
    heir = make_user("heir", old, Role.EDITOR)
    api(owner).post(f"/api/v1/teams/{old.pk}/hand-over/", {"member": old.memberships.get(user=heir).pk})
    new, former = api(owner).get("/api/v1/me/").json()["teams"]
    assert (new["personal"], new["role"]) == (True, "owner")
    assert (former["id"], former["personal"], former["role"]) == (str(old.pk), False, "editor")
