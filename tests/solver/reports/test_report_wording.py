import pytest

from solver.reports import verdict
from solver.wording import ordinal


def said(status, goal="popular", versions=1, **keys):
    answer = verdict({"status": status, "goal": goal, **keys}, versions)
    return f"{answer.headline} {answer.detail}"


def test_the_verdict_counts_the_versions():
    assert "version" not in said("found")
    assert "in either version" in said("found", versions=2)
    assert "in any of the 3 versions" in said("found", versions=3)
    assert "No allocation is stable in both versions" in said("none", "stable", 2)


@pytest.mark.parametrize("goal", ["popular", "stable"])
def test_undecided_claims_no_proof(goal):
    assert "could not tell" in said("undecided", goal)
    assert "proved" not in said("undecided", goal)


def test_a_fallback_is_called_least_only_when_it_meets_its_bound():
    assert "least unpopular" in said("none", fallback={"worst_margin": 1, "lower_bound": 1})
    text = said("none", fallback={"worst_margin": 18, "lower_bound": 7})
    assert "least" not in text and "18 votes" in text and "7 or more" in text


def test_none_because_of_pins_claims_nothing_about_other_allocations():
    text = said("none", reason={"pins": [["Ada", "Robot"]]}, fallback={"worst_margin": 1, "lower_bound": 1})
    assert "keeps to your pins" in text and "none of them is popular" in text


def test_rules_that_nothing_can_keep_are_not_blamed_on_a_vote():
    assert "vote" not in said("none", reason={"kind": "overfull", "pins": [["Ada", "X"], ["Ben", "X"]]})


def test_ordinals():
    assert [ordinal(n) for n in (1, 2, 3, 4, 11, 12, 21, 113)] == [
        "1st",
        "2nd",
        "3rd",
        "4th",
        "11th",
        "12th",
        "21st",
        "113th",
    ]
