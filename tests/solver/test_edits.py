import copy

import pytest
from hypothesis import given

from solver import InputError, Instance
from solver.editing.edits import apply_edits
from tests.solver import strategies

SMALL = Instance.from_dict({"model": "one-sided", "agents": {"Ada": ["Robot", "Bridge"], "007": ["Robot"]}})


@given(strategies.documents(), strategies.randoms)
def test_edits_do_what_editing_the_document_does(document, rng):
    before = Instance.from_dict(document)
    expected, edits = copy.deepcopy(document), []
    agents, jobs, groups = (list(document.get(side, {})) for side in ("agents", "jobs", "groups"))
    for _ in range(rng.randint(0, 8)):
        job, capacity, kind = rng.choice(jobs), rng.randint(0, 3), rng.randrange(4)
        if kind == 0 and agents:
            agent = rng.choice(agents)
            expected["agents"][agent] = strategies.ranking(rng, jobs, 0.3, 0.6)
            edits.append({"op": "set_list", "agent": agent, "list": expected["agents"][agent]})
        elif kind == 1 and before.rankings is not None:
            expected["jobs"][job]["ranking"] = strategies.ranking(rng, agents, 0.3, 0.6)
            edits.append({"op": "set_ranking", "job": job, "list": expected["jobs"][job]["ranking"]})
        elif kind == 2 and groups:
            group = rng.choice(groups)
            expected["groups"][group]["capacity"] = capacity
            edits.append({"op": "set_group_capacity", "group": group, "capacity": capacity})
        else:
            expected["jobs"][job]["capacity"] = capacity
            edits.append({"op": "set_capacity", "job": job, "capacity": capacity})

    assert apply_edits(before, edits) == Instance.from_dict(expected)
    assert before == Instance.from_dict(document)


@pytest.mark.parametrize(
    ("edit", "cause"),
    [
        ("close", '"op" must be one of'),
        ({"op": ["set_list"]}, '"op" must be one of'),
        ({"op": "set_list", "agent": "Ada"}, 'takes "agent" and "list"'),
        ({"op": "set_list", "agent": "7", "list": []}, "'7' is not one of the people"),
        ({"op": "set_list", "agent": 7, "list": []}, "must be text"),
        ({"op": "set_list", "agent": "Ada", "list": "Robot"}, "must be a list of places"),
        ({"op": "set_list", "agent": "Ada", "list": ["Kiln"]}, "'Kiln' is not one of the places"),
        ({"op": "set_list", "agent": "Ada", "list": ["Robot", ["Robot"]]}, "choice 2 repeats 'Robot'"),
        ({"op": "set_list", "agent": "Ada", "list": [[]]}, "empty tie"),
        ({"op": "set_ranking", "job": "Robot", "list": ["Ada"]}, "do not rank"),
        ({"op": "set_capacity", "job": "Robot", "capacity": -1}, "whole number"),
        ({"op": "set_capacity", "job": "Robot", "capacity": True}, "whole number"),
        ({"op": "set_capacity", "job": "Robot", "capacity": 2**70}, "whole number"),
        ({"op": "set_weight", "agent": "Ada", "weight": 0}, "from 1 to 100"),
        ({"op": "set_may_close", "job": "Robot", "may_close": 1}, "true or false"),
        ({"op": "set_assigned", "agent": "Ada", "job": "Kiln"}, "'Kiln' is not one of the places"),
        ({"op": "add_agent", "agent": "Ada"}, "already one of the people"),
        ({"op": "add_job", "job": "\ud800"}, "must be text"),
        ({"op": "set_group_capacity", "group": "Robot", "capacity": 1}, "not one of the groups"),
    ],
)
def test_every_bad_edit_is_named(edit, cause):
    with pytest.raises(InputError, match=cause) as caught:
        apply_edits(SMALL, [edit, {"op": "set_capacity", "job": "Robot", "capacity": 2}, edit])
    assert [problem.place for problem in caught.value.problems] == ["edit 1", "edit 3"]


def without(ranking, name):
    ties = (
        [other for other in (tie if isinstance(tie, list) else [tie]) if other != name] for tie in ranking
    )
    return [tie[0] if len(tie) == 1 else tie for tie in ties if tie]


