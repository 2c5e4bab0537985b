"""The run's page says what is happening while real processes fail."""

import pytest
from playwright.sync_api import expect

from tests.faults.scenes import BRISK, FOREVER, SMALL, crowded, frozen, searching
from tests.live import Stack


@pytest.fixture(scope="module")
def stack(chromium, tmp_path_factory):
    settings = BRISK | {"ROBUSTPOP_RUN_ATTEMPTS": 2}
    with Stack(tmp_path_factory.mktemp("stack"), settings, redis_url="") as stack:
        yield stack


@pytest.mark.parametrize(
    ("child", "words"),
    [("broker", "The job queue is not answering"), ("quick worker", "No worker is running")],
)
def test_the_page_explains_a_wait_and_then_shows_the_result(stack, visitor, child, words):
    stack.wait_until_healthy()
    instance, process = visitor.api.add_instance(SMALL), stack.web.child(child)
    with frozen(stack, [process]):
        page = visitor.open(f"/instances/{instance['id']}")
        page.get_by_role("button", name="Run", exact=True).click()
        expect(page.get_by_text(words)).to_be_visible()
        visitor.check_page(f"run-without-{child.split()[-1]}")
    expect(page.get_by_role("table", name="Allocation by person")).to_contain_text("Ada")


def test_the_page_tells_of_lost_workers_and_offers_a_retry(stack, visitor):
    run = visitor.api.submit(visitor.api.add_instance(crowded()), time_limit=FOREVER)
    page = visitor.open(f"/runs/{run['id']}")
    attempt, slot = searching(stack, run)
    slot.kill()
    expect(page.get_by_text("attempt 2 of 2")).to_be_visible()
    searching(stack, run, after=attempt)[1].kill()
    expect(page.get_by_text("The worker stopped in the middle of this run, 2 times")).to_be_visible()
    visitor.check_page("run-failed")

    page.get_by_role("button", name="Retry", exact=True).click()
    expect(page.get_by_text("Working on it")).to_be_visible()
    expect(page.get_by_text("Best so far loses by")).to_be_visible()
    page.get_by_role("button", name="Stop and keep the best so far").click()
    expect(page.get_by_role("table", name="Allocation by person")).to_be_visible()
