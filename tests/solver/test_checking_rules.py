"""The checker under rules, against enumeration."""

import numpy as np
import pytest
from hypothesis import given

from solver import PLACE_OPTIONS, InputError, Instance, check, verify_certificate
from solver.checking.certificates import Levels
from solver.checking.report import certificate_document
from solver.model.market import align
from tests.solver.oracle import Version
from tests.solver.strategies import MODELS, documents, randoms


@pytest.mark.parametrize("place", PLACE_OPTIONS)
@pytest.mark.parametrize("model", MODELS[:2])
def test_reports_agree_with_enumeration(model, place):
    @given(documents(model, rules=None), randoms)
    def run(document, rng):
        truth, instance = Version(document, place), Instance.from_dict(document)
        wild = {agent: rng.choice(list(truth.capacity)) for agent in truth.rank if rng.random() < 0.5}
        assert check(instance, wild, place=place).versions[0].feasible == truth.feasible(wild)
        best = sorted(truth.matchings, key=lambda m: sum(min(truth.rank_in(a, m), 4) for a in truth.rank))
        for matching in (rng.choice(best), rng.choice(best[:4])) if best else ():
            reports = check(instance, matching, place=place).versions
            report = reports[0].to_dict()
            assert report["margin"] == truth.margin(matching)
            assert report["factor"] == str(truth.factor(matching))
            if report["popular"]:
                assert verify_certificate(instance, matching, certificate_document(reports))
                against_all = verify_certificate(
                    instance, matching, certificate_document(reports), place="any"
                )
                assert not against_all or Version(document).popular(matching)
            else:
                assert report["rival"] in truth.rivals_of(matching)
                assert truth.lead(matching, report["rival"]) == report["margin"]

    run()


@given(documents("one-sided", rules=None, agents=4, jobs=3), randoms)
def test_no_levels_prove_an_unpopular_matching(document, rng):
    document["model"], place = rng.choice(MODELS[:2]), rng.choice(PLACE_OPTIONS)
    truth, (version,) = Version(document, place), align(Instance.from_dict(document))
    for matching in rng.sample(truth.matchings, min(8, len(truth.matchings))):
        match = version.encode(matching)
        market = version.for_rivals(match, place)
        guesses = (np.array([rng.randint(0, 3) for _ in range(market.tree.root + 1)]) for _ in range(10))
        if any(Levels.of_nodes(market, g).proves(market, match, market.pairs_of(match)) for g in guesses):
            assert truth.popular(matching)


def test_a_broken_rule_is_named():
    instance = Instance.from_dict(
        {
            "model": "one-sided",
            "agents": {"Ada": ["Kiln"], "Ben": ["Kiln"], "Cy": []},
            "jobs": {"Kiln": {"capacity": 9, "minimum": 8}, "Loom": {"minimum": 1, "may_close": True}},
            "groups": {"Crafts": {"capacity": 9, "minimum": 2, "jobs": ["Kiln", "Loom"]}},
            "assigned": {"Cy": "Loom"},
        }
    )
    assert check(instance, {"Ada": "Kiln"}).versions[0].problems == [
        "Cy is assigned to Loom but is given no place",
        "Kiln needs 8 but is given 1",
        "group Crafts needs 2 but is given 1",
    ]
    with pytest.raises(InputError, match="place: must be any or most"):
        check(instance, {}, place="all")
