import random

import numpy as np
import pytest
from hypothesis import given

from solver import InputError, Instance, baseline, check, solve
from solver.explain import fragility
from solver.explain.paths import reaches
from tests.solver.explain.settings import KINDS, settings
from tests.solver.oracle import Version
from tests.solver.strategies import MODELS, randoms


def slides(ranking, job):
    """The lists in which the job is one place lower, two places lower, and so on."""
    ties = [tie if isinstance(tie, list) else [tie] for tie in ranking]
    own = next(k for k, tie in enumerate(ties) if job in tie)
    rest = [[other for other in tie if other != job] for tie in ties]
    for cut in range(own + 1 if rest[own] else own + 2, len(ties) + 1):
        yield [tie[0] if len(tie) == 1 else tie for tie in [*rest[:cut], [job], *rest[cut:]] if tie]


def expected(document, matching, popular):
    answers = {}
    for agent, job in matching.items():
        if agent in document.get("assigned", {}):
            continue
        answers[agent] = (None, None)
        for places, ranking in enumerate(slides(document["agents"][agent], job), 1):
            if not popular({**document, "agents": {**document["agents"], agent: ranking}}):
                answers[agent] = (places, ranking)
                break
    return answers


def measured(document, matching, place="any"):
    rows = fragility(Instance.from_dict(document), matching, place=place).to_dict()["agents"]
    order = [row["places"] or 10**6 for row in rows]
    assert order == sorted(order)
    return {row["agent"]: (row["places"], row["slid_list"]) for row in rows}


@pytest.mark.parametrize("kind", KINDS)
def test_fragility_agrees_with_enumeration(kind):
    @given(settings(kind, agents=4), randoms)
    def run(setting, rng):
        (document, *_), place = setting
        truth = Version(document, place)
        popular = [matching for matching in truth.matchings if truth.popular(matching)]
        for matching in rng.sample(popular, min(2, len(popular))):
            right = expected(document, matching, lambda d, m=matching: Version(d, place).popular(m))
            assert measured(document, matching, place) == right

    run()


@pytest.mark.parametrize("model", MODELS)
def test_fragility_agrees_with_checking_each_slide_on_larger_instances(model):
    seen = set()
    for seed in range(4):
        rng = random.Random(seed)
        people, places = [f"a{k}" for k in range(30)], [f"b{k}" for k in range(rng.choice((20, 40)))]
        jobs = {job: {"capacity": rng.choice((1, 1, 2))} for job in places}
        document = {"model": model, "agents": {a: rng.sample(places, 4) for a in people}, "jobs": jobs}
        if model == "two-sided":
            for job in jobs.values():
                job["ranking"] = rng.sample(people, len(people))
        instance = Instance.from_dict(document)
        matching = solve(instance, fallback=False).matching
        if matching is not None:
            right = expected(
                document, matching, lambda d, m=matching: check(Instance.from_dict(d), m).versions[0].popular
            )
            assert measured(document, matching) == right
            seen |= {places for places, _ in right.values()}
    assert {1, 2} <= seen


def test_an_unpopular_matching_is_refused_with_its_margin():
    instance = Instance.from_dict({"model": "one-sided", "agents": {"Ada": ["Robot", "Bridge"]}})
    with pytest.raises(InputError, match="loses a vote by 1"):
        fragility(instance, {"Ada": "Bridge"})
    assert (
        "Ada (Robot): 1 step, below Bridge" in fragility(instance, baseline(instance, "rank-maximal")).text()
    )


def test_reachability_over_several_sweeps():
    import networkx

    rng = np.random.default_rng(0)
    nodes = 1500
    tail, head = rng.integers(nodes, size=(2, 1800))
    graph = networkx.DiGraph(zip(tail.tolist(), head.tolist(), strict=True))
    graph.add_nodes_from(range(nodes))
    sources, targets = rng.integers(nodes, size=(2, 4000))
    right = [networkx.has_path(graph, s, t) for s, t in zip(sources.tolist(), targets.tolist(), strict=True)]
    assert any(right)
    assert reaches(nodes, tail, head, sources, targets).tolist() == right
