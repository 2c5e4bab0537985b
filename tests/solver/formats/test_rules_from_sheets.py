"""Minimums, leave to close, priorities, assigned places and supervisors' rankings, from sheets."""

import pytest

from solver.formats import ListedPerson, ListedPlace, Options, read, read_people, read_places
from tests.solver.formats.helpers import document, reading, refusal, repairs, source, xlsx
from tests.solver.formats.samples import table

CHOSEN = ["Ada,Robot,Kite", "Ben,Kite,Robot", "Cy,Robot,Kite", "Di,Kite,"]
CHOICES = table("Name,1st,2nd", CHOSEN)


def with_column(heading, cells):
    rows = [f"{row},{cell}" for row, cell in zip(CHOSEN, cells.split(","), strict=True)]
    return table(f"Name,1st,2nd,{heading}", rows)


@pytest.mark.parametrize(
    "sheet",
    [
        "Project,Min,Max,May close\nRobot,2,4,yes\nKite,,3,no",
        "Project,Capacity,Minimum group size,Can be cancelled?\nRobot,4,2,x\nKite,3,0,",
        "Kurs;Min. Teilnehmer;Max. Teilnehmer;Must run\nRobot;2;4;0\nKite;0;3;1",
        "Title,Min GPA,Target size,Max students,Min students,may_close\n"
        "Robot,3,3,4,2,TRUE\nKite,2,1,3,,FALSE",
        ",Robot,Kite\nMax,4,3\nMin,2,0\nMay close,yes,no",
        "Robot = 2 to 4 or 0\nKite = 3",
    ],
)
def test_minimums_and_leave_to_close(sheet):
    jobs = {"Robot": {"capacity": 4, "minimum": 2, "may_close": True}, "Kite": {"capacity": 3}}
    assert document(CHOICES, sheet)["jobs"] == jobs


@pytest.mark.parametrize(
    "sheets",
    [
        ["Project,Seats,Supervisor,Supervisor min,Supervisor max\nRobot,2,Kim,1,3\nKite,2,Kim,,"],
        ["Project,Seats,Supervisor\nRobot,2,Kim\nKite,2,Kim", "Supervisor,Min,Max\nKim,1,3"],
        ["Project,Seats,Supervisor\nRobot,2,7\nKite,2,7", "Supervisor no,Supervisor name,Min,Max\n7,Kim,1,3"],
        ["Name,Min,Max\nKim,1,3", "Aihe,Seats,Ohjaaja\nRobot,2,Kim\nKite,2,Kim"],
    ],
)
def test_a_supervisors_minimum(sheets):
    assert document(CHOICES, sheets)["groups"] == {
        "Kim": {"capacity": 3, "minimum": 1, "jobs": ["Robot", "Kite"]}
    }


def test_rules_that_make_no_sense_are_refused_by_line():
    assert "line 2: the minimum of “Robot”, 3, is above" in str(
        refusal(CHOICES, "Project,Min,Max\nRobot,3,2")
    )
    assert "line 3: expected yes or no" in str(
        refusal(CHOICES, "Project,Max,May close\nRobot,3,no\nKite,1,ask")
    )
    assert "line 2: the priority “500”" in str(refusal(with_column("Weight", "500,1,1,1"), priority="weight"))


@pytest.mark.parametrize(
    ("heading", "cells", "weights"),
    [
        ("Priority", "2,1,1,1", {"Ada": 2}),
        ("Priority", "3,,,", {"Ada": 3}),
        ("Priority", "1,0,0,0", {"Ada": 2}),
        ("Weight", "2,2,2,1", {"Ada": 2, "Ben": 2, "Cy": 2}),
        ("Priority (1 = highest)", "1,2,3,3", {"Ada": 3, "Ben": 2}),
        ("Has priority", "yes,no,no,", {"Ada": 2}),
        ("Priority", "high,normal,low,low", {"Ada": 3, "Ben": 2}),
    ],
)
def test_a_priority_is_assumed_on_the_record(heading, cells, weights):
    found = reading(with_column(heading, cells))
    assert found.instance.to_dict()["weights"] == weights
    assert [(question.key, question.assumed) for question in found.questions] == [("priority", True)]
    assert not reading(with_column(heading, cells), priority="ignore").instance.has_rules


@pytest.mark.parametrize(("cells", "weights"), [("1,2,3,4", [4, 3, 2, 1]), ("1,2,2,2", [2, 1, 1, 1])])
def test_a_priority_that_may_be_a_rank_is_a_question(cells, weights):
    assert refusal(with_column("Priority", cells)).question.key == "priority"
    assert reading(with_column("Priority", cells), priority="rank").instance.weights.tolist() == weights


