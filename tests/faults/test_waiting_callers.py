"""Callers who wait for a worker, on a web server that has a single thread."""

from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.faults.scenes import BRISK, FOREVER, SMALL, freeze, query, slots_for_requests
from tests.live import Client, Stack, wait_for

CALLERS = 12


@pytest.fixture(scope="module")
def stack(tmp_path_factory):
    tight = {"ROBUSTPOP_WEB_PROCESSES": 1, "ROBUSTPOP_WEB_THREADS": 1, "ROBUSTPOP_INLINE_PAIRS": 0}
    tight["ROBUSTPOP_QUICK_SECONDS"] = FOREVER  # A small run must not move to the long lane, which is frozen.
    with Stack(tmp_path_factory.mktemp("stack"), BRISK | tight, workers=1) as stack:
        yield stack


def test_the_site_answers_while_they_wait_and_all_get_one_file_though_the_worker_is_killed(stack, user):
    run = user.wait(user.submit(user.add_instance(SMALL)))
    link = user.post(f"runs/{run['id']}/links/")
    slots = slots_for_requests(stack)
    workers = {slot.parent() for slot in slots}
    freeze(stack, slots)
    waiting = "SELECT count(*), count(DISTINCT t.job_id) FROM jobs_ticket t, jobs_source s "
    waiting += "WHERE s.job_id = t.job_id AND object_id = ?"

    with ThreadPoolExecutor(CALLERS) as pool:
        path = f"shared/{link['token']}/export/?format=xlsx"
        downloads = [pool.submit(Client(stack.url).request, "GET", path) for _ in range(CALLERS)]
        try:
            wait_for(lambda: query(stack, waiting, link) == (CALLERS, 1), "all to wait for one job")
            assert user.get("instances/")["count"] == 1
            assert user.wait(user.submit(user.add_instance(SMALL)))["state"] == "finished"
            assert not any(download.done() for download in downloads)
        finally:
            for worker in workers:
                worker.kill()
    [(status, file)] = {(download.result().status_code, download.result().content) for download in downloads}
    assert status == 200 and file.startswith(b"PK")
