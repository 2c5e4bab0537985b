"""Kills the server's processes if the supervisor dies without stopping them, as under `kill -9`.

The supervisor writes one JSON line to our standard input whenever its children change. The input ends when
the supervisor does, however that happens. This file runs as a script, on the standard library alone.
"""

import contextlib
import json
import os
import shutil
import signal
import sys


def main() -> None:
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        signal.signal(number, signal.SIG_IGN)
    groups, folder = [], None
    for line in sys.stdin:
        groups, folder = json.loads(line)
    for group in groups:
        with contextlib.suppress(OSError):
            os.killpg(group, signal.SIGKILL)
    if folder:
        shutil.rmtree(folder, ignore_errors=True)


if __name__ == "__main__":
    main()
