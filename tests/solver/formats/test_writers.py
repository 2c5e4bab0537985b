"""What is exported reads back the same, or warns of what the format cannot hold."""

import csv
import io

import networkx
import pytest
from hypothesis import given
from hypothesis import strategies as st

from solver import MODELS, Instance
from solver.formats import WRITERS, Source, read, write
from tests.solver import strategies

AWKWARD = [
    *(
        "007",
        "7",
        "1.0",
        "__proto__",
        "=A1",
        "+1",
        "-",
        "@x",
        "'=A1",
        "李",
        "a/b",
        "a",
        "A",
        " a",
        "a\nb",
        "\r",
        "",
    ),
    *(
        '"',
        "a, b",
        "(a)",
        "a: b",
        "#a",
        "[jobs]",
        "a = 2",
        "Total",
        "None",
        "Rank",
        "\\",
        "<&>",
        "é",
        "e\u0301",
        "\x00",
    ),
]
ORDINARY = [
    "007",
    "__proto__",
    "=A1",
    "李",
    "Lee, Ada",
    "Optics (advanced)",
    "O'Neil",
    "Zoë",
    "-5",
    "Project 1",
    "C#",
]


@st.composite
def instances(draw, names, more):
    rng = draw(strategies.randoms)
    document = strategies.with_rules(
        rng, strategies.document(rng, rng.choice(MODELS)), rng.choice(((), None))
    )
    if document["model"] == "two-sided" and rng.random() < 0.4:
        jobs = list(document["jobs"])[:2]
        ranking = max((document["jobs"][job].pop("ranking") for job in jobs), key=len)
        document["groups"] = {"G": {"capacity": rng.randint(0, 3), "jobs": jobs, "ranking": ranking}}
    instance = Instance.from_dict(document)
    pool = list(dict.fromkeys([*names, *draw(more)]))
    sides = {side: len(getattr(instance, side)) for side in ("agents", "jobs", "groups")}
    return instance.renamed(**{s: rng.sample(pool, n) for s, n in sides.items()})


def again(written):
    return read(Source(written.data, f"export{written.suffix}")).instance


def meaning(instance):
    """CSV keeps neither the order of groups nor the order within a place's ties."""
    document = instance.to_dict()
    for job in (*document["jobs"].values(), *document.get("groups", {}).values()):
        job["ranking"] = [tie if isinstance(tie, str) else set(tie) for tie in job.get("ranking", ())]
    return document, instance.agents, instance.jobs


@pytest.mark.parametrize("format", WRITERS)
@given(instance=instances(AWKWARD, st.lists(st.text(max_size=4))))
def test_any_names_read_back_or_come_with_a_warning(format, instance):
    written = write(instance, format)
    if format in ("json", "text"):
        assert written.warnings == []
    if not written.warnings:
        assert meaning(again(written)) == meaning(instance) if format == "csv" else again(written) == instance


@given(instance=instances(ORDINARY, st.just([])))
def test_csv_holds_ordinary_instances_and_no_formula(instance):
    written = write(instance, "csv")
    if instance.pairs and (instance.rankings is None or len(instance.rankings.item)):
        assert [
            w for w in written.warnings if not w.startswith(("CSV does not hold the model", "Groups without"))
        ] == []
    cells = [cell for row in csv.reader(io.StringIO(written.text)) for cell in row]
    assert not any(cell.startswith(("=", "+", "-", "@")) for cell in cells)


@pytest.mark.parametrize(
    ("lists", "suffix"),
    [(["a", "b"], ".soc"), (["a"], ".soi"), ([["a", "b"]], ".toc"), ([["a", "b"]], ".toi")],
)
def test_preflib_takes_the_narrowest_type_and_counts_equal_lists(lists, suffix):
    jobs = {name: {} for name in ("abc" if suffix == ".toi" else "ab")}
    instance = Instance.from_dict(
        {"model": "one-sided", "agents": {"Voter 1": lists, "Voter 2": lists}, "jobs": jobs}
    )
    written = write(instance, "preflib")
    assert (written.suffix, written.warnings, again(written)) == (suffix, [], instance)
    assert written.text.splitlines()[-1].startswith("2: ")


def test_what_preflib_or_a_spreadsheet_cannot_hold_is_named():
    agents, jobs = {"Ada": ["x" * 40_000]}, {"x" * 40_000: {"minimum": 1}}
    instance = Instance.from_dict(
        {"model": "one-sided", "agents": agents, "jobs": jobs, "weights": {"Ada": 2}}
    )
    lost = {"PrefLib does not hold the places’ minimums.", "PrefLib does not hold people’s weights."}
    assert lost < set(write(instance, "preflib").warnings)
    assert "cuts a cell at 32,767 characters" in write(instance, "csv").warnings[0]


def test_networkx_reads_our_graphml_and_we_read_its():
    instance = Instance.from_dict(
        {
            "model": "one-sided",
            "agents": {"Ada": ["Robot", "Ada"]},
            "jobs": {"Robot": {"capacity": 2}, "Ada": {}},
        }
    )
    graph = networkx.parse_graphml(write(instance, "graphml").text)
    assert [rank for _, _, rank in graph.edges(data="rank")] == [1, 2]
    assert read(Source.from_text("\n".join(networkx.generate_graphml(graph)))).instance == instance
