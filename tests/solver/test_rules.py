"""`solve` under rules, against enumeration."""

import copy
from collections import Counter

import pytest
from hypothesis import given

from solver import PLACE_OPTIONS, PREFERENCES, Instance, reason_text, solve, verify_certificate
from tests.solver.oracle import Version, answers, feasible_matchings, merit
from tests.solver.strategies import MODELS, RULES, constraints, documents, randoms, version_lists, with_rules

PLAIN_MODELS = MODELS[:2]


def solved(versions, *, pins=None, bans=(), place="any", **options):
    """Solve, and hold everything that the result claims against enumeration."""
    instances = [Instance.from_dict(version) for version in versions]
    options = {"fallback": False, "time_limit": None, **options}
    result = solve(instances, pins=pins, bans=bans, place=place, **options).to_dict()
    feasible = feasible_matchings(versions, pins, bans)
    assert result["most"] == max(map(len, feasible), default=None)
    if reason := result["reason"]:
        assert reason["text"] == reason_text(reason, [f"version {k + 1}" for k in range(len(versions))])
    if not feasible:
        assert result["status"] == "none"
        assert_changes_help(versions, pins, bans, reason)
        return result
    assert_closes_the_right_jobs(versions, feasible, result)
    truth = answers(versions, "popular", pins, bans, place, result["closed"])
    assert result["status"] == ("found" if truth else "none")
    if truth:
        matching = result["matching"]
        assert matching in truth
        assert result["largest"]
        assert result["size"] == max(map(len, truth))
        assert verify_certificate(instances, matching, result["certificate"])
        assert result["popular_against_all"] == all(Version(v).popular(matching) for v in versions)
        if result["choice"]["exact"]:
            score = merit(versions, result["choice"]["prefer"])
            assert score(matching) == min(map(score, truth))
    return result


def assert_closes_the_right_jobs(versions, feasible, result):
    """Some matching that places the most, at the least total rank, runs the same jobs."""
    truths, score = [Version(version) for version in versions], merit(versions, "total-rank")
    may_close = set().union(*(truth.may_close for truth in truths))
    may_empty = {job for job in may_close if not any(truth.minimum.get(job) for truth in truths)}
    best, closed = min(map(score, feasible)), set(result["closed"])
    settled = [may_close.difference(matching.values()) for matching in feasible if score(matching) == best]
    assert any(each <= closed <= each | may_empty for each in settled)
    assert result["closed_proved"] == (True if may_close else None)


def assert_changes_help(versions, pins, bans, reason):
    some = [versions[k] for k in reason["versions"]]
    assert not feasible_matchings(some, dict(reason["pins"]), reason["bans"])
    changed = copy.deepcopy(versions)
    for version in changed:
        for change in reason.get("changes", []):
            if (entry := version[change["side"]].get(change["name"])) is not None:
                towards = min if change["rule"] == "minimum" else max
                entry[change["rule"]] = towards(entry.get(change["rule"], 0), change["value"])
    assert bool(feasible_matchings(changed, pins, bans)) == bool(reason.get("changes"))


@pytest.mark.parametrize("rule", [None, *RULES])
def test_each_rule_alone(rule):
    @given(documents("one-sided", rules=[rule]), randoms)
    def run(document, rng):
        document["model"] = rng.choice(PLAIN_MODELS)
        place = rng.choice(PLACE_OPTIONS) if rule else "most"
        assert solved([document], place=place)["method"]["name"] != "exact-search" or rule == "may_close"

    run()


@pytest.mark.parametrize("place", PLACE_OPTIONS)
@pytest.mark.parametrize("model", PLAIN_MODELS)
def test_mixed_rules_with_pins_and_bans(model, place):
    @given(documents(model, rules=None), randoms)
    def run(document, rng):
        pins, bans = constraints(rng, document) if rng.random() < 0.4 else (None, ())
        prefer = rng.choice((None, None, None, *PREFERENCES))
        solved([document], pins=pins, bans=bans, place=place, prefer=prefer, seed=rng.randrange(9))

    run()


@pytest.mark.parametrize("model", PLAIN_MODELS)
def test_one_changing_agent_needs_no_search(model):
    @given(version_lists(model, one_agent=True, rules=["minimum", "weights"], agents=4), randoms)
    def run(versions, rng):
        assert solved(versions, place=rng.choice(PLACE_OPTIONS), time_limit=0)["status"] != "undecided"

    run()


@pytest.mark.parametrize("model", PLAIN_MODELS)
def test_versions_that_differ_in_anything(model):
    @given(version_lists(model, structure=True, rules=None, agents=4), randoms)
    def run(versions, rng):
        if rng.random() < 0.3:
            versions[-1] = with_rules(rng, versions[-1], [rng.choice(RULES)])
        pins, bans = constraints(rng, versions[0]) if rng.random() < 0.2 else (None, ())
        solved(versions, pins=pins, bans=bans, place=rng.choice(PLACE_OPTIONS))

    run()


@given(documents("one-sided", rules=["minimum", "group_minimum"], agents=3), randoms)
def test_the_change_that_helps_is_the_smallest(document, rng):
    for job in document["jobs"].values():
        job["minimum"] = rng.choice((0, job["capacity"]))
    reason = solved([document])["reason"] or {}
    if "changes" not in reason or any(
        group["capacity"] == 0 for group in document.get("groups", {}).values()
    ):
        return

    def misses(matching):
        load = Counter(matching.values())
        places = [(entry, load[job]) for job, entry in document["jobs"].items()]
        places += [
            (group, sum(load[job] for job in group["jobs"])) for group in document.get("groups", {}).values()
        ]
        return sum(max(entry.get("minimum", 0) - held, held - entry["capacity"], 0) for entry, held in places)

    roomy = {job: {"capacity": 9 * bool(entry["capacity"])} for job, entry in document["jobs"].items()}
    every = Version({"model": "one-sided", "agents": document["agents"], "jobs": roomy}).matchings
    moved = sum(abs(c["value"] - document[c["side"]][c["name"]][c["rule"]]) for c in reason["changes"])
    assert moved == min(map(misses, every))


@given(version_lists(rules=None, agents=4, jobs=3, most=2), randoms)
def test_leftovers_take_as_many_free_seats_as_they_can(versions, rng):
    versions, people, jobs = (
        versions[: rng.randint(1, 2)],
        list(versions[0]["agents"]),
        list(versions[0]["jobs"]),
    )
    for version in versions:
        version["agents"].update(x=[], y=[], z=[])
    bans = [(agent, job) for agent in "xyz" for job in jobs if rng.random() < 0.4]
    pins = dict.fromkeys(rng.sample([*people, "x"], rng.randint(0, 1)))
    instances = [Instance.from_dict(version) for version in versions]
    result = solve(instances, pins=pins, bans=bans, leftovers=True, fallback=False).to_dict()
    if (matching := result["matching"]) is None:
        assert result["leftovers"] == {}
        return
    # The definition: everyone placed is fixed, and everyone else may take any job that runs.
    open_lists = {
        agent: [job for job in jobs if job not in result["closed"]] for agent in versions[0]["agents"]
    }
    afterwards = {**versions[0], "model": "one-sided", "agents": open_lists, "assigned": matching}
    ways = feasible_matchings([afterwards], pins, bans)
    assert not matching.keys() & result["leftovers"].keys()
    assert matching | result["leftovers"] in ways
    assert len(matching | result["leftovers"]) == max(map(len, ways))
