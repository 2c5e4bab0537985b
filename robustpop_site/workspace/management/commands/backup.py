import contextlib
import shutil
import sqlite3
import tempfile
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandError, CommandParser
from django.db import connection


class Command(BaseCommand):
    help = "Copy the SQLite database and the secret key into a new data folder. The server may be running."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("folder", type=Path, help="where the copy goes; it must not exist yet")

    def handle(self, *args: Any, folder: Path, **options: Any) -> None:
        if connection.vendor != "sqlite":
            raise CommandError("This server keeps its data in PostgreSQL. Back it up with pg_dump.")
        source = Path(connection.settings_dict["NAME"])
        if not source.is_file() or "runs_run" not in connection.introspection.table_names():
            raise CommandError(
                f"There is no database at {source}. Set ROBUSTPOP_DATA_DIR to the data folder."
            )
        if folder.exists():
            raise CommandError(f"{folder} already exists. Name a new folder.")
        try:
            folder.parent.mkdir(parents=True, exist_ok=True)
            # The folder gets its name only when it is whole.
            with tempfile.TemporaryDirectory(dir=folder.parent) as scratch:
                draft = Path(scratch) / "data"
                draft.mkdir(mode=0o700)
                with contextlib.closing(sqlite3.connect(draft / "robustpop.sqlite3")) as copy:
                    connection.connection.backup(copy)
                if (key := settings.DATA_DIR / "secret-key").exists():
                    shutil.copy(key, draft)
                draft.rename(folder)
        except (OSError, sqlite3.Error) as error:
            raise CommandError(f"Could not write {folder}: {error}") from error
        self.stdout.write(f"Saved. To restore it: robustpop serve --data-dir {folder}")
