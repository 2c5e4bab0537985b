from unittest import mock

import pytest
from hypothesis import given
from hypothesis import strategies as st

from solver import BASELINES, InputError, Instance, baseline, solve
from tests.solver.explain.settings import settings
from tests.solver.oracle import Version, candidates, merit
from tests.solver.strategies import documents


@pytest.mark.parametrize("kind", ["rules", "supervisors"])
@given(data=st.data())
def test_every_baseline_keeps_the_rules_and_is_best_by_its_own_measure(kind, data):
    (document, *_), place = data.draw(settings(kind, agents=4, clear_closing=True))
    instance, truth = Instance.from_dict(document), Version(document)
    if not truth.matchings:
        with pytest.raises(InputError, match="rules cannot all hold"):
            baseline(instance, "serial-dictatorship", place=place)
        return
    closed = solve(instance, place=place, fallback=False).to_dict()["closed"]
    allowed = candidates([document], place=place, closed=closed)
    made = {
        name: baseline(instance, name, place=place, closed=closed)
        for name, way in BASELINES.items()
        if truth.model == "two-sided" or not way.two_sided_only
    }
    for name, matching in made.items():
        assert truth.stable(matching) if BASELINES[name].two_sided_only else matching in allowed
    by_total, by_profile = merit([document], "total-rank"), merit([document], "rank-maximal")
    assert by_total(made["least-total-rank"]) == min(map(by_total, allowed))
    assert by_profile(made["rank-maximal"])[1] == min(by_profile(matching)[1] for matching in allowed)


def test_turns_go_by_weight_and_then_the_fewest_move_to_keep_a_rule():
    lists = {"Ada": ["Robot", "Bridge"], "Ben": ["Robot"], "Cy": ["Kiln", "Garden"]}
    instance = Instance.from_dict({"model": "one-sided", "agents": lists, "weights": {"Ada": 2}})
    for seed in range(5):
        assert baseline(instance, "serial-dictatorship", seed) == {"Ada": "Robot", "Cy": "Kiln"}
        repaired = baseline(instance, "serial-dictatorship", seed, place="most")
        assert repaired == {"Ada": "Bridge", "Ben": "Robot", "Cy": "Kiln"}


@given(documents(groups=False))
def test_the_shortcuts_for_large_instances_are_exact(document):
    instance, everything = Instance.from_dict(document), Version(document).matchings
    by_total, by_profile = merit([document], "total-rank"), merit([document], "rank-maximal")
    with mock.patch("solver.methods.baselines.SHORTCUTS_FROM", 0):
        assert by_total(baseline(instance, "least-total-rank")) == min(map(by_total, everything))
        assert by_profile(baseline(instance, "rank-maximal"))[1] == min(by_profile(m)[1] for m in everything)
