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
from solver.checking.result_form import CertificateDocument, CheckDocument, ReportDocument
from solver.checking.rivals import Factor, best_rival, unpopularity_factor
from solver.checking.votes import vote
from solver.errors import CheckFailed
from solver.model.instance import Instance
from solver.model.market import PLACE_ANY, PLACE_MOST, Market, align, check_place

HIGHEST_LEVEL = 10**9
"""Within this distance of 0, the difference of two levels fits in 32 bits."""


@dataclass(frozen=True, eq=False)
class Report:
    """A match in one version. If it is not feasible, `problems` says why, and it has no margin or factor.

    For a feasible match, `market` is the one that its rivals must be feasible in.
    """

    market: Market
    problems: list[str] = field(default_factory=list)
    margin: int | None = None
    factor: Factor | None = None
    rival: Ints | None = None
    blocking_pairs: int | None = None
    certificate: Certificate | None = None

    @property
    def feasible(self) -> bool:
        """Whether the match keeps the version's lists, bounds and assignments."""
        return not self.problems

    @property
    def popular(self) -> bool:
        """Whether no rival wins."""
        return self.margin == 0

    @property
    def stable(self) -> bool | None:
        """Whether no pair blocks, or None where jobs do not rank."""
        return self.blocking_pairs == 0 if self.market.two_sided else None

    def to_dict(self) -> ReportDocument:
        """The report in the user's names."""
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


def prove_popular(market: Market, match: Ints, *, place: str = PLACE_ANY) -> Certificate | None:
    """A certificate if `match` is feasible and popular in `market`, under the `place` option.

    It is quicker than `assess` when the match is not popular.
    """
    market = market.for_rivals(match, place)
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


def assess(
    market: Market, match: Ints, certificate: Certificate | None = None, *, place: str = PLACE_ANY
) -> Report:
    """Report on any match in one version.

    Args:
        market: The version. Its rules bind the rivals too.
        match: Each agent's job, or -1.
        certificate: One that holds saves the search for a rival. A bad one is ignored.
        place: With "most", only rivals that place as many agents stand.

    Returns:
        The faults if it is not feasible, and otherwise its margin, factor, best rival and stability.

    Raises:
        CheckFailed: The checker's own proofs disagree, which is a bug.
    """
    market = market.for_rivals(match, place)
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

    def to_dict(self) -> CheckDocument:
        """The reports in the user's names."""
        return {"versions": [report.to_dict() for report in self.versions]}


def check(
    versions: Instance | Sequence[Instance], matching: Mapping[str, str | None], *, place: str = PLACE_ANY
) -> Check:
    """Feasibility, margin, best rival, exact factor and stability of any matching, in each version.

    Args:
        versions: One instance or several. Their rules bind the matching and its rivals alike.
        matching: Each placed agent's job, the assigned agents' included.
        place: With "most", only rivals that place at least as many agents stand.

    Returns:
        A report for each version.

    Raises:
        InputError: A name is in no version, or `place` is not one of `PLACE_OPTIONS`.
    """
    markets = align(versions)
    match = markets[0].encode(matching)
    return Check([assess(market, match, place=place) for market in markets])


def certificate_document(reports: Sequence[Report]) -> CertificateDocument | None:
    """The certificates in `reports` as lists beside the names, or None unless each report has one."""
    versions = [report.certificate.to_dict(report.market) for report in reports if report.certificate]
    if len(versions) < len(reports):
        return None
    market = reports[0].market
    document: CertificateDocument
    if market.two_sided:
        document = {"kind": "witness", "agents": list(market.agents.listed), "versions": versions}
        if any("group_prices" in version for version in versions):
            document["groups"] = list(market.groups.listed)
    else:
        jobs, groups = list(market.jobs.listed), list(market.groups.listed)
        document = {"kind": "levels", "top": market.top, "jobs": jobs, "groups": groups, "versions": versions}
    if market.least_placed:
        document["place"] = PLACE_MOST
    return document


def verify_certificate(
    versions: Instance | Sequence[Instance],
    matching: Mapping[str, str | None],
    certificate: Mapping[str, Any],
    *,
    place: str | None = None,
) -> bool:
    """Check a result's certificate in one pass over the lists, with no search.

    Args:
        versions: One instance or several, as they were solved.
        matching: Each placed agent's job.
        certificate: The result's `certificate`. One that is malformed proves nothing.
        place: The rivals that it must answer: "any" for all, or "most" for those that place as many.
            By default, those that the certificate itself names.

    Returns:
        Whether it proves the matching feasible and popular in every version.

    Raises:
        InputError: A name in the matching is in no version, or `place` is not one of `PLACE_OPTIONS`.
    """
    check_place(place or PLACE_ANY)
    markets = align(versions)
    match = markets[0].encode(matching)
    try:
        for version, entry in zip(markets, certificate["versions"], strict=True):
            market = version.for_rivals(match, place or certificate.get("place", PLACE_ANY))
            proof, pairs = _read_certificate(market, certificate, entry), market.pairs_of(match)
            if violations(market, match, pairs) or not proof.proves(market, match, pairs):
                return False
    except (KeyError, TypeError, ValueError):
        return False
    return True


def _read_certificate(market: Market, names: Mapping[str, Any], entry: Mapping[str, Any]) -> Certificate:
    """One version's entry on the market's indices. Raises KeyError, TypeError or ValueError if malformed."""

    def values(key: str, side: str, low: int, high: int) -> Ints:
        by_name = dict(zip(names[side], entry[key], strict=True))
        return _whole([by_name[name] for name in getattr(market, side).listed], low, high)

    span = -HIGHEST_LEVEL, HIGHEST_LEVEL
    if market.two_sided:
        prices = values("group_prices", "groups", *span) if "group_prices" in entry else np.empty(0, np.int32)
        (out,) = _whole([entry.get("out_price", 0)], *span).tolist()
        return Witness(values("agent_values", "agents", *span), prices, out)
    if "root_level" not in entry:
        return Levels(
            values("job_levels", "jobs", 0, market.top), values("group_levels", "groups", 0, market.top)
        )
    out, root = _whole([entry["out_level"], entry["root_level"]], *span).tolist()
    return Levels(values("job_levels", "jobs", *span), values("group_levels", "groups", *span), out, root)


def _whole(numbers: Sequence[int], low: int, high: int) -> Ints:
    if not all(low <= number <= high and number == int(number) for number in set(numbers)):
        raise ValueError("a value is out of range")
    return np.array(numbers, np.int32)
