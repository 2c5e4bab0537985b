"""A report's tables, as headings and lazily made rows, for spreadsheets and print alike."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from solver.reports.report import Report
from solver.reports.wording import report_text

Cell = str | int | float | None


@dataclass(frozen=True)
class Table:
    title: str
    headings: Sequence[str]
    rows: Iterable[Sequence[Cell]]


def _per_version(report: Report, heading: str) -> list[str]:
    return [heading] if len(report.names) == 1 else [f"{heading} in {name}" for name in report.names]


def people(report: Report) -> Table:
    """Everyone in the user's order, with their place, its rank in each version and their extra cells."""
    allocation = report.allocation
    rows = (
        [person, allocation.job_name(agent), *allocation.rank_row(agent), *report.extras.cells(person)]
        for agent, person in enumerate(allocation.agents)
    )
    return Table(
        "Allocation", ["Person", "Place", *_per_version(report, "Rank"), *report.extras.columns], rows
    )


def by_place(report: Report) -> Table:
    """A row for each seat that is taken, and one for each place that nobody got."""
    allocation = report.allocation
    grouped = any(version.groups for version in report.versions)

    def rows() -> Iterator[list[Cell]]:
        for job, name in enumerate(allocation.jobs):
            group = [allocation.group_names[job]] if grouped else []
            place: list[Cell] = [
                name,
                *group,
                *allocation.capacity[:, job].tolist(),
                int(allocation.filled[job]),
            ]
            holders = allocation.holders(job)
            if not holders:
                yield place
            for agent in holders:
                person = allocation.agents[agent]
                yield [*place, person, *allocation.rank_row(agent), *report.extras.cells(person)]

    headings = ["Place", *["Group"] * grouped, *_per_version(report, "Seats"), "Filled", "Person"]
    return Table("By place", [*headings, *_per_version(report, "Rank"), *report.extras.columns], rows())


def unmatched(report: Report) -> Table:
    """Those with no place, and how many places each had listed."""
    allocation = report.allocation
    rows: Iterator[list[Cell]] = (
        [
            person,
            *(len(allocation.list_of(agent, version)[0]) for version in range(len(report.versions))),
            *report.extras.cells(person),
        ]
        for agent, person in enumerate(allocation.agents)
        if allocation.job_of[agent] < 0
    )
    return Table(
        "Unmatched", ["Person", *_per_version(report, "Places listed"), *report.extras.columns], rows
    )


def checks(report: Report) -> Table:
    """What the independent check found in each version."""
    ranked = report.solution["model"] == "two-sided"
    rows = (
        [
            report.names[version],
            report_text(checked),
            checked["margin"],
            checked["factor"],
            *[checked["blocking_pairs"]] * ranked,
            sum(report.allocation.rank_counts(version)[:1]),
            report.allocation.mean_rank(version),
        ]
        for version, checked in enumerate(report.answer["versions"] if report.answer else [])
    )
    headings = ["Version", "Verdict", "Margin", "Factor", *["Blocking pairs"] * ranked]
    return Table("Check", [*headings, "First choices", "Mean rank"], rows)


def about(report: Report) -> Table:
    rows = [("Verdict", report.verdict.headline), ("Meaning", report.verdict.detail)]
    if reason := report.solution.get("reason"):
        rows.append(("Reason", reason["text"]))
    return Table("About", ["Item", "Value"], [*rows, *report.facts()])
