"""Other people's files read with no option, to the figures that their sources give."""

import csv

import pytest

from solver.formats import Source, read

# The file, its capacities, and its people, places, seats and listed pairs.
SPREADSHEETS = [
    ("google-forms-dutch/dummy_data.csv", "experiments.txt", (32, 3, 32, 96)),
    ("long-table-no-header/test_prefs.csv", "experiment_data.txt", (50, 8, 50, 150)),
    ("ms-forms-preference-columns/dummy_data.xlsx", "experiments.txt", (3, 18, 88, 9)),
    ("ucl-choice-columns/student_preferences.csv", "project_capacities.csv", (20, 28, 34, 95)),
    ("rank-matrix-workbook/test3_n60_two_equal_solutions.xlsx", None, (60, 60, 60, 300)),
]


@pytest.mark.parametrize(("name", "capacities", "sizes"), SPREADSHEETS)
def test_spreadsheets(shared, name, capacities, sizes):
    path = shared / "data/spreadsheets" / name
    found = read(path, capacities=[path.with_name(capacities)] if capacities else [])
    instance = found.instance
    assert (len(instance.agents), len(instance.jobs), instance.capacity.sum(), instance.pairs) == sizes
    assert not found.counts["missing-capacity"]


@pytest.mark.parametrize("year", range(1, 9))
def test_glasgow_supervisors(shared, year):
    path = shared / f"data/preflib/00038-0000000{year}.soi"
    found = read(path, capacities=str(path.with_suffix(".dat")))
    rows = list(csv.reader(path.with_suffix(".dat").read_text().splitlines()))[1:]
    groups = found.instance.to_dict()["groups"]
    assert {name: (g["capacity"], set(g["jobs"])) for name, g in groups.items()} == {
        name: (int(limit), {f"Project {k}" for k in projects.split()}) for name, limit, projects in rows
    }
    assert found.repairs == []


@pytest.mark.parametrize(
    ("old", "new"),
    [("00038-00000008.soi", "00038-00000008.soi"), ("00039-00000001.toi", "00039-00000001.cat")],
)
def test_legacy_preflib_agrees_with_current(shared, old, new):
    first, second = (
        read(shared / "data" / path).instance.to_dict()
        for path in (f"preflib-legacy/{old}", f"preflib/{new}")
    )
    assert sorted(map(repr, first["agents"].values())) == sorted(map(repr, second["agents"].values()))


def test_conference_bids_leave_out_conflicts(shared):
    path = shared / "data/preflib/00037-00000003.csv"
    bids = [row[2] for row in csv.reader(path.read_text().splitlines())]
    assert read(path).instance.pairs == bids.count("yes") + bids.count("maybe")
    assert read(path.with_suffix(".cat")).instance.pairs == 667 * 526 - bids.count("conflict")


@pytest.mark.parametrize(("year", "students"), [("2017-2018", 928), ("2018-2019", 927)])
def test_wpi_matrices(shared, year, students):
    folder = shared / f"data/wpi/IQP{year}"
    own, theirs = folder / "student_preference.csv", folder / "project_preference.csv"
    instance = read(own, capacities=[folder / "project_capacity.csv"], job_preferences=theirs).instance
    (_, *centres), *rows = csv.reader(own.read_text().splitlines())
    assert (instance.model, len(instance.agents), instance.jobs) == ("two-sided", students, tuple(centres))
    assert instance.pairs == sum(float(cell) > 0 for row in rows for cell in row[1:])
    best = instance.agent_list(0)[0]
    assert best == [centre for centre, cell in zip(centres, rows[0][1:], strict=True) if float(cell) == 1]
    scores = {
        row[0].removesuffix(".0"): float(row[1])
        for row in list(csv.reader(theirs.read_text().splitlines()))[1:]
    }
    order = [scores[tie if isinstance(tie, str) else tie[0]] for tie in instance.job_list(0)]
    assert order == sorted(set(scores.values()), reverse=True)


def test_every_instance_file_reads_the_same_from_windows(shared):
    paths = [
        p
        for folder in ("glasgow", "graphmatching", "preflib-legacy")
        for p in (shared / "data" / folder).iterdir()
    ]
    for path in [p for p in paths if p.stat().st_size < 100_000]:
        saved = path.read_text().replace("\n", " \r\n").encode("utf-16")
        assert read(Source(saved)).instance == read(path).instance, path.name
