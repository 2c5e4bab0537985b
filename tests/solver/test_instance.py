import json
import zlib

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

from solver import InputError, Instance, check, solve
from solver.graph.lists import ROWS_AT_ONCE
from solver.model.name_lookup import BULK, FIRST_SLOTS, Lookup, distinct
from tests.solver.strategies import documents

AWKWARD = ["007", "__proto__", "=A1", "李", "", " a ", "a\0b", "7"]
EXAMPLE = {
    "model": "one-sided",
    "agents": {"Ada": ["Robot", ["Bridge", "Garden"]], "Ben": ["Robot"], "Cy": []},
    "jobs": {"Robot": {"capacity": 2}, "Bridge": {}, "Garden": {}},
    "groups": {"Structures": {"capacity": 1, "jobs": ["Bridge", "Garden"]}},
}


def test_the_documented_example_reads_back_the_same():
    assert json.dumps(Instance.from_dict(EXAMPLE).to_dict()) == json.dumps(EXAMPLE)


@given(documents())
def test_every_form_reads_back_the_same(document):
    instance = Instance.from_dict(document)
    assert Instance.from_dict(instance.to_dict()) == instance
    assert Instance.from_bytes(instance.to_bytes()) == instance
    assert Instance.from_networkx(instance.to_networkx()) == instance


def test_names_are_any_text_and_keep_their_order():
    instance = Instance.from_dict({"model": "one-sided", "agents": {name: [name] for name in AWKWARD}})
    assert list(Instance.from_bytes(instance.to_bytes()).agents) == list(instance.jobs) == AWKWARD
    assert list(solve([instance], seed=5).matching.items()) == [(name, name) for name in AWKWARD]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"model": "roommates"}, "model: must be one of .*'roommates'"),
        ({"agents": ["Ada"]}, "agents: must be an object"),
        ({"agnets": {}}, "'agnets' is not a key"),
        ({"agents": {"Ada": "Robot"}}, "agent 'Ada': the ranking must be a list"),
        ({"agents": {"Ada": ["Robot", ["Bridge", "Robot"]]}}, "agent 'Ada': choice 2 repeats 'Robot'"),
        ({"agents": {"Ada": ["Rocket"], "Ben": [7]}}, "(?s)'Rocket', which is not.*'Ben': choice 1 must be"),
        ({"agents": {"Ada": [[]]}}, "choice 1 is an empty tie"),
        ({"agents": {"Ada": [[["Robot"]]]}}, "a tie inside a tie"),
        ({"agents": {"\ud800": []}}, "valid text"),
        ({"jobs": {"Robot": 2}}, "job 'Robot': must be an object"),
        ({"jobs": {"Robot": {"capacty": 2}}}, "'capacty' is not a key of a job"),
        *(
            ({"jobs": {**EXAMPLE["jobs"], "Robot": {"capacity": bad}}}, "job 'Robot': the capacity must be")
            for bad in (-1, 1.5, True, "2", None, float("nan"), 10**30)
        ),
        ({"groups": {"G": {"jobs": ["Rocket"]}}}, "group 'G': 'Rocket' is not one of the jobs"),
        ({"groups": {"G": {"jobs": ["Robot"]}, "H": {"jobs": ["Robot"]}}}, "already in group 'G'"),
        ({"model": "two-sided"}, "job 'Robot': has no ranking"),
    ],
)
def test_errors_name_the_place_and_the_cause(change, message):
    with pytest.raises(InputError, match=message):
        Instance.from_dict({**EXAMPLE, **change})


values = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.sampled_from(["Ada", "Robot", "two-sided"]),
    lambda inner: (
        st.lists(inner, max_size=3)
        | st.dictionaries(st.sampled_from(["Ada", "Robot", "capacity", "ranking", "jobs"]), inner, max_size=3)
    ),
)


@given(st.dictionaries(st.sampled_from(list(EXAMPLE)), values))
def test_any_json_is_an_instance_or_our_error(change):
    try:
        instance = Instance.from_dict({**EXAMPLE, **change})
    except InputError as error:
        assert error.problems
    else:
        assert Instance.from_dict(instance.to_dict()) == instance


