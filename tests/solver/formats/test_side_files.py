"""Capacities, supervisors, places' rankings and existing allocations."""

import json

import pytest

from solver import InputError, Instance
from solver.formats import read_matching
from tests.solver.formats.helpers import LISTS, document, reading, refusal, repairs, source, xlsx
from tests.solver.formats.samples import CHOSEN, RANKED, table

CHOICES = table("Name,1st,2nd,3rd", CHOSEN)
SEATS = {"Robot": {"capacity": 2}, "Bridge": {"capacity": 0}, "Garden": {}}
GROUPS = {"Dr Kay": {"capacity": 1, "jobs": ["Robot", "Garden"]}}


@pytest.mark.parametrize(
    "sheet",
    [
        "Project,Capacity\nRobot,2\nBridge,0\nGarden,1",
        "Seats for 2026\n\nMax students;Title\n2,0;Robot\n0;Bridge\n1;Garden\n3;Total",
        "Place,Places\nRobot,2\nBridge,0\nGarden,1",
        "Code,Project title,Number of places,Room\nP1,Robot,2,101\nP2,Bridge,0,102\nP3,Garden,1,103",
        "Thema\tPlätze\nRobot\t2\nBridge\t0\nGarden\t1",
        "Aihe,Paikat\nRobot,2\nBridge,0\nGarden,1",
        "2;Robot\n0;Bridge\n1;Garden",
        "Robot 2\nBridge 0\nGarden 1",
        "Robot,Bridge,Garden\n2,0,1",
        "Robot: 2\nBridge: 0\nGarden: 1",
        "Robot = 2\nBridge = 0\nGarden = 1",
        '{"Robot": 2, "Bridge": 0, "Garden": 1}',
        json.dumps({"jobs": SEATS}),
        xlsx(Notes="Hello", Projects="Project,Capacity\nRobot,2\nBridge,0\nGarden,1"),
    ],
    ids=lambda sheet: repr(sheet[:25]),
)
def test_capacities(sheet):
    assert document(CHOICES, sheet) == {"model": "one-sided", "agents": LISTS, "jobs": SEATS}


@pytest.mark.parametrize(
    "sheets",
    [
        ["Supervisor,Capacity,Projects\nDr Kay,1,Robot; Garden"],
        ["Group,Capacity,Jobs\nDr Kay,1,Robot Garden"],
        ["Project,Capacity,Supervisor,Supervisor capacity\nRobot,2,Dr Kay,1\nBridge,1,,\nGarden,1,dr kay,"],
        ["Project,Supervisor\nRobot,Dr Kay\nGarden,Dr Kay", "Supervisor,Max students\nDr Kay,1"],
        [
            "Supervisor,Capacity\nDr Kay,1",
            "Project,Seats,Supervisor\nRobot,2,Dr Kay\nBridge,1,\nGarden,1,Dr Kay",
        ],
        ["[groups]\nDr Kay = 1: Robot, Garden"],
        [json.dumps({"groups": GROUPS})],
    ],
)
def test_groups(sheets):
    assert document(CHOICES, sheets)["groups"] == GROUPS


def test_people_may_choose_supervisors():
    assert document(CHOICES, "Supervisor,Capacity\nRobot,2\nBridge,0\nGarden,1") == {
        "model": "one-sided",
        "agents": LISTS,
        "jobs": SEATS,
    }


def test_one_long_table_may_hold_both_sides():
    found = document("Student,Hospital,Student rank,Hospital rank\nAda,H1,1,2\nAda,H2,2,1\nBen,H1,1,1")
    assert (found["agents"]["Ada"], found["jobs"]["H1"]) == (["H1", "H2"], {"ranking": ["Ben", "Ada"]})


