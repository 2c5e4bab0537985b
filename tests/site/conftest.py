"""A team with one person in each role, an outsider, and a small instance."""

import pytest
from rest_framework.test import APIClient

import solver
from robustpop_site.accounts.models import User
from robustpop_site.accounts.services import create_token
from robustpop_site.library import services as library
from robustpop_site.teams.models import Membership, Role
from robustpop_site.teams.services import create_team, personal_team

PASSWORD = "correct horse battery"


@pytest.fixture
def make_user(db):
    def make(name, team=None, role=None):
        user = User.objects.create_user(f"{name}@example.org", PASSWORD, name=name.title())
        personal_team(user)
        if team:
            Membership.objects.create(team=team, user=user, role=role)
        return user

    return make


@pytest.fixture
def owner(make_user):
    return make_user("owner")


@pytest.fixture
def team(owner):
    return create_team(user=owner, name="Projects office")


@pytest.fixture
def editor(make_user, team):
    return make_user("editor", team, Role.EDITOR)


@pytest.fixture
def viewer(make_user, team):
    return make_user("viewer", team, Role.VIEWER)


@pytest.fixture
def outsider(make_user):
    return make_user("outsider")


@pytest.fixture
def api(db):
    """`api(user)` is a JSON client with that user's token; `api()` is anonymous."""

    def client_for(user=None):
        client = APIClient()
        if user:
            _, secret = create_token(user=user, name="Tests")
            client.credentials(HTTP_AUTHORIZATION=f"Bearer {secret}")
        return client

    return client_for


@pytest.fixture
def document():
    return {
        "model": "one-sided",
        "agents": {"Ada": ["Robot", ["Bridge", "Garden"]], "Ben": ["Robot", "Bridge"], "Cy": ["Garden"]},
        "jobs": {"Robot": {}, "Bridge": {}, "Garden": {}},
    }


@pytest.fixture
def make_instance(team, owner):
    """`make_instance(document, ...)` stores an instance with one version for each document."""

    def make(first, *later, name="Projects", team=team, user=owner):
        contents = solver.Instance.from_dict(first)
        instance = library.create_instance(team=team, user=user, name=name, contents=contents)
        for document in later:
            library.add_version(instance=instance, user=user, contents=solver.Instance.from_dict(document))
        return instance

    return make


@pytest.fixture
def instance(make_instance, document):
    return make_instance(document)


@pytest.fixture
def version(instance):
    return instance.versions.get(number=1)
