"""Writes the tables of docs/performance.md.

Each table stands between a comment that names its module, `<!-- benchmarks.load -->`, and `<!-- end -->`.
What the module prints takes the table's place. So a table is never pieced together from several runs.
"""

import re
import subprocess
import sys
from collections.abc import Callable, Sequence
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
PAGE = ROOT / "docs/performance.md"
TABLE = re.compile(r"<!-- (?P<command>benchmarks\.[^>]+) -->\n.*?<!-- end -->", re.DOTALL)


def write(parts: Sequence[str]) -> None:
    """Measure the tables whose commands hold one of `parts`, or all of them, saving each when done."""
    for command in [found["command"] for found in TABLE.finditer(PAGE.read_text())]:
        name = re.sub(r" not:\S+", "", command)
        if not parts or any(part in name for part in parts):
            print(f"Running {command}", file=sys.stderr)
            output = subprocess.check_output([sys.executable, "-m", *command.split()], cwd=ROOT, text=True)
            PAGE.write_text(TABLE.sub(_replacing(command, output), PAGE.read_text()))


def _replacing(command: str, output: str) -> Callable[[re.Match[str]], str]:
    table = f"<!-- {command} -->\n\n{output.strip()}\n\n<!-- end -->"
    return lambda found: table if found["command"] == command else found[0]
