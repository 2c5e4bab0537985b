"""One CSV file with a row for each listed pair, and the places' seats, groups and ranks beside it."""

import csv
import io
from collections import Counter
from collections.abc import Iterator, Sequence

from solver.errors import InputError
from solver.formats.cells import as_name, clean, fold
from solver.formats.options import Options, Source
from solver.formats.reader import read
from solver.formats.report import listing
from solver.graph.lists import Lists
from solver.model.instance import Instance
from solver.spreadsheet import LONGEST_CELL, Cell, fits_a_cell, guarded

_READ_BACK = 20_000


def to_csv(instance: Instance, warnings: list[str]) -> str:
    """The `instance` as one long table. What would not read back the same is put in `warnings`."""
    of_jobs, of_agents = _job_columns(instance), _agent_columns(instance)
    ranks = {
        heading: _by_agent(lists, len(instance.agents))
        for heading, lists in (
            ("Rank by place", instance.rankings),
            ("Rank by group", instance.group_rankings),
        )
        if lists is not None
    }
    out = io.StringIO()
    writer = csv.writer(out, lineterminator="\r\n")
    writer.writerow(["Person", "Place", "Rank", *of_jobs, *ranks, *of_agents])
    facts, own = (list(zip(*columns.values(), strict=True)) for columns in (of_jobs, of_agents))
    writer.writerows(_rows(instance, facts, ranks, own or [()] * len(instance.agents)))
    _check(instance, out.getvalue(), warnings)
    return out.getvalue()


def _job_columns(instance: Instance) -> dict[str, list[Cell]]:
    def by_job(values: Sequence[Cell]) -> list[Cell]:
        return [values[group] if group >= 0 else "" for group in instance.group_of.tolist()]

    columns = {"Capacity": instance.capacity.tolist()}
    if "minimum" in instance.rules_in_use:
        columns["Minimum"] = instance.minimum.tolist()
    if "may_close" in instance.rules_in_use:
        columns["May close"] = ["yes" if may_close else "no" for may_close in instance.may_close]
    if instance.groups:
        columns["Group"] = by_job(list(map(guarded, instance.groups)))
        columns["Group capacity"] = by_job(instance.group_capacity.tolist())
    if "group_minimum" in instance.rules_in_use:
        columns["Group minimum"] = by_job(instance.group_minimum.tolist())
    return columns


def _agent_columns(instance: Instance) -> dict[str, list[Cell]]:
    columns: dict[str, list[Cell]] = {}
    if "weights" in instance.rules_in_use:
        columns["Weight"] = instance.weights.tolist()
    if "assigned" in instance.rules_in_use:
        jobs = instance.assigned.tolist()
        columns["Assigned to"] = [guarded(instance.jobs[job]) if job >= 0 else "" for job in jobs]
    return columns


def _by_agent(rankings: Lists, agents: int) -> list[dict[int, int]]:
    """For each agent, their rank from 1 with each of those who rank them."""
    ranked: list[dict[int, int]] = [{} for _ in range(agents)]
    for ranker, agent, rank in zip(
        *(x.tolist() for x in (rankings.owner, rankings.item, rankings.rank)), strict=True
    ):
        ranked[agent][ranker] = rank + 1
    return ranked


def _rows(
    instance: Instance,
    facts: list[tuple[Cell, ...]],
    ranks: dict[str, list[dict[int, int]]],
    own: list[tuple[Cell, ...]],
) -> Iterator[list[Cell]]:
    """A pair that only the place or its group ranks has a row too, with no rank of the person's."""
    jobs, group_of = list(map(guarded, instance.jobs)), instance.group_of.tolist()
    lists, first_job = (
        instance.preferences,
        {group: job for job, group in reversed(list(enumerate(group_of)))},
    )
    items, rank_of, start = lists.item.tolist(), (lists.rank + 1).tolist(), lists.start.tolist()
    if list(dict.fromkeys(items)) != list(range(len(jobs))):  # Rows with no person give the places' order.
        yield from (["", name, "", *facts[job]] for job, name in enumerate(jobs))
    for agent, name in enumerate(map(guarded, instance.agents)):
        span = slice(start[agent], start[agent + 1])
        pairs: dict[int, Cell] = dict(zip(items[span], rank_of[span], strict=True))
        by_job, by_group = (
            ranks[key][agent] if key in ranks else {} for key in ("Rank by place", "Rank by group")
        )
        unlisted = (by_group.keys() - {group_of[job] for job in pairs}) & first_job.keys()
        pairs |= {
            job: "" for job in (*by_job, *map(first_job.__getitem__, sorted(unlisted))) if job not in pairs
        }
        if not pairs:
            yield (
                [name, *[""] * (2 + len(facts[0]) + len(ranks)), *own[agent]]
                if facts and own[agent]
                else [name]
            )
        for job, rank in pairs.items():
            theirs = [by_job.get(job, ""), by_group.pop(group_of[job], "")][: len(ranks)]
            yield [name, jobs[job], rank, *facts[job], *theirs, *own[agent]]


def _altered(names: Sequence[str]) -> list[str]:
    alike = Counter(map(fold, names))
    return [
        name for name in names if not name or as_name(clean(guarded(name))) != name or alike[fold(name)] > 1
    ]


def _check(instance: Instance, text: str, warnings: list[str]) -> None:
    if instance.model != ("one-sided" if instance.rankings is None else "two-sided"):
        warnings.append(f"CSV does not hold the model; choose {instance.model} when you read it back.")
    altered = [
        name for names in (instance.agents, instance.jobs, instance.groups) for name in _altered(names)
    ]
    if altered:
        warnings.append(f"Read back, names lose stray spaces and differences of case: {listing(altered)}.")
    names = (*instance.agents, *instance.jobs, *instance.groups)
    if long := [name for name in names if not fits_a_cell(name)]:
        warnings.append(
            f"A spreadsheet cuts a cell at {LONGEST_CELL:,} characters, as it would {listing(long)}."
        )
    empty = set(range(len(instance.groups))) - set(instance.group_of.tolist())
    if empty:
        warnings.append(
            f"Groups without places are left out: {listing(instance.groups[g] for g in sorted(empty))}."
        )
    if not (altered or empty) and instance.pairs <= _READ_BACK and not _reads_back(instance, text):
        warnings.append(
            "This instance does not read back from CSV quite the same; JSON and text hold it exactly."
        )


def _reads_back(instance: Instance, text: str) -> bool:
    try:
        again = read(Source.from_text(text, "export.csv"), Options(model=instance.model)).instance
    except InputError:
        return False
    return _meaning(again) == _meaning(instance)


def _meaning(instance: Instance) -> object:
    """The contents, but for the order of groups and the order within a place's ties."""
    document = instance.to_dict()
    for job in (*document["jobs"].values(), *document.get("groups", {}).values()):
        job["ranking"] = [tie if isinstance(tie, str) else sorted(tie) for tie in job.get("ranking", ())]
    return document
