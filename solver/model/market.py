"""Versions of an instance on common integer indices: what the methods and the checker work on.

A *match* is an integer array with each agent's job, or -1. A *pair* is a position in `Market.lists`.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import compress, repeat

import numpy as np

from solver._compiled.kernel import Ints, Mask
from solver.errors import InputError, Problem
from solver.graph.lists import Lists, starts
from solver.model.instance import Instance
from solver.model.instance_data import INDIFFERENT_JOBS, TWO_SIDED, unset
from solver.model.names import Names, united
from solver.model.tree import OptionTree

UNMATCHED_RANK = 2**30
"""The rank of being unmatched, and a seat's rank of being empty: worse than anything listed."""

PLACE_ANY, PLACE_MOST = "any", "most"
PLACE_OPTIONS = (PLACE_ANY, PLACE_MOST)
"""Which rivals may stand: all that keep the rules, or only those that place as many agents."""


@dataclass(frozen=True, eq=False)
class Market:
    """One version, with only its usable pairs: no closed job, and in `two-sided` only mutual pairs.

    Ranks are those of the user's lists, so they may have gaps. `job_rank` is the job's rank of the
    agent in each pair, and 0 throughout where jobs do not rank. A closed job has capacity 0, and a
    capacity is cut to one more than there are agents, which changes no vote. So is a minimum.

    An `assigned` agent's list is its job alone, at rank 0 on both sides, even if that job is closed. It
    counts in loads like anyone else, and no feasible match leaves it out, so it never votes. A feasible
    match places `least_placed` agents or more.
    """

    instance: Instance
    agents: Names
    jobs: Names
    groups: Names
    lists: Lists
    job_rank: Ints
    capacity: Ints
    group_of: Ints
    group_capacity: Ints
    minimum: Ints = field(default_factory=unset, kw_only=True)
    may_close: Mask = field(default_factory=unset, kw_only=True)
    group_minimum: Ints = field(default_factory=unset, kw_only=True)
    weight: Ints = field(default_factory=unset, kw_only=True)
    assigned: Ints = field(default_factory=unset, kw_only=True)
    least_placed: int = field(default=0, kw_only=True)

    def __post_init__(self) -> None:
        for name, count, default in (
            ("minimum", len(self.jobs), np.int32(0)),
            ("may_close", len(self.jobs), False),
            ("group_minimum", len(self.groups), np.int32(0)),
            ("weight", len(self.agents), np.int32(1)),
            ("assigned", len(self.agents), np.int32(-1)),
        ):
            if not len(getattr(self, name)):
                object.__setattr__(self, name, np.full(count, default))

    @cached_property
    def has_rules(self) -> bool:
        """Whether anything but lists, capacities and groups bears on a vote here."""
        bounded = self.least_placed or self.minimum.any() or self.group_minimum.any() or self.may_close.any()
        return bool(bounded or (self.weight != 1).any() or (self.assigned >= 0).any())

    @cached_property
    def tree(self) -> OptionTree:
        """The jobs, groups and *out* with their bounds. A job that may close counts as one that runs."""
        agents, jobs, groups = len(self.agents), len(self.jobs), len(self.groups)
        parent = np.full(jobs + groups + 1, jobs + groups + 1, np.int32)
        np.add(self.group_of, jobs, out=parent[:jobs], where=self.group_of >= 0)
        most_out = agents - self.least_placed if self.least_placed else agents + 1
        least = np.concatenate([self.minimum, self.group_minimum, [0]], dtype=np.int32)
        most = np.concatenate([self.capacity, self.group_capacity, [most_out]], dtype=np.int32)
        return OptionTree(jobs, parent, least, most)

    def stated_minimum(self, node: int) -> int:
        """The minimum of the job or group at this `node` of the tree, as the user gave it: not cut."""
        version, jobs = self.instance, len(self.jobs)
        if self.tree.least[node] <= len(self.agents):
            return int(self.tree.least[node])
        if node < jobs:
            return int(version.minimum[version.job_index[self.jobs[node]]])
        return int(version.group_minimum[version.groups.index(self.groups[node - jobs])])

    def closed_by(self, match: Ints) -> Mask:
        """The jobs that may close and that `match` leaves empty."""
        return self.may_close & (self.loads(match) == 0)

    def closing(self, closed: Mask) -> "Market":
        """This market with the `closed` jobs closed, and with every other job bound to run."""
        if not (closed.any() or self.may_close.any()):
            return self
        usable = ~closed[self.lists.item]
        return replace(
            self,
            lists=self.lists.keep(usable),
            job_rank=self.job_rank[usable],
            capacity=self.capacity * ~closed,
            minimum=self.minimum * ~closed,
            may_close=unset(),
        )

    def for_rivals(self, match: Ints, place: str = PLACE_ANY) -> "Market":
        """The market whose feasible matches are the rivals of `match`, under this `place` option.

        They run the same jobs and, with `place="most"`, place at least as many agents.
        """
        check_place(place)
        market = self.closing(self.closed_by(match)) if self.may_close.any() else self
        placed = int(np.count_nonzero(match >= 0)) if place == PLACE_MOST else 0
        return replace(market, least_placed=placed) if placed > market.least_placed else market

    @property
    def model(self) -> str:
        """One of `MODELS`."""
        return self.instance.model

    @property
    def two_sided(self) -> bool:
        """Whether jobs rank."""
        return self.model == TWO_SIDED

    @property
    def top(self) -> int:
        """The level of the root where there are no rules: 1 more than a seat's vote for being filled."""
        return 2 if self.model == INDIFFERENT_JOBS else 1

    @cached_property
    def supervised(self) -> bool:
        """Whether jobs rank, and some group's total can fill while one of its jobs still has room."""
        seats = np.minimum(self.group_totals(self.capacity), len(self.agents) + 1)
        return self.two_sided and bool((self.group_capacity < seats).any())

    @cached_property
    def ranker(self) -> Ints:
        """For each job, who weighs its applicants: the job, or its group, numbered after the jobs."""
        own = np.arange(len(self.jobs))
        return np.where(self.group_of >= 0, len(own) + self.group_of, own) if self.supervised else own

    @cached_property
    def longest_job_tie(self) -> int:
        """The most applicants that one `ranker` ranks alike."""
        rankings = self.instance.job_rankings
        if not self.two_sided or rankings is None or rankings.longest_tie == 1:
            return 1
        pairs = np.flatnonzero(self.lists.spread(self.assigned < 0))
        ranker = self.ranker[self.lists.item[pairs]] << 32
        if self.supervised:
            # An agent who lists several jobs of one supervisor is not tied with itself.
            once = np.unique(ranker | self.lists.owner[pairs], return_index=True)[1]
            pairs, ranker = pairs[once], ranker[once]
        return int(np.unique(ranker | self.job_rank[pairs], return_counts=True)[1].max(initial=1))

    @property
    def longest_tie(self) -> int:
        """The paper's k, over the usable pairs."""
        return max(self.lists.longest_tie, self.longest_job_tie)

    def pairs_of(self, match: Ints) -> Ints:
        """Each agent's pair in `match`, or -1 if it is unmatched or its job is not on its list."""
        used = np.flatnonzero(self.lists.item == self.lists.spread(match))
        pairs = np.full(len(self.agents), -1, np.int32)
        pairs[self.lists.owner[used]] = used
        return pairs

    def match_of(self, pairs: Ints) -> Ints:
        """The match in which each agent holds its entry of `pairs`."""
        return pick(self.lists.item, pairs, -1)

    def ranks_of(self, match: Ints) -> Ints:
        """Each agent's rank of its job in `match`."""
        return pick(self.lists.rank, self.pairs_of(match), UNMATCHED_RANK)

    def loads(self, match: Ints) -> Ints:
        """How many agents `match` gives each job."""
        return np.bincount(match[match >= 0], minlength=len(self.jobs))

    def group_totals(self, per_job: Ints) -> Ints:
        """For each group, the sum of `per_job` over its jobs."""
        totals = np.zeros(len(self.groups) + 1, np.int64)
        np.add.at(totals, self.group_of, per_job)
        return totals[:-1]

    def encode(self, matching: Mapping[str, str | None]) -> Ints:
        """The `matching` by names as a match. Names that no version has are an `InputError`."""
        if not isinstance(matching, Mapping):
            raise InputError('An allocation maps people to places, like {"Ada": "Robot"}.')
        agents, jobs, count = self.agents.lookup, self.jobs.lookup, len(matching)
        everyone = count == len(self.agents) and tuple(matching) == self.agents.listed
        who = (
            self.agents.index
            if everyone
            else np.fromiter(map(agents.get, matching, repeat(-1)), np.int32, count)
        )
        given = (job if isinstance(job, str) else None for job in matching.values())
        what = np.fromiter(map(jobs.get, given, repeat(-1)), np.int32, count)  # type: ignore[arg-type]
        problems = []
        for agent, job in compress(matching.items(), ((who < 0) | (what < 0)).tolist()):
            if agent not in agents:
                problems.append(Problem(f"{agent!r} is not a person in any version", "matching"))
            elif job is not None:
                problems.append(
                    Problem(f"{agent!r} is given {job!r}, not a place in any version", "matching")
                )
        if problems:
            raise InputError(problems)
        return _scatter(what, who, len(self.agents), -1)

    def decode(self, match: Ints) -> dict[str, str]:
        """A match by names, in the user's order of agents."""
        jobs = match.take(self.agents.index)
        placed = compress(self.agents.listed, (jobs >= 0).tolist())
        return dict(zip(placed, self.jobs.array(jobs[jobs >= 0]), strict=True))


