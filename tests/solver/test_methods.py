"""Baselines, Dulmage–Mendelsohn classes, levels and prices, against enumeration."""

from itertools import permutations, product

import numpy as np
import pytest
from hypothesis import given

from solver import InputError, Instance, baseline
from solver.checking.certificates import Levels
from solver.checking.exchange import exchange_graph
from solver.checking.rivals import best_rival
from solver.methods.dulmage import CLASS_NAMES, dulmage_mendelsohn
from solver.methods.levels import least_levels
from solver.methods.prices import Prices, Pricing
from solver.methods.task import Task
from solver.model.market import align
from tests.solver.oracle import Version, merit
from tests.solver.strategies import MODELS, documents, randoms


@given(documents(), randoms)
def test_the_rank_baselines_are_optimal(document, rng):
    truth, instance = Version(document), Instance.from_dict(document)
    by_total, by_profile = merit([document], "total-rank"), merit([document], "rank-maximal")
    for name, score in (("least-total-rank", by_total), ("rank-maximal", lambda m: by_profile(m)[1])):
        matching = baseline(instance, name, rng.randrange(9))
        assert matching in truth.matchings
        assert score(matching) == min(map(score, truth.matchings))


@given(documents(agent_ties=False))
def test_serial_dictatorship_is_some_order_of_turns(document):
    truth = Version(document)

    def turns(order):
        taken = {}
        for agent in order:
            open_to = (job for job in document["agents"][agent] if truth.feasible({**taken, agent: job}))
            if job := next(open_to, None):
                taken[agent] = job
        return taken

    assert baseline(Instance.from_dict(document), "serial-dictatorship") in map(
        turns, permutations(truth.rank)
    )


@given(documents("two-sided"))
def test_gale_shapley_is_stable_and_best_for_the_side_that_proposes(document):
    truth, instance = Version(document), Instance.from_dict(document)
    best, worst = baseline(instance, "gale-shapley"), baseline(instance, "gale-shapley-jobs")
    stable = [matching for matching in truth.matchings if truth.stable(matching)]
    assert best in stable
    assert worst in stable
    if align(instance)[0].longest_tie == 1:
        for agent, other in product(truth.rank, stable):
            assert truth.rank_in(agent, best) <= truth.rank_in(agent, other) <= truth.rank_in(agent, worst)


def test_a_baseline_that_does_not_apply_is_refused():
    instance = Instance.from_dict({"model": "one-sided", "agents": {}})
    for name in ("gale-shapley", "lottery"):
        with pytest.raises(InputError, match=name):
            baseline(instance, name)


@given(documents("one-sided", groups=False))
def test_even_vertices_are_those_that_some_maximum_matching_misses(document):
    truth, (market,) = Version(document), align(Instance.from_dict(document))
    classes = dulmage_mendelsohn(market, np.ones(len(market.lists.item), bool))
    most = max(map(len, truth.matchings))
    largest = [matching for matching in truth.matchings if len(matching) == most]
    even_agents = {agent for agent in truth.rank if any(agent not in matching for matching in largest)}
    even_jobs = {
        j for j, seats in truth.capacity.items() if any(list(m.values()).count(j) < seats for m in largest)
    }
    for number, agent in enumerate(market.agents.listed):
        odd = even_jobs & set(truth.rank[agent])
        assert CLASS_NAMES[classes.agents[number]] == (
            "even" if agent in even_agents else "odd" if odd else "unreachable"
        )
    for number, job in enumerate(market.jobs.listed):
        odd = truth.capacity[job] and any(job in truth.rank[agent] for agent in even_agents)
        assert CLASS_NAMES[classes.jobs[number]] == (
            "even" if job in even_jobs else "odd" if odd else "unreachable"
        )


@pytest.mark.parametrize("model", MODELS[:2])
def test_no_certificate_has_lower_levels(model):
    @given(documents(model, agents=4, jobs=3, groups=False))
    def run(document):
        truth, (market,) = Version(document), align(Instance.from_dict(document))
        least = least_levels(Task([market])).levels
        for match in (market.encode(matching) for matching in truth.matchings if truth.popular(matching)):
            every = (
                Levels(np.array(row), least.groups) for row in product(range(3), repeat=len(market.jobs))
            )
            valid = [levels for levels in every if levels.proves(market, match, market.pairs_of(match))]
            assert valid
            assert all((levels.jobs >= least.jobs).all() for levels in valid)

    run()


@pytest.mark.parametrize("model", MODELS[:2])
def test_the_prices_of_the_best_rival_add_up_to_the_margin(model):
    @given(documents(model), randoms)
    def run(document, rng):
        truth, (market,) = Version(document), align(Instance.from_dict(document))
        matching, pricing = rng.choice(truth.matchings), Pricing(Task([market]))
        match = market.encode(matching)
        prices = Prices.of_potentials(market, best_rival(exchange_graph(market, match)).potential)
        taken = pricing.assignment.job == match[pricing.assignment.agent]
        assert prices.of_seats(market) + pricing.cost(0, prices)[taken].sum() == truth.margin(matching)

    run()
