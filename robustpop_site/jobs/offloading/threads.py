"""The web server's threads, of which a caller who waits for a job keeps none.

WSGI ties a request to a thread. So a request that is about to wait, or to send a long answer, steps aside:
its thread leaves the pool, a new one takes its place, and it gives up its database connection. From then on
it mostly sleeps, and it ends with the request. Under a server without this pool it waits where it is.
"""

import threading
from collections.abc import Callable
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from functools import partial
from queue import SimpleQueue
from typing import Any, TypeVar

from django.db import close_old_connections, connections

T = TypeVar("T")

# In each process. gunicorn takes 1,000 connections, and the rest of them are for everybody else.
MOST_ASIDE = 400


class _ThisThread(threading.local):
    pool: "RelievingPool | None" = None
    aside = False


_this = _ThisThread()
# All who have stepped aside share this thread's connection, so that no crowd can exhaust the database's.
_database_thread = ThreadPoolExecutor(1, thread_name_prefix="aside")


class RelievingPool(Executor):
    """Always has `size` threads for new calls, however many have stepped aside."""

    def __init__(self, size: int) -> None:
        self._calls: SimpleQueue[tuple[Future[Any], Callable[[], Any]]] = SimpleQueue()
        self._room_aside = threading.BoundedSemaphore(MOST_ASIDE)
        for _ in range(size):
            self._add_thread()

    def submit(self, function: Callable[..., T], /, *args: Any, **kwargs: Any) -> Future[T]:
        future: Future[T] = Future()
        self._calls.put((future, partial(function, *args, **kwargs)))
        return future

    def relieve(self) -> bool:
        """Start a thread in place of the calling one, unless too many are aside already."""
        if relieved := self._room_aside.acquire(blocking=False):
            self._add_thread()
        return relieved

    def _add_thread(self) -> None:
        threading.Thread(target=self._serve, daemon=True).start()

    def _serve(self) -> None:
        _this.pool = self
        while not _this.aside:
            future, call = self._calls.get()
            if future.set_running_or_notify_cancel():
                try:
                    future.set_result(call())
                except BaseException as error:
                    future.set_exception(error)
        self._room_aside.release()
        connections.close_all()


def step_aside() -> bool:
    """Call it outside any transaction. False means that too many are waiting already."""
    if _this.pool and not _this.aside:
        if not _this.pool.relieve():
            return False
        _this.aside = True
        connections.close_all()
    return True


def query(function: Callable[..., T], *args: Any) -> T:
    """Call a function that uses the database, from a thread that may have stepped aside."""

    def call() -> T:
        close_old_connections()
        return function(*args)

    return _database_thread.submit(call).result() if _this.aside else function(*args)
