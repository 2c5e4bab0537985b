"""Head to head: the vote between a matching and a rival in each version, voter by voter.

Votes are "for" the matching, "against" it (for the rival), or "abstain".
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TypedDict

import numpy as np

from solver._compiled.kernel import Ints, Mask
from solver.checking.votes import Vote
from solver.explain.chains import Chain, Chains, chain_lines, chains
from solver.explain.common import (
    VOTES,
    Matching,
    Versions,
    VoteWord,
    encode_all,
    name_of,
    shown_rank,
    version_names,
)
from solver.explain.tally import Tally, TallyDocument, hold_vote
from solver.model.instance_data import ONE_SIDED
from solver.model.market import PLACE_ANY, UNMATCHED_RANK, Market, pick


class VoterInVersion(TypedDict):
    """`vote` is None where no vote is held. It counts `weight` times, which is 0 for an assigned agent."""

    vote: VoteWord | None
    weight: int
    rival: str | None
    matching_rank: int | None
    rival_rank: int | None


class Voter(TypedDict):
    """An agent or a seat, with its partner in the `matching`. It `flips` if its vote differs by version."""

    name: str
    matching: str | None
    flips: bool
    versions: list[VoterInVersion]


class HeadToHeadSummary(TypedDict):
    """The tallies, and how many agents are `moved` and how many voters flip."""

    versions: list[TallyDocument]
    moved: int
    agent_flips: int
    seat_flips: int


class TallyWithChains(TallyDocument):
    """A tally, and the chains whose leads add up to its own."""

    chains: list[Chain]


class HeadToHeadDocument(TypedDict):
    """As the summary, with the chains and the voters whose partner differs."""

    versions: list[TallyWithChains]
    moved: int
    agent_flips: int
    seat_flips: int
    agents: list[Voter]
    seats: list[Voter]


@dataclass(frozen=True, eq=False)
class Voters:
    """Agents, or the seats that change hands. The last five arrays have a row for each version.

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
    weight: Ints

    def __len__(self) -> int:
        return len(self.who)

    @cached_property
    def moved(self) -> Mask:
        """The voters whose partner differs between the two sides."""
        return np.asarray((self.after != self.before).any(axis=0))

    @cached_property
    def flips(self) -> Mask:
        """The voters that do not vote the same way in every version."""
        cast = self.votes[self.held]
        return np.asarray((cast != cast[:1]).any(axis=0))

    def describe(self, voter: int) -> Voter:
        """The `voter` at that position, by names."""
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
                    "weight": int(self.weight[version, voter]),
                    "rival": name_of(other, self.after[version, voter]),
                    "matching_rank": shown_rank(self.before_rank[version, voter]),
                    "rival_rank": shown_rank(self.after_rank[version, voter]),
                }
                for version, held in enumerate(self.held)
            ],
        }


@dataclass(frozen=True, eq=False)
class HeadToHead:
    """The votes between `match` and `rival`. Voters and chains are worked out when first asked for."""

    match: Ints
    rival: Ints
    tallies: list[Tally]
    _chains: dict[int, Chains] = field(default_factory=dict)
    place: str = PLACE_ANY

    @property
    def _held(self) -> Mask:
        return np.array([tally.votes is not None for tally in self.tallies])

    @cached_property
    def agents(self) -> Voters:
        """Every agent. One that is assigned has no rank and no weight."""
        weight = np.array([tally.market.weight * (tally.market.assigned < 0) for tally in self.tallies])
        before, after = (
            np.where(weight > 0, [tally.market.ranks_of(side) for tally in self.tallies], UNMATCHED_RANK)
            for side in (self.match, self.rival)
        )
        votes = np.sign(before - after) * self._held[:, None]
        everyone, rival = np.arange(len(self.match)), np.broadcast_to(self.rival, votes.shape)
        return Voters(
            self.tallies[0].market,
            False,
            self._held,
            everyone,
            self.match,
            rival,
            votes,
            before,
            after,
            weight,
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
        market, weight = self.tallies[0].market, np.ones_like(after)
        return Voters(market, True, self._held, job, holder, after, cast, ranks[0], ranks[1], weight)

    def chains(self, version: int) -> Chains | None:
        """The alternating paths and cycles in one `version`, if it has a vote."""
        tally = self.tallies[version]
        if version not in self._chains and tally.votes is not None:
            market = tally.market.for_rivals(self.match, self.place)
            self._chains[version] = chains(market, self.match, self.rival, tally.votes)
        return self._chains.get(version)

    def summary(self) -> HeadToHeadSummary:
        """The tallies, with nothing that grows with the instance."""
        return {
            "versions": [tally.to_dict() for tally in self.tallies],
            "moved": int(self.agents.moved.sum()),
            "agent_flips": int(self.agents.flips.sum()),
            "seat_flips": int(self.seats.flips.sum()),
        }

    def to_dict(self) -> HeadToHeadDocument:
        """The summary, each version's chains, and the voters whose partner differs. All others abstain."""
        summary = self.summary()
        agents, seats = (
            [voters.describe(voter) for voter in np.flatnonzero(voters.moved).tolist()]
            for voters in (self.agents, self.seats)
        )
        return {
            "versions": [
                {**entry, "chains": self._described(k)} for k, entry in enumerate(summary["versions"])
            ],
            "moved": summary["moved"],
            "agent_flips": summary["agent_flips"],
            "seat_flips": summary["seat_flips"],
            "agents": agents,
            "seats": seats,
        }

    def _described(self, version: int) -> list[Chain]:
        found = self.chains(version)
        return [] if found is None else [found.describe(chain) for chain in found.order]

    def text(self) -> str:
        """Each version's outcome, counts and chains, as lines."""
        document, lines = self.to_dict(), []
        for tally, entry in zip(self.tallies, document["versions"], strict=True):
            lines.append(f"{tally.name}: {tally.sentence}")
            voters = "people" + ", by their weights" * bool((tally.market.weight != 1).any())
            for side, count in ((voters, entry["agents"]), ("seats", entry["jobs"])):
                if count:
                    lines.append(f"  {side}: " + ", ".join(f"{n:,} {word}" for word, n in count.items()))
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
    versions: Versions,
    matching: Matching,
    rival: Matching,
    *,
    names: Sequence[str] | None = None,
    place: str = PLACE_ANY,
) -> HeadToHead:
    """The vote between any two matchings in every version. Cost: linear in the lists.

    Args:
        versions: One instance or several.
        matching: The side that votes are "for".
        rival: The other side. It stands only if it keeps the rules and runs the same jobs.
        names: What to call the versions.
        place: With "most", the rival must also place as many agents.

    Returns:
        A tally for each version, which says why if no vote can be held there.
    """
    markets, (match, other) = encode_all(versions, [matching, rival])
    named = zip(version_names(names, len(markets)), markets, strict=True)
    return HeadToHead(
        match, other, [hold_vote(*version, match, other, place) for version in named], place=place
    )
