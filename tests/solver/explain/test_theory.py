import json

import pytest
from hypothesis import given

from solver import InputError, Instance, solve
from solver.explain import first_choice_cases, hybrids, levels
from tests.solver.explain.settings import settings
from tests.solver.oracle import Version, answers, candidates, feasible_matchings
from tests.solver.strategies import MODELS, documents, randoms, version_lists

PLAIN = {"agent_ties": False, "capacities": False, "groups": False}


def read(versions):
    return [Instance.from_dict(document) for document in versions]


@given(documents("one-sided", **PLAIN))
def test_f_and_r_jobs_are_the_papers(document):
    firsts = {row[0] for row in document["agents"].values() if row}
    for row in levels(Instance.from_dict(document)).to_dict()["agents"]:
        ranking = document["agents"][row["name"]]
        assert row["f_jobs"] == ranking[:1]
        assert row["r_jobs"] == [job for job in ranking if job not in firsts][:1]


@given(documents("one-sided"))
def test_the_one_sided_levels_describe_exactly_the_popular_matchings(document):
    truth, shown = Version(document), levels(Instance.from_dict(document)).to_dict()
    for matching in truth.matchings:
        held = list(matching.values())
        allowed = all(
            matching[row["name"]] in row["admitted"] if row["name"] in matching else row["may_be_unmatched"]
            for row in shown["agents"]
        )
        full = all(held.count(row["name"]) == row["capacity"] for row in shown["jobs"] if row["must_be_full"])
        groups_full = all(
            sum(map(held.count, document["groups"][row["name"]]["jobs"])) == row["capacity"]
            for row in shown["groups"]
            if row["must_be_full"]
        )
        assert (allowed and full and groups_full) == truth.popular(matching)


@pytest.mark.parametrize("model", MODELS)
def test_even_agents_are_those_that_some_largest_matching_of_first_choices_leaves_out(model):
    @given(documents(model))
    def run(document):
        truth, structure = Version(document), levels(Instance.from_dict(document))
        shown = json.loads(json.dumps(structure.to_dict()))
        assert "Places:" in structure.text()
        firsts = {row["name"]: row["f_jobs"] for row in shown["agents"]}
        within = [m for m in truth.matchings if all(job in firsts[agent] for agent, job in m.items())]
        largest = [m for m in within if len(m) == max(map(len, within))]
        for row in shown["agents"]:
            assert (row["dm_class"] == "even") == any(row["name"] not in m for m in largest)

    run()


@pytest.mark.parametrize("options", [PLAIN, {}], ids=["plain", "general"])
def test_the_corrected_cases_agree_with_enumeration(options):
    @given(version_lists("one-sided", one_agent=True, most=2, agents=4, **options), randoms)
    def run(versions, rng):
        before, after = map(Version, versions)
        matching = rng.choice(answers(versions[:1]) or before.matchings)
        result = first_choice_cases(read(versions), matching)
        (entry,) = json.loads(json.dumps(result.to_dict()))["versions"]
        assert (entry["note"] or entry["change"]["text"]) in result.text()
        if change := entry["change"]:
            assert change["popular_before"] == before.popular(matching) == (change["case"] is not None)
            assert change["popular_after"] == after.popular(matching)
            assert change["robust_exists"] == bool(answers(versions))

    run()


@pytest.mark.parametrize(
    ("before", "after", "others", "matching", "case", "paper", "truth"),
    [
        ("b1 b2", "b2 b1", {"a2": "b1"}, {"a1": "b2", "a2": "b1"}, "1a", True, True),
        ("b2 b1", "b1 b2", {"a2": "b1", "a3": "b1 b2"}, {"a1": "b2", "a2": "b1"}, "1b", True, False),
        ("b1 b2 b3", "b1 b3 b2", {"a2": "b1 b4"}, {"a1": "b2", "a2": "b1"}, "2a", False, False),
        ("b1 b2 b3", "b1 b3 b2", {"a2": "b1 b4"}, {"a1": "b1", "a2": "b4"}, "2b", True, True),
    ],
)
def test_the_four_cases(before, after, others, matching, case, paper, truth):
    versions = [
        {"model": "one-sided", "agents": {agent: row.split() for agent, row in {"a1": own, **others}.items()}}
        for own in (before, after)
    ]
    change = first_choice_cases(read(versions), matching).to_dict()["versions"][0]["change"]
    assert (change["case"], change["paper_says_popular"], change["popular_after"]) == (case, paper, truth)
    assert change["robust_exists"]
    if case == "1b":
        assert (change["former_f_jobs"], change["misplaced"]) == (["b2"], ["a3"])
        assert [(row["agent"], row["after"]["r_jobs"]) for row in change["affected"]] == [("a3", ["b2"])]
        assert "The paper's condition says the opposite." in change["text"]


