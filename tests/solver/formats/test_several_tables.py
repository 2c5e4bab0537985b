"""One sheet that holds several tables."""

from functools import partial

import pytest

from solver.formats import read, read_slots
from tests.solver.formats.helpers import document, lists, reading, source, xlsx

CHOICES = "Name,1st choice,2nd choice\nAda,Robot,Kite\nBen,Kite,Loom\nCy,Loom,Robot\nDi,Robot,Loom\n"
LISTS = {"Ada": ["Robot", "Kite"], "Ben": ["Kite", "Loom"], "Cy": ["Loom", "Robot"], "Di": ["Robot", "Loom"]}
SEATS = "Project,Seats\nRobot,2\nKite,3\nLoom,4\n"
JOBS = {"Robot": {"capacity": 2}, "Kite": {"capacity": 3}, "Loom": {"capacity": 4}}
OWNED = "Project,Seats,Supervisor\nRobot,2,Kim\nKite,3,Kim\nLoom,4,Lee\n"
LIMITS = "Supervisor,Max\nKim,3\nLee,1\n"
GROUPS = {"Kim": {"capacity": 3, "jobs": ["Robot", "Kite"]}, "Lee": {"capacity": 1, "jobs": ["Loom"]}}


def beside(left, right, gap=","):
    rows, others = left.splitlines(), right.splitlines()
    return "".join(f"{row},{gap}{other}\n" for row, other in zip(rows, others + [""] * 9, strict=False))


@pytest.mark.parametrize(
    "text",
    [
        CHOICES + "\n" + SEATS,
        CHOICES + SEATS,
        SEATS + "\n" + CHOICES,
        "Students\n" + CHOICES + "\nProjects\n" + SEATS,
        CHOICES.partition("\n")[2] + "\n" + SEATS,
        beside(CHOICES, SEATS),
        beside(CHOICES, SEATS, gap=""),
    ],
)
@pytest.mark.parametrize("save", [str, lambda text: xlsx(Form=text)], ids=["csv", "xlsx"])
def test_seats_below_above_or_beside_the_choices(text, save):
    found = reading(save(text))
    assert found.instance.to_dict() == {"model": "one-sided", "agents": LISTS, "jobs": JOBS}
    filled = sum(bool(cell) for line in text.splitlines() for cell in line.split(","))
    assert sum(each.used + each.carried + each.reported for each in found.cells) == filled


@pytest.mark.parametrize("seats", [OWNED + "\n" + LIMITS, beside(OWNED, LIMITS)])
def test_supervisors_limits_in_the_file_of_seats(seats):
    found = document(CHOICES, seats)
    assert (found["jobs"], found["groups"]) == (JOBS, GROUPS)


def test_a_list_of_seats_that_goes_on_in_further_columns():
    jobs = document(CHOICES, "Project,Seats,Project,Seats\nRobot,2,Loom,4\nKite,3,,\n")["jobs"]
    assert jobs == JOBS


def test_seats_and_rankings_below_the_choices():
    found = document(CHOICES + "\nProject,Seats,1st,2nd\nRobot,2,Di,Ada\nKite,3,Ben,Ada\nLoom,4,Cy,Di\n")
    assert found["jobs"]["Robot"] == {"capacity": 2, "ranking": ["Di", "Ada"]}


def test_a_table_for_each_day_gives_time_slots():
    text = f"Monday\n{CHOICES}\nTuesday\nName,1st choice,2nd choice\nAda,Kite,Loom\nBen,Loom,Robot\n"
    monday, tuesday = read_slots(partial(read, source(text)))
    assert (monday.name, monday.reading.instance.to_dict()["agents"]) == ("Monday", LISTS)
    assert (tuesday.name, list(tuesday.reading.instance.agents)) == ("Tuesday", ["Ada", "Ben"])


def test_a_table_for_each_class_is_one_table():
    text = f"Class 7A\n{CHOICES}\nClass 7B\nName,1st choice,2nd choice\nEd,Kite,Loom\n"
    assert lists(text) == LISTS | {"Ed": ["Kite", "Loom"]}


def test_an_empty_column_alone_parts_nothing():
    seats = "Project,Seats,,Supervisor,Max\nRobot,2,,Kim,3\nKite,3,,Lee,1\nLoom,4,,Mo,2\n"
    assert document(CHOICES, seats)["groups"]["Lee"] == {"capacity": 1, "jobs": ["Kite"]}


def test_a_named_row_of_headings_keeps_a_sheet_whole():
    assert "Project" in lists(CHOICES + SEATS, header_row=1)