def random_edits(rng, document):
    """Changes the document in one way, and gives the edits that should do the same."""
    agents, jobs, groups = document["agents"], document["jobs"], document.setdefault("groups", {})
    weights, assigned = document.setdefault("weights", {}), document.setdefault("assigned", {})
    agent, job, ranks = f"a{rng.randrange(7)}", f"b{rng.randrange(6)}", document["model"] == "two-sided"
    if agent not in agents:
        agents[agent] = row = strategies.ranking(rng, list(jobs), 0.3)
        return [{"op": "add_agent", "agent": agent}, {"op": "set_list", "agent": agent, "list": row}]
    if job not in jobs:
        jobs[job] = {"capacity": 1, **({"ranking": []} if ranks else {})}
        return [{"op": "add_job", "job": job}]
    kind = rng.randrange(3 if ranks else 7)
    if kind == 0:
        for table in (agents, weights, assigned):
            table.pop(agent, None)
        for entry in (*jobs.values(), *groups.values()):
            if "ranking" in entry:
                entry["ranking"] = without(entry["ranking"], agent)
        return [{"op": "remove_agent", "agent": agent}]
    if kind == 1 and job not in assigned.values() and len(jobs) > 1:
        del jobs[job]
        agents.update({name: without(row, job) for name, row in agents.items()})
        for group in groups.values():
            group["jobs"] = without(group["jobs"], job)
        return [{"op": "remove_job", "job": job}]
    if kind <= 2:
        assigned[agent] = job
        return [{"op": "set_assigned", "agent": agent, "job": job}]
    if kind == 3:
        weights[agent] = rng.randint(1, 3)
        return [{"op": "set_weight", "agent": agent, "weight": weights[agent]}]
    if kind == 4:
        jobs[job].update(minimum=rng.randint(0, jobs[job]["capacity"]), may_close=rng.random() < 0.5)
        return [{"op": f"set_{key}", "job": job, key: jobs[job][key]} for key in ("minimum", "may_close")]
    if kind == 5 and groups.pop("G", None):
        return [{"op": "remove_group", "group": "G"}]
    edits = [{"op": "add_group", "group": "G"}] * ("G" not in groups)
    for group in groups.values():
        group["jobs"] = without(group["jobs"], job)
    group = groups.setdefault("G", {"capacity": 1, "jobs": []})
    group.update(jobs=[*group["jobs"], job], minimum=rng.randint(0, group["capacity"]))
    minimum = {"op": "set_group_minimum", "group": "G", "minimum": group["minimum"]}
    return [*edits, {"op": "set_group", "job": job, "group": "G"}, minimum]


@given(strategies.documents(rules=None), strategies.randoms)
def test_rules_newcomers_and_leavers_are_as_in_the_edited_document(document, rng):
    expected = copy.deepcopy(document)
    edits = [edit for _ in range(rng.randint(1, 12)) for edit in random_edits(rng, expected)]
    assert apply_edits(Instance.from_dict(document), edits) == Instance.from_dict(expected)


SUPERVISED = Instance.from_dict(
    {
        "model": "two-sided",
        "agents": {"Ada": ["Robot"], "Ben": ["Robot"]},
        "jobs": {"Robot": {}},
        "groups": {"Kim": {"capacity": 1, "jobs": ["Robot"], "ranking": ["Ben", "Ada"]}},
        "assigned": {"Ada": "Robot"},
    }
)


def test_a_place_keeps_the_ranking_of_the_group_that_it_leaves():
    assert apply_edits(SUPERVISED, [{"op": "remove_group", "group": "Kim"}]).job_list(0) == ["Ben", "Ada"]


def test_closing_a_place_drops_its_minimum():
    needy = apply_edits(SMALL, [{"op": "set_minimum", "job": "Robot", "minimum": 1}])
    assert not apply_edits(needy, [{"op": "set_capacity", "job": "Robot", "capacity": 0}]).has_rules


@pytest.mark.parametrize(
    ("version", "edit", "cause"),
    [
        (SUPERVISED, {"op": "remove_job", "job": "Robot"}, "while 'Ada' is assigned to it"),
        (SUPERVISED, {"op": "set_weight", "agent": "Ada", "weight": 2}, "two-sided model cannot take"),
        (SUPERVISED, {"op": "set_ranking", "job": "Robot", "list": ["Ada"]}, "its group 'Kim'"),
        (SMALL, {"op": "set_minimum", "job": "Robot", "minimum": 2}, "above its capacity"),
    ],
)
def test_an_outcome_that_no_version_can_be_is_refused(version, edit, cause):
    with pytest.raises(InputError, match=cause):
        apply_edits(version, [edit])