def check_place(place: str) -> None:
    """Raises `InputError` unless `place` is one of `PLACE_OPTIONS`."""
    if place not in PLACE_OPTIONS:
        raise InputError(Problem(f"must be {' or '.join(PLACE_OPTIONS)}, not {place!r}", "place"))


def pick(values: Ints, positions: Ints, default: int) -> Ints:
    """`values[positions]`, with `default` where the position is -1."""
    picked = values[positions] if len(values) else np.empty(len(positions), values.dtype)
    picked[positions < 0] = default
    return picked


def align(versions: Instance | Sequence[Instance], seed: int | None = None) -> list[Market]:
    """Put the versions on common indices. Cost: linear in their lists.

    Without a seed, indices follow the order of first mention. With one, they follow a lottery
    that depends on the seed and the names alone, so that no method can favour an early line.
    """
    versions = [versions] if isinstance(versions, Instance) else list(versions)
    if not versions or not all(isinstance(version, Instance) for version in versions):
        raise InputError("Give at least one version, each an Instance (see Instance.from_dict).")
    for number, version in enumerate(versions, 1):
        if version.model != versions[0].model:
            cause = f"its model is {version.model}, but that of version 1 is {versions[0].model}"
            raise InputError(Problem(cause, f"version {number}"))
    agents, jobs, groups = (
        united([getattr(version, side) for version in versions], seed, salt)
        for salt, side in enumerate(("agents", "jobs", "groups"))
    )
    return [_market(version, agents, jobs, groups) for version in versions]


