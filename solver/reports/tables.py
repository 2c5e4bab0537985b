"""A report's tables, for spreadsheets and print alike. Long ones are built a column at a time, for speed."""

from collections.abc import Iterator, Sequence

import numpy as np

from solver.model.instance import Instance
from solver.reports.allocation import Allocation, Ints
from solver.reports.report import Report
from solver.reports.wording import report_text
from solver.spreadsheet import Cell, Table

ASSIGNED = "Assigned in advance"
LEFTOVER = "Leftover seat, not their choice"
CLOSED = "Does not run"

Column = tuple[str, Sequence[Cell]]
"""A heading and the cells below it."""


def from_columns(title: str, columns: Sequence[Column]) -> Table:
    """The table with this `title` and these `columns`, which are of one length."""
    return Table(
        title, [heading for heading, _ in columns], zip(*(cells for _, cells in columns), strict=True)
    )


def taken(values: Sequence[Cell], positions: Ints) -> list[Cell]:
    """The `values` at the `positions`, with a blank for -1."""
    return list(np.array([*values, None], object)[positions])


def per_version(names: Sequence[str], heading: str, rows: Sequence[Sequence[Cell]]) -> list[Column]:
    """A column under `heading` for each of the versions' `names`, from `rows`, which has one for each."""
    headings = [heading] if len(names) == 1 else [f"{heading} in {name}" for name in names]
    return list(zip(headings, rows, strict=True))


def extra_columns(report: Report, agents: Ints) -> list[Column]:
    """The user's own columns in the `report`, for the people numbered `agents`. -1 gives a blank."""
    extras = report.extras
    rows = [extras.cells(person) for person in report.allocation.agents] if extras.columns else []
    return [(heading, taken([row[k] for row in rows], agents)) for k, heading in enumerate(extras.columns)]


def _ranks(allocation: Allocation, names: Sequence[str], agents: Ints) -> list[Column]:
    ranks = np.pad(allocation.ranks, ((0, 0), (0, 1)))[:, agents]
    return per_version(names, "Rank", [[rank or None for rank in row] for row in ranks.tolist()])


def _notes(allocation: Allocation) -> list[Cell]:
    """For each person, how they got their place if it was not by their list."""
    kind = np.select(
        [allocation.leftover_of >= 0, allocation.assigned & (allocation.job_of >= 0)], [0, 1], -1
    )
    return taken([LEFTOVER, ASSIGNED], kind)


def _seats(allocation: Allocation) -> Ints:
    """Each person's place, be it a leftover seat, or -1."""
    return np.maximum(allocation.job_of, allocation.leftover_of)


def allocation_columns(allocation: Allocation, names: Sequence[str]) -> list[Column]:
    """Everyone in the `allocation`: their place, its rank in the versions of these `names`, any note."""
    notes = _notes(allocation)
    return [
        ("Person", allocation.agents),
        ("Place", taken(allocation.jobs, _seats(allocation))),
        *_ranks(allocation, names, np.arange(len(allocation.agents))),
        *[("Note", notes)] * any(notes),
    ]


def people(report: Report, more: Sequence[Column] = ()) -> Table:
    """The allocation of the `report`, a row a person, then any `more` columns, then the user's own."""
    extras = extra_columns(report, np.arange(len(report.allocation.agents)))
    return from_columns("Allocation", [*allocation_columns(report.allocation, report.names), *more, *extras])


def by_place(report: Report) -> Table:
    """A row for each seat that is taken in the `report`, and one for each place that nobody got."""
    allocation, seats = report.allocation, _seats(report.allocation)
    seated = np.flatnonzero(seats >= 0)
    filled = np.bincount(seats[seated], minlength=len(allocation.jobs))
    empty = np.flatnonzero(filled == 0)
    jobs, agents = np.append(seats[seated], empty), np.append(seated, np.full(len(empty), -1))
    order = np.argsort(jobs, kind="stable")
    jobs, agents = jobs[order], agents[order]
    names, notes = taken(allocation.jobs, jobs), taken(_notes(allocation), agents)
    if closed := set(report.solution.get("closed") or ()):
        notes = [CLOSED if name in closed else note for name, note in zip(names, notes, strict=True)]
    grouped = any(version.groups for version in report.versions)
    columns = [
        ("Place", names),
        *([("Group", taken(allocation.group_names, jobs))] if grouped else []),
        *per_version(report.names, "Seats", allocation.capacity[:, jobs].tolist()),
        ("Filled", filled[jobs].tolist()),
        ("Person", taken(allocation.agents, agents)),
        *_ranks(allocation, report.names, agents),
        *[("Note", notes)] * any(notes),
        *extra_columns(report, agents),
    ]
    return from_columns("By place", columns)


def unmatched(report: Report) -> Table:
    """Those in the `report` with no place, not even a leftover seat, and how many places each had listed."""
    allocation, agents = report.allocation, np.flatnonzero(_seats(report.allocation) < 0)
    listed = [allocation.list_lengths(version)[agents].tolist() for version in range(len(report.versions))]
    columns = [
        ("Person", taken(allocation.agents, agents)),
        *per_version(report.names, "Places listed", listed),
        *extra_columns(report, agents),
    ]
    return from_columns("Unmatched", columns)


def rules(report: Report) -> Table | None:
    """A row for each rule in the `report`, with its value in each version. None if there are no rules."""
    stated = [dict(_rules_of(version)) for version in report.versions]
    keys = list(dict.fromkeys(key for version in stated for key in version))
    values = per_version(report.names, "Value", [[version.get(key) for key in keys] for version in stated])
    columns = [("Rule", [rule for rule, _ in keys]), ("For", [name for _, name in keys]), *values]
    return from_columns("Rules", columns) if keys else None


def _rules_of(version: Instance) -> Iterator[tuple[tuple[str, str], Cell]]:
    for job in np.flatnonzero(version.minimum).tolist():
        yield ("Minimum of a place", version.jobs[job]), int(version.minimum[job])
    for job in np.flatnonzero(version.may_close).tolist():
        yield ("May close", version.jobs[job]), "yes"
    for group in np.flatnonzero(version.group_minimum).tolist():
        yield ("Minimum of a group", version.groups[group]), int(version.group_minimum[group])
    for group in range(len(version.groups) if version.model == "two-sided" else 0):
        yield ("Total of a group that ranks", version.groups[group]), int(version.group_capacity[group])
    for agent in np.flatnonzero(version.weights != 1).tolist():
        yield ("Weight of a vote", version.agents[agent]), int(version.weights[agent])
    for agent in np.flatnonzero(version.assigned >= 0).tolist():
        yield (ASSIGNED, version.agents[agent]), version.jobs[version.assigned[agent]]


def checks(report: Report) -> Table:
    """What the independent check found in each version of the `report`."""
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
    """The verdict of the `report`, and how it came about."""
    rows = [("Verdict", report.verdict.headline), ("Meaning", report.verdict.detail)]
    return Table("About", ["Item", "Value"], [*rows, *report.remarks(), *report.facts()], widest=100)
