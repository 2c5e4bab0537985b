"""Talking to the broker from outside a worker. Nothing here raises, or waits long, when it is down."""

import logging
import math
import time
from dataclasses import dataclass, field
from functools import cache
from itertools import chain
from typing import Any

import redis
from django.conf import settings
from redis.backoff import NoBackoff
from redis.retry import Retry

from robustpop_site.jobs import conf
from robustpop_site.jobs.broker_address import celery_url, redis_url
from robustpop_site.jobs.celery_app import app

log = logging.getLogger(__name__)

TIMEOUT_SECONDS = 1.5
FRESH_SECONDS = 1.0
HARD_LIMIT_MARGIN = 30


@dataclass(frozen=True)
class Status:
    """Whether the broker answers and, for each lane, its live workers and its waiting messages."""

    up: bool
    workers: dict[str, int] = field(default_factory=lambda: dict.fromkeys(conf.LANES, 0))
    waiting: dict[str, int] = field(default_factory=lambda: dict.fromkeys(conf.LANES, 0))
    names: frozenset[str] = frozenset()


_latest = (-math.inf, Status(up=False))


def publish(task: str, *args: Any, lane: str = conf.QUICK, time_limit: float | None = None) -> bool:
    """Send the task named `task`, after the commit that it depends on. False means: try again later.

    `time_limit` is in seconds; some time after it the worker's slot is killed.
    """
    if getattr(settings, "CELERY_TASK_ALWAYS_EAGER", False):
        app.autodiscover_tasks(force=True)
        app.tasks[task](*args)
        return True
    if not redis_url() or (_is_fresh() and not _latest[1].up):
        return False
    options = {"socket_timeout": TIMEOUT_SECONDS, "socket_connect_timeout": TIMEOUT_SECONDS, "max_retries": 0}
    limits = {}
    if time_limit is not None:
        limits = {
            "soft_time_limit": time_limit + HARD_LIMIT_MARGIN / 2,
            "time_limit": time_limit + HARD_LIMIT_MARGIN,
        }
    connection = app.connection_for_write(celery_url(), transport_options=options)
    try:
        app.send_task(
            task,
            args,
            queue=conf.queue(lane),
            connection=connection,
            retry=False,
            ignore_result=True,
            **limits,
        )
    except Exception as error:  # kombu, redis and the socket layer each have their own.
        log.warning("The broker did not take a message, which will be sent again: %s", error)
        _remember(Status(up=False))
        connection.collect()
        return False
    connection.release()
    return True


def status(*, fresh: bool = False) -> Status:
    """The state of the broker, at most a second old. `fresh` asks again, unless it has just failed."""
    if _is_fresh() and not (fresh and _latest[1].up):
        return _latest[1]
    if not (url := redis_url()):
        return Status(up=False)
    try:
        with _client(url).pipeline(transaction=False) as pipeline:
            pipeline.time()
            for lane in conf.LANES:
                pipeline.zrange(_roll(lane), 0, -1, withscores=True).llen(conf.queue(lane))
            (seconds, micros), *answers = pipeline.execute()
    except (redis.RedisError, OSError):
        return _remember(Status(up=False))
    now = seconds + micros / 1e6
    rolls = [[name.decode() for name, expiry in roll if expiry > now] for roll in answers[::2]]
    workers = dict(zip(conf.LANES, map(len, rolls), strict=True))
    waiting = dict(zip(conf.LANES, answers[1::2], strict=True))
    return _remember(Status(True, workers, waiting, frozenset(chain(*rolls))))


def announce(worker: str, lanes: list[str], seconds: float) -> None:
    """Count `worker` as serving `lanes` for the next `seconds`, by the broker's clock."""
    try:
        client = _client(redis_url())
        whole, micros = client.time()
        now = whole + micros / 1e6
        with client.pipeline(transaction=False) as pipeline:
            for lane in lanes:
                pipeline.zadd(_roll(lane), {worker: now + seconds}).zremrangebyscore(_roll(lane), 0, now)
            pipeline.execute()
    except (redis.RedisError, OSError) as error:
        log.debug("Could not announce this worker: %s", error)


def _roll(lane: str) -> str:
    return f"{conf.queue(lane)}.workers"


@cache
def _client(url: str) -> Any:
    return redis.Redis.from_url(
        url,
        socket_timeout=TIMEOUT_SECONDS,
        socket_connect_timeout=TIMEOUT_SECONDS,
        # One more try is for a pooled connection that a restart of the broker has closed.
        retry=Retry(NoBackoff(), 1, supported_errors=(redis.ConnectionError,)),
    )


def _is_fresh() -> bool:
    return time.monotonic() - _latest[0] < FRESH_SECONDS


def _remember(found: Status) -> Status:
    global _latest
    _latest = (time.monotonic(), found)
    return found
