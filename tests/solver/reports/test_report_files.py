import csv
import io
import json
import zipfile
from dataclasses import replace
from datetime import UTC, datetime
from html.parser import HTMLParser

import openpyxl
import pytest
import python_calamine

from solver import InputError, Instance, solve, spreadsheet
from solver.checking.report import verify_certificate
from solver.reports import FORMATS, DrawRecord, Extras, Report

SPRING = {
    "model": "one-sided",
    "agents": {"Ada": ["Robot", "Bridge"], "Ben": ["Robot"], "Cy": [], "Di": [["Kiln", "Garden"]]},
    "jobs": {"Robot": {}, "Bridge": {"capacity": 2}, "Kiln": {}, "Garden": {"capacity": 0}},
}
SUMMER = SPRING | {"agents": SPRING["agents"] | {"Ada": ["Bridge", "Robot"]}}
CROWDED = {"model": "one-sided", "agents": {name: ["X", "Y", "Z"] for name in ("Ada", "Ben", "Cy")}}
AWKWARD = [
    *("=A1", "+1", "-2", "@SUM(A1)", " =1+1", "\t=1", "＝1", "'quoted", "{=A1}", "007", "__proto__", "李"),
    *('a,"b"\nc', "<r>rich</r>", "<script>alert(1)</script>", "http://example.org", "1e5", "TRUE"),
]


def report_of(*documents, names=("Spring", "Summer"), options=None, **fields):
    versions = [Instance.from_dict(document) for document in documents]
    solution = solve(versions, **(options or {})).to_dict()
    fields = {"title": "Projects", "date": datetime(2030, 1, 2, 3, 4, tzinfo=UTC), **fields}
    return Report(names=names[: len(versions)], versions=versions, solution=solution, **fields)


def awkward_report():
    document = {"model": "one-sided", "agents": {name: [name] for name in AWKWARD}}
    extras = Extras(["=heading"], {name: [name] for name in AWKWARD})
    return report_of(document, names=["=version"], title="=<b>title", extras=extras)


def csv_rows(report):
    return list(csv.reader(io.StringIO(FORMATS["csv"].render(report).decode("utf-8-sig"), newline="")))


def sheets(report):
    book = openpyxl.load_workbook(io.BytesIO(FORMATS["xlsx"].render(report)))
    return {sheet.title: [list(row) for row in sheet.values] for sheet in book}


class Page(HTMLParser):
    def __init__(self, report):
        super().__init__()
        self.tags, self.texts = set(), []
        self.feed(FORMATS["html"].render(report).decode())

    def handle_starttag(self, tag, attrs):
        self.tags.add(tag)

    def handle_data(self, data):
        self.texts.append(data)


def test_csv_has_everyone_in_order_with_ranks_and_extra_columns():
    extras = Extras(["Number", "Tutor"], {"Ben": ["007", "Eve"], "Cy": ["8"], "Gone": ["9", "Eve"]})
    assert csv_rows(report_of(SPRING, SUMMER, extras=extras)) == [
        ["Person", "Place", "Rank in Spring", "Rank in Summer", "Number", "Tutor"],
        ["Ada", "Bridge", "2", "1", "", ""],
        ["Ben", "Robot", "1", "1", "007", "Eve"],
        ["Cy", "", "", "", "8", ""],
        ["Di", "Kiln", "1", "1", "", ""],
    ]


def test_no_csv_cell_starts_a_formula_and_each_can_be_read_back():
    header, *rows = csv_rows(awkward_report())
    assert header[-1] == "'=heading"
    for name, (person, place, _, extra) in zip(AWKWARD, rows, strict=True):
        assert person == place == extra
        assert person.removeprefix("'") == name
        assert not person.lstrip().startswith(tuple("=+-@＝"))


def test_a_workbook_keeps_names_as_text():
    report = awkward_report()
    assert sheets(report)["Allocation"][1:] == [[name, name, 1, name] for name in AWKWARD]
    with zipfile.ZipFile(io.BytesIO(FORMATS["xlsx"].render(report))) as archive:
        cells = b"".join(archive.read(name) for name in archive.namelist() if "worksheets/" in name)
    assert b"<f>" not in cells and b"<f " not in cells and b"<hyperlink" not in cells


