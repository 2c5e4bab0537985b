"""Every filled cell is used, carried along or reported."""

import csv
import io
import json
import re

from hypothesis import given, settings
from hypothesis import strategies as st

from solver.formats import ReadError
from solver.formats.cells import as_name, clean, fold, fold_all, mend_all
from solver.formats.names import loose, loose_all
from solver.formats.report import ReadContext
from solver.formats.tables import delimited
from solver.formats.tables.bulk_cells import split_at_once
from solver.formats.tables.sheet import sheet_of
from solver.formats.tables.table import letter
from tests.solver.formats.helpers import reading
from tests.solver.formats.samples import CHOSEN, EXPORTS, TABLES, table

TOKEN = "Zq7x"
SEATS = [
    "Project,Capacity,Supervisor,Supervisor capacity\nRobot,2,Kim,3\nBridge,2,Kim,3\nGarden,1,,",
    "Robot,2\nBridge,1\nGarden,1",
    "Project\nRobot\nBridge\nGarden",
    "Project,Seats,1st,2nd\nRobot,2,Ada,Ben\nBridge,1,Cy,Ada\nGarden,1,Cy,",
]
RANKINGS = [
    "Student,Robot,Bridge,Garden\nAda,2,1,2\nBen,1,3,\nCy,3,2,1",
    "Project,Student,Rank\nRobot,Ada,1\nRobot,Ben,2\nBridge,Cy,1\nBridge,Ada,2",
    "Robot,Bridge,Garden\nBen,Ada,Cy\nAda,Cy,Ada",
    "Student,GPA\nAda,3.1\nBen,3.9\nCy,3.1",
]
ROLES = {"file": list(TABLES.values()), "seats": SEATS, "second": RANKINGS}


def read_as(role, rows):
    out = io.StringIO()
    csv.writer(out).writerows(rows)
    files = {"file": table("Name,1st,2nd,3rd", CHOSEN), "seats": (), "second": None} | {role: out.getvalue()}
    return reading(*files.values())


@st.composite
def changed_tables(draw, cells):
    """A sample with a few cells written over or added, and where the last one went."""
    role = draw(st.sampled_from(["file", "file", "seats", "second"]))
    samples = [text for text in ROLES[role] if text not in EXPORTS.values()]
    rows = list(csv.reader(io.StringIO(draw(st.sampled_from(samples)))))
    for cell in draw(cells):
        row, column = draw(st.integers(2, len(rows))), draw(st.integers(0, len(rows[0])))
        rows += [[]] * (row == len(rows))
        rows[row] = [*rows[row], *[""] * (column + 1 - len(rows[row]))]
        rows[row][column] = cell
    return role, rows, (row + 1, column)


@settings(max_examples=200)
@given(changed_tables(st.just([TOKEN])))
def test_a_word_planted_in_any_cell_comes_out_or_is_pointed_at(case):
    role, rows, (line, column) = case
    try:
        found = read_as(role, rows)
    except ReadError as error:
        assert error.problems
        return
    kept = json.dumps([found.instance.to_dict(), found.extras.rows])
    reports = [repair for repair in found.repairs if repair.place == role]
    headings = [f"column {letter(column)}", *(f"“{h}”" for h in rows[0][column : column + 1])]
    by_column = any(r.message.startswith(f"{heading} was not read") for r in reports for heading in headings)
    by_word = any(TOKEN in repair.message for repair in found.repairs)
    assert TOKEN in kept or by_word or by_column or any(repair.line == line for repair in reports)


@settings(max_examples=200)
@given(
    changed_tables(
        st.lists(st.sampled_from(["", "Ada", "Robot", "2", "n/a", "#REF!", "# x", "Total"]), min_size=1)
    )
)
def test_the_account_covers_every_filled_cell(case):
    role, rows, _ = case
    try:
        found = read_as(role, rows)
    except ReadError as error:
        assert error.problems
        return
    [account] = [account for account in found.cells if account.place == role]
    assert account.used + account.carried + account.reported == account.filled
    assert bool(account.reported) <= any(repair.place == role for repair in found.repairs)
    if not any(question.key == "rows" for question in found.questions) and role == "file":
        assert account.filled == sum(bool(cell) for row in rows for cell in row)
        assert bool(account.carried) <= bool(found.extras.columns)


def test_the_account_covers_rows_beyond_the_sample():
    rows = [["Name", "1st", "2nd"], *([f"P{k}", f"A{k % 7}", f"B{k % 5}"] for k in range(5000))]
    rows[3334].append("late")
    rows[4445][1] = "n/a"
    found = read_as("file", rows)
    assert found.extras.rows["P3333"] == ["late"] and [repair.line for repair in found.repairs] == [4446]
    assert (found.cells[0].filled, found.cells[0].carried, found.cells[0].reported) == (15_004, 1, 1)


@given(
    st.lists(
        st.text("aE 1.0,+-_'=\n\0é", max_size=6) | st.from_regex(re.compile(r"\d\.0|1e\+05"), fullmatch=True)
    )
)
def test_work_on_many_texts_at_once_equals_work_on_each(texts):
    assert fold_all(texts) == list(map(fold, texts)) and loose_all(texts) == list(map(loose, texts))
    assert all(mend_all(mend, texts) == list(map(mend, texts)) for mend in (clean, as_name))


CELLS = st.sampled_from(
    ["", "a", '"a"', ' "a,""b"" é"', "a long name 1", "a long name 2", "a\0", " a", '"', 'a"b']
)


@given(st.lists(st.lists(CELLS, max_size=4).map(",".join), min_size=1, max_size=5).map("\n".join))
def test_a_text_split_at_once_has_the_cells_of_its_rows(text):
    if (cells := split_at_once(text, ",")) is None:
        assert re.search('(^|[,\n])(a?"b?($|[,\n])|a\0)', text)
    else:
        by_rows = delimited.read_delimited(text, "file", ReadContext(), ",")
        assert sheet_of(*cells, "file", ReadContext()).top(9) == by_rows.top(9)
