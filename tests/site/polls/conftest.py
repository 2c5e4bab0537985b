"""A poll driven through the API alone, as its organiser and its participants would."""

import pytest

from robustpop_site.library.contents import load_version
from robustpop_site.library.models import Version

PLACES = [{"name": "Robot"}, {"name": "Bridge"}, {"name": "Garden", "capacity": 2}]
PEOPLE = [{"name": name, "email": f"{name.lower()}@example.org"} for name in ("Ada", "Ben", "Cy")]


class Round:
    """Paths are relative to the poll's, unless they start with a slash."""

    def __init__(self, organiser, stranger, body):
        self.organiser, self.stranger, self.path = organiser, stranger, ""
        self.made = self.call("post", "/polls/", body, status=201)
        self.id = self.made["id"]
        self.path = f"/polls/{self.id}/"
        self.read_links()

    def call(self, method, path="", body=None, status=200):
        url = "/api/v1" + (path if path.startswith("/") else self.path + path)
        response = getattr(self.organiser, method)(url, body)
        assert response.status_code == status, response.content
        return response.json() if response.content else None

    def read_links(self):
        links = self.call("post", "links/")
        self.links = {row["name"]: row for row in links["results"] + links["supervisors"]}

    def url(self, name):
        return f"/api/v1/ballots/{self.links[name]['token']}/"

    def ballot(self, name):
        response = self.stranger.get(self.url(name))
        assert response.status_code == 200, response.content
        return response.json()

    def put(self, name, ranking, status=200, **more):
        response = self.stranger.put(self.url(name), {"list": ranking, **more})
        assert response.status_code == status, response.content
        return response.json()

    def answer(self, **rankings):
        for name, ranking in rankings.items():
            self.put(name, ranking)
        return self

    def person(self, name):
        return f"/poll-people/{self.links[name]['id']}/"

    def place(self, name):
        return f"/poll-places/{self.rows('places/')[name]['id']}/"

    def rows(self, path, **query):
        return {row["name"]: row for row in self.call("get", path, query)["results"]}

    def close(self):
        return self.call("post", "close/")["version"]

    def run(self, *versions, **options):
        run = self.call("post", "/runs/", {"versions": versions or [self.close()], **options}, status=201)
        assert run["state"] == "finished", run
        return run["id"]

    def publish(self, run=None, **options):
        return self.call("post", "publish/", {"run": run or self.run(), **options})


@pytest.fixture
def make_round(api, owner, team):
    def make(**changes):
        body = {"name": "Projects", "team": str(team.pk), "places": PLACES, "people": PEOPLE, **changes}
        return Round(api(owner), api(), body)

    return make


@pytest.fixture
def poll(make_round):
    return make_round()


@pytest.fixture
def stored():
    """`stored(version id)` is that version as a JSON document."""
    return lambda id: load_version(Version.objects.get(pk=id)).to_dict()
