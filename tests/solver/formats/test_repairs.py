"""Each repair is made, and reported with its row."""

import unicodedata

import pytest

from tests.solver.formats.helpers import document, lists, reading, refusal, repairs

HEAD = "Name,Choice 1,Choice 2,Choice 3\n"


@pytest.mark.parametrize(
    ("text", "line"),
    [
        ("Title\n\n" + HEAD + "Ada,Robot,Bridge,robot", 4),
        ("# A comment\nAda: Robot, Bridge, Robot", 2),
        ("Name,Project,Rank\nAda,Robot,1\nAda,Bridge,2\nAda,Robot,3", 4),
        ('{"agents": {\n"Ada": ["Robot", ["Bridge", "Robot"]]}}', 2),
    ],
)
def test_a_choice_given_twice_keeps_the_first(text, line):
    assert lists(text) == {"Ada": ["Robot", "Bridge"]}
    assert ("repeated-choice", line) in repairs(text)


@pytest.mark.parametrize(
    ("later", "earlier"),
    [
        ("2026/03/01 1:00:00 p.m. CET", "2026/03/01 11:00:00 a.m. CET"),
        ("01/04/2026 09:00", "31/03/2026 09:00"),
        ("4/1/26 9:00:00", "3/31/26 10:00:00"),
        ("01.02.2026 09:00", "02.01.2026 09:00"),
        ("1 Apr 2026 09:00", "2 Mar 2026 09:00"),
        ("46100.5", "46099.9"),
    ],
)
def test_the_latest_answer_is_kept_wherever_its_row_is(later, earlier):
    text = f"Timestamp,{HEAD}{later},Ada,Robot,Bridge\n{earlier},ada ,Garden,Robot"
    assert lists(text) == {"Ada": ["Robot", "Bridge"]}
    assert repairs(text) == [("answered-twice", 3)]


@pytest.mark.parametrize(
    "text",
    [
        HEAD + "Ada,Garden,Robot\nAda,Robot,Bridge",
        "Email," + HEAD + "ADA@example.org,Ada,Garden,Robot\nada@example.org,A.,Robot,Bridge",
        "ID,Start time," + HEAD + "1,3/1/26 9:00,Ada,Garden,Robot\n2,3/1/26 9:30,Ada,Robot,Bridge",
        "Name,Project,Rank\nAda,Garden,1\nAda,Robot,2\nAda,Robot,1\nAda,Bridge,2",
        "Ada: Garden\nAda: Robot, Bridge",
        '{"model": "one-sided", "agents": {"Ada": ["Garden"], "Ada": ["Robot", "Bridge"]}}',
    ],
)
def test_without_times_the_last_answer_is_the_latest(text):
    assert lists(text) == {"Ada": ["Robot", "Bridge"]}
    assert "answered-twice" in dict(repairs(text))


def test_two_people_with_one_name_stay_two():
    text = "Student ID," + HEAD + "11,Ada,Robot\n12,Ada,Bridge"
    assert lists(text) == {"Ada (11)": ["Robot"], "Ada (12)": ["Bridge"]}


def test_a_class_number_does_not_merge_people():
    assert len(lists("Class ID," + HEAD + "5,Ada,Robot\n5,Ben,Bridge\n5,Cy,Robot")) == 3


def test_a_row_with_no_name_or_no_choices_is_kept():
    text = HEAD + "Ada,Robot\n,Bridge,Robot\nCy,,,"
    assert lists(text) == {"Ada": ["Robot"], "Row 3": ["Bridge", "Robot"], "Cy": []}
    assert repairs(text) == [("person-name", 3), ("no-choices", 4)]


@pytest.mark.parametrize("heading", ["Who is your partner?", "How many projects do you want?"])
def test_a_wish_that_is_not_modelled_is_named(heading):
    assert repairs(f"Name,Choice 1,Choice 2,{heading}\nAda,Robot,Bridge,2") == [("not-modelled", 1)]


def test_a_cell_that_is_no_rank_is_reported():
    text = "Name,Rank [Robot],Rank [Bridge]\nAda,1,2\nBen,1,whatever\nCy,2,1"
    assert lists(text)["Ben"] == ["Robot"] and repairs(text) == [("unreadable-cell", 3)]


def test_a_pair_that_one_side_lists_is_reported_on_that_side():
    found = reading("Ada: Robot\nBen: Robot\nCy: Bridge", rankings="Robot: Ada, Cy\nBridge: Cy")
    assert [(r.kind, r.place, r.line) for r in found.repairs] == [
        ("one-sided-pair", "file", 2),
        ("one-sided-pair", "second", 1),
    ]


def test_a_job_missing_from_the_capacities_gets_a_suggestion():
    text, seats = HEAD + "Ada,Robot,Bridge\nBen,Robto,Bridge", "Robot,2\nBridge,3"
    [repair] = reading(text, seats).repairs
    assert (repair.kind, repair.line, repair.suggestion) == ("missing-capacity", 3, ("Robto", "Robot"))
    assert document(text, seats)["jobs"]["Robto"] == {}
    assert lists(text, seats, same_job=(repair.suggestion,))["Ben"] == ["Robot", "Bridge"]
    assert lists(text, seats, unlisted_jobs="drop")["Ben"] == ["Bridge"]


def test_a_slip_is_noticed_without_capacities_too():
    [repair] = reading("Ada: Robot\nBen: Robot\nCy: Robot\nDi: Robot\nEd: Robto").repairs
    assert (repair.line, repair.suggestion) == (5, ("Robto", "Robot"))


def test_capacities_for_other_jobs_altogether_are_questioned():
    assert refusal(HEAD + "Ada,Robot,Bridge", "Kiln,2\nPond,3").question.key == "unlisted_jobs"


def test_case_and_unicode_form_do_not_make_new_jobs():
    apart = unicodedata.normalize("NFD", "Café")
    found = reading(f"{HEAD}Ada,CAFÉ,C++\nBen,{apart},C#\nCy,Café,C").instance
    assert found.jobs == ("Café", "C++", "C#", "C")


@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        *(("cp1252", name) for name in ("Zoë", "Müller", "João Conceição", "Øystein Å", "O’Neil", "Größe")),
        ("cp1250", "Michał Wójcik"),
        ("cp1251", "Иван Петров"),
        ("cp1253", "Μαρία Παππά"),
        ("mac-roman", "René Müller"),
        ("gbk", "张伟明"),
        ("gbk", "陈丽"),
        ("cp932", "田中さくら"),
        ("cp949", "김민준"),
    ],
)
def test_code_pages(encoding, name):
    found = reading(f"{HEAD}{name},Robot".encode(encoding))
    assert found.instance.agents == (name,)
    assert [(question.key, question.assumed) for question in found.questions] == [("encoding", True)]


def test_a_code_page_can_be_named():
    data = f"{HEAD}Dvořák,Robot".encode("cp1250")
    assert list(lists(data, encoding="cp1250")) == ["Dvořák"]
    assert "encoding" in str(refusal(data, encoding="no-such-thing"))


def test_one_stray_byte_does_not_spoil_utf8():
    data = f"{HEAD}李,Robot\n".encode() + "Zoë,Robot".encode("cp1252")
    assert list(lists(data)) == ["李", "Zoë"] and repairs(data) == [("caution", 3)]
