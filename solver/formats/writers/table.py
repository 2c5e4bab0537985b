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
from solver.model.instance import Instance

_READ_BACK = 20_000


def _guard(name: str) -> str:
    """An apostrophe keeps a spreadsheet from running a name as a formula. The reader takes it off."""
    return f"'{name}" if name.lstrip()[:1] in tuple("=+-@'") or name[:1] in ("\t", "\r") else name


def to_csv(instance: Instance, warnings: list[str]) -> str:
    headings = ["Person", "Place", "Rank", "Capacity"]
    facts: list[list[object]] = [[seats] for seats in instance.capacity.tolist()]
    if instance.groups:
        headings += ["Group", "Group capacity"]
        for row, group in zip(facts, instance.group_of.tolist(), strict=True):
            row += (
                [_guard(instance.groups[group]), instance.group_capacity[group]] if group >= 0 else ["", ""]
            )
    if instance.rankings is not None:
        headings.append("Rank by place")
    out = io.StringIO()
    csv.writer(out, lineterminator="\r\n").writerows([headings, *_rows(instance, facts)])
    _check(instance, out.getvalue(), warnings)
    return out.getvalue()


def _rows(instance: Instance, facts: list[list[object]]) -> Iterator[list[object]]:
    jobs = [_guard(name) for name in instance.jobs]
    lists, rankings = instance.preferences, instance.rankings
    items, ranks, start = lists.item.tolist(), lists.rank.tolist(), lists.start.tolist()
    if list(dict.fromkeys(items)) != list(range(len(jobs))):  # Rows with no person give the places' order.
        yield from (["", name, "", *facts[job]] for job, name in enumerate(jobs))
    ranked: list[dict[int, int]] = [{} for _ in instance.agents]
    if rankings is not None:
        for job, agent, rank in zip(
            *(x.tolist() for x in (rankings.owner, rankings.item, rankings.rank)), strict=True
        ):
            ranked[agent][job] = rank + 1
    for agent, name in enumerate(map(_guard, instance.agents)):
        theirs = ranked[agent]
        if start[agent] == start[agent + 1] and not theirs:
            yield [name]
        for at in range(start[agent], start[agent + 1]):
            job = items[at]
            yield [name, jobs[job], ranks[at] + 1, *facts[job], *([theirs.pop(job)] if job in theirs else [])]
        yield from ([name, jobs[job], "", *facts[job], rank] for job, rank in theirs.items())


def _altered(names: Sequence[str]) -> list[str]:
    alike = Counter(map(fold, names))
    return [
        name for name in names if not name or as_name(clean(_guard(name))) != name or alike[fold(name)] > 1
    ]


def _check(instance: Instance, text: str, warnings: list[str]) -> None:
    if instance.model != ("one-sided" if instance.rankings is None else "two-sided"):
        warnings.append(f"CSV does not hold the model; choose {instance.model} when you read it back.")
    altered = [
        name for names in (instance.agents, instance.jobs, instance.groups) for name in _altered(names)
    ]
    if altered:
        warnings.append(f"Read back, names lose stray spaces and differences of case: {listing(altered)}.")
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
    for job in document["jobs"].values():
        job["ranking"] = [tie if isinstance(tie, str) else sorted(tie) for tie in job.get("ranking", ())]
    return document
