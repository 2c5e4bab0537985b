"""Columns, rows and names that look like something else, each beside the case that it must not disturb."""

import pytest

from tests.solver.formats.helpers import document, lists, reading, refusal, repairs

CHOICES = "Name,1st choice,2nd choice\nAda,Robot,Kite\nBen,Kite,Loom\nCy,Loom,Robot\nDi,Robot,Loom\n"
LISTS = {"Ada": ["Robot", "Kite"], "Ben": ["Kite", "Loom"], "Cy": ["Loom", "Robot"], "Di": ["Robot", "Loom"]}
NUMBERED = "Name,1st choice,2nd choice\nAda,1,2\nBen,2,3\nCy,3,1\n"
RANKS = "Name,Robot,Kite,Loom\nAda,2,1,3\nBen,3,1,2\nCy,2,3,1\n"
SCORES = "\nAda,5,3,3,1\nBen,2,5,4,4\nCy,1,1,5,3\nDi,4,4,2,5\nEd,3,5,1,2\n"


def with_column(heading, values, at=1, text=CHOICES):
    rows = [line.split(",") for line in text.splitlines()]
    cells = [heading, *values.split("|")]
    return "".join(",".join([*r[:at], cell, *r[at:]]) + "\n" for r, cell in zip(rows, cells, strict=True))


def bounds(*args, **options):
    jobs = document(*args, **options)["jobs"]
    return {name: (job.get("minimum", 0), job.get("capacity", 1)) for name, job in jobs.items()}


@pytest.mark.parametrize(
    ("headings", "cells", "expected"),
    [
        ("Min age,Max age,Spots", "7,12,3", (0, 3)),
        ("Min. Klasse,Max. Klasse,Plätze", "2,4,3", (0, 3)),
        ("Max price,Number of students", "20,3", (0, 3)),
        ("Room size,Places", "30,3", (0, 3)),
        ("Maximum hours", "12", (0, 1)),
        ("Seats per grade", "3", (0, 3)),
        ("Min rowers,Max rowers", "2,3", (2, 3)),
        ("Min height,Max height,Seats", "2,9,3", (0, 3)),
        ("Effectif min,Effectif max", "2,3", (2, 3)),
        ("Minimum to run,Capacity", "2,3", (2, 3)),
        ("Team size", "2-3", (2, 3)),
        ("Capacity", "up to 3", (0, 3)),
    ],
)
def test_only_a_bound_on_people_gives_seats_or_a_minimum(headings, cells, expected):
    seats = f"Project,{headings}\n" + "".join(f"{place},{cells}\n" for place in ("Robot", "Kite", "Loom"))
    assert set(bounds(CHOICES, seats).values()) == {expected}


def test_a_bare_column_of_seats_follows_the_numbers_or_the_grid():
    assert bounds(NUMBERED, "2\n4\n2\n") == {"1": (0, 2), "2": (0, 4), "3": (0, 2)}
    assert bounds(NUMBERED.replace("3", "0"), "Seats\n5\n4\n2\n") == {"0": (0, 5), "1": (0, 4), "2": (0, 2)}
    assert bounds(RANKS, "Seats\n5\n4\n2\n", best="low") == {"Robot": (0, 5), "Kite": (0, 4), "Loom": (0, 2)}
    assert ("caution", None) in repairs(NUMBERED, "2\n4\n2\n")


def test_bare_numbers_that_all_differ_are_seats_only_by_hand():
    assert set(bounds(NUMBERED, "3\n1\n2\n").values()) == {(0, 1)}
    assert bounds(NUMBERED, "3\n1\n2\n", side_columns=(("seats", "seats", "A"),))["1"] == (0, 3)


@pytest.mark.parametrize(
    ("choices", "seats"), [(CHOICES, "2\n4\n2\n"), (NUMBERED, "2\n2\n"), (NUMBERED, "2\n\n2\n4\n")]
)
def test_bare_seats_in_no_known_order_are_refused(choices, seats):
    assert "add a column that names the places" in str(refusal(choices, seats))


@pytest.mark.parametrize(
    ("text", "seats"),
    [
        ("Name,Robot,Kite,Loom,Experience" + SCORES, ()),
        ("Name,Project 1,Project 2,Project 3,Python" + SCORES, ()),
        ("Name,Robot,Kite,Loom,Python" + SCORES, "Project,Seats\nRobot,2\nKite,2\nLoom,2\n"),
        ("Name,Robot,Kite,Loom,House\nAda,1,2,,3\nBen,,1,2,3\nCy,2,,1,1\nDi,1,,2,3\nEd,2,1,,2\n", ()),
    ],
)
def test_a_doubtful_end_column_on_the_grids_own_scale_is_asked_about(text, seats):
    assert "--choice-columns '#2:#4'" in str(refusal(text, seats, best="high"))


def test_a_grid_with_no_doubtful_column_is_read_whole():
    assert len(bounds("Name,Robot,Kite,Loom,Children" + SCORES, best="high")) == 4


@pytest.mark.parametrize("label", ["Places available", "Number of seats", "Plätze"])
def test_a_grids_row_of_seats_is_no_person(label):
    assert bounds(f"{RANKS}{label},2,2,3\n", best="low") == {"Robot": (0, 2), "Kite": (0, 2), "Loom": (0, 3)}


NAMESAKES = CHOICES.replace("Cy", "Ada")


@pytest.mark.parametrize("heading", ["School", "Tutor group"])
def test_namesakes_who_belong_elsewhere_are_two(heading):
    assert len(lists(with_column(heading, "North|North|South|South", text=NAMESAKES))) == 4


