"""Mahdian's threshold, as an outside check on the generator and the solver.

With long, strict, uniform lists in `one-sided`, a popular matching goes from rare to nearly certain at
about 1.42 jobs an agent: the root of x² = exp(1 / x).

    python -m benchmarks.threshold --plot docs/images/threshold.png
"""

import argparse
from pathlib import Path

import numpy as np
from scipy.optimize import brentq

from solver import solve
from solver.examples import generate

RATIOS = [round(float(ratio), 2) for ratio in np.arange(1.26, 1.59, 0.02)]
THRESHOLD = brentq(lambda x: x * x - np.exp(1 / x), 1, 2)


def share_with_popular(agents: int, ratio: float, *, trials: int, list_length: int) -> float:
    """Every trial of every point has a seed of its own."""
    jobs, found = round(agents * ratio), 0
    for trial in range(trials):
        versions = generate(agents, jobs, list_length=list_length, seed=jobs * 100_000 + trial)
        found += solve(versions, fallback=False, prefer="any").to_dict()["status"] == "found"
    return found / trials


def plot(ratios: list[float], shares: dict[int, list[float]], path: Path) -> None:
    from matplotlib.figure import Figure
    from matplotlib.ticker import PercentFormatter

    figure = Figure(figsize=(7, 3.8), layout="constrained")
    axes = figure.subplots()
    for number, (agents, row) in enumerate(shares.items()):
        colour = ("#8fc2b1", "#37836f", "#12372e")[number % 3]
        axes.plot(
            ratios, row, marker="os^"[number % 3], markersize=4, color=colour, label=f"{agents:,} agents"
        )
    axes.axvline(THRESHOLD, color="#59625f", linestyle="--", linewidth=1, label=f"threshold, {THRESHOLD:.3f}")
    axes.set(xlabel="Jobs an agent", ylabel="Instances with a popular matching")
    axes.yaxis.set_major_formatter(PercentFormatter(1))
    axes.spines[["top", "right"]].set_visible(False)
    axes.legend(frameon=False, loc="lower right")
    figure.savefig(path, dpi=130)


def main() -> None:
    parser = argparse.ArgumentParser(description="How often random instances have a popular matching.")
    parser.add_argument("--agents", type=int, nargs="+", default=[100, 1_000, 10_000])
    parser.add_argument("--ratios", type=float, nargs="+", default=RATIOS, help="jobs an agent")
    parser.add_argument("--trials", type=int, default=100)
    parser.add_argument("--list-length", type=int, default=20)
    parser.add_argument("--plot", type=Path, help="a picture to write; needs matplotlib")
    options = parser.parse_args()
    shares: dict[int, list[float]] = {agents: [] for agents in options.agents}
    print("ratio", *(f"{agents:>8,}" for agents in shares))
    for ratio in options.ratios:
        for agents, row in shares.items():
            row.append(
                share_with_popular(agents, ratio, trials=options.trials, list_length=options.list_length)
            )
        print(f"{ratio:5.2f}", *(f"{row[-1]:8.0%}" for row in shares.values()), flush=True)
    if options.plot:
        plot(options.ratios, shares, options.plot)


if __name__ == "__main__":
    main()
