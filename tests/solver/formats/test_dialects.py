"""JSON, plain text, PrefLib, the Glasgow family and GraphMatching."""

import json
from unittest import mock

import pytest

from tests.solver.formats.helpers import document, lists, reading, refusal, repairs

TEXT = """# Made up
[model: indifferent-jobs]
Ada: Robot, (Bridge, Garden)
"Lee: Jr.": "A, B", Optics (advanced), C#
Cy:

[jobs]
Robot = 2: "Lee: Jr.", Ada
Bridge
[groups]
Structures = 1: Bridge, Garden
"""


def test_plain_text():
    found = document(TEXT)
    assert found["model"] == "indifferent-jobs"
    assert found["agents"] == {
        "Ada": ["Robot", ["Bridge", "Garden"]],
        "Lee: Jr.": ["A, B", "Optics (advanced)", "C#"],
        "Cy": [],
    }
    assert found["jobs"]["Robot"] == {"capacity": 2, "ranking": ["Lee: Jr.", "Ada"]}
    assert found["groups"] == {"Structures": {"capacity": 1, "jobs": ["Bridge", "Garden"]}}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("a1: b1 (b2 b3)\na2: b2", ["b1", ["b2", "b3"]]),
        ("Ada: Robot Bridge\nBen: Bridge Robot", ["Robot", "Bridge"]),
        ("Ada: Robot > Bridge", ["Robot", "Bridge"]),
        ("Ada: Robot; Bridge", ["Robot", "Bridge"]),
        ("Ada: Robot arm\nBen: Robot leg", ["Robot arm"]),
        ("Ada: Project 1\nBen: Project 2", ["Project 1"]),
        ("Ada: Lab A\nBen: Lab B", ["Lab A"]),
        ("Ada: (New) Robot, {Bridge, Garden},", ["(New) Robot", ["Bridge", "Garden"]]),
        ("Lee, Ada: Robot, Bridge\nRoy, Ben: Robot", ["Robot", "Bridge"]),
        ("007: 007, 7.0, __proto__, =A1, 李", ["007", "7", "__proto__", "=A1", "李"]),
        ('Ada: "robot", "Robot", " x\\n"', ["robot", "Robot", " x\n"]),
        ("```text\nAda: Robot, Bridge\n```\n", ["Robot", "Bridge"]),
    ],
)
def test_ways_to_type_a_list(text, expected):
    assert next(iter(lists(text).values())) == expected


def test_every_bad_line_is_named():
    error = refusal(
        'Ada: Robot\nBen Robot\nCy: (Robot\nDi: ((A, B), C)\nEd: "Robot\n: Robot\n[jobs]\nRobot = two'
    )
    assert [problem.line for problem in error.problems] == [2, 3, 4, 5, 6, 8]


@pytest.mark.parametrize(
    "text",
    ["Ada: Robot, Bridge\nBen Robot", "Ada Robot\nBen: Robot, Bridge", "Ada: Robot\nBen Robot\nCy Bridge"],
)
def test_a_missing_colon_does_not_turn_text_into_a_table(text):
    assert "a colon" in str(refusal(text))


