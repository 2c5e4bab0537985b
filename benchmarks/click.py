"""From a click on Run to the result on the page, in real Chromium against a warm server on loopback.

    python -m benchmarks.click [FILE...]

Each case is an instance of its own, run with the page's defaults; the cases are public data from ../shared,
or else each FILE. "Margin in 10 s" is that of a run with the same options and a time limit of 10 seconds,
which is used in full. Build the frontend first.
"""

import argparse
import statistics
import tempfile
from pathlib import Path

from playwright.sync_api import Page, sync_playwright

from solver import Instance
from solver.formats import Options, read
from tests.conftest import SHARED
from tests.live import QUIET, Client, Stack, find_chromium

WARM_UPS, CLICKS = 1, 5
TARGET_SECONDS = 3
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


def public_cases() -> dict[str, Instance]:
    folder = SHARED / "data/preflib"
    cases = {
        "AGH 2003, 17 seats a course": read(folder / "00009-00000001.soc", Options(capacity=17)).instance
    }
    for year in (1, 7, 8):
        lists = folder / f"00038-0000000{year}.soi"
        cases[f"Glasgow year {year}, with supervisors"] = read(
            lists, capacities=[lists.with_suffix(".dat")]
        ).instance
    return cases


def row(page: Page, user: Client, name: str, contents: Instance) -> str:
    instance = user.add_instance(contents.to_dict())
    times = [click(page, instance["id"]) for _ in range(WARM_UPS + CLICKS)][WARM_UPS:]
    run = user.get(f"runs/{page.url.split('/')[4]}/")
    full = user.wait(user.submit(instance, **run["options"] | {"until_stalled": False}))
    margins = [each["summary"]["worst_margin"] or 0 for each in (run, full)]
    placed = f"{run['summary']['placed']} of {run['summary']['people']}"
    seconds = f"{statistics.median(times):.2f} | {max(times):.2f} | ≤ {TARGET_SECONDS}"
    return f"| {name} | {placed} | {margins[0]} | {margins[1]} | {seconds} |"


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("files", nargs="*", type=Path, metavar="FILE")
    cases = {file.name: read(file).instance for file in parser.parse_args().files} or public_cases()
    with tempfile.TemporaryDirectory() as folder, Stack(folder) as stack, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=find_chromium(), args=QUIET)
        user, context = stack.sign_up(), browser.new_context(base_url=stack.url)
        context.add_cookies(
            [{"name": c.name, "value": c.value, "url": stack.url} for c in user.session.cookies]
        )
        page = context.new_page()
        print("| case | placed | margin | margin in 10 s | median, s | slowest, s | target, s |")
        print("|---|---|---|---|---|---|---|")
        for name, contents in cases.items():
            print(row(page, user, name, contents))


if __name__ == "__main__":
    main()
