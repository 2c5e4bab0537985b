"""Each example's lesson, sentence by sentence; the tiny ones by enumeration."""

import math
from fractions import Fraction

import pytest

from solver import chances, check, solve
from solver.editing.edits import apply_edits
from solver.examples import examples
from tests.solver import oracle

LESSONS = {}


def lesson(verify):
    LESSONS[verify.__name__.replace("_", "-")] = verify
    return verify


@pytest.mark.parametrize("slug", examples())
def test_the_lesson_is_true(slug):
    example = examples()[slug]
    LESSONS[slug](example.versions, solve(example.versions, goal=example.goal, place=example.place).to_dict())


def every(versions, goal="popular", place="any"):
    return oracle.answers([version.to_dict() for version in versions], goal, place=place)


def margins(versions, matching):
    return [oracle.Version(version.to_dict()).margin(matching) for version in versions]


@lesson
def final_year_projects(versions, result):
    first = versions[0]

    def first_choices(matching):
        return sum(first.agent_list(first.agent_index[agent])[0] == job for agent, job in matching.items())

    assert all(report.popular for report in check(versions, result["matching"]).versions)
    assert len(result["matching"]) == len(first.agents) == 14
    for seed in range(10):
        naive = solve([first], seed=seed).to_dict()["matching"]
        assert check(versions, naive).versions[1].margin > 0
        assert first_choices(naive) == first_choices(result["matching"])


@lesson
def everyone_placed(versions, result):
    truth = oracle.Version(versions[0].to_dict())
    assert (
        [m for m in truth.matchings if len(m) == 4] == every(versions, place="most") == [result["matching"]]
    )
    assert truth.lead(result["matching"], {"Ben": "Robot", "Cy": "Bridge", "Dee": "Garden"}) > 0


@lesson
def workshops_that_run(versions, result):
    assert (result["status"], result["closed"], result["size"]) == ("found", ["Pottery"], 7)
    assert oracle.Version(versions[0].to_dict(), "most").popular(result["matching"])
    lowered = apply_edits(versions[0], [{"op": "set_minimum", "job": "Pottery", "minimum": 1}])
    assert solve(lowered, place="most").to_dict()["closed"] == []


@lesson
def priority_and_a_promise(versions, result):
    assert every(versions, place="most") == [result["matching"]]
    assert (result["matching"]["Ada"], result["matching"]["Dee"]) == ("Attic", "Lodge")
    equal = apply_edits(versions[0], [{"op": "set_weight", "agent": "Ada", "weight": 1}])
    assert any(matching["Ben"] == "Attic" for matching in every([equal], place="most"))


@lesson
def drawing_lots(versions, result):
    lottery = result["lottery"]
    assert every(versions, place="most") == [] and lottery["worst_margin"] == "0"
    shares = [Fraction(n, lottery["tickets"]) for own in chances(lottery).values() for n in own.values()]
    assert shares == [Fraction(1, 3)] * 9
    assert result["versions"][0]["margin"] == 1


@lesson
def studio_rooms(versions, result):
    assert every(versions) == every(versions, place="most") == []
    assert (result["status"], result["fallback"]["worst_margin"]) == ("none", 1)
    assert solve(versions).to_dict()["reason"]["agents"] == ["Ada", "Ben", "Chen"]
    mended = apply_edits(versions[0], [{"op": "set_capacity", "job": "Boathouse", "capacity": 2}])
    assert every([mended]) and every([mended], place="most")


@lesson
def versions_clash(versions, result):
    assert all(every([version], place="most") for version in versions)
    assert (every(versions, place="most"), result["status"]) == ([], "none")
    truths = [oracle.Version(version.to_dict()) for version in versions]
    one, other = oracle.candidates([version.to_dict() for version in versions], place="most")
    assert len(one) == 4 and sorted(truth.lead(one, other) for truth in truths) == [-1, 1]


@lesson
def robust_one_sided(versions, result):
    assert [len(every([version])) for version in versions] == [3, 2]
    assert every(versions) == [result["matching"]]
    assert (
        [version.agent_list(0)[2] for version in versions]
        == [result["matching"]["Ada"]] * 2
        == ["Garden"] * 2
    )


@lesson
def robust_indifferent_jobs(versions, result):
    assert every([versions[0].with_model("one-sided")]) == []
    assert every(versions) == [result["matching"]]
    assert len(result["matching"]) == 3


@lesson
def stable_with_ties(versions, result):
    version = oracle.Version(versions[0].to_dict())
    assert sorted(map(version.factor, every(versions, "stable"))) == [Fraction(3, 2), 2, math.inf]
    assert version.stable(result["matching"])
    assert version.factor(result["matching"]) <= result["stability"]["longest_tie"] == 2


@lesson
def any_popular_is_not_enough(versions, result):
    assert margins(versions, {"Ada": "Robot"}) == [0, 2]
    assert every(versions) == [result["matching"]] == [{"Ada": "Bridge", "Ben": "Robot"}]


@lesson
def case_1b(versions, result):
    assert margins(versions, {"Ada": "Bridge", "Ben": "Robot"}) == [0, 1]
    assert every(versions) == [result["matching"]] == [{"Ada": "Bridge", "Cy": "Robot"}]


@lesson
def case_2a(versions, result):
    assert margins(versions, {"Ada": "Bridge", "Ben": "Robot"}) == [0, 1]
    assert every(versions) == [result["matching"]] == [{"Ada": "Robot", "Ben": "Kiln"}]


@lesson
def conditions_not_necessary(versions, result):
    matching, swap = {"Ada": "Robot", "Ben": "Bridge"}, {"Ada": "Bridge", "Ben": "Robot"}
    assert margins(versions, matching) == [0]
    assert oracle.Version(versions[0].to_dict()).tallies(matching, swap) == {(1, 1)}
    assert result["matching"] in (matching, swap)


@lesson
def conditions_not_sufficient(versions, result):
    assert margins(versions, {}) == [2]
    assert result["matching"] == {"Ada": "Robot"}


@lesson
def left_out(versions, result):
    assert {"Ada" in matching for matching in every(versions[:1])} == {True, False}
    assert every(versions) == [result["matching"]] == [{"Ben": "Bridge", "Cy": "Robot"}]


@lesson
def breaking_ties(versions, result):
    version = oracle.Version(versions[0].to_dict())
    assert version.stable({"Ada": "Bridge"})
    assert version.factor({"Ada": "Bridge"}) == math.inf
    assert result["matching"] == {"Ada": "Robot", "Ben": "Bridge"}
    assert version.stable(result["matching"])
    assert version.factor(result["matching"]) == 1
