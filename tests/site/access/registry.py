"""What the access matrix knows. Each app lists its routes in a file beside this one:

    @thing
    def note(world):
        return services.add_note(instance=world.instance, user=world.owner, text="Hello")

    ROUTES = [
        Route("GET", "/instances/{instance}/notes/", VIEWER),
        Route("PATCH", "/notes/{note}/", EDITOR, body={"text": "Changed"}),
        Route("POST", "/pins/", EDITOR, body=lambda world: {"note": str(world.note.pk)}),
    ]

Each `{name}` in a path is that thing of the world (its `pk`, if it has one), whatever the schema calls
it. A thing is made on first use, once, and every app can use every thing. The world starts with `team`,
its `owner`, `editor` and `viewer`, and an `instance` with a `version` and a `second_version`
(Ada, Ben and Cy ranking Robot, Bridge and Garden). `world.caller` is the user making the request, or None.

The request must succeed for those whom `need` admits. Each is rolled back afterwards.
"""

import re
from dataclasses import dataclass, field
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import Any

ANYONE = "anyone"  # needs no account
LINK = "link"  # anyone who holds the share link in the path; provide the thing `link_token`
SIGNED_IN = "signed in"  # any account, and shows nothing of a team that the caller is not in
SELF = "self"  # the thing is the owner's own, so even teammates get 404
VIEWER, EDITOR, OWNER = "viewer", "editor", "owner"

THINGS = {}


@dataclass
class Route:
    """`body` and `query` are values or functions of the world. `foreign` lists further requests, each a
    function from the world to `{"body": ...}` or `{"query": ...}`, that use an id from `world.other`: a
    world of strangers with the same things. They must get 404 even for the owner."""

    method: str
    path: str
    need: str
    body: Any = None
    query: Any = None
    format: str = "json"
    foreign: list = field(default_factory=list)
    settings: dict = field(default_factory=dict)

    def __str__(self):
        return f"{self.method} {shape(self.path)}"

    def things(self):
        return re.findall(r"{(\w+)}", self.path)

    def url(self, world):
        values = {name: getattr(world, name) for name in self.things()}
        return "/api/v1" + self.path.format_map({name: getattr(x, "pk", x) for name, x in values.items()})


def shape(path):
    """A path without the names of its variables, to compare with the schema's."""
    return re.sub(r"{\w+}", "{}", path.removeprefix("/api/v1"))


@cache
def all_routes():
    apps = sorted(path.stem for path in Path(__file__).parent.glob("*.py") if path.stem != "registry")
    return [route for app in apps for route in import_module(f"tests.site.access.{app}").ROUTES]


def thing(make):
    assert make.__name__ not in THINGS, f"Two files define the thing {make.__name__}."
    THINGS[make.__name__] = make
    return make


class World:
    """One team and its things. `label` is in every name that must not leak."""

    def __init__(self, label):
        self.label = label
        self.caller = None

    def fill(self):
        """Make everything that there is."""
        all_routes()
        for name in sorted(THINGS.keys() - {"other"}):
            getattr(self, name)
        return self

    def __getattr__(self, name):
        if name not in THINGS:
            raise AttributeError(f"No file in tests/site/access defines the thing {name!r}.")
        setattr(self, name, THINGS[name](self))
        return getattr(self, name)


@thing
def other(world):
    return World("Foreign")
