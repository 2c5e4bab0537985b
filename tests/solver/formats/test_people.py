"""Who is who: rows are merged only on good evidence."""

import pytest

from tests.solver.formats.helpers import lists, reading, refusal, repairs, xlsx


def two_rows(heading, first, second):
    others = (
        ",".join(["20239999", "Zed Zo", "5c"][: heading.count(",") + 1]) if "Name" in heading else "20239999"
    )
    return f"{heading},1st choice,2nd choice\n{first},Robot,Kite\n{second},Kite,Robot\n{others},Loom,Kite"


@pytest.mark.parametrize(
    ("heading", "first", "second"),
    [
        *(
            ("Student ID,Name", f"{n},Ada Lee", f"{n},Ben Ode")
            for n in ("unknown", "0", "TBD", "?", "123456", "20231")
        ),
        ("Student ID,Name", "2.02E+07,Ada Lee", "2.02E+07,Ben Ode"),
        ("Student ID,Name", "2.02E+07,Wei Chen", "2.02E+07,Wei Chen"),
        ("Student ID,Name", "20231001,Wei Chen", "20231077,Wei Chen"),
        ("Nr,Name", "1,Wei Chen", "2,Wei Chen"),
        ("Email,Name", "home@example.org,Ada Lee", "home@example.org,Ben Lee"),
        ("Email,Name", "a@example.org,Student 1", "a@example.org,Student 12"),
        ("Student ID,Name,Class", ",Wei Chen,5a", ",Wei Chen,6b"),
        *(("Student ID", n, n) for n in ("unknown", "2.02E+07", '"2,02E+07"', "000000", "n/a")),
    ],
)
def test_two_people_stay_two(heading, first, second):
    assert list(lists(two_rows(heading, first, second)).values())[:2] == [
        ["Robot", "Kite"],
        ["Kite", "Robot"],
    ]


@pytest.mark.parametrize(
    ("heading", "first", "second"),
    [
        ("Student ID,Name", "20231001,Ada Lee", '20231001,"Lee, A."'),
        ("Student ID,Name", "20231001,Katherine Lee", "20231001,Katharine Lee"),
        ("Student ID,Name", "unknown,Ada Lee", "20231001,ada lee"),
        ("Student ID,Name", "20231001,", "20231001,Ada Lee"),
        ("Student ID,Name,Class", "20231001,Ada,5a", "20231001,Ada,6b"),
        ("Student ID", "20231000", "20231000"),
        ("Student ID", "2.0231001E+07", "20231001"),
    ],
)
def test_one_person_who_answered_twice_is_one(heading, first, second):
    text = two_rows(heading, first, second)
    assert list(lists(text).values()) == [["Kite", "Robot"], ["Loom", "Kite"]]
    assert ("answered-twice", 2) in repairs(text)


def test_ids_that_a_workbook_holds_rounded_merge_nobody():
    rows = "".join(f"{n},A,B\n" for n in (20230000, 20230000, 20240000, 20240000))
    assert len(lists(xlsx(A="Student ID,1st,2nd\n" + rows))) == 4


def test_a_long_table_with_rounded_ids_alone_is_refused():
    text = "Student ID,Project,Rank\n2.02E+07,A,1\n2.02E+07,B,2\n2.02E+07,B,1\n2.02E+07,C,2"
    assert "line 2: “2.02E+07” has been rounded" in str(refusal(text))


def test_a_placeholder_in_a_long_table_merges_nobody():
    text = "Student ID,Project,Rank\nunknown,A,1\nunknown,B,2\n12,B,1\n12,A,2\nunknown,B,1\nunknown,C,2"
    assert list(lists(text).values()) == [["A", "B"], ["B", "A"], ["B", "C"]]


@pytest.mark.parametrize(
    "text",
    [
        "Robot,Kite,Loom\n1,2,\n1,3,2\n2,1,3\n2,3,1",
        "Robot,Kite,Loom\nYes,Maybe,No\nYes,No,Maybe\nNo,Yes,Yes",
        "Year,1st,2nd\nY1,Robot,Kite\nY2,Kite,Loom\nY1,Loom,Kite",
    ],
)
def test_where_nobody_is_named_people_go_by_their_rows(text):
    assert lists(text)["Row 2"] == ["Robot", "Kite"] and repairs(text) == [("person-name", None)]