def test_namesakes_with_a_code_each_are_asked_about():
    codes = "1RV01|1RV02|1RV03|1RV04"
    assert "--repeats separate" in str(refusal(with_column("USN", codes, text=NAMESAKES)))
    assert len(lists(with_column("Submission", codes, text=NAMESAKES))) == 3


def test_a_class_parts_namesakes_in_a_long_table_only_if_it_is_the_persons():
    text = "Name,Class,Project,Rank\nAda,7A,Robot,1\nAda,{},Kite,2\n{},7B,Kite,1\n{},7B,Loom,2\n"
    assert list(lists(text.format("7A", "Ada", "Ada"), best="low").values()) == [LISTS["Ada"], LISTS["Ben"]]
    assert list(lists(text.format("7B", "Ben", "Ben"), best="low")) == ["Ada", "Ben"]


@pytest.mark.parametrize(
    ("first", "second", "people"),
    [
        ("Tim Richardson", "Tom Richardson", 4),
        ("Daniel Fernandez", "Daniela Fernandez", 4),
        ("T. Richardson", "Tom Richardson", 3),
        ("Tom Richardsn", "Tom Richardson", 3),
    ],
)
def test_a_family_may_share_an_address(first, second, people):
    text = with_column("Email", "a@x.org|a@x.org|c@x.org|d@x.org")
    assert len(lists(text.replace("Ada", first).replace("Ben", second))) == people


def test_the_child_is_the_person_and_not_the_parent():
    text = with_column("Name des Erziehungsberechtigten", "Jo|Jo|Al|Bo", 0)
    assert lists(text.replace(",Name,", ",Name des Kindes,")) == LISTS


@pytest.mark.parametrize(
    ("headings", "step"),
    [
        ("Choice II,Choice I", -1),
        ("Choice B,Choice A", -1),
        ("Favourite,Second favourite", 1),
        ("Must have,Would like", 1),
    ],
)
def test_headings_give_the_order_of_choices(headings, step):
    text = CHOICES.replace("1st choice,2nd choice", headings)
    assert lists(text) == {name: choices[::step] for name, choices in LISTS.items()}


@pytest.mark.parametrize("heading", ["Last resort", "If neither is possible"])
def test_a_reserve_is_the_last_choice(heading):
    assert lists(with_column(heading, "Loom|Robot|Kite|Kite", 3))["Ada"] == ["Robot", "Kite", "Loom"]


def test_people_may_stand_along_the_top():
    assert lists("Choice,Ada,Ben,Cy,Di\n1,Robot,Kite,Loom,Robot\n2,Kite,Loom,Robot,Loom\n") == LISTS


@pytest.mark.parametrize("line", ["Note: two were late", "* handed in late", "=======", "Class 7B,,"])
def test_a_line_between_the_rows_is_no_person(line):
    text = CHOICES.replace("Cy", f"{line}\nCy")
    assert lists(text) == LISTS and ("skipped", 4) in repairs(text)


def test_a_class_that_chose_nothing_stays_where_classes_choose():
    assert lists(CHOICES.replace("Ada", "Class 7A") + "Class 7B,,\n")["Class 7B"] == []


def test_comments_in_and_after_lines():
    assert lists("// choices: term 1\nAda: Robot, Kite # late\nBen: Kite, Loom\n")["Ada"] == LISTS["Ada"]
    assert list(lists("// choices: term 1\nAda: Robot, Kite\n")) == ["Ada"]
    assert lists("Ada: Robot, Room # two\nBen: Robot\n")["Ada"] == ["Robot", "Room # two"]
    assert lists(CHOICES + "Ed,absent,absent\n")["Ed"] == []


@pytest.mark.parametrize("heading", ["Previously assigned", "Assigned last year"])
def test_an_earlier_place_fixes_nobody(heading):
    text = with_column(heading, "Loom|||")
    assert not reading(text).instance.has_rules
    assert document(text, assigned="fix")["assigned"] == {"Ada": "Loom"}


def test_a_priority_area_is_not_assumed_to_be_votes():
    assert "--priority ignore" in str(refusal(with_column("Priority area", "1|2|1|3")))


@pytest.mark.parametrize("heading", ["Team", "Time", "Members", "Notes"])
@pytest.mark.parametrize("place", ["Robot", "Kite", "Loom"])
def test_a_column_that_completes_the_ranks_is_a_place(heading, place):
    expected = [heading if name == place else name for name in ("Kite", "Robot", "Loom")]
    assert lists((RANKS + "Di,1,3,2\n").replace(place, heading), best="low")["Ada"] == expected


def test_unknown_answers_with_gaps_are_a_grid_and_no_places():
    text = "Name,Robot,Kite,Loom\nAda,dream,,meh\nBen,,meh,dream\nCy,meh,dream,\nDi,,dream,meh\n"
    assert lists(text, order=("dream", "meh"))["Ben"] == ["Loom", "Kite"]


@pytest.mark.parametrize("headings", ["Number of students,Max travel time", "From,To"])
def test_two_columns_that_could_be_seats_are_asked_about(headings):
    seats = f"Project,{headings}\nRobot,2,9\nKite,2,8\nLoom,3,7\n"
    assert "--capacity-column" in str(refusal(CHOICES, seats))
    assert bounds(CHOICES, seats, capacity_column="B")["Loom"] == (0, 3)


def test_namesakes_with_a_long_number_after_their_choices_are_asked_about():
    text = with_column("Reg", "2023001|2023002|2023003|2023004", 3, NAMESAKES)
    assert "--repeats separate" in str(refusal(text))
