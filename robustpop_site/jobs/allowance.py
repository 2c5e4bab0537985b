"""How much work a request may do in the web process.

Code that is about to load or make something large calls `spend` first. In a view that can hand its request
to a worker, passing the allowance raises `TooHeavy`, and the worker then starts the view afresh. So a view
needs no estimate of its own cost, and an answer that loads nothing comes at once at any size.
"""

from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field

from django.db.models import Model

from robustpop_site.jobs.kinds import Progress
from solver import Cancelled


class TooHeavy(Exception):
    """This request belongs on a worker. Raise it before the view has written anything."""


@dataclass
class Allowance:
    """`spent` has the size of each row's data, in listed pairs. Loading it twice costs no more."""

    pairs: int
    spent: dict[Model | None, int] = field(default_factory=dict)


_current: ContextVar[Allowance | Progress | None] = ContextVar("allowance", default=None)


def is_limited() -> bool:
    """Whether this is a web process, in a view that could hand over to a worker."""
    return isinstance(_current.get(), Allowance)


def spend(pairs: int, on: Model | None = None) -> None:
    """Announce work as large as that many listed pairs, on the data of the row `on`."""
    if isinstance(allowance := _current.get(), Allowance):
        allowance.spent[on] = pairs
        if sum(allowance.spent.values()) > allowance.pairs:
            raise TooHeavy


def report_step(message: str) -> None:
    """In a job, say what is being done, and stop if it was cancelled. Link holders see it: name nobody."""
    progress = _current.get()
    if progress is not None and not isinstance(progress, Allowance):
        if progress.called_off:
            raise Cancelled
        progress.report("working", message)


def limited(allowance: Allowance) -> AbstractContextManager[None]:
    return _using(allowance)


def unlimited(progress: Progress) -> AbstractContextManager[None]:
    return _using(progress)


@contextmanager
def _using(value: Allowance | Progress) -> Iterator[None]:
    token = _current.set(value)
    try:
        yield
    finally:
        _current.reset(token)