def test_clean_json_is_taken_as_it_stands_without_the_slow_path():
    given = {
        "model": "one-sided",
        "agents": {"2": ["a", "A"], "1": [" 1.0"]},
        "jobs": {"A": {}, "a": {"capacity": 2}, " 1.0": {}},
    }
    with mock.patch("solver.formats.reader.read_document", side_effect=AssertionError):
        assert json.dumps(document(json.dumps(given))) == json.dumps(given)
        assert document(json.dumps(given), model="indifferent-jobs")["model"] == "indifferent-jobs"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('{"agents": {\n"Ada": ["Robot",]}}', "line 2: not valid JSON at column 17: JSON allows no comma"),
        (
            '{"agents": {\n"Ada": ["Robto"]},\n"jobs": {"Robot": {}}}',
            "line 2: “Robto” is not one of the places; did you mean “Robot”?",
        ),
        (
            '{"agents": {"Ada": []},\n"jobs": {\n"Robot": {"capacity": -1}}}',
            "line 3: “Robot”: the capacity -1",
        ),
        ('{"agents": {"Ada": []}, "jobs": {"Robot": {"capacity": true}}}', "the capacity true"),
        ('{"agents": {"Ada": []}, "jobs": {"Robot": {"capacty": 2}}}', "did you mean “capacity”?"),
        ('{"agents": {"Ada": []}, "group": {}}', "did you mean “groups”?"),
        ('{"agents": {"Ada": "Robot"}}', "expected a list"),
        ('{"agents": {"Ada": [[["Robot"]]]}}', "a tie cannot hold another tie"),
        ('{"agents": {"Ada": [null]}}', "null is not a name"),
        ('{"agents": {"Ada": ["\\ud800"]}}', "half of a Unicode character"),
        ('{"model": "both", "agents": {}}', '"model" must be one of'),
        (
            '{"model": "two-sided", "agents": {"A": ["b"]}, "jobs": {"b": {"ranking": ["Z"]}}}',
            "“Z” is not one of the people",
        ),
        ("[]", "expected an object"),
    ],
)
def test_bad_json(text, cause):
    assert cause in str(refusal(text))


NAMES = "# ALTERNATIVE NAME 1: Bridge\n# ALTERNATIVE NAME 2: Robot\n# ALTERNATIVE NAME 3: Garden\n"
VOTERS = {
    "Voter 1": ["Bridge", ["Robot", "Garden"]],
    "Voter 2": ["Bridge", ["Robot", "Garden"]],
    "Voter 3": ["Garden", "Bridge"],
}


@pytest.mark.parametrize(
    "text",
    [
        NAMES + "2: 1,{2,3}\n1: 3, 1",
        "3\n1,Bridge\n2,Robot\n3,Garden\n3,3,2\n2,1,{2,3}\n1,3,1",
        "3\n0,Bridge \n1,Robot \n2,Garden \n3,3,2\n2,0,{},{1,2},\n1,2,0,",
    ],
)
def test_a_preflib_count_is_a_number_of_voters(text):
    assert lists(text) == VOTERS


def test_a_conflict_is_never_a_choice():
    text = (
        NAMES
        + "".join(f"# CATEGORY NAME {k}: {n}\n" for k, n in enumerate(("Yes", "Conflict", "No"), 1))
        + "1: {},1,{2,3}\n1: 2,{},1"
    )
    assert lists(text) == {"Voter 1": [["Robot", "Garden"]], "Voter 2": ["Robot", "Bridge"]}
    assert lists(text, order=("yes",)) == {"Voter 1": [], "Voter 2": ["Robot"]}


def test_supervisor_files_count_projects_from_zero():
    groups = document(NAMES + "1: 1,2", "Supervisor,Capacity,Projects\nSupervisor 0,2,0 2\nSupervisor 1,0,1")[
        "groups"
    ]
    assert groups == {
        "Supervisor 0": {"capacity": 2, "jobs": ["Bridge", "Garden"]},
        "Supervisor 1": {"capacity": 0, "jobs": ["Robot"]},
    }


def test_preflib_faults():
    assert "line 4: the header has no alternative 4" in str(refusal(NAMES + "1: 1,4"))
    assert "weighted graph" in str(refusal(NAMES + "# NUMBER EDGES: 1\n1,2,0.5"))
    assert "cut short" in reading(NAMES + "# NUMBER VOTERS: 9\n1: 1").repairs[0].message


HOSPITALS = {
    "model": "two-sided",
    "agents": {"1": ["1", "2"], "2": [["1", "2"]], "3": ["2"]},
    "jobs": {"1": {"ranking": ["2", "1"]}, "2": {"capacity": 2, "ranking": [["1", "3"], "2"]}},
}