def test_a_workbook_lists_places_and_the_unmatched():
    book = sheets(report_of(SPRING, extras=Extras(["Number"], {"Cy": ["8"]})))
    assert list(book) == ["Allocation", "By place", "Unmatched", "Votes", "Voters", "Check", "About"]
    assert book["By place"] == [
        ["Place", "Seats", "Filled", "Person", "Rank", "Number"],
        ["Robot", 1, 1, "Ben", 1, None],
        ["Bridge", 2, 1, "Ada", 2, None],
        ["Kiln", 1, 1, "Di", 1, None],
        ["Garden", 0, 0, None, None, None],
    ]
    assert book["Unmatched"] == [["Person", "Places listed", "Number"], ["Cy", 0, "8"]]


def test_the_votes_of_a_fallback_add_up_to_its_margin():
    book = sheets(report_of(CROWDED))
    assert book["Votes"][1] == ["Spring", "Strongest rival", 1, 2, 0, "Loses by 1 vote"]
    voters = [row for row in book["Voters"] if row[1] == "Strongest rival"]
    assert sorted(row[4] for row in voters) == ["The other", "The other", "This allocation"]
    assert all((side == "The other") == (there < here) for *_, side, _, _, here, there in voters if there)


@pytest.mark.parametrize("model", ["one-sided", "indifferent-jobs", "two-sided"])
def test_a_popular_result_loses_no_vote_and_every_vote_has_its_voters(model):
    jobs = {job: spec | {"ranking": ["Ada", "Ben", "Di"]} for job, spec in SPRING["jobs"].items()}
    book = sheets(report_of(SPRING | {"model": model, "jobs": jobs}))
    votes = [dict(zip(book["Votes"][0], row, strict=True)) for row in book["Votes"][1:]]
    assert len(votes) >= 3
    for vote in votes:
        sides = [row[4] for row in book["Voters"] if row[1] == vote["Other allocation"]]
        assert sides.count("This allocation") == vote["People for this"] + vote.get("Seats for this", 0)
        assert sides.count("The other") == vote["People for the other"] + vote.get("Seats for the other", 0)
        assert not vote["Outcome"].startswith("Loses")


def test_rows_past_a_sheets_limit_go_on_to_another(monkeypatch):
    monkeypatch.setattr(spreadsheet, "SHEET_ROWS", 3)
    book = sheets(report_of(SPRING))
    assert [row[0] for row in book["Allocation"] + book["Allocation 2"]] == [
        "Person",
        "Ada",
        "Ben",
        "Cy",
        "Person",
        "Di",
    ]


def test_json_holds_a_certificate_that_proves_its_matching():
    report = report_of(SPRING, SUMMER, pins=[("Di", "Kiln")])
    document = json.loads(FORMATS["json"].render(report))
    assert verify_certificate(report.versions, document["matching"], document["certificate"])
    assert (document["version_names"], document["pins"]) == (["Spring", "Summer"], [["Di", "Kiln"]])


def test_the_printed_report_says_how_to_make_it_again():
    report = report_of(SPRING, SUMMER, options={"seed": 417}, bans=[("Di", "Garden")])
    wanted = {"Projects", "Spring", "Summer", "417", "2030-01-02 03:04 UTC", "Di: Garden", "Ada"}
    assert wanted | {report.solution["method"]["text"], report.verdict.headline} <= set(Page(report).texts)


def test_the_printed_report_keeps_names_as_text():
    page = Page(awkward_report())
    assert not page.tags & {"script", "b", "r"}
    assert {*AWKWARD, "=<b>title"} <= set(page.texts)


def test_with_no_allocation_the_files_give_the_reason():
    report = report_of(CROWDED, options={"fallback": False})
    reason = report.solution["reason"]["text"]
    assert list(book := sheets(report)) == ["About"]
    assert ["Reason", reason] in book["About"]
    assert reason in Page(report).texts


@pytest.mark.parametrize("key", FORMATS)
def test_an_empty_instance_has_every_file(key):
    assert FORMATS[key].render(report_of({"model": "one-sided", "agents": {}}))


@pytest.mark.parametrize("name", ["x" * 32_768, "😀" * 16_384])
def test_a_text_too_long_for_a_cell_is_refused_with_its_place(name):
    report = report_of({"model": "one-sided", "agents": {"Ada": ["Robot"], "Ben": [name]}})
    with pytest.raises(InputError, match=r"sheet Allocation, cell B3: .* 32,767 characters"):
        FORMATS["xlsx"].render(report)
    assert csv_rows(report)[2][1] == name


