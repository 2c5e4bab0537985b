"""Whatever the solver answers can be summed up, drawn, hidden and written to every file."""

import json
import re

from hypothesis import given

from robustpop_site.presentation import picture
from robustpop_site.presentation.listing import Listing
from robustpop_site.presentation.summary import summarise
from robustpop_site.results import serializers
from robustpop_site.sharing.masks import Mask
from solver import Instance, solve
from solver.reports import FORMATS, Report
from tests.solver import strategies


def pages_and_files(versions, names, solution):
    report = Report(title="Any", names=names, versions=versions, solution=solution)
    allocation, last = report.allocation, len(versions) - 1
    summary = summarise(versions, names, solution)
    assert all(sum(each["rank_counts"]) == summary["placed"] for each in summary["reports"])
    if clash := summary["clash"]:
        assert serializers.ClashSerializer(clash).data.keys() == clash.keys()
        assert sum(crowd["count"] for crowd in clash["crowds"]) == clash["people_count"]
    drawn = [
        picture.whole(allocation, last),
        *(picture.around_person(allocation, last, agent) for agent in range(len(allocation.agents))),
        *(picture.around_place(allocation, last, job) for job in range(len(allocation.jobs))),
    ]
    for pairs in (each["pairs"] for each in drawn):
        for person in pairs["people"]:
            place = None if person["place"] is None else pairs["places"][person["place"]]["name"]
            assert place == (report.answer["matching"] if report.answer else {}).get(person["name"])
    places = Listing(allocation).places(range(len(allocation.jobs)), last)
    files = [form.render(report).decode() for key, form in FORMATS.items() if key != "xlsx"]
    return summary, json.dumps([summary, drawn, places, files])


@given(strategies.version_lists(structure=True), strategies.randoms)
def test_any_solution_with_names_shown_and_hidden(documents, rng):
    versions = [Instance.from_dict(document) for document in documents[: rng.randint(1, 3)]]
    names = ["First", "Second", "Third"][: len(versions)]
    pins, bans = strategies.constraints(rng, documents[0]) if rng.random() < 0.4 else ({}, [])
    goal = rng.choice(["popular", "stable"]) if versions[0].model == "two-sided" else "popular"
    limit = rng.choice([0, 5])
    solution = solve(versions, goal=goal, pins=pins, bans=bans, names=names, time_limit=limit).to_dict()
    shown, _ = pages_and_files(versions, names, solution)

    mask = Mask(versions, lot=b"lot", secret_places=None)
    hidden, text = pages_and_files(
        [mask.instance(v) for v in versions], names, mask.solution(solution, names)
    )
    assert not re.search(r"\b([ab]\d|G|H)\b", text)
    for key in ("headline", "detail", "people", "placed", "reports", "stability"):
        assert hidden[key] == shown[key]
