import json
import random
import re

import pytest

from robustpop_site.sharing.masks import Mask
from robustpop_site.sharing.mentions import revealing_places
from robustpop_site.sharing.student_numbers import StudentNumbers, holds_identifiers
from solver import GOALS, MODELS, Instance, check, solve
from solver.checking.report import verify_certificate
from solver.examples.generator import generate
from solver.reports import FORMATS, Report
from tests.solver import strategies

PEOPLE = ["Dr Ngozi Okafor", "Zoë Li", "王芳", "t.brandt@example.org", "20231234", "7", "Student 12", "A"]


def revealed(place, people):
    lists = {person: [place] for person in people}
    return revealing_places([Instance.from_dict({"model": "one-sided", "agents": lists})]) == [place]


@pytest.mark.parametrize(
    "place",
    [
        "Okafor's lab",
        "OKAFORS LAB",
        "OkaforLab",
        "okafor_2",
        "With Zoe",
        "Li (optics)",
        "王芳的项目",
        "Brandt 1",
        "For 20231234",
        "a",
        "Optics (Prof. Unlisted)",
        "Ask unlisted@example.org",
    ],
)
def test_a_place_that_mentions_someone(place):
    assert revealed(place, PEOPLE)


@pytest.mark.parametrize(
    "place", ["Lighthouse", "7", "Project 12", "Student housing", "An example", "机器人", "A kiln", "Drones"]
)
def test_a_place_that_mentions_nobody(place):
    assert not revealed(place, PEOPLE)


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("model", MODELS)
def test_a_masked_solution_is_true_of_the_masked_versions(model, seed):
    versions = generate(
        7, 5, model=model, list_length=3, skew=1, ties=0.2, max_capacity=2, versions=2, seed=seed
    )
    if model != "two-sided":
        jobs = versions[0].jobs
        groups = {"G": {"capacity": 2, "jobs": list(jobs[:2])}, "H": {"capacity": 1, "jobs": [jobs[3]]}}
        versions = [Instance.from_dict(version.to_dict() | {"groups": groups}) for version in versions]
    solution = solve(versions).to_dict()
    mask = Mask(versions, lot=bytes([seed]), secret_places=None)
    hidden, masked = [mask.instance(version) for version in versions], mask.solution(solution, ["1", "2"])

    assert masked.keys() == solution.keys()
    answer = masked["fallback"] or masked
    checked = check(hidden, answer["matching"]).to_dict()["versions"]
    for key in ("feasible", "margin", "factor", "blocking_pairs"):
        assert [report[key] for report in checked] == [report[key] for report in answer["versions"]]
    if solution["status"] == "found":
        assert verify_certificate(hidden, masked["matching"], masked["certificate"])
    assert all(Instance.from_dict(version.to_dict()) == version for version in hidden)


def key_paths(value, path=""):
    """The keys of a solution at every depth, but for those that are names."""
    if isinstance(value, list):
        return set().union(*(key_paths(item, path) for item in value))
    if not isinstance(value, dict) or path.endswith((".matching", ".rival", ".leftovers")):
        return {path}
    return set().union(*(key_paths(inner, f"{path}.{key}") for key, inner in value.items()))


@pytest.mark.parametrize("goal", GOALS)
def test_under_rules_a_mask_keeps_every_key_and_no_name(goal):
    """It fails when the solver gains a key, until `masks` says what becomes of that."""
    for seed in range(40):
        rng = random.Random(seed)
        model = "two-sided" if goal == "stable" else rng.choice(MODELS[: 2 if goal == "lottery" else 3])
        document = strategies.with_rules(rng, strategies.document(rng, model))
        version, place = Instance.from_dict(document), rng.choice(["any", "most"])
        solution = solve([version], goal, place=place, leftovers=seed % 2 == 0, seed=987_654_321).to_dict()
        mask = Mask([version], lot=bytes([seed]), secret_places=None)
        hidden, masked = mask.instance(version), mask.solution(solution, ["1"])

        assert key_paths(masked) == key_paths(solution)
        export = FORMATS["json"].render(Report(title="", names=["1"], versions=[hidden], solution=masked))
        assert not re.search(
            r"\b([ab]\d|G|H)\b|987654321", json.dumps(json.loads(export), ensure_ascii=False)
        )
        assert hidden.rules_in_use == version.rules_in_use
        if masked["certificate"]:
            assert verify_certificate([hidden], masked["matching"], masked["certificate"])


def test_the_order_of_the_file_does_not_show():
    names = [f"Name{n:02}" for n in range(30)]
    document = {"agents": {name: ["X"] for name in names}, "jobs": {"X": {"ranking": [names]}}}
    version = Instance.from_dict({"model": "two-sided", **document})
    first, second = (Mask([version], lot=lot, secret_places=[]) for lot in (b"1", b"2"))
    numbered = [f"Person {n}" for n in range(1, 31)]
    assert first.instance(version) == second.instance(version)
    assert first.instance(version).job_list(0) == [numbered]
    assert numbered != [first.agents[name] for name in names] != [second.agents[name] for name in names]


def test_a_place_cannot_take_anothers_alias():
    version = Instance.from_dict(
        {"model": "one-sided", "agents": {"Ada": ["Ada's idea", "Hidden place 1", "Kiln"]}}
    )
    assert Mask([version], lot=b"", secret_places=revealing_places([version])).instance(version).jobs == (
        "Kiln",
        "Hidden place 1",
        "Hidden place 2",
    )


NUMBERS = StudentNumbers(
    ["x4321", "Ada (0045)", "Student 120", "ab12@example.org"], ["00789", "21-5566", "17"]
)


@pytest.mark.parametrize(
    "place",
    [
        *(
            "Own project x4321",
            "own_4321",
            "Own４３２１",
            "Idea 0045",
            "AB12 idea",
            "Idea 789",
            "Idea 21 5566",
        ),
        *("Own project s9999", "Own project 99887766"),
    ],
)
def test_a_place_that_holds_a_student_number(place):
    assert place in NUMBERS


@pytest.mark.parametrize("place", ["Project 120", "Project 17", "Room 45", "CS2040", "Expo 2026", "ab123"])
def test_a_place_with_some_other_number(place):
    assert place not in NUMBERS


def test_a_short_number_counts_in_a_place_that_only_its_holder_lists():
    lists = {"Ada": ["Own project 17", "Project 18"], "Ben": ["Project 18", "Desk 17"]}
    version = Instance.from_dict({"model": "one-sided", "agents": lists})
    assert revealing_places([version], identifiers={"Ada": ["17"], "Ben": ["18"]}) == ["Own project 17"]


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (["0045", "", "s12", "21/5566", "unknown"], True),
        (["2026", "2026", "2026", "2027"], False),
        (["2026/03/02 8:41:00", "2026/03/02 9:04:00"], False),
        (["I would like one of the 3 robots", "None"], False),
        (["", ""], False),
    ],
)
def test_a_column_of_identifiers_is_known_by_its_values(cells, expected):
    assert holds_identifiers(cells) == expected
