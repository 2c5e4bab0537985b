"""The strongest rival of a matching, and the alternating paths and cycles with which it wins."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np

from solver._compiled.kernel import Ints
from solver.checking.exchange import NO_MOVE, exchange_graph
from solver.checking.feasibility import violations
from solver.checking.report import Report, assess
from solver.checking.rivals import best_rival
from solver.checking.votes import vote
from solver.errors import CheckFailed, InputError
from solver.explain.chains import chain_lines, chains
from solver.explain.common import Matching, Versions, encode_all, version_names
from solver.explain.paths import shortest_cycle, strong_components
from solver.model.instance import Instance
from solver.model.market import Market


def strongest_rival(instance: Instance, matching: Matching) -> dict[str, str]:
    """A matching that beats this one by its margin or, if it is popular, one that ties a contested vote.

    If there is neither, the matching itself comes back: every change that anyone minds would lose.
    """
    (market,), (match,) = encode_all([instance], [matching])
    if problems := violations(market, match):
        raise InputError(f"A matching that is not feasible has no strongest rival: {problems[0]}.")
    rival, lead = _strongest(market, match)
    if violations(market, rival) or vote(market, match, rival).margin != lead:
        raise CheckFailed("The strongest rival does not get its votes.")
    return market.decode(rival)


def _strongest(market: Market, match: Ints) -> tuple[Ints, int]:
    exchange = exchange_graph(market, match)
    cycle, potential = exchange.graph.beat(Fraction(1))
    if len(cycle):
        best = best_rival(exchange)
        return best.match, best.margin
    # The ties are the cycles on which the potentials leave no slack.
    tight = np.flatnonzero(
        potential[exchange.head] - potential[exchange.tail] == exchange.gain - exchange.loss
    )
    tail, head = exchange.tail[tight], exchange.head[tight]
    component = strong_components(exchange.nodes, tail, head)
    minded = (exchange.move[tight] != NO_MOVE) & (exchange.gain[tight] + exchange.loss[tight] > 0)
    contested = np.flatnonzero(minded & (component[tail] == component[head]))
    if not len(contested):
        return match, 0
    return exchange.rival(tight[shortest_cycle(exchange.nodes, tail, head, int(contested[0]))]), 0


@dataclass(frozen=True)
class Defeats:
    """For each version, the chains that beat a matching. Their leads add up to its margin."""

    versions: list[dict[str, Any]]

    def to_dict(self) -> dict[str, Any]:
        return {"versions": self.versions}

    def text(self) -> str:
        lines = []
        for entry in self.versions:
            if entry["problems"]:
                lines.append(f"{entry['name']}: not feasible: {entry['problems'][0]}")
            else:
                verdict = (
                    f"beaten by {entry['margin']:,}" if entry["margin"] else "popular, so nothing beats it"
                )
                lines.append(f"{entry['name']}: {verdict}")
            lines += [f"  {line}" for chain in entry["chains"] for line in chain_lines(chain)]
        return "\n".join(lines)


def beating_chains(versions: Versions, matching: Matching, *, names: Sequence[str] | None = None) -> Defeats:
    """Alternating paths and cycles with a positive vote total. Each one alone beats the matching."""
    markets, (match,) = encode_all(versions, [matching])
    named = zip(version_names(names, len(markets)), markets, strict=True)
    return Defeats([{"name": name, **_defeat(assess(market, match), match)} for name, market in named])


def _defeat(report: Report, match: Ints) -> dict[str, Any]:
    winning = []
    if report.rival is not None:
        found = chains(report.market, match, report.rival, vote(report.market, match, report.rival))
        winning = [found.describe(chain) for chain in found.order if found.lead[chain] > 0]
    return {"problems": report.problems, "margin": report.margin, "chains": winning}
