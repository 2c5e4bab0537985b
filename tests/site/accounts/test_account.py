from rest_framework.test import APIClient

from robustpop_site.accounts.models import Token, User
from robustpop_site.library.models import Instance
from robustpop_site.teams.models import Team
from robustpop_site.teams.services import personal_team
from tests.site.conftest import PASSWORD


def delete_account(api, user, **changes):
    return api(user).post("/api/v1/me/delete/", {"email": user.email, "password": PASSWORD, **changes})


def test_a_token_is_shown_once_stored_hashed_and_revocable(api, owner):
    made = api(owner).post("/api/v1/tokens/", {"name": "Script"}).json()
    script = APIClient(headers={"Authorization": f"Bearer {made['token']}"})
    listed = script.get("/api/v1/tokens/", {"search": "script"})
    assert listed.json()["results"][0]["last_used_at"]
    assert made["token"][7:] not in listed.text + str(list(Token.objects.values()))
    assert api(owner).delete(f"/api/v1/tokens/{made['id']}/").status_code == 204
    refused = script.get("/api/v1/tokens/")
    assert (refused.status_code, refused["WWW-Authenticate"]) == (401, "Bearer")


def test_a_deactivated_users_token_stops(api, owner):
    client = api(owner)
    User.objects.update(is_active=False)
    assert client.get("/api/v1/teams/").status_code == 401


def test_only_the_name_can_be_patched(api, owner):
    changes = {"name": "Ada", "is_staff": True, "email": "other@example.org"}
    user = api(owner).patch("/api/v1/me/", changes).json()["user"]
    assert (user["name"], user["is_staff"], user["email"]) == ("Ada", False, "owner@example.org")


def test_deleting_an_account_leaves_the_teams_work(api, owner, editor, make_instance, document):
    shared = make_instance(document, user=editor)
    private = personal_team(editor)
    make_instance(document, user=editor, team=private)
    assert delete_account(api, editor, password="wrong").status_code == 400
    assert delete_account(api, editor, email=owner.email).status_code == 400
    assert delete_account(api, editor).status_code == 204
    assert list(Instance.objects.all()) == [shared]
    assert not Team.objects.filter(pk=private.pk).exists()
    [version] = api(owner).get(f"/api/v1/instances/{shared.pk}/versions/").json()["results"]
    assert version["author"] == "A former member"
    assert api(owner).get(f"/api/v1/versions/{version['id']}/agents/").json()["count"] == 3


def test_the_only_owner_of_a_shared_team_must_hand_over_first(api, owner, viewer, team, instance):
    refused = delete_account(api, owner)
    assert refused.status_code == 409 and team.name in refused.json()["detail"]
    api(owner).post(f"/api/v1/teams/{team.pk}/hand-over/", {"member": team.memberships.get(user=viewer).pk})
    assert delete_account(api, owner).status_code == 204
    assert api(viewer).get(f"/api/v1/instances/{instance.pk}/").json()["role"] == "owner"


def test_a_personal_team_that_others_own_too_survives(api, owner, make_user, make_instance, document):
    heir = make_user("heir", personal_team(owner), "owner")
    instance = make_instance(document, team=personal_team(owner))
    assert delete_account(api, owner).status_code == 204
    assert api(heir).get(f"/api/v1/instances/{instance.pk}/").status_code == 200
