import json

import pytest

import solver
from robustpop_site.library import services
from robustpop_site.library.contents import load_version
from robustpop_site.library.models import Instance
from robustpop_site.teams.services import personal_team

URL = "/api/v1/instances/"


def names(response):
    assert response.status_code == 200, response.content
    return [row["name"] for row in response.json()["results"]]


def test_a_json_file_is_a_valid_body_and_goes_to_the_personal_team(api, owner, document):
    made = api(owner).post(URL, document).json()
    assert (made["name"], made["team"]["id"]) == ("Untitled", str(personal_team(owner).pk))
    assert (made["agent_count"], made["job_count"], made["version_count"], made["run_count"]) == (3, 3, 1, 0)
    assert load_version(Instance.objects.get().versions.get()) == solver.Instance.from_dict(document)


def test_any_names_are_kept_in_their_order(api, owner):
    people = ["李", "007", "__proto__", " spaced ", "=A1", "2", "1", "a/b", "<b>"]
    body = {"model": "one-sided", "name": "<i>Names</i>", "agents": {name: [name] for name in people}}
    made = api(owner).post(URL, body).json()
    assert made["name"] == "<i>Names</i>"
    version = f"/api/v1/versions/{made['latest_version']}/"
    assert names(api(owner).get(version + "agents/")) == people
    assert names(api(owner).get(version + "jobs/")) == people
    assert names(api(owner).get(version + "agents/", {"name": " spaced "})) == [" spaced "]


@pytest.mark.parametrize(
    ("raw", "cause"),
    [
        ('{"model": "one-sided",\n "agents": {', "line 2"),
        ('{"model": "one-sided", "agents": {"Ada": ["X"], "Ada": ["Y"]}}', "'Ada' is given twice"),
        ('{"model": "one-sided", "agents": {"Ada": ["X", "X"]}}', "Ada"),
        ('{"model": "one-sided", "agents": {"A\\u0000": []}}', "NUL"),
        ('{"model": "one-sided", "agents": {"Ada": ["\\ud800"]}}', "surrogate"),
        ('{"model": "one-sided", "agents": {}, "jobs": {"X": {"capacity": 1e999}}}', "not finite"),
        ('{"model": "one-sided", "agents": {}, "gruops": {}}', "gruops"),
        ('{"model": "sideways", "agents": {}}', "model"),
        ('{"model": "one-sided", "agents": {}, "tags": ["ok", ""]}', "tags[1]"),
        pytest.param("[" * 100_000, "nested too deeply", id="unclosed"),
        pytest.param("[" * 100 + "]" * 100, "nested too deeply", id="deep"),
        ("[]", "dictionary"),
    ],
)
def test_bad_bodies_are_refused_with_the_cause(api, owner, raw, cause):
    response = api(owner).post(URL, raw, content_type="application/json")
    assert response.status_code == 400
    assert cause in response.json()["detail"]
    assert not Instance.objects.exists()


def test_size_limits(api, owner, document, settings):
    settings.MAX_PAIRS = 5
    assert "6 pairs" in api(owner).post(URL, document).json()["detail"]
    settings.MAX_UPLOAD_BYTES = len(json.dumps(document)) // 2
    assert api(owner).post(URL, document).status_code == 413


def test_search_tags_sorting_and_paging(api, owner, team, document):
    client = api(owner)
    for name, description, tags in [
        ("école", "", ["2026", "physics"]),
        ("Bids", "100% of (the) reviewers", ["2026"]),
        ("apples", "", []),
    ]:
        client.post(
            URL, {**document, "name": name, "description": description, "tags": tags, "team": team.pk}
        )
    client.post(URL, {**document, "name": "Mine"})

    def found(**query):
        return names(client.get(URL, {"team": team.pk, **query}))

    assert len(names(client.get(URL))) == 4
    assert found() == ["apples", "Bids", "école"]
    assert found(search="ÉCOLE") == found(search="phys 2026") == found(tag=["2026", "physics"]) == ["école"]
    assert found(search="%") == found(search="(the") == ["Bids"]
    assert found(search=".*") == []
    assert found(ordering="name", search="s", tag="2026")[0] == "Bids"
    assert found(ordering="created_at", page_size=2, page=2) == ["apples"]
    assert found(page=9) == []
    assert client.get("/api/v1/tags/").json()["results"] == [
        {"name": "2026", "count": 2},
        {"name": "physics", "count": 1},
    ]
    for bad in [{"page": 0}, {"ordering": "secret"}, {"search": "a\0"}, {"team": "x"}]:
        assert client.get(URL, bad).status_code == 400


def test_the_second_of_two_saves_is_refused(api, owner, editor, instance):
    url = f"{URL}{instance.pk}/"
    assert api(owner).patch(url, {"revision": 1, "name": "First", "tags": ["a", "a"]}).json()["revision"] == 2
    late = api(editor).patch(url, {"revision": 1, "name": "Second", "tags": ["b"]})
    assert (late.status_code, late.json()["code"]) == (409, "stale")
    assert api(editor).patch(url, {"name": "No revision"}).status_code == 400
    saved = api(editor).patch(url, {"revision": 2, "description": "Both"}).json()
    assert (saved["name"], saved["tags"], saved["description"]) == ("First", ["a"], "Both")


def test_a_copy_has_every_version_and_its_own_life(api, owner, viewer, instance, version, document):
    changed = solver.Instance.from_dict({**document, "agents": {"Ada": ["Garden"]}})
    services.add_version(instance=instance, user=owner, contents=changed, name="Late", based_on=version)
    url = f"{URL}{instance.pk}/copy/"
    assert api(owner).post(url, {}).json()["name"] == "Projects (copy)"
    assert api(viewer).post(url, {}).status_code == 403
    copy = Instance.objects.get(pk=api(viewer).post(url, {"team": personal_team(viewer).pk}).json()["id"])
    instance.delete()
    first, second = copy.versions.all()
    assert (copy.name, second.name, second.based_on) == ("Projects", "Late", first)
    assert load_version(second) == changed


def test_a_move_changes_who_can_see_it(api, owner, editor, instance, team):
    mine = personal_team(owner)
    assert api(owner).post(f"{URL}{instance.pk}/move/", {"team": mine.pk}).json()["team"]["id"] == str(
        mine.pk
    )
    assert api(editor).get(f"{URL}{instance.pk}/").status_code == 404
    [latest, *_] = api(editor).get(f"/api/v1/teams/{team.pk}/activity/").json()["results"]
    assert (latest["text"], latest["instance"]) == ("moved “Projects” to another team", None)