def test_two_readers_get_back_every_text_of_a_workbook():
    texts = ["x" * 32_767, " a ", "a\r\nb", "\x07", "_x0041_", "_x005F_", "&amp;<", "{0}", "\uffff"]
    headings = [f"h{k}" for k in range(28)]
    data = spreadsheet.workbook(
        [spreadsheet.Table("A & B", headings, [[text] * 27 + [1.5] for text in texts])]
    )
    book = python_calamine.CalamineWorkbook.from_filelike(io.BytesIO(data))
    assert book.get_sheet_by_name("A & B").to_python()[1:] == [[text] * 27 + [1.5] for text in texts]
    sheet = openpyxl.load_workbook(io.BytesIO(data)).active
    assert (sheet["AB2"].value, sheet["A1"].font.b, sheet.freeze_panes) == (1.5, True, "A2")
    assert sheet.auto_filter.ref == "A1:AB10"


RULED = {
    "model": "one-sided",
    "agents": {"Ada": ["Kiln", "Robot"], "Ben": ["Robot"], "Cy": ["Robot"], "Di": []},
    "jobs": {"Robot": {}, "Kiln": {"capacity": 3, "minimum": 3, "may_close": True}, "Loft": {"capacity": 2}},
    "weights": {"Ada": 2},
    "assigned": {"Di": "Loft"},
}


def test_the_files_carry_rules_closed_places_the_assigned_and_leftovers():
    report = report_of(RULED, options={"leftovers": True, "place": "most"})
    ((lucky, _),), book = report.solution["leftovers"].items(), sheets(report)
    rows = {row[0]: row[1:] for row in csv_rows(report)}
    assert rows[lucky] == ["Loft", "", "Leftover seat, not their choice"]
    assert rows["Di"] == ["Loft", "", "Assigned in advance"]
    assert book["Unmatched"][1:] == [[({"Ben", "Cy"} - {lucky}).pop(), 1]]
    assert ["Kiln", 3, 0, None, None, "Does not run"] in book["By place"]
    assert book["Rules"][1:] == [
        ["Minimum of a place", "Kiln", 3],
        ["May close", "Kiln", "yes"],
        ["Weight of a vote", "Ada", 2],
        ["Assigned in advance", "Di", "Loft"],
    ]
    assert book["Votes"][0][2] == "Weighted votes for this"
    assert all(
        sum(row[2:5]) == 4 and not row[5].startswith(("Loses", "No vote")) for row in book["Votes"][1:]
    )
    texts = Page(report).texts
    assert {"Weight of a vote", "Leftover seat, not their choice"} <= set(texts)
    assert any(text.endswith("Not running: Kiln.") for text in texts)
    assert (
        Instance.from_dict(json.loads(FORMATS["json"].render(report))["instances"][0]) == report.versions[0]
    )


def test_a_lottery_has_its_chances_before_any_draw():
    report = report_of(CROWDED, options={"goal": "lottery"})
    undrawn = replace(report, solution=report.solution | dict.fromkeys(("matching", "size", "versions")))
    assert [row[:4] for row in csv_rows(undrawn)[1:4]] == [
        ["Ada", place, str(rank), "33.33"] for rank, place in enumerate("XYZ", 1)
    ]
    assert list(sheets(undrawn)) == ["Chances", "Check of the lottery", "About"]
    assert "Nothing has been drawn yet." in Page(undrawn).texts
    document = json.loads(FORMATS["json"].render(undrawn))
    assert (document["draws"], document["lottery"]["draw"]) == ([], None)


def test_every_draw_is_in_every_file():
    draws = [
        DrawRecord(by, datetime(2030, 1, 2, hour, tzinfo=UTC), seed)
        for by, hour, seed in (("Eve", 9, "=1"), ("Flo", 10, 7))
    ]
    report = report_of(CROWDED, options={"goal": "lottery", "seed": 7}, draws=draws)
    first, last = sheets(report)["Draws"][1:]
    assert first[:4] == [1, "Eve", "2030-01-02 09:00 UTC", "=1"]
    assert (last[4], last[6]) == (report.solution["lottery"]["draw"]["ticket"], "yes")
    assert csv_rows(report)[1][3:] == [
        "X 33.33%; Y 33.33%; Z 33.33%",
        "1: seed =1, 2030-01-02 09:00 UTC, by Eve; 2: seed 7, 2030-01-02 10:00 UTC, by Flo",
    ]
    assert {"Eve", "Flo", "=1"} <= set(Page(report).texts)
    assert [draw["by"] for draw in json.loads(FORMATS["json"].render(report))["draws"]] == ["Eve", "Flo"]