@pytest.mark.parametrize("kind", [*MODELS[:2], "rules"])
def test_hybrids_give_every_job_that_the_agent_can_hold(kind):
    @given(settings(kind, one_agent=True, agents=4, clear_closing=True))
    def run(setting):
        versions, place = setting
        if not feasible_matchings(versions):
            return
        closed = solve(read(versions), place=place, fallback=False).to_dict()["closed"]
        lists = [document["agents"] for document in versions]
        changing = [agent for agent in lists[0] if any(other[agent] != lists[0][agent] for other in lists)]
        for agent in changing or list(lists[0])[:1]:
            result = hybrids(read(versions), agent, place=place, closed=closed)
            right = answers(versions, place=place, closed=closed)
            assert set(result.can_hold) == {matching.get(agent) for matching in right}
            assert all(option.matching in right for option in result.options if option.status == "found")
            assert agent in result.text()

    run()


def test_hybrids_on_the_published_cases(shared):
    cases = [case for case in json.loads((shared / "cases.json").read_text()) if len(case["versions"]) > 1]
    assert cases
    for case in cases:
        result = hybrids(read(case["versions"]))
        assert set(result.can_hold) == {matching.get("a1") for matching in case["all_robust_popular"]}


def test_hybrids_say_when_they_do_not_apply_or_run_out_of_time():
    first, second = read(
        {"model": "indifferent-jobs", "agents": {"Ada": row, "Ben": row}} for row in (["x", "y"], ["y", "x"])
    )
    with pytest.raises(InputError, match="the lists of Ada and Ben differ"):
        hybrids([first, second])
    with pytest.raises(InputError, match="name the person"):
        hybrids(first)
    late = hybrids(first, "Ada", time_limit=0)
    assert {option.status for option in late.options} == {"undecided"}
    assert late.sentence == "Time ran out with 3 of the 3 options undecided."


@given(settings("rules", agents=4, models=["one-sided"], clear_closing=True))
def test_under_rules_what_the_levels_allow_is_popular_and_they_allow_something_if_anything_is(setting):
    (document, *_), place = setting
    if not feasible_matchings([document]):
        return
    instance = Instance.from_dict(document)
    closed = solve(instance, place=place, fallback=False).to_dict()["closed"]
    structure = levels(instance, place=place, closed=closed)
    shown, groups = structure.to_dict(), document.get("groups", {})
    assert (shown["note"] is not None) == any(row["r_jobs"] is None for row in shown["agents"]) or not shown[
        "agents"
    ]
    assert (shown["note"] or "") in structure.text()

    def allowed(matching):
        held = list(matching.values())
        nodes = [(row, held.count(row["name"]), document["jobs"][row["name"]]) for row in shown["jobs"]]
        nodes += [
            (row, sum(map(held.count, groups[row["name"]]["jobs"])), groups[row["name"]])
            for row in shown["groups"]
        ]
        return (
            all(
                matching[row["name"]] in row["admitted"]
                if row["name"] in matching
                else row["may_be_unmatched"]
                for row in shown["agents"]
            )
            and all(load == row["capacity"] for row, load, _ in nodes if row["must_be_full"])
            and all(load == rules.get("minimum", 0) for row, load, rules in nodes if row["held_to_minimum"])
        )

    right = answers([document], place=place, closed=closed)
    found = (
        [] if shown["endless"] else list(filter(allowed, candidates([document], place=place, closed=closed)))
    )
    assert bool(found) == bool(right) and all(matching in right for matching in found)


def test_the_cases_say_why_they_do_not_apply_under_rules():
    plain = [{"model": "one-sided", "agents": {"Ada": row}} for row in (["x", "y"], ["y", "x"])]
    weighted = [{**document, "weights": {"Ada": 2}} for document in plain]
    assert "as many as possible" in first_choice_cases(read(plain), {"Ada": "x"}, place="most").text()
    assert "under these rules" in first_choice_cases(read(weighted), {"Ada": "x"}).text()
    with pytest.raises(InputError, match="same weights"):
        hybrids(read([plain[0], weighted[1]]))
