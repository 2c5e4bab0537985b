"""Every layout, under many headings and however it was saved, gives the same lists with no option."""

import csv
import io

import pytest

from tests.solver.formats.helpers import LISTS, lists, ods, reading, refusal, xls, xlsx
from tests.solver.formats.samples import CHOSEN, LONG, RANKED, TABLES, grid, table, worded


def rewritten(text, change=lambda cell: cell, **dialect):
    out = io.StringIO()
    csv.writer(out, **dialect).writerows(
        [change(cell) for cell in row] for row in csv.reader(io.StringIO(text))
    )
    return out.getvalue()


def by_row(text, change):
    out = io.StringIO()
    csv.writer(out).writerows(change(list(csv.reader(io.StringIO(text)))))
    return out.getvalue()


SAVINGS = {
    "as it is": lambda text: text,
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "Excel's Unicode text": lambda text: rewritten(text, delimiter="\t").encode("utf-16"),
    "UTF-16 with no mark": lambda text: text.encode("utf-16-le"),
    "semicolons": lambda text: rewritten(text, delimiter=";"),
    "all quoted": lambda text: rewritten(text, quoting=csv.QUOTE_ALL),
    "old Mac line ends": lambda text: text.replace("\n", "\r"),
    "stray spaces": lambda text: rewritten(text, lambda cell: f" {cell}\xa0"),
    "1.0 for 1": lambda text: rewritten(text, lambda cell: f"{cell}.0" if cell.isdigit() else cell),
    "title": lambda text: by_row(text, lambda rows: [["Spring term"], [], *rows]),
    "title without a gap": lambda text: by_row(
        text, lambda rows: [["Allocation for the spring term", ""], *rows]
    ),
    "empty rows": lambda text: by_row(text, lambda rows: [[], *rows[:-1], ["", ""], rows[-1], ["", "", ""]]),
    "empty columns": lambda text: by_row(text, lambda rows: [["", *row, ""] for row in rows]),
    "total": lambda text: by_row(text, lambda rows: [*rows, ["Total", "8"]]),
}


@pytest.mark.parametrize("name", TABLES)
def test_a_table_reads_the_same_however_it_was_saved(name):
    for how, save in SAVINGS.items():
        assert lists(save(TABLES[name])) == LISTS, how


@pytest.mark.parametrize("name", TABLES)
def test_a_sheet_of_capacities_changes_no_list(name):
    found = reading(TABLES[name], "Project,Seats\nGarden,3\nRobot,2\nBridge,1\nKiln,1").instance
    assert found.to_dict()["agents"] == LISTS
    assert dict(zip(found.jobs, found.capacity.tolist(), strict=True)) == {
        "Robot": 2,
        "Bridge": 1,
        "Garden": 3,
        "Kiln": 1,
    }


@pytest.mark.parametrize("name", ["choices in Microsoft Forms", "grid of ranks", "long"])
def test_workbooks_read_like_csv(name):
    assert lists(xlsx(Notes="Collected in March\nAsk the office", Answers=TABLES[name])) == LISTS
    assert lists(ods(TABLES[name])) == LISTS
    assert lists(xls(TABLES[name])) == LISTS


def test_numbers_as_places_and_people():
    expected = {"007": ["3", "2", "21"], "7": ["21", "3"]}
    assert lists("ID,Choice 1,Choice 2,Choice 3\n007,3,2.0,21\n7.0,21,3,") == expected
    assert lists('ID;Ranking\n007;3,2,21\n7;"21,3"') == expected
    assert lists("ID\tRanking\n007\t3 2 21\n7\t21 3") == expected
    assert lists("student_id,project_id,rank\n007,3,1\n007,2,2\n007,21,3\n7,21,1\n7,3,2") == expected
    assert lists(xlsx(A="ID,Choice 1,Choice 2,Choice 3\n007,3,2,21\n7,21,3,")) == expected


def test_numbered_projects_with_ranks_beneath_are_a_grid():
    found = lists("Name,Project 1,Project 2,Project 3\nAda,2,,1\nBen,1,2,3")
    assert found == {"Ada": ["Project 3", "Project 1"], "Ben": ["Project 1", "Project 2", "Project 3"]}


