"""`robustpop solve --no-fallback` as a user meets it: a whole process, from the file to the printout."""

import csv
import io
import json
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

from benchmarks.measure import AGENTS, Row, against_parse, files, timed
from solver.model import InstanceDocument

TURNS = 9
"""A process is long enough to meet a slow spell of the machine, so three turns may have no quiet one."""
LOAD_JSON = "import json, sys; json.load(open(sys.argv[1]))"


def as_choice_columns(document: InstanceDocument) -> str:
    text, lists = io.StringIO(), document["agents"]
    headings = ["Name", *(f"Choice {k + 1}" for k in range(max(map(len, lists.values()))))]
    csv.writer(text).writerows([headings, *([name, *row] for name, row in lists.items())])
    return text.getvalue()


def as_graphmatching(document: InstanceDocument) -> str:
    people, places = document["agents"], {name: job["ranking"] for name, job in document["jobs"].items()}
    parts = [
        f"@Partition{side}\n{', '.join(names)} ;\n@End" for side, names in (("A", people), ("B", places))
    ]
    for side, lists in (("A", people), ("B", places)):
        lines = (f"{name} : {', '.join(map(str, row))} ;" for name, row in lists.items() if row)
        parts.append("\n".join([f"@PreferenceLists{side}", *lines, "@End"]))
    return "\n\n".join(parts) + "\n"


def as_glasgow(document: InstanceDocument) -> str:
    """Hospitals and residents, under the numbers in the generator's names."""
    rows = [[name, *row] for name, row in document["agents"].items()]
    rows += [[name, "#1", *job["ranking"]] for name, job in document["jobs"].items()]
    lines = (" ".join(str(name)[1:] for name in row) for row in rows)
    return "\n".join(["0", str(len(document["agents"])), str(len(document["jobs"])), *lines]) + "\n"


def _solving(path: Path, *flags: str) -> list[str]:
    return ["-m", "robustpop_site", "solve", str(path), "--no-fallback", *flags]


def _side_by_side(note: str, *commands: list[str]) -> Row:
    """The two commands take turns, because a machine's speed drifts."""

    def seconds(command: list[str]) -> float:
        return timed(lambda: subprocess.run([sys.executable, *command], check=True, capture_output=True), 1)[
            0
        ]

    times = [[seconds(command) for command in commands] for _ in range(TURNS)]
    return Row(note, *map(min, zip(*times, strict=True)))


def _one_sided() -> str:
    return files(jobs=AGENTS * 3 // 2)[0]


def json_beside_load() -> Row:
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "lists.json")).write_text(_one_sided())
        return _side_by_side("printed as a table", _solving(path), ["-c", LOAD_JSON, str(path)])


def beside_json(name: str, write: Callable[[InstanceDocument], str], two_sided: bool) -> Row:
    """The same instance in a file of this name, which `write` makes, and in JSON."""
    text, flags = (files(model="two-sided")[0], ["--goal", "stable"]) if two_sided else (_one_sided(), [])
    with tempfile.TemporaryDirectory() as folder:
        path, reference = Path(folder, name), Path(folder, "lists.json")
        path.write_text(write(json.loads(text)))
        reference.write_text(text)
        return _side_by_side("printed as a table", _solving(path, *flags), _solving(reference, *flags))


def without_jobs_key() -> Row:
    documents = map(json.loads, files(jobs=AGENTS * 3 // 2, versions=3))
    return against_parse([json.dumps({key: each[key] for key in ("model", "agents")}) for each in documents])