def test_priority_may_head_the_ranks_instead():
    for text in ("Name,Project,Priority\nAda,A,2\nAda,B,1", "Name,Priority 1,Priority 2\nAda,B,A"):
        assert document(text) == {
            "model": "one-sided",
            "agents": {"Ada": ["B", "A"]},
            "jobs": {"B": {}, "A": {}},
        }
    for text in (
        "Name,Priority,Project,Rank\nAda,2,A,2\nAda,2,B,1\nBen,1,A,1\nBen,1,B,2",
        "Name,Priority,Ranking\nAda,2,B;A\nBen,1,A;B",
    ):
        assert (document(text)["agents"]["Ada"], document(text)["weights"]) == (["B", "A"], {"Ada": 2})


def test_assigned_places():
    assert document(with_column("Assigned to", "kite,,,Loom"))["assigned"] == {"Ada": "Kite", "Di": "Loom"}
    earlier = with_column("Allocated project", "Robot,Kite,Robot,Kite")
    assert [(q.key, q.answer) for q in reading(earlier).questions] == [("assigned", "ignore")]
    assert len(document(earlier, assigned="fix")["assigned"]) == 4
    assert not reading(with_column("Assigned tutor", "Kim,,,")).instance.has_rules


def test_peoples_rules_may_have_a_table_of_their_own():
    rules = "Name,Priority,Assigned to\nAda,2,\nDi,,Robot"
    for found in (document(CHOICES, rules), document(xlsx(Choices=CHOICES, People=rules))):
        assert (found["weights"], found["assigned"]) == ({"Ada": 2}, {"Di": "Robot"})


def test_a_newer_export_keeps_the_rules():
    first = reading(with_column("Priority", "2,1,1,1"), "Project,Min,Max\nRobot,2,4\nKite,0,1").instance
    assert read(source(CHOICES), previous=first).instance == first


LIMITS = "Project,Seats,Supervisor,Supervisor capacity\nRobot,2,Kim,3\nKite,2,Kim,3"


@pytest.mark.parametrize(
    "rankings",
    [
        "Kim: Di, Cy, Ben, Ada",
        "Supervisor,1st,2nd,3rd,4th\nKim,Di,Cy,Ben,Ada",
        "Robot: Di, Cy, Ben, Ada\nKite: Di, Cy, Ben, Ada",
        "Student,GPA\nAda,1\nBen,2\nCy,3\nDi,4",
    ],
)
def test_a_supervisor_with_a_limit_ranks_for_all_their_places(rankings):
    found = document(CHOICES, LIMITS, rankings)
    assert (found["model"], found["groups"]["Kim"]["ranking"]) == ("two-sided", ["Di", "Cy", "Ben", "Ada"])


def test_a_rule_that_two_sided_cannot_take_is_named():
    files = (CHOICES, "Project,Min,Max\nRobot,1,2\nKite,0,2", "Student,GPA\nAda,1\nBen,2\nCy,3\nDi,4")
    assert ("not-modelled", 2) in repairs(*files)
    assert "seats, line 2: “Robot” has a lower quota" in str(refusal(*files, model="two-sided"))


def test_every_role_can_be_named_by_hand():
    main = (
        "a,b,c,d,e,f,g\nAda,Mo,Kite,Robot,2,,Kite\nAda,Di,Robot,Kite,2,,Kite\nBen,Di,Kite,Robot,1,Kite,Robot"
    )
    roles = {
        "place": "B",
        "seats": "D",
        "minimum": "C",
        "may-close": "E",
        "supervisor": "A",
        "supervisor-seats": "F",
    }
    side = [("seats", role, column) for role, column in roles.items()]
    side += [("second", "place", "C"), ("second", "choice", "B,A")]
    files = (main, "Kim,Robot,1,2,1,3\nKim,Kite,0,2,0,3", "Ada,Ben,Robot\nBen,Ada,Kite")
    found = document(
        *files,
        model="one-sided",
        header_row=1,
        person_columns=("a",),
        day_column="b",
        day="Di",
        priority_column="e",
        assigned_column="f",
        ignore_columns=("g",),
        side_columns=tuple(side),
        side_header_rows=(("seats", 0), ("second", 0)),
    )
    assert found == {
        "model": "one-sided",
        "agents": {"Ada": ["Robot", "Kite"], "Ben": ["Kite", "Robot"]},
        "jobs": {
            "Robot": {"capacity": 2, "minimum": 1, "may_close": True, "ranking": ["Ben", "Ada"]},
            "Kite": {"capacity": 2, "ranking": ["Ada", "Ben"]},
        },
        "groups": {"Kim": {"capacity": 3, "jobs": ["Robot", "Kite"]}},
        "weights": {"Ada": 2},
        "assigned": {"Ben": "Kite"},
    }


