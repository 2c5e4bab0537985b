"""The strongest rival of a matching, and the alternating paths and cycles with which it wins."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import TypedDict

import numpy as np

from solver._compiled.kernel import Ints
from solver.checking.exchange import NO_MOVE, exchange_graph
from solver.checking.feasibility import violations
from solver.checking.report import Report, assess
from solver.checking.rivals import best_rival
from solver.checking.votes import vote
from solver.errors import CheckFailed, InputError
from solver.explain.chains import Chain, chain_lines, chains
from solver.explain.common import Matching, Versions, encode_all, version_names
from solver.explain.paths import shortest_cycle, strong_components
from solver.model.instance import Instance
from solver.model.market import PLACE_ANY, Market


def strongest_rival(instance: Instance, matching: Matching, *, place: str = PLACE_ANY) -> dict[str, str]:
    """A matching that beats this one by its margin or, if it is popular, one that ties a contested vote.

    Args:
        instance: The version. Its rules bind the rival, which also runs the same jobs.
        matching: The one to challenge.
        place: With "most", the rival places at least as many agents.

    Returns:
        The rival or, if every change that anyone minds would lose, the matching itself.

    Raises:
        InputError: The matching is not feasible.
    """
    (market,), (match,) = encode_all([instance], [matching])
    if problems := violations(market, match):
        raise InputError(f"An allocation that is not feasible has no strongest rival: {problems[0]}.")
    market = market.for_rivals(match, place)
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


class Defeat(TypedDict):
    """A matching in one version: why it is not feasible, or else its margin and the chains that make it."""

    name: str
    problems: list[str]
    margin: int | None
    chains: list[Chain]


@dataclass(frozen=True)
class Defeats:
    """For each version, the chains that beat a matching. Their leads add up to its margin."""

    versions: list[Defeat]

    def to_dict(self) -> dict[str, list[Defeat]]:
        """The `versions`, as JSON."""
        return {"versions": self.versions}

    def text(self) -> str:
        """Each version's verdict and chains, as lines."""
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


def beating_chains(
    versions: Versions, matching: Matching, *, names: Sequence[str] | None = None, place: str = PLACE_ANY
) -> Defeats:
    """Alternating paths and cycles with a positive vote total. Each one alone beats the matching.

    Args:
        versions: One instance or several. Every chain keeps their rules.
        matching: The one to beat.
        names: What to call the versions.
        place: With "most", no chain places fewer agents.

    Returns:
        The chains in each version: none where the matching is popular, or is not feasible.
    """
    markets, (match,) = encode_all(versions, [matching])
    named = zip(version_names(names, len(markets)), markets, strict=True)
    return Defeats([_defeat(name, assess(market, match, place=place), match) for name, market in named])


def _defeat(name: str, report: Report, match: Ints) -> Defeat:
    winning = []
    if report.rival is not None:
        found = chains(report.market, match, report.rival, vote(report.market, match, report.rival))
        winning = [found.describe(chain) for chain in found.order if found.lead[chain] > 0]
    return {"name": name, "problems": report.problems, "margin": report.margin, "chains": winning}
