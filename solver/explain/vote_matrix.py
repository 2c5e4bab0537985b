"""The matrix: how each of several matchings stands in each version."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from solver._compiled.kernel import Ints
from solver.checking.report import assess
from solver.explain.common import Matching, Versions, encode_all, version_names
from solver.model.market import Market


@dataclass(frozen=True)
class Matrix:
    """A row has a matching's `name` and `size`, and one cell a version under `versions`."""

    names: list[str]
    rows: list[dict[str, Any]]

    def to_dict(self) -> dict[str, Any]:
        return {"versions": self.names, "rows": self.rows}

    def text(self) -> str:
        lines = []
        for row in self.rows:
            lines.append(f"{row['name']}: {row['size']:,} matched")
            lines += [
                f"  {name}: {_cell_text(c)}" for name, c in zip(self.names, row["versions"], strict=True)
            ]
        return "\n".join(lines)


def _cell_text(cell: dict[str, Any]) -> str:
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
    versions: Versions, matchings: Mapping[str, Matching], *, names: Sequence[str] | None = None
) -> Matrix:
    """Check each named matching in each version. The mean rank is that of the matched agents."""
    markets, matches = encode_all(versions, list(matchings.values()))
    rows = [
        {
            "name": name,
            "size": int((match >= 0).sum()),
            "versions": [_cell(market, match) for market in markets],
        }
        for name, match in zip(matchings, matches, strict=True)
    ]
    return Matrix(version_names(names, len(markets)), rows)


def _cell(market: Market, match: Ints) -> dict[str, Any]:
    report = assess(market, match)
    ranks = market.ranks_of(match)[match >= 0]
    return {
        "feasible": report.feasible,
        "popular": report.popular,
        "margin": report.margin,
        "factor": None if report.factor is None else str(report.factor),
        "blocking_pairs": report.blocking_pairs,
        "first_choices": int((ranks == 0).sum()) if report.feasible else None,
        "mean_rank": float(ranks.mean()) + 1 if report.feasible and len(ranks) else None,
        "problems": report.problems,
    }
