"""Getting what was deleted for good out of SQLite's files.

`secure_delete` overwrites a deleted row, but two kinds of copy outlive it. The write-ahead log keeps old
pages until it is emptied. And a row that once moved between pages can leave its bytes in a page's unused
space, which only rewriting the file removes. The file's `user_version` says whether that is due.
"""

import contextlib
import os
import sqlite3
from collections.abc import Iterator

from django.db import connection, transaction

# A new database starts at 0, and so does one from a release that did not keep this mark.
REWRITE_DUE, CLEAN, BEING_REWRITTEN = range(3)
# Rewriting holds up every writer, so a larger file waits for the server's next start.
MOST_BYTES_WHILE_SERVING = 200_000_000
PATIENCE_SECONDS = 1.0


def note_deletion() -> None:
    """Call it in the transaction that deletes people's names for good."""
    if connection.vendor == "sqlite":
        with connection.cursor() as cursor:
            cursor.execute(f"PRAGMA user_version = {REWRITE_DUE}")
        transaction.on_commit(lambda: empty_log(PATIENCE_SECONDS), robust=True)


def empty_log(patience: float = 0) -> None:
    """Cut the log to nothing, unless readers hold it for more than `patience` seconds."""
    if connection.vendor == "sqlite":
        with _unless_busy(patience) as database:
            database.execute("PRAGMA wal_checkpoint(TRUNCATE)")


def rewrite_if_due(*, serving: bool) -> None:
    """Rewrite the file if anything was deleted for good since the last time."""
    if connection.vendor != "sqlite":
        return
    if serving and os.path.getsize(connection.settings_dict["NAME"]) > MOST_BYTES_WHILE_SERVING:
        return
    with _unless_busy(PATIENCE_SECONDS) as database:
        if _mark(database) == CLEAN:
            return
        database.execute(f"PRAGMA user_version = {BEING_REWRITTEN}")
        database.execute("VACUUM")
        database.execute("BEGIN IMMEDIATE")
        if _mark(database) == BEING_REWRITTEN:  # Otherwise more has been deleted meanwhile.
            database.execute(f"PRAGMA user_version = {CLEAN}")
        database.execute("COMMIT")
    empty_log(PATIENCE_SECONDS)


def _mark(database: sqlite3.Connection) -> int:
    return database.execute("PRAGMA user_version").fetchone()[0]


@contextlib.contextmanager
def _unless_busy(patience: float) -> Iterator[sqlite3.Connection]:
    """A connection that gives up far sooner than Django's would. The sweep tries again."""
    path = connection.settings_dict["NAME"]
    with contextlib.closing(sqlite3.connect(path, timeout=patience, isolation_level=None)) as database:
        try:
            yield database
        except sqlite3.OperationalError as error:
            if not error.sqlite_errorname.startswith("SQLITE_BUSY"):
                raise
