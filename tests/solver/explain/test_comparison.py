import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from solver import InputError, Instance
from solver.explain import beating_chains, head_to_head, matrix, strongest_rival
from tests.solver.explain.settings import KINDS, settings
from tests.solver.oracle import NOBODY, Version
from tests.solver.strategies import MODELS, randoms


def applied(matching, chain):
    moved = {**matching, **{move["agent"]: move["takes"] for move in chain["moves"]}}
    return {agent: job for agent, job in moved.items() if job is not None}


def shown(rank):
    return None if rank == NOBODY else rank + 1


def assert_alternating(chain, matching, truth):
    moves = chain["moves"]
    following = moves[1:] + (moves[:1] if chain["kind"] == "cycle" else [None])
    for move, after in zip(moves, following, strict=True):
        assert move["leaves"] == matching.get(move["agent"])
        if after is None:
            assert move["displaces"] is None
        elif move["takes"] is None:
            assert (truth.place, move["instead"], after["leaves"]) == ("most", after["agent"], None)
        elif move["through_group"] is None:
            assert (move["displaces"], move["takes"]) == (after["agent"], after["leaves"])
        else:
            assert any({move["takes"], after["leaves"]} <= set(group["jobs"]) for group in truth.groups)
    assert chain["lead"] == sum(sum(move["label"]) + move["emptied_vote"] for move in moves)
    assert applied(matching, chain) in truth.rivals_of(matching)


@pytest.mark.parametrize("kind", KINDS)
def test_tallies_votes_and_chains_follow_the_definition(kind):
    @given(settings(kind, structure=True), randoms)
    def run(setting, rng):
        versions, place = setting
        truths = [Version(document, place) for document in versions]
        for _ in range(3 if truths[0].matchings else 0):
            matching, rival = rng.choice(truths[0].matchings), rng.choice(truths[0].matchings)
            result = head_to_head([Instance.from_dict(d) for d in versions], matching, rival, place=place)
            report = json.loads(json.dumps(result.to_dict()))
            assert len(result.text().splitlines()) >= len(versions)
            assert {v["name"] for v in report["agents"]} == {
                a for a in truths[0].rank if matching.get(a) != rival.get(a)
            }
            for voter in report["agents"] + report["seats"]:
                assert voter["flips"] == (len({v["vote"] for v in voter["versions"]} - {None}) > 1)
            for number, (truth, entry) in enumerate(zip(truths, report["versions"], strict=True)):
                assert bool(entry["matching_problems"]) != truth.feasible(matching)
                barred = (
                    truth.feasible(matching) and truth.feasible(rival) and not truth.stands(matching, rival)
                )
                assert entry["rival_barred"] == barred
                assert bool(entry["rival_problems"]) == (barred or not truth.feasible(rival))
                if entry["feasible"]:
                    check_version(truth, matching, rival, report, number)

    run()


def check_version(truth, matching, rival, report, number):
    entry = report["versions"][number]
    assert entry["lead"] == truth.lead(matching, rival) == sum(chain["lead"] for chain in entry["chains"])
    assert sum(entry["agents"].values()) == sum(
        truth.weight.get(a, 1) for a in truth.rank if a not in truth.assigned
    )
    assert (entry["jobs"] is None) == (truth.model == "one-sided")
    total = {word: entry["agents"][word] + (entry["jobs"] or {word: 0})[word] for word in ("against", "for")}
    assert tuple(total.values()) in truth.tallies(matching, rival)
    for word, count in total.items():
        voters = report["agents"] + report["seats"]
        cast = [voter["versions"][number] for voter in voters]
        assert count == sum(each["weight"] for each in cast if each["vote"] == word)
        assert count == sum(chain[f"votes_{word}"] for chain in entry["chains"])
    for voter in report["agents"]:
        cast = voter["versions"][number]
        old, new = truth.rank_in(voter["name"], matching), truth.rank_in(voter["name"], rival)
        assert (cast["matching_rank"], cast["rival_rank"]) == (shown(old), shown(new))
        assert cast["vote"] == ("for" if old < new else "against" if new < old else "abstain")
    for seat in report["seats"] if truth.model == "two-sided" else ():
        cast, ranks = seat["versions"][number], truth.job_rank[seat["name"]]
        assert cast["matching_rank"] == shown(ranks.get(seat["matching"], NOBODY))
        assert cast["rival_rank"] == shown(ranks.get(cast["rival"], NOBODY))
    reached = matching
    for chain in entry["chains"]:
        assert_alternating(chain, matching, truth)
        reached = applied(reached, chain)
    assert reached == rival


