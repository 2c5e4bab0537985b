"""Stable matchings with ties on public data, with the default seed and time limit."""

from collections.abc import Iterator

from benchmarks.measure import PUBLIC_DATA, timed
from solver import Instance, solve, warm_up
from solver.formats import Options, read


def instances() -> Iterator[tuple[str, Instance]]:
    for year in ("2017-2018", "2018-2019"):
        folder = PUBLIC_DATA / f"wpi/IQP{year}"
        reading = read(
            folder / "student_preference.csv",
            Options(model="two-sided", best="high", zero="unacceptable"),
            capacities=folder / "project_capacity.csv",
            job_preferences=folder / "project_preference.csv",
        )
        yield f"WPI {year}", reading.instance
    for kind in ("hrt", "smti"):
        yield f"pyhrtc {kind.upper()}", read(PUBLIC_DATA / f"glasgow/pyhrtc-{kind}.instance").instance


def row(name: str, instance: Instance) -> str:
    seconds, result = timed(lambda: solve(instance, "stable").to_dict(), 1)
    assert result["stability"] is not None
    tie, factor = result["stability"]["longest_tie"], result["stability"]["factor"]
    return f"| {name} | {tie} | {result['size']:,} of {len(instance.agents):,} | {factor} | {seconds:.1f} |"


def main() -> None:
    if not PUBLIC_DATA.exists():
        raise SystemExit(f"The public data is not in {PUBLIC_DATA}.")
    warm_up()
    print("| file | longest tie | placed | factor | seconds |\n|---|---|---|---|---|")
    for name, instance in instances():
        print(row(name, instance), flush=True)


if __name__ == "__main__":
    main()
