"""Every route under a link, taken from the schema, with every option that it has. No name may come back."""

import io
import json
import re
import zipfile
from urllib.parse import unquote

import pytest

from robustpop_site.analysis.services import save_matching
from robustpop_site.api.schema_view import description
from robustpop_site.imports import services as uploads
from robustpop_site.imports.services import saving
from robustpop_site.library import services as library
from robustpop_site.results.services import add_comment, mark_final
from robustpop_site.runs import services as runs
from robustpop_site.runs.draws import make_draw
from robustpop_site.sharing.services import create_link
from solver import Instance
from solver.formats import Source

AGENTS = ["Adalind Quist", "Benedek Szabó", "Cyrielle", "李雷", "Dorotea"]
SUPERVISOR, MEMBER, TUTOR, TYPED = "Okafor", "Marguerite", "Thornquist", "Xanthippe"
SECRETS = re.compile(
    f"Adalind|Quist|Benedek|Szab|Cyrielle|李雷|Dorotea|{SUPERVISOR}|{MEMBER}|{TUTOR}|{TYPED}", re.I
)
DECOY = "Nobodyatall"
JOBS = ["Robot", f"{SUPERVISOR}'s lab", "Kiln", f"With {MEMBER}", f"{TUTOR} room", "Idea of Cyrielle"]
FORM = f"Name,Tutor,1st choice,2nd choice\n{AGENTS[0]},{TUTOR},Robot,Kiln\n{AGENTS[1]},{TUTOR},Kiln,Robot\n"

EASY = {agent: [JOBS[n], JOBS[n + 1]] for n, agent in enumerate(AGENTS)}
GROUPS = {f"Dr {SUPERVISOR}": {"capacity": 2, "jobs": JOBS[:3]}}
TITLED = [job.replace(SUPERVISOR, f"Dr {SUPERVISOR}") for job in JOBS]  # This model has no groups.
RANKED = {
    "agents": {agent: [TITLED[n : n + 2]] for n, agent in enumerate(AGENTS)},
    "jobs": {job: {"ranking": [AGENTS[:3], AGENTS[3:]]} for job in TITLED},
}
CASES = {
    "found": ({"model": "indifferent-jobs", "agents": EASY, "groups": GROUPS}, {}),
    "none": ({"model": "one-sided", "agents": dict.fromkeys(AGENTS, JOBS), "groups": GROUPS}, {}),
    "ruled out": (
        {"model": "one-sided", "agents": EASY, "groups": GROUPS},
        {
            "pins": [[AGENTS[0], JOBS[1]], [AGENTS[3], None]],
            "bans": [[AGENTS[2], JOBS[2]]],
            "fallback": False,
        },
    ),
    "lottery": (
        {"model": "one-sided", "agents": dict.fromkeys(AGENTS, JOBS), "groups": GROUPS},
        {"goal": "lottery"},
    ),
    "stable": ({"model": "two-sided", **RANKED}, {"goal": "stable"}),
    "timetable": (
        {"model": "one-sided", "agents": dict.fromkeys(AGENTS, JOBS), "groups": GROUPS},
        {
            "rounds": {
                "each": None,
                "wanted": {},
                "slots": [TYPED, AGENTS[2]],
                "same_twice": False,
                "seats": {},
                "absent": {},
            },
            "place": "most",
            "leftovers": True,
            "pins": [[AGENTS[0], JOBS[1]]],
        },
    ),
}
SHARED = {path: item for path, item in description()["paths"].items() if "/shared/{token}" in path}
TIMETABLE_ROUTES = {path: item for path, item in SHARED.items() if "/timetable/" in path or "{round}" in path}
ROUTES = {path: item for path, item in SHARED.items() if path not in TIMETABLE_ROUTES}


@pytest.fixture
def make_run(make_instance, owner, team):
    """A run with a name wherever one can be typed. It descends from an upload with a Tutor column."""

    def make(document, options):
        owner.name, owner.email, team.name = f"{MEMBER} Blanc", f"{MEMBER}@example.org", f"{TYPED}'s team"
        owner.save()
        team.save()
        instance = make_instance(document, name=f"For {TYPED}")
        files = {"preferences": [Source.from_text(FORM, f"{TYPED}.csv")]}
        upload = uploads.create(user=owner, team=team, instance=instance, files=files)
        saving.save(upload=upload, user=owner)
        source = instance.versions.last()
        changed = document | {"agents": document["agents"] | {AGENTS[4]: document["agents"][AGENTS[4]][::-1]}}
        versions = [
            library.add_version(
                instance=instance,
                user=owner,
                contents=Instance.from_dict(contents),
                name=f"After {TYPED}",
                note=TYPED,
                based_on=source,
            )
            for contents in (document, changed)
        ]
        run = runs.submit(user=owner, versions=versions, **options)
        if run.goal == "lottery":
            make_draw(run=run, user=owner, seed="7")
            run.refresh_from_db()
        add_comment(run=run, user=owner, text=f"Ask {TYPED}")
        if options.get("fallback", True):
            mark_final(run=run, user=owner)
        return run

    return make