@pytest.mark.parametrize("kind", KINDS)
def test_each_beating_chain_wins_alone_and_together_they_make_the_margin(kind):
    @given(settings(kind), randoms)
    def run(setting, rng):
        (document, *_), place = setting
        truth = Version(document, place)
        if not truth.matchings:
            return
        matching = rng.choice(truth.matchings)
        result = beating_chains(Instance.from_dict(document), matching, place=place)
        (entry,) = result.to_dict()["versions"]
        assert entry["margin"] == truth.margin(matching) == sum(chain["lead"] for chain in entry["chains"])
        assert ("beaten by" in result.text()) == (entry["margin"] > 0)
        for chain in entry["chains"]:
            assert_alternating(chain, matching, truth)
            assert truth.lead(matching, applied(matching, chain)) >= chain["lead"] > 0

    run()


@pytest.mark.parametrize("kind", KINDS)
def test_the_strongest_rival_wins_by_the_margin_or_ties_if_any_can(kind):
    @given(settings(kind, agents=4), randoms)
    def run(setting, rng):
        (document, *_), place = setting
        truth = Version(document, place)
        if not truth.matchings:
            return
        popular = [matching for matching in truth.matchings if truth.popular(matching)]
        for matching in [rng.choice(truth.matchings), *popular[:2]]:
            rival = strongest_rival(Instance.from_dict(document), matching, place=place)
            assert rival in truth.rivals_of(matching)
            assert truth.lead(matching, rival) == truth.margin(matching)
            if rival == matching:
                assert not any(
                    truth.lead(matching, other) == 0
                    and any(truth.rank_in(a, other) != truth.rank_in(a, matching) for a in truth.rank)
                    for other in truth.rivals_of(matching)
                )

    run()


@pytest.mark.parametrize("kind", KINDS)
@given(data=st.data(), rng=randoms)
def test_the_matrix_agrees_with_enumeration(kind, data, rng):
    versions, place = data.draw(settings(kind, structure=rng.random() < 0.5, agents=4))
    truths = [Version(document, place) for document in versions]
    matchings = {name: rng.choice(rng.choice(truths).matchings or [{}]) for name in ("one", "two")}
    result = matrix([Instance.from_dict(document) for document in versions], matchings, place=place)
    assert len(result.text().splitlines()) == 2 * (1 + len(versions))
    for row, matching in zip(result.to_dict()["rows"], matchings.values(), strict=True):
        assert row["size"] == len(matching)
        for cell, truth in zip(row["versions"], truths, strict=True):
            assert cell["feasible"] == truth.feasible(matching)
            if cell["feasible"]:
                ranks = [
                    truth.rank_in(agent, matching) + 1 for agent in matching if agent not in truth.assigned
                ]
                assert cell["factor"] == str(truth.factor(matching))
                assert cell["margin"] == truth.margin(matching)
                assert cell["first_choices"] == ranks.count(1)
                assert cell["mean_rank"] == (pytest.approx(sum(ranks) / len(ranks)) if ranks else None)
                if truth.model == "two-sided":
                    assert cell["blocking_pairs"] == len(truth.blocking(matching))


@pytest.mark.parametrize("model", MODELS)
def test_a_matching_with_names_from_elsewhere_is_not_feasible(model):
    jobs = {"Robot": {"ranking": ["Ada"]}} if model == "two-sided" else {"Robot": {}}
    instance = Instance.from_dict({"model": model, "agents": {"Ada": ["Robot"]}, "jobs": jobs})
    (entry,) = head_to_head(instance, {"Ada": "Robot"}, {"Zed": "Moon"}).to_dict()["versions"]
    assert not entry["feasible"]
    assert "Zed" in entry["rival_problems"][0]
    with pytest.raises(InputError, match="not feasible"):
        strongest_rival(instance, {"Zed": "Moon"})


def test_a_very_long_chain_needs_no_recursion():
    size = 3000
    lists = {f"a{k}": [f"b{k}", f"b{k + 1}"] for k in range(size)}
    instance = Instance.from_dict({"model": "indifferent-jobs", "agents": lists})
    first, second = ({agent: row[side] for agent, row in lists.items()} for side in (0, 1))
    (chain,) = head_to_head(instance, first, second).to_dict()["versions"][0]["chains"]
    assert (chain["kind"], chain["length"], chain["lead"]) == ("path", size, -size)
