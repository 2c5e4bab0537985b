"""Lists, supervisors, ranks and stray rows as an organiser types them."""

import io
from functools import partial

import pytest
import xlwt

from solver.formats import read, read_slots
from tests.solver.formats.helpers import document, lists, reading, refusal, repairs, source, xlsx
from tests.solver.formats.test_look_alikes import CHOICES, LISTS, NAMESAKES, RANKS, bounds, with_column

SEATS = {"Robot": (0, 2), "Kite": (0, 3), "Loom": (0, 1)}


@pytest.mark.parametrize(
    "seats",
    [
        "Robot;2;Kite;3;Loom;1",
        "Robot (2), Kite (3), Loom (1)",
        "Robot (2)\nKite (3)\nLoom (1)",
        "Our projects\n- Robot (2 seats)\n- Kite (max. 3)\n- Loom (1 seat)",
        "Robot - 2\nKite - 3\nLoom - 1",
        "Club,Places\nRobot,max. 2\nKite,max. 3\nLoom,max. 1",
        "Club,Room capacity,Places available\nRobot,30,2\nKite,24,3\nLoom,60,1",
        "Club,Students,Max days\nRobot,2,5\nKite,3,5\nLoom,1,4",
        "Club,Places\nRobot,2\nKite,3\nLoom,1\nTotal places,6",
    ],
)
def test_seats_however_they_are_typed(seats):
    assert bounds(CHOICES, seats) == SEATS


@pytest.mark.parametrize(
    "places",
    [
        "1. Robot\n2. Kite\n3. Loom",
        "* Robot\n* Kite\n* Loom",
        "Ateliers\nRobot\nKite\nLoom",
        "Paper_ID\nRobot\nKite\nLoom",
        "Kurs,Raum\nRobot,101\nKite,12\nLoom,12",
    ],
)
def test_a_plain_list_has_no_seats_and_no_heading_as_a_place(places):
    assert bounds(CHOICES, places) == dict.fromkeys(SEATS, (0, 1))


def test_a_first_line_that_nobody_chose_is_pointed_at():
    assert repairs(CHOICES, "Offerings\nRobot\nKite\nLoom") == [("caution", 1)]


def test_a_number_that_people_chose_with_the_name_is_no_seats():
    assert bounds("Ada: Lab (2), Art (3)", "Lab (2)\nArt (3)") == {"Lab (2)": (0, 1), "Art (3)": (0, 1)}


def test_seats_without_a_limit_and_in_a_bare_row():
    assert bounds(CHOICES, "Project,Seats\nRobot,unlimited\nKite,3\nLoom,1")["Robot"] == (0, 1_000_000)
    assert bounds(RANKS, "2,3,2", best="low") == {"Robot": (0, 2), "Kite": (0, 3), "Loom": (0, 2)}


GROUPS = {"Kim": {"capacity": 2, "jobs": ["Robot", "Kite"]}, "Lee": {"capacity": 1, "jobs": ["Loom"]}}
LIMITS = "Supervisor,Max\nKim,2\nLee,1"


@pytest.mark.parametrize(
    "files",
    [
        ["Supervisor,Max students,Project\nKim,2,Robot\n,,Kite\nLee,1,Loom"],
        ["Supervisor,Max students,Project,Places\nKim,2,Robot,5\nKim,2,Kite,6\nLee,1,Loom,7"],
        ["Supervisor,Project,Seats\nKim,Robot,2\n,Kite,2\nLee,Loom,1", LIMITS],
        ["Supervisor,Max,Project 1,Project 2\nKim,2,Robot,Kite\nLee,1,Loom,"],
        ["Kim,2,Robot,Kite\nLee,1,Loom"],
        ["Robot,5,Kim,2\nKite,5,Kim,2\nLoom,7,Lee,1"],
        [
            "Topic,Supervisor,Seats\nRobot,staff/k,2\nKite,staff/k,2\nLoom,staff/l,2",
            "ID,Name,Link,Max students\n0,Kim,staff/k,2\n1,Lee,staff/l,1",
        ],
    ],
)
def test_supervisors_however_they_are_laid_out(files):
    assert document(CHOICES, files)["groups"] == GROUPS


