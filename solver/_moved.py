"""Where released modules and names are now, so that programs written against them keep working.

>>> import solver.instance, solver.model.instance
>>> solver.instance is solver.model.instance
True

An old path gives the very module that the new one does. Nothing in this project uses an old path or name.
"""

import sys
from collections.abc import Sequence
from functools import partial
from importlib import import_module
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from operator import attrgetter
from pkgutil import resolve_name
from types import ModuleType
from typing import Any

from solver._moved_table import MODULES, NAMES


def install() -> None:
    """Make the old paths and names work, in the modules loaded so far and in those to come."""
    if not any(isinstance(finder, _Finder) for finder in sys.meta_path):
        sys.meta_path.insert(0, _Finder())
    for name in _WITH_OLD_NAMES & sys.modules.keys():
        _add_old_names(sys.modules[name])


_WITH_OLD_NAMES = {*NAMES, *(path.rpartition(".")[0] for path in MODULES)}


class _Finder:
    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if name in MODULES:
            return ModuleSpec(name, _AliasLoader(name, ""))
        if name in _WITH_OLD_NAMES and (spec := PathFinder.find_spec(name, path)) and spec.origin:
            spec.loader = _LoaderWithOldNames(name, spec.origin)
            return spec
        return None


class _AliasLoader(SourceFileLoader):
    def exec_module(self, module: ModuleType) -> None:
        # The import statement returns whatever stands in `sys.modules` once the loader is done.
        sys.modules[self.name] = import_module(MODULES[self.name])


class _LoaderWithOldNames(SourceFileLoader):
    def exec_module(self, module: ModuleType) -> None:
        super().exec_module(module)
        _add_old_names(module)


def _add_old_names(module: ModuleType) -> None:
    vars(module)["__getattr__"] = partial(_old_name, module.__name__)
    for old, new in NAMES.get(module.__name__, {}).items():
        if "." in old:
            owner, attribute = old.split(".")
            setattr(getattr(module, owner), attribute, property(attrgetter(new)))


def _old_name(module: str, name: str) -> Any:
    if f"{module}.{name}" in MODULES:
        return import_module(f"{module}.{name}")
    if (new := NAMES.get(module, {}).get(name)) is None:
        raise AttributeError(f"module {module!r} has no attribute {name!r}")
    return resolve_name(new if ":" in new else f"{module}:{new}")
