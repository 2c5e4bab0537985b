"""Several versions and the user's pins and bans, seen through the first version's pairs."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from solver._compiled.kernel import Ints, Mask
from solver.model.market import PLACE_ANY, Market, pick
from solver.model.options import Options
from solver.model.tree import OptionTree


@dataclass(frozen=True)
class Rule:
    """A pin (`agent` must get `job`, which is -1 for nothing) or a ban (it must not)."""

    agent: int
    job: int
    pin: bool


@dataclass(frozen=True, eq=False)
class Task:
    """What an answer must satisfy. Arrays over pairs follow `base`, the first market.

    `place` is the option under which an answer is judged. The methods go by each market's `least_placed`.
    """

    markets: Sequence[Market]
    rules: Sequence[Rule] = ()
    place: str = PLACE_ANY

    @property
    def base(self) -> Market:
        """The first version."""
        return self.markets[0]

    @property
    def has_rules(self) -> bool:
        """Whether some version has rules of its own, which bind the rivals too. Pins and bans do not."""
        return any(market.has_rules for market in self.markets)

    @cached_property
    def pair_index_by_version(self) -> list[Ints]:
        """For each version, where each pair is in it, or -1."""
        lists = self.base.lists
        others = [lists.locate_in(market.lists, len(market.jobs)) for market in self.markets[1:]]
        return [np.arange(len(lists.item), dtype=np.int32), *others]

    @cached_property
    def allowed(self) -> Mask:
        """The pairs that every version has and that no pin or ban forbids."""
        lists = self.base.lists
        allowed = np.ones(len(lists.item), bool)
        for twin in self.pair_index_by_version[1:]:
            allowed &= twin >= 0
        for rule in self.rules:
            row = slice(lists.start[rule.agent], lists.start[rule.agent + 1])
            allowed[row] &= (lists.item[row] == rule.job) == rule.pin
        return allowed

    @cached_property
    def may_be_unmatched(self) -> Mask:
        """The agents that no version assigns and no pin places."""
        may_be_unmatched = np.logical_and.reduce([market.assigned < 0 for market in self.markets])
        may_be_unmatched[[rule.agent for rule in self.rules if rule.pin == (rule.job >= 0)]] = False
        return may_be_unmatched

    def ranks(self, pairs: Ints) -> Ints:
        """The agents' ranks of these allowed `pairs`: a row for each version."""
        return np.array([m.lists.rank.take(twin.take(pairs)) for m, twin in self._versions()], np.int32)

    @cached_property
    def changing(self) -> Mask:
        """The agents whose usable list, weight or assignment is not the same in every version."""
        lists = self.base.lists
        changing = np.zeros(len(lists), bool)
        for market, twin in self._versions()[1:]:
            changing |= market.lists.lengths != lists.lengths
            changing |= (market.weight != self.base.weight) | (market.assigned != self.base.assigned)
            changing[lists.owner[pick(market.lists.rank, twin, -1) != lists.rank]] = True
        return changing

    @cached_property
    def tree(self) -> OptionTree:
        """The tightest bounds of all versions. Unless `same_groups`, the groups are the first one's alone.

        The minimum of a job that may still close is left out.
        """
        base = self.base.tree
        least, most = np.zeros_like(base.least), base.most.copy()
        for market in self.markets:
            heard = np.ones(base.root, bool)
            heard[base.jobs : base.out] = market is self.base or self.same_groups
            np.minimum(most, market.tree.most, out=most, where=heard)
            heard[: base.jobs] = ~market.may_close
            np.maximum(least, market.tree.least, out=least, where=heard)
        return replace(base, least=least, most=most)

    @cached_property
    def options(self) -> Options:
        """The `allowed` pairs and *out* for those who `may_be_unmatched`, within the `tree`."""
        lists = Options.of(self.base).lists
        allowed = lists.spread(self.may_be_unmatched)
        allowed[lists.item != self.tree.out] = self.allowed
        return Options(lists.keep(allowed), self.tree)

    @cached_property
    def same_groups(self) -> bool:
        """Whether each job that is open throughout is in the same group throughout."""
        usable = np.minimum.reduce([market.capacity for market in self.markets]) > 0
        return all((market.group_of == self.base.group_of)[usable].all() for market in self.markets[1:])

    @cached_property
    def shared_places(self) -> Market | None:
        """The first market with the places of all, if the versions agree wherever a job or group is open."""
        capacity = np.maximum.reduce([market.capacity for market in self.markets])
        group_of = np.full_like(self.base.group_of, -1)
        group_capacity = np.ones_like(self.base.group_capacity)
        for market in self.markets:
            is_open = market.capacity > 0
            group_of[is_open] = market.group_of[is_open]
            used = np.unique(group_of[is_open & (group_of >= 0)])
            group_capacity[used] = market.group_capacity[used]
        for market in self.markets:
            if (market.tree.least != self.base.tree.least).any():
                return None
            limits = pick(market.group_capacity, market.group_of, 0) == pick(group_capacity, group_of, 0)
            same = (market.capacity == capacity) & (market.group_of == group_of) & limits
            if not same[market.capacity > 0].all():
                return None
        return replace(self.base, capacity=capacity, group_of=group_of, group_capacity=group_capacity)

    def alone(self, version: int) -> "Task":
        """The task of this `version` alone, under the same pins and bans."""
        return self if len(self.markets) == 1 else replace(self, markets=[self.markets[version]])

    def placing(self, count: int) -> "Task":
        """The task in which answers and rivals must place at least `count` agents."""
        return replace(self, markets=[replace(market, least_placed=count) for market in self.markets])

    def obeyed_by(self, match: Ints) -> bool:
        """Whether `match` keeps the pins and bans."""
        return all((match[rule.agent] == rule.job) == rule.pin for rule in self.rules)

    def _versions(self) -> list[tuple[Market, Ints]]:
        return list(zip(self.markets, self.pair_index_by_version, strict=True))
