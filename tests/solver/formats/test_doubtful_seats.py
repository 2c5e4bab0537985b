"""Numbers that look like seats and are not, and seats that are given in more than one way."""

import io
from functools import partial

import pytest
import xlsxwriter

from solver.formats import read, read_slots
from tests.solver.formats.helpers import document, reading, refusal, source, xlsx

CHOICES = "Name,1st,2nd\nAda,Robot,Kite\nBen,Kite,Loom\nCy,Loom,Robot\n"
SEATS = {"Robot": 4, "Kite": 6, "Loom": 8}


def table(headings, cells):
    rows = [f"{place},{cells.format(seats=seats, half=seats // 2)}" for place, seats in SEATS.items()]
    return "\n".join(filter(None, [headings, *rows]))


def seats_of(found):
    return dict(zip(found.instance.jobs, found.instance.capacity.tolist(), strict=True))


def slots(choices, seats):
    found = read_slots(partial(read, source(choices), capacities=source(seats, "seats")))
    return {slot.name: seats_of(slot.reading)["Robot"] for slot in found}


@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        ("Club,Group capacity", "{seats}"),
        ("Club,Number of applicants,Intake", "30,{seats}"),
        ("Club,Number of teams,Team size", "{half},2"),
        ("Club,Groups,Max per group", "2,{half}"),
        ("课程,最少人数,最多人数", "2,{seats}"),
        ("Club,Sections,Capacity", "2,{seats}"),
    ],
)
def test_the_seats_are_found(headings, cells):
    assert seats_of(reading(CHOICES, table(headings, cells))) == SEATS


@pytest.mark.parametrize(
    "headings", ["Club,Seats 2024,Seats 2025", "Club,Old max,New max", "Club,Seats,Seats", ""]
)
def test_two_columns_of_seats_are_asked_about(headings):
    assert refusal(CHOICES, table(headings, "2,{seats}")).question.key == "capacity_column"


@pytest.mark.parametrize("headings", ["Row Labels,Count of Name", "Club,Number of votes"])
def test_a_tally_gives_no_seats(headings):
    assert set(seats_of(reading(xlsx(Choices=CHOICES, Overview=table(headings, "{seats}")))).values()) == {1}


@pytest.mark.parametrize("headings", ["", "Club,Seats"])
@pytest.mark.parametrize(("seats", "kind"), [("2026", "a year"), ("46023", "a date"), ("1000", None)])
def test_seats_that_look_like_dates_are_warned_of(headings, seats, kind):
    warnings = [repair.message for repair in reading(CHOICES, table(headings, seats)).repairs]
    assert [f"{seats} seats, which may be {kind}" in each for each in warnings] == [True] * 3 * bool(kind)


def test_a_place_may_be_called_total():
    seats = "Firm,Seats\nRobot,2\nKite,2\nTotal,4"
    assert seats_of(reading(CHOICES.replace("Loom", "Total"), seats)) == {"Robot": 2, "Kite": 2, "Total": 4}
    assert "Total" not in seats_of(reading(CHOICES, seats))


def test_seats_in_the_names_of_places():
    text = "Name,1st,2nd\nAda,Robot (max 4),Kite (6 places)\nBen,Kite (6 places),Robot (max 4)\n"
    assert list(seats_of(reading(text)).values()) == [4, 6]
    assert list(seats_of(reading(text, capacity=2)).values()) == [2, 2]
    assert list(seats_of(reading(text.replace("max 4", "4"))).values()) == [1, 1]


def test_seats_that_may_be_meant_to_add_up_or_be_shared_are_warned_of():
    def warning(*args):
        return reading(*args).repairs[0].message

    seats = table("Club,Seats", "{seats}")
    assert "“Robot” has 2 rows" in warning(CHOICES, seats + "\nRobot,4")
    assert "2 seats given here, and not the 4" in warning(CHOICES, [seats, "Club,Seats\nRobot,2"])
    with xlsxwriter.Workbook(out := io.BytesIO(), {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        sheet.merge_range(1, 1, 2, 1, "")
        for row, line in enumerate(["Club,Seats", "Robot,7", "Kite", "Loom,2"]):
            sheet.write_row(row, 0, line.split(","))
    assert "“Robot”, “Kite” each get all the seats" in warning(CHOICES, out.getvalue())


@pytest.mark.parametrize(
    "headings",
    [
        "Project,Note,Department,Seats,Department limit",
        "Post,Note,Hospital,Posts,Hospital max",
        "Thema,Info,Lehrstuhl,Plätze,Max. pro Lehrstuhl",
        "Project,Second supervisor,Main supervisor,Seats,Supervisor max",
    ],
)
def test_whose_limit_it_is(headings):
    groups = document(CHOICES, headings + "\nRobot,Ng,Kim,4,7\nKite,Oh,Kim,6,7\nLoom,Py,Lou,8,3")["groups"]
    assert groups == {
        "Kim": {"capacity": 7, "jobs": ["Robot", "Kite"]},
        "Lou": {"capacity": 3, "jobs": ["Loom"]},
    }


@pytest.mark.parametrize(("heading", "parts"), [("Session", ("AM", "PM")), ("Time", ("9:00", "14:00"))])
def test_seats_by_day_and_session(heading, parts):
    times = [(day, part) for day in ("Mon", "Tue") for part in parts]
    rows = [f"{place},{day},{part},{k}" for k, (day, part) in enumerate(times, 1) for place in SEATS]
    seats = "\n".join([f"Club,Day,{heading},Seats", *rows])
    expected = {" ".join(time): k for k, time in enumerate(times, 1)}
    rows = [f"{name},{day},{part},Robot,Kite" for name in ("Ada", "Ben") for day, part in times]
    by_time = "\n".join([f"Name,Day,{heading},1st,2nd", *rows])
    assert slots(CHOICES, seats) == slots(by_time, seats) == expected
    daily = "Club,Day,Seats\nRobot,Mon,1\nKite,Mon,1\nRobot,Tue,2\nKite,Tue,2"
    assert list(slots(by_time, daily).values()) == [1, 1, 2, 2]


@pytest.mark.parametrize("headings", ["", "Club,Period 1,Period 2", "Club,Mon,Tue"])
def test_seats_follow_unnamed_blocks_from_left_to_right(headings):
    blocks = (
        "Ada,Robot,Kite,Loom,Kite,Robot,Loom\nBen,Kite,Loom,Robot,Robot,Loom,Kite\n"
        "Cy,Loom,Robot,Kite,Loom,Kite,Robot\nDi,Robot,Loom,Kite,Kite,Loom,Robot\n"
    )
    assert slots(blocks, table(headings, "{half},{seats}")) == {"Block 1": 2, "Block 2": 4}
