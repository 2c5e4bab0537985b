"""The right answers that come with the public data."""

import json
from fractions import Fraction

import pytest

from solver import Instance, check, solve
from solver.formats import Options, read
from tests.solver.oracle import answers

SIZES = {
    ("one-sided", False): [35, 36, 32, 34, 31, 38, 51, 51],
    ("indifferent-jobs", False): [35, 37, 32, 34, 31, 38, 51, 51],
    ("one-sided", True): [35, 36, 32, 34, 31, 37, None, None],
    ("indifferent-jobs", True): [35, 37, 32, 34, 31, 38, None, None],
}


def test_every_case_against_the_paper(shared):
    for case in json.loads((shared / "cases.json").read_text()):
        versions, robust = (
            [Instance.from_dict(version) for version in case["versions"]],
            case["all_robust_popular"],
        )
        assert sorted(map(sorted, map(dict.items, answers(case["versions"])))) == sorted(
            map(sorted, map(dict.items, robust))
        )
        result = solve(versions).to_dict()
        assert result["status"] == ("found" if robust else "none"), case["name"]
        assert result["matching"] in (robust or [None]), case["name"]
        reports = check(versions, case["checked_matching"]).to_dict()["versions"]
        assert [{"margin": r["margin"], "factor": r["factor"]} for r in reports] == case["checked_reports"]


@pytest.mark.parametrize(("model", "supervisors"), SIZES)
def test_the_glasgow_years(shared, model, supervisors):
    for year, expected in enumerate(SIZES[model, supervisors], 1):
        path = shared / f"data/preflib/00038-0000000{year}.soi"
        instance = read(
            path, Options(model=model), capacities=[path.with_suffix(".dat")] * supervisors
        ).instance
        result = solve([instance], time_limit=None).to_dict()
        assert result["size"] == expected
        if expected is None:
            assert result["status"] == "none"
            assert result["fallback"]["worst_margin"] == result["fallback"]["lower_bound"] == 1


def test_the_agh_courses_at_17_seats(shared):
    instance = read(shared / "data/preflib/00009-00000001.soc", Options(capacity=17)).instance
    fallback = solve([instance], time_limit=None).to_dict()["fallback"]
    assert fallback["worst_margin"] == fallback["lower_bound"] == 18


def wpi(shared, year, model):
    folder = shared / "data/wpi" / year
    return read(
        folder / "student_preference.csv",
        Options(model=model, best="high", zero="unacceptable"),
        capacities=[folder / "project_capacity.csv"],
        job_preferences=folder / "project_preference.csv" if model == "two-sided" else None,
    ).instance


@pytest.mark.parametrize("model", ["one-sided", "indifferent-jobs"])
def test_every_wpi_student_is_matched(shared, model):
    sizes = [len(solve([wpi(shared, year, model)]).matching) for year in ("IQP2017-2018", "IQP2018-2019")]
    assert sizes == [928, 927]


@pytest.mark.parametrize(
    ("name", "longest_tie", "matched", "factor"),
    [
        ("IQP2017-2018", 42, 869, 22),
        ("IQP2018-2019", 37, 890, 20),
        ("pyhrtc-hrt.instance", 35, 744, 3),
        ("pyhrtc-smti.instance", 14, 9_771, 5),
    ],
)
def test_stable_matchings_beat_the_published_factors(shared, name, longest_tie, matched, factor):
    instance = (
        wpi(shared, name, "two-sided") if "IQP" in name else read(shared / "data/glasgow" / name).instance
    )
    result = solve([instance], "stable", None).to_dict()
    assert result["versions"][0]["stable"]
    assert result["stability"]["longest_tie"] == longest_tie
    assert result["size"] >= matched
    assert Fraction(result["stability"]["factor"]) < factor