@pytest.mark.parametrize(
    "text",
    [
        "0\n3\n2\n1  1 2\n2 (1 2)\n3 (2)\n1 1 2 1\n2 2 (1 3) 2",
        "3\n0\n2\n1: 1 2\n2: (1 2)\n3: 2\n1: 1: 2 1\n2: 2: (1 3) 2",
        "3 2\n1: 1 2\n2: (1 2)\n3: 2\n1: 0: 1: 2 1\n2: 0: 2: (1 3) 2\n\nparameters\nskew: 5.0",
        "3 2\n1 1 2\n2 (1 2)\n3 2\n1 1 2 1\n2 2 (1 3) 2",
        "3\n2\n0\n3\n1\n2\nfalse\n5\n3\n\n1 1 2\n2 (1 2)\n3 2\n1 1 2 1\n2 2 (1 3) 2",
        "@PartitionB\n1, 2 (0, 2);\n@End\n@PartitionA 1, 2, 3; @End # People\n"
        "@PreferenceListsA\n1: 1, 2; 2: (1, 2);\n3: (2);\n@End\n"
        "@PreferenceListsB\n1: 2,\n 1;\n2: (1, 3), 2;\n@End",
    ],
)
def test_hospitals_and_residents(text):
    assert document(text) == HOSPITALS and repairs(text) == []


def test_a_second_number_that_may_be_a_capacity_is_asked_about():
    assert document("2 2\n1 1 2\n2 2 1\n1 2 1\n2 1 2")["jobs"]["1"] == {"ranking": ["2", "1"]}
    unclear = "2 2\n1 1 2\n2 1\n1 2 1\n2 2 1"
    assert refusal(unclear).question.flag == "--second-field"
    assert document(unclear, second_field="capacity")["jobs"]["1"] == {"capacity": 2, "ranking": ["1"]}


def test_lecturers_rank_and_have_limits():
    text = "2 2 1\n1 1 2\n2 2\n1 1 1\n2 1 1\n1 1 2 1"
    found, group = document(text), {"capacity": 1, "jobs": ["1", "2"]}
    assert (found["model"], found["groups"]) == ("two-sided", {"Lecturer 1": group | {"ranking": ["2", "1"]}})
    assert repairs(text) == []
    assert document(text, model="one-sided")["groups"] == {"Lecturer 1": group}


@pytest.mark.parametrize(
    "text",
    [
        "1 1\n1: 1\n1: 1: 2: 1",
        "@PartitionA 1; @End @PartitionB 1 (1, 2); @End "
        "@PreferenceListsA 1: 1; @End @PreferenceListsB 1: 1; @End",
    ],
)
def test_a_lower_quota_is_a_minimum_where_the_model_can_take_one(text):
    assert reading(text, model="one-sided").instance.minimum.tolist() == [1]
    assert "(minimum) of 1, which the model two-sided cannot take" in str(refusal(text, model="two-sided"))


def test_projects_and_lecturers_have_lower_quotas():
    found = reading("2 2 1\n1: 1 2\n2: 2\n1: 1: 1: 1\n2: 0: 1: 1\n1: 2: 0: 2:").instance
    assert (found.minimum.tolist(), found.group_minimum.tolist()) == ([1, 0], [2])


@pytest.mark.parametrize(
    ("text", "line", "word"),
    [
        ("1 1\n1: 1\n1: 1: 2: 1", 3, "lower quota"),
        ("1\n1\n2\n1 1\n2 3 1 2 2 2\n1 1 1 2\n2 2 2 3", 5, "couple"),
        (
            "@PartitionA\na (2);\n@End\n@PartitionB b; @End "
            "@PreferenceListsA a: b; @End @PreferenceListsB b: a; @End",
            2,
            "2 places",
        ),
    ],
)
def test_what_is_not_modelled_is_named(text, line, word):
    [repair] = reading(text).repairs
    assert (repair.kind, repair.line) == ("not-modelled", line) and word in repair.message


def test_glasgow_faults():
    assert "the counts call for 5 more lines" in str(refusal("3 2\n1 1 2\n2 1"))
    assert "line 3: a tie is not closed" in str(refusal("2 1\n1 1\n2 (1\n1 2 1 2"))
    assert "line 4: “7” is not one of the places" in str(refusal("0\n1\n1\n1 7\n1 1 1"))
