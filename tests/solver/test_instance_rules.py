"""Rules in an instance: its forms, its errors and its markets."""

import pytest

from solver import InputError, Instance
from solver.model.market import align

RULED = {
    "model": "one-sided",
    "agents": {"Ada": ["Robot", "Bridge"], "Ben": ["Robot"], "Cy": ["Robot"]},
    "jobs": {"Robot": {"capacity": 4, "minimum": 2, "may_close": True}, "Bridge": {"minimum": 1}, "Kite": {}},
    "groups": {"Dr Kim": {"capacity": 5, "minimum": 1, "jobs": ["Robot", "Bridge"]}},
    "weights": {"Ada": 2},
    "assigned": {"Cy": "Bridge"},
}
SUPERVISED = {
    "model": "two-sided",
    "agents": {"Ada": ["Robot", "Kite"], "Ben": ["Robot"]},
    "jobs": {"Robot": {}, "Kite": {"ranking": ["Ada"]}},
    "groups": {"Dr Kim": {"capacity": 1, "jobs": ["Robot"], "ranking": ["Ben", "Ada"]}},
    "assigned": {"Ben": "Kite"},
}


@pytest.mark.parametrize("document", [RULED, SUPERVISED, {**SUPERVISED, "model": "one-sided"}])
def test_rules_survive_every_form(document):
    instance = Instance.from_dict(document)
    assert instance.has_rules
    assert instance.to_dict() == document
    assert instance.to_bytes()[4] == 2
    assert Instance.from_bytes(instance.to_bytes()) == instance
    assert Instance.from_networkx(instance.to_networkx()) == instance


@pytest.mark.parametrize("document", [RULED, SUPERVISED])
def test_rearranging_moves_the_rules_with_the_names(document):
    instance = Instance.from_dict(document)
    sides = {side: getattr(instance, side) for side in ("agents", "jobs", "groups")}
    moved = instance.rearranged(
        **{s: {n: n.upper() for n in ("?", *names[::-1])} for s, names in sides.items()}
    )
    assert moved.agents == tuple(name.upper() for name in instance.agents[::-1])
    back = moved.rearranged(**{side: {n.upper(): n for n in names} for side, names in sides.items()})
    assert back == instance
    assert moved.to_dict()["assigned"] == {a.upper(): j.upper() for a, j in document["assigned"].items()}


def test_rules_at_their_defaults_are_no_rules():
    plain = {"model": "one-sided", "agents": {"Ada": ["Robot"]}}
    spelt = {**plain, "jobs": {"Robot": {"minimum": 0, "may_close": False}}, "weights": {"Ada": 1}}
    assert Instance.from_dict(spelt).to_bytes() == Instance.from_dict(plain).to_bytes()
    assert Instance.from_dict(spelt).to_bytes()[4] == 1


@pytest.mark.parametrize(
    ("base", "change", "message"),
    [
        (RULED, {"groups": {"G": {"capacity": 1, "minimum": 2, "jobs": []}}}, "group 'G': its minimum of 2"),
        (RULED, {"jobs": {**RULED["jobs"], "Kite": {"minimum": 2}}}, "job 'Kite': .* above its capacity"),
        (RULED, {"jobs": {**RULED["jobs"], "Kite": {"minimum": 0.5}}}, "job 'Kite': the minimum must"),
        (RULED, {"jobs": {**RULED["jobs"], "Kite": {"may_close": "no"}}}, "job 'Kite': may_close must"),
        (RULED, {"weights": {"Ada": 0, "Ben": 101, "Cy": True}}, "(?s)'Ada'.*'Ben'.*'Cy'"),
        (RULED, {"weights": {"Zed": 2}}, "weights: 'Zed' is not"),
        (RULED, {"assigned": {"Ada": "Moon", "Zed": "Kite"}}, "(?s)'Ada': is assigned to 'Moon'.*'Zed'"),
        (SUPERVISED, {"weights": {"Ada": 2}}, "agent 'Ada': the two-sided model cannot take 'weights'"),
        (SUPERVISED, {"jobs": {**SUPERVISED["jobs"], "Robot": {"minimum": 1}}}, "cannot take 'minimum'"),
        (SUPERVISED, {"jobs": {**SUPERVISED["jobs"], "Robot": {"may_close": True}}}, "take 'may_close'"),
        (SUPERVISED, {"jobs": {**SUPERVISED["jobs"], "Robot": {"ranking": ["Ada"]}}}, "'Robot': its ranking"),
        (SUPERVISED, {"groups": {"G": {"jobs": ["Robot"]}}}, "group 'G': has no ranking"),
    ],
)
def test_a_bad_rule_is_named(base, change, message):
    with pytest.raises(InputError, match=message):
        Instance.from_dict({**base, **change})


def test_a_group_ranks_for_its_jobs():
    repeated = {**SUPERVISED, "jobs": {**SUPERVISED["jobs"], "Robot": {"ranking": ["Ben", "Ada"]}}}
    instance = Instance.from_dict(repeated)
    assert instance == Instance.from_dict(SUPERVISED)
    assert [instance.job_list(job) for job in (0, 1)] == [["Ben", "Ada"], ["Ada"]]
    (market,) = align(instance)
    assert (market.lists.item.tolist(), market.job_rank.tolist()) == ([0, 1, 1], [1, 0, 0])
