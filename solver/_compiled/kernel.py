"""Hot loops that run as plain Python on small inputs and compiled by numba on large ones.

Loading numba takes longer than solving a small instance, so it is imported on first need.
Compiled code is cached on disk. A kernel takes arrays and integers, calls no other kernel,
and gives the same answer either way.
"""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import update_wrapper
from typing import Any

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[Any]
Mask = NDArray[np.bool_]

COMPILE_FROM = 12_000
AHEAD = 16
_eager: ContextVar[bool] = ContextVar("eager", default=False)


def prefetch(array: Ints, row: int) -> None:
    """A hint that `array[row]` will be needed soon. Any `row` is safe, and plain Python ignores it.

    A loop that jumps about in arrays larger than the cache asks `AHEAD` steps early, so as not to wait.
    """


class Kernel:
    """Use as a decorator. The longest array among the arguments decides how a call runs."""

    loading_seconds = 0.0

    def __init__(self, function: Callable[..., Any], *, interpretable: bool = True) -> None:
        self.function, self.interpretable = function, interpretable
        self.compiled: Callable[..., Any] | None = None
        update_wrapper(self, function)

    @classmethod
    def always_compiled(cls, function: Callable[..., Any]) -> "Kernel":
        """For a loop that relies on machine arithmetic, or that only large inputs reach."""
        return cls(function, interpretable=False)

    def __call__(self, *args: Any) -> Any:
        if self.compiled is None:
            longest = max(len(arg) for arg in args if isinstance(arg, np.ndarray))
            if self.interpretable and longest < COMPILE_FROM and not _eager.get():
                return self.function(*args)
            began = time.monotonic()
            from solver._compiled.numba_bridge import compiled

            self.compiled = compiled(self.function, args)
            Kernel.loading_seconds += time.monotonic() - began
        return self.compiled(*args)


def clock() -> float:
    """Seconds, not counting those spent compiling, which would make a machine's first search its worst."""
    return time.monotonic() - Kernel.loading_seconds


@contextmanager
def compiled_if(worthwhile: bool) -> Iterator[None]:
    """Compile kernels whatever the input's size: for loops that call them very many times."""
    token = _eager.set(worthwhile or _eager.get())
    try:
        yield
    finally:
        _eager.reset(token)
