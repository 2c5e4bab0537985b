import threading

import pytest

import solver
from robustpop_site.analysis import cache
from robustpop_site.analysis.serializers import explanations as schemas
from robustpop_site.api.paging import paged


def test_why_not_leads_to_the_vote_against_the_alternative(get, submit):
    run = submit(bans=[("Cy", "Garden")])
    holds = {
        row["name"]: row["job"]
        for row in get(f"runs/{run.pk}/why-not/names/", paged(schemas.AskableNameSerializer))["results"]
    }
    loser, winner = ("Ada", "Ben") if holds["Ben"] == "Robot" else ("Ben", "Ada")
    answer = get(f"runs/{run.pk}/why-not/", schemas.WhyNotSerializer, agent=loser, job="Robot")
    assert (answer["answer"], answer["holders"], answer["payers"]) == ("possible", [winner], [winner])
    voters = get(f"runs/{run.pk}/votes/voters/", rival=answer["alternative"], show="against")["results"]
    assert [(voter["name"], voter["versions"][0]["rival"]) for voter in voters] == [(loser, "Robot")]


def test_why_not_keeps_the_runs_bans(get, run):
    answer = get(f"runs/{run.pk}/why-not/", schemas.WhyNotSerializer, agent="Ben", job="Robot")
    assert (answer["answer"], answer["without_rules"], answer["alternative"]) == (
        "impossible",
        "possible",
        None,
    )
    assert "not a person" in get(f"runs/{run.pk}/why-not/", status=400, agent="Ben ", job="Robot")["detail"]


def test_an_undecided_answer_is_not_kept(get, make_instance, submit):
    lists = {"Ada": ["Robot"], "Ben": ["Robot"], "Cy": [["Bridge", "Kiln"]]}
    jobs = {"Robot": {"ranking": ["Ben", "Ada"]}, "Bridge": {"ranking": ["Cy"]}, "Kiln": {"ranking": ["Cy"]}}
    run = submit(make_instance({"model": "two-sided", "agents": lists, "jobs": jobs}))
    for seconds, answer in ((0, "undecided"), (1e9, "impossible")):
        assert (
            get(f"runs/{run.pk}/why-not/", agent="Ada", job="Robot", time_limit=seconds)["answer"] == answer
        )


def test_too_many_searches_at_once_are_turned_away(get, run, monkeypatch):
    monkeypatch.setattr(cache, "_searches", threading.Semaphore(0))
    assert "busy" in get(f"runs/{run.pk}/why-not/", status=429, agent="Ben", job="Robot")["detail"]


def test_fragility(get, run):
    summary = get(f"runs/{run.pk}/fragility/", schemas.FragilitySerializer, version=2)
    assert summary == {"counts": [{"places": 1, "agents": 2}], "never": 1, "unmatched": 0, "assigned": 0}
    rows = get(f"runs/{run.pk}/fragility/agents/", paged(schemas.FragileAgentSerializer))["results"]
    assert (rows[0]["agent"], rows[0]["slid_list"]) == ("Ada", ["Bridge", "Robot", "Kiln"])
    assert (
        get(f"runs/{run.pk}/fragility/agents/", ordering="-agent", search="n")["results"][0]["agent"] == "Cy"
    )
    get(f"runs/{run.pk}/fragility/", status=400, version=3)


def test_results_that_are_not_popular_or_have_no_allocation(get, make_instance, submit):
    crowd = make_instance({"model": "one-sided", "agents": {name: ["x", "y", "z"] for name in "abc"}})
    fallback, nothing = submit(crowd), submit(crowd, fallback=False)
    assert get(f"runs/{fallback.pk}/analysis/", schemas.AnalysedRunSerializer)["versions"][0]["margin"] == 1
    assert get(f"runs/{fallback.pk}/fragility/", status=409)["code"] == "not_popular"
    assert get(f"runs/{fallback.pk}/votes/")["versions"][0]["lead"] == 1
    assert not get(f"runs/{nothing.pk}/analysis/")["has_allocation"]
    assert get(f"runs/{nothing.pk}/votes/", status=409)["code"] == "no_allocation"
    assert get(f"runs/{nothing.pk}/theory/agents/")["results"][0]["r_jobs"] == ["y"]


