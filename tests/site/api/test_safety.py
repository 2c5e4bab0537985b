import re

import pytest
from django.contrib import admin
from django.core.management import call_command
from django.test import Client
from django.urls import reverse
from django.utils import timezone

from robustpop_site.accounts.models import RateWindow, User
from robustpop_site.settings.env import Rate
from robustpop_site.teams.services import personal_team
from tests.site.access.registry import World

pytestmark = pytest.mark.django_db


@pytest.fixture
def operator(client):
    client.force_login(User.objects.create_superuser("operator@example.org"))
    return client


@pytest.mark.parametrize(
    "path", ["/library", "/accounts/login/", "/api/v1/docs/", "/api/v1/me/", "/api/v1/x/"]
)
def test_every_answer_has_the_strict_policy(client, path):
    response = client.get(path)
    policy = dict(part.strip().split(" ", 1) for part in response["Content-Security-Policy"].split(";"))
    assert policy["default-src"] == policy["frame-ancestors"] == policy["base-uri"] == "'none'"
    assert policy["script-src"] == policy["style-src"] == policy["form-action"] == "'self'"
    assert not re.search(r'(src|href)="(https?:)?//', response.text)


def test_forms_and_session_writes_need_the_csrf_token(owner):
    client = Client(enforce_csrf_checks=True)
    assert client.post("/accounts/login/", {"login": owner.email, "password": "x"}).status_code == 403
    client.force_login(owner)
    token = client.get("/api/v1/me/").cookies["csrftoken"].value

    def post(**headers):
        return client.post("/api/v1/teams/", {"name": "A"}, "application/json", headers=headers).status_code

    assert (post(), post(X_CSRFToken=token)) == (403, 201)
    assert post(X_CSRFToken=token, Origin="https://elsewhere.example.org") == 403


@pytest.mark.parametrize(
    ("scope", "path"), [("upload", "instances/"), ("upload", "uploads/"), ("run", "runs/")]
)
def test_uploads_and_runs_are_limited_for_each_user(api, owner, editor, settings, scope, path):
    def post(user):
        return api(user).post(f"/api/v1/{path}", {})

    settings.RATE_LIMITS = {scope: Rate(2, 3600)}
    assert [post(owner).status_code for _ in range(3)] == [400, 400, 429]
    assert 0 < int(post(owner)["Retry-After"]) <= 3600
    assert post(editor).status_code == 400
    RateWindow.objects.update(ends_at=timezone.now())
    assert post(owner).status_code == 400


def test_visitors_are_limited_by_address_and_a_forwarded_one_needs_a_proxy(client, settings):
    def get(address):
        return client.get(
            "/api/v1/invitations/preview/?token=x", headers={"X-Forwarded-For": address}
        ).status_code

    settings.RATE_LIMITS = {"shared": Rate(1, 3600)}
    assert [get("192.0.2.1"), get("192.0.2.2")] == [404, 429]
    settings.ALLAUTH_TRUSTED_PROXY_COUNT = 1
    assert [get("192.0.2.1"), get("192.0.2.2"), get("192.0.2.3, 192.0.2.1")] == [404, 404, 429]


def test_an_unknown_api_path_answers_in_json(client):
    response = client.get("/api/v1/nothing/")
    assert (response.status_code, response.json()["code"]) == (404, "not_found")


def test_the_schema_is_valid_and_has_no_warnings(client, tmp_path):
    call_command("spectacular", validate=True, fail_on_warn=True, file=tmp_path / "schema.yaml")
    assert "/api/v1/instances/" in client.get("/api/v1/schema/").json()["paths"]
    assert client.get("/api/v1/schema/?format=yaml").text.startswith("openapi:")


def test_the_migrations_match_the_models():
    call_command("makemigrations", check=True, dry_run=True, verbosity=0)


def test_the_admin_is_for_staff_and_signs_in_through_the_limited_form(client, owner):
    assert client.get("/admin/login/").url.startswith("/accounts/login/")
    client.force_login(owner)
    assert client.get("/admin/", follow=True).status_code == 403


def test_every_admin_page_opens(operator):
    World("Admin").fill()
    for model in admin.site._registry:
        name = f"admin:{model._meta.app_label}_{model._meta.model_name}"
        assert operator.get(reverse(f"{name}_changelist"), {"q": "a"}).status_code == 200, model
        if row := model._default_manager.first():
            assert operator.get(reverse(f"{name}_change", args=[row.pk])).status_code == 200, model


def test_the_admin_keeps_the_rules_on_owners(operator, owner, editor, team, instance):
    operator.post("/admin/accounts/user/add/", {"email": "New@example.org", "usable_password": "false"})
    assert User.objects.get(email="new@example.org").memberships.count() == 1
    assert "only owner" in operator.post(f"/admin/accounts/user/{owner.pk}/delete/", {"post": "yes"}).text
    private = personal_team(editor)
    operator.post(f"/admin/accounts/user/{editor.pk}/delete/", {"post": "yes"})
    assert not type(private).objects.filter(pk=private.pk).exists()
    form = {
        "name": team.name,
        "memberships-TOTAL_FORMS": 1,
        "memberships-INITIAL_FORMS": 1,
        "memberships-0-id": team.memberships.get().pk,
        "memberships-0-user": owner.pk,
        "memberships-0-role": "viewer",
    }
    assert "A team needs an owner" in operator.post(f"/admin/teams/team/{team.pk}/change/", form).text
