import pytest

from solver import Instance, solve
from solver.reports import check_verdict, claims, extra_seats_text, verdict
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


def solved(document, **options):
    versions = [Instance.from_dict({"model": "one-sided", **document})]
    solution = solve(versions, **options).to_dict()
    return solution, verdict(solution, versions)


def notes(answer):
    return {note["kind"]: note["text"] for note in answer.notes}


def test_the_verdict_is_about_the_places_that_run_and_holds_no_name():
    jobs = {"Robot": {}, "Kiln": {"capacity": 3, "minimum": 3, "may_close": True}}
    solution, answer = solved({"agents": {"Ada": ["Kiln", "Robot"]}, "jobs": jobs}, place="most")
    assert "that keeps your rules would win" in answer.headline and "against_all" in notes(answer)
    assert notes(answer)["closed"].startswith(
        "1 place does not run. The verdict is about the places that run"
    )
    assert "Kiln" not in f"{answer}{claims(solution)}"


def test_rules_that_cannot_hold_offer_no_lottery():
    _, answer = solved({"agents": {"Ada": ["Kiln"]}, "jobs": {"Kiln": {"capacity": 2, "minimum": 2}}})
    assert (answer.headline, answer.notes) == ("No allocation at all can keep to your rules.", ())


def test_a_stable_answer_that_must_leave_people_out_points_to_the_other_goal():
    jobs = {"X": {"ranking": ["Ada", "Ben"]}, "Y": {"ranking": ["Ada"]}}
    document = {"model": "two-sided", "agents": {"Ada": ["X", "Y"], "Ben": ["X"]}, "jobs": jobs}
    _, answer = solved(document, goal="stable", place="most")
    assert (
        "leaves out 1 person who could be placed. To place 2, ask for a popular" in notes(answer)["unplaced"]
    )


@pytest.mark.parametrize(
    ("margin", "bound", "exists", "text"),
    [
        (
            "1/3",
            "1/3",
            False,
            "1/3 of a vote on average, in the version where it does best. It is proved that no",
        ),
        ("1/4000", "0", True, "about 0.00025 votes on average"),
        ("3/2", "0", None, "is not proved either way"),
    ],
)
def test_a_lottery_that_is_not_popular_states_its_margin(margin, bound, exists, text):
    lottery = {"popular": False, "worst_margin": margin, "lower_bound": bound, "popular_exists": exists}
    assert text in said("found", "lottery", 2, lottery=lottery)


def test_the_verdict_on_a_checked_allocation():
    beaten = {"feasible": True, "popular": False, "margin": 2, "stable": True}
    assert check_verdict([beaten]).headline == "The allocation is beaten by 2 votes."
    assert (
        check_verdict([beaten], goal="stable", broken=1).headline
        == "The allocation is stable, but breaks 1 rule."
    )
    assert "in 1 of the 2 versions" in check_verdict([beaten, {"feasible": False}]).headline


def test_with_none_the_verdict_leads_with_what_can_be_used():
    solution, answer = solved({"agents": {name: ["X", "Y", "Z"] for name in ("Ada", "Ben", "Cy")}})
    assert answer.headline == (
        "Here is the least unpopular allocation: "
        "the strongest alternative would win by 1 vote, among 3 people."
    )
    assert next(iter(notes(answer))) == "lottery"
    seats = {"seats": 3, "jobs": [["X", 2]], "groups": [["Kim", 1]], "fewest": False}
    text = notes(verdict({**solution, "extra_seats": seats}, 1))["extra_seats"]
    assert text == "With 3 extra seats there would be a popular allocation."
    assert extra_seats_text({"extra_seats": seats}) == "Add 2 seats at X and 1 to the total of Kim."
