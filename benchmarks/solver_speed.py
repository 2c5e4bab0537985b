"""The solver's benchmarks, as ratios measured side by side: `bin/bench [PART OF A NAME ...]`.

Each case has a process of its own, so that its peak memory is its own.
"""

import multiprocessing
import platform
import resource
import sys
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from functools import partial
from typing import Any

from benchmarks import whole_command
from benchmarks.measure import AGENTS, Row, against_parse, chain_files, files, files_with_rules
from benchmarks.others import PACKAGES, against_networkx, against_package, whole_process
from benchmarks.supervisors import against_algmatch, supervised_files
from solver import warm_up


@dataclass(frozen=True)
class Case:
    """Our time may be at most `target` times the reference's. A target below 1 reads as "so much faster"."""

    name: str
    reference: str
    target: float
    measure: Callable[[], Row]


def parse_case(name: str, target: float, goal: str = "popular", **options: Any) -> Case:
    return Case(name, "parse", target, lambda: against_parse(files(**options), goal))


def most_case(name: str, target: float, texts: Callable[[], list[str]]) -> Case:
    return Case(f"place most, {name}", "parse", target, lambda: against_parse(texts(), place="most"))


def cases_with_rules() -> list[Case]:
    shapes: dict[str, dict[str, float]] = {
        "uniform, 1 job an agent": {},
        "uniform, 1.5 jobs an agent": {"jobs": AGENTS * 3 // 2},
        "skewed, 1.5 jobs an agent": {"jobs": AGENTS * 3 // 2, "skew": 0.8},
        "12,500 jobs of 10 seats": {"jobs": AGENTS // 8, "capacity": 10, "skew": 0.3},
    }
    return [
        most_case(f"{rules}{shape}", target, partial(texts, AGENTS, **options))
        for rules, target, texts in (("", 6, files), ("minimums and weights, ", 10, files_with_rules))
        for shape, options in shapes.items()
    ]


def cases_with_rankings() -> list[Case]:
    supervised = "strict two-sided with supervisors, stable"
    return [
        most_case("strict two-sided, uniform", 6, partial(files, model="two-sided")),
        most_case("strict two-sided, skewed", 6, partial(files, model="two-sided", skew=0.8)),
        Case(supervised, "parse", 10, lambda: against_parse(supervised_files(), "stable")),
        Case("supervisors, beside algmatch", "algmatch", 1 / 10, against_algmatch),
    ]


def cases_of_reading() -> list[Case]:
    formats = (
        ("CSV choice columns", "lists.csv", whole_command.as_choice_columns, False),
        ("GraphMatching, stable", "lists.txt", whole_command.as_graphmatching, True),
        ("Glasgow, stable", "lists.txt", whole_command.as_glasgow, True),
    )
    return [
        Case("whole command, JSON", "a process that loads it", 6, whole_command.json_beside_load),
        *(
            Case(
                f"whole command, {label}",
                "its JSON",
                1.5,
                partial(whole_command.beside_json, name, write, ranked),
            )
            for label, name, write, ranked in formats
        ),
        Case("one-sided, 3 versions, no jobs key", "parse", 3, whole_command.without_jobs_key),
    ]


def base_files(model: str, agents: int = AGENTS) -> list[str]:
    if model == "two-sided":
        return files(agents, model=model)
    return files(agents, model=model, jobs=agents * 3 // 2, versions=3)


def beside_base(model: str, texts: Callable[[], list[str]]) -> Row:
    """The base case is timed before and after, because a machine's speed drifts over minutes."""
    ours, base = texts(), base_files(model)
    before, row, after = (against_parse(each) for each in (base, ours, base))
    return Row(row.note, row.seconds, (before.seconds + after.seconds) / 2)


def cases() -> list[Case]:
    found = []
    shapes = [("uniform", 0, 1.5), ("uniform", 0, 1), ("skewed", 0.5, 4), ("skewed", 0.8, 1.5)]
    for model, target in (("one-sided", 3), ("indifferent-jobs", 4)):
        for shape, skew, ratio in shapes:
            name = f"{model}, 3 versions, {shape}, {ratio} jobs an agent"
            found.append(
                parse_case(name, target, model=model, versions=3, skew=skew, jobs=int(ratio * AGENTS))
            )
    found += [*cases_with_rules(), *cases_with_rankings(), *cases_of_reading()]
    for shape, skew in (("uniform", 0), ("skewed", 0.8)):
        two_sided = partial(parse_case, model="two-sided", skew=skew)
        found += [two_sided(f"strict two-sided, {goal}, {shape}", 3, goal) for goal in ("stable", "popular")]
        found.append(
            two_sided(f"stable, job ties up to 4, {shape}", 20, "stable", job_ties=0.6, longest_tie=4)
        )
    found.append(Case("one-sided, any largest answer", "networkx", 1 / 10, against_networkx))
    found += [
        Case(f"strict stable, beside {name}", name, 1 / 100, partial(against_package, name))
        for name in PACKAGES
    ]
    for model in ("one-sided", "indifferent-jobs", "two-sided"):
        large = partial(base_files, model, 10 * AGENTS)
        seats = partial(files, model=model, jobs=200, capacity=500, versions=1 if model == "two-sided" else 3)
        found.append(Case(f"{model}, 1,000,000 agents", "base case", 20, partial(beside_base, model, large)))
        found.append(
            Case(f"{model}, 200 jobs of 500 seats", "base case", 3, partial(beside_base, model, seats))
        )
        if model != "two-sided":
            chain = partial(beside_base, model, partial(chain_files, model))
            found.append(Case(f"{model}, a chain", "base case", 3, chain))
    return [*found, Case("robustpop solve, whole process", "import scipy.sparse.csgraph", 2, whole_process)]


def run_case(number: int) -> tuple[Row, float]:
    """The row, and the process's peak memory in MB, the input's text and its parsing included."""
    warm_up()
    row = cases()[number].measure()
    return row, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (
        2**20 if sys.platform == "darwin" else 2**10
    )


def is_wanted(name: str, parts: list[str]) -> bool:
    """Whether `name` holds one of the `parts`, if there are any, and none of those that begin with "not:"."""
    unwanted = [part.removeprefix("not:") for part in parts if part.startswith("not:")]
    wanted = [part for part in parts if not part.startswith("not:")] or [""]
    return any(part in name for part in wanted) and not any(part in name for part in unwanted)


def main(wanted: list[str]) -> None:
    print(f"{platform.machine()}, {multiprocessing.cpu_count()} cores, Python {platform.python_version()}\n")
    print("| case | outcome | seconds | beside | ratio | target | peak MB |\n|---|---|---|---|---|---|---|")
    for number, case in enumerate(cases()):
        if not is_wanted(case.name, wanted):
            continue
        with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
            row, peak = pool.submit(run_case, number).result()
        ratio = row.seconds / row.reference
        shown = (
            (f"{1 / ratio:,.0f} × faster", f"≥ {1 / case.target:g}")
            if case.target < 1
            else (f"{ratio:.1f} ×", f"≤ {case.target:g}")
        )
        cells = [
            case.name,
            row.note,
            f"{row.seconds:.3g}",
            f"{case.reference}, {row.reference:.3g} s",
            shown[0],
        ]
        verdict = shown[1] + (", missed" if ratio > case.target else "")
        print(f"| {' | '.join(cells)} | {verdict} | {peak:,.0f} |", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
