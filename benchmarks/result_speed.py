"""The workbook and the matrix of a large result: `python -m benchmarks.result_speed`.

The result has 100,000 people with lists of 10, in three one-sided versions between which one person changes.
The matrix has the rows that its page shows: the result, and three baselines for each version, whose making is
timed too. Each is timed once, beside `json.loads` of the three versions. The targets are a third of the
ratios that release 1.0 has on the same case.
"""

import json

from benchmarks.measure import AGENTS, files, timed
from solver import BASELINES, Instance, baseline, solve, warm_up
from solver.explain import matrix
from solver.reports import FORMATS, Report

TARGETS = {"workbook": 6, "matrix": 7.9}


def whole_matrix(versions: list[Instance], matching: dict[str, str]) -> object:
    baselines = {
        f"{name} {number}": baseline(version, name)
        for number, version in enumerate(versions)
        for name, way in BASELINES.items()
        if not way.two_sided_only
    }
    return matrix(versions, {"result": matching, **baselines})


def main() -> None:
    warm_up()
    texts = files(jobs=AGENTS * 3 // 2, versions=3)
    parse = sum(timed(lambda text=text: json.loads(text))[0] for text in texts)  # type: ignore[misc]
    versions = [Instance.from_dict(json.loads(text)) for text in texts]
    solution = solve(versions, fallback=False).to_dict()
    report = Report(title="Large", names=["May", "June", "July"], versions=versions, solution=solution)
    seconds = {
        "workbook": timed(lambda: FORMATS["xlsx"].render(report), 1)[0],
        "matrix": timed(lambda: whole_matrix(versions, solution["matching"] or {}), 1)[0],
    }
    print("| case | seconds | beside | ratio | target |\n|---|---|---|---|---|")
    for name, target in TARGETS.items():
        ratio = seconds[name] / parse
        verdict = f"≤ {target}" + ", missed" * (ratio > target)
        print(f"| {name} | {seconds[name]:.3g} | parse, {parse:.3g} s | {ratio:.1f} × | {verdict} |")


if __name__ == "__main__":
    main()
