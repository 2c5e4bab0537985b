import csv
import json
import re
from pathlib import Path

import openpyxl
import pytest

from robustpop_site.cli import main

FILES = {"monday.txt": "Ada: Robot, Kite\n", "tuesday.txt": "Ada: Robot\n=Ben: Kite\n"}


@pytest.fixture
def rounds(tmp_path, monkeypatch, capsys):
    for name, text in FILES.items():
        (tmp_path / name).write_text(text)
    monkeypatch.chdir(tmp_path)

    def run(line, status=0):
        assert main(["rounds", *line.split()]) == status
        return capsys.readouterr()

    return run


def test_a_file_for_each_time_slot(rounds):
    greedy = rounds("monday.txt tuesday.txt --json")
    assert json.loads(greedy.out)["places"] == {"Ada": ["Robot", None], "=Ben": [None, "Kite"]}
    fullest = json.loads(rounds("monday.txt tuesday.txt --json --place most").out)
    assert fullest["places"] == {"Ada": ["Kite", "Robot"], "=Ben": [None, "Kite"]}
    assert (fullest["names"], len(fullest["rounds"])) == (["monday.txt", "tuesday.txt"], 2)


@pytest.mark.parametrize(
    ("flags", "places"),
    [
        ("--each 2", ["Robot", "Kite"]),
        ("--each 2 --each-of Ada 1", ["Robot"]),
        ("--slots Mon Tue Wed", ["Robot", "Kite", None]),
        ("--slots Mon Tue --same-twice", ["Robot", "Robot"]),
        ("--each 2 --ban Ada Robot", ["Kite"]),
    ],
)
def test_one_set_of_lists(rounds, flags, places):
    assert json.loads(rounds(f"monday.txt {flags} --json").out)["places"] == {"Ada": places}


def test_absence_is_told_from_having_no_place(rounds):
    Path("days.csv").write_text("Name,Day,1st,2nd\nAda,Mon,Kite,\nBen,Mon,Kite,\nAda,Tue,Robot,Kite\n")
    timetable = json.loads(rounds("days.csv --pin Ada Kite --output t.csv --json").out)
    assert timetable["places"]["Ben"] == [None, None]
    assert timetable["absent"] == {"Ben": [1]}
    assert Path("t.csv").read_text("utf-8-sig").splitlines()[1:] == ["Ada,Kite,Robot", "Ben,,(absent)"]


def test_the_text_and_the_files(rounds):
    saving = "--output t.csv --output t.xlsx --output t.html --output t.json"
    out = rounds(f"monday.txt tuesday.txt --slots Mon <b> --place most {saving}").out
    assert out.startswith("Everyone has a place in each of their time slots")
    assert re.search(r"Mon +Ada +Kite +Robot", out) and "would win by 1 vote" in out
    rows = list(csv.reader(Path("t.csv").read_text("utf-8-sig").splitlines()))
    assert rows == [["Person", "Mon", "<b>"], ["Ada", "Kite", "Robot"], ["'=Ben", "(absent)", "Kite"]]
    book = openpyxl.load_workbook("t.xlsx")
    assert book.sheetnames == ["By person", "By place", "Rounds", "Moves"]
    assert [row[:3] for row in book["By place"].values][1:] == [
        ("Kite", "Mon", "Ada"),
        ("Kite", "<b>", "=Ben"),
        ("Robot", "<b>", "Ada"),
    ]
    assert "&lt;b&gt;" in Path("t.html").read_text() and "<b>" not in Path("t.html").read_text()
    assert json.loads(Path("t.json").read_text())["placed"] == 3


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("monday.txt tuesday.txt --each 2", "with time slots a person has one place in each"),
        ("monday.txt --each-of Ada two", "'Ada' needs a whole number, not 'two'"),
        ("monday.txt --slots Mon Mon", "two time slots are called 'Mon'"),
        ("monday.txt --goal lottery", "a lottery's chances would not hold"),
    ],
)
def test_bad_flags(rounds, line, message):
    assert message in rounds(line, 2).err


def test_the_guides_example_runs_and_it_lists_every_key():
    guide, scope = (Path(__file__).parents[3] / "docs/rounds.md").read_text(), {}
    exec(re.search(r"```python\n(.*?)```", guide, re.DOTALL)[1], scope)
    assert [key for key in scope["timetable"] if f"`{key}`" not in guide] == []


def test_one_file_gives_all_its_time_slots(rounds, capsys):
    Path("camp.csv").write_text(
        "Name,Day,1st,2nd\nAda,Mon,Robot,Kite\nAda,Tue,Robot,Kiln\nBen,Tue,Kite,Kiln\n"
    )
    timetable = json.loads(rounds("camp.csv --json").out)
    assert timetable["names"] == ["Mon", "Tue"]
    assert timetable["places"] == {"Ada": ["Robot", "Kiln"], "Ben": [None, "Kite"]}
    assert "were read as Mon and Tue" in rounds("camp.csv --slots tue Mon", 2).err
    assert main(["solve", "camp.csv"]) != 0
    assert "`robustpop rounds` gives a place in each" in capsys.readouterr().err


def test_a_column_gives_people_their_own_numbers(rounds):
    Path("own.csv").write_text("Name,Number of courses,1st,2nd\nAda,2,Robot,Kite\nBen,,Kiln,Robot\n")
    assert json.loads(rounds("own.csv --json").out)["places"] == {"Ada": ["Robot", "Kite"], "Ben": ["Kiln"]}
