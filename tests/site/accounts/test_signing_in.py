import io
import re

import pytest
from django.core.management import CommandError, call_command
from django.test import Client

from robustpop_site.accounts.models import User
from robustpop_site.teams.services import invitations
from tests.site.conftest import PASSWORD

pytestmark = pytest.mark.django_db


def me(client):
    return client.get("/api/v1/me/").json()


def sign_up(client, email="New@Example.org", **fields):
    return client.post("/accounts/signup/", {"email": email, "password1": PASSWORD, **fields})


def signs_in(email, password=PASSWORD):
    client = Client()
    client.post("/accounts/login/", {"login": email, "password": password})
    return me(client)["user"] is not None


def choose_password(link, password):
    client = Client()
    form = client.get(link, follow=True).request["PATH_INFO"]
    client.post(form, {"password1": password, "password2": password})


def test_sign_up_gives_a_personal_team(client):
    assert me(client)["user"] is None
    assert sign_up(client, name="Ada").url == "/"
    assert (me(client)["user"]["email"], me(client)["user"]["name"]) == ("new@example.org", "Ada")
    assert [(team["personal"], team["role"]) for team in me(client)["teams"]] == [(True, "owner")]
    assert client.post("/api/v1/me/sign-out/").status_code == 204
    assert me(client)["user"] is None
    assert signs_in("NEW@example.org") and not signs_in("new@example.org", "wrong")


def test_a_taken_address_or_a_weak_password_is_refused(client, owner):
    assert "already" in sign_up(client, email=owner.email.upper()).text
    assert "too common" in sign_up(client, password1="password").text
    assert User.objects.count() == 1


def test_by_invitation_one_link_opens_one_account(client, settings, owner, team):
    settings.SIGNUP = "invitation"
    assert not me(client)["signup_open"]
    assert "by invitation" in sign_up(client).text
    assert "by invitation" in sign_up(client, next="/invite/made-up").text
    _, secret = invitations.invite(team=team, user=owner, role="editor")
    assert "Make an account" in client.get("/accounts/signup/", {"next": f"/invite/{secret}"}).text
    assert sign_up(client, next=f"/invite/{secret}").url == f"/library?team={team.pk}"
    assert [team["role"] for team in me(client)["teams"]] == ["owner", "editor"]
    assert "by invitation" in sign_up(Client(), "other@example.org", next=f"/invite/{secret}").text
    assert User.objects.count() == 2


def test_reset_by_mail(client, settings, owner, mailoutbox):
    assert "password_link" in client.get("/accounts/password/reset/").text
    settings.MAIL_ENABLED = True
    assert "Send the link" in client.get("/accounts/password/reset/").text
    client.post("/accounts/password/reset/", {"email": owner.email})
    choose_password(re.search(r"http://\S+", mailoutbox[0].body)[0], "a brand new phrase")
    assert signs_in(owner.email, "a brand new phrase") and not signs_in(owner.email)


@pytest.mark.parametrize("email", ["owner@example.org", "first@example.org"])
def test_the_command_gives_a_link_that_works_once(owner, email):
    out = io.StringIO()
    with pytest.raises(CommandError, match="--create"):
        call_command("password_link", "first@example.org")
    call_command("password_link", email, create=True, url="http://testserver/", stdout=out)
    choose_password(out.getvalue().strip(), "a brand new phrase")
    choose_password(out.getvalue().strip(), "a second attempt")
    assert signs_in(email, "a brand new phrase")


def test_changing_the_password_ends_other_sessions(client, owner):
    other = Client()
    other.force_login(owner)
    client.force_login(owner)

    def change(password, new_password):
        body = {"password": password, "new_password": new_password}
        return client.post("/api/v1/me/password/", body, content_type="application/json")

    assert change("wrong", "a brand new phrase").json()["problems"][0]["place"] == "password"
    assert change(PASSWORD, "123").json()["problems"][0]["place"] == "new_password"
    assert change(PASSWORD, "a brand new phrase").status_code == 204
    assert me(client)["user"] and not me(other)["user"]
    assert signs_in(owner.email, "a brand new phrase")


def test_wrong_passwords_lock_that_account_for_a_while(owner, outsider):
    for _ in range(5):
        assert not signs_in(owner.email, "wrong")
    assert not signs_in(owner.email)
    assert signs_in(outsider.email)


def test_sign_in_is_limited_by_address(client, settings):
    settings.ACCOUNT_RATE_LIMITS = {"login": "2/m/ip"}
    answers = [
        client.post("/accounts/login/", {"login": f"{i}@example.org", "password": "x"}) for i in range(3)
    ]
    assert [answer.status_code for answer in answers] == [200, 200, 429]


def test_a_new_address_counts_once_it_is_confirmed(client, settings, owner, mailoutbox):
    settings.MAIL_ENABLED = True
    client.force_login(owner)
    client.get("/accounts/email/")
    for address, action in [("typo", "add"), ("typo", "remove"), ("other", "add"), ("moved", "add")]:
        form = {"email": f"{address}@example.org", f"action_{action}": ""}
        page = client.post("/accounts/email/", form, follow=True)
        assert ("Keep the old address" in page.text) == (action == "add")
        assert me(client)["user"]["email"] == owner.email
    client.post(re.search(r"http://\S+", mailoutbox[-1].body)[0])
    assert me(client)["user"]["email"] == "moved@example.org"
    assert signs_in("moved@example.org") and not signs_in(owner.email)


def test_wrong_passwords_count_together_whatever_the_host(owner):
    def attempt(password, host):
        form = {"login": owner.email.upper(), "password": password}
        return Client().post("/accounts/login/", form, headers={"Host": host}).status_code

    assert attempt(PASSWORD, "localhost:9") == 302
    assert {attempt("wrong", f"localhost:{port}") for port in range(1, 6)} == {200}
    assert attempt(PASSWORD, "127.0.0.1") == 200


@pytest.mark.parametrize(
    ("page", "form", "link"),
    [
        ("password/reset", {"email": "owner@example.org"}, "password/reset/key/"),
        ("password/reset", {"email": "nobody@example.org"}, "signup/"),
        ("signup", {"email": "new@example.org", "password1": PASSWORD}, "confirm-email/"),
    ],
)
def test_mail_names_the_public_address_whatever_the_host(
    client, settings, owner, mailoutbox, page, form, link
):
    settings.PUBLIC_URL = "https://allocate.example.org"
    settings.MAIL_ENABLED, settings.ACCOUNT_EMAIL_VERIFICATION = True, "optional"
    client.post(f"/accounts/{page}/", form, headers={"Host": "localhost:666"})
    [mail] = mailoutbox
    assert f"https://allocate.example.org/accounts/{link}" in mail.body
    assert "localhost" not in mail.body and "RobustPop, at allocate.example.org" in mail.body