def test_the_tenth_choice_comes_after_the_second():
    order = sorted(range(1, 12), key=str)
    text = "Name," + ",".join(f"Choice {k}" for k in order) + "\nAda," + ",".join(f"P{k}" for k in order)
    assert lists(text) == {"Ada": [f"P{k}" for k in range(1, 12)]}


@pytest.mark.parametrize(
    "text",
    [
        "Name,Robot,Bridge,Garden\nAda,1,2,2\nBen,2,1,\nCy,,,1",
        "Name,Project,Rank\nAda,Robot,1\nAda,Bridge,2\nAda,Garden,2",
        'Name,Ranking\nAda,"Robot, (Bridge, Garden)"',
        "Name,Ranking\nAda,Robot > Bridge = Garden",
        "Name,Choice 1,Choice 2\nAda,Robot,Bridge; Garden\nBen,Bridge,Garden",
        "Name,Robot,Bridge,Garden\nAda,yes,maybe,Maybe\nBen,no,yes,no",
    ],
)
def test_ties(text):
    assert lists(text)["Ada"] == ["Robot", ["Bridge", "Garden"]]


def test_names_with_commas_brackets_and_scale_words_stay_whole():
    jobs = ["Cells, genes and us", "Optics (advanced)", "High energy physics"]
    row = ",".join(f'"{job}"' for job in jobs)
    assert lists(f'Name,1st,2nd,3rd\n"Lee, Ada",{row}') == {"Lee, Ada": jobs}
    assert lists(f'Name,Ranking\nAda,"{";".join(jobs)};"') == {"Ada": jobs}
    seats = "".join(f"{job};1\n" for job in jobs)
    assert lists(f'Name,Ranking\nAda,"{", ".join(jobs)}"', seats) == {"Ada": jobs}


def test_places_in_a_grid_may_be_called_anything():
    jobs = [
        "Number theory",
        "Email filters",
        "User interfaces",
        "First year project",
        "Name matching",
        "Capacity building",
    ]
    for heading in ("{}", "Rank these [{}]"):
        text = f"Name,{','.join(map(heading.format, jobs))}\nAda,1,2,3,4,5,6\nBen,1,2,3,,,"
        assert lists(text) == {"Ada": jobs, "Ben": jobs[:3]}


@pytest.mark.parametrize(
    ("text", "first"),
    [
        (
            "Student 1,Project 1,Project 2\nStudent 2,Project 3,Project 1\nStudent 3,Project 2,Project 4",
            ["Project 1", "Project 2"],
        ),
        ("Ada,Laser project,First aid course\nBen,Data lab,Robot", ["Laser project", "First aid course"]),
        (
            "Jo,Project 2,Project 4\nIvy,Project 1,Project 3\n"
            "Max Lee,Project 2,Project 3\nEd,Project 5,Project 1",
            ["Project 2", "Project 4"],
        ),
        ("Di,Kite,1\nDi,Loom,2\nAda,Loom,1\nJo,Kite,1\nJo,Loom,2\nBen,Pond,1\nCy,Kite,1", ["Kite", "Loom"]),
        ("Name,Choice 1,Choice 2\nAda,X,Y\nBen,X,Total", ["X", "Y"]),
        ("Name,Choice 1,Choice 2,Choice 3\nAda,3,0,0\nBen,1,2,0", ["3"]),
        ("Name;Ranking\nAda;P12;P3;P7\nBen;P3", ["P12", "P3", "P7"]),
        ("Name,Topics [A],Topics [B]\nAda,2,1\nBen,1,2", ["B", "A"]),
        ("Name,A,B,Comments\nAda,2,1,I like it\nBen,1,,", ["B", "A"]),
        ("Student,A,B\nCapacity,2,3\nAda,2,1\nBen,,1", ["B", "A"]),
        ("| Name | 1st | 2nd |\n|---|---|---|\n| Ada | B | A |", ["B", "A"]),
    ],
)
def test_small_tables_that_could_mislead(text, first):
    assert next(iter(lists(text).values())) == first


def test_the_capacities_settle_the_spelling():
    assert lists(table("STUDENT,ROBOT,BRIDGE,GARDEN", RANKED), "Robot,1\nBridge,1\nGarden,1") == LISTS


