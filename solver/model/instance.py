"""One version of the preferences.

>>> instance = Instance.from_dict({"model": "one-sided", "agents": {"Ada": ["Robot", ["Bridge", "Garden"]]}})
>>> instance.jobs, instance.agent_list(0)
(('Robot', 'Bridge', 'Garden'), ['Robot', ['Bridge', 'Garden']])
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from solver._compiled.kernel import Ints
from solver.errors import InputError, Problem
from solver.model.instance_data import RULE_FIELDS, InstanceData, index_of
from solver.model.json_document import InstanceDocument, to_document
from solver.model.json_form import instance_from_document
from solver.model.networkx_form import instance_from_graph, to_graph
from solver.model.storage import instance_from_bytes, pack

if TYPE_CHECKING:
    import networkx as nx

NewNames = Sequence[str] | Mapping[str, str]

_SIDE_OF_ARRAY = {
    "capacity": "jobs",
    "group_of": "jobs",
    "group_capacity": "groups",
    **{name: rule.side for name, rule in RULE_FIELDS.items()},
}
_SIDES_OF_LISTS = {
    "preferences": ("agents", "jobs"),
    "rankings": ("jobs", "agents"),
    "group_rankings": ("groups", "agents"),
}


class Instance(InstanceData):
    """One version of the preferences, with its conversions. It never changes: methods return copies."""

    def with_model(self, model: str) -> "Instance":
        """The same lists under `model`, one of `MODELS`. Raises `InputError` if they do not suit it."""
        return self if model == self.model else replace(self, model=model)

    def renamed(
        self, *, agents: NewNames | None = None, jobs: NewNames | None = None, groups: NewNames | None = None
    ) -> "Instance":
        """The same instance under other names.

        Args:
            agents, jobs, groups: A mapping from old names to new ones, which leaves the other names as
                they are, or a sequence of all the new names in the present order.

        Raises:
            InputError: An old name is unknown, or the new names are not distinct.

        >>> Instance.from_dict({"model": "one-sided", "agents": {"Ada": [], "Ben": []}}).renamed(
        ...     agents={"Ada": "Ann"}
        ... ).agents
        ('Ann', 'Ben')
        """
        changes: dict[str, Any] = {
            side: _new_names(getattr(self, side), names, side)
            for side, names in (("agents", agents), ("jobs", jobs), ("groups", groups))
            if names is not None
        }
        return replace(self, **changes)

    def rearranged(
        self, *, agents: Mapping[str, str], jobs: Mapping[str, str], groups: Mapping[str, str]
    ) -> "Instance":
        """The same instance, rules included, in another order and under other names.

        Nothing of the old order is left, not even within a tie.

        Args:
            agents, jobs, groups: Each maps old names to new ones, and its own order is the new order. It
                must hold every name on its side, and may hold others, such as those of other versions.

        Raises:
            InputError: A name is missing, or the new names are not distinct.

        >>> lists = {"model": "one-sided", "agents": {"Ada": [], "Ben": []}, "weights": {"Ada": 2}}
        >>> hidden = Instance.from_dict(lists).rearranged(agents={"Ben": "1", "Ada": "2"}, jobs={}, groups={})
        >>> hidden.agents, hidden.weights.tolist()
        (('1', '2'), [1, 2])
        """
        given = {"agents": agents, "jobs": jobs, "groups": groups}
        order = {side: _order(getattr(self, side), names, side) for side, names in given.items()}
        # The -1 at the end keeps "no job" and "no group" as they are.
        moved = {side: np.append(np.argsort(old), -1) for side, old in order.items()}
        changes: dict[str, Any] = {}
        for side, names in given.items():
            old = getattr(self, side)
            changes[side] = _new_names(old, [names[old[k]] for k in order[side].tolist()], side)
        for name, side in _SIDE_OF_ARRAY.items():
            changes[name] = getattr(self, name)[order[side]]
        changes["group_of"] = moved["groups"][changes["group_of"]]
        changes["assigned"] = moved["jobs"][changes["assigned"]]
        for name, (rows, items) in _SIDES_OF_LISTS.items():
            if (lists := getattr(self, name)) is not None:
                changes[name] = lists.rearranged(order[rows], moved[items])
        return replace(self, **changes)

    @staticmethod
    def from_dict(document: Mapping[str, Any]) -> "Instance":
        """The instance that a JSON `document` describes. Raises `InputError` with every fault in it."""
        return instance_from_document(document, Instance)

    def to_dict(self) -> InstanceDocument:
        """The JSON form, which `from_dict` reads back. Values that are the default are left out."""
        return to_document(self)

    @staticmethod
    def from_bytes(data: bytes) -> "Instance":
        """The instance that `to_bytes` stored as `data`. Raises `InputError` if that is damaged."""
        return instance_from_bytes(data, Instance)

    def to_bytes(self) -> bytes:
        """The stored form: compact, and quick to load."""
        return pack(self)

    @staticmethod
    def from_networkx(graph: "nx.Graph") -> "Instance":
        """The instance that a bipartite `graph` describes, with the attributes that `to_networkx` gives."""
        return instance_from_graph(graph, Instance)

    def to_networkx(self) -> "nx.DiGraph":
        """A graph with an arc from each ranker to each one ranked."""
        return to_graph(self)


def _order(present: tuple[str, ...], names: Mapping[str, str], side: str) -> Ints:
    """The present positions, in the order of `names`."""
    position = index_of(present)
    order = np.array([position[name] for name in names if name in position], np.int64)
    if len(order) < len(present):
        raise InputError(f"Rearranging needs a new name for each of the {side}.")
    return order


def _new_names(present: tuple[str, ...], names: NewNames, side: str) -> tuple[str, ...]:
    if isinstance(names, Mapping):
        known = set(present)
        if unknown := [name for name in names if name not in known]:
            raise InputError(Problem(f"{name!r} is not one of the {side}", "renaming") for name in unknown)
        names = [names.get(name, name) for name in present]
    all_text = not isinstance(names, str) and all(isinstance(name, str) for name in names)
    if not all_text or not len(set(names)) == len(names) == len(present):
        raise InputError(f"Renaming needs one distinct name for each of the {side}.")
    return tuple(names)
