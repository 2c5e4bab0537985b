"""A large upload outlives the worker that is reading it."""

import psutil

from tests.faults.scenes import query
from tests.live import wait_for

PEOPLE = 40_000


def test_an_upload_whose_reader_is_killed_is_saved_once(stack, user):
    rows = "".join(f"Person {k},Place {k % 50},Place {50 + k % 7}\n" for k in range(PEOPLE))
    files = {"file": ("all.csv", "Name,1st,2nd\n" + rows)}
    upload = user.request("POST", "uploads/", files=files, data={"save": "true"}).json()
    reader = "SELECT pid FROM jobs_job j, jobs_source WHERE job_id = j.id AND object_id = ? AND pid > 0"
    (pid,) = wait_for(lambda: query(stack, reader, upload), "a worker to start reading", interval=0.01)
    psutil.Process(pid).kill()

    wait_for(lambda: user.get(f"uploads/{upload['id']}/")["state"] == "saved", "the upload to be saved")
    [instance] = user.get("instances/")["results"]
    assert (instance["agent_count"], instance["version_count"]) == (PEOPLE, 1)
