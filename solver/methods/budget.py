"""The time limit, cancellation and progress of one call to `solve`."""

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from solver._compiled.kernel import clock
from solver.errors import Cancelled

POLL_SECONDS = 0.05
"""How often the clock and the caller are asked while native code runs in another thread."""


class Budget:
    """Searches ask `spent` between steps. `cut` records that one of them was told to stop."""

    def __init__(
        self,
        seconds: float | None = None,
        cancelled: Callable[[], bool] | None = None,
        announce: Callable[[str, str], None] | None = None,
        stopped: Callable[[], bool] | None = None,
    ) -> None:
        self.deadline = math.inf if seconds is None else clock() + seconds
        self.cut = False
        self._cancelled, self._announce, self._stopped = cancelled, announce, stopped

    @property
    def remaining(self) -> float:
        """The seconds left, which are none once the caller has asked to stop."""
        return 0.0 if self._stopped is not None and self._stopped() else max(self.deadline - clock(), 0.0)

    def poll(self) -> None:
        if self._cancelled is not None and self._cancelled():
            raise Cancelled

    def spent(self) -> bool:
        self.poll()
        over = self.remaining <= 0
        self.cut |= over
        return over

    def say(self, stage: str, message: str) -> None:
        self.poll()
        if self._announce is not None:
            self._announce(stage, message)

    @contextmanager
    def share(self, fraction: float) -> Iterator[None]:
        """Let one step use this much of the time that remains."""
        whole, self.deadline = self.deadline, clock() + fraction * self.remaining
        try:
            yield
        finally:
            self.deadline = whole
