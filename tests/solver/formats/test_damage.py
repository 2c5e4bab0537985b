"""Damaged input gives an instance or our own error, and excessive input a quick refusal."""

import contextlib
import io
import json
import tracemalloc
import zipfile

import pytest
import xlsxwriter
from hypothesis import given, settings
from hypothesis import strategies as st

from solver import InputError, Instance
from solver.formats import Limits, Options, ReadError, Source, read, read_matching, write
from solver.formats.options import WORDS
from tests.solver.formats.helpers import LISTS, ods, source, xlsx
from tests.solver.formats.samples import TABLES
from tests.solver.formats.test_dialects import HOSPITALS, NAMES, TEXT

INSTANCE = Instance.from_dict({"model": "one-sided", "agents": LISTS})
SMALL = Limits(pairs=2000, names=2000)
SAMPLES = {
    "table": list(TABLES.values()),
    "text": [TEXT, "a1: b1 (b2 b3)\na2: b2"],
    "json": [json.dumps(HOSPITALS), json.dumps({"agents": LISTS, "groups": {"G": {"jobs": ["Robot"]}}})],
    "preflib": [
        NAMES + "2: 1,{2,3}\n1: 3,1",
        NAMES + "# CATEGORY NAME 1: y\n1: {1,2}",
        "2\n1,A\n2,B\n2,2,1\n2,1,2",
    ],
    "glasgow": [
        "0\n2\n1\n1 1\n2 (1)\n1 2 (1 2)",
        "1\n1\n2\n1 1\n2 3 1 2\n1 1 1 2\n2 2 3",
        "2 2 1\n1: 1 2\n2: 2\n1: 0: 1: 1\n2: 0: 1: 1\n1: 0: 1: 2: 1 2",
        "2 2\n1 1 2\n2 2 1\n1 2 1\n2 1 2",
        "2\n1\n1\n3\n1\n2\nfalse\n5\n3\n0 0\n1 0\n0 2 0 1",
    ],
    "graphmatching": [
        "@PartitionA a, c; @End @PartitionB b (1, 2); @End\n"
        "@PreferenceListsA a: b; @End @PreferenceListsB b: (a, c); @End"
    ],
    "graphml": [write(Instance.from_dict(HOSPITALS), "graphml").text],
}
SIDE_FILES = [
    "Project,Capacity,Supervisor,Supervisor capacity\nRobot,2,K,1\nBridge,1,K,1",
    "Supervisor,Capacity,Projects\nK,1,0 1",
    "2;Robot\n1;Bridge",
    "Robot: Ada, Ben",
    '{"Robot": 2}',
    "Name,Robot,Bridge\nAda,1,2\nBen,2,1",
    "Project,Student,Rank\nRobot,Ada,1\nRobot,Ben,2",
    "Ada,Robot\nBen,Bridge",
]
SCRAPS = [
    *(bytes([b]) for b in b',;\t\n\r"(){}[]:=#@<>\\ -.019\x00\xff'),
    "²".encode(),
    "٣".encode(),
    b"9" * 5000,
    b"1e99",
    b"NaN",
]


@st.composite
def damaged(draw, samples):
    sample = draw(st.sampled_from(samples))
    data = sample if isinstance(sample, bytes) else sample.encode()
    for _ in range(draw(st.integers(0, 4))):
        start = draw(st.integers(0, len(data)))
        end = start + draw(st.sampled_from((0, 0, 1, 1, 3, 12, 10_000)))
        other = draw(st.integers(0, len(data)))
        scrap = draw(st.sampled_from([b"", data[other : other + 9], *SCRAPS]) | st.binary(max_size=3))
        data = data[:start] + scrap + data[end:]
    return Source(data)


columns = st.sampled_from(["A", "B", "#3", "B:D", "Name", "#0", ""])
options = st.builds(
    Options,
    **{
        key: st.none() | st.none() | st.sampled_from(words) for key, words in WORDS.items() if key != "format"
    },
    header_row=st.none() | st.integers(0, 3),
    person_columns=st.lists(columns, max_size=1).map(tuple),
    choice_columns=st.lists(columns, max_size=2).map(tuple),
    rank_column=st.none() | columns,
)


def survives(*args, **more):
    with contextlib.suppress(InputError):
        instance = read(*args, limits=SMALL, **more).instance
        assert Instance.from_dict(instance.to_dict()) == instance


@pytest.mark.parametrize("format", SAMPLES)
@given(data=st.data())
def test_damaged_files(format, data):
    file = data.draw(damaged(SAMPLES[format]))
    survives(file)
    survives(file, Options(format=format))


@given(damaged(SAMPLES["table"]), options)
def test_wrong_options(file, options):
    survives(file, options)


@given(damaged(SIDE_FILES))
def test_damaged_side_files(file):
    main = Source.from_text(TABLES["long"])
    survives(main, capacities=[file])
    survives(main, job_preferences=file)
    with contextlib.suppress(InputError):
        assert set(read_matching(file, [INSTANCE]).matching) <= set(LISTS)


@settings(max_examples=15)
@given(
    damaged([xlsx(A=TABLES["long"]), ods(TABLES["long"]), b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(600)])
)
def test_damaged_workbooks(file):
    survives(file)


def inflating():
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/worksheets/sheet1.xml", b" " * 40_000_000)
    return out.getvalue()


def far_corner():
    out = io.BytesIO()
    with xlsxwriter.Workbook(out, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        sheet.write("A1", "Name")
        sheet.write("XFD1048576", "x")
    return out.getvalue()


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: "x" * 1_000_001, "limit of 1 MB"),
        (lambda: NAMES + "4000000000: 1,2", "limit of 1,000 listed pairs"),
        (lambda: NAMES + "4000000000:", "limit of 1,000 people"),
        (lambda: "# NUMBER ALTERNATIVES: 4000000000\n1: 1", "limit of 1,000 people or places"),
        (lambda: "0\n4000000000\n1\n1 1\n1 1 1", "limit of 1,000 people"),
        (lambda: '{"agents": ' + "[" * 900 * 1000, "limit|nested too deeply"),
        (lambda: '{"agents": {"A": [' + '"b",' * 200_000 + '"b"]}}', "limit of 1,000 listed pairs"),
        (lambda: "Ada: " + "b, " * 200_000, "limit of 1,000 listed pairs"),
        (lambda: "Ada: " + "(" * 900_000, "cannot hold another tie"),
        (lambda: "Name,1st,2nd\n" + "a,b,c\n" * 100_000, "limit for 1,000 listed pairs"),
        (lambda: '<!DOCTYPE g [<!ENTITY a "b">]><graphml>&a;</graphml>', "DOCTYPE"),
        (inflating, "inflates"),
        (far_corner, "inflates|cells"),
        (lambda: ods("a,b,c,d,e,f,g,h", repeat=1_000_000), "inflates|cells"),
    ],
)
def test_excess_is_refused_in_little_memory(make, cause):
    file = source(make())
    tracemalloc.start()
    try:
        with pytest.raises(ReadError, match=cause):
            read(file, limits=Limits(1_000_000, 1000, 1000))
        assert tracemalloc.get_traced_memory()[1] < 20_000_000
    finally:
        tracemalloc.stop()


def test_deep_json_is_refused_whatever_the_limits():
    with pytest.raises(ReadError, match="nested too deeply"):
        read(source('{"agents": ' + "[" * 100_000))


def test_commas_inside_names_do_not_count_towards_the_limit():
    text = json.dumps({"model": "one-sided", "agents": {'"' + "," * 5000: ["b"]}})
    assert read(source(text), limits=Limits(pairs=10, names=10)).instance.pairs == 1
