"""Files that hold several time slots, and people's own numbers of places."""

import io
from functools import partial

import pytest
from openpyxl import Workbook

from solver import InputError
from solver.formats import Options, ReadError, Source, offered_slots, own_numbers, read, read_slots

BLOCKS = """Name,Monday 1st choice,Monday 2nd choice,Tuesday 1st choice,Tuesday 2nd choice
Ada,Robot,Kite,Robot,Kiln
Ben,Kite,Robot,Kiln,Robot
Cy,Robot,Kite,,
Dee,,,Kiln,Robot
"""
ROWS = """Name,Day,Choice 1,Choice 2
Ada,Monday,Robot,Kite
Ada,Tuesday,Robot,Kiln
Ben,Monday,Kite,Robot
Ben,Tuesday,Kiln,Robot
Cy,Monday,Robot,Kite
Dee,Tuesday,Kiln,Robot
"""
LISTS = {
    "Monday": {"Ada": ["Robot", "Kite"], "Ben": ["Kite", "Robot"], "Cy": ["Robot", "Kite"]},
    "Tuesday": {"Ada": ["Robot", "Kiln"], "Ben": ["Kiln", "Robot"], "Dee": ["Kiln", "Robot"]},
}
ONE_LIST = "Name,Choice 1,Choice 2,Choice 3\nAda,Robot,Kite,Kiln\nBen,Kiln,Kite,Robot\n"
SEAT_FILES = {
    "a column each": "Place,Monday seats,Tuesday seats\nRobot,1,2\nKite,2,0\nKiln,0,3\n",
    "blanks, cut short": "Place,Mon,Tue\nRobot,1,2\nKite,2,\nKiln,,3\n",
    "a row each": "Place,Day,Seats\nRobot,Monday,1\nKite,Monday,2\nRobot,Tuesday,2\nKiln,Tuesday,3\n",
}
SEATS = [{"Robot": 1, "Kite": 2}, {"Robot": 2, "Kiln": 3}]


def sheets():
    book = Workbook()
    book.remove(book.active)
    for day, lists in LISTS.items():
        sheet = book.create_sheet(day)
        for row in (["Name", "Choice 1", "Choice 2"], *([name, *places] for name, places in lists.items())):
            sheet.append(row)
    book.save(data := io.BytesIO())
    return Source(data.getvalue(), "camp.xlsx")


FILES = {
    "blocks": Source.from_text(BLOCKS, "a.csv"),
    "rows": Source.from_text(ROWS, "a.csv"),
    "sheets": sheets(),
}


def slots_of(file, seats=None):
    file = Source.from_text(file, "a.csv") if isinstance(file, str) else file
    return read_slots(partial(read, file, capacities=[Source.from_text(seats, "seats.csv")] if seats else []))


def seats_of(slot):
    instance = slot.reading.instance
    return {job: seats for job, seats in zip(instance.jobs, instance.capacity.tolist(), strict=True) if seats}


@pytest.mark.parametrize("seats", [None, *SEAT_FILES])
@pytest.mark.parametrize("layout", FILES)
def test_each_layout_gives_the_same_time_slots(layout, seats):
    slots = slots_of(FILES[layout], SEAT_FILES.get(seats))
    assert [(slot.name, slot.reading.instance.to_dict()["agents"]) for slot in slots] == list(LISTS.items())
    assert not seats or list(map(seats_of, slots)) == SEATS
    for slot in slots:
        assert not slot.reading.counts["skipped"], slot.reading.repairs
        assert all(each.filled == each.used + each.carried + each.reported for each in slot.reading.cells)


@pytest.mark.parametrize("seats", SEAT_FILES)
def test_one_set_of_lists_with_seats_by_time_slot(seats):
    assert list(map(seats_of, slots_of(ONE_LIST, SEAT_FILES[seats]))) == SEATS


def test_one_day_of_such_seats_can_be_read_alone():
    seats = Source.from_text(SEAT_FILES["a row each"], "seats.csv")
    instance = read(Source.from_text(ONE_LIST, "a.csv"), Options(day="Tuesday"), capacities=seats).instance
    assert instance.capacity[instance.job_index["Kiln"]] == 3


def test_what_no_slot_reads_is_still_reported():
    slots = slots_of(
        ROWS, "Place,Monday seats,Tuesday seats,Friday seats\nRobot,1,2,4\nKite,2,0,4\nKiln,0,3,4\n"
    )
    assert ["Friday seats" in repair.message for repair in slots[0].reading.repairs] == [True]


