"""Hot loops that run as plain Python on small inputs and compiled by numba on large ones.

A kernel takes numbers, arrays and named tuples of them, and gives the same answer either way. It may call
other kernels by their bare names, from any module, but never itself. The outermost call decides how all
of them run.

In a kernel, prefer a loop to NumPy functions such as `cumsum` and `flatnonzero`: loading code that uses
them imports SciPy, which slows every start.
"""

import hashlib
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cached_property, update_wrapper
from types import CodeType, FunctionType
from typing import Any

import numpy as np
from numpy.typing import NDArray

from solver._compiled.hints import AHEAD, prefetch

__all__ = ["AHEAD", "Ints", "Kernel", "Mask", "clock", "compiled_if", "prefetch"]

Ints = NDArray[Any]
Mask = NDArray[np.bool_]
Function = Callable[..., Any]

COMPILE_FROM = 12_000
"""Below this length of array, interpreting a kernel takes less time than loading numba does."""

_eager: ContextVar[bool] = ContextVar("eager", default=False)


class Kernel:
    """Use as a decorator. The longest array among the arguments decides how a call runs."""

    loading_seconds = 0.0

    def __init__(self, function: Function, *, interpretable: bool = True, allocates: bool = True) -> None:
        self.function, self.interpretable, self.allocates = function, interpretable, allocates
        self.compiled: Function | None = None
        update_wrapper(self, function)

    @classmethod
    def always_compiled(cls, function: Function) -> "Kernel":
        """Make a kernel of a `function` that relies on machine arithmetic, or only meets large inputs."""
        return cls(function, interpretable=False)

    @classmethod
    def in_place(cls, function: Function) -> "Kernel":
        """Make a kernel of a `function` that makes no array or list, and returns only numbers.

        Other kernels can call it for free. Any other callee counts a reference to each array that it is
        given, which in an inner loop costs many times the work itself.
        """
        return cls(function, allocates=False)

    def __call__(self, *args: Any) -> Any:
        if self.compiled is None:
            if self._interpreted and _longest(args) < COMPILE_FROM and not _eager.get():
                return self._interpreted(*args)
            began = time.monotonic()
            linked = self._linked(lambda callee: callee._inlined)
            self.compiled = _bridge().compiled(linked, args, self._fingerprint)
            Kernel.loading_seconds += time.monotonic() - began
        return self.compiled(*args)

    @cached_property
    def _globals(self) -> dict[str, object]:
        """What the function names in its module. Read at the first call, so a callee may be defined later."""
        module = self.function.__globals__
        names = (name for code in _code_in(self.function) for name in code.co_names)
        return {name: module[name] for name in names if name in module}

    @cached_property
    def _callees(self) -> dict[str, "Kernel"]:
        return {name: value for name, value in self._globals.items() if isinstance(value, Kernel)}

    def _linked(self, form: Callable[["Kernel"], Function | None]) -> Function:
        """A copy of the function that calls the given `form` of each callee directly."""
        function, forms = self.function, {name: form(callee) for name, callee in self._callees.items()}
        return FunctionType(function.__code__, function.__globals__ | forms, argdefs=function.__defaults__)

    @cached_property
    def _interpreted(self) -> Function | None:
        """The kernel as plain Python all the way down, or None if some part of it must be compiled."""
        if self.interpretable and all(callee._interpreted for callee in self._callees.values()):
            return self._linked(lambda callee: callee._interpreted)
        return None

    @cached_property
    def _inlined(self) -> Function:
        return _bridge().inlined(self._linked(lambda callee: callee._inlined), self.allocates)

    @cached_property
    def _fingerprint(self) -> str:
        """A hash of all that is built into the machine code: the bytecode, its constants and its callees.

        Numba looks only at a function's own file, and would keep stale code after a change in another.
        """
        parts: list[object] = [self.function.__defaults__, self.allocates]
        for code in _code_in(self.function):
            literals = [value for value in code.co_consts if not isinstance(value, CodeType)]
            parts += [code.co_code, code.co_names, code.co_varnames, literals]
        for value in self._globals.values():
            if isinstance(value, Kernel):
                parts.append(value._fingerprint)
            elif isinstance(value, int | float | str | tuple | np.generic):
                parts.append(value)
            else:
                parts.append(getattr(value, "_fields", None))
        return hashlib.sha256(repr(parts).encode()).hexdigest()


def _bridge() -> Any:
    # Loading numba takes longer than solving a small instance, so it waits until it is needed.
    from solver._compiled import numba_bridge

    return numba_bridge


def _code_in(function: Function) -> list[CodeType]:
    """The code of `function`, and of the comprehensions and functions within it."""
    codes = [function.__code__]
    for code in codes:
        codes.extend(inner for inner in code.co_consts if isinstance(inner, CodeType))
    return codes


def _longest(args: tuple[object, ...]) -> int:
    """The length of the longest array among `args` and in the tuples among them."""
    arrays = (part for arg in args for part in (arg if isinstance(arg, tuple) else (arg,)))
    return max((len(array) for array in arrays if isinstance(array, np.ndarray)), default=0)


def clock() -> float:
    """Return seconds, without those spent compiling, which would make a machine's first search its worst."""
    return time.monotonic() - Kernel.loading_seconds


@contextmanager
def compiled_if(worthwhile: bool) -> Iterator[None]:
    """If `worthwhile`, compile kernels whatever the input's size: for code that calls them very often."""
    token = _eager.set(worthwhile or _eager.get())
    try:
        yield
    finally:
        _eager.reset(token)
