import csv
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from robustpop_site.accounts.services import create_token
from tests.live import ROOT


@pytest.mark.skipif(not shutil.which("curl"), reason="curl is not installed")
def test_the_curl_example_runs_as_written(live_server, owner, tmp_path):
    [script] = re.findall(r"```sh\n(.*?)```", (ROOT / "docs/api.md").read_text(), re.DOTALL)
    variables = {
        "SERVER": live_server.url,
        "TOKEN": create_token(user=owner, name="Example")[1],
        "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}",
    }
    done = subprocess.run(
        ["sh", "-c", script], cwd=tmp_path, env=variables, capture_output=True, text=True, timeout=180
    )
    assert done.returncode == 0, done.stderr
    assert "No other allocation would win a vote" in done.stdout
    _, *rows = csv.reader((tmp_path / "allocation.csv").read_text("utf-8-sig").splitlines())
    assert [row[:2] for row in rows] == [["Ada", "Bridge"], ["Ben", "Robot"], ["Cy", "Garden"]]
