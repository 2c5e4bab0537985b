"""From a click on Run to the result on the page, in real Chromium against a warm server on loopback.

    python -m benchmarks.click FILE...

Each FILE is an instance of its own. Build the frontend first.
"""

import argparse
import os
import shutil
import statistics
import tempfile
from pathlib import Path

from playwright.sync_api import Page, sync_playwright

from solver.formats import read
from tests.live import Stack

WARM_UPS, CLICKS = 3, 10
QUIET = ["--disable-quic", "--disable-background-networking", "--disable-component-update", "--disable-sync"]
# Timed inside the page, up to the frame that shows a row of the allocation.
CLICK = """button => new Promise(done => {
  const start = performance.now();
  const look = () => location.pathname.startsWith("/runs/") && document.querySelector("table tbody td")
    && document.body.innerText.includes("Download")
    ? done(performance.now() - start) : requestAnimationFrame(look);
  button.click();
  look();
})"""


def click(page: Page, instance_id: str) -> float:
    page.goto(f"/instances/{instance_id}", wait_until="networkidle")
    seconds = page.get_by_role("button", name="Run", exact=True).evaluate(CLICK) / 1000
    assert page.get_by_role("table", name="Allocation by person").is_visible()
    return seconds


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("files", nargs="+", type=Path, metavar="FILE")
    files = parser.parse_args().files
    print(f"{os.cpu_count()} cores; load average before the start {os.getloadavg()[0]:.1f}.")
    with tempfile.TemporaryDirectory() as folder, Stack(folder) as stack, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=QUIET)
        user, context = stack.sign_up(), browser.new_context(base_url=stack.url)
        context.add_cookies(
            [{"name": c.name, "value": c.value, "url": stack.url} for c in user.session.cookies]
        )
        page = context.new_page()
        for file in files:
            instance = user.add_instance(read(file).instance.to_dict())
            times = [click(page, instance["id"]) for _ in range(WARM_UPS + CLICKS)][WARM_UPS:]
            print(f"{file.name}: median {statistics.median(times):.2f} s, slowest {max(times):.2f} s")


if __name__ == "__main__":
    main()
