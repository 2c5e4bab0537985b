"""Small made-up instances, each with a lesson: everyday cases, the paper's problems and its corrections.

>>> [version.agent_list(0) for version in examples()["any-popular-is-not-enough"].versions]
[['Robot', 'Bridge'], ['Bridge', 'Robot']]

They lie in the TOML files beside this one. Each later version is a list of edits on the first.
"""

import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from typing import NotRequired, TypedDict

from solver.editing.edits import apply_edits
from solver.model.instance import Instance
from solver.model.json_document import InstanceDocument
from solver.model.market import PLACE_ANY, PLACE_MOST

SECTIONS = ("everyday", "problems", "corrections")


@dataclass(frozen=True)
class Example:
    """`summary` sets the scene, or gives the claim that is corrected. `lesson` is what a run shows."""

    slug: str
    section: str
    title: str
    summary: str
    lesson: str
    goal: str
    version_names: tuple[str, ...]
    versions: tuple[Instance, ...]

    @property
    def from_paper(self) -> bool:
        """Whether it shows one of the paper's problems, or corrects one of its claims."""
        return self.section != "everyday"

    @property
    def place(self) -> str:
        """The `place` option that the lesson is about. In the paper a rival may place any number."""
        return PLACE_ANY if self.from_paper else PLACE_MOST


class _LaterVersion(TypedDict):
    name: str
    edits: list[dict[str, object]]


class _Entry(InstanceDocument):
    """An example as its TOML file has it: an instance, and the words around it."""

    title: str
    summary: str
    lesson: str
    goal: NotRequired[str]
    first: NotRequired[str]
    later: NotRequired[list[_LaterVersion]]


@cache
def examples() -> Mapping[str, Example]:
    """Every example by its slug, in the gallery's order."""
    return {
        slug: _example(slug, section, entry)
        for section in SECTIONS
        for slug, entry in tomllib.loads(
            (files("solver.examples") / f"{section}.toml").read_text("utf-8")
        ).items()
    }


def _example(slug: str, section: str, entry: _Entry) -> Example:
    first = Instance.from_dict(
        {key: value for key, value in entry.items() if key in InstanceDocument.__annotations__}
    )
    later = entry.get("later", [])
    return Example(
        slug=slug,
        section=section,
        title=entry["title"],
        summary=" ".join(entry["summary"].split()),
        lesson=" ".join(entry["lesson"].split()),
        goal=entry.get("goal", "popular"),
        version_names=(entry.get("first", "Original"), *(version["name"] for version in later)),
        versions=(first, *(apply_edits(first, version["edits"]) for version in later)),
    )
