import pytest
from django.core.management import CommandError, call_command
from django.db import connection


def test_a_backup_never_overwrites_and_leaves_postgresql_to_pg_dump(db, tmp_path):
    (tmp_path / "precious").write_text("Keep me")
    with pytest.raises(CommandError, match="already exists" if connection.vendor == "sqlite" else "pg_dump"):
        call_command("backup", tmp_path)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["Keep me"]
