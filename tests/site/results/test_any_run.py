"""Random rules and options: every view of the run answers, shown or hidden, and its archive comes back."""

import os
import random

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from robustpop_site.runs.draws import make_draw
from solver import MODELS
from tests.solver import strategies

SHARED = ("result", "rows", "places", "picture", "chances", "export/?format=json", "export/?format=html")
EXPLAINED = ("votes", "votes/chains", "fragility", "theory", "theory/picture", "why-not/?agent=a0&job=b0")


@pytest.mark.parametrize("seed", range(int(os.environ.get("FUZZ_EXAMPLES", "6"))))
def test_every_view_answers_and_the_archive_is_accepted(seed, solved, api, owner, outsider, settings):
    settings.RATE_LIMITS = {}
    rng = random.Random(seed)
    first = strategies.with_rules(rng, strategies.document(rng, MODELS[seed % 3]))
    documents = [first, strategies.changed(rng, first)][: rng.randint(1, 2)]
    goal = rng.choice(["popular", "stable" if first["model"] == "two-sided" else "lottery"])
    run = solved(*documents, goal=goal, place=rng.choice(["any", "most"]), leftovers=rng.random() < 0.5)
    if goal == "lottery" and run.verdict["status"] == "found" and rng.random() < 0.7:
        make_draw(run=run, user=owner, seed=str(seed))
    client = api(owner)
    link = client.post(f"/api/v1/runs/{run.pk}/links/", {"hide_names": True, "hide_places": True}).json()

    def status(prefix, route):
        return client.get(f"/api/v1/{prefix}/{route}{'' if '?' in route else '/'}").status_code

    for prefix in (f"runs/{run.pk}", f"shared/{link['token']}"):
        assert {route: status(prefix, route) for route in SHARED} == dict.fromkeys(SHARED, 200)
    assert {status(f"runs/{run.pk}", route) for route in EXPLAINED} <= {200, 400, 409}

    archive = client.get(f"/api/v1/teams/{run.instance.team_id}/archive/").getvalue()
    team = api(outsider).get("/api/v1/me/").json()["teams"][0]["id"]
    body = {"file": SimpleUploadedFile("library.zip", archive)}
    reply = api(outsider).post(f"/api/v1/teams/{team}/archive/", body, format="multipart")
    assert reply.status_code == 201, reply.json()
