"""Capacities and supervisors from a table, with or without headings."""

import re

from solver.errors import InputError, Problem
from solver.formats.cells import as_name, fold, number, seats
from solver.formats.draft import Draft, Faults, Group, Job
from solver.formats.report import ReadContext, quoted
from solver.formats.tables import words
from solver.formats.tables.table import Table, reference


def _is_count(table: Table, column: int) -> bool:
    return table.mostly(column, lambda cell: seats(cell) is not None or number(cell) is not None, 0.6)


def _roles(table: Table) -> dict[str, int]:
    """The first column of each kind, by its heading."""
    roles: dict[str, int] = {}
    jobs = []
    for c, heading in enumerate(table.headings):
        counts = _is_count(table, c) or not table.values(c)
        text = words.plain(heading)
        if counts and table.says(c, words.LOWER):
            roles.setdefault("lower", c)
        elif table.says(c, words.CAPACITY) and (counts or not words.JOB.fullmatch(text)) and not _is_id(text):
            if re.search(r"(number of|max|maximum) (\w+ )?projects", text):
                roles.setdefault("job_limit", c)
            elif (table.says(c, words.GROUP) and not re.search(r"group size", text)) or (
                "capacity" in roles and "group" in roles and roles["capacity"] < roles["group"]
            ):
                roles.setdefault("group_capacity", c)
            elif counts or "capacity" not in roles:
                roles["capacity"] = c if "capacity" not in roles or "capaci" in text else roles["capacity"]
        elif table.says(c, words.GROUP) and not table.says(c, words.EMAIL):
            roles.setdefault("group", c)
        elif table.says(c, words.JOB) or re.fullmatch(
            r"name|title|code|id|naam|titel|nom|titre|nombre", text
        ):
            jobs.append(c)
    if jobs := [c for c in jobs if table.values(c)]:
        roles["job"] = jobs[0]
        if len(jobs) > 1:
            roles["alias"] = jobs[1]
    return roles


def _is_id(text: str) -> bool:
    return bool(re.search(r"\bid$", text))


def holds_capacities(table: Table) -> bool:
    """Whether a workbook's sheet is about places or supervisors rather than people."""
    roles = _roles(table)
    if not table.header_row:
        return len(table.filled) == 2 and bool(words.CAPACITY.search(words.plain(table.name or "")))
    personal = any(table.says(c, words.CHOICE) or table.says(c, words.RANK) for c in table.filled)
    sized = roles.keys() & {"capacity", "group_capacity", "job_limit"} or roles.keys() >= {"job", "group"}
    return bool(sized) and not personal and len(table.filled) <= 15


def read_capacities(table: Table, context: ReadContext) -> Draft:
    table.report_left_out(context)
    draft, faults = Draft(table.place), Faults(table.place)
    if (
        len(table.rows) == 1
        and sum(_is_count(table, c) for c in table.filled) > 2
        and not _roles(table).get("capacity")
    ):
        line, row = table.rows[0]  # The places across the top, their seats beneath.
        draft.jobs = [
            Job(as_name(h), seats(row[c]), line)
            for c, h in enumerate(table.headings)
            if h and _is_count(table, c)
        ]
        return draft
    roles = _complete(table, _roles(table), context)
    of_groups = "group" in roles and ("job" not in roles or _lists_jobs(table, roles))
    groups: dict[str, Group] = {}

    def count(role: str, row: list[str], line: int) -> int | None:
        cell = row[roles[role]] if role in roles else ""
        if words.is_blank(cell):
            return None
        return faults.seats(re.sub(r"(?<=\d) (seats?|places?|students?)$", "", cell), line)

    for line, row in table.rows:
        job, owner = (as_name(row[roles[role]]) if role in roles else "" for role in ("job", "group"))
        if not (owner if of_groups else job):
            context.repair("skipped", "this row names no place, and was not read", table.place, line)
            continue
        capacity, limit = count("capacity", row, line), count("group_capacity", row, line)
        least = count("lower", row, line)
        if (most := count("job_limit", row, line)) is not None:
            message = f"{quoted(owner)} runs at most {most} projects; only a limit on people is modelled"
            context.repair("not-modelled", message, table.place, line)
        if of_groups:
            limit = capacity if limit is None else limit
        else:
            draft.jobs.append(
                Job(job, capacity, line, as_name(row[roles["alias"]]) if "alias" in roles else "", least)
            )
        if owner:
            group = groups.setdefault(fold(owner), Group(owner, limit, [], line))
            if limit is not None and group.capacity not in (None, limit):
                faults.add(f"{quoted(owner)} is given two limits, {group.capacity} and {limit}", line)
            group.capacity = group.capacity if limit is None else limit
            group.jobs += _members(job) if of_groups else [job]
    faults.stop_if_any()
    draft.groups = list(groups.values())
    return draft


def _lists_jobs(table: Table, roles: dict[str, int]) -> bool:
    """`Supervisor, Capacity, Projects` has a row for each supervisor, not for each project."""
    heading = words.plain(table.headings[roles["job"]])
    plural = re.search(r"\b(projects|jobs|topics|places|courses|projecten|projekte|projets)\b", heading)
    owners = table.values(roles["group"])
    return (
        bool(plural)
        and len(set(owners)) == len(owners)
        and not roles.keys() >= {"capacity", "group_capacity"}
    )


def _members(cell: str) -> list[str]:
    mark = next((mark for mark in ";|," if mark in cell), None)
    if mark is None and not all(re.search(r"\d", word) for word in cell.split()):
        return [cell]
    return [as_name(part.strip()) for part in cell.split(mark) if part.strip()]


def _complete(table: Table, roles: dict[str, int], context: ReadContext) -> dict[str, int]:
    """Fill in from the values what the headings leave unsaid."""
    if context.options.capacity_column and "group_capacity" not in roles:
        given = table.find([context.options.capacity_column])[0]
        roles = {role: c for role, c in roles.items() if c != given} | {"capacity": given}
    spare = [c for c in table.filled if c not in roles.values()]
    counts = [c for c in spare if _is_count(table, c)]
    sized = roles.keys() & {"capacity", "group_capacity", "job_limit"}
    if not sized and not (roles.keys() >= {"job", "group"} and not counts):
        if not counts:
            message = "expected a column of places and a column with their numbers of seats"
            raise InputError(Problem(message, table.place, table.rows[0][0] if table.rows else None))
        column = counts[0]
        if len(counts) > 1:
            # Places' numbers differ from each other; their capacities seldom all do.
            repeating = [c for c in counts if len(set(table.values(c))) < len(table.values(c))]
            numbering = [
                c for c in counts if table.values(c) == [str(k + 1) for k in range(len(table.sample))]
            ]
            likely = repeating or [c for c in counts if c not in numbering]
            choices = {
                reference([c]): f"{table.label(c)}: {', '.join(table.values(c)[:3])}" for c in counts[:10]
            }
            default = reference(likely) if len(likely) == 1 else None
            answer = context.decide(
                "capacity_column", "Which column holds the seats?", choices, table.place, default
            )
            column = table.find([answer])[0]
        roles["capacity"] = column
        spare.remove(column)
    if "job" not in roles and "group" not in roles:
        if not spare:
            raise InputError(Problem("expected a column that names the places", table.place))
        named = [c for c in spare if not _is_count(table, c)] or spare
        roles["job"] = named[0]
        if not table.header_row and len(named) > 1:
            message = f"{table.label(named[1])} was not read; if it holds supervisors, head it so"
            context.repair("skipped", message, table.place)
    return roles
