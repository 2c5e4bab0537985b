"""Head to head: the vote between a matching and a rival in each version, voter by voter.

Votes are "for" the matching, "against" it (for the rival), or "abstain".
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from solver._compiled.kernel import Ints, Mask
from solver.checking.feasibility import violations
from solver.checking.votes import Vote, vote
from solver.explain.chains import Chains, chain_lines, chains
from solver.explain.common import VOTES, Matching, Versions, encode_all, name_of, shown_rank, version_names
from solver.model.instance_data import ONE_SIDED
from solver.model.market import UNMATCHED_RANK, Market, pick


@dataclass(frozen=True, eq=False)
class Tally:
    """The count in one version. There are no `votes` if either side is not feasible there."""

    name: str
    market: Market
    matching_problems: list[str]
    rival_problems: list[str]
    votes: Vote | None

    @property
    def sentence(self) -> str:
        if self.votes is None:
            side = "matching" if self.matching_problems else "rival"
            return (
                f"no vote, as the {side} is not feasible: {(self.matching_problems + self.rival_problems)[0]}"
            )
        ayes, noes = self.votes.for_match, self.votes.for_rival
        if ayes == noes:
            return f"a tie, {ayes:,} to {noes:,}"
        return (
            f"the {'matching' if ayes > noes else 'rival'} wins, {max(ayes, noes):,} to {min(ayes, noes):,}"
        )

    def to_dict(self) -> dict[str, Any]:
        agents = jobs = None
        if self.votes is not None:
            instance = self.market.instance
            agents = _count(self.votes.agents, len(instance.agents))
            if instance.model != ONE_SIDED:
                is_open = self.market.capacity[self.market.jobs.indices(instance.jobs)] > 0
                jobs = _count(self.votes.seats, sum(instance.capacity[is_open].tolist()))
        return {
            "name": self.name,
            "feasible": self.votes is not None,
            "matching_problems": self.matching_problems,
            "rival_problems": self.rival_problems,
            "lead": None if self.votes is None else self.votes.margin,
            "agents": agents,
            "jobs": jobs,
        }


def _count(votes: Ints, voters: int) -> dict[str, int]:
    ayes, noes = int((votes < 0).sum()), int((votes > 0).sum())
    return {"for": ayes, "against": noes, "abstain": voters - ayes - noes}


@dataclass(frozen=True, eq=False)
class Voters:
    """Agents, or the seats that change hands. The last four arrays have a row for each version.

    `who` is the agent or the seat's job. `before` and `after` are its partner in the matching and in the
    rival, or -1. `held` tells which versions have a vote.
    """

    market: Market
    seats: bool
    held: Mask
    who: Ints
    before: Ints
    after: Ints
    votes: Ints
    before_rank: Ints
    after_rank: Ints

    def __len__(self) -> int:
        return len(self.who)

    @cached_property
    def moved(self) -> Mask:
        return np.asarray((self.after != self.before).any(axis=0))

    @cached_property
    def flips(self) -> Mask:
        """The voters that do not vote the same way in every version."""
        cast = self.votes[self.held]
        return np.asarray((cast != cast[:1]).any(axis=0))

    def describe(self, voter: int) -> dict[str, Any]:
        own, other = self.market.agents, self.market.jobs
        if self.seats:
            own, other = other, own
        return {
            "name": own[self.who[voter]],
            "matching": name_of(other, self.before[voter]),
            "flips": bool(self.flips[voter]),
            "versions": [
                {
                    "vote": VOTES[self.votes[version, voter]] if held else None,
                    "rival": name_of(other, self.after[version, voter]),
                    "matching_rank": shown_rank(self.before_rank[version, voter]),
                    "rival_rank": shown_rank(self.after_rank[version, voter]),
                }
                for version, held in enumerate(self.held)
            ],
        }


@dataclass(frozen=True, eq=False)
class HeadToHead:
    match: Ints
    rival: Ints
    tallies: list[Tally]
    _chains: dict[int, Chains] = field(default_factory=dict)

    @property
    def _held(self) -> Mask:
        return np.array([tally.votes is not None for tally in self.tallies])

    @cached_property
    def agents(self) -> Voters:
        before, after = (
            np.array([tally.market.ranks_of(side) for tally in self.tallies])
            for side in (self.match, self.rival)
        )
        votes = np.sign(before - after) * self._held[:, None]
        everyone, rival = np.arange(len(self.match)), np.broadcast_to(self.rival, votes.shape)
        return Voters(
            self.tallies[0].market, False, self._held, everyone, self.match, rival, votes, before, after
        )

    @cached_property
    def seats(self) -> Voters:
        """A seat is known across versions by its holder in the matching, or as its job's k-th empty one."""
        voting = [(v, t.votes) for v, t in enumerate(self.tallies) if t.votes and t.market.model != ONE_SIDED]
        keys = {version: _seat_keys(votes) for version, votes in voting}
        column = {key: k for k, key in enumerate(sorted({key for each in keys.values() for key in each}))}
        job, holder = np.array(list(column), np.int64).reshape(-1, 2).T
        holder = np.maximum(holder, -1)
        after = np.full((len(self.tallies), len(column)), -1)
        cast = np.zeros_like(after)
        ranks = np.full((2, *after.shape), UNMATCHED_RANK)
        for version, votes in voting:
            columns = [column[key] for key in keys[version]]
            after[version, columns], cast[version, columns] = votes.newcomer, votes.seats
            market = self.tallies[version].market
            for side, (match, agents) in enumerate(((self.match, holder), (self.rival, after[version]))):
                ranks[side, version] = pick(
                    market.job_rank, pick(market.pairs_of(match), agents, -1), UNMATCHED_RANK
                )
        return Voters(self.tallies[0].market, True, self._held, job, holder, after, cast, ranks[0], ranks[1])

    def chains(self, version: int) -> Chains | None:
        """The alternating paths and cycles in one version, if it has a vote."""
        tally = self.tallies[version]
        if version not in self._chains and tally.votes is not None:
            self._chains[version] = chains(tally.market, self.match, self.rival, tally.votes)
        return self._chains.get(version)

    def summary(self) -> dict[str, Any]:
        """The tallies, with nothing that grows with the instance."""
        return {
            "versions": [tally.to_dict() for tally in self.tallies],
            "moved": int(self.agents.moved.sum()),
            "agent_flips": int(self.agents.flips.sum()),
            "seat_flips": int(self.seats.flips.sum()),
        }

    def to_dict(self) -> dict[str, Any]:
        """The summary, each version's chains, and the voters whose partner differs. All others abstain."""
        document = self.summary()
        for version, entry in enumerate(document["versions"]):
            found = self.chains(version)
            entry["chains"] = [] if found is None else [found.describe(chain) for chain in found.order]
        for key, voters in (("agents", self.agents), ("seats", self.seats)):
            document[key] = [voters.describe(voter) for voter in np.flatnonzero(voters.moved).tolist()]
        return document

    def text(self) -> str:
        document, lines = self.to_dict(), []
        for tally, entry in zip(self.tallies, document["versions"], strict=True):
            lines.append(f"{tally.name}: {tally.sentence}")
            for side in ("agents", "jobs"):
                if count := entry[side]:
                    lines.append(
                        f"  {side}: " + ", ".join(f"{number:,} {word}" for word, number in count.items())
                    )
            lines += [f"  {line}" for chain in entry["chains"] for line in chain_lines(chain)]
        if flipping := [voter["name"] for voter in document["agents"] + document["seats"] if voter["flips"]]:
            lines.append(f"Votes that flip between versions: {', '.join(flipping)}")
        return "\n".join(lines)


def _seat_keys(votes: Vote) -> list[tuple[int, int]]:
    empty: Counter[int] = Counter()
    keys = []
    for job, leaver in zip(votes.job.tolist(), votes.leaver.tolist(), strict=True):
        empty[job] += leaver < 0
        keys.append((job, leaver if leaver >= 0 else -empty[job]))
    return keys


def head_to_head(
    versions: Versions, matching: Matching, rival: Matching, *, names: Sequence[str] | None = None
) -> HeadToHead:
    """The vote between any two matchings in every version. Cost: linear in the lists."""
    markets, (match, other) = encode_all(versions, [matching, rival])
    tallies = []
    for name, market in zip(version_names(names, len(markets)), markets, strict=True):
        problems = violations(market, match), violations(market, other)
        tallies.append(Tally(name, market, *problems, None if any(problems) else vote(market, match, other)))
    return HeadToHead(match, other, tallies)
