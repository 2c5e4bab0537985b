"""Choices with fillers, second spellings and odd separators, and rows that may not be meant."""

import io

import pytest
import xlsxwriter

from tests.solver.formats.helpers import lists, reading, refusal

LISTS = {
    "Ada Lee": ["Robot", "Kite", "Loom"],
    "Ben Ode": ["Kite", "Robot", "Kiln"],
    "Cy Poe": ["Loom", "Kiln", "Robot"],
    "Di Roy": ["Kiln", "Loom", "Kite"],
    "Ed Fox": ["Robot", "Loom", "Kiln"],
}
PLACES = LISTS["Ada Lee"] + ["Kiln"]
ORDINALS = ["1st", "2nd", "3rd"]


def table(headings="Name,1st,2nd,3rd", cells=",".join):
    return headings + "\n" + "".join(f"{name},{cells(own)}\n" for name, own in LISTS.items())


def warnings(*args, **options):
    return " ".join(repair.message for repair in reading(*args, **options).repairs)


@pytest.mark.parametrize(
    "filler", ["x", "0", "No", "No third choice", "keine Angabe", "Pas de choix", "Choose an option", "无"]
)
def test_a_filler_is_no_place(filler):
    assert lists(table() + f"Fay Orr,Kite,Loom,{filler}\n") == LISTS | {"Fay Orr": ["Kite", "Loom"]}


@pytest.mark.parametrize("filler", ["brak", "No selection"])
def test_an_unknown_filler_is_warned_of(filler):
    text = table() + f"Fay,Kite,Loom,{filler}\nGus,Loom,{filler},\n"
    assert f"“{filler}” is read as the name" in warnings(text)
    assert not warnings(text + f"Hal,{filler},Kite,\n")


def test_x_among_lettered_places_is_one():
    assert lists("Name,1st,2nd\nAda,Y,X\nBen,Z,Y\n")["Ada"] == ["Y", "X"]


@pytest.mark.parametrize("answer", ["Any", "Other", "I don't mind", "egal"])
def test_an_answer_that_names_no_place_is_warned_of(answer):
    assert f"“{answer}” is read as the name" in warnings(table().replace("Kiln", answer))


@pytest.mark.parametrize(
    ("usual", "rare"),
    [
        ("P3 - Robot", "P3"),
        ("Project 3", "3"),
        ("03", "3"),
        ("Théâtre", "Theatre"),
        ("Art & Craft", "Art and Craft"),
        ("Robot (4 left)", "Robot (3 left)"),
    ],
)
def test_a_second_spelling_is_suggested(usual, rare):
    text = table().replace("Robot", usual) + f"Fay,{rare},Kite\nGus,Loom,{rare}\n"
    assert [repair.suggestion for repair in reading(text).repairs] == [(rare, usual)]


def test_like_places_on_one_list_are_two():
    assert not warnings(table().replace("Robot", "Lab (group 1)").replace("Kite", "Lab (group 2)"))


@pytest.mark.parametrize(
    "written",
    [
        " -> ".join,
        " → ".join,
        " - ".join,
        " then ".join,
        lambda own: " ".join(f"{k}. {place}" for k, place in enumerate(own, 1)),
        lambda own: "; ".join(f"{k}: {place}" for k, place in zip(ORDINALS, own, strict=True)),
        lambda own: "; ".join(f"{own.index(place) + 1}: {place}" for place in sorted(own)),
        lambda own: "; ".join(f"{place} ({ORDINALS[own.index(place)]})" for place in sorted(own)),
    ],
)
def test_rankings_typed_in_one_cell(written):
    text = table("Name,Ranking", lambda own: f'"{written(own)}"')
    assert (lists(text), warnings(text)) == (LISTS, "")


def test_lists_that_may_be_no_rankings_are_warned_of():
    assert "ticked boxes" in warnings(table("Name,Clubs", lambda own: ";".join(sorted(own))))
    assert "brackets tie" in warnings("Ada: [Robot, Kite]\nBen: [Kite, Loom]\n")
    assert "time slots" in warnings(table("Name,Monday,Tuesday,Wednesday"))
    assert "time slots" in warnings(table("Name,Session 1,Session 2,Session 3"))


@pytest.mark.parametrize(
    ("heading", "warned"),
    [
        ("Likes", True),
        ("Tick all that apply", True),
        ("Likes (best first)", False),
        ("Rank your likes", False),
    ],
)
def test_a_question_that_asks_for_no_order_is_warned_of(heading, warned):
    assert ("asks for no order" in warnings(table(f"Name,{heading}", ";".join))) == warned


@pytest.mark.parametrize(
    ("headings", "rank"),
    [("Name,Project", ""), ("Person,Place,Rank", ",2"), ("Name,Allocated project,Rank", ",2")],
)
def test_an_earlier_result_is_not_taken_for_choices_in_silence(headings, rank):
    assert "may be an allocation" in warnings(table(headings, lambda own: own[0] + rank))


def test_one_row_with_two_lists():
    row = '\nAda,"Robot, Kite","Loom, Kiln"'
    assert lists("Name,Preferred,Acceptable" + row) == {"Ada": [["Robot", "Kite"], ["Loom", "Kiln"]]}
    assert "“Robot, Kite” is read as one place" in warnings("Name,1st,2nd" + row)


@pytest.mark.parametrize("headings", ["Current ward,Requested ward,Other ward", "Dislikes,Wanted,Otherwise"])
def test_a_column_of_places_that_are_no_wish(headings):
    assert lists(table(f"Name,{headings}"))["Ada Lee"] == ["Kite", "Loom"]


