import pytest
from django.utils import timezone
from rest_framework.exceptions import NotFound, PermissionDenied

from robustpop_site.accounts.models import User
from robustpop_site.library.models import Instance
from robustpop_site.teams import access
from robustpop_site.teams.models import Role, Team
from robustpop_site.teams.services import destination_team


@pytest.fixture
def empty(team):
    return Instance.objects.create(team=team, name="Empty", model="one-sided")


def test_members_read_and_only_editors_write(empty, owner, editor, viewer):
    for user, role in [(owner, Role.OWNER), (editor, Role.EDITOR), (viewer, Role.VIEWER)]:
        assert access.role_of(access.get(user, Instance, empty.pk)) == role
    assert access.get(editor, Instance, empty.pk, need=Role.EDITOR) == empty
    with pytest.raises(PermissionDenied):
        access.get(viewer, Instance, empty.pk, need=Role.EDITOR)
    with pytest.raises(PermissionDenied):
        access.get(editor, Team, empty.team_id, need=Role.OWNER)


def test_outsiders_and_bad_ids_find_nothing(empty, owner, outsider):
    for user, id in [(outsider, empty.pk), (owner, "not an id"), (owner, empty.team_id)]:
        with pytest.raises(NotFound):
            access.get(user, Instance, id, need=Role.EDITOR)


def test_the_bin_hides_an_instance(empty, owner):
    Instance.objects.update(binned_at=timezone.now())
    assert not access.visible(owner, Instance).exists()
    assert access.get(owner, Instance, empty.pk, binned=True) == empty


def test_a_new_user_owns_a_personal_team(outsider):
    [team] = access.visible(outsider, Team)
    assert (team.personal_of, access.role_of(team)) == (outsider, Role.OWNER)
    assert destination_team(outsider, None) == team


def test_a_user_made_by_a_command_finds_a_personal_team(api):
    client = api(User.objects.create_superuser("operator@example.org"))
    [team] = client.get("/api/v1/me/").json()["teams"]
    assert (team["name"], team["personal"], team["role"]) == ("Personal", True, "owner")