def test_a_blank_after_the_place_is_no_supervisor_unless_the_user_says_so():
    files = ["Project,Seats,Supervisor\nRobot,2,Kim\nKite,2,\nLoom,1,Lee", LIMITS]
    assert document(CHOICES, files)["groups"]["Kim"]["jobs"] == ["Robot"]
    assert repairs(CHOICES, files) == [("caution", 3)]
    assert document(CHOICES, files, blank_supervisors="above")["groups"] == GROUPS


THREE = {"Ada": ["Kite", "Robot"], "Ben": ["Kite", "Loom"], "Cy": ["Robot", "Loom"]}


@pytest.mark.parametrize(
    "text",
    [
        "Name,Project,Rank,Project,Rank\nAda,Robot,2,Kite,1\nBen,Kite,1,Loom,2\nCy,Loom,2,Robot,1",
        "Name,Topic 1,Points 1,Topic 2,Points 2\nAda,Robot,2,Kite,8\nBen,Kite,6,Loom,4\nCy,Loom,1,Robot,9",
        "Name,Ranking\nAda,Robot (2); Kite (1)\nBen,Kite (1); Loom (2)\nCy,Loom (2); Robot (1)",
        "Name,Ranking\nAda,Robot:2;Kite:1\nBen,Kite:1;Loom:2\nCy,Loom:2;Robot:1",
        "Name,2 points,1 point\nAda,Kite,Robot\nBen,Kite,Loom\nCy,Robot,Loom",
        "Name;Rank them\nAda;Kite, Robot\nBen;“Kite, Loom\nCy;Robot, Loom",
        "Name,1st,2nd\ne.g. Jo,Robot,Kite\nAda,Kite,Robot\nBen,Kite,Loom\nCy,Robot,Loom\nPrinted 3 May",
        "Name,Robot,Kite,Loom\nRoom,12,14,7\nAda,2,1,\nBen,,1,2\nCy,1,,2\nMean rank,1.5,1,2",
    ],
)
def test_ranks_that_are_not_the_order_of_the_cells(text):
    assert lists(text, **({} if "Points" in text else {"best": "low"})) == THREE


@pytest.mark.parametrize("side", [("", "", ""), ("#,", "1,", "2,"), (",", "1,", "2,")])
def test_people_along_the_top_are_told_by_their_lists(side):
    text = "{}Ada,Ben,Cy,Di\n{}Robot,Kite,Loom,Robot\n{}Kite,Loom,Robot,Loom".format(*side)
    assert lists(text) == LISTS


def test_tiers_whose_places_keep_one_order():
    text = (
        'Name,A list,B list\nAda,"Art, Kite","Drum, Loom, Robot"\nBen,"Art, Loom",Robot\n'
        'Cy,Kite,"Art, Drum, Robot"\nDi,"Drum, Kite","Art, Robot"'
    )
    assert lists(text)["Ada"] == [["Art", "Kite"], ["Drum", "Loom", "Robot"]]


def test_answers_with_commas_make_a_grid_and_can_be_put_in_order():
    great, fine = '"Great, count me in"', '"Bearable, just"'
    text = f"Name,Robot,Kite,Loom\nAda,{great},{fine},{fine}\nBen,{great},{great},{fine}\n"
    text += f"Cy,{fine},{great},{great}\nDi,{fine},{fine},{great}"
    assert refusal(text).question.key == "order"
    assert lists(text, order=("Great", "count me in"))["Ben"] == [["Robot", "Kite"]]


def test_an_order_can_pick_among_numbers():
    assert lists("Name,Robot,Kite,Loom\nAda,1,2,-5\nBen,2,-5,1", order=("2", "1"))["Ada"] == ["Kite", "Robot"]


