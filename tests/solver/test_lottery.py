"""The lottery, against a linear programme over enumerated matchings."""

import hashlib
import json
import threading
from collections import Counter
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from scipy.optimize import linprog

from solver import PLACE_OPTIONS, Cancelled, CheckFailed, InputError, Instance, chances, draw, solve
from solver.examples import generate
from solver.formats import Options, read
from solver.goals import lottery as goal
from solver.methods.lottery import simplex
from solver.verifier import Result
from tests.solver.oracle import Version, feasible_matchings, merit
from tests.solver.strategies import MODELS, constraints, documents, randoms, version_lists

PLAIN_MODELS = MODELS[:2]
HALF = settings(max_examples=settings().max_examples // 2)
AGREED = Instance.from_dict(
    {"model": "one-sided", "agents": {name: ["Robot", "Bridge", "Garden"] for name in ("Ada", "Ben", "Cy")}}
)


def rivals_in(version, result):
    closed = version.may_close.intersection(result["closed"])
    running = {job for job in version.may_close - closed if version.minimum[job]}
    return [
        rival
        for rival in version.matchings
        if closed.isdisjoint(rival.values())
        and running <= set(rival.values())
        and len(rival) >= result["most"] * (result["place"] == "most")
    ]


def least_in_turn(leads, costs):
    """The least worst lead of a mixture of the columns, and then the least of each cost in turn."""
    rows = [[*row, -1] for row in leads]
    limits, values = [0] * len(rows), []
    for cost in [[0] * len(leads[0]) + [1], *([*cost, 0] for cost in costs)]:
        values.append(linprog(cost, rows, limits, [[1] * len(leads[0]) + [0]], [1]).fun)
        rows.append(cost)
        limits.append(values[-1] + 1e-9)
    return values


def assert_verified(versions, result, pins=None, bans=()):
    download = {**result, "pins": pins or {}, "bans": bans, "version_names": [""] * len(versions)}
    findings = list(Result(json.loads(json.dumps(download)), versions).findings())
    assert any(checked and "the lottery's margin" in claim for checked, claim in findings)


def assert_short(lottery):
    shares = [tickets for row in chances(lottery).values() for tickets in row.values()]
    assert len(lottery["allocations"]) <= 1 + sum(tickets < lottery["tickets"] for tickets in shares)


def assert_alike_are_equal(versions, lottery, bound=()):
    kinds, got = {}, chances(lottery)
    for agent in set(versions[0]["agents"]).difference(bound):
        kind = [[v.get(key, {}).get(agent) for key in ("agents", "weights", "assigned")] for v in versions]
        own, first = (Counter(got.get(name)) for name in (agent, kinds.setdefault(repr(kind), agent)))
        assert all(abs(own[job] - first[job]) <= (lottery["tickets"] >= 10_000) for job in own | first)


def solved(versions, pins=None, bans=(), place="any", prefer=None, **options):
    """Solve, and hold everything that the result claims against enumeration."""
    instances = [Instance.from_dict(version) for version in versions]
    result = solve(instances, "lottery", None, pins=pins, bans=bans, place=place, prefer=prefer, **options)
    result = result.to_dict()
    assert result["status"] == ("found" if feasible_matchings(versions, pins, bans) else "none")
    if (lottery := result["lottery"]) is None:
        return None
    truths = [Version(version) for version in versions]
    rivals = [rivals_in(truth, result) for truth in truths]
    allowed = [m for m in feasible_matchings(versions, pins, bans) if all(m in each for each in rivals)]
    mixture = np.zeros(len(allowed), object)
    for allocation in lottery["allocations"]:
        mixture[allowed.index(allocation["matching"])] += Fraction(allocation["tickets"], lottery["tickets"])
    assert mixture.sum() == 1
    leads = [
        [[truth.lead(matching, rival) for matching in allowed] for rival in each]
        for truth, each in zip(truths, rivals, strict=True)
    ]
    margins = [max(np.array(each, object) @ mixture) for each in leads]
    assert [Fraction(version["margin"]) for version in lottery["versions"]] == margins
    assert Fraction(lottery["worst_margin"]) == max(margins)

    score = merit(versions, "total-rank")
    costs = [[score(matching)[0] for matching in allowed], [score(matching)[1] for matching in allowed]]
    if prefer == "even":
        costs.insert(1, [sum(n * n for n in Counter(matching.values()).values()) for matching in allowed])
    least, *best = least_in_turn([row for each in leads for row in each], costs)
    assert Fraction(lottery["lower_bound"]) <= least + 1e-9
    assert [max(margins), *(cost @ mixture for cost in costs)] == pytest.approx([least, *best], abs=1e-3)
    assert lottery["popular_exists"] in (least < 1e-9, None)
    assert lottery["popular"] == (max(margins) == 0)

    assert result["matching"] == lottery["allocations"][lottery["draw"]["allocation"]]["matching"]
    own_margins = [Version(version, place).margin(result["matching"]) for version in versions]
    assert [report["margin"] for report in result["versions"]] == own_margins
    assert_short(lottery)
    assert_alike_are_equal(versions, lottery, [*(pins or {}), *(agent for agent, _ in bans)])
    assert_verified(versions, result, pins, bans)
    return lottery


def regrouped(versions):
    groupings = [{name: group["jobs"] for name, group in v.get("groups", {}).items()} for v in versions]
    return any(grouping != groupings[0] for grouping in groupings)


@pytest.mark.parametrize("model", PLAIN_MODELS)
def test_one_version_has_margin_exactly_0(model):
    @HALF
    @given(documents(model, rules=None, agents=4), randoms)
    def run(document, rng):
        options = {"place": rng.choice(PLACE_OPTIONS), "prefer": rng.choice((None, "even"))}
        lottery = solved([document], leftovers=rng.random() < 0.3, **options)
        assert lottery is None or lottery["worst_margin"] == "0"

    run()


@pytest.mark.parametrize("model", PLAIN_MODELS)
def test_versions_pins_and_bans(model):
    @HALF
    @given(version_lists(model, rules=None, structure=True, agents=4, jobs=3), randoms)
    def run(versions, rng):
        pins, bans = constraints(rng, versions[0]) if rng.random() < 0.5 else (None, ())
        versions = versions[: 1 if regrouped(versions) else rng.randint(1, 3)]
        lottery = solved(versions, pins, bans, rng.choice(PLACE_OPTIONS))
        if lottery is not None:
            assert lottery["lower_bound"] == lottery["worst_margin"]
            assert lottery["popular_exists"] == lottery["popular"]

    run()


def test_the_guess_and_the_rounding_of_large_programmes_keep_the_optimum(monkeypatch):
    monkeypatch.setattr(simplex, "PIVOTS_BEFORE_GUESSING", 0)
    monkeypatch.setattr(simplex, "PIVOTS_FROM_LAST", 0)
    monkeypatch.setattr(simplex, "GUESS_ITERATIONS", 5)
    monkeypatch.setattr(goal, "common_denominator", lambda values, most: None)

    @HALF
    @given(version_lists("one-sided", rules=None, agents=4, jobs=3, agent_ties=False), randoms)
    def run(versions, rng):
        lottery = solved(versions[: rng.randint(1, 2)], place=rng.choice(PLACE_OPTIONS))
        assert lottery is None or lottery["tickets"] >= 10_000

    run()


def test_people_who_agree_share_equally():
    lottery = solve(AGREED, "lottery").lottery
    assert chances(lottery) == {name: {"Robot": 1, "Bridge": 1, "Garden": 1} for name in AGREED.agents}
    assert (lottery["tickets"], len(lottery["allocations"])) == (3, 3)


@pytest.mark.parametrize("seed", [0, -4, 10**30, "7", "Lotto 3 14 15", " é李 "])
def test_the_seed_makes_the_draw_and_nothing_else(seed):
    instance = generate(30, 20, skew=1)
    stored, result = solve(instance, "lottery").lottery, solve(instance, "lottery", seed=seed).to_dict()
    assert result["lottery"] == {**stored, "draw": draw(stored, seed)}
    owners = [each["matching"] for each in stored["allocations"] for _ in range(each["tickets"])]
    assert result["matching"] == owners[int(hashlib.sha256(str(seed).encode()).hexdigest(), 16) % len(owners)]


@pytest.mark.parametrize("seed", ["", "  ", "a\nb", "\ud800", 1.5, None])
def test_a_bad_seed_is_named(seed):
    with pytest.raises(InputError, match="seed: must be a whole number or a line of text"):
        solve(AGREED, "lottery", seed=seed)


def test_refusals_give_their_reason():
    with pytest.raises(InputError, match="places do not rank people"):
        solve(generate(3, model="two-sided"), "lottery")
    with pytest.raises(InputError, match=r"at most 5,000 people .* here there are 5,001 and 5,001"):
        solve(generate(5001, list_length=1), "lottery")
    with pytest.raises(InputError, match=r"60,000 listed choices .* here there are 2,001 and 60,030"):
        solve(generate(2001, list_length=10, versions=3), "lottery")
    grouped = Instance.from_dict({**AGREED.to_dict(), "groups": {"Kim": {"capacity": 1, "jobs": ["Robot"]}}})
    with pytest.raises(InputError, match="the same supervisor in every version"):
        solve([AGREED, grouped], "lottery")


def test_no_time_is_undecided():
    result = solve(AGREED, "lottery", 0).to_dict()
    assert (result["status"], result["lottery"], result["time_limited"]) == ("undecided", None, True)
    assert "could tell what the lottery's chances are" in result["reason"]["text"]


def test_time_that_runs_out_after_the_margin_still_gives_a_lottery():
    seen = []
    result = solve(AGREED, "lottery", progress=seen.append, stopped=lambda: "ranks" in seen[-1].message)
    assert (result.lottery["popular"], result.to_dict()["choice"]["exact"]) == (True, False)


def test_cancelling_stops_the_simplex_method(monkeypatch):
    def solving():
        return any(thread.name.startswith("simplex") for thread in threading.enumerate())

    monkeypatch.setattr(simplex, "PIVOTS_BEFORE_GUESSING", 10**9)
    with pytest.raises(Cancelled):
        solve(generate(2000, list_length=10), "lottery", None, cancelled=solving)
    assert not solving()


def test_a_wrong_lottery_is_withheld(monkeypatch):
    monkeypatch.setattr(goal, "split", lambda *_: [(1, np.zeros(3, np.int32))])
    with pytest.raises(CheckFailed):
        solve(AGREED, "lottery")


@pytest.mark.parametrize("place", PLACE_OPTIONS)
def test_the_real_files_have_margin_exactly_0(shared, place):
    years = [shared / f"data/preflib/00038-0000000{year}.soi" for year in range(1, 9)]
    instances = [read(path, capacities=[path.with_suffix(".dat")]).instance for path in years]
    instances.append(read(shared / "data/preflib/00009-00000001.soc", Options(capacity=17)).instance)
    for instance in instances:
        result = solve(instance, "lottery", None, place=place).to_dict()
        assert result["lottery"]["worst_margin"] == "0"
        assert_short(result["lottery"])
        assert_alike_are_equal([instance.to_dict()], result["lottery"])
        assert_verified([instance.to_dict()], result)
