"""JSON and the plain text form, which hold everything."""

import json
import re
from collections import Counter
from collections.abc import Sequence

from solver.formats.cells import as_name, fold, tidy
from solver.model.instance import Instance

_dump = json.JSONEncoder(ensure_ascii=False).encode
_PLAIN = re.compile(r"\w[\w .'/+&-]*")


def to_json(instance: Instance, warnings: list[str]) -> str:
    """The `instance` with a line for each agent, job and group. Nothing is added to `warnings`."""
    parts = []
    for key, value in instance.to_dict().items():
        if isinstance(value, dict) and value:
            members = ",\n".join(f"    {_dump(name)}: {_dump(member)}" for name, member in value.items())
            parts.append(f'  "{key}": {{\n{members}\n  }}')
        else:
            parts.append(f'  "{key}": {_dump(value)}')
    return "{\n" + ",\n".join(parts) + "\n}\n"


def _spellings(names: Sequence[str]) -> dict[str, str]:
    """Each name bare, or in quotes if the reader would take it for anything else."""
    alike = Counter(map(fold, names))
    return {
        name: name
        if _PLAIN.fullmatch(name) and as_name(tidy(name)) == name and alike[fold(name)] == 1
        else _quote(name)
        for name in names
    }


def _quote(name: str) -> str:
    return re.sub("[\x7f-\xa0\u2028\u2029\ufeff]", lambda mark: f"\\u{ord(mark[0]):04x}", _dump(name))


def _list(choices: Sequence[str | list[str]], spelling: dict[str, str]) -> str:
    return ", ".join(
        spelling[choice] if isinstance(choice, str) else f"({', '.join(spelling[name] for name in choice)})"
        for choice in choices
    )


def _bounds(least: int, most: int, may_close: bool = False) -> str:
    return f" = {f'{least} to ' if least else ''}{most}{' or 0' if may_close else ''}"


def to_text(instance: Instance, warnings: list[str]) -> str:
    """The `instance` in the plain text form. Nothing is added to `warnings`."""
    document = instance.to_dict()
    people, jobs, groups = map(_spellings, (instance.agents, instance.jobs, instance.groups))
    lines = [f"[model: {instance.model}]"]
    lines += [
        f"{people[name]}: {_list(choices, jobs)}".rstrip() for name, choices in document["agents"].items()
    ]
    lines += ["", "[jobs]"]
    for name, job in document["jobs"].items():
        bounds = _bounds(job.get("minimum", 0), job.get("capacity", 1), job.get("may_close", False))
        seats = "" if bounds == " = 1" else bounds
        ranking = f": {_list(job['ranking'], people)}" if "ranking" in job else ""
        lines.append(f"{jobs[name]}{seats}{ranking}".rstrip())
    grouped = document.get("groups", {}).items()
    sections = {
        "groups": [
            f"{groups[name]}{_bounds(g.get('minimum', 0), g['capacity'])}: {_list(g['jobs'], jobs)}"
            for name, g in grouped
        ],
        "rankings": [f"{groups[n]}: {_list(g['ranking'], people)}" for n, g in grouped if "ranking" in g],
        "weights": [f"{people[name]}: {weight}" for name, weight in document.get("weights", {}).items()],
        "assigned": [f"{people[name]}: {jobs[job]}" for name, job in document.get("assigned", {}).items()],
    }
    for section, members in sections.items():
        lines += ["", f"[{section}]", *map(str.rstrip, members)] if members else []
    return "\n".join(lines) + "\n"
