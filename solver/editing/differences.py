"""Who changed their list between two versions and how, and which capacities and rules moved.

>>> lists = (["Robot", "Bridge"], ["Bridge", "Robot"])
>>> before, after = (Instance.from_dict({"model": "one-sided", "agents": {"Ada": row}}) for row in lists)
>>> found = Differences(before, after)
>>> [found.describe("agent", name).text for name in found.names("agent")]
['Swapped Robot and Bridge.']

Things are matched by name. The order of names, and the order inside a tie, is no difference.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain, pairwise

import numpy as np

from solver._compiled.kernel import Ints
from solver.graph.lists import Lists
from solver.model.instance import Instance
from solver.model.instance_data import Ranking, index_of
from solver.model.market import pick
from solver.wording import joined, sentence

SIDES = ("agent", "job", "group")
NAMED = 3


@dataclass(frozen=True)
class State:
    """An agent, job or group in one version. What does not apply to it is None."""

    list: Ranking | None = None
    capacity: int | None = None
    group: str | None = None
    minimum: int | None = None
    may_close: bool | None = None
    weight: int | None = None
    assigned: str | None = None


@dataclass(frozen=True)
class Change:
    """`before` is None for a newcomer and `after` for one who left. `moved` are the list entries to mark."""

    name: str
    before: State | None
    after: State | None
    text: str
    moved: Sequence[str] = ()

    @property
    def change(self) -> str:
        """One of "added", "removed" and "changed"."""
        return "added" if self.before is None else "removed" if self.after is None else "changed"


class Differences:
    """Finds who differs in time linear in the lists, and words each change only when asked."""

    def __init__(self, before: Instance, after: Instance) -> None:
        self.before, self.after = before, after
        self._indices = {
            "agent": (before.agent_index, after.agent_index),
            "job": (before.job_index, after.job_index),
            "group": (index_of(before.groups), index_of(after.groups)),
        }
        agents, jobs, groups = (_Side(*self._indices[side]) for side in SIDES)
        self._sides = dict(zip(SIDES, (agents, jobs, groups), strict=True))
        agents.compare_lists(before.preferences, after.preferences, jobs)
        jobs.compare_lists(before.rankings, after.rankings, agents)
        jobs.compare(before.capacity, after.capacity)
        jobs.compare(pick(groups.old_index, before.group_of, -1), after.group_of)
        agents.compare(before.weights, after.weights)
        agents.compare(pick(jobs.old_index, before.assigned, -1), after.assigned)
        jobs.compare(before.minimum, after.minimum)
        jobs.compare(before.may_close, after.may_close)
        groups.compare_lists(before.group_rankings, after.group_rankings, agents)
        groups.compare(before.group_capacity, after.group_capacity)
        groups.compare(before.group_minimum, after.group_minimum)

    def names(self, side: str) -> list[str]:
        """Those on one of the `SIDES` who changed, came or left: in the later order, then those who left."""
        found = self._sides[side]
        return [found.names[index] for index in np.flatnonzero(found.differs).tolist()]

    def describe(self, side: str, name: str) -> Change:
        """How `name`, which one version at least has on that `side`, differs between the two."""
        before, after = (
            _state(instance, side, index[name]) if name in index else None
            for instance, index in zip((self.before, self.after), self._indices[side], strict=True)
        )
        if before is None or after is None:
            return Change(name, before, after, "Added." if before is None else "Removed.")
        phrases, moved = _list_change(_ranks(before.list), _ranks(after.list))
        if side != "agent" and phrases:
            phrases[0] = f"ranking: {phrases[0]}"
        text = "; ".join([*_capacity_change(before, after), *_rule_change(before, after), *phrases])
        return Change(name, before, after, sentence(text or "no change"), moved)


class _Side:
    """The names of both versions on common indices, which begin as the later version's."""

    def __init__(self, old: Mapping[str, int], new: Mapping[str, int]) -> None:
        self.names = list(dict.fromkeys(chain(new, old)))
        self.old_row = np.array([old.get(name, -1) for name in self.names], np.int32)
        self.new_row = np.arange(len(self.names), dtype=np.int32)
        self.new_row[len(new) :] = -1
        self.old_index = np.argsort(self.old_row)[len(self.names) - len(old) :].astype(np.int32)
        self.differs = (self.old_row < 0) | (self.new_row < 0)

    def compare(self, old: Ints, new: Ints) -> None:
        self.differs |= pick(old, self.old_row, -1) != pick(new, self.new_row, -1)

    def compare_lists(self, old: Lists | None, new: Lists | None, other: "_Side") -> None:
        if old is None or new is None:
            for lists, rows in ((old, self.old_row), (new, self.new_row)):
                if lists is not None:
                    self.differs |= pick(lists.lengths, rows, 0) > 0
            return
        old, new = old.rearranged(self.old_row, other.old_index), new.rearranged(self.new_row, other.new_row)
        alike = old.lengths == new.lengths
        old, new = old.keep(old.spread(alike)), new.keep(new.spread(alike))
        self.differs |= ~alike
        self.differs[old.owner[(old.item != new.item) | (old.tie_starts != new.tie_starts)]] = True


