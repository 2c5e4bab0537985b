"""The least unpopular allocation under rules, its lower bounds, and extra seats, against enumeration."""

import copy
import math

import numpy as np
import pytest
from hypothesis import given, settings

from solver import AUTO_SECONDS, PLACE_OPTIONS, InputError, Instance, solve
from solver.examples import generate
from solver.formats import Options, read
from solver.goals.feasible import Feasible, settle
from solver.goals.least_unpopular import LeastUnpopular
from solver.goals.popular import Popular
from solver.goals.proposals import fallback_starts
from solver.goals.search_result import Choice
from solver.methods.annealing import Annealing
from solver.methods.budget import Budget
from solver.methods.price_ranges import PriceRanges
from solver.methods.prices import Pricing, prices_by_round
from solver.methods.rival_moves import RivalMoves
from solver.methods.task import Task
from solver.model.market import align
from solver.search.regrets import least_regret
from tests.solver.oracle import Version, answers, candidates
from tests.solver.strategies import MODELS, changed, constraints, randoms, ranking, with_rules
from tests.solver.two_sided.markets import ruled

PLAIN_MODELS = MODELS[:2]
HALF = settings(max_examples=settings().max_examples // 2)
CLOSING_NOTHING = ("minimum", "group_minimum", "weights", "assigned")


@pytest.fixture(autouse=True)
def no_clock(monkeypatch):
    """Only a lack of gain ends these searches, however busy the machine."""
    monkeypatch.setitem(AUTO_SECONDS, "popular", 3600)


def crowded(rng, rules=None):
    """People who mostly agree, so that there is often no popular matching."""
    places = ["b0", "b1", "b2"]
    document = {
        "model": rng.choice(PLAIN_MODELS),
        "agents": {f"a{k}": places[:] if rng.random() < 0.6 else ranking(rng, places, 0.2) for k in range(4)},
        "jobs": {name: {"capacity": rng.choice((1, 1, 1, 2))} for name in places},
    }
    if rng.random() < 0.3:
        document["groups"] = {"G": {"capacity": rng.randint(1, 3), "jobs": rng.sample(places, 2)}}
    return with_rules(rng, document, rules and [rule for rule in rules if rng.random() < 0.4])


def worst_margin(versions, place):
    truths = [Version(version, place) for version in versions]
    return lambda matching: max(truth.margin(matching) for truth in truths)


def with_seats(versions, extra):
    versions = copy.deepcopy(versions)
    for version in versions:
        for side in ("jobs", "groups"):
            for name, seats in extra[side]:
                version[side][name]["capacity"] += seats
    return versions


@HALF
@given(randoms)
def test_the_fallback_is_least_and_extra_seats_help(rng):
    first, place = crowded(rng), rng.choice(PLACE_OPTIONS)
    versions = [first, *(changed(rng, first, structure=True) for _ in range(rng.choice((0, 0, 1, 2))))]
    pins, bans = constraints(rng, first) if rng.random() < 0.3 else (None, ())
    instances = [Instance.from_dict(version) for version in versions]
    result = solve(
        instances, time_limit=rng.choice(("auto", None)), pins=pins, bans=bans, place=place
    ).to_dict()
    if (fallback := result["fallback"]) is None:
        assert result["status"] == "found" or not candidates(versions, pins, bans)
        return
    allowed, margin = candidates(versions, pins, bans, place, result["closed"]), worst_margin(versions, place)
    assert fallback["matching"] in allowed
    assert fallback["worst_margin"] == margin(fallback["matching"])
    assert fallback["lower_bound"] == fallback["worst_margin"] == min(map(margin, allowed))
    assert not fallback["stalled"]
    if extra := result["extra_seats"]:
        assert answers(with_seats(versions, extra), "popular", pins, bans, place)
        assert extra["seats"] == sum(seats for _, seats in extra["jobs"] + extra["groups"])
        assert extra["fewest"] == (extra["seats"] == 1)
    else:
        assert len(versions) > 1 or pins or bans or instances[0].has_rules or place == "most"


def settled_task(versions, place):
    task = Task(align([Instance.from_dict(version) for version in versions]), place=place)
    match = Feasible(Budget())(task, Choice()).match
    return (None, None) if match is None else (settle(task, match, place == "most"), match)


@HALF
@given(randoms)
def test_each_lower_bound_alone_rises_to_the_least_margin(rng):
    document, place = crowded(rng, CLOSING_NOTHING), rng.choice(PLACE_OPTIONS)
    task, match = settled_task([document], place)
    if task is None:
        return
    margin = worst_margin([document], place)
    least = min(map(margin, candidates([document], place=place)))
    assert least_regret(task, Budget(), least + rng.randint(0, 3), math.inf).bound == least
    ranges = PriceRanges(task, match)
    for _ in range(300):
        assert ranges.bound <= least
        if (prices := ranges.split()) is not None:
            assert ranges.bound == least == margin(task.base.decode(Pricing(task).best_match([prices])))
            break


@HALF
@given(randoms)
def test_annealing_meets_only_margins_that_its_prices_prove(rng):
    first, place = crowded(rng, CLOSING_NOTHING), rng.choice(PLACE_OPTIONS)
    versions = [first, changed(rng, first)][: rng.randint(1, 2)]
    task, match = settled_task(versions, place)
    if task is None:
        return
    margin, pricing = worst_margin(versions, place), Pricing(task)
    least = min(map(margin, candidates(versions, place=place)))
    annealing = Annealing(task, match, np.random.default_rng(0))
    annealing.start_from(prices_by_round(task)[0])
    reached, prices = min((step for _ in range(3) for step in annealing.run()), key=lambda step: step[0])
    assert reached >= least
    assert len(versions) > 1 or margin(task.base.decode(pricing.best_match(prices))) <= reached


@HALF
@given(randoms)
def test_a_step_towards_a_rival_keeps_the_rules_and_grants_one_of_its_moves(rng):
    document, place = ruled(rng, agents=4), rng.choice(PLACE_OPTIONS)
    task, match = settled_task([document], place)
    if task is None:
        return
    allowed = candidates([document], place=place)
    rival = task.base.encode(rng.choice(allowed))
    step = RivalMoves(task, np.random.default_rng(0)).towards(match, rival)
    assert task.base.decode(step) in allowed
    assert ((step == rival) & (step != match)).any() == (rival != match).any()


def test_where_jobs_rank_local_search_gains_on_its_start_and_then_stalls(monkeypatch):
    monkeypatch.setattr("solver.goals.least_unpopular.PATIENCE", 60)
    task = Task(align([generate(30, model="two-sided", skew=0.5, seed=seed)[0] for seed in (0, 1)]))
    search = LeastUnpopular(task, Budget(), 1, lambda: None)
    for match in fallback_starts(task):
        search.offer_nearest(match)
    start = search.margin
    search.run(Popular(Budget()).own_levels, "any", 0, in_full=False)
    assert 1 < search.margin < start


def test_independent_parts_add_up():
    agents = {f"{who}{part}": [f"{job}{part}" for job in "xyz"] for part in range(10) for who in "abc"}
    fallback = solve(Instance.from_dict({"model": "one-sided", "agents": agents})).to_dict()["fallback"]
    assert fallback["worst_margin"] == fallback["lower_bound"] == 10


def test_a_stalled_search_says_so_and_can_be_resumed():
    instance = generate(100, 30, list_length=6, capacity=3, skew=0.8)
    first = solve(instance).to_dict()
    earlier = first["fallback"]
    assert (earlier["stalled"], first["time_limited"]) == (True, False)
    again = solve(instance, time_limit=0, resume=earlier).to_dict()
    assert (again["fallback"]["stalled"], again["time_limited"]) == (False, True)
    assert again["fallback"]["worst_margin"] == earlier["worst_margin"]


def test_a_resumed_bound_counts_only_for_the_task_that_it_was_proved_for():
    def agreed(people):
        return Instance.from_dict({"model": "one-sided", "agents": {name: list("uvwxyz") for name in people}})

    def bound(instance, resume, **options):
        return solve(instance, time_limit=0, resume=resume, **options).to_dict()["fallback"]["lower_bound"]

    earlier = solve(agreed("ABCDEF")).to_dict()["fallback"]
    assert bound(agreed("ABCDEF"), earlier) == earlier["lower_bound"] == 4
    assert bound(agreed("ABCDEF"), {**earlier, "lower_bound": 3}) == 1
    assert bound(agreed("ABCDEFG"), earlier) == bound(agreed("ABCDEF"), earlier, bans=[("A", "u")]) == 1
    with pytest.raises(InputError, match="resume: 'F' is not a"):
        bound(agreed("ABCDE"), earlier)
    with pytest.raises(InputError, match="resume: must be the `fallback`"):
        bound(agreed("ABCDE"), "yes")


def test_a_given_time_limit_is_used_in_full():
    polls = iter(range(1500))
    instance = generate(100, 30, list_length=6, capacity=3, skew=0.8)
    result = solve(instance, time_limit=3600, stopped=lambda: next(polls, None) is None).to_dict()
    assert (result["fallback"]["stalled"], result["time_limited"]) == (False, True)


def test_the_real_files_with_everyone_placed(shared):
    path = shared / "data/preflib/00038-00000007.soi"
    glasgow = solve(read(path, capacities=[path.with_suffix(".dat")]).instance, place="most").to_dict()
    assert [glasgow["fallback"][key] for key in ("size", "worst_margin", "lower_bound")] == [51, 1, 1]
    agh = read(shared / "data/preflib/00009-00000001.soc", Options(capacity=17)).instance
    result = solve(agh, place="most").to_dict()
    assert [result["fallback"][key] for key in ("size", "worst_margin")] == [146, 18]
    roomier = with_seats([agh.to_dict()], result["extra_seats"])[0]
    assert solve(Instance.from_dict(roomier), place="most").status == "found"
