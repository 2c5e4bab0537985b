"""What a server must get hold of before it starts: its port, its data folder and its database."""

import errno
import fcntl
import os
import socket
import tempfile
import time
from pathlib import Path
from typing import IO

from django.core.management import call_command
from django.db import DatabaseError, connection
from django.db.migrations.executor import MigrationExecutor

from robustpop_site.serve import CannotStart, say

# A server that was just killed needs a moment to let go of its port.
PATIENCE_SECONDS = 2
MIGRATION_LOCK = 0x526F6275


def listen(host: str, port: int) -> socket.socket:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    deadline = time.monotonic() + PATIENCE_SECONDS
    while True:
        try:
            return socket.create_server((host, port), family=family, backlog=2048)
        except OSError as error:
            if error.errno != errno.EADDRINUSE:
                raise CannotStart(f"Cannot listen on {host}, port {port}: {error.strerror}.") from error
            if time.monotonic() > deadline:
                raise CannotStart(
                    f"Port {port} is already in use. Stop the program that uses it, or choose another "
                    "with --port."
                ) from error
        time.sleep(0.1)


def lock_folder(folder: Path) -> IO[str]:
    """Claim the data folder for as long as the returned file is open, or this process lives."""
    file = (folder / "serve.lock").open("a+")
    try:
        fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        with file:
            file.seek(0)
            holder = file.read().strip()
        raise CannotStart(
            f"The data folder {folder} is in use by another RobustPop server (pid {holder}). "
            "Stop that one, or choose another folder with --data-dir."
        ) from None
    file.truncate(0)
    print(os.getpid(), file=file, flush=True)
    return file


def socket_folder() -> Path:
    """A new private folder. A socket's path holds about 100 bytes, and this one also goes into a URL."""
    parent = tempfile.gettempdir()
    usable = len(parent) <= 60 and parent.isascii() and not set(parent) & set("?#%@: ")
    return Path(tempfile.mkdtemp(prefix="robustpop-", dir=parent if usable else "/tmp"))


def migrations_pending() -> bool:
    try:
        executor = MigrationExecutor(connection)
        return bool(executor.migration_plan(executor.loader.graph.leaf_nodes()))
    except DatabaseError as error:
        raise CannotStart(f"Cannot open the database: {str(error).strip()}") from error
    finally:
        connection.close()


def migrate() -> None:
    if not migrations_pending():
        return
    say("Preparing the database…")
    try:
        if connection.vendor == "postgresql":  # Web servers that start together take turns.
            with connection.cursor() as cursor:
                cursor.execute("SELECT pg_advisory_lock(%s)", [MIGRATION_LOCK])
        call_command("migrate", interactive=False, verbosity=0, skip_checks=True)
    except DatabaseError as error:
        raise CannotStart(f"Cannot prepare the database: {str(error).strip()}") from error
    finally:
        connection.close()
