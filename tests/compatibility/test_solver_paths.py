"""Each line of solver_names_1.0.txt is a module of release 1.0, then its public names."""

import importlib
import pickle
import subprocess
import sys
from pathlib import Path

from solver import Instance
from solver._moved_table import MODULES

ROOT = Path(__file__).parents[2]
LINES = (Path(__file__).parent / "solver_names_1.0.txt").read_text().splitlines()
RELEASED = {module: names for module, *names in map(str.split, LINES)}


def test_every_released_name_imports_from_its_old_module():
    modules = {path: importlib.import_module(path) for path in RELEASED}
    assert [
        f"{path}.{name}"
        for path, names in RELEASED.items()
        for name in names
        if not hasattr(modules[path], name)
    ] == []


def test_an_old_path_gives_the_module_itself():
    for old, new in MODULES.items():
        assert importlib.import_module(old) is importlib.import_module(new)
        assert importlib.import_module(new).__name__ == new


def test_old_paths_work_as_the_first_import_of_a_program():
    script = (
        "from solver.documents import from_document; from solver import kernel; import solver;"
        "version = from_document({'model': 'one-sided', 'agents': {'Ada': ['Robot']}});"
        "print(solver.solving.solve(solver.storage.unpack(solver.storage.pack(version))).matching)"
    )
    assert (
        subprocess.check_output([sys.executable, "-c", script], cwd=ROOT, text=True) == "{'Ada': 'Robot'}\n"
    )


def test_a_pickle_finds_its_class_under_the_old_path():
    assert pickle.loads(b"csolver.instance\nInstance\n.") is Instance


def test_the_project_itself_uses_no_old_path():
    sources = [
        path
        for folder in ("solver", "robustpop_site", "benchmarks")
        for path in (ROOT / folder).rglob("*.py")
    ]
    texts = {path: path.read_text() for path in sources}
    assert [
        (name, old) for name, text in texts.items() for old in MODULES if f"from {old} import" in text
    ] == []
