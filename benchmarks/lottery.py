"""The lottery, and the least unpopular allocation with no time limit given: `python -m benchmarks.lottery`.

Each figure is one whole `solve` and `to_dict` with `place="most"`, checking included, in a process whose
kernels and libraries are loaded. The search that stops by itself stands beside one that is given 10 seconds.
The real files are public data from ../shared, and are left out if that is absent.
"""

from collections.abc import Iterator
from functools import partial
from typing import Literal

from benchmarks.measure import PUBLIC_DATA, timed
from solver import Instance, ResultDocument, solve, warm_up
from solver.examples import generate
from solver.formats import Options, read

Case = tuple[str, Instance]


def real_files() -> Iterator[Case]:
    folder = PUBLIC_DATA / "preflib"
    if folder.is_dir():
        path = folder / "00038-00000007.soi"
        yield "Glasgow year 7, with supervisors", read(path, capacities=[path.with_suffix(".dat")]).instance
        yield "AGH, 17 seats", read(folder / "00009-00000001.soc", Options(capacity=17)).instance


def generated(people: int, seats: int, length: int) -> Case:
    name = f"{people:,} generated people, {people // seats:,} places, lists of {length}"
    return name, generate(people, people // seats, capacity=seats, list_length=length, skew=0.8)[0]


def solved(
    instance: Instance, goal: str, time_limit: float | Literal["auto"]
) -> tuple[float, ResultDocument]:
    return timed(lambda: solve(instance, goal, time_limit, place="most").to_dict(), 1)


def row(*cells: object, seconds: float, target: float, met: bool = True) -> str:
    verdict = f"≤ {target:g} s" + ("" if met and seconds <= target else ", missed")
    return f"| {' | '.join(map(str, cells))} | {seconds:.2f} | {verdict} |"


def lottery_row(name: str, instance: Instance, target: float) -> str:
    seconds, result = solved(instance, "lottery", "auto")
    lottery = result["lottery"]
    assert lottery is not None
    cells = lottery["worst_margin"], f"{lottery['tickets']:,}", len(lottery["allocations"])
    return row(name, *cells, seconds=seconds, target=target)


def fallback_row(name: str, instance: Instance) -> str:
    search = partial(solved, instance, "popular")
    (seconds, result), (_, given_time) = search("auto"), search(10)
    quick, long = result["fallback"], given_time["fallback"]
    assert quick is not None and long is not None
    cells = quick["worst_margin"], quick["lower_bound"], long["worst_margin"], long["lower_bound"]
    return row(name, *cells, seconds=seconds, target=2, met=quick["worst_margin"] <= long["worst_margin"])


def main() -> None:
    warm_up()
    small = [*real_files(), generated(300, 10, 6), generated(300, 1, 5)]
    for goal in ("lottery", "popular"):
        solved(generated(60, 1, 5)[1], goal, "auto")
    print("| lottery | margin | tickets | allocations | seconds | target |\n|---|---|---|---|---|---|")
    for case in small:
        print(lottery_row(*case, target=1), flush=True)
    for seats in (10, 1):
        print(lottery_row(*generated(1000, seats, 10), target=10), flush=True)
    print("\n| least unpopular | margin | bound | margin in 10 s | bound in 10 s | seconds | target |")
    print("|---|---|---|---|---|---|---|")
    for case in small:
        print(fallback_row(*case), flush=True)


if __name__ == "__main__":
    main()