def everything_in(response):
    body = response.content
    if body.startswith(b"PK"):
        with zipfile.ZipFile(io.BytesIO(body)) as book:
            body = b"".join(map(book.read, book.namelist()))
    text = body.decode()
    if response["Content-Type"] == "application/json":
        text = json.dumps(json.loads(text), ensure_ascii=False)
    return f"{unquote(str(sorted(response.items())))} {text}"


def queries(operation, keys):
    """No option, then each option alone with each of its values."""
    yield {}
    for parameter in operation["parameters"]:
        name, schema = parameter["name"], parameter["schema"]
        if name in ("matching", "rival"):
            values = keys
        elif schema.get("type") == "integer":
            values = [2]
        else:
            values = schema.get("enum", ["name" if name == "ordering" else "Person 1"])
        if parameter["in"] == "query":
            yield from ({name: value} for value in values)


@pytest.mark.parametrize("case", CASES)
def test_no_response_holds_a_name(case, make_run, owner, api):
    run = make_run(*CASES[case])
    saved = save_matching(
        instance=run.instance, user=owner, name=TYPED, origin="edited", matching={AGENTS[0]: "Robot"}
    )
    token = create_link(run=run, user=owner, hide_names=True, note=TYPED).token
    keys = ["rival:2", "baseline:serial-dictatorship:1", "grant:0:0", f"run:{run.pk}", f"saved:{saved.pk}"]
    client, answered = api(owner), set()  # A member's own credentials must open no more than the link does.

    routes = TIMETABLE_ROUTES if run.rounds else ROUTES
    for path, item in routes.items():
        assert list(item) == ["get"], f"Teach this test to walk {path}."
        for query in queries(item["get"], keys):
            response = client.get(path.format(token=token, round=2), query)
            assert response.status_code < 500
            assert not (leak := SECRETS.search(everything_in(response))), f"{path} {query} gave {leak[0]}"
            if response.status_code == 200:
                answered.add(path)
                assert not re.search("run:|saved:|grant:", str(query)), f"{path} opened {query}"
                assert not re.search(f"{run.pk}|{run.instance_id}|{saved.pk}", everything_in(response))
    assert len(routes) >= 11
    assert answered == set(routes) or (case == "ruled out" and len(answered) >= 6)


def test_the_walk_would_see_names_if_they_were_there(make_run, owner, api):
    run = make_run(*CASES["none"])
    token = create_link(run=run, user=owner, hide_names=False).token
    for format in ("csv", "xlsx", "json", "html"):
        text = everything_in(api().get(f"/api/v1/shared/{token}/export/", {"format": format}))
        assert "李雷" in text and TYPED in text and "Tutor" not in text
    assert "Tutor" in api(owner).get(f"/api/v1/runs/{run.pk}/export/").text


@pytest.mark.parametrize(("case", "routes"), [("none", ROUTES), ("timetable", TIMETABLE_ROUTES)])
def test_guessing_a_name_looks_like_guessing_wrong(make_run, owner, api, case, routes):
    token = create_link(run=make_run(*CASES[case]), user=owner, hide_names=True).token
    client, asked = api(), 0

    def answer(path, option, guess):
        response = client.get(path.format(token=token, round=2), {option: guess})
        return response.status_code, response.text.replace(guess, "?")

    for path, item in routes.items():
        for parameter in item["get"]["parameters"]:
            option, schema = parameter["name"], parameter["schema"]
            if parameter["in"] == "query" and schema.get("type") == "string" and "enum" not in schema:
                wrong = answer(path, option, DECOY)
                for guess in ("Cyrielle", JOBS[1], TYPED):
                    assert answer(path, option, guess) == wrong, f"{path} {option}={guess}"
                    asked += 1
    assert asked >= 30


def test_no_order_follows_the_real_names(make_instance, owner, api):
    """Each person has a place of their own, so the order of the places shows the order of the people."""
    agents = {f"Name{n:02}": [f"Desk {n:02}"] for n in range(25)}
    run = runs.submit(
        user=owner, versions=[make_instance({"model": "one-sided", "agents": agents}).versions.get()]
    )
    orders = []
    for _ in range(2):
        prefix = f"/api/v1/shared/{create_link(run=run, user=owner, hide_names=True).token}"
        routes = (
            "rows/",
            "rows/?ordering=person",
            "rows/?ordering=rank",
            "export/?format=csv",
            "export/?format=json",
        )
        seen = {
            tuple(dict.fromkeys(re.findall(r"Desk \d+", api().get(f"{prefix}/{route}").text)))
            for route in routes
        }
        assert len(seen) == 1
        orders.append(list(seen.pop()))
    assert orders[0] != orders[1] and sorted(orders[0]) not in orders and len(orders[0]) == 25
