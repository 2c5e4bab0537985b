import pytest

from robustpop_site.analysis import conf
from robustpop_site.analysis.serializers import votes as schemas
from robustpop_site.api.paging import paged
from robustpop_site.sharing.services import create_link

SWAPPED = [["Ada", "Bridge"], ["Ben", "Robot"], ["Cy", "Kiln"]]


def test_the_list_has_results_saved_allocations_and_baselines(get, instance, run, save):
    saved = save(SWAPPED)
    found = get(f"instances/{instance.pk}/matchings/", paged(schemas.MatchingEntrySerializer))["results"]
    assert [(entry["key"], entry["name"]) for entry in found[:3]] == [
        (f"run:{run.pk}", "Result 1"),
        (saved["key"], "By hand"),
        ("baseline:serial-dictatorship:1", "Serial dictatorship (Version 1)"),
    ]
    assert len(found) == 2 + 2 * 3
    assert get(f"runs/{run.pk}/matchings/")["results"][0]["key"] == "result"


def test_tallies_voters_and_chains(get, run, save):
    rival = save(SWAPPED)["key"]
    votes = get(f"runs/{run.pk}/votes/", schemas.HeadToHeadSerializer, rival=rival)
    assert [version["agents"] for version in votes["versions"]] == [
        {"for": 1, "against": 1, "abstain": 1}
    ] * 2

    def voters(**query):
        return get(f"runs/{run.pk}/votes/voters/", paged(schemas.VoterSerializer), rival=rival, **query)[
            "results"
        ]

    assert [(v["vote"], v["matching_rank"], v["rival_rank"]) for v in voters()[0]["versions"]] == [
        ("for", 1, 2),
        ("for", 1, 3),
    ]
    assert [voter["name"] for voter in voters(ordering="-vote2")] == ["Ben", "Cy", "Ada"]
    assert [voter["name"] for voter in voters(ordering="matching")] == ["Ben", "Cy", "Ada"]
    assert [voter["name"] for voter in voters(search="robot")] == ["Ada", "Ben"]
    assert [voter["name"] for voter in voters(show="against")] == ["Ben"]
    assert voters(side="seats", search="x", ordering="rival") == []
    chains = get(f"runs/{run.pk}/votes/chains/", schemas.ChainPageSerializer, rival=rival, search="ben")
    assert [move["agent"] for move in chains["results"][0]["moves"]] == ["Ben", "Ada"]
    assert (chains["paths"], chains["leads"]) == (1, [{"lead": 0, "chains": 1}])
    assert get(f"runs/{run.pk}/votes/chains/", rival=rival, search="cy")["count"] == 0


def test_a_vote_that_flips(get, instance, save):
    sides = {"matching": save([["Ada", "Bridge"]])["key"], "rival": save([["Ada", "Kiln"]])["key"]}
    votes = get(f"instances/{instance.pk}/votes/", **sides)
    assert ([version["lead"] for version in votes["versions"]], votes["agent_flips"]) == ([-1, 1], 1)
    assert [
        v["name"] for v in get(f"instances/{instance.pk}/votes/voters/", show="flips", **sides)["results"]
    ] == ["Ada"]


def test_seats_vote_where_the_model_says_so(get, instance, save):
    sides = {
        "matching": save([])["key"],
        "rival": save([["Ada", "Kiln"]])["key"],
        "model": "indifferent-jobs",
    }
    assert get(f"instances/{instance.pk}/votes/", **sides)["versions"][0]["jobs"] == {
        "for": 0,
        "against": 1,
        "abstain": 3,
    }
    (seat,) = get(f"instances/{instance.pk}/votes/voters/", side="seats", **sides)["results"]
    assert (seat["name"], seat["matching"], seat["versions"][0]["rival"]) == ("Kiln", None, "Ada")


def test_each_cell_of_the_matrix_agrees_with_the_vote_that_it_opens(get, instance, run, save):
    save([["Ada", "Kiln"]])
    save([["Ada", "Robot"], ["Ben", "Robot"]])
    rows = get(f"instances/{instance.pk}/matrix/", schemas.MatrixSerializer)["rows"]
    assert {row["versions"][0]["margin"] for row in rows} >= {0, 3, None}
    for row in rows:
        for number, cell in enumerate(row["versions"], 1):
            votes = get(
                f"instances/{instance.pk}/votes/", matching=row["matching"]["key"], rival=f"rival:{number}"
            )
            assert votes["versions"][number - 1]["lead"] == cell["margin"]


