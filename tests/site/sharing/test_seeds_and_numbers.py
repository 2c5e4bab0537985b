"""Two ways round hidden names: the lottery that settled ties, and student numbers in places' names."""

import random

import pytest

from robustpop_site.imports import services as uploads
from robustpop_site.imports.services import saving
from robustpop_site.runs.models import Run
from robustpop_site.runs.services import submit
from robustpop_site.sharing.seeds import is_guessable
from robustpop_site.sharing.services import create_link
from solver import Instance, baseline
from solver.formats import Source
from solver.reports import FORMATS
from tests.site.sharing.test_hidden_names import ROUTES, everything_in

SEED = 1_846_203_957
ALIKE = {"model": "one-sided", "agents": {f"Name{n}": [f"Desk {k}" for k in range(8)] for n in range(8)}}


@pytest.fixture
def run(make_instance, owner):
    return submit(user=owner, versions=[make_instance(ALIKE).versions.get()], seed=SEED, time_limit=0)


def test_no_route_under_hidden_names_shows_the_seed(run, owner, api):
    hidden, shown = (create_link(run=run, user=owner, hide_names=hide).token for hide in (True, False))
    for path in ROUTES:
        for query in [{"format": form} for form in FORMATS] if "export" in path else [{}]:
            assert str(SEED) not in everything_in(api().get(path.format(token=hidden), query)), (path, query)
    for route in ("result/", "export/?format=json"):
        assert api().get(f"/api/v1/shared/{hidden}/{route}").json()["seed"] is None
        assert api().get(f"/api/v1/shared/{shown}/{route}").json()["seed"] == SEED
        assert api(owner).get(f"/api/v1/runs/{run.pk}/{route}").json()["seed"] == SEED


def test_a_rerun_keeps_the_seed(run, owner, api):
    assert api(owner).post(f"/api/v1/runs/{run.pk}/retry/", {}).json()["options"]["seed"] == SEED


@pytest.mark.parametrize(
    ("seed", "hide", "warned"), [(0, True, True), (0, False, False), (SEED, True, False)]
)
def test_hiding_names_behind_a_guessable_seed_warns(run, owner, api, seed, hide, warned):
    Run.objects.update(seed=seed)
    links = f"/api/v1/runs/{run.pk}/links/"
    warning = api(owner).post(links, {"hide_names": hide}).json()["warning"]
    assert ("random seed" in warning) if warned else (warning is None)
    assert api(owner).get(links).json()["results"][0]["warning"] == warning


def test_chosen_seeds_are_guessable_and_random_ones_hardly_ever():
    assert all(map(is_guessable, [0, 42, 2026, 20260302, 2032026, 123456789, 7777777, 1000000000]))
    draw = random.Random(0)
    assert sum(is_guessable(draw.getrandbits(31)) for _ in range(10_000)) < 50


def test_a_number_from_an_id_column_hides_its_place(owner, team, api):
    form = (
        "Name,Matrikel,1st choice,2nd choice\nAda,7731,Own project 7731,Room 2040\nBen,7732,Room 2040,Kiln\n"
    )
    upload = uploads.create(user=owner, team=team, files={"preferences": [Source.from_text(form, "a.csv")]})
    saving.save(upload=upload, user=owner)
    upload.refresh_from_db()
    token = create_link(run=submit(user=owner, versions=[upload.version]), user=owner, hide_names=True).token
    places = api().get(f"/api/v1/shared/{token}/places/").json()["results"]
    assert [row["place"] for row in places] == ["Kiln", "Room 2040", "Hidden place 1"]


def test_baselines_under_hidden_names_owe_nothing_to_the_seed(run, owner, api):
    """Otherwise a reader could try seeds on the public numbers until the baseline came out the same."""
    prefix = f"/api/v1/shared/{create_link(run=run, user=owner, hide_names=True).token}"
    public = Instance.from_dict(api().get(f"{prefix}/export/?format=json").json()["instances"][0])
    voters = api().get(f"{prefix}/votes/voters/?rival=baseline:serial-dictatorship:1").json()["results"]
    served = {voter["name"]: voter["versions"][0]["rival"] for voter in voters}
    assert (
        served == baseline(public, "serial-dictatorship", 0) != baseline(public, "serial-dictatorship", SEED)
    )
