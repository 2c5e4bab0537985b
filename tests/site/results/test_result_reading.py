import json
from collections import Counter
from unittest import mock

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from robustpop_site.runs import contents, services
from robustpop_site.runs.models import Result
from solver.examples.generator import generate

FIRST = {
    "model": "one-sided",
    "agents": {"P10": ["Robot", "Bridge"], "Zoë": ["Robot"], "p2": [], "__proto__": ["a/b"]},
}
SECOND = {"model": "one-sided", "agents": {"New": [], **FIRST["agents"], "P10": ["Bridge", "Robot"]}}
CROWDED = {"model": "one-sided", "agents": {name: ["X", "Y", "Z"] for name in "ABC"} | {"D": ["W"]}}


def generated(*args, **options):
    return [version.to_dict() for version in generate(*args, **options)]


def people(page):
    return [row["person"] for row in page["results"]]


def test_a_found_result(solved, read):
    result = read(solved(FIRST, SECOND, seed=5, bans=[["P10", "Robot"]]), "result")
    assert result["headline"] == "No other allocation would win a vote against this one, in either version."
    assert (result["people"], result["placed"], result["seed"]) == (5, 3, 5)
    assert [report["rank_counts"] for report in result["reports"]] == [[2, 1], [3]]
    assert (result["bans"], result["ban_count"], result["clash"]) == ([["P10", "Robot"]], 1, None)


def test_a_stable_result_gives_its_factor_and_longest_tie(solved, read):
    jobs = {"X": {"ranking": [["A", "B"]]}, "Y": {"ranking": ["A"]}}
    run = solved({"model": "two-sided", "agents": {"A": ["X", "Y"], "B": ["X"]}, "jobs": jobs}, goal="stable")
    result = read(run, "result")
    assert (result["stability"]["longest_tie"], result["stability"]["within_bound"]) == (2, True)
    assert result["reports"][0]["factor"] == result["stability"]["factor"]


def test_none_shows_the_clash_and_the_fallback(solved, read):
    run = solved(CROWDED)
    result = read(run, "result")
    clash = result["clash"]
    assert (result["status"], result["worst_margin"], result["lower_bound"]) == ("none", 1, 1)
    assert (clash["people_count"], clash["seats"]) == (3, 2)
    options = {
        crowd["names"][0]: {clash["places"][at]["name"] for at in crowd["options"]}
        for crowd in clash["crowds"]
    }
    assert options == {name: {"X", "Y"} for name in "ABC"}
    assert people(read(run, "rows", show="clash")) == ["A", "B", "C"]


def test_a_clash_between_versions_shows_who_changed_nearest_first(solved, read):
    before = {"Far": ["U", "V"], "Same": [["V", "W"]], "Ada": ["X", "Y"], "Ben": ["Y"]}
    after = {"Ben": ["X", "Y"], "Ada": ["Y"], "Same": [["W", "V"]], "Far": ["U"]}
    run = solved(*({"model": "one-sided", "agents": agents} for agents in (before, after)), fallback=False)
    clash = read(run, "result")["clash"]
    assert (clash["versions"], clash["change_count"]) == ([0, 1], 3)
    lists = [
        (
            change["person"],
            *("".join(choice["place"] for choice in top["choices"]) for top in change["lists"]),
        )
        for change in clash["changes"]
    ]
    assert sorted(lists[:2]) == [("Ada", "XY", "Y"), ("Ben", "Y", "XY")] and lists[2] == ("Far", "UV", "U")


def test_a_large_clash_is_drawn_as_crowds(solved, read):
    agents = {f"P{n}": ["X", "Y", "Z"] for n in range(81)}
    jobs = {job: {"capacity": 40} for job in "XYZ"}
    run = solved({"model": "one-sided", "agents": agents, "jobs": jobs}, fallback=False)
    clash = read(run, "result")["clash"]
    assert [(crowd["count"], len(crowd["names"])) for crowd in clash["crowds"]] == [(81, 3)]


def test_a_clash_too_large_to_draw_is_counted_and_can_be_searched(solved, read):
    agents = {f"P{n}": ["X", "Y", "Z"] for n in range(301)}
    jobs = {job: {"capacity": 150} for job in "XYZ"}
    run = solved({"model": "one-sided", "agents": agents, "jobs": jobs}, fallback=False)
    clash = read(run, "result")["clash"]
    assert (clash["people_count"], clash["seats"], clash["crowds"]) == (301, 300, [])
    assert people(read(run, "rows", show="clash", search="300")) == ["P300"]


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ({}, ["P10", "Zoë", "p2", "__proto__", "New"]),
        ({"page": 2, "page_size": 2}, ["p2", "__proto__"]),
        ({"page": 9}, []),
        ({"ordering": "person"}, ["__proto__", "New", "p2", "P10", "Zoë"]),
        ({"ordering": "place"}, ["__proto__", "P10", "Zoë", "p2", "New"]),
        ({"ordering": "rank"}, ["Zoë", "__proto__", "P10", "p2", "New"]),
        ({"ordering": "rank", "version": 2}, ["P10", "Zoë", "__proto__", "p2", "New"]),
        ({"ordering": "-rank", "show": "placed"}, ["P10", "Zoë", "__proto__"]),
        ({"search": "ZOE"}, ["Zoë"]),
        ({"search": "bridge"}, ["P10"]),
        ({"place": "a/b", "page_size": 5}, ["__proto__"]),
        ({"show": "unmatched"}, ["p2", "New"]),
    ],
)
def test_rows_are_searched_sorted_and_paged(solved, read, query, expected):
    assert people(read(solved(FIRST, SECOND), "rows", **query)) == expected


