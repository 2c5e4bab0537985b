"""Hints to the processor, which a kernel may give and plain Python ignores."""

from typing import Any

from numpy.typing import NDArray

AHEAD = 16
"""How many steps early a loop asks for memory: about as many as fit in one wait for it."""


def prefetch(array: NDArray[Any], row: int) -> None:
    """Hint that `array[row]` will be needed soon. Any `row` is safe, even one outside `array`.

    A loop that jumps about in arrays larger than the cache asks `AHEAD` steps early, so as not to wait.
    """
