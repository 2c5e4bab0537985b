"""The options of `solve`, its limits, and what it says."""

import doctest
import importlib
import json
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import solver
from solver import Cancelled, CheckFailed, InputError, Instance, solve, verify_certificate
from solver.examples.generator import generate
from solver.goals import popular
from solver.solving.reasons import reason_text


def one_sided(**agents):
    return Instance.from_dict({"model": "one-sided", "agents": agents})


AGREED = one_sided(
    Ada=["Robot", "Bridge", "Garden"], Ben=["Robot", "Bridge", "Garden"], Cy=["Robot", "Bridge"]
)
EASY = one_sided(Ada=["Robot", "Bridge"], Ben=["Robot"])


def hard_two_sided(agents):
    return generate(agents, model="two-sided", versions=3, changing=agents, swaps=2, ties=0.3, job_ties=0.3)


def test_none_names_the_people_and_the_seats():
    reason = solve([AGREED]).to_dict()["reason"]
    assert reason["text"] == (
        "No allocation is popular. To be popular it would have to place Ada, Ben and Cy in Robot or Bridge, "
        "but that is 3 people for 2 seats."
    )
    assert "X, Y and Z" in reason_text({**reason, "agents": ["X", "Y", "Z"]}, ["only"])


def test_none_names_the_versions_that_clash():
    versions = [one_sided(Ada=order) for order in (["Robot", "Bridge"], ["Robot"], ["Bridge", "Robot"])]
    reason = solve(versions, names=["May", "June", "July"]).to_dict()["reason"]
    assert len(reason["versions"]) == 2
    assert "and “July”" in reason["text"]


def test_none_names_only_the_pins_at_fault():
    instance = one_sided(Ada=["Robot", "Bridge"], Ben=["Garden"])
    result = solve([instance], pins={"Ben": "Garden", "Ada": "Bridge"}).to_dict()
    assert result["reason"]["pins"] == [["Ada", "Bridge"]]
    assert "the pin of Ada to Bridge" in result["reason"]["text"]
    assert result["fallback"]["matching"] == {"Ada": "Bridge", "Ben": "Garden"}


def test_the_verdict_comes_before_the_fallback():
    seen = []
    final = solve([AGREED], progress=seen.append).to_dict()
    interim = [event.interim.to_dict() for event in seen if event.interim]
    assert (interim[0]["status"], interim[0]["fallback"]) == ("none", None)
    assert interim[1]["fallback"]["worst_margin"] >= final["fallback"]["worst_margin"] == 1
    assert json.loads(json.dumps(final)) == final


def test_the_fallback_copes_with_an_agent_whom_only_a_later_version_has():
    result = solve([one_sided(Ada=[]), one_sided(Ada=["Robot"], Ben=["Bridge"])]).to_dict()
    assert (result["fallback"]["matching"], result["fallback"]["worst_margin"]) == ({}, 2)


def test_no_time_is_undecided_with_a_fallback():
    result = solve(hard_two_sided(40), time_limit=0).to_dict()
    assert (result["status"], result["reason"]["kind"], result["time_limited"]) == ("undecided", "time", True)
    assert result["fallback"]["lower_bound"] == 0 < result["fallback"]["worst_margin"]


@pytest.mark.parametrize("goal", ["popular", "stable"])
def test_no_model_is_built_past_the_size_limit(goal):
    result = solve(hard_two_sided(4_100), goal, None, fallback=False).to_dict()
    assert (result["status"], result["reason"]["kind"]) == ("undecided", "too-large")


def test_cancelling_stops_exact_search():
    import threading

    def searching():
        return any(thread.name.endswith("(search)") for thread in threading.enumerate())

    with pytest.raises(Cancelled):
        solve(
            generate(300, skew=0.5, model="two-sided", ties=0.5, job_ties=0.9),
            time_limit=None,
            cancelled=searching,
        )


def test_a_wrong_answer_is_withheld(monkeypatch):
    monkeypatch.setattr(popular.Assignment, "best", lambda self, costs: np.full(self.agents, -1, np.int32))
    with pytest.raises(CheckFailed):
        solve([EASY])


def test_a_certificate_proves_its_own_matching_only():
    result = solve([EASY]).to_dict()
    assert verify_certificate([EASY], result["matching"], result["certificate"])
    assert not verify_certificate([EASY], {"Ada": "Bridge"}, result["certificate"])
    assert not verify_certificate([EASY], result["matching"], {"versions": [{}]})


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"goal": "fair"}, "goal: must be"),
        ({"time_limit": -1}, "time_limit: must be"),
        ({"time_limit": float("nan")}, "time_limit: must be"),
        ({"seed": "1"}, "seed: must be"),
        ({"prefer": "best"}, "prefer: must be"),
        ({"pins": {"Zed": "Robot"}}, "pins: 'Zed' is not a person"),
        ({"bans": [("Ada", "Rocket")]}, "bans: 'Rocket' is not a place"),
        ({"bans": ["Ada"]}, "bans: each must be an agent and a job"),
        ({"names": ["a", "b"]}, "names"),
    ],
)
def test_bad_options_are_named(options, message):
    with pytest.raises(InputError, match=message):
        solve([EASY], **options)


def test_versions_must_share_a_model():
    with pytest.raises(InputError, match="version 2: its model is indifferent-jobs"):
        solve([EASY, EASY.with_model("indifferent-jobs")])
    with pytest.raises(InputError, match="at least one version"):
        solve([])


def test_a_small_run_loads_nothing_heavy():
    script = (
        "import sys, solver; from solver.examples.generator import generate;"
        "assert solver.solve(generate(50, 150, versions=2)).status == 'found';"
        "print(*{'django', 'numba', 'ortools', 'scipy', 'networkx'} & set(sys.modules))"
    )
    root = Path(solver.__file__).parents[1]
    assert subprocess.check_output([sys.executable, "-c", script], cwd=root, text=True).strip() == ""


def test_the_examples_in_docstrings_run():
    root = Path(solver.__file__).parent
    paths = [path for path in root.rglob("*.py") if ">>> " in path.read_text()]
    names = [".".join(path.relative_to(root.parent).with_suffix("").parts) for path in paths]
    results = [doctest.testmod(importlib.import_module(name.removesuffix(".__init__"))) for name in names]
    assert sum(result.attempted for result in results) > 0
    assert [name for name, result in zip(names, results, strict=True) if result.failed] == []