def test_two_instances_that_share_names(get, instance, make_instance, documents, submit):
    other = make_instance(
        {**documents[0], "agents": {**documents[0]["agents"], "Di": ["Bridge"]}}, name="Autumn"
    )
    run = submit(other)
    versions = [str(instance.versions.first().pk), str(other.versions.first().pk)]
    assert (
        get(f"instances/{instance.pk}/matchings/", versions=versions)["results"][0]["name"]
        == "Autumn: Result 1"
    )
    votes = get(
        f"instances/{instance.pk}/votes/", versions=versions, matching=f"run:{run.pk}", rival="rival:2"
    )
    assert [(version["name"], version["feasible"]) for version in votes["versions"]] == [
        ("Projects: Version 1", False),
        ("Autumn: Version 1", True),
    ]


def test_a_long_chain_comes_in_windows(get, make_instance):
    lists = {f"a{k}": [f"b{k}", f"b{k + 1}"] for k in range(150)}
    lists = {"first": ["b0"], **lists}
    instance = make_instance({"model": "one-sided", "agents": lists})
    sides = {"matching": "baseline:least-total-rank:1", "rival": "baseline:rank-maximal:1", "search": "a130"}
    (chain,) = get(f"instances/{instance.pk}/votes/chains/", **sides)["results"]
    assert (chain["length"] > 100, len(chain["moves"]) <= 30) == (True, True)
    assert "a130" in [move["agent"] for move in chain["moves"]]
    assert get(f"instances/{instance.pk}/votes/chains/", skip=60, **sides)["results"][0]["skipped"] == 60


def test_editing_renaming_and_deleting(api, owner, get, instance, run, save):
    client, draft = api(owner), {"base": f"run:{run.pk}", "pairs": [["Ben", "Robot"], ["Cy", None]]}
    checked = client.post(f"/api/v1/instances/{instance.pk}/matchings/check/", draft, format="json").json()
    assert checked["versions"][0]["problems"] == ["Robot has room for 1 but is given 2"]
    saved = save(**draft)
    rows = get(
        f"instances/{instance.pk}/matchings/rows/",
        paged(schemas.AssignmentSerializer),
        matching=saved["key"],
        search="robot",
        ordering="-name",
    )
    assert [row["name"] for row in rows["results"]] == ["Ben", "Ada"]
    path = f"matchings/{saved['key'].removeprefix('saved:')}/"
    assert client.put(f"/api/v1/{path}", {"name": "Second try"}, format="json").status_code == 200
    stored = get(path, schemas.SavedMatchingSerializer)
    assert (stored["name"], stored["kind"], stored["pairs"]) == (
        "Second try",
        "edited",
        [["Ada", "Robot"], ["Ben", "Robot"]],
    )
    get(f"runs/{run.pk}/votes/", rival=saved["key"])
    get(f"runs/{run.pk}/votes/chains/", status=409, rival=saved["key"])
    assert client.delete(f"/api/v1/{path}").status_code == 204
    get(f"runs/{run.pk}/votes/", status=404, rival=saved["key"])


def test_every_bad_pair_is_named(save):
    problems = save([["Ada", "Moon"], ["Zed", "Kiln"], ["Ada", "Kiln"]], status=400)["problems"]
    assert [(problem["place"], problem["message"]) for problem in problems] == [
        ("pair 1", "“Moon” is no place in these versions."),
        ("pair 2", "“Zed” is nobody in these versions."),
        ("pair 3", "“Ada” is given a place twice."),
    ]


@pytest.mark.parametrize(
    "key", ["x", "rival:0", "rival:3", "baseline:magic:1", "baseline:gale-shapley:1", "grant:9:9"]
)
def test_bad_keys_are_refused(get, run, key):
    assert get(f"runs/{run.pk}/votes/", status=400, rival=key)["detail"]


def test_work_past_the_size_limit_is_refused(get, instance, monkeypatch):
    monkeypatch.setattr(conf, "MOST_PAIRS", 10)
    assert "Choose fewer versions" in get(f"instances/{instance.pk}/matrix/", status=400)["detail"]


def test_a_link_opens_only_its_own_result_and_can_hide_names(api, owner, get, run, submit, save):
    others = [f"run:{submit().pk}", save(SWAPPED)["key"], "grant:0:1"]
    get(f"runs/{run.pk}/votes/voters/")
    link = create_link(run=run, user=owner, hide_names=True)
    prefix = f"/api/v1/shared/{link.token}/"
    keys = [entry["key"] for entry in api().get(f"{prefix}matchings/").json()["results"]]
    assert {key.split(":")[0] for key in keys} == {"result", "baseline"}
    for route in ("analysis/", "matchings/", "votes/", "votes/voters/", "votes/chains/"):
        for key in [*keys, "rival:2"]:
            response = api().get(prefix + route, {"rival": key})
            assert response.status_code == 200
            assert not any(
                secret in response.text for secret in ("Ada", "Ben", "Projects", str(run.instance_id))
            )
    assert api().get(f"{prefix}votes/voters/", {"search": "Ada"}).json()["count"] == 0
    for key in others:
        assert api(owner).get(f"{prefix}votes/", {"rival": key}).status_code == 404
