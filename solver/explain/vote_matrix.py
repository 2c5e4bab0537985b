"""The matrix: how each of several matchings stands in each version."""

import hashlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TypedDict

import numpy as np

from solver._compiled.kernel import Ints
from solver.checking.report import assess
from solver.explain.common import Matching, Versions, encode_in, version_names
from solver.model.instance_data import ONE_SIDED
from solver.model.market import PLACE_ANY, Market, align, check_place


class Margins(TypedDict):
    """The checker's word on a matching in one version. If it is not `feasible`, `problems` says why."""

    feasible: bool
    popular: bool
    margin: int | None
    factor: str | None
    blocking_pairs: int | None
    problems: list[str]


class MatrixCell(Margins):
    """With the ranks of the agents who are matched and not assigned."""

    first_choices: int | None
    mean_rank: float | None


class MatrixRow(TypedDict):
    """A matching, how many it places, and a cell for each version."""

    name: str
    size: int
    versions: list[MatrixCell]


class MatrixDocument(TypedDict):
    """The versions' names, and a row for each matching."""

    versions: list[str]
    rows: list[MatrixRow]


@dataclass(frozen=True)
class Matrix:
    """`names` are those of the versions."""

    names: list[str]
    rows: list[MatrixRow]

    def to_dict(self) -> MatrixDocument:
        """The matrix as JSON."""
        return {"versions": self.names, "rows": self.rows}

    def text(self) -> str:
        """A line for each matching, and one under it for each version."""
        lines = []
        for row in self.rows:
            lines.append(f"{row['name']}: {row['size']:,} placed")
            lines += [
                f"  {name}: {_cell_text(c)}" for name, c in zip(self.names, row["versions"], strict=True)
            ]
        return "\n".join(lines)


def _cell_text(cell: MatrixCell) -> str:
    if not cell["feasible"]:
        return f"not feasible: {cell['problems'][0]}"
    parts = ["popular" if cell["popular"] else f"beaten by {cell['margin']:,}"]
    parts.append(f"first choices {cell['first_choices']:,}")
    if cell["mean_rank"] is not None:
        parts.append(f"mean rank {cell['mean_rank']:.2f}")
    if cell["blocking_pairs"] is not None:
        parts.append(f"blocking pairs {cell['blocking_pairs']:,}")
    return ", ".join(parts)


def matrix(
    versions: Versions,
    matchings: Mapping[str, Matching],
    *,
    names: Sequence[str] | None = None,
    place: str = PLACE_ANY,
) -> Matrix:
    """Check each matching in each version.

    Args:
        versions: One instance or several. Their rules bind the matchings and their rivals.
        matchings: Each under the name of its row.
        names: What to call the versions.
        place: With "most", each matching meets only rivals that place as many agents as it does.

    Returns:
        A row for each matching, in their order.
    """
    rows = MatrixRows(versions, place=place)
    return Matrix(version_names(names, len(rows.markets)), [rows.row(*named) for named in matchings.items()])


class MatrixRows:
    """Makes the rows of `matrix` one at a time, and shares the work between them.

    Versions usually differ in a few lists, and such a change seldom alters anyone's vote between their
    own job and another. So a margin is worked out once for each distinct set of votes.
    """

    def __init__(self, versions: Versions, *, place: str = PLACE_ANY) -> None:
        check_place(place)
        self.markets, self.place = align(versions), place
        self._known: dict[bytes, Margins] = {}

    def row(self, name: str, matching: Matching) -> MatrixRow:
        """The row of `matching`, under this `name`."""
        markets, (match,) = encode_in(self.markets, [matching])
        cells = [self._cell(market, match) for market in markets]
        return {"name": name, "size": int((match >= 0).sum()), "versions": cells}

    def _cell(self, market: Market, match: Ints) -> MatrixCell:
        own = market.ranks_of(match)
        margins = self._margins(_without_useless_moves(market.for_rivals(match, self.place), own), match, own)
        ranks = own[(match >= 0) & (market.assigned < 0)]
        return {
            **margins,
            "first_choices": int((ranks == 0).sum()) if margins["feasible"] else None,
            "mean_rank": float(ranks.mean()) + 1 if margins["feasible"] and len(ranks) else None,
        }

    def _margins(self, market: Market, match: Ints, own: Ints) -> Margins:
        key = _digest_of_votes(market, match, own)
        if key in self._known:
            return self._known[key]
        report = assess(market, match)
        margins: Margins = {
            "feasible": report.feasible,
            "popular": report.popular,
            "margin": report.margin,
            "factor": None if report.factor is None else str(report.factor),
            "blocking_pairs": report.blocking_pairs,
            "problems": report.problems,
        }
        # Problems hold names, which the digest does not cover.
        return self._known.setdefault(key, margins) if report.feasible else margins


def _without_useless_moves(market: Market, own: Ints) -> Market:
    """The market without the jobs that each agent ranks below its `own`, if no rival gains by using one.

    Where seats do not vote and nothing has to be filled, an agent who moves down might as well go out:
    it votes the same way, and takes no seat.
    """
    if market.model != ONE_SIDED or market.least_placed or market.tree.least.any():
        return market
    useful = market.lists.rank <= market.lists.spread(own)
    return replace(market, lists=market.lists.keep(useful), job_rank=market.job_rank[useful])


def _digest_of_votes(market: Market, match: Ints, own: Ints) -> bytes:
    """A digest of all that the margin, the factor and the blocking pairs of the match depend on."""
    lists, tree = market.lists, market.tree
    vote = np.sign(lists.rank - lists.spread(own)) + 1
    pairs = (lists.owner.astype(np.int64) << 33) | (lists.item.astype(np.int64) << 2) | vote
    by_pair = [market.job_rank[np.argsort(pairs)]] if market.two_sided else []
    digest = hashlib.sha256()
    for array in (
        match,
        market.weight,
        market.assigned,
        tree.parent,
        tree.least,
        tree.most,
        *by_pair,
        np.sort(pairs),
    ):
        digest.update(f"{len(array)}:".encode() + array.tobytes())
    return digest.digest()
