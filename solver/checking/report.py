"""What the checker says of a matching in each version.

>>> from solver import Instance
>>> version = Instance.from_dict({"model": "one-sided", "agents": {"Ada": ["Robot", "Bridge"]}})
>>> check([version], {"Ada": "Bridge"}).to_dict()["versions"][0]["rival"]
{'Ada': 'Robot'}
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

import numpy as np

from solver._compiled.kernel import Ints
from solver.checking.certificates import Certificate, Levels, Witness, from_potentials
from solver.checking.exchange import Exchange, exchange_graph
from solver.checking.feasibility import blocking_pairs, violations
from solver.checking.rivals import Factor, best_rival, unpopularity_factor
from solver.checking.votes import vote
from solver.errors import CheckFailed
from solver.model.instance import Instance
from solver.model.market import Market, align


@dataclass(frozen=True, eq=False)
class Report:
    """A match in one version. If it is not feasible, `problems` says why, and it has no margin or factor."""

    market: Market
    problems: list[str] = field(default_factory=list)
    margin: int | None = None
    factor: Factor | None = None
    rival: Ints | None = None
    blocking_pairs: int | None = None
    certificate: Certificate | None = None

    @property
    def feasible(self) -> bool:
        return not self.problems

    @property
    def popular(self) -> bool:
        return self.margin == 0

    @property
    def stable(self) -> bool | None:
        return self.blocking_pairs == 0 if self.market.two_sided else None

    def to_dict(self) -> dict[str, Any]:
        return {
            "feasible": self.feasible,
            "popular": self.popular,
            "margin": self.margin,
            "factor": None if self.factor is None else str(self.factor),
            "stable": self.stable,
            "rival": None if self.rival is None else self.market.decode(self.rival),
            "blocking_pairs": self.blocking_pairs,
            "problems": self.problems,
        }


def prove_popular(market: Market, match: Ints) -> Certificate | None:
    """A certificate if the match is feasible and popular. Quicker than `assess` when it is not."""
    pairs = market.pairs_of(match)
    return None if violations(market, match, pairs) else _proof(market, exchange_graph(market, match), pairs)


def _proof(market: Market, exchange: Exchange, pairs: Ints) -> Certificate | None:
    cycle, potential = exchange.graph.beat(Fraction(1))
    if len(cycle):
        return None
    certificate = from_potentials(market, exchange.match, potential)
    if not certificate.proves(market, exchange.match, pairs):
        raise CheckFailed("No rival was found, yet the certificate does not hold.")
    return certificate


def assess(market: Market, match: Ints, certificate: Certificate | None = None) -> Report:
    """Report on any match. A `certificate` that holds saves the search for a rival; a bad one is ignored."""
    pairs = market.pairs_of(match)
    if problems := violations(market, match, pairs):
        return Report(market, problems)
    blocking = len(blocking_pairs(market, match, pairs)) if market.two_sided else None
    if certificate is None and blocking == 0:
        certificate = Witness(np.zeros(len(match), np.int8))
    if certificate is None or not certificate.proves(market, match, pairs):
        exchange = exchange_graph(market, match)
        if (certificate := _proof(market, exchange, pairs)) is None:
            best = best_rival(exchange)
            if violations(market, best.match) or vote(market, match, best.match).margin != best.margin:
                raise CheckFailed("The best rival does not win by its margin.")
            return Report(market, [], best.margin, unpopularity_factor(exchange)[0], best.match, blocking)
    return Report(market, [], 0, Fraction(1), None, blocking, certificate)


@dataclass(frozen=True)
class Check:
    """One report a version."""

    versions: list[Report]

    def to_dict(self) -> dict[str, Any]:
        return {"versions": [report.to_dict() for report in self.versions]}


def check(versions: Instance | Sequence[Instance], matching: Mapping[str, str | None]) -> Check:
    """Feasibility, margin, best rival, exact factor and stability of any matching, in each version."""
    markets = align(versions)
    match = markets[0].encode(matching)
    return Check([assess(market, match) for market in markets])


def certificate_document(reports: Sequence[Report]) -> dict[str, Any] | None:
    """The certificates of a match that is popular in every version, as lists beside the names."""
    versions = [report.certificate.to_dict(report.market) for report in reports if report.certificate]
    if len(versions) < len(reports):
        return None
    market = reports[0].market
    if market.two_sided:
        return {"kind": "witness", "agents": list(market.agents.listed), "versions": versions}
    names = {"jobs": list(market.jobs.listed), "groups": list(market.groups.listed)}
    return {"kind": "levels", "top": market.top, **names, "versions": versions}


def verify_certificate(
    versions: Instance | Sequence[Instance],
    matching: Mapping[str, str | None],
    certificate: Mapping[str, Any],
) -> bool:
    """Whether a result's `certificate` proves the matching popular in every version. One pass, no search."""
    markets = align(versions)
    match = markets[0].encode(matching)

    def values(entry: Mapping[str, Any], key: str, side: str) -> Ints:
        by_name = dict(zip(certificate[side], entry[key], strict=True))
        numbers = [by_name[name] for name in getattr(markets[0], side).listed]
        if not set(numbers) <= {-1, 0, 1, 2}:
            raise ValueError("a value is out of range")
        return np.array(numbers, np.int32)

    try:
        for market, entry in zip(markets, certificate["versions"], strict=True):
            proof: Certificate = (
                Witness(values(entry, "agent_values", "agents"))
                if market.two_sided
                else Levels(values(entry, "job_levels", "jobs"), values(entry, "group_levels", "groups"))
            )
            pairs = market.pairs_of(match)
            if violations(market, match, pairs) or not proof.proves(market, match, pairs):
                return False
    except (KeyError, TypeError, ValueError):
        return False
    return True
