import pytest
from hypothesis import given

from solver import Instance
from solver.editing import SIDES, Differences, apply_edits
from tests.solver import strategies


def tiers(ranking):
    return [set(entry) if isinstance(entry, list) else {entry} for entry in ranking]


def facts(document, side):
    groups = document.get("groups", {})
    if side == "agent":
        return {
            name: (
                tiers(row),
                document.get("weights", {}).get(name, 1),
                document.get("assigned", {}).get(name),
            )
            for name, row in document["agents"].items()
        }
    if side == "group":
        return {
            name: (group["capacity"], group.get("minimum", 0), tiers(group.get("ranking", [])))
            for name, group in groups.items()
        }
    group_of = {job: name for name, group in groups.items() for job in group["jobs"]}
    return {
        name: (
            job["capacity"],
            group_of.get(name),
            tiers(job.get("ranking", [])),
            job.get("minimum", 0),
            job.get("may_close", False),
        )
        for name, job in document["jobs"].items()
    }


@given(strategies.documents(rules=None), strategies.documents(rules=None), strategies.randoms)
def test_differences_are_those_of_the_documents(first, unrelated, rng):
    related = strategies.changed(rng, first, structure=True)
    for side in ("agents", "jobs"):
        related[side] = dict(rng.sample(list(related[side].items()), len(related[side])))
    for second in (first, related, unrelated):
        found = Differences(Instance.from_dict(first), Instance.from_dict(second))
        for side in SIDES:
            old, new = facts(first, side), facts(second, side)
            assert found.names(side) == [name for name in {**new, **old} if old.get(name) != new.get(name)]
            for name in {**new, **old}:
                assert (found.describe(side, name).text == "No change.") == (old.get(name) == new.get(name))


@pytest.mark.parametrize(
    ("before", "after", "text"),
    [
        ("A B C", "B A C", "Swapped A and B."),
        ("A B C", "C B A", "Swapped A and C."),
        ("A B C D", "B C D A", "Moved A from rank 1 to rank 4."),
        ("A B C D", "A D B C", "Moved D from rank 4 to rank 2."),
        ("A B C", "AB C", "Tied B with A."),
        ("ABC", "AC B", "Put B below A and C, no longer tied."),
        ("A B C D", "B A D C", "Reordered A, B, C and D."),
        ("A B", "C A", "Added C at rank 1; dropped B."),
        ("A B C D E", "", "Dropped A, B, C and 2 more."),
        ("AB C", "BA C", "No change."),
    ],
)
def test_a_changed_list_in_words(before, after, text):
    documents = ({"agents": {"Ada": [list(tie) for tie in row.split()]}} for row in (before, after))
    versions = (Instance.from_dict({"model": "one-sided", **document}) for document in documents)
    assert Differences(*versions).describe("agent", "Ada").text == text


@pytest.mark.parametrize(
    ("before", "after", "text"),
    [
        (1, 3, "Capacity from 1 to 3."),
        (2, 0, "Closed (its capacity was 2)."),
        (0, 1, "Opened, with capacity 1."),
    ],
)
def test_a_changed_capacity_in_words(before, after, text):
    documents = ({"agents": {"Ada": []}, "jobs": {"Kiln": {"capacity": seats}}} for seats in (before, after))
    versions = (Instance.from_dict({"model": "one-sided", **document}) for document in documents)
    assert Differences(*versions).describe("job", "Kiln").text == text


@pytest.mark.parametrize(
    ("side", "name", "edit", "text"),
    [
        ("job", "Kiln", {"op": "set_minimum", "minimum": 1}, "Minimum from 0 to 1."),
        ("job", "Kiln", {"op": "set_may_close", "may_close": True}, "May now close."),
        ("agent", "Ada", {"op": "set_weight", "weight": 2}, "Weight from 1 to 2."),
        ("agent", "Ada", {"op": "set_assigned", "job": "Kiln"}, "Assigned to Kiln, not Robot."),
        ("agent", "Ada", {"op": "set_assigned", "job": None}, "No longer assigned to Robot."),
        (
            "group",
            "Kim",
            {"op": "set_group_ranking", "list": ["Ben", "Ada"]},
            "Ranking: swapped Ada and Ben.",
        ),
    ],
)
def test_a_changed_rule_in_words_and_nothing_else_differs(side, name, edit, text):
    before = Instance.from_dict(
        {
            "model": "one-sided",
            "agents": {"Ada": ["Robot"], "Ben": ["Kiln"]},
            "jobs": {"Robot": {}, "Kiln": {}},
            "groups": {"Kim": {"capacity": 1, "jobs": ["Kiln"], "ranking": ["Ada", "Ben"]}},
            "assigned": {"Ada": "Robot"},
        }
    )
    found = Differences(before, apply_edits(before, [{**edit, side: name}]))
    assert [(each, other) for each in SIDES for other in found.names(each)] == [(side, name)]
    assert found.describe(side, name).text == text
