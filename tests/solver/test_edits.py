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
        ({"op": "set_list", "agent": "7", "list": []}, "'7' is not one of the agents"),
        ({"op": "set_list", "agent": 7, "list": []}, "must be text"),
        ({"op": "set_list", "agent": "Ada", "list": "Robot"}, "must be a list of jobs"),
        ({"op": "set_list", "agent": "Ada", "list": ["Kiln"]}, "'Kiln' is not one of the jobs"),
        ({"op": "set_list", "agent": "Ada", "list": ["Robot", ["Robot"]]}, "choice 2 repeats 'Robot'"),
        ({"op": "set_list", "agent": "Ada", "list": [[]]}, "empty tie"),
        ({"op": "set_ranking", "job": "Robot", "list": ["Ada"]}, "do not rank"),
        ({"op": "set_capacity", "job": "Robot", "capacity": -1}, "whole number"),
        ({"op": "set_capacity", "job": "Robot", "capacity": True}, "whole number"),
        ({"op": "set_capacity", "job": "Robot", "capacity": 2**70}, "whole number"),
        ({"op": "set_group_capacity", "group": "Robot", "capacity": 1}, "not one of the groups"),
    ],
)
def test_every_bad_edit_is_named(edit, cause):
    with pytest.raises(InputError, match=cause) as caught:
        apply_edits(SMALL, [edit, {"op": "set_capacity", "job": "Robot", "capacity": 2}, edit])
    assert [problem.place for problem in caught.value.problems] == ["edit 1", "edit 3"]