def test_theory(get, run):
    prefix = f"runs/{run.pk}/theory/"
    summary = get(prefix, schemas.TheorySerializer)
    assert (summary["f_jobs"], summary["changing_count"], summary["hybrids_note"]) == (2, 1, None)
    ada = get(f"{prefix}agents/", paged(schemas.TheoryAgentSerializer), search="ada")["results"][0]
    assert (ada["f_jobs"], ada["r_jobs"], ada["dm_class"], ada["holds"]) == (
        ["Robot"],
        ["Bridge"],
        "even",
        "Robot",
    )
    jobs = get(f"{prefix}jobs/", paged(schemas.TheoryJobSerializer), ordering="level")["results"]
    assert [(job["name"], job["level"]) for job in jobs] == [
        ("Robot", 0),
        ("Kiln", 0),
        ("Bridge", 1),
        ("Garden", 1),
    ]
    picture = get(f"{prefix}picture/", schemas.TheoryPictureSerializer, search="robot")
    assert [agent["name"] for agent in picture["agents"]] == ["Ada", "Ben"]
    assert get(f"{prefix}cases/", schemas.CasesSerializer)["versions"][0]["change"]["case"] == "2b"
    assert get(f"{prefix}hybrids/", schemas.HybridsSerializer)["can_hold"] == ["Robot", "Bridge"]


def test_theory_with_groups_and_with_ranking_jobs(get, make_instance, submit, documents):
    grouped = make_instance({**documents[0], "groups": {"Lab": {"capacity": 1, "jobs": ["Robot", "Kiln"]}}})
    groups = get(f"runs/{submit(grouped).pk}/theory/groups/", paged(schemas.TheoryGroupSerializer))["results"]
    assert groups == [
        {"name": "Lab", "capacity": 1, "level": 0, "must_be_full": True, "held_to_minimum": False}
    ]
    ranking = {job: {"ranking": ["Ada", "Ben", "Cy"]} for job in documents[0]["jobs"]}
    run = submit(make_instance({**documents[0], "model": "two-sided", "jobs": ranking}), goal="stable")
    assert get(f"runs/{run.pk}/theory/", schemas.TheorySerializer)["levels"] == []
    assert get(f"runs/{run.pk}/theory/jobs/", ordering="level")["results"][0]["level"] is None
    assert get(f"runs/{run.pk}/theory/groups/")["count"] == 0
    assert len(get(f"runs/{run.pk}/theory/picture/")["jobs"]) == 2
    get(f"runs/{run.pk}/theory/hybrids/", status=400)
    get(f"runs/{run.pk}/theory/cases/", status=400)


@pytest.mark.parametrize("model", solver.MODELS)
@pytest.mark.parametrize(
    "lists",
    [{}, {"Ada": []}, {"__proto__": ["a/b", "=A1"], " 007": [["a/b", "李"]], "李": ["a/b"]}],
    ids=["nobody", "no choices", "odd names"],
)
def test_every_explanation_copes_with_bare_instances_and_odd_names(get, make_instance, submit, model, lists):
    jobs = {job: {"ranking": list(lists)} for job in ("a/b", "=A1", "李")}
    run = submit(make_instance({"model": model, "agents": lists, "jobs": jobs}))
    for route in ("votes/", "votes/chains/", "fragility/", "fragility/agents/", "theory/", "theory/jobs/"):
        get(f"runs/{run.pk}/{route}", search="7")
    for route in ("votes/voters/", "theory/agents/", "why-not/names/"):
        assert [row["name"] for row in get(f"runs/{run.pk}/{route}")["results"]] == list(lists)
    assert get(f"runs/{run.pk}/theory/picture/")["count"] == len(lists)
    assert get(f"instances/{run.instance_id}/matrix/")["rows"][0]["versions"][0]["popular"]
    for agent in lists:
        assert agent in get(f"runs/{run.pk}/why-not/", agent=agent, job="a/b")["text"]