def test_rows_agree_with_the_lists(solved, read):
    documents = generated(120, 60, capacity=3, ties=0.3, versions=2, changing=5, seed=3)
    run = solved(*documents, time_limit=0.2)
    solution = run.result.solution()
    matching = solution["matching"] or solution["fallback"]["matching"]

    def rank(document, person):
        tiers = [tier if isinstance(tier, list) else [tier] for tier in document["agents"][person]]
        return next((n for n, tier in enumerate(tiers, 1) if matching.get(person) in tier), None)

    rows = read(run, "rows", page_size=1000)["results"]
    assert [(row["person"], row["place"], row["ranks"]) for row in rows] == [
        (person, matching.get(person), [rank(document, person) for document in documents])
        for person in documents[0]["agents"]
    ]
    assert read(run, "rows", page_size=25)["results"] == rows[:25]
    places = read(run, "places", page_size=1000, ordering="-filled")["results"]
    assert {row["place"]: row["filled"] for row in places if row["filled"]} == Counter(matching.values())
    assert [row["filled"] for row in places] == sorted((row["filled"] for row in places), reverse=True)
    overview = read(run, "picture")["overview"]
    assert {target["name"]: sum(target["by_rank"]) for target in overview["targets"]} == {
        row["place"]: row["filled"] for row in places
    }


def test_a_small_picture_has_everyone_with_what_they_would_rather_have(solved, read):
    pairs = read(solved(FIRST), "picture")["pairs"]
    name = [place["name"] for place in pairs["places"]]
    drawn = {
        person["name"]: (
            person["place"] is not None and name[person["place"]],
            [name[wish["place"]] for wish in person["wishes"]],
        )
        for person in pairs["people"]
    }
    assert drawn == {
        "P10": ("Bridge", ["Robot"]),
        "Zoë": ("Robot", []),
        "p2": (False, []),
        "__proto__": ("a/b", []),
    }


def test_a_picture_focuses_on_a_person_or_a_place(solved, read):
    run = solved(FIRST)
    for focus, drawn in (({"person": "P10"}, ["P10", "Zoë"]), ({"place": "Robot"}, ["Zoë", "P10"])):
        pairs = read(run, "picture", **focus)["pairs"]
        assert [person["name"] for person in pairs["people"]] == drawn
    assert read(run, "names", search="/")["results"] == [{"kind": "place", "name": "a/b"}]


def test_a_focus_is_bounded_and_counts_those_left_out(solved, read):
    run = solved(
        {
            "model": "one-sided",
            "agents": {f"P{n}": ["X"] for n in range(300)},
            "jobs": {"X": {"capacity": 100}},
        }
    )
    pairs = read(run, "picture", place="X")["pairs"]
    assert (len(pairs["people"]), pairs["people_left_out"]) == (50, 250)
    assert {person["place"] for person in pairs["people"]} == {0, None}


def test_the_first_screen_does_not_grow_and_loads_no_preferences(solved, read):
    def first_screen(agents):
        run = solved(*generated(agents, 3 * agents, seed=1), fallback=False)
        with (
            mock.patch.object(contents, "read_run") as load,
            CaptureQueriesContext(connection) as queries,
        ):
            answers = [read(run, "result"), read(run, "picture"), read(run, "rows", page_size=25)]
        assert not load.called and not any("blob" in query["sql"] for query in queries)
        return len(json.dumps(answers))

    assert first_screen(1000) < 1.2 * first_screen(100)


def test_a_summary_in_another_format_is_made_again(solved, read):
    run = solved(FIRST)
    before = read(run, "result")
    Result.objects.filter(run=run).update(summary={"format": 0})
    assert read(run, "result") == before


@pytest.mark.parametrize(
    ("route", "place"),
    [("rows/?version=2", "version"), ("picture/?person=Nobody", "person"), ("export/?format=doc", "format")],
)
def test_a_bad_query_names_its_fault(solved, api, viewer, route, place):
    response = api(viewer).get(f"/api/v1/runs/{solved(FIRST).pk}/{route}")
    assert (response.status_code, response.json()["problems"][0]["place"]) == (400, place)


def test_a_run_that_is_waiting_has_no_result(api, owner, version):
    with mock.patch("robustpop_site.jobs.broker.publish", return_value=False):
        run = services.submit(user=owner, versions=[version])
    for method, route in (("get", "result"), ("get", "export"), ("put", "final"), ("post", "links")):
        response = getattr(api(owner), method)(f"/api/v1/runs/{run.pk}/{route}/")
        assert (response.status_code, response.json()["code"]) == (409, "no_result")