def test_a_name_in_parts_is_joined_and_other_columns_are_carried():
    found = reading("Prénom,Nom,Courriel,Classe,Choix 1,Choix 2\nAda,Roy,ada@example.org,2B,Robot,Bridge")
    assert found.instance.agents == ("Ada Roy",)
    assert dict(zip(found.extras.columns, found.extras.rows["Ada Roy"], strict=True))["Classe"] == "2B"


TWO_BLOCKS = table(
    "Name,Autumn choice 1,Autumn choice 2,Autumn choice 3,Spring choice 1,Spring choice 2",
    CHOSEN,
    after=",Kiln,Pond",
)


@pytest.mark.parametrize(
    ("text", "key", "answer"),
    [
        (table("Name,Robot,Bridge,Garden", worded("5", "4", "2")), "best", "high"),
        (table("Name,Robot,Bridge,Garden", worded("2", "4", "5")), "best", "low"),
        (table("Name," + grid("Rank [{}]"), ["Ada,0,1,2", "Ben,1,0,", "Cy,1,2,0"]), "zero", "acceptable"),
        (
            table("Name," + grid("How keen? [{}]"), worded("Wow", "Fine", "Meh", blank="Ugh")),
            "order",
            ("wow", "Fine", "Meh"),
        ),
        (TWO_BLOCKS, "choice_columns", ("B:D",)),
        (xlsx(May=table("Name,1st,2nd,3rd", CHOSEN), June="Name,1st,2nd\nDi,Kiln,Pond"), "sheet", "may"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 20 else "",
)
def test_what_is_ambiguous_is_asked_and_an_option_settles_it(text, key, answer):
    error = refusal(text)
    assert error.question.key == key and error.question.flag in str(error)
    assert lists(text, **{key: answer}) == LISTS


def test_numbers_under_numbers_may_be_ranks_or_places():
    text = "Name,1,2,3\nAda,2,3,1\nBen,3,1,2"
    assert refusal(text).question.key == "layout"
    assert lists(text, layout="choices")["Ada"] == ["2", "3", "1"]
    assert lists(text, layout="grid", best="low")["Ada"] == ["3", "1", "2"]


def test_a_block_for_each_of_many_days_is_offered_in_order():
    headings = ",".join(f"Week {week} choice {k}" for week in "ABCDEFGHIJKL" for k in (1, 2))
    question = refusal(f"Name,{headings}\nAda{',Robot,Kite' * 12}\nBen{',Kite,Robot' * 12}").question
    assert [value for value, _ in question.choices] == [f"#{k}:#{k + 1}" for k in range(2, 26, 2)]


def test_the_capacities_tell_which_block_is_meant():
    assert lists(TWO_BLOCKS, "Kiln,1\nPond,2")["Ada"] == ["Kiln", "Pond"]


def test_an_assumption_is_on_record_and_can_be_overruled():
    text = table("Student,Robot,Bridge,Garden", RANKED)
    [question] = reading(text).questions
    assert (question.key, question.answer, question.assumed) == ("best", "low", True)
    assert lists(text, best="high")["Ada"] == ["Garden", "Bridge", "Robot"]


def test_columns_can_be_named_by_heading_letter_or_number():
    text = table("w,x,y,z", CHOSEN)
    assert lists(text, header_row=1, person_columns=("W",), choice_columns=("#2,C,z",)) == LISTS
    assert lists(text, header_row=1, choice_columns=("D:B",))["Ada"] == ["Garden", "Bridge", "Robot"]
    assert lists(table("a,b,c", LONG), person_columns=("b",), job_column="a", rank_column="c", best="low")[
        "Garden"
    ] == ["Cy", "Ada"]
    assert "there is no column “Q”" in str(refusal(text, choice_columns=("Q",)))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "nothing in it"),
        ("Name,Choice 1,Choice 2\n", "no rows"),
        ("Name,Email,Age\nAda,ada@example.org,20\nBen,ben@example.org,21", "no choices were found"),
        (
            'Name,Choice 1,Choice 2\nAda,"Robot,Bridge\nBen,Robot,Bridge',
            "line 2: a quotation mark is not closed",
        ),
        ("Ada,0.5,1,1\nBen,1,0,0", "no row names the places"),
        (b"%PDF-1.7\n", "neither text nor a workbook"),
        (b"PK\x03\x04broken", "damaged"),
    ],
)
def test_what_is_no_table_of_choices_is_refused(text, cause):
    assert cause in str(refusal(text))