def test_one_workbook_holds_everything():
    book = xlsx(
        Supervisors="Supervisor,Max_number_of_projects,Max_number_of_students\nDr Kay,1,1",
        Projects="Project,Max_number_of_students,Supervisor\nRobot,2,Dr Kay\nBridge,0,\nGarden,1,Dr Kay",
        Supervisor_preferences=",Robot,Bridge,Garden\nAda,2,1,\nBen,1,2,\nCy,3,3,1",
        Student_preferences=table(",Robot,Bridge,Garden", RANKED),
    )
    found = document(book)
    assert (found["agents"], found["groups"]) == (LISTS, GROUPS)
    assert found["jobs"]["Robot"] == {"capacity": 2, "ranking": ["Ben", "Ada", "Cy"]}
    assert [kind for kind, _ in repairs(book)] == ["not-modelled", "not-modelled"]


def test_one_capacity_for_all_gives_way_to_a_sheet():
    assert document("Ada: Robot\n[jobs]\nRobot = 5", capacity=3)["jobs"] == {"Robot": {"capacity": 3}}
    assert reading(CHOICES, "Robot,2\nBridge,1", capacity=3).instance.capacity.tolist() == [2, 1, 3]


def test_numbered_names_match_their_short_forms():
    found = document("Name,1st,2nd,3rd\nAda,1. Robot (2),7,P3", "Robot,2\nTopic 7,3\nP3 - Garden,4")
    assert found["agents"] == {"Ada": ["1. Robot (2)", "Topic 7", "P3 - Garden"]}
    assert [job["capacity"] for job in found["jobs"].values()] == [2, 3, 4]


def test_different_numbers_are_different_jobs():
    found = reading("Name,1st,2nd\nAda,Project 1,Project 11", "Project 1,2\nProject 2,2")
    assert found.instance.jobs == ("Project 1", "Project 2", "Project 11")


@pytest.mark.parametrize(
    ("sheet", "cause"),
    [
        ("Project,Capacity\nRobot,2\nBridge,many\nGarden,1", "line 3: the capacity “many”"),
        ("Project,Capacity\nRobot,-1", "line 2: the capacity “-1”"),
        ("Project,Capacity\nRobot,1.5", "line 2: the capacity “1.5”"),
        ("Robot,2\nBridge,1\nRobot,3", "line 3: “Robot” is given two capacities"),
        ("Robot,2\nBridge,1\nrobot,3", "line 3: “robot” is given two capacities"),
        ("[groups]\nA = 1: Robot\nB = 1: Robot", "groups cannot overlap"),
        ("Robot\nBridge", "numbers of seats"),
        ("Robot,1,3\nBridge,1,3", "--capacity-column"),
    ],
)
def test_bad_capacities(sheet, cause):
    assert cause in str(refusal(CHOICES, sheet))


def test_a_minimum_is_a_rule():
    sheet = "Project,Min,Max\nRobot,1,2\nBridge,0,0\nGarden,,1"
    assert document(CHOICES, sheet)["jobs"] == SEATS | {"Robot": {"capacity": 2, "minimum": 1}}
    assert repairs(CHOICES, sheet) == []


RANKINGS = {"Robot": ["Ben", "Ada", "Cy"], "Bridge": ["Ada", "Cy", "Ben"], "Garden": ["Cy", "Ada"]}
ROWS = [(job, person, rank) for job, people in RANKINGS.items() for rank, person in enumerate(people, 1)]


