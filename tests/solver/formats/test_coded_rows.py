"""Reading plain codes all at once gives what reading line by line does."""

import re

import pytest
from hypothesis import given

from solver.formats import Source, coded_rows, glasgow, graphmatching, read
from tests.solver.strategies import document, randoms


def written(rng, instance, dialect):
    """The instance as a file, with short or long codes and uneven spacing."""
    pad, comma = rng.choice(("", "0000000", "00000000")), "," if dialect is graphmatching else " "

    def code(name):
        return f"{name[0]}{pad}{name[1:]}"

    def listed(ranking):
        choices = (code(tie) if isinstance(tie, str) else f"({listed(tie)})" for tie in ranking)
        return (comma + rng.choice(("", " ", "\t"))).join(choices)

    agents, jobs = instance["agents"], instance["jobs"]
    if dialect is glasgow:
        lines = [f"{code(name)} {listed(row)}" for name, row in agents.items()]
        lines += [f"{code(name)} {job['capacity']} {listed(job['ranking'])}" for name, job in jobs.items()]
        return rng.choice(("\n", "\n\n")).join(["0", str(len(agents)), str(len(jobs)), *lines])
    sections = {
        "PartitionA": listed(agents),
        "PartitionB": ", ".join(f"{code(name)} ({job['capacity']})" for name, job in jobs.items()),
        "PreferenceListsA": "\n".join(f"{code(name)}: {listed(row)};" for name, row in agents.items() if row),
        "PreferenceListsB": "".join(
            f"{code(name)} :\n{listed(job['ranking'])} ;" for name, job in jobs.items()
        ),
    }
    return "".join(f"@{name}\n{body}\n@End\n" for name, body in sections.items())


@pytest.mark.parametrize(("dialect", "pattern"), [(glasgow, "_CODED_LINES"), (graphmatching, "_CODED_LISTS")])
@given(rng=randoms)
def test_both_ways_of_reading_agree(dialect, pattern, rng):
    instance = document(rng, "two-sided")
    source = Source(written(rng, instance, dialect).encode(), "lists.txt")
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(coded_rows, "BULK", rng.choice((1, 10**9)))
        at_once = read(source)
        patch.setattr(dialect, pattern, re.compile("never"))
        by_line = read(source)
    assert at_once.instance == by_line.instance
    assert at_once.repairs == by_line.repairs
    unpadded = {
        re.sub("0+(?=.)", "", name): len(row) for name, row in at_once.instance.to_dict()["agents"].items()
    }
    assert unpadded == {name: len(row) for name, row in instance["agents"].items()}
