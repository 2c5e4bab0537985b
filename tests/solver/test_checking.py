import ast
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given

import solver
from solver import InputError, Instance, check
from solver.checking.certificates import Levels, Witness
from solver.checking.votes import vote
from solver.model.market import align
from tests.solver.oracle import Version
from tests.solver.strategies import MODELS, documents, randoms


@pytest.mark.parametrize("model", MODELS)
def test_reports_agree_with_enumeration(model):
    @given(documents(model), randoms)
    def run(document, rng):
        truth, instance = Version(document), Instance.from_dict(document)
        fullest = sorted(truth.matchings, key=lambda m: sum(min(truth.rank_in(a, m), 4) for a in truth.rank))
        for matching in (rng.choice(truth.matchings), rng.choice(fullest[:6])):
            (report,) = check([instance], matching).to_dict()["versions"]
            assert report["feasible"]
            assert report["margin"] == truth.margin(matching)
            assert report["factor"] == str(truth.factor(matching))
            assert report["popular"] == (report["rival"] is None) == (report["margin"] == 0)
            if report["rival"] is not None:
                assert truth.feasible(report["rival"])
                assert truth.lead(matching, report["rival"]) == report["margin"]
            if model == "two-sided":
                assert report["blocking_pairs"] == len(truth.blocking(matching))
                assert report["stable"] == truth.stable(matching)
            else:
                assert report["stable"] is None

    run()


@given(documents(), randoms)
def test_the_vote_between_two_matchings_follows_the_definition(document, rng):
    truth, (market,) = Version(document), align(Instance.from_dict(document), seed=1)
    for _ in range(10):
        matching, rival = rng.choice(truth.matchings), rng.choice(truth.matchings)
        result = vote(market, market.encode(matching), market.encode(rival))
        assert result.margin == truth.lead(matching, rival)
        assert (result.for_rival, result.for_match) in truth.tallies(matching, rival)


@given(randoms)
def test_newcomers_take_the_seats_that_are_best_for_the_rival(rng):
    people = [f"a{k}" for k in range(7)]
    tiers = [[] for _ in range(4)]
    for name in people:
        rng.choice(tiers).append(name)
    seats = rng.randint(3, 6)
    document = {
        "model": "two-sided",
        "agents": {name: ["b"] for name in people},
        "jobs": {"b": {"capacity": seats, "ranking": [tier for tier in tiers if tier]}},
    }
    truth, (market,) = Version(document), align(Instance.from_dict(document))
    cut = rng.randint(7 - seats, seats) if seats > 3 else 3
    matching, rival = (
        dict.fromkeys(people[:cut], "b"),
        dict.fromkeys(people[cut:][: rng.randint(1, seats)], "b"),
    )
    assert vote(market, market.encode(matching), market.encode(rival)).margin == truth.lead(matching, rival)


@given(documents(), randoms)
def test_no_certificate_proves_an_unpopular_matching(document, rng):
    truth, (market,) = Version(document), align(Instance.from_dict(document))

    def draw(count, low, high):
        return np.array([rng.randint(low, high) for _ in range(count)], np.int32)

    for matching in rng.sample(truth.matchings, min(20, len(truth.matchings))):
        match = market.encode(matching)
        guesses = (
            Witness(draw(len(match), -1, 1) * (match >= 0))
            if market.two_sided
            else Levels(draw(len(market.jobs), 0, market.top), draw(len(market.groups), 0, market.top))
            for _ in range(5)
        )
        if any(guess.proves(market, match, market.pairs_of(match)) for guess in guesses):
            assert truth.popular(matching)


def test_an_infeasible_matching_is_told_why():
    instance = Instance.from_dict(
        {
            "model": "one-sided",
            "agents": {"Ada": ["Robot"], "Ben": ["Robot"], "Cy": ["Shut"], "Di": []},
            "jobs": {"Robot": {}, "Shut": {"capacity": 0}, "Bridge": {}},
            "groups": {"Lab": {"capacity": 2, "jobs": ["Robot", "Bridge"]}},
        }
    )
    matching = {"Ada": "Robot", "Ben": "Robot", "Cy": "Shut", "Di": "Bridge"}
    (report,) = check([instance], matching).to_dict()["versions"]
    assert (report["feasible"], report["popular"], report["margin"]) == (False, False, None)
    assert report["problems"] == [
        "Cy is given Shut, which is closed",
        "Di is given Bridge but does not list it",
        "Robot has room for 1 but is given 2",
        "group Lab has room for 2 but is given 3",
    ]


def test_unknown_names_in_a_matching_are_all_named():
    instance = Instance.from_dict({"model": "one-sided", "agents": {"Ada": ["Robot"]}})
    with pytest.raises(InputError, match=r"(?s)Rocket.*Zed"):
        check([instance], {"Ada": "Rocket", "Zed": "Robot"})


def test_the_checker_imports_no_method():
    for path in (Path(solver.__file__).parent / "checking").glob("*.py"):
        modules = [n.module for n in ast.walk(ast.parse(path.read_text())) if isinstance(n, ast.ImportFrom)]
        assert not [module for module in modules if module.startswith(("solver.methods", "solver.search"))]