@given(st.data())
def test_damaged_stored_bytes_are_refused_or_sound(data):
    stored = Instance.from_dict(EXAMPLE).to_bytes()
    body = bytearray(zlib.decompress(stored[5:]))
    body[data.draw(st.integers(0, len(body) - 1))] = data.draw(st.integers(0, 255))
    try:
        instance = Instance.from_bytes(stored[:5] + zlib.compress(body))
    except InputError as error:
        assert "damaged" in str(error)
    else:
        assert check([instance], {}).versions[0].feasible


def test_stored_format_1_opens():
    stored = bytes.fromhex(
        "52504f500178016d8cbd0ec2300c84cbcfc453a0cc8084606203067618114269e296409b548e3b54559f1d92b691a0c2"
        "cbf9ee3ebb66b99190b1dd9c190d4bab2448b698339e8226ebe22bdb4bee9303682fc78add9c3c4ddcb567131b6a7b54"
        "3205bf9d384a077b2c4553161d78212c059508b66d32d0293d7c5533c10b2e1455ce6cc2d1dd243ff68b593ba6404800"
        "410bb02b4b1cc9c1db41ae08f23f3172fdf271d3ccc65137a381beddf45114bae027fd321da8b79e0d3f830ff71f5f4e"
        "538c"
    )
    assert Instance.from_bytes(stored).to_dict() == EXAMPLE


def test_a_later_stored_format_is_named():
    with pytest.raises(InputError, match="format 3"):
        Instance.from_bytes(b"RPOP\x03")


def test_an_undirected_graph_with_any_nodes():
    graph = nx.Graph()
    graph.add_nodes_from([1, 2], bipartite=0)
    graph.add_node("x", bipartite=1, capacity=2)
    graph.add_edges_from([("x", 1, {"rank": 1, "job_rank": 9}), (2, "x", {"rank": 1, "job_rank": 3})])
    assert Instance.from_networkx(graph).to_dict() == {
        "model": "two-sided",
        "agents": {"1": ["x"], "2": ["x"]},
        "jobs": {"x": {"capacity": 2, "ranking": ["2", "1"]}},
    }
    graph.add_edge(1, 2)
    with pytest.raises(InputError, match="two nodes on one side"):
        Instance.from_networkx(graph)


@pytest.mark.parametrize("odd", [AWKWARD, AWKWARD[:-2]])
def test_bulk_look_up_agrees_with_a_dictionary(odd):
    names = [*odd, *("n" * (1 + k % 12) + str(k) for k in range(BULK // 2))]
    rows = [[name, names[k * 7 % len(names)]] for k, name in enumerate(names)]
    lookup = Lookup(names)
    assert lookup.find(rows, 2 * len(rows)).tolist() == [lookup.index[name] for row in rows for name in row]
    entries = [name for row in rows for name in row]
    assert distinct(entries) == list(dict.fromkeys(entries))
    for stranger in ("n", "n" * 8, "n" * 9, "n0\0nn1", "\ud800"):
        with pytest.raises(KeyError):
            lookup.find([*rows, [stranger]], 2 * len(rows) + 1)


@pytest.mark.parametrize("count", [FIRST_SLOTS // 2, FIRST_SLOTS // 2 + 1])
def test_the_table_of_names_grows_to_hold_them_all(count):
    names = list(map(str, range(count)))
    assert distinct([*names, *names[:BULK]]) == names


@pytest.mark.parametrize("row", [ROWS_AT_ONCE - 1, ROWS_AT_ONCE])
def test_a_repeat_is_found_on_either_side_of_a_block_of_rows(row):
    agents = {f"a{k}": ["x", "y"] for k in range(ROWS_AT_ONCE + 1)} | {f"a{row}": ["x", "x"]}
    with pytest.raises(InputError, match=f"agent 'a{row}'.*repeats 'x'"):
        Instance.from_dict({"model": "one-sided", "agents": agents})
