"""The definitions, by enumeration, on plain JSON documents. Nothing here imports the solver."""

import math
from collections import Counter
from fractions import Fraction
from itertools import permutations, product

NOBODY = math.inf


def ranks(ranking):
    return {
        name: rank for rank, tie in enumerate(ranking) for name in (tie if isinstance(tie, list) else [tie])
    }


class Version:
    """With `place="most"`, a rival must place at least as many as the matching that it stands against."""

    def __init__(self, document, place="any"):
        self.place = place
        self.weight, self.assigned = document.get("weights", {}), document.get("assigned", {})
        self.model = document["model"]
        self.rank = {agent: ranks(ranking) for agent, ranking in document["agents"].items()}
        jobs = document.get("jobs") or {job: {} for row in self.rank.values() for job in row}
        self.capacity = {job: entry.get("capacity", 1) for job, entry in jobs.items()}
        self.minimum = {job: entry.get("minimum", 0) for job, entry in jobs.items()}
        self.may_close = {job for job, entry in jobs.items() if entry.get("may_close")}
        self.job_rank = {job: ranks(entry.get("ranking", [])) for job, entry in jobs.items()}
        self.groups = list(document.get("groups", {}).values())
        self.group_of = {job: group for group in self.groups for job in group["jobs"]}
        for job, group in self.group_of.items():
            self.job_rank[job] = ranks(group.get("ranking", []))
        options = [
            [self.assigned[agent]]
            if agent in self.assigned
            else [None, *(job for job in row if self.acceptable(agent, job))]
            for agent, row in self.rank.items()
        ]
        every = (
            {a: j for a, j in zip(self.rank, jobs, strict=True) if j is not None}
            for jobs in product(*options)
        )
        self.matchings = [matching for matching in every if self.feasible(matching)]
        self.rivals = self.matchings[::-1]

    def acceptable(self, agent, job):
        return job in self.rank.get(agent, {}) and (self.model != "two-sided" or agent in self.job_rank[job])

    def feasible(self, matching):
        load, closed = Counter(matching.values()), self.closed(matching)
        return (
            all(agent in self.assigned or self.acceptable(agent, job) for agent, job in matching.items())
            and all(matching.get(agent) == job for agent, job in self.assigned.items())
            and all(load[job] <= self.capacity[job] for job in load)
            and all(load[job] >= least for job, least in self.minimum.items() if job not in closed)
            and all(
                group.get("minimum", 0) <= sum(load[job] for job in group["jobs"]) <= group["capacity"]
                for group in self.groups
            )
        )

    def closed(self, matching):
        """The jobs that may close, and that the matching leaves empty."""
        return self.may_close.difference(matching.values())

    def stands(self, matching, rival):
        """Whether a feasible rival runs the same jobs as the matching, and places enough."""
        if self.place == "most" and len(rival) < len(matching):
            return False
        return not self.may_close or (
            self.closed(matching) <= self.closed(rival)
            and not any(self.minimum[job] for job in self.closed(rival) - self.closed(matching))
        )

    def rivals_of(self, matching):
        return [rival for rival in self.matchings if self.stands(matching, rival)]

    def rank_in(self, agent, matching):
        return self.rank.get(agent, {}).get(matching.get(agent), NOBODY)

    def tallies(self, matching, rival):
        """Every (votes for the rival, votes against) that some seating of the newcomers gives."""
        voters = [agent for agent in self.rank for _ in range(self.weight.get(agent, 1))]
        votes = [(self.rank_in(agent, matching), self.rank_in(agent, rival)) for agent in voters]
        tallies = {_count(votes)}
        for job in self.capacity if self.model != "one-sided" else ():
            old = {agent for agent, held in matching.items() if held == job}
            new = {agent for agent, held in rival.items() if held == job}
            if old == new:
                continue
            if self.model == "indifferent-jobs":
                seatings = {(max(len(new) - len(old), 0), max(len(old) - len(new), 0))}
            else:
                seats = min(self.capacity[job] - len(old & new), len(old ^ new))
                before, after = (
                    [self.job_rank[job][agent] for agent in side] + [NOBODY] * (seats - len(side))
                    for side in (old - new, new - old)
                )
                seatings = {_count(list(zip(before, order, strict=True))) for order in permutations(after)}
            tallies = {(g + more_g, lost + more_l) for g, lost in tallies for more_g, more_l in seatings}
        return tallies

    def lead(self, matching, rival):
        """By how much the rival beats the matching."""
        return max(gains - losses for gains, losses in self.tallies(matching, rival))

    def margin(self, matching):
        return max(self.lead(matching, rival) for rival in self.rivals_of(matching))

    def popular(self, matching):
        if not self.feasible(matching):
            return False
        for position, rival in enumerate(self.rivals):
            if self.stands(matching, rival) and self.lead(matching, rival) > 0:
                self.rivals.insert(0, self.rivals.pop(position))  # It will likely beat the next one too.
                return False
        return True

    def factor(self, matching):
        return max(
            Fraction(gains, losses) if losses else math.inf if gains else Fraction(1)
            for rival in self.rivals_of(matching)
            for gains, losses in self.tallies(matching, rival)
        )

    def blocking(self, matching):
        def beats_one(job, agent, held):
            rank = self.job_rank[job]
            return any(rank[agent] < rank[other] for other in held if other not in self.assigned)

        def wants(job, agent):
            held = [other for other in matching if matching[other] == job]
            if len(held) == self.capacity[job]:
                return beats_one(job, agent, held)
            if job not in self.group_of:
                return True
            group = self.group_of[job]
            theirs = [other for other in matching if matching[other] in group["jobs"]]
            return len(theirs) < group["capacity"] or agent in theirs or beats_one(job, agent, theirs)

        return [
            (agent, job)
            for agent, row in self.rank.items()
            if agent not in self.assigned
            for job in row
            if self.acceptable(agent, job) and row[job] < self.rank_in(agent, matching) and wants(job, agent)
        ]

    def stable(self, matching):
        return self.feasible(matching) and not self.blocking(matching)


