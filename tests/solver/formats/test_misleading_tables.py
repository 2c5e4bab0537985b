"""Grids with other numbers, tiers, stray quotes, comments, and what workbooks hide."""

import io
import zipfile

import pytest
import xlsxwriter

from tests.solver.formats.helpers import document, lists, ods, reading, refusal, repairs
from tests.solver.formats.samples import table

RANKS = ["Ada,1,2,3", "Ben,3,1,2", "Cy,2,3,1", "Di,1,3,2", "Ed,2,1,3"]
PLACES = ("Robot", "Kite", "Loom")


def beside(rows, values, before):
    pairs = zip(rows, values.split(), strict=True)
    return [row.replace(",", f",{value},", 1) if before else f"{row},{value}" for row, value in pairs]


@pytest.mark.parametrize("before", [True, False])
@pytest.mark.parametrize(
    ("heading", "values"),
    [
        ("Year", "4 4 4 4 4"),
        ("Year group", "1 2 1 3 2"),
        ("Vuosi", "1 2 1 3 2"),
        ("Vuosi,Ryhmä", "1,2 2,2 1,1 3,1 2,3"),
        ("Arvosana", "4.5 3.25 2.75 4 1.5"),
        ("Luokka", "9 10 9 11 12"),
        ("Priority", "1 1 2 1 1"),
    ],
)
def test_other_numbers_beside_ranks_are_no_places(heading, values, before):
    headings = f"Name,{heading},Robot,Kite,Loom" if before else f"Name,Robot,Kite,Loom,{heading}"
    found = reading(table(headings, beside(RANKS, values, before)), best="low")
    assert found.instance.jobs == PLACES and found.extras.columns == heading.split(",")


def test_other_numbers_beside_scores_or_words_are_no_places():
    scores = ["Ada,5,2,2", "Ben,3,3,1", "Cy,2,5,1", "Di,1,3,3", "Ed,2,1,5"]
    text = table("Name,Luokka,Robot,Kite,Loom", beside(scores, "7 8 7 6 8", True))
    assert reading(text, best="high").instance.jobs == PLACES
    words = ["Ada,Wow,Meh,Meh", "Ben,Meh,Wow,Wow", "Cy,Meh,Meh,Wow", "Di,Wow,Wow,Meh"]
    text = table("Name,Robot,Kite,Loom,Talo", beside(words, "Red Blue Red Blue", False))
    assert reading(text, order=("Wow", "Meh")).instance.jobs == PLACES


def test_a_heading_may_show_that_a_column_on_the_same_scale_is_no_place():
    scores = beside(["Ada,3,2,2", "Ben,3,3,1", "Cy,2,2,1"], "1 2 3", True)
    for heading in ("Which year are you in?", "Tutor group no.", "Last year’s grade"):
        assert reading(table(f"Name,{heading},Robot,Kite,Loom", scores), best="low").instance.jobs == PLACES
    assert (
        refusal(table("Name,Dance class,Robot,Kite,Loom", scores), best="low").question.key
        == "choice_columns"
    )
    assert refusal(table("Name,Grade,Robot,Kite,Loom", scores)).question.key == "best"


def test_numbers_that_may_be_places():
    assert lists("Name,Wunsch,Wunsch\nAda,7,2\nBen,2,5")["Ada"] == ["7", "2"]
    assert lists("Name,High,Low\nAda,1 2,3\nBen,2,3 1\nCy,3,1")["Ada"] == [["1", "2"], "3"]
    assert lists("1,2,3\n1,3,2\n2,1,3\n2,3,1")["Row 1"] == ["1", "2", "3"]
    assert refusal("Name,Which do you like?,Which one after that?\nAda,4,7\nBen,7,9").question.key == "layout"


def test_a_doubtful_column_is_on_record_with_both_readings():
    text = table("Name,Vuosi,Robot,Kite,Loom", beside(RANKS, "1 2 1 3 2", True))
    [question] = reading(text, best="low").questions[:1]
    assert [preview.lists[0] for preview in question.previews] == [
        "Ada: 1 Robot, 2 Kite, 3 Loom",
        "Ada: 1 Vuosi = Robot, 2 Kite, 3 Loom",
    ]
    assert reading(text, best="low", choice_columns=(question.choices[1][0],)).instance.jobs == (
        "Vuosi",
        *PLACES,
    )
    assert refusal("\n".join(text.split("\n")[:4]), best="low").question.key == "choice_columns"


CHOSEN = ["Ada,Robot,Kite", "Ben,Kite,Loom", "Cy,Loom,Robot", "Di,Robot,Loom"]


