import pytest
from hypothesis import given

from solver import InputError, Instance
from solver.explain import why_not
from tests.solver.oracle import Version, answers, feasible_matchings
from tests.solver.strategies import MODELS, constraints, randoms, version_lists

RIVALS = Instance.from_dict(
    {"model": "one-sided", "agents": {"Ada": ["Robot", "Bridge"], "Ben": ["Robot", "Garden"]}}
)
RESULT = {"Ada": "Bridge", "Ben": "Robot"}


@pytest.mark.parametrize(
    ("model", "goal"), [*((model, "popular") for model in MODELS), ("two-sided", "stable")]
)
def test_the_answer_agrees_with_enumeration(model, goal):
    @given(version_lists(model, structure=True, most=2, agents=4), randoms)
    def run(versions, rng):
        versions = versions[: rng.choice((1, 2))]
        pins, bans = constraints(rng, versions[0]) if rng.random() < 0.4 else ({}, [])
        if not versions[0]["agents"] or not feasible_matchings(versions, pins, bans):
            return
        right = answers(versions, goal, pins, bans)
        matching = rng.choice(right or feasible_matchings(versions, pins, bans))
        instances = [Instance.from_dict(document) for document in versions]
        agent = rng.choice(list(versions[0]["agents"]))
        for job in versions[0]["jobs"]:
            result = why_not(instances, matching, agent, job, goal=goal, pins=pins, bans=bans)
            assert set(result.holders) == {other for other in matching if matching[other] == job}
            if matching.get(agent) == job:
                assert result.answer == "holds"
                continue
            assert result.answer == ("possible" if any(m.get(agent) == job for m in right) else "impossible")
            if result.answer == "possible":
                assert result.matching in right
                assert result.matching[agent] == job
                assert set(result.payers) == {
                    other
                    for truth in map(Version, versions)
                    for other in truth.rank
                    if other != agent
                    and truth.rank_in(other, result.matching) > truth.rank_in(other, matching)
                }
            if result.without_rules is not None:
                free = any(m.get(agent) == job for m in answers(versions, goal))
                assert result.without_rules == ("possible" if free else "impossible")

    run()


@pytest.mark.parametrize(
    ("job", "rules", "sentence"),
    [
        ("Bridge", {}, "Ada did get Bridge."),
        ("Garden", {}, "Nobody has Garden. No allocation can give it to Ada: Ada does not list it."),
        (
            "Robot",
            {},
            "Robot went to Ben. At least one popular allocation gives it to Ada. In the one found, Ben would",
        ),
        (
            "Robot",
            {"bans": [("Ada", "Robot")]},
            "banned, so Ada cannot have it. Without the pins and bans, at least one",
        ),
        ("Robot", {"pins": {"Ada": "Bridge"}}, "Ada is pinned to Bridge, so"),
        (
            "Robot",
            {"pins": {"Ben": "Robot"}},
            "No popular allocation, with these pins and bans, gives it to Ada.",
        ),
    ],
)
def test_sentences(job, rules, sentence):
    assert sentence in why_not(RIVALS, RESULT, "Ada", job, **rules).to_dict()["text"]


def test_running_out_of_time_is_not_reported_as_impossible(monkeypatch):
    lists = {"Ada": ["Robot"], "Ben": ["Robot"], "Cy": [["Bridge", "Kiln"]]}
    jobs = {"Robot": {"ranking": ["Ben", "Ada"]}, "Bridge": {"ranking": ["Cy"]}, "Kiln": {"ranking": ["Cy"]}}
    instance = Instance.from_dict({"model": "two-sided", "agents": lists, "jobs": jobs})
    question = instance, {"Ben": "Robot", "Cy": "Kiln"}, "Ada", "Robot"
    assert why_not(*question).answer == "impossible"
    late = why_not(*question, time_limit=0)
    assert (late.answer, late.out_of_time) == ("undecided", True)
    assert "is undecided: the search ran out of time" in late.text()
    monkeypatch.setattr("solver.goals.popular.MOST_PAIRS", 1)
    large = why_not(*question)
    assert (large.answer, large.out_of_time) == ("undecided", False)
    assert "too large for exact search" in large.text()


def test_unknown_names_are_refused():
    with pytest.raises(InputError, match="'Zed' is not an agent"):
        why_not(RIVALS, RESULT, "Zed", "Robot")
    with pytest.raises(InputError, match="'Moon' is not a job"):
        why_not(RIVALS, RESULT, "Ada", "Moon")
