"""JSON and the plain text form, which hold everything."""

import json
import re
from collections import Counter
from collections.abc import Sequence
from typing import Any

from solver.formats.cells import as_name, fold, tidy
from solver.model.instance import Instance

_dump = json.JSONEncoder(ensure_ascii=False).encode
_PLAIN = re.compile(r"\w[\w .'/+&-]*")


def to_json(instance: Instance, warnings: list[str]) -> str:
    """A line for each agent, job and group."""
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


def _list(choices: list[Any], spelling: dict[str, str]) -> str:
    return ", ".join(
        spelling[choice] if isinstance(choice, str) else f"({', '.join(spelling[name] for name in choice)})"
        for choice in choices
    )


def to_text(instance: Instance, warnings: list[str]) -> str:
    document = instance.to_dict()
    people, jobs, groups = map(_spellings, (instance.agents, instance.jobs, instance.groups))
    lines = [f"[model: {instance.model}]"]
    lines += [
        f"{people[name]}: {_list(choices, jobs)}".rstrip() for name, choices in document["agents"].items()
    ]
    lines += ["", "[jobs]"]
    for name, job in document["jobs"].items():
        seats = f" = {job['capacity']}" if "capacity" in job else ""
        ranking = f": {_list(job['ranking'], people)}" if "ranking" in job else ""
        lines.append(f"{jobs[name]}{seats}{ranking}".rstrip())
    if instance.groups:
        lines += ["", "[groups]"]
        for name, group in document["groups"].items():
            lines.append(f"{groups[name]} = {group['capacity']}: {_list(group['jobs'], jobs)}".rstrip())
    return "\n".join(lines) + "\n"
