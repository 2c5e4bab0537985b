"""The tables of a lottery: each person's chances, every draw, and the lottery's own check."""

from collections.abc import Iterator
from fractions import Fraction

import numpy as np

from solver.checking.draws import LotteryDocument, chances, draw
from solver.reports.report import Report, time_text
from solver.reports.tables import ASSIGNED, Column, extra_columns, from_columns, per_version, taken
from solver.reports.wording import votes_text
from solver.spreadsheet import Cell, Table
from solver.wording import percent

NO_PLACE = "no place"


def tables(report: Report) -> list[Table]:
    """The tables of the lottery in `report`, if it has one. The chances come last."""
    lottery = report.solution.get("lottery")
    if not lottery:
        return []
    draws = [_draws(report, lottery)] if report.every_draw else []
    return [_check(report, lottery), *draws, chances_table(report, lottery)]


def _outcomes(report: Report, lottery: LotteryDocument) -> Iterator[list[tuple[int, int]]]:
    """For each person, the places (-1 for none) that they may draw, best first, with the tickets for each."""
    allocation, held = report.allocation, chances(lottery)
    for agent, person in enumerate(allocation.agents):
        own = {allocation.job_index[place]: tickets for place, tickets in held.get(person, {}).items()}
        position = {job: k for k, job in enumerate(allocation.list_of(agent, 0)[0])}
        unplaced = lottery["tickets"] - sum(own.values())
        yield sorted(own.items(), key=lambda pair: position.get(pair[0], -1)) + [(-1, unplaced)] * bool(
            unplaced
        )


def chances_table(report: Report, lottery: LotteryDocument) -> Table:
    """A row for each person of the `report` and each place that the `lottery` may give them, or none."""
    allocation, total = report.allocation, lottery["tickets"]
    rows = [(agent, *outcome) for agent, own in enumerate(_outcomes(report, lottery)) for outcome in own]
    agents, jobs, tickets = np.array(rows, np.int64).reshape(-1, 3).T
    ranks: list[list[Cell]] = [
        [dict(zip(*allocation.list_of(agent, version), strict=True)).get(job) for agent, job, _ in rows]
        for version in range(len(report.versions))
    ]
    notes = taken(
        [ASSIGNED, NO_PLACE.capitalize()], np.select([allocation.assigned[agents], jobs < 0], [0, 1], -1)
    )
    columns = [
        ("Person", taken(allocation.agents, agents)),
        ("Possible place", taken(allocation.jobs, jobs)),
        *per_version(report.names, "Rank", ranks),
        ("Chance (%)", [percent(count, total) for count in tickets.tolist()]),
        (f"Tickets of {total:,}", tickets.tolist()),
        *[("Note", notes)] * any(notes),
        *extra_columns(report, agents),
    ]
    return from_columns("Chances", columns)


def summary_columns(report: Report, lottery: LotteryDocument) -> list[Column]:
    """For a file of one table: each person's chances in the `lottery`, and the draws of the `report`."""
    places, total = [*report.allocation.jobs, NO_PLACE], lottery["tickets"]
    odds = [
        "; ".join(f"{places[job]} {percent(tickets, total):g}%" for job, tickets in own)
        for own in _outcomes(report, lottery)
    ]
    draws = "; ".join(
        f"{number}: seed {record.seed}, {time_text(record.at)}{f', by {record.by}' if record.by else ''}"
        for number, record in enumerate(report.every_draw, 1)
    )
    if report.other_draw_count:
        draws = f"{draws} ({report.other_draw_count:,} more in other runs)".lstrip()
    return [("Chances", odds), ("Draws (the last is shown)", [draws] * len(odds))]


def _draws(report: Report, lottery: LotteryDocument) -> Table:
    rows: list[list[Cell]] = []
    for number, record in enumerate(report.every_draw, 1):
        drawn = draw(lottery, record.seed)
        shown = "yes" if number == len(report.every_draw) else "no"
        when = time_text(record.at)
        rows.append([number, record.by, when, drawn["seed"], drawn["ticket"], drawn["allocation"] + 1, shown])
    headings = ["Draw", "By", "When", "Seed", "Ticket", f"Allocation, of {len(lottery['allocations']):,}"]
    return Table("Draws", [*headings, "Shown here"], rows)


def _check(report: Report, lottery: LotteryDocument) -> Table:
    margins = [Fraction(version["margin"]) for version in lottery["versions"]]
    verdicts = [f"Beaten by {votes_text(margin)} on average" if margin else "Popular" for margin in margins]
    columns = [("Version", report.names), ("Verdict", verdicts), ("Exact margin", list(map(str, margins)))]
    return from_columns("Check of the lottery", columns)