def test_tick_boxes_under_each_choice():
    def ticks(own):
        return ",".join(place * (place == chosen) for chosen in own for place in PLACES)

    boxes = [f"{rank} choice - {place}" for rank in ORDINALS for place in PLACES]
    assert lists(table(",".join(["Name", *boxes]), ticks)) == LISTS
    assert lists(table(",".join(["Name", *boxes]), ticks).replace("Lee,Robot", "Lee,Robot.")) == LISTS
    codes = [f"Q2_{g}_{kind}_{k}" for kind in ("GROUP", "RANK") for g in range(3) for k in range(4)]
    texts = [f"Drag - Groups - {box}" for box in boxes] + [f"Drag - Ranks - {box} - Rank" for box in boxes]
    headings = "\n".join(map(",".join, [["Q1", *codes], ["Name", *texts], ['"{""ImportId"":""Q""}"'] * 25]))

    def with_ranks(own):
        return ",".join([ticks(own), *("1" * bool(cell) for cell in ticks(own).split(","))])

    assert lists(table(headings, with_ranks)) == LISTS


def test_a_slipped_row_is_warned_of():
    assert "“Fay” stands under “1st”" in warnings(table() + "Orr, Fay,Kite,Loom,Robot\n")
    text = table("Name,Class,1st,2nd,3rd", lambda own: ",".join(["7A", *own]))
    assert "“Kite” stands under “Class”" in warnings(text + "Fay,Kite,Loom,Robot\n")


def test_rows_that_may_be_withdrawn_are_read_with_a_warning():
    text = table("Name,1st,2nd,3rd,Status") + "Fay,Kite,Loom,Robot,Withdrawn\n"
    assert "“Fay” is marked “Withdrawn”" in warnings(text)
    with xlsxwriter.Workbook(out := io.BytesIO(), {"in_memory": True}) as book:
        sheet, struck = book.add_worksheet(), book.add_format({"font_strikeout": True})
        for row, line in enumerate(table().splitlines()):
            sheet.write_row(row, 0, line.split(","), struck if row == 2 else None)
        sheet.set_row(4, options={"hidden": True})
    found = reading(out.getvalue())
    assert found.instance.to_dict()["agents"] == LISTS
    assert [(r.line, r.message[12:18]) for r in found.repairs] == [(3, "struck"), (5, "hidden")]


@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        ("Name of your roommate,Your name", "Kim {k},{name}"),
        ("Emergency contact name,Camper", "Kim {k},{name}"),
        ("Preferred name,Surname", "{first},{last}"),
        ("Preferred name,Full name", "{first},{name}"),
        ("STT,Họ và tên", "{k},{name}"),
    ],
)
def test_the_column_that_names_the_people(headings, cells):
    rows = [
        ",".join([cells.format(k=k, name=name, first=name[:-4], last=name[-3:]), *own])
        for k, (name, own) in enumerate(LISTS.items(), 1)
    ]
    assert lists("\n".join([f"{headings},1st,2nd,3rd", *rows])) == LISTS


def test_namesakes_with_a_short_code_after_the_choices():
    rows = [f"{name},Robot,Kite,k441{k}" for k, name in enumerate(["Ada", "Ben", "Ada", "Cy"])]
    assert refusal("\n".join(["Name,1st,2nd,Badge", *rows])).question.key == "repeats"


def test_second_rows_that_a_column_tells_apart_are_not_second_answers():
    rows = [
        f"{name},{name}@example.org,{'early' if k < 8 else 'late'},Robot,Kite"
        for k, name in enumerate("ABCDEFGHABC")
    ]
    text = "\n".join(["Name,Email,Turno,1st,2nd", *rows])
    assert refusal(text).question.key == "day" and list(lists(text, day="late")) == list("ABC")


def test_a_long_table_with_the_place_that_people_come_from():
    rows = [f"{name},St {name},{place},{k}" for name, own in LISTS.items() for k, place in enumerate(own, 1)]
    assert lists("\n".join(["Pupil,Current school,School applied for,Seq", *rows])) == LISTS


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ('+choice("Robot", bounds(1, 4));\n+chooser("Ada", [100, 50]);\n', "wassign"),
        ("<html><table>\n<tr><td>Ada Lee</td><td>Robot</td></tr>\n</table></html>", "web page"),
        ("n = 2;\npref = [| 1, 2\n | 2, 1 |];\n", "program"),
    ],
)
def test_other_languages_are_refused_by_name(text, kind):
    assert kind in str(refusal(text))


@pytest.mark.parametrize(
    "headings", ["★,★★,★★★", "Bronze,Silver,Gold", "Priority 1 (lowest),Priority 2,Priority 3 (highest)"]
)
def test_headings_that_end_with_the_best(headings):
    assert lists(table(f"Name,{headings}", lambda own: ",".join(own[::-1]))) == LISTS


def test_lists_of_what_people_cannot_do_are_warned_of():
    def ticks(own):
        return ",".join("x" * (place in own) for place in PLACES)

    headings = ",".join(["Name", *(f"Tick if not available [{place}]" for place in PLACES)])
    assert "do not want" in warnings(table(headings, ticks))
    assert "do not want" in warnings(table("Name,Cannot do 1,Cannot do 2,Cannot do 3"))


@pytest.mark.parametrize(
    ("name", "doubt"),
    [
        ("Lee, Ada", "same person as “Ada Lee”"),
        ("Adá Lee", "same person"),
        ("test", "a test"),
        ("Kiln", "both"),
    ],
)
def test_a_row_that_may_be_no_further_person(name, doubt):
    assert doubt in warnings(table() + f'"{name}",Kite,Loom,Robot\n')
