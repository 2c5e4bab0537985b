"""Hot loops that run as plain Python on small inputs and compiled by numba on large ones.

Loading numba takes longer than solving a small instance, so it is imported on first need.
Compiled code is cached on disk. A kernel takes arrays and integers, calls no other kernel,
and gives the same answer either way.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import update_wrapper
from typing import Any

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[Any]
Mask = NDArray[np.bool_]

_compile_from: ContextVar[int] = ContextVar("compile_from", default=6_000)


class Kernel:
    """Use as a decorator. The longest array among the arguments decides how a call runs."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self.function = function
        self.compiled: Callable[..., Any] | None = None
        update_wrapper(self, function)

    def __call__(self, *args: Any) -> Any:
        if self.compiled is None:
            if max(arg.size for arg in args if isinstance(arg, np.ndarray)) < _compile_from.get():
                return self.function(*args)
            self.compiled = _compile(self.function)
        return self.compiled(*args)


def _compile(function: Callable[..., Any]) -> Callable[..., Any]:
    import numba

    try:
        return numba.njit(cache=True, nogil=True)(function)
    except RuntimeError:  # There is no writable folder for the cache.
        return numba.njit(nogil=True)(function)


@contextmanager
def compile_from(size: int) -> Iterator[None]:
    """Compile from this array length on: for loops that call kernels very many times."""
    token = _compile_from.set(size)
    try:
        yield
    finally:
        _compile_from.reset(token)
