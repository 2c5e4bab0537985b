"""What only a long table needs: a person's several answers told apart, and facts about its jobs."""

from solver.formats.cells import as_name, fold, number
from solver.formats.draft import Draft, Entry, Faults, Group, Job, by_rank
from solver.formats.report import ReadContext, quoted
from solver.formats.tables.delimited import Row
from solver.formats.tables.people import Person
from solver.formats.tables.scales import read_scale
from solver.formats.tables.table import Table


def split_answers(rows: list[Row], job: int, rank: int, time: int | None) -> list[list[Row]]:
    """One person's rows. A second answer shows as ranks that count up from 1 again."""
    runs: list[list[Row]] = []
    last = float("inf")
    for row in rows:
        value = number(row[1][rank])
        if value is None or (value < last and value != 1):
            return [rows]
        runs += [[]] if value < last else []
        runs[-1].append(row)
        last = value
    stamped = time is not None and len({cells[time] for _, cells in rows}) == len(runs)
    repeated = len({fold(cells[job]) for _, cells in rows}) < len(rows) and all(len(run) > 1 for run in runs)
    return runs if stamped or repeated else [rows]


def add_capacities(draft: Draft, table: Table, job: int, side: dict[str, int], faults: Faults) -> None:
    """Each row may repeat its job's seats and group."""
    jobs: dict[str, Job] = {}
    groups: dict[str, Group] = {}
    for line, row in table.rows:
        if not (name := as_name(row[job])):
            continue
        capacity = faults.seats(row[side["capacity"]], line) if "capacity" in side else None
        first = jobs.setdefault(fold(name), Job(name, capacity, line))
        if capacity is not None and first.capacity not in (None, capacity):
            faults.add(f"{quoted(name)} is given two capacities, {first.capacity} and {capacity}", line)
        first.capacity = first.capacity if capacity is None else capacity
        if "group" in side and (owner := as_name(row[side["group"]])) and first.line == line:
            limit = faults.seats(row[side["group_capacity"]], line)
            groups.setdefault(owner, Group(owner, limit, [], line)).jobs.append(name)
    draft.jobs, draft.groups = list(jobs.values()), list(groups.values())


def job_rankings(
    table: Table, people: list[Person], job: int, rank: int, context: ReadContext
) -> list[Entry]:
    """From a column with the job's own rank of the person."""
    given: dict[str, list[tuple[str, str, int]]] = {}
    for person in people:
        for line, row in person.rows:
            if row[rank] and row[job]:
                given.setdefault(as_name(row[job]), []).append((row[rank], person.name, line))
    lists = [[cell for cell, _, _ in marks] for marks in given.values()]
    scale = read_scale(lists, table.headings[rank], table.place, context, "job_")
    return [
        Entry(
            name,
            by_rank((v, who) for cell, who, _ in marks if (v := scale.get(cell)) is not None),
            marks[0][2],
        )
        for name, marks in given.items()
    ]
