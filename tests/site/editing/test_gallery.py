import pytest

from robustpop_site.library.contents import load_version
from robustpop_site.library.models import Instance, Version
from solver.examples import examples
from solver.examples.generator import generate


def stored(response):
    assert response.status_code == 201, response.json()
    return [load_version(Version.objects.get(pk=id)) for id in response.json()["versions"]]


def test_anyone_can_browse_the_examples(api):
    listed = {example["slug"]: example for example in api().get("/api/v1/examples/").json()["results"]}
    assert list(listed) == list(examples())
    assert listed["any-popular-is-not-enough"]["preview"] == [
        {"name": "Ada", "side": "agent", "lists": [["Robot", "Bridge"], ["Bridge", "Robot"]]},
        {"name": "Ben", "side": "agent", "lists": [["Robot"]]},
    ]


def test_opening_an_example_copies_every_version(api, owner):
    for slug, example in examples().items():
        assert stored(api(owner).post(f"/api/v1/examples/{slug}/", {})) == list(example.versions)
    assert api(owner).post("/api/v1/examples/nothing/", {}).status_code == 404


def test_the_generator_stores_what_python_gives(api, owner):
    options = {"agents": 30, "jobs": 9, "model": "two-sided", "job_ties": 0.4, "versions": 3, "seed": 5}
    assert stored(api(owner).post("/api/v1/generate/", options)) == generate(**options)
    assert "seed 5" in Instance.objects.get().description


@pytest.mark.parametrize(
    ("options", "status", "words"),
    [
        ({"agents": 1_000_000, "list_length": 100}, 413, "100,000,000"),
        ({"agents": 5, "changing": 6}, 400, "changing"),
        ({"agents": 5, "capacity": 3, "max_capacity": 2}, 400, "max_capacity"),
        ({"agents": 5, "skew": "nan"}, 400, "skew"),
    ],
)
def test_the_generator_refuses_with_a_reason(api, owner, options, status, words):
    response = api(owner).post("/api/v1/generate/", options)
    assert response.status_code == status
    assert words in response.json()["detail"]
    assert not Instance.objects.exists()
