"""`solve` for goal stable and its parts, against enumeration."""

import math

import numpy as np
import pytest
from hypothesis import given

from solver import PREFERENCES, InputError, Instance, solve
from solver.methods.auction import Auction
from solver.methods.task import Task
from solver.methods.ties import TieBreaker
from solver.model.market import align
from tests.solver.oracle import Version, answers, merit
from tests.solver.strategies import constraints, documents, randoms, version_lists


def solved(versions, pins=None, bans=(), **options):
    instances = [Instance.from_dict(version) for version in versions]
    result = solve(instances, "stable", None, pins=pins, bans=bans, **options).to_dict()
    truth, truths = answers(versions, "stable", pins, bans), [Version(version) for version in versions]
    assert result["status"] == ("found" if truth else "none")
    if not truth:
        reason = result["reason"]
        assert not answers(
            [versions[k] for k in reason["versions"]], "stable", dict(reason["pins"]), reason["bans"]
        )
        return result

    def factor(matching):
        return max(version.factor(matching) for version in truths)

    matching, stability = result["matching"], result["stability"]
    assert matching in truth
    assert stability["factor"] == str(factor(matching))
    assert stability["within_bound"] == any(factor(other) <= stability["longest_tie"] for other in truth)
    assert factor(matching) <= (stability["price_bound"] or math.inf)
    assert not result["largest"] or len(matching) == max(map(len, truth))
    if result["choice"]["exact"] and result["choice"]["prefer"] != "any":
        score = merit(versions, result["choice"]["prefer"])
        assert score(matching) == min(score(other) for other in truth if factor(other) <= factor(matching))
    return result


@given(documents("two-sided"), randoms)
def test_ties_on_both_sides(document, rng):
    solved([document], prefer=rng.choice((None, None, *PREFERENCES)), seed=rng.randrange(9))


@given(documents("two-sided", agent_ties=False))
def test_strict_agents_get_the_auctions_guarantee(document):
    stability = solved([document])["stability"]
    assert stability["price_bound"] <= stability["longest_tie"]


@given(documents("two-sided", agent_ties=False, agents=6))
def test_the_auction_keeps_any_bound_under_which_it_finishes(document):
    truth, (market,) = Version(document), align(Instance.from_dict(document))
    auction = Auction(market.lists.start, market.lists.item, market.job_rank, market.capacity)
    assert auction.run(market.longest_tie) is not None
    for bound in range(1, market.longest_tie + 1):
        if (match := auction.run(bound)) is not None:
            assert truth.stable(market.decode(match))
            assert truth.factor(market.decode(match)) <= bound


@given(documents("two-sided", job_ties=False, capacities=False))
def test_swapping_the_sides_keeps_the_bound(document):
    truth, (market,) = Version(document), align(Instance.from_dict(document))
    match, bound = list(TieBreaker(Task([market])).starts())[-1]
    assert truth.stable(market.decode(match))
    assert truth.factor(market.decode(match)) <= bound <= market.longest_tie


@given(documents("two-sided"), randoms)
def test_the_pareto_step_keeps_stability_and_makes_the_factor_finite(document, rng):
    truth, (market,) = Version(document), align(Instance.from_dict(document))
    before = rng.choice([matching for matching in truth.matchings if truth.stable(matching)])
    after = market.decode(TieBreaker(Task([market])).pareto_step(market.encode(before)))
    assert truth.stable(after)
    assert truth.factor(after) < math.inf
    assert min(losses for _, losses in truth.tallies(before, after)) == 0


@given(documents("two-sided"), randoms)
def test_any_way_of_breaking_ties_is_stable(document, rng):
    (market,) = align(Instance.from_dict(document))
    priority = np.array([rng.random() for _ in market.lists.item])
    assert Version(document).stable(market.decode(TieBreaker(Task([market])).settle(priority)))


@given(version_lists("two-sided", structure=True, agents=4), randoms)
def test_stable_in_every_version(versions, rng):
    solved(versions, prefer=rng.choice((None, *PREFERENCES)))


@given(documents("two-sided", agent_ties=False, job_ties=False), randoms)
def test_strict_lists_need_no_search_for_pins_and_bans(document, rng):
    assert solved([document], *constraints(rng, document))["method"]["name"] in ("gale-shapley", "rules")


@given(version_lists("two-sided", agents=4), randoms)
def test_pins_and_bans(versions, rng):
    solved(versions[: rng.randint(1, 2)], *constraints(rng, versions[0]))


def test_stability_needs_jobs_that_rank():
    with pytest.raises(InputError, match="two-sided"):
        solve([Instance.from_dict({"model": "one-sided", "agents": {}})], "stable")
