"""The checker and the proposals under supervisors, assignments and `place`, against enumeration."""

import random
from itertools import product

import numpy as np
import pytest
from hypothesis import assume, given

from solver import Instance, baseline, check, verify_certificate
from solver._compiled import kernel
from solver.checking.certificates import Witness
from solver.checking.report import assess, certificate_document
from solver.methods.gale_shapley import agent_optimal, job_optimal, large_stable, largest_popular
from solver.methods.task import Task
from solver.methods.ties import TieBreaker
from solver.model.market import align
from tests.solver.oracle import Version
from tests.solver.strategies import randoms
from tests.solver.two_sided.markets import ruled, ruled_documents


def feasible(document, place="any"):
    truth, instance = Version(document, place), Instance.from_dict(document)
    assume(truth.matchings)
    return truth, instance, align(instance)[0]


@pytest.mark.parametrize("place", ["any", "most"])
@given(document=ruled_documents(), rng=randoms)
def test_margin_factor_and_blocking_pairs(place, document, rng):
    truth, instance, _ = feasible(document, place)
    for matching in (rng.choice(truth.matchings), max(truth.matchings, key=lambda m: len(m) + rng.random())):
        (report,) = check(instance, matching, place=place).versions
        assert (report.margin, report.factor) == (truth.margin(matching), truth.factor(matching))
        assert report.blocking_pairs == len(truth.blocking(matching))


@pytest.mark.parametrize("place", ["any", "most"])
@given(document=ruled_documents(agents=4), rng=randoms)
def test_popular_matchings_have_a_witness_and_others_have_none(place, document, rng):
    truth, instance, market = feasible(document, place)
    for matching in truth.matchings:
        match = market.encode(matching)
        if truth.popular(matching):
            certificate = certificate_document([assess(market, match, place=place)])
            assert verify_certificate(instance, matching, certificate)
        elif truth.margin(matching) == 1:
            rivals = market.for_rivals(match, place)
            for _ in range(10):
                values = np.array([rng.randint(-1, 2) for _ in match]) * (match >= 0)
                prices = np.array([rng.choice((-1, 0, 0, 1, 2)) for _ in market.groups.listed])
                witness = Witness(values, prices, rng.choice((-1, 0, 0, 1, 2)))
                assert not witness.proves(rivals, match, market.pairs_of(match))


@given(ruled_documents(supervisors=True))
def test_each_side_gets_its_best_stable_matching(document):
    truth, instance, market = feasible(document)
    best, worst = baseline(instance, "gale-shapley"), baseline(instance, "gale-shapley-jobs")
    stable = [matching for matching in truth.matchings if truth.stable(matching)]
    assert best in stable
    assert worst in stable
    if market.longest_tie == 1:
        for agent, other in product(truth.rank, stable):
            assert truth.rank_in(agent, best) <= truth.rank_in(agent, other) <= truth.rank_in(agent, worst)


@given(ruled_documents(ties=True))
def test_every_start_is_stable_and_keeps_its_bound(document):
    truth, _, market = feasible(document)
    breaker = TieBreaker(Task([market]))
    for match, bound in [*breaker.starts(), (next(breaker.large_starts()), None)]:
        assert truth.stable(market.decode(match))
        assert bound is None or truth.factor(market.decode(match)) <= bound <= market.longest_tie


@given(ruled_documents(supervisors=False, ties=False, agents=6))
def test_enough_levels_are_popular_among_the_largest(document):
    truth, _, market = feasible(document, "most")
    largest = max(truth.matchings, key=len)
    rivals = market.for_rivals(market.encode(largest), "most")
    match, witness = largest_popular(rivals)
    assert len(market.decode(match)) == len(largest)
    assert truth.popular(market.decode(match))
    assert witness.proves(rivals, match, market.pairs_of(match))


@given(randoms)
def test_promotion_places_two_thirds_of_the_largest_stable_matching(rng):
    document = ruled(rng, supervisors=False, ties=True)
    document["agents"] = {name: list(row) for name, row in Version(document).rank.items()}
    truth, _, market = feasible(document)
    most = max(len(matching) for matching in truth.matchings if truth.stable(matching))
    assert 3 * len(market.decode(large_stable(market))) >= 2 * most


def test_compiled_supervisors_give_the_interpreted_answer(monkeypatch):
    document = ruled(random.Random(3), supervisors=True, agents=60, jobs=40)
    for group in document["groups"].values():
        group["capacity"] = 9
    (market,) = align(Instance.from_dict(document))
    assert market.supervised

    def answers():
        return [
            match.tolist()
            for match in (agent_optimal(market), largest_popular(market)[0], job_optimal(market))
        ]

    with kernel.compiled_if(True):
        compiled = answers()
    monkeypatch.setattr(kernel.Kernel, "__call__", lambda self, *args: self.function(*args))
    assert answers() == compiled