@pytest.mark.parametrize("before", [True, False])
def test_a_year_beside_choices_without_headings_is_no_choice(before):
    assert lists(table("", beside(CHOSEN, "1 2 1 3", before)))["Ben"] == ["Kite", "Loom"]
    question = refusal(table("", beside(CHOSEN, "Red Blue Red Blue", before))).question
    assert question.previews[0].lists[0] == "Ada: 1 Robot, 2 Kite"


def test_unknown_long_answers_keep_their_columns():
    last = "I would take this one if nobody else is able to"
    text = f"Name,Robot,Kite,Loom\nAda,Yes,{last},No\nBen,No,{last},Yes\nCy,{last},{last},Yes"
    assert lists(text, order=("Yes", last))["Ada"] == ["Robot", "Kite"]


def test_places_numbered_from_zero():
    assert lists("Name,Choice 0,Choice 1\nAda,0,2\nBen,1,0") == {"Ada": ["0", "2"], "Ben": ["1", "0"]}
    assert lists("Name,Project 0,Project 1,Project 2\nAda,2,,1\nBen,1,2,3")["Ada"] == [
        "Project 2",
        "Project 0",
    ]
    for text in (
        "Name,0,1,2\nAda,2,0,1\nBen,0,1,2",
        "Name,Project 1,Project 2,Project 3\nAda,2,0,1\nBen,0,4,2",
    ):
        assert refusal(text).question.key == "layout"
        assert lists(text, layout="choices")["Ada"] == ["2", "0", "1"]
    seats = reading("Name,1st,2nd\nAda,0,2\nBen,1,0", "0,3\n1,5\n2,4").instance
    assert (seats.jobs, seats.capacity.tolist()) == (("0", "1", "2"), [3, 5, 4])


@pytest.mark.parametrize("mark", [";", ", ", "\n", "|"])
@pytest.mark.parametrize(
    "headings",
    ["Favourite,Good,Okay", "Tier 1,Tier 2,Tier 3", "1st choices,2nd choices,3rd choices", "Gold,Silver,Tin"],
)
def test_a_column_for_each_tier(headings, mark):
    rows = [
        'Ada,Robot,"Kite+Zither",Loom',
        'Ben,"Kite+Loom",,Robot',
        'Cy,Loom,"Robot+Kite",',
        'Di,"Loom+Robot",Kite,',
    ]
    found = lists(table(f"Name,{headings}", rows).replace("+", mark))
    assert (found["Ada"], found["Ben"]) == (
        ["Robot", ["Kite", "Zither"], "Loom"],
        [["Kite", "Loom"], "Robot"],
    )


def test_tiers_go_by_their_warmth_and_leave_out_refusals():
    text = "Name,Okay,Favourite,Not wanted\nAda,Kite;Loom,Robot,Pond\nBen,Robot,Kite,Loom"
    assert lists(text) == {"Ada": ["Robot", ["Kite", "Loom"]], "Ben": ["Kite", "Robot"]}


def test_names_that_share_a_part_are_not_split():
    text = 'Name,1st,2nd\nAda,"Lee, Jo","Lee, Al"\nBen,"Roy, Al","Lee, Jo"\nCy,"Roy, Jo","Roy, Al"'
    assert lists(text)["Ada"] == ["Lee, Jo", "Lee, Al"]


@pytest.mark.parametrize(
    "rows",
    [
        'Ben,"Kite,Loom\nCy,"Loom,Robot',
        'Ben,"Kite,Loom\nCy,Loom,Robot"',
        'Ben,Kite,"Loom\nCy,"Loom",Robot',
        'Ben,Kite,"Loom\n\nCy,Loom",Robot',
    ],
)
def test_a_stray_quote_swallows_no_row(rows):
    text = f"Name,1st,2nd\nAda,Robot,Kite\n{rows}\nDi,Robot,Loom"
    assert lists(text) == lists(table("Name,1st,2nd", CHOSEN)) and repairs(text) == [("caution", 3)]


def test_lines_that_may_be_one_cell_are_a_question():
    text = 'Name,1st,Why\nAda,Robot,"Fun\nBen,Kite,Near"'
    assert refusal(text).question.key == "quotes"
    assert [list(lists(text, quotes=answer)) for answer in ("keep", "stray")] == [["Ada"], ["Ada", "Ben"]]
    assert list(lists('Name,1st,2nd,Why\nAda,Robot,Kite,"Fun,\nnear, and\nnew"')) == ["Ada"]


@pytest.mark.parametrize(
    "note",
    [
        "# late",
        "# late, see mail",
        "#Zed,Robot,Kite",
        "// late",
        "% late",
        "These two came in after the last day",
        "Late entries:",
    ],
)
@pytest.mark.parametrize("headings", ["Name,1st,2nd", ""])
def test_a_comment_is_no_person(note, headings):
    text = table(headings, [*CHOSEN[:2], note, *CHOSEN[2:]])
    assert list(lists(text)) == ["Ada", "Ben", "Cy", "Di"] and repairs(text) == [
        ("skipped", 3 + bool(headings))
    ]