def test_a_mark_that_joins_codes_in_both_orders_separates_them():
    assert lists("Name,Choices\nAda,B1_B2\nBen,B2_B1\nCy,B1")["Ben"] == ["B2", "B1"]
    assert lists("Name,Choice\nAda,CS_101\nBen,CS_102\nCy,CS_101")["Ben"] == ["CS_102"]


def test_a_grid_without_headings_can_have_its_places_numbered():
    text = "Ada,,OK,OK\nBen,OK,,\nCy,OK,,OK"
    assert "--layout grid" in str(refusal(text))
    assert lists(text, layout="grid") == {"Ada": [["2", "3"]], "Ben": ["1"], "Cy": [["1", "3"]]}
    assert "--choice-columns" in str(refusal("Ada,Robot,Kite\nBen,Kite,Loom", layout="grid"))


def test_a_column_that_keeps_to_a_corner_of_the_scale_is_asked_about():
    rows = "".join(f"P{k},{k % 5},{(2 * k) % 5},{(3 * k + 1) % 5},{3 + k % 2}\n" for k in range(10))
    assert "--choice-columns '#2:#4'" in str(refusal("Name,Robot,Kite,Loom,Kl\n" + rows, best="high"))


def test_namesakes_who_differ_in_any_fact_are_asked_about():
    assert refusal(with_column("Teacher", "Hall|Hall|Cho|Cho", text=NAMESAKES)).question.key == "repeats"
    assert len(lists(with_column("Teacher", "Hall|Cho|Hall|Cho", text=NAMESAKES))) == 3


def test_first_and_last_are_a_name_unless_a_second_lies_between():
    assert list(lists("First,Last,Choice 1,Choice 2\nJo,Lee,A,B\nJo,Ode,B,A")) == ["Jo Lee", "Jo Ode"]
    assert lists("Name,First,Second,Last\nJo,Robot,Kite,Loom\nAl,Kite,Loom,Robot")["Jo"][0] == "Robot"


def test_a_remark_across_the_choices_is_no_place():
    found = reading(CHOICES + "Ed,Did not hand in,Did not hand in")
    assert found.instance.to_dict()["agents"] == LISTS | {"Ed": []}
    assert ("unreadable-cell", 6) in [(repair.kind, repair.line) for repair in found.repairs]


@pytest.mark.parametrize(
    ("row", "warning"),
    [("Pupil,Wanted,Spare", "nobody else lists any choice"), ("Ed,Loom and Kite,", "are places too")],
)
def test_what_stands_alone_is_pointed_at_and_a_row_can_be_ignored(row, warning):
    [repair] = reading(CHOICES + row).repairs
    assert warning in repair.message and repair.line == 6
    assert lists(CHOICES + row, ignore_rows=("6:9",)) == LISTS
    assert "a row to ignore is a number" in str(refusal(CHOICES, ignore_rows=("six",)))


def test_places_in_the_column_of_people_are_pointed_at():
    [repair] = reading("Project,1st,2nd\nRobot,Ada,Ben\nKite,Ben,Ada").repairs
    assert "the people are taken from “Project”" in repair.message


def test_a_quotation_mark_that_is_never_closed_can_be_called_a_slip():
    text = CHOICES.replace("Ben,", 'Ben,"')
    assert refusal(text).question.key == "quotes"
    assert lists(text, quotes="stray") == LISTS


def test_an_error_cell_in_xls_is_reported():
    out, book = io.BytesIO(), xlwt.Workbook()
    sheet = book.add_sheet("One")
    for number, line in enumerate((CHOICES + "Ed,Kite").splitlines()):
        for column, value in enumerate(line.split(",")):
            sheet.write(number, column, value)
    sheet.row(5).set_cell_error(2, "#REF!")
    book.save(out)
    [repair] = reading(out.getvalue()).repairs
    assert "C6 holds the error #REF!" in repair.message


def slot_lists(contents):
    slots = read_slots(partial(read, source(contents)))
    return {slot.name: slot.reading.instance.to_dict() for slot in slots}


