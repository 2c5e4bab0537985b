"""Naming a process in a way that another process on the same machine can check."""

import os
import socket
from functools import cache
from pathlib import Path

import psutil


@cache
def machine() -> str:
    """A name shared only by processes that see the same process ids. Containers differ in it."""
    try:
        boot = Path("/proc/sys/kernel/random/boot_id").read_text().strip()
        return f"{socket.gethostname()}/{boot}/{os.stat('/proc/self/ns/pid').st_ino}"
    except OSError:
        return socket.gethostname()


def is_alive(pid: int) -> bool:
    try:
        return psutil.Process(pid).status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False
    except psutil.AccessDenied:
        return True


def is_computing(pid: int) -> bool:
    """Whether this is another process, and one that is neither waiting nor frozen."""
    try:
        return pid != os.getpid() and psutil.Process(pid).status() == psutil.STATUS_RUNNING
    except psutil.Error:
        return False


def worker_name(pid: int) -> str:
    return f"{machine()}/{pid}"
