"""Backup and restore, by the commands in docs/operations.md, with a run under way."""

import shutil
import subprocess

from tests.faults.scenes import BRISK, FOREVER, SMALL, crowded, finishes_once, searching
from tests.live import Stack


def test_a_backup_of_a_running_server_restores_accounts_results_and_unfinished_runs(tmp_path):
    dump = tmp_path / "robustpop.dump"

    class Restored(Stack):
        def start(self):
            if url := self.env.get("DATABASE_URL"):
                subprocess.run(["pg_restore", "--no-owner", f"--dbname={url}", dump], check=True)
            super().start()

    restored = Restored(tmp_path / "new", BRISK, workers=1)
    with Stack(tmp_path / "old", BRISK, workers=1) as old:
        user = old.sign_up()
        small = user.add_instance(SMALL)
        done = user.wait(user.submit(small))
        result = user.get(f"runs/{done['id']}/result/")
        running = user.submit(user.add_instance(crowded()), time_limit=FOREVER)
        attempt, _ = searching(old, running)
        if url := old.env.get("DATABASE_URL"):
            subprocess.run(["pg_dump", "--format=custom", f"--file={dump}", url], check=True)
        else:
            old.manage("backup", restored.data_dir)
        user.submit(small)
    shutil.rmtree(old.folder)

    with restored:
        user = restored.sign_in(user.email)
        assert user.get("runs/")["count"] == 2
        assert (user.read(done), user.get(f"runs/{done['id']}/result/")) == (done, result)
        searching(restored, running, after=attempt)
        finishes_once(restored, user, running)
        assert user.wait(user.submit(small))["summary"] == done["summary"]
