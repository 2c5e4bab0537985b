import pytest

from robustpop_site.runs import services

FIRST = {"Ada": ["Robot", "Bridge", "Kiln"], "Ben": ["Robot", "Garden"], "Cy": ["Kiln", "Garden"]}
JOBS = {"Robot": {}, "Bridge": {}, "Garden": {}, "Kiln": {}}


@pytest.fixture
def documents():
    """Ada's second and third choices change places. Ada has Robot or Bridge in the popular matchings."""
    second = {**FIRST, "Ada": ["Robot", "Kiln", "Bridge"]}
    return [{"model": "one-sided", "agents": lists, "jobs": JOBS} for lists in (FIRST, second)]


@pytest.fixture
def instance(make_instance, documents):
    return make_instance(*documents)


@pytest.fixture
def submit(owner, instance):
    def make(of=instance, **options):
        return services.submit(user=owner, versions=list(of.versions.all()), **options)

    return make


@pytest.fixture
def run(submit):
    """Ada has Robot, Ben Garden and Cy Kiln."""
    return submit(bans=[("Ada", "Bridge")])


@pytest.fixture
def get(api, owner):
    """The answer to a GET, which must have this status and, if given, exactly the fields of this schema."""
    client = api(owner)

    def fetch(path, schema=None, status=200, **query):
        response = client.get(f"/api/v1/{path}", query)
        assert response.status_code == status, response.content
        if schema:
            assert schema(response.json()).data == response.json()
        return response.json()

    return fetch


@pytest.fixture
def save(api, owner, instance):
    def post(pairs, status=201, **body):
        url = f"/api/v1/instances/{instance.pk}/matchings/"
        response = api(owner).post(url, {"name": "By hand", "pairs": pairs, **body}, format="json")
        assert response.status_code == status, response.content
        return response.json()

    return post
