"""Starts child processes, restarts those that die, and stops them all.

Each child leads a process group of its own, so that its own children end with it.
"""

import contextlib
import json
import logging
import os
import signal
import subprocess
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

import psutil

from robustpop_site.jobs.processes import is_alive
from robustpop_site.serve import reaper, say

log = logging.getLogger(__name__)

# `python -m` finds the packages here, whether this is a checkout or an installed wheel.
PACKAGE_ROOT = Path(__file__).resolve().parents[2]
STEADY_SECONDS = 10
LONGEST_PAUSE = 30


@dataclass
class Child:
    """`answers(pid)` says whether a live child is working, or None if unknown. `once`: never restarted."""

    name: str
    command: list[str]
    env: dict[str, str] = field(default_factory=dict)
    fds: tuple[int, ...] = ()
    once: bool = False
    answers: Callable[[int], bool | None] | None = None
    answered: float | None = None
    process: subprocess.Popen[bytes] | None = None
    started: float = 0
    pause: float = 0
    restart_at: float | None = None

    def send(self, number: int) -> None:
        """Signal the child and everything that it started."""
        if self.process:
            with contextlib.suppress(OSError):
                os.killpg(self.process.pid, number)


class Supervisor:
    """`scratch` is a folder to remove when the supervisor ends, by whatever means."""

    def __init__(self, scratch: Path | None = None) -> None:
        self.scratch = scratch
        self.children: list[Child] = []
        self.reaper = self._start_reaper()
        self._tell_reaper()

    def start(self, child: Child) -> None:
        self.children.append(child)
        self._spawn(child)

    def tend(self) -> None:
        """Restart whatever has died. A child that keeps dying waits longer each time."""
        if self.reaper.poll() is not None:
            self.reaper = self._start_reaper()
            self._tell_reaper()
        now = time.monotonic()
        for child in self.children:
            if child.process and (status := child.process.poll()) is not None:
                self._bury(child)
                if not child.once:
                    steady = now - child.started > STEADY_SECONDS
                    child.pause = 0 if steady else min(LONGEST_PAUSE, child.pause * 2 + 0.25)
                    child.restart_at = now + child.pause
                    cause = f"signal {-status}" if status < 0 else f"exit status {status}"
                    say(f"The {child.name} stopped ({cause}). Starting it again.")
            if child.restart_at is not None and child.restart_at <= now:
                self._spawn(child)

    def kill_hung(self, patience: float) -> None:
        """Kill each child that once answered and has not for `patience` seconds. `tend` restarts it."""
        for child in self.children:
            if child.process and child.answers:
                answer = child.answers(child.process.pid)
                if answer and child.answered is None:
                    log.info("The %s (pid %d) answers.", child.name, child.process.pid)
                if answer or (answer is None and child.answered is not None):
                    child.answered = time.monotonic()
                elif child.answered is not None and time.monotonic() - child.answered > patience:
                    say(f"The {child.name} has not answered for {patience:g} seconds.")
                    child.send(signal.SIGKILL)
                    child.answered = None

    def stop(self, children: list[Child], grace: float) -> None:
        """Ask `children` to finish, and kill what is left of them after `grace` seconds."""
        processes = [child.process for child in children if child.process]
        family = [member.pid for process in processes for member in psutil.Process(process.pid).children()]
        for process in processes:
            process.terminate()
        _wait(lambda: all(process.poll() is not None for process in processes), grace)
        for child in children:
            self._bury(child)
        _wait(lambda: not any(map(is_alive, family)), STEADY_SECONDS)

    def close(self) -> None:
        self.stop(self.children, grace=2)
        self.reaper.communicate()

    def _spawn(self, child: Child) -> None:
        child.process = subprocess.Popen(
            child.command,
            cwd=PACKAGE_ROOT,
            env=os.environ | child.env,
            stdin=subprocess.DEVNULL,
            pass_fds=child.fds,
            process_group=0,
        )
        child.started, child.restart_at, child.answered = time.monotonic(), None, None
        self._tell_reaper()
        if not child.once:
            say(f"Started the {child.name} (pid {child.process.pid}).")

    def _bury(self, child: Child) -> None:
        if child.process:
            child.send(signal.SIGKILL)
            child.process.wait()
            child.process = None
            self._tell_reaper()

    @staticmethod
    def _start_reaper() -> subprocess.Popen[bytes]:
        command = [sys.executable, "-I", "-S", reaper.__file__]
        return subprocess.Popen(command, stdin=subprocess.PIPE, bufsize=0, start_new_session=True)

    def _tell_reaper(self) -> None:
        groups = [child.process.pid for child in self.children if child.process]
        line = json.dumps([groups, self.scratch and str(self.scratch)]) + "\n"
        assert self.reaper.stdin
        with contextlib.suppress(BrokenPipeError):
            self.reaper.stdin.write(line.encode())


def _wait(condition: Callable[[], bool], seconds: float) -> None:
    deadline = time.monotonic() + seconds
    while not condition() and time.monotonic() < deadline:
        time.sleep(0.05)
