"""Single sign-on against a small identity provider that the test runs on loopback."""

import base64
import hashlib
import json
import runpy
import threading
import time
from http.server import BaseHTTPRequestHandler, HTTPServer
from urllib.parse import parse_qsl, urlsplit

import jwt
import pytest
from cryptography.hazmat.primitives.asymmetric import rsa

from robustpop_site.accounts.models import User
from robustpop_site.settings import accounts
from robustpop_site.teams.services.invitations import invite

pytestmark = pytest.mark.django_db
KEY = rsa.generate_private_key(65537, 2048)


class Provider(BaseHTTPRequestHandler):
    def do_GET(self):
        issuer = self.server.issuer
        base = issuer.rstrip("/")
        endpoints = {f"{name}_endpoint": f"{base}/{name}" for name in ("authorization", "token", "userinfo")}
        # `self.path` would hide a doubled slash at the start.
        if self.requestline.split()[1] == "/.well-known/openid-configuration":
            self.answer(
                200 if self.server.up else 503, {"issuer": issuer, "jwks_uri": f"{base}/keys", **endpoints}
            )
        else:
            self.answer(200 if self.headers["Authorization"] == "Bearer granted" else 401, self.server.person)

    def do_POST(self):
        form = dict(parse_qsl(self.rfile.read(int(self.headers["Content-Length"])).decode()))
        proof = base64.urlsafe_b64encode(hashlib.sha256(form["code_verifier"].encode()).digest()).rstrip(b"=")
        if (form["code"], form["client_secret"], proof.decode()) != (
            "good",
            "hush",
            self.server.asked["code_challenge"],
        ):
            return self.answer(400, {"error": "invalid_grant"})
        claims = {"iss": self.server.issuer, "aud": self.server.audience, "exp": time.time() + 600}
        if "nonce" in self.server.asked:
            claims["nonce"] = self.server.asked["nonce"]
        identity = jwt.encode({**claims, **self.server.person}, KEY, "RS256")
        self.answer(200, {"access_token": "granted", "token_type": "Bearer", "id_token": identity})

    def answer(self, status, body):
        self.send_response(status)
        self.send_header("Content-Type", "application/json")
        self.end_headers()
        self.wfile.write(json.dumps(body).encode())

    def log_message(self, *args):
        pass


@pytest.fixture
def provider(request, settings, monkeypatch):
    with HTTPServer(("127.0.0.1", 0), Provider) as server:
        server.issuer, server.audience, server.up = (
            f"http://127.0.0.1:{server.server_port}{getattr(request, 'param', '')}",
            "robustpop",
            True,
        )
        server.person = {
            "sub": "42",
            "email": "ada@example.org",
            "email_verified": True,
            "name": "Ada Example",
        }
        variables = {
            "ISSUER": server.issuer,
            "CLIENT_ID": "robustpop",
            "CLIENT_SECRET": "hush",
            "NAME": "Example U",
        }
        for name, value in variables.items():
            monkeypatch.setenv(f"ROBUSTPOP_OIDC_{name}", value)
        monkeypatch.setenv("no_proxy", "127.0.0.1")

        configured = runpy.run_path(accounts.__file__)
        settings.SOCIALACCOUNT_PROVIDERS = configured["SOCIALACCOUNT_PROVIDERS"]
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        yield server
        server.shutdown()


def sign_in(client, provider, code="good", destination="/", process="login"):
    sent = client.post(f"/accounts/oidc/sso/login/?process={process}&next={destination}")
    assert sent.url.startswith(f"{provider.issuer.rstrip('/')}/authorization?")
    provider.asked = dict(parse_qsl(urlsplit(sent.url).query))
    assert provider.asked["redirect_uri"] == "http://testserver/accounts/oidc/sso/login/callback/"
    return client.get(provider.asked["redirect_uri"], {"code": code, "state": provider.asked["state"]})


def me(client):
    return client.get("/api/v1/me/").json()


def test_the_first_sign_in_makes_an_account_and_the_second_finds_it(client, provider):
    assert "Continue with Example U" in client.get("/accounts/login/").text
    for _ in range(2):
        client.logout()
        assert sign_in(client, provider).url == "/"
        user = me(client)["user"]
        assert (user["email"], user["name"], user["has_password"]) == (
            "ada@example.org",
            "Ada Example",
            False,
        )
        assert len(me(client)["teams"]) == User.objects.count() == 1
    assert client.post("/api/v1/me/delete/", {"email": user["email"]}, "application/json").status_code == 204


def test_a_refused_code_or_a_token_for_another_client_signs_nobody_in(client, provider):
    assert "did not finish" in sign_in(client, provider, code="bad").text
    provider.audience = "another"
    assert "did not finish" in sign_in(client, provider).text
    assert not User.objects.exists()


def test_a_provider_that_is_down_gives_a_plain_message(client, provider):
    provider.up = False
    assert "did not finish" in client.post("/accounts/oidc/sso/login/").text


def test_a_matching_address_does_not_open_someones_account(client, provider, owner):
    provider.person["email"] = owner.email
    assert "connect Example U" in client.get(sign_in(client, provider).url).text
    assert me(client)["user"] is None

    client.force_login(owner)
    assert "Connect Example U" in client.get("/accounts/3rdparty/").text
    sign_in(client, provider, process="connect")
    client.logout()
    sign_in(client, provider)
    assert me(client)["user"]["id"] == str(owner.pk)
    assert "Disconnect" in client.get("/accounts/3rdparty/").text


def test_by_invitation(client, provider, settings, owner, team):
    settings.OIDC_SIGNUP = "invitation"
    assert "by invitation" in sign_in(client, provider).text
    _, secret = invite(team=team, user=owner, role="viewer")
    assert sign_in(client, provider, destination=f"/invite/{secret}").url == f"/library?team={team.pk}"
    assert [team["role"] for team in me(client)["teams"]] == ["owner", "viewer"]


@pytest.mark.parametrize("provider", ["/"], indirect=True)
def test_an_issuer_may_end_in_a_slash(client, provider):
    sign_in(client, provider)
    assert client.get("/api/v1/me/").json()["user"]["email"] == "ada@example.org"
