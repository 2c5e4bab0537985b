import pytest

from robustpop_site.runs import services


@pytest.fixture
def solved(make_instance, owner):
    """`solved(document, ...)` is the finished run of those versions."""

    def solve(*documents, name="Projects", **options):
        instance = make_instance(*documents, name=name)
        run = services.submit(user=owner, versions=list(instance.versions.all()), **options)
        run.refresh_from_db()
        assert run.state == "finished", run.error
        return run

    return solve


@pytest.fixture
def read(api, viewer):
    """`read(run, "rows", page=2)` is that route's answer to a viewer."""
    client = api(viewer)

    def get(run, route, **query):
        response = client.get(f"/api/v1/runs/{run.pk}/{route}/", query)
        assert response.status_code == 200, response.content
        return response.json()

    return get
