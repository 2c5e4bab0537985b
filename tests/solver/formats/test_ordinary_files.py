"""Made-up files in the shapes of real ones that were once misread, through the command line."""

import json
import re
from pathlib import Path

import pytest

from robustpop_site.cli import main

FOLDER = Path(__file__).with_name("ordinary")
CASES = json.loads((FOLDER / "expected.json").read_text())


@pytest.fixture
def convert(monkeypatch, capsys):
    monkeypatch.chdir(FOLDER)
    return lambda *args: (main(["convert", *args]), *capsys.readouterr())


@pytest.mark.parametrize("case", CASES, ids=lambda case: " ".join(case["args"])[-50:])
def test_ordinary_files(case, convert):
    status, out, err = convert(*case["args"])
    assert status == (2 if "asks" in case else 0), err
    assert re.search(case.get("asks") or case.get("warns") or r"read \d+ people", err)
    if status:
        return
    document = json.loads(out)
    seats = {name: job.get("capacity", 1) for name, job in document["jobs"].items()}
    found = {
        "lists": list(document["agents"].values()),
        "people": len(document["agents"]),
        "places": len(seats),
        "seats": seats,
        "total_seats": sum(seats.values()),
        "groups": {name: [g["capacity"], g["jobs"]] for name, g in document.get("groups", {}).items()},
    }
    assert {key: found[key] for key in case if key in found} == {k: v for k, v in case.items() if k in found}


def test_a_question_gives_each_answer_its_flag_and_a_preview(convert):
    _, _, err = convert("row-for-each-day.csv")
    assert "with --day mon: Ada: 1 Robot, 2 Bridge; Ben: 1 Bridge, 2 Robot" in err
    assert "with --day tue: Ada: 1 Garden, 2 Kite" in err
    status, _, err = convert("row-for-each-day.csv", "--day", "Tue")
    assert status == 0 and "read 3 people and 3 places. Ada: 1 Garden, 2 Kite" in err


def test_side_files_have_flags_for_their_roles(convert):
    name = "supervisor-number-and-name.limits.csv"
    files = [
        "simple.choices.csv",
        "--capacities",
        "supervisor-number-and-name.projects.csv",
        "--capacities",
        name,
    ]
    _, out, _ = convert(
        *files, "--side-columns", name, "seats", "Ideal workload", "--side-header-rows", name, "1"
    )
    assert json.loads(out)["groups"]["Kim"]["capacity"] == 2
    assert "no such table among" in convert(*files, "--side-columns", "other.csv", "seats", "B")[2]
    assert "must be one of place" in convert(*files, "--side-columns", name, "chairs", "B")[2]
    assert "not a whole number" in convert(*files, "--side-header-rows", name, "top")[2]