def _count(votes):
    return sum(new < old for old, new in votes), sum(new > old for old, new in votes)


def obeys(matching, pins=None, bans=()):
    return all(matching.get(agent) == job for agent, job in (pins or {}).items()) and not any(
        matching.get(agent) == job for agent, job in bans
    )


def feasible_matchings(documents, pins=None, bans=()):
    versions = [Version(document) for document in documents]
    return [
        matching
        for matching in versions[0].matchings
        if obeys(matching, pins, bans) and all(version.feasible(matching) for version in versions)
    ]


def candidates(documents, pins=None, bans=(), place="any", closed=None):
    """The feasible matchings: those that place the most, if asked, and close these jobs, if given."""
    feasible, versions = feasible_matchings(documents, pins, bans), [Version(d) for d in documents]
    if place == "most":
        most = max(map(len, feasible), default=0)
        feasible = [matching for matching in feasible if len(matching) == most]
    if closed is None:
        return feasible
    return [m for m in feasible if set().union(*(version.closed(m) for version in versions)) == set(closed)]


def answers(documents, goal="popular", pins=None, bans=(), place="any", closed=None):
    """Every one of the `candidates` that is popular (or stable) in all the versions."""
    versions = [Version(document, place) for document in documents]
    return [
        matching
        for matching in candidates(documents, pins, bans, place, closed)
        if all(getattr(version, goal)(matching) for version in versions)
    ]


def merit(documents, prefer):
    """A key under which the best matching is least: the largest, then by `prefer`, over all versions."""
    tables = [
        {
            a: ranks([d["assigned"][a]] if a in d.get("assigned", {}) else row)
            for a, row in d["agents"].items()
        }
        for d in documents
    ]

    def key(matching):
        got = [table[agent][job] for table in tables for agent, job in matching.items()]
        profile = [got.count(rank) for rank in range(10)]
        by = {
            "total-rank": sum(got),
            "rank-maximal": [-n for n in profile],
            "generous": profile[::-1],
            "any": 0,
            "even": (sum(load**2 for load in Counter(matching.values()).values()), sum(got)),
        }
        return -len(matching), by[prefer]

    return key