def test_a_row_number_does_not_split_a_long_table():
    text = "ID,Name,Project,Rank\n1,Ada,A,1\n2,Ada,B,2\n3,Ben,B,1\n4,Ben,A,2"
    assert lists(text) == {"Ada": ["A", "B"], "Ben": ["B", "A"]}


def test_merging_by_name_alone_is_on_record_and_can_be_undone():
    text = "Name,1st,2nd\nAnna,A,B\nBen,B,A\nAnna,B,C"
    assert [(q.key, q.answer, q.assumed) for q in reading(text).questions] == [("repeats", "latest", True)]
    assert list(lists(text, repeats="separate")) == ["Anna (row 2)", "Ben", "Anna (row 4)"]


def test_many_people_merged_is_a_question():
    text = "Name,1st,2nd\n" + "".join(f"{n},A,B\n{n},C,D\n" for n in ("Ada", "Ben", "Cy"))
    assert refusal(text).question.key == "repeats"
    assert lists(text, repeats="latest")["Cy"] == ["C", "D"]


def by_day(heading, first, second):
    rows = [("Ada", first, "Robot,Kite"), ("Ada", second, "Loom,Robot"), ("Ben", first, "Kite,Loom")]
    return f"{heading},1st,2nd\n" + "".join(
        f"{','.join(row)}\n" for row in [*rows, ("Ben", second, "Robot,Loom")]
    )


@pytest.mark.parametrize(
    ("text", "day"),
    [
        (by_day("Name,Session", "1", "2"), "2"),
        (by_day("Name,Date", "2026-03-02", "2026-03-03"), "2026-03-03"),
        (by_day("Name,When", "Monday", "Friday"), "friday"),
        (by_day("Name,Time slot", "9:00", "11:00"), "11:00"),
        (by_day("Nimi,Jakso", "I", "II"), "II"),
        (
            "Name,Day,1st,2nd\nAda,Mon,Robot,Kite\nAda,Tue,Loom,Robot\nBen,Tue,Robot,Loom\nCy,Mon,Kite,Loom",
            "Tue",
        ),
        ("Name,Day,Rank [Robot],Rank [Loom]\nAda,Mon,1,2\nAda,Tue,2,1\nBen,Mon,2,1\nBen,Tue,1,2", "Tue"),
        (
            "Name,Day,Project,Rank\nAda,Mon,Robot,1\nAda,Mon,Kite,2\nAda,Tue,Loom,1\nAda,Tue,Robot,2\n"
            "Ben,Tue,Robot,1\nBen,Tue,Loom,2",
            "Tue",
        ),
    ],
)
def test_a_row_for_each_day_is_a_question(text, day):
    question = refusal(text).question
    assert question.key == "day" and question.previews[1].lists[0] == "Ada: 1 Loom, 2 Robot"
    assert lists(text, day=day) == {"Ada": ["Loom", "Robot"], "Ben": ["Robot", "Loom"]}


def test_a_day_that_belongs_to_the_place_divides_nothing():
    assert lists("Name,Project,Day,Rank\nAda,Robot,Mon,1\nAda,Kite,Tue,2") == {"Ada": ["Robot", "Kite"]}


def test_a_day_must_exist():
    assert "no day “Sun” among “1”, “2”" in str(refusal(by_day("Name,Day", "1", "2"), day="Sun"))
    assert "no column says" in str(refusal("Name,1st,2nd\nAda,A,B", day="Sun"))


@pytest.mark.parametrize(
    "seats",
    [
        "Project,Day,Seats\nRobot,Mon,1\nRobot,Tue,2\nLoom,Mon,4\nLoom,Tue,3",
        "Project,Seats Mon,Seats Tue\nRobot,1,2\nLoom,4,3",
        "Project,Mon,Tue\nRobot,1,2\nLoom,4,3",
    ],
)
def test_seats_follow_the_day(seats):
    assert reading(by_day("Name,Day", "Mon", "Tue"), seats, day="Tue").instance.capacity.tolist() == [2, 3]
