"""Rules on real files, and what `solve` says when they cannot be kept."""

import pytest
from ortools.sat.python import cp_model

from solver import InputError, Instance, check, solve, verify_certificate
from solver.examples import generate
from solver.formats import Options, read
from solver.goals.search_result import SearchResult

GLASGOW_STUDENTS = [35, 37, 32, 34, 31, 38, 51, 51]


def one_sided(agents, **rest):
    return Instance.from_dict({"model": "one-sided", "agents": agents, **rest})


@pytest.mark.parametrize("supervisors", [False, True])
@pytest.mark.parametrize("year", range(1, 9))
def test_every_glasgow_student_is_placed(shared, year, supervisors):
    path = shared / f"data/preflib/00038-0000000{year}.soi"
    instance = read(path, capacities=[path.with_suffix(".dat")] * supervisors).instance
    result = solve(instance, place="most", fallback=False).to_dict()
    assert result["most"] == solve(instance, fallback=False).most == GLASGOW_STUDENTS[year - 1]
    if supervisors and year == 7:
        assert (result["status"], result["reason"]["kind"]) == ("none", "contested")
        return
    assert result["size"] == result["most"]
    assert verify_certificate(instance, result["matching"], result["certificate"])
    assert result["popular_against_all"] == (year != 2 and not (supervisors and year in (6, 8)))


@pytest.mark.parametrize(
    ("lists", "seats", "freely", "most"),
    [
        ("long-table-no-header/test_prefs.csv", "experiment_data.txt", 49, 50),
        ("ucl-choice-columns/student_preferences.csv", "project_capacities.csv", None, 20),
    ],
)
def test_spreadsheets_from_other_tools(shared, lists, seats, freely, most):
    path = shared / "data/spreadsheets" / lists
    instance = read(path, capacities=[path.with_name(seats)]).instance
    assert solve(instance, fallback=False).to_dict()["size"] == freely
    assert len(solve(instance, place="most").matching) == most


def test_no_allocation_of_the_agh_courses_is_popular(shared):
    instance = read(shared / "data/preflib/00009-00000001.soc", Options(capacity=17)).instance
    result = solve(instance, place="most", fallback=False)
    assert (result.status, result.most) == ("none", 146)


KILN = {"Ada": ["Kiln"], "Ben": ["Loom", "Kiln"], "Cy": ["Loom"]}


@pytest.mark.parametrize(
    ("rules", "options", "text"),
    [
        (
            {"jobs": {"Kiln": {"capacity": 9, "minimum": 7}, "Loom": {}}},
            {},
            "Kiln needs 7, and only 2 people list it. "
            "The rules could be kept if you lower the minimum of Kiln to 2.",
        ),
        (
            {"jobs": {"Kiln": {"capacity": 2, "minimum": 2}, "Loom": {}}},
            {"bans": [("Ada", "Kiln"), ("Cy", "Loom")], "leftovers": True},
            "the ban on Ada getting Kiln. Kiln needs 2, and only 1 person can be placed there. "
            "The rules could be kept if you lower the minimum of Kiln to 1. Leftovers are seated afterwards",
        ),
        (
            {"groups": {"Crafts": {"capacity": 3, "minimum": 3, "jobs": ["Kiln", "Loom"]}}},
            {},
            "Group Crafts needs 3, and only 2 people can be placed there.",
        ),
        (
            {"assigned": {"Ada": "Loom", "Cy": "Loom"}},
            {},
            "Ada and Cy must go to Loom, but that is 2 people for 1 seat. "
            "The rules could be kept if you raise the capacity of Loom to 2.",
        ),
        ({"assigned": {"Ada": "Loom"}}, {"pins": {"Ada": "Kiln"}}, "Ada is assigned to a place that a pin"),
    ],
)
def test_rules_that_cannot_hold_are_named(rules, options, text):
    result = solve(one_sided(KILN, **rules), **options).to_dict()
    assert (result["status"], result["most"], result["fallback"]) == ("none", None, None)
    assert text in result["reason"]["text"]


def test_a_minimum_far_above_the_number_of_people_is_given_as_stated():
    instance = one_sided({"Ada": ["Kiln"]}, jobs={"Kiln": {"capacity": 4, "minimum": 3}})
    assert "Kiln needs 3, and only 1 person lists it." in solve(instance).reason["text"]


def test_a_place_that_cannot_run_is_closed_and_leftovers_stay_out_of_it():
    jobs = {"Kiln": {"capacity": 4, "minimum": 3, "may_close": True}, "Loom": {"capacity": 2}, "Forge": {}}
    result = solve(one_sided({**KILN, "Di": []}, jobs=jobs, weights={"Di": 2}), leftovers=True).to_dict()
    assert result["matching"] == {"Ben": "Loom", "Cy": "Loom"}
    assert (result["closed"], result["leftovers"], result["most"]) == (["Kiln"], {"Di": "Forge"}, 2)


def test_even_spreads_people_who_do_not_mind():
    instance = one_sided(
        {name: [["Kiln", "Loom"]] for name in "ABCD"}, jobs={"Kiln": {"capacity": 4}, "Loom": {"capacity": 9}}
    )
    assert sorted(solve(instance, prefer="even").matching.values()) == ["Kiln", "Kiln", "Loom", "Loom"]


@pytest.mark.parametrize("model", ["one-sided", "indifferent-jobs"])
def test_compiled_rounds_reach_an_answer_that_the_checker_finds_popular(model):
    document = generate(3_000, 600, model=model, capacity=10, list_length=5, ties=0.3)[0].to_dict()
    document["weights"] = dict.fromkeys(list(document["agents"])[::50], 2)
    for job in list(document["jobs"].values())[::7]:
        job["minimum"] = 6
    instance = Instance.from_dict(document)
    assert check(instance, solve(instance, place="most").matching, place="most").versions[0].margin == 0


@pytest.mark.parametrize("options", [{"place": "all"}, {"leftovers": "yes"}])
def test_a_bad_option_is_named(options):
    with pytest.raises(InputError, match=f"{next(iter(options))}: must be"):
        solve(one_sided(KILN), **options)


def test_a_none_that_only_presolve_gives_is_not_believed(monkeypatch):
    honest = cp_model.CpSolver.solve

    def faulty(self, *args):
        return cp_model.INFEASIBLE if self.parameters.cp_model_presolve else honest(self, *args)

    monkeypatch.setattr(cp_model.CpSolver, "solve", faulty)
    monkeypatch.setattr(
        "solver.goals.popular.Popular._by_levels", lambda *_: SearchResult("undecided", "exact-search")
    )
    result = solve(one_sided(KILN), fallback=False).to_dict()
    assert (result["status"], result["reason"]["kind"]) == ("undecided", "unconfirmed")