def _state(instance: Instance, side: str, index: int) -> State:
    if side == "agent":
        job = instance.assigned[index]
        assigned = instance.jobs[job] if job >= 0 else None
        return State(instance.agent_list(index), weight=int(instance.weights[index]), assigned=assigned)
    if side == "group":
        ranking = None if instance.group_rankings is None else instance.group_list(index)
        return State(ranking, int(instance.group_capacity[index]), minimum=int(instance.group_minimum[index]))
    # A ranking that a job only borrows is shown, and compared, with its group.
    group, own = instance.group_of[index], instance.rankings
    borrows = (
        group >= 0 and instance.group_rankings is not None and own is not None and not own.lengths[index]
    )
    return State(
        None if own is None or borrows else instance.job_list(index),
        int(instance.capacity[index]),
        instance.groups[group] if group >= 0 else None,
        minimum=int(instance.minimum[index]),
        may_close=bool(instance.may_close[index]),
    )


def _rule_change(before: State, after: State) -> Iterator[str]:
    if before.minimum != after.minimum:
        yield f"minimum from {before.minimum:,} to {after.minimum:,}"
    if before.may_close != after.may_close:
        yield "may now close" if after.may_close else "may no longer close"
    if before.weight != after.weight:
        yield f"weight from {before.weight} to {after.weight}"
    if after.assigned != before.assigned:
        if after.assigned is None:
            yield f"no longer assigned to {before.assigned}"
        else:
            yield f"assigned to {after.assigned}" + f", not {before.assigned}" * (before.assigned is not None)


def _capacity_change(before: State, after: State) -> list[str]:
    phrases = []
    if before.capacity != after.capacity:
        if after.capacity == 0:
            phrases.append(f"closed (its capacity was {before.capacity:,})")
        elif before.capacity == 0:
            phrases.append(f"opened, with capacity {after.capacity:,}")
        else:
            phrases.append(f"capacity from {before.capacity:,} to {after.capacity:,}")
    if before.group != after.group:
        phrases += [f"left the group {before.group}"] * (before.group is not None)
        phrases += [f"joined the group {after.group}"] * (after.group is not None)
    return phrases


def _ranks(ranking: Ranking | None) -> dict[str, int]:
    ties = ([entry] if isinstance(entry, str) else entry for entry in ranking or [])
    return {name: rank for rank, tie in enumerate(ties, 1) for name in tie}


def _list_change(old: dict[str, int], new: dict[str, int]) -> tuple[list[str], list[str]]:
    """Phrases for how a list changed, and the entries that they are about."""
    added, dropped = [name for name in new if name not in old], [name for name in old if name not in new]
    phrases, moved = _reordering(old, new)
    if added:
        phrases.append(f"added {_some(added)}" + f" at rank {new[added[0]]:,}" * (len(added) == 1))
    if dropped:
        phrases.append(f"dropped {_some(dropped)}")
    return phrases, moved + added + dropped


def _reordering(old: dict[str, int], new: dict[str, int]) -> tuple[list[str], list[str]]:
    """How the entries that are in both lists stand to each other."""
    kept = sorted((name for name in old if name in new), key=lambda name: (old[name], new[name]))
    breaks = _breaks(kept, old, new)
    if not breaks:
        return [], []
    # An entry whose move alone explains the change lies beside the first break.
    movers = [name for name in breaks[0] if not _breaks([n for n in kept if n != name], old, new)]
    shifted = [name for name in kept if old[name] != new[name]]
    if len(shifted) == 2 and [old[name] for name in shifted] == [new[name] for name in reversed(shifted)]:
        return [f"swapped {_some(shifted)}"], shifted
    if not movers:
        return [f"reordered {_some(shifted)}" if len(shifted) > 1 else "reordered"], shifted
    name = max(reversed(movers), key=lambda name: abs(old[name] - new[name]))
    was_with, now_with = ([n for n in kept if n != name and ranks[n] == ranks[name]] for ranks in (old, new))
    if now_with:
        return [f"tied {name} with {_some(now_with)}"], [name]
    if was_with:
        way = "above" if new[name] < new[was_with[0]] else "below"
        return [f"put {name} {way} {_some(was_with)}, no longer tied"], [name]
    return [f"moved {name} from rank {old[name]:,} to rank {new[name]:,}"], [name]


def _breaks(names: list[str], old: dict[str, int], new: dict[str, int]) -> list[tuple[str, str]]:
    """Neighbours in the old order that no longer stand to each other as they did."""
    return [(a, b) for a, b in pairwise(names) if new[a] > new[b] or (old[a] == old[b]) != (new[a] == new[b])]


def _some(names: Sequence[str]) -> str:
    return joined(names if len(names) <= NAMED + 1 else [*names[:NAMED], f"{len(names) - NAMED:,} more"])
