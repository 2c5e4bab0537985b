"""`solve` for goal popular, against enumeration."""

from collections import Counter
from itertools import product

import pytest
from hypothesis import given

from solver import PREFERENCES, Instance, solve, verify_certificate
from tests.solver.oracle import Version, answers, feasible_matchings, merit
from tests.solver.strategies import MODELS, constraints, documents, randoms, version_lists

POLYNOMIAL = {"levels", "levels-each", "levels-shared", "two-level"}


def solved(versions, *, pins=None, bans=(), **options):
    """Solve, and hold everything that the result claims against enumeration."""
    instances = [Instance.from_dict(version) for version in versions]
    options = {"fallback": False, "time_limit": None, **options}
    result = solve(instances, pins=pins, bans=bans, **options).to_dict()
    truth = answers(versions, "popular", pins, bans)
    assert result["status"] == ("found" if truth else "none")
    if truth:
        assert result["matching"] in truth
        assert result["largest"]
        assert result["size"] == max(map(len, truth))
        assert verify_certificate(instances, result["matching"], result["certificate"])
        if result["choice"]["exact"]:
            score = merit(versions, result["choice"]["prefer"])
            assert score(result["matching"]) == min(map(score, truth))
    else:
        assert_minimal_cause(versions, result["reason"])
    return result


def assert_minimal_cause(versions, reason):
    some, pins, bans = [versions[k] for k in reason["versions"]], dict(reason["pins"]), reason["bans"]
    exists = feasible_matchings if reason["kind"] in ("contradiction", "unlisted", "overfull") else answers
    assert not exists(some, pins=pins, bans=bans)
    for k in range(len(some)) if len(some) > 1 else ():
        assert exists(some[:k] + some[k + 1 :], pins=pins, bans=bans)
    for agent in pins:
        assert exists(versions, pins={a: job for a, job in pins.items() if a != agent}, bans=bans)
    for ban in bans:
        assert exists(versions, pins=pins, bans=[other for other in bans if other != ban])
    if reason["kind"] in ("crowded", "unfilled"):
        assert len(reason["agents"]) != reason["seats"]
        assert (len(reason["agents"]) > reason["seats"]) == (reason["kind"] == "crowded")
        assert all(name in reason["text"] for name in reason["agents"] + reason["jobs"])


@pytest.mark.parametrize("model", MODELS[:2])
def test_one_version_by_levels(model):
    @given(documents(model, agents=6), randoms)
    def run(document, rng):
        assert solved([document], seed=rng.randrange(9))["method"]["name"] == "levels"

    run()


@given(version_lists("one-sided", structure=True), randoms)
def test_one_sided_versions_of_any_kind(versions, rng):
    result = solved(versions, prefer=rng.choice(PREFERENCES))
    assert result["status"] == "none" or result["choice"]["exact"]
    if "groups" not in versions[0]:
        assert result["method"]["name"] in POLYNOMIAL


@given(version_lists("indifferent-jobs", one_agent=True, most=4))
def test_one_changing_agent_needs_no_search(versions):
    assert solved(versions, time_limit=0)["method"]["name"] in POLYNOMIAL


@given(version_lists("indifferent-jobs", structure=True), randoms)
def test_several_changing_agents(versions, rng):
    solved(versions, prefer=rng.choice((None, *PREFERENCES)))


@given(version_lists("indifferent-jobs", agents=4, most=2))
def test_shared_levels_hold_for_every_mix_of_the_lists(versions):
    result = solved(versions)
    if result["status"] == "found" and result["method"]["name"] == "levels-shared":
        people = list(versions[0]["agents"])
        for mix in product(versions, repeat=len(people)):
            lists = {agent: version["agents"][agent] for agent, version in zip(people, mix, strict=True)}
            assert Version({**versions[0], "agents": lists}).popular(result["matching"])


@given(documents("two-sided", agent_ties=False, job_ties=False))
def test_strict_two_sided_by_two_level_gale_shapley(document):
    assert solved([document], time_limit=0)["method"]["name"] == "two-level"


@given(documents("two-sided", agent_ties=False, job_ties=False, capacities=False), randoms)
def test_one_pin_on_strict_lists_needs_no_search(document, rng):
    pairs = [(agent, job) for agent, row in document["agents"].items() for job in row]
    for agent, job in rng.sample(pairs, min(3, len(pairs))):
        result = solve([Instance.from_dict(document)], time_limit=0, fallback=False, pins={agent: job})
        assert result.matching in (answers([document], pins={agent: job}) or [None])
        assert result.status != "undecided"


@given(documents("two-sided"), randoms)
def test_two_sided_with_ties(document, rng):
    solved([document], prefer=rng.choice((None, *PREFERENCES)))


@given(version_lists("two-sided", structure=True, agents=4))
def test_two_sided_versions(versions):
    solved(versions)


@pytest.mark.parametrize("model", MODELS)
def test_pins_and_bans(model):
    @given(version_lists(model, agents=4), randoms)
    def run(versions, rng):
        pins, bans = constraints(rng, versions[0])
        solved(versions[: rng.randint(1, 3)], pins=pins, bans=bans)

    run()


@pytest.mark.parametrize("model", MODELS)
def test_the_fallback_is_least_unpopular(model):
    @given(version_lists(model, structure=True, agents=4), randoms)
    def run(versions, rng):
        pins, bans = constraints(rng, versions[0]) if rng.random() < 0.6 else (None, ())
        versions, prefer = versions[: rng.randint(1, 3)], rng.choice([None, *PREFERENCES])
        result = solved(versions, pins=pins, bans=bans, fallback=True, prefer=prefer)
        allowed, truths = feasible_matchings(versions, pins, bans), [Version(v) for v in versions]
        assert (result["fallback"] is None) == (result["status"] == "found" or not allowed)
        if fallback := result["fallback"]:
            worst = [max(truth.margin(matching) for truth in truths) for matching in allowed]
            least = min(worst)
            closest = [matching for matching, margin in zip(allowed, worst, strict=True) if margin == least]
            assert fallback["largest"] or prefer is None
            if fallback["largest"]:
                assert fallback["size"] == max(map(len, closest))
            if prefer:
                score = merit(versions, prefer)
                assert score(fallback["matching"]) == min(map(score, closest))
            assert fallback["matching"] in allowed
            assert fallback["lower_bound"] == fallback["worst_margin"] == least
            margins = [truth.margin(fallback["matching"]) for truth in truths]
            assert [report["margin"] for report in fallback["versions"]] == margins

    run()


@given(version_lists(), randoms)
def test_the_order_of_the_input_changes_nothing(versions, rng):
    def shuffled(version):
        mixed = {
            key: dict(rng.sample(list(version[key].items()), len(version[key]))) for key in ("agents", "jobs")
        }
        return Instance.from_dict({**version, **mixed})

    first, second = (solve([shuffled(v) for v in versions], fallback=False, seed=3) for _ in range(2))
    assert first.matching == second.matching


def test_the_seed_gives_equals_an_equal_chance():
    instance = Instance.from_dict({"model": "one-sided", "agents": {name: ["Robot"] for name in "ABC"}})
    wins = Counter(name for seed in range(300) for name in solve([instance], seed=seed).matching)
    assert min(wins[name] for name in "ABC") > 75
