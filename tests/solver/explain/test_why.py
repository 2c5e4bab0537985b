import pytest
from hypothesis import given

from solver import InputError, Instance
from solver.explain import why_not
from tests.solver.explain.settings import KINDS, settings
from tests.solver.oracle import Version, answers, candidates, feasible_matchings
from tests.solver.strategies import constraints, randoms

RIVALS = Instance.from_dict(
    {"model": "one-sided", "agents": {"Ada": ["Robot", "Bridge"], "Ben": ["Robot", "Garden"]}}
)
RESULT = {"Ada": "Bridge", "Ben": "Robot"}


@pytest.mark.parametrize(
    ("kind", "goal"),
    [*((kind, "popular") for kind in KINDS), ("two-sided", "stable"), ("supervisors", "stable")],
)
def test_the_answer_agrees_with_enumeration(kind, goal):
    @given(settings(kind, structure=True, most=2, agents=4, clear_closing=True), randoms)
    def run(setting, rng):
        versions, place = setting
        among = "any" if goal == "stable" else place
        versions = versions[: rng.choice((1, 2))]
        pins, bans = constraints(rng, versions[0]) if rng.random() < 0.4 else ({}, [])
        if not versions[0]["agents"] or not feasible_matchings(versions, pins, bans):
            return
        matching = rng.choice(
            answers(versions, goal, pins, bans, among) or candidates(versions, pins, bans, among)
        )
        closed = set().union(*(Version(document).closed(matching) for document in versions))
        right = answers(versions, goal, pins, bans, among, closed)
        instances = [Instance.from_dict(document) for document in versions]
        agent = rng.choice(list(versions[0]["agents"]))
        for job in versions[0]["jobs"]:
            result = why_not(instances, matching, agent, job, goal=goal, pins=pins, bans=bans, place=place)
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
                running = candidates(versions, closed=closed)
                most = max(map(len, running)) if among == "most" else 0
                truths = [Version(document, among) for document in versions]
                free = any(
                    m.get(agent) == job and len(m) >= most and all(getattr(t, goal)(m) for t in truths)
                    for m in running
                )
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
    with pytest.raises(InputError, match="'Zed' is not a person"):
        why_not(RIVALS, RESULT, "Zed", "Robot")
    with pytest.raises(InputError, match="'Moon' is not a place"):
        why_not(RIVALS, RESULT, "Ada", "Moon")


CHAIN = {"model": "one-sided", "agents": {"Ada": ["Robot", "Bridge"], "Ben": ["Robot"]}}


@pytest.mark.parametrize(
    ("changes", "options", "sentence"),
    [
        (
            {},
            {"place": "most"},
            "No allocation that places the most people gives it to Ada, whatever the vote.",
        ),
        (
            {"jobs": {"Robot": {}, "Bridge": {"minimum": 1}}},
            {},
            "No allocation that keeps your rules gives it",
        ),
        ({"assigned": {"Ada": "Bridge"}}, {}, "Ada is assigned in advance to Bridge."),
    ],
)
def test_a_rule_is_named_as_the_cause(changes, options, sentence):
    assert sentence in why_not(Instance.from_dict(CHAIN | changes), RESULT, "Ada", "Robot", **options).text()


def test_a_place_that_does_not_run_and_a_leftover_seat_are_mentioned():
    jobs = {"Robot": {"capacity": 3, "minimum": 3, "may_close": True}, "Bridge": {"capacity": 2}}
    version = Instance.from_dict(CHAIN | {"jobs": jobs})
    text = why_not(version, {"Ada": "Bridge"}, "Ben", "Robot", leftovers={"Ben": "Bridge"}).text()
    assert text.startswith("Ben has only a leftover seat at Bridge.") and "Robot does not run." in text


def test_for_a_lottery_the_answer_is_the_chance():
    lucky = why_not(RIVALS, RESULT, "Ada", "Robot", goal="lottery", bans=[("Ben", "Robot")])
    assert (lucky.answer, lucky.matching) == ("possible", {"Ada": "Robot", "Ben": "Garden"})
    assert "a 100% chance" in lucky.verdict
    lottery = {"tickets": 1, "allocations": [{"tickets": 1, "matching": RESULT}]}
    assert "no chance" in why_not(RIVALS, RESULT, "Ada", "Robot", goal="lottery", lottery=lottery).verdict