def test_a_long_tables_seats_can_be_named_by_hand():
    text, named = "Name,Project,Rank,n\nAda,A,1,4\nAda,B,2,3", (("file", "seats", "n"),)
    assert reading(text, side_columns=named).instance.capacity.tolist() == [4, 3]
    assert "can have no column as “seats”" in str(refusal(with_column("n", "1,1,1,1"), side_columns=named))


@pytest.mark.parametrize(
    "sheet",
    [
        "Robot arm\nKite 2\nCells, genes and us",
        "Project\nRobot arm\nKite 2\nCells, genes and us",
        'No,Title,Room\n1,Robot arm,101\n2,Kite 2,102\n3,"Cells, genes and us",101',
    ],
)
def test_a_plain_list_of_places(sheet):
    found = reading("Name,1st,2nd\nAda,Kite 2,Robot arm", sheet, capacity=2).instance
    assert (found.jobs, found.capacity.tolist()) == (
        ("Robot arm", "Kite 2", "Cells, genes and us"),
        [2, 2, 2],
    )


def test_side_files_without_headings():
    assert document(CHOICES, "Kim,3,Robot;Kite")["groups"] == {
        "Kim": {"capacity": 3, "jobs": ["Robot", "Kite"]}
    }
    assert reading(CHOICES, "Loom,Kite,Robot").instance.jobs == ("Loom", "Kite", "Robot")


def test_a_choice_missing_from_a_plain_list_is_reported():
    assert repairs(CHOICES, "Project\nRobot\nLoom") == [("missing-capacity", 2)]


@pytest.mark.parametrize(
    "choices", ["Name,1st,2nd\nAda,3,1", "Name,1st,2nd\nAda,Loom,Robot", "Name,1st,2nd\nAda,3,Robot"]
)
@pytest.mark.parametrize("headings", ["Nr,Firma,Ort,Max\n", "a,Project,b,Seats\n", ""])
def test_places_go_by_whichever_column_people_used(choices, headings):
    found = reading(choices, f"{headings}1,Robot,North,2\n2,Kite,North,2\n3,Loom,South,5").instance
    assert found.capacity.tolist() == [2, 2, 5] and found.preferences.item.tolist() == [2, 0]


@pytest.mark.parametrize(
    "text",
    [
        "Project,Capacity,1st,2nd\nRobot,2,Cy,Ada\nKite,3,Di,Ben",
        "Project,Ranking,Seats\nRobot,Cy;Ada,2\nKite,Di;Ben,3",
        "Project,Seats,Ada,Ben,Cy,Di\nRobot,2,2,,1,\nKite,3,,2,,1",
        "Robot,2,Cy,Ada\nKite,3,Di,Ben",
        "Robot = 2: Cy, Ada\nKite = 3: Di, Ben",
    ],
)
def test_seats_and_rankings_in_one_file(text):
    jobs = {
        "Robot": {"capacity": 2, "ranking": ["Cy", "Ada"]},
        "Kite": {"capacity": 3, "ranking": ["Di", "Ben"]},
    }
    assert document(CHOICES, rankings=text, job_best="low")["jobs"] == jobs
    assert document(CHOICES, text, job_best="low")["jobs"] == jobs


def test_a_list_of_places_on_its_own():
    text = "Code,Title,Description,Min,Max,Supervisor,Supervisor max,Email\n"
    text += "1,Robot,An arm,1,2,Kim,3,k@example.org\n2,Kite,,,4,,"
    assert read_places(source(text)).entries == [
        ListedPlace("Robot", "An arm", 2, 1, False, "Kim", 3, "k@example.org"),
        ListedPlace("Kite", capacity=4),
    ]
    for names in (["Robot arm", "Kite"], ["Project 1", "Project 2"]):
        assert [place.name for place in read_places(source("\n".join(names))).entries] == names


@pytest.mark.parametrize(
    ("text", "first"),
    [
        ("Ada Lee\nBen Ode", ListedPerson("Ada Lee")),
        ("Lee, Ada\nOde, Ben", ListedPerson("Lee, Ada")),
        ("ada@example.org\nben@example.org", ListedPerson("ada@example.org", "ada@example.org")),
        ("ada@example.org, Ada Lee\nben@example.org, Ben", ListedPerson("Ada Lee", "ada@example.org")),
        ('"Lee, Ada" <ada@example.org>; Ben <ben@example.org>', ListedPerson("Lee, Ada", "ada@example.org")),
        (
            "First name,Last name,Email,Priority,Excluded\n"
            "Ada,Lee,ada@example.org,2,Robot; Kite\nAda,Lee,,1,",
            ListedPerson("Ada Lee", "ada@example.org", 2, ("Robot", "Kite")),
        ),
    ],
)
def test_a_list_of_people_on_its_own(text, first):
    found = read_people(source(text), Options())
    assert found.entries[0] == first and len(found.entries) == 2 and found.repairs == []
