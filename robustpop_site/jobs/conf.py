"""The settings of runs, workers and the server. docs/settings.md describes them."""

import math

from django.core.exceptions import ImproperlyConfigured

from robustpop_site.settings import env


def _count(name: str, default: int, least: int = 1) -> int:
    if (value := env.integer(name, default)) < least:
        raise ImproperlyConfigured(f"{name} must be at least {least}.")
    return value


def _amount(name: str, default: float) -> float:
    if not 0 < (value := env.number(name, default)) < math.inf:
        raise ImproperlyConfigured(f"{name} must be a number above 0.")
    return value


# Each lane has its own queue, worker slots and cap, so nothing in one can hold up another. Runs use the
# first two. The third is for requests that someone is waiting on, which no hour-long search may delay.
QUICK, LONG, REQUESTS = LANES = ("quick", "long", "requests")
RUN_LANES = (QUICK, LONG)
SLOTS = {
    lane: _count(f"ROBUSTPOP_{lane.upper()}_SLOTS", 4 if lane == REQUESTS else 3, least=0) for lane in LANES
}
TEAM_RUNNING = _count("ROBUSTPOP_TEAM_RUNNING", 2)
QUEUE_PREFIX = env.text("ROBUSTPOP_QUEUE_PREFIX", "robustpop")
QUICK_PAIRS = _count("ROBUSTPOP_QUICK_PAIRS", 100_000, least=0)
QUICK_SECONDS = _amount("ROBUSTPOP_QUICK_SECONDS", 2)

MAX_TIME_LIMIT = _amount("ROBUSTPOP_MAX_TIME_LIMIT", 3600)
OVERRUN_SECONDS = _amount("ROBUSTPOP_OVERRUN_SECONDS", 600)
MEMORY_MB = _amount("ROBUSTPOP_RUN_MEMORY_MB", 4096)
ATTEMPTS = _count("ROBUSTPOP_RUN_ATTEMPTS", 3)

HEARTBEAT_SECONDS = _amount("ROBUSTPOP_HEARTBEAT_SECONDS", 2)
QUIET_SECONDS = 5 * HEARTBEAT_SECONDS
STALE_SECONDS = _amount("ROBUSTPOP_STALE_SECONDS", 60)
SWEEP_SECONDS = _amount("ROBUSTPOP_SWEEP_SECONDS", 2)
HUNG_SECONDS = _amount("ROBUSTPOP_HUNG_SECONDS", 120)
STOP_SECONDS = _count("ROBUSTPOP_STOP_SECONDS", 3)
if STALE_SECONDS < 2 * HEARTBEAT_SECONDS:
    raise ImproperlyConfigured("ROBUSTPOP_STALE_SECONDS must be at least twice ROBUSTPOP_HEARTBEAT_SECONDS.")

INLINE_PAIRS = _count("ROBUSTPOP_INLINE_PAIRS", 50_000, least=0)
REQUEST_SECONDS = _amount("ROBUSTPOP_REQUEST_SECONDS", 1800)
MAX_OUTPUT_BYTES = int(_amount("ROBUSTPOP_MAX_OUTPUT_MB", 1000) * 1_000_000)
OUTPUT_STORE_BYTES = int(_amount("ROBUSTPOP_OUTPUT_STORE_MB", 2000) * 1_000_000)
OUTPUT_HOURS = _amount("ROBUSTPOP_OUTPUT_HOURS", 24)

WEB_PROCESSES = _count("ROBUSTPOP_WEB_PROCESSES", 2)
WEB_THREADS = _count("ROBUSTPOP_WEB_THREADS", 8)
WARM_UP = env.flag("ROBUSTPOP_WARM_UP", True)


def queue(lane: str) -> str:
    return f"{QUEUE_PREFIX}.{lane}"
