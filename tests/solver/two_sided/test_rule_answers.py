"""`solve` in `two-sided` under supervisors, assignments and `place`, against enumeration."""

import math

import pytest
from hypothesis import given, settings

from solver import Instance, solve, verify_certificate
from solver.methods.budget import Budget
from solver.methods.task import Rule, Task
from solver.model.market import align
from solver.search import questions
from solver.search.two_sided import require_factor
from tests.solver.oracle import Version, answers, candidates, merit
from tests.solver.strategies import constraints, randoms
from tests.solver.two_sided.markets import another_version, ruled

fewer = settings(max_examples=settings().max_examples // 2)


def mixed(rng, **options):
    """Versions, and perhaps pins and bans."""
    first = ruled(rng, agents=4, **options)
    versions = [first, another_version(rng, first)] if rng.random() < 0.35 else [first]
    return versions, *(constraints(rng, first) if rng.random() < 0.3 else ({}, []))


def result_of(versions, goal, **options):
    return solve([Instance.from_dict(version) for version in versions], goal, None, **options).to_dict()


@pytest.mark.parametrize("place", ["any", "most"])
@fewer
@given(randoms)
def test_popular_or_least_unpopular(place, rng):
    versions, pins, bans = mixed(rng)
    result = result_of(versions, "popular", pins=pins, bans=bans, place=place, seed=rng.randrange(9))
    truth, standing = answers(versions, "popular", pins, bans, place), candidates(versions, pins, bans, place)
    assert result["status"] == ("found" if truth else "none")
    assert result["most"] == max(map(len, standing), default=None)
    if truth:
        assert result["matching"] in truth
        assert result["largest"]
        assert result["size"] == max(map(len, truth))
        assert result["popular_against_all"] == all(Version(v).popular(result["matching"]) for v in versions)
        instances = [Instance.from_dict(version) for version in versions]
        assert verify_certificate(instances, result["matching"], result["certificate"], place=place)
    elif standing:
        truths, fallback = [Version(version, place) for version in versions], result["fallback"]
        least = min(max(version.margin(matching) for version in truths) for matching in standing)
        assert fallback["matching"] in standing
        assert fallback["worst_margin"] == fallback["lower_bound"] == least


@pytest.mark.parametrize("place", ["any", "most"])
@fewer
@given(randoms)
def test_stable_with_a_low_factor(place, rng):
    versions, pins, bans = mixed(rng)
    prefer = rng.choice((None, None, "even", "generous"))
    result = result_of(versions, "stable", pins=pins, bans=bans, place=place, prefer=prefer)
    truth, truths = answers(versions, "stable", pins, bans), [Version(version, place) for version in versions]
    assert result["status"] == ("found" if truth else "none")
    if not truth:
        return

    def factor(matching):
        return max(version.factor(matching) for version in truths)

    matching, stability, most = result["matching"], result["stability"], max(map(len, truth))
    if place == "most":
        assert result["largest"]
        truth = [other for other in truth if len(other) == most]
    assert matching in truth
    assert not result["largest"] or len(matching) == most
    assert stability["factor"] == str(factor(matching))
    assert factor(matching) <= (stability["price_bound"] or math.inf)
    if result["method"]["name"] != "student-project":
        assert stability["within_bound"] == any(factor(other) <= stability["longest_tie"] for other in truth)
    if result["choice"]["exact"]:
        score = merit(versions, result["choice"]["prefer"])
        assert score(matching) == min(score(other) for other in truth if factor(other) <= factor(matching))


@pytest.mark.parametrize("place", ["any", "most"])
@fewer
@given(randoms)
def test_exact_search_takes_a_matching_exactly_up_to_its_margin_and_factor(place, rng):
    document = ruled(rng, agents=4)
    truth, (market,) = Version(document, place), align(Instance.from_dict(document))
    if not truth.matchings:
        return
    matching = max(truth.matchings, key=lambda m: len(m) + 2 * rng.random())
    match, margin, factor = market.encode(matching), truth.margin(matching), truth.factor(matching)
    task = Task([market.for_rivals(match, place)], [Rule(*pair, True) for pair in enumerate(match.tolist())])

    def takes(condition):
        return questions.find(task, condition, Budget(), None).match is not None

    assert takes(questions.stable()) == truth.stable(matching)
    assert takes(questions.popular) == (margin == 0)
    assert takes(questions.within(margin))
    assert not takes(questions.within(margin - 1))
    if 1 < factor < math.inf:
        assert takes(lambda version: require_factor(version, factor))
        assert not takes(lambda version: require_factor(version, factor * 19 / 20))


def chain(length):
    """Everyone is placed only if all take their second choice, against the wishes of the places too."""
    agents = {f"a{k}": [f"b{k + 1}", f"b{k}"] for k in range(length - 1)} | {
        f"a{length - 1}": [f"b{length - 1}"]
    }
    jobs = {f"b{k}": {"ranking": [f"a{k - 1}", f"a{k}"][k == 0 :]} for k in range(length)}
    return {"model": "two-sided", "agents": agents, "jobs": jobs}


def test_a_long_chain_takes_as_many_levels_as_it_needs():
    usual, most = (result_of([chain(40)], "popular", place=place) for place in ("any", "most"))
    assert (usual["size"], usual["most"]) == (39, 40)
    assert (most["size"], most["method"]["name"], most["popular_against_all"]) == (40, "many-level", False)
    instance = Instance.from_dict(chain(40))
    assert verify_certificate(instance, most["matching"], most["certificate"])
    assert not verify_certificate(instance, most["matching"], most["certificate"], place="any")


def test_stability_comes_before_placing_the_most():
    result = result_of([chain(3)], "stable", place="most")
    assert (result["status"], result["size"], result["largest"], result["most"]) == ("found", 2, True, 3)


def test_a_leftover_never_goes_to_a_place_that_turned_the_person_down():
    document = {
        "model": "two-sided",
        "agents": {"Ada": ["Robot"], "Ben": ["Robot"], "Cy": []},
        "jobs": {"Robot": {"capacity": 9, "ranking": []}, "Kite": {}, "Kiln": {}},
        "groups": {"Dr Kim": {"capacity": 1, "jobs": ["Kite", "Kiln"], "ranking": []}},
    }
    for seed in range(4):
        leftovers = result_of([document], "stable", leftovers=True, seed=seed)["leftovers"]
        assert leftovers.pop("Cy") == "Robot"
        assert list(leftovers.values()) in (["Kite"], ["Kiln"])