def test_names_may_begin_with_a_hash():
    assert list(lists("ID,1st,2nd\n#1,A,B\n#2,B,A")) == ["#1", "#2"]
    assert list(lists("Name,1st,2nd\n#ada,A,B\n#ben,B,A")) == ["#ada", "#ben"]


def test_preflib_alternatives_with_one_name_stay_two():
    text = "# ALTERNATIVE NAME 1: Kim\n# ALTERNATIVE NAME 2: Kim\n# ALTERNATIVE NAME 3: kim\n1: 2,3,1"
    assert lists(text) == {"Voter 1": ["Kim (2)", "kim", "Kim"]} and repairs(text) == [("caution", None)]


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        ("Name,1st,2nd\n" + "".join(f"P{k},A,B\n" for k in range(6)), "everyone has the same list"),
        (
            "Name,1st,2nd\n" + "".join(f"P{k},A{k},B{k}\n" for k in range(6)),
            "no two people list the same place",
        ),
        (
            table("Name,1st,2nd,Otherwise", beside(CHOSEN, "Loom Robot Kite Kite", False)),
            "also appear in “Otherwise”",
        ),
    ],
)
def test_an_unlikely_reading_comes_with_a_caution(text, doubt):
    assert [doubt in repair.message for repair in reading(text).repairs] == [True]


def workbook(rows, fill):
    out = io.BytesIO()
    with xlsxwriter.Workbook(out, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate(rows):
            sheet.write_row(number, 0, row.split(","))
        fill(sheet)
    return out.getvalue()


def patched(data, member, *changes):
    out, old = io.BytesIO(), zipfile.ZipFile(io.BytesIO(data))
    with zipfile.ZipFile(out, "w") as new:
        for name in old.namelist():
            text = old.read(name).decode()
            for before, after in changes if name == member else ():
                assert before in text
                text = text.replace(before, after, 1)
            new.writestr(name, text)
    return out.getvalue()


def test_a_merged_cell_holds_its_value_wherever_it_lies():
    def merge(sheet):
        sheet.merge_range("A1:D1", "Choices for the spring term")
        sheet.merge_range("C3:D3", "2")
        sheet.merge_range("A4:D4", "Evening class")
        sheet.merge_range("B5:B6", "1")

    data = workbook(["", "Name,Robot,Kite,Loom", "Ada,1", "", "Ben,,3,2", "Cy,,2,3"], merge)
    assert lists(data, best="low") == {
        "Ada": ["Robot", ["Kite", "Loom"]],
        "Ben": ["Robot", "Loom", "Kite"],
        "Cy": ["Robot", "Kite", "Loom"],
    }


def test_merged_cells_and_errors_in_ods():
    cell = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'
    data = patched(
        ods("Name,1st,2nd\nAda,Robot,Kite\nBen,gone,Loom\nCy,Loom,error"),
        "content.xml",
        (cell.format("Robot"), cell.format("Robot").replace(" ", ' table:number-rows-spanned="2" ', 1)),
        (cell.format("gone"), "<table:covered-table-cell/>"),
        (cell.format("error"), '<table:table-cell table:formula="of:=NA()"/>'),
    )
    assert lists(data)["Ben"] == ["Robot", "Loom"] and repairs(data) == [("unreadable-cell", 4)]


@pytest.mark.parametrize("stored", ["<v>0</v>", "<v></v>", ""])
def test_a_formula_with_no_stored_value_is_reported(stored):
    data = workbook(
        ["Name,1st,2nd", "Ada,Robot", "Ben,Kite,Robot"], lambda sheet: sheet.write_formula("C2", "=B3")
    )
    found = reading(patched(data, "xl/worksheets/sheet1.xml", ("<v>0</v></c></row>", f"{stored}</c></row>")))
    assert found.instance.agent_list(0) == ["Robot"]
    assert [r.message.partition(",")[0] for r in found.repairs] == [
        "the cell C2 is a formula with no stored value"
    ]


def test_an_error_is_reported_in_any_column_of_any_table():
    found = reading("Name,Rank [A],Rank [B]\nAda,#REF!,1\nBen,1,2", "Project,Seats\nA,#N/A\nB,2")
    assert [(r.place, r.line) for r in found.repairs if r.kind == "unreadable-cell"] == [
        ("file", 2),
        ("seats", 2),
    ]
    assert document("Name,1st,2nd\nAda,#N/A,B")["jobs"] == {"B": {}}