def test_hours_are_time_slots():
    text = "Name,Time,1st,2nd\nAda,09:00,Robot,Kite\nAda,11:00,Kite,Loom\n"
    text += "Ben,09:00,Loom,Kite\nBen,11:00,Loom,Robot"
    assert slot_lists(text)["11:00"]["agents"] == {"Ada": ["Kite", "Loom"], "Ben": ["Loom", "Robot"]}


def test_blocks_without_headings_are_time_slots():
    text = "Ada,Art,Kite,Loom,Loom,Art,Kite\nBen,Kite,Art,Loom,Art,Loom,Kite\nCy,Loom,Art,Kite,Kite,Loom,Art"
    assert slot_lists(text)["Block 2"]["agents"]["Ada"] == ["Loom", "Art", "Kite"]


def test_a_sheet_of_seats_by_day_is_no_time_slot():
    book = xlsx(
        Monday=CHOICES, Tuesday=CHOICES, Seats="Workshop,Monday,Tuesday\nRobot,2,5\nKite,3,1\nLoom,4,2"
    )
    seats = {name: slot["jobs"]["Robot"]["capacity"] for name, slot in slot_lists(book).items()}
    assert seats == {"Monday": 2, "Tuesday": 5}


LINES = "Ada: Robot, Kite\nBen: Kite, Loom\nCy: Loom, Robot\nDi: Robot, Loom\n"


@pytest.mark.parametrize(
    "text",
    [
        "% order: best first\n" + LINES,
        "Name: choices\n" + LINES + "Updated: 3 May",
        LINES.replace(":", " -"),
        LINES.replace(": ", ": 1. ").replace(", ", ", 2. "),
        "Resident,Ward,Rank\nAda,Robot,1\n,Kite,2\nBen,Kite,1\n,Loom,2\nCy,Loom,1\n,Robot,2\nDi,Robot,1\n,Loom,2",
        "Class A\n" + CHOICES.replace("Cy,", "Class B\nName,1st choice,2nd choice\nCy,"),
    ],
)
def test_lists_with_what_people_type_around_them(text):
    assert lists(text) == LISTS


def test_a_line_of_text_that_stands_alone_is_pointed_at_and_can_be_ignored():
    assert repairs(LINES + "Due: Friday") == [("caution", 5)]
    assert lists(LINES + "Due: Friday", ignore_rows=("5",)) == LISTS
    assert "Note" in lists(LINES + "Note: Robot")


GRID = RANKS + "Di,1,2,3\nEd,3,2,1\n"


def test_a_grids_last_row_is_a_person_only_if_it_looks_like_one():
    assert bounds(GRID + "Beds,2,3,2", best="low") == {"Robot": (0, 2), "Kite": (0, 3), "Loom": (0, 2)}
    assert "Razem" not in lists(GRID + "Razem,11,9,10", best="low")
    assert repairs(GRID + "Liczba,2,2,1", best="low") == [("caution", 7)]
    assert {"Sum", "Room"} <= lists(GRID + "Room,1,2,3\nSum,3,1,2", best="low").keys()


def test_a_tick_for_consent_is_no_place():
    text = "Name,Robot,Kite,I agree to the terms\nAda,Yes,No,Yes\nBen,Maybe,Yes,Yes"
    assert lists(text) == {"Ada": ["Robot"], "Ben": ["Kite", "Robot"]}


def test_one_ranking_under_several_upper_headings():
    text = "Name,Wood,,Cloth\n,Robot,Kite,Loom\n" + GRID.partition("\n")[2]
    assert lists(text)["Ada"] == ["Kite", "Robot", "Loom"]


def test_seats_of_which_some_are_taken_are_asked_about():
    seats = "Ward,Capacity,Occupied,Available\nRobot,12,10,2\nKite,9,6,3\nLoom,5,4,1"
    assert refusal(CHOICES, seats).question.key == "capacity_column"