def _scatter(values: Ints, indices: Ints, size: int, default: int) -> Ints:
    scattered = np.full(size, default, np.int32)
    scattered[indices] = values
    return scattered


def _market(version: Instance, agents: Names, jobs: Names, groups: Names) -> Market:
    agent, job, group = (
        agents.indices(version.agents),
        jobs.indices(version.jobs),
        groups.indices(version.groups),
    )
    plenty = len(agents) + 1
    group_capacity = _scatter(np.minimum(version.group_capacity, plenty), group, len(groups), plenty)
    group_of = _scatter(pick(group, version.group_of, -1), job, len(jobs), -1)
    capacity = _scatter(np.minimum(version.capacity, plenty), job, len(jobs), 0)
    capacity[pick(group_capacity, group_of, 1) == 0] = 0

    lists = version.preferences.rearranged(_scatter(np.arange(len(agent)), agent, len(agents), -1), job)
    if not capacity.all():
        lists = lists.keep((capacity > 0)[lists.item])
    job_rank = np.zeros(len(lists.item), np.int32)
    if version.model == TWO_SIDED and version.job_rankings is not None:
        rows = _scatter(np.arange(len(job)), job, len(jobs), -1)
        job_rank = lists.ranks_from(version.job_rankings.rearranged(rows, agent))
        if not (mutual := job_rank >= 0).all():
            lists, job_rank = lists.keep(mutual), job_rank[mutual]
    market = Market(version, agents, jobs, groups, lists, job_rank, capacity, group_of, group_capacity)
    return _with_rules(market, agent, job, group) if version.has_rules else market


def _with_rules(market: Market, agent: Ints, job: Ints, group: Ints) -> Market:
    """The market with its version's rules, given the index of each of that version's names."""
    version, agents, jobs = market.instance, len(market.agents), len(market.jobs)
    assigned = _scatter(pick(job, version.assigned, -1), agent, agents, -1)
    lists, job_rank = market.lists, market.job_rank
    if (fixed := assigned >= 0).any():
        voting = ~lists.spread(fixed)
        lists = lists.keep(voting)
        at = lists.start[:-1][fixed]
        job_rank = np.insert(job_rank[voting], at, 0)
        item, rank = np.insert(lists.item, at, assigned[fixed]), np.insert(lists.rank, at, 0)
        lists = Lists(starts(lists.lengths + fixed), item, rank)
    return replace(
        market,
        lists=lists,
        job_rank=job_rank,
        minimum=_scatter(np.minimum(version.minimum, agents + 1), job, jobs, 0),
        may_close=_scatter(version.may_close, job, jobs, 0).astype(bool),
        group_minimum=_scatter(np.minimum(version.group_minimum, agents + 1), group, len(market.groups), 0),
        weight=_scatter(version.weights, agent, agents, 1),
        assigned=assigned,
    )