def test_absence_is_reported_and_someone_with_no_choice_at_all_stays():
    monday, _ = slots_of(BLOCKS + "Eve,,,,\n")
    assert "Eve" in monday.reading.instance.agents and "Dee" not in monday.reading.instance.agents
    assert [(r.kind, "Dee" in r.message) for r in monday.reading.repairs] == [
        ("no-choices", False),
        ("caution", True),
    ]


def test_blocks_are_named_by_what_sets_their_headings_apart():
    headings = "Name,Session 1 choice 1,Session 1 choice 2,Session 2 choice 1,Session 2 choice 2"
    slots = slots_of("\n".join([headings, *BLOCKS.splitlines()[1:]]))
    assert [slot.name for slot in slots] == ["Session 1", "Session 2"]


def test_seats_for_other_days_are_asked_about_and_never_guessed():
    with pytest.raises(ReadError) as refusal:
        slots_of(BLOCKS, "Place,Thursday seats,Friday seats\nRobot,1,2\nKite,2,0\nKiln,0,3\n")
    assert refusal.value.question.key == "capacity_column" and "for “Monday”" in str(refusal.value)


def test_a_file_with_no_time_slots_is_one_reading_and_offers_none():
    assert [slot.name for slot in slots_of(ONE_LIST, "Place,Seats,Max\nRobot,1,2\nKite,2,2\nKiln,1,3\n")] == [
        ""
    ]
    with pytest.raises(ReadError) as refusal:
        read(FILES["rows"])
    assert list(offered_slots(refusal.value.question, refusal.value.findings)) == ["Monday", "Tuesday"]


@pytest.mark.parametrize(
    "text",
    [
        "Name,Number of courses,Choice 1,Choice 2\nAda,2,Robot,Kite\nBen,1,Kite,Robot\nCy,,Kite,Robot\n",
        "Name,How many workshops do you want?,Rank [Robot],Rank [Kite]\nAda,2,1,2\nBen,1,2,1\nCy,,2,1\n",
        "Name,Robot,Kite,Courses wanted\nAda,1st,2nd,2\nBen,2nd,1st,1\nCy,2nd,1st,\n",
    ],
)
def test_own_numbers_are_never_taken_for_choices(text):
    reading = read(Source.from_text(text, "a.csv"))
    assert own_numbers(reading.extras).wanted == {"Ada": 2, "Ben": 1}
    assert reading.instance.agent_list(0) == ["Robot", "Kite"]


def test_a_bad_own_number_is_named():
    reading = read(Source.from_text("Name,Number of courses,1st,2nd\nAda,2-3,A,B\nBen,1,B,A\n", "a.csv"))
    with pytest.raises(InputError, match="“Ada” needs a whole number from 0 to 100, not “2-3”"):
        own_numbers(reading.extras)


def test_days_may_have_any_names_and_slips_in_their_spelling():
    text = ROWS.replace("Tuesday", "Finale").replace("Ben,Monday", "Ben,MONDAY.")
    assert [(slot.name, len(slot.reading.instance.agents)) for slot in slots_of(text)] == [
        ("Monday", 3),
        ("Finale", 3),
    ]


@pytest.mark.parametrize(
    ("seats", "expected"),
    [
        (SEAT_FILES["a row each"].replace("Robot,Mon", "ROBOT,Mon"), [[1, 2], [2, 3]]),
        ("Place,Day,Seats\nRobot,Monday,1\nKite,Monday,2\nKiln,Tuesday,3\n", [[1, 2], [3]]),
    ],
)
def test_rows_of_seats_follow_the_day_even_if_no_name_repeats_exactly(seats, expected):
    assert [sorted(seats_of(slot).values()) for slot in slots_of(ROWS, seats)] == expected


def test_places_that_each_run_on_one_day_are_all_read_or_make_time_slots():
    seats = Source.from_text("Place,Day,Seats\nRobot,Mon,2\nKite,Tue,3\nKiln,Mon,4", "seats")
    read_file = partial(read, Source.from_text(ONE_LIST), capacities=seats)
    assert list(read_file(Options()).instance.jobs) == list(read_file(Options(day="all")).instance.jobs)
    assert (len(read_file(Options()).instance.jobs), read_file(Options()).repairs) == (3, [])
    offered = {slot.name: list(slot.reading.instance.jobs) for slot in read_slots(read_file)}
    assert offered == {"Mon": ["Robot", "Kiln"], "Tue": ["Kite"]}