@pytest.mark.parametrize(
    "text",
    [
        "Robot: Ben, Ada, Cy\nBridge: Ada, Cy, Ben\nGarden: cy, Ada",
        json.dumps(RANKINGS),
        "Project,1st choice,2nd choice,3rd choice\nRobot,Ben,Ada,Cy\nBridge,Ada,Cy,Ben\nGarden,Cy,Ada,",
        "Robot,Ben,Ada,Cy\nBridge,Ada,Cy,Ben\nGarden,Cy,Ada",
        "Project,Capacity,Ranking\nRobot,1,Ben;Ada;Cy\nBridge,1,Ada;Cy;Ben\nGarden,1,Cy;Ada",
        "Project,Ada,Ben,Cy\nRobot,2,1,3\nBridge,1,3,2\nGarden,2,,1",
        "Student,Robot,Bridge,Garden\nAda,2,1,2\nBen,1,3,\nCy,3,2,1",
        "Score,Robot,Bridge,Garden\nAda,7,9,1\nBen,8,0.5,\nCy,2,6,4",
        "Robot,Bridge,Garden\nBen,Ada,Cy\nAda,Cy,Ada\nCy,Ben,",
        "Project,Student,Rank\n" + "".join("{},{},{}\n".format(*row) for row in ROWS),
        "Student,Project,Rank\n" + "".join("{1},{0},{2}\n".format(*row) for row in ROWS),
    ],
    ids=lambda text: text[:25],
)
def test_rankings(text):
    found = document(CHOICES, rankings=text)
    assert found["model"] == "two-sided"
    assert {name: job["ranking"] for name, job in found["jobs"].items()} == RANKINGS


def test_a_supervisor_or_one_list_of_marks_may_rank_for_many_jobs():
    groups = "Project,Supervisor\nRobot,Dr Kay\nGarden,Dr Kay"
    assert document(CHOICES, groups, "Dr Kay: Cy, Ada")["jobs"]["Garden"]["ranking"] == ["Cy", "Ada"]
    marked = document(CHOICES, rankings="Student,GPA\nAda,3.1\nBen,3.9\nCy,3.1")["jobs"]
    assert marked["Robot"]["ranking"] == ["Ben", ["Ada", "Cy"]]


def test_two_sided_needs_rankings():
    assert "--job-preferences" in str(refusal(CHOICES, model="two-sided"))
    assert "none of the places and people" in str(refusal(CHOICES, rankings="Kiln: Di"))


VERSIONS = [Instance.from_dict({"model": "one-sided", "agents": {**LISTS, "=Di": ["Robot"]}})]
MATCHING = {"Ada": "Robot", "=Di": "Robot", "Cy": "Garden"}


@pytest.mark.parametrize(
    "text",
    [
        json.dumps({**MATCHING, "Ben": None}),
        json.dumps(list(MATCHING.items())),
        json.dumps({"status": "found", "matching": MATCHING}),
        json.dumps({"status": "none", "matching": None, "fallback": {"matching": MATCHING}}),
        "Ada: Robot\nBen:\n=Di: robot\nCy: Garden",
        "Robot: Ada, =Di\nGarden: Cy",
        "Ada,Robot\n=Di,Robot\nCy,Garden",
        "Person,Place,Rank\nAda,Robot,1\nBen,,\n'=Di,Robot,1\nCy,Garden,1",
        "Name;1st choice;Allocated\nAda;Robot;Robot\nBen;Robot;unmatched\n=Di;Robot;Robot\nCy;Bridge;Garden",
        "Project,Student\nRobot,Ada\nRobot,=Di\nGarden,Cy",
        'Project,Students\nRobot,"Ada, =Di"\nGarden,Cy\nBridge,',
        "Robot,Garden\nAda,Cy\n=Di,",
        "Name,Robot,Bridge,Garden\nAda,1,0,0\nBen,0,0,0\n=Di,1,0,0\nCy,0,0,1",
    ],
    ids=lambda text: text[:25],
)
def test_allocations(text):
    assert read_matching(source(text), VERSIONS).matching == MATCHING


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (
            "Name,Project\nAda,Robot\nBenn,Bridge",
            "line 3: “Benn” is not one of the people; did you mean “Ben”?",
        ),
        ("Ada: Robto", "line 1: “Robto” is not one of the places"),
        ("Ada,Robot\nAda,Bridge", "several places a person"),
        ('{"Ada": ["Robot"]}', "expected a matching"),
    ],
)
def test_bad_allocations(text, cause):
    with pytest.raises(InputError) as caught:
        read_matching(source(text), VERSIONS)
    assert cause in str(caught.value)
