"""Real Chromium against a real server, broker and worker.

    def test_a_result(visitor, document):
        instance = visitor.api.add_instance(document)    # visitor.api is a tests.live.Client
        run = visitor.run(instance)                      # submitted, and waited for
        page = visitor.open(f"/runs/{run['id']}")
        expect(page.get_by_role("heading", level=1)).to_have_text("Projects")
        visitor.check_page("result")                     # axe-core, and no sideways scrolling

`visitor` has just signed up. `new_visitor()` makes another, and `new_visitor(signed_in=False)` a stranger.
A test fails on any console error or request to another host; `visitor.allow_status(404)` expects a refusal.
With SCREENSHOTS set to a folder, `check_page(name)` saves the page there: wide and narrow, light and dark.
With LAG_MS set, say to 300, scripts and API requests are late by up to that much, which brings out races.
Pages draw the same seeds on every run. Set PAGE_SEED to a number for others: a test must hold for any.
Build the frontend first: `npm ci && npm run build` in frontend/.

The address changes before the page does. So after a click, `expect` something that only the next page has,
before reading `page.url`, calling the API, reloading, or using a locator that both pages match.
"""

import contextlib
import os
from pathlib import Path

import pytest
from playwright.sync_api import Error, expect, sync_playwright

from tests.live import QUIET, ROOT, Stack, find_chromium

AXE = ROOT / "frontend/node_modules/axe-core/axe.min.js"
WIDE, NARROW = {"width": 1280, "height": 860}, {"width": 390, "height": 800}
PATIENCE_MS = 60_000
NEXT_PAINT = "() => new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))"
UNEVEN_FETCH = """const send = window.fetch;
window.fetch = (...request) =>
  new Promise(done => setTimeout(done, Math.random() * LAG_MS)).then(() => send(...request));"""
SEEDED_DRAWS = """crypto.getRandomValues = words => {
  for (const k of words.keys())
    words[k] = sessionStorage.drawn = Math.imul(sessionStorage.drawn ?? PAGE_SEED, 1664525) + 1013904223;
  return words;
};"""

expect.set_options(timeout=PATIENCE_MS)


class Visitor:
    """One person in a browser of their own."""

    def __init__(self, browser, stack, signed_in, **options):
        self.url = stack.url
        # Without motion, axe never measures the contrast of something that is still fading in.
        usual = {"base_url": stack.url, "viewport": WIDE, "reduced_motion": "reduce"}
        self.context = browser.new_context(**usual | options)
        self.context.set_default_timeout(PATIENCE_MS)
        self.faults, self._allowed = [], []
        self.context.on("console", self._on_console)
        self.context.on("weberror", lambda error: self.faults.append(f"Uncaught: {error.error}"))
        self.context.on("request", self._on_request)
        self.api = stack.sign_up() if signed_in else None
        if self.api:
            cookies = self.api.session.cookies
            self.context.add_cookies([{"name": c.name, "value": c.value, "url": self.url} for c in cookies])
        self.context.add_init_script(SEEDED_DRAWS.replace("PAGE_SEED", os.environ.get("PAGE_SEED", "1")))
        self.page = self.context.new_page()
        if lag := os.environ.get("LAG_MS"):
            self.context.add_init_script(UNEVEN_FETCH.replace("LAG_MS", lag))
            # Pages arrive as scripts. Chromium's own throttling would undo `set_offline`.
            self.context.route("**/assets/*.js", self._late)

    def _late(self, route):
        with contextlib.suppress(Error):  # The page may have gone meanwhile.
            route.request.frame.wait_for_timeout(int(os.environ["LAG_MS"]))
        with contextlib.suppress(Error):
            route.continue_()

    def open(self, path):
        self.page.goto(path)
        return self.page

    def run(self, instance, **options):
        """A finished run of all the instance's versions."""
        run = self.api.wait(self.api.submit(instance, **options))
        assert run["state"] == "finished", run
        return run

    def choose(self, box, name, typed=None):
        """Pick a name in a search box. Labels match whole: the page being left may have a similar box."""
        self.page.get_by_role("combobox", name=box, exact=True).fill(typed or name)
        offered = self.page.get_by_role("listbox", name="Names found")
        offered.get_by_role("option", name=name, exact=True).click()

    def allow_status(self, *statuses):
        """Chromium logs every refused request as an error. These are expected."""
        self._allowed += [f"status of {status}" for status in statuses]

    def allow_error(self, text):
        self._allowed.append(text)

    def settle(self):
        expect(self.page.locator("h1").first).to_be_attached()
        expect(self.page.locator(".state.loading, [aria-busy=true]")).to_have_count(0)

    def check_page(self, name=None):
        """Once loaded, the page has no serious axe-core violation, light or dark, and fits a phone."""
        self.settle()
        page, size = self.page, self.page.viewport_size
        if not page.evaluate("'axe' in window"):
            page.evaluate(AXE.read_text() + ";null")
        for scheme, viewport, rules in (("light", WIDE, None), ("dark", NARROW, ["color-contrast"])):
            self._show(scheme, viewport)
            self._screenshot(name, f"{scheme}-{viewport['width']}")
            violations = page.evaluate("rules => axe.run(rules ? {runOnly: rules} : {})", rules)["violations"]
            serious = [
                f"{violation['id']} at {node['html'][:200]}: {node['failureSummary']}"
                for violation in violations
                if violation["impact"] in ("serious", "critical")
                for node in violation["nodes"][:3]
            ]
            assert not serious, "\n".join(serious)
            excess = page.evaluate("document.documentElement.scrollWidth - innerWidth")
            assert excess <= 0, f"The page is {excess} px too wide for {viewport['width']} px."
        self._show("light", size)

    def _show(self, scheme, viewport):
        self.page.emulate_media(color_scheme=scheme)
        self.page.set_viewport_size(viewport)
        self.page.evaluate(NEXT_PAINT)

    def _screenshot(self, name, look):
        if name and (folder := os.environ.get("SCREENSHOTS")):
            self.page.screenshot(path=Path(folder) / f"{name}-{look}.png", full_page=True)

    def _on_console(self, message):
        if message.type == "error" and not any(text in message.text for text in self._allowed):
            self.faults.append(f"Console: {message.text} ({message.location['url']})")

    def _on_request(self, request):
        if not request.url.removeprefix("blob:").startswith((f"{self.url}/", "data:")):
            self.faults.append(f"Request to another host: {request.url}")


@pytest.fixture(scope="session")
def chromium():
    path = find_chromium()
    if path is None:
        pytest.skip("no Chromium on PATH; install it, or set CHROMIUM to its path")
    if not AXE.exists() or not (ROOT / "robustpop_site/static/app/index.html").exists():
        pytest.fail("Build the frontend first: npm ci && npm run build, in frontend/.")
    return path


@pytest.fixture(scope="session")
def stack(chromium, tmp_path_factory):
    with Stack(tmp_path_factory.mktemp("stack")) as stack:
        yield stack


# Playwright keeps an event loop running, beside which Django refuses database work, so it ends with a module.
@pytest.fixture(scope="module")
def browser(chromium):
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=QUIET)
        yield browser
        browser.close()


@pytest.fixture
def new_visitor(browser, stack):
    """Further options go to Playwright's `new_context`."""
    visitors = []

    def make(signed_in=True, **options):
        visitors.append(Visitor(browser, stack, signed_in, **options))
        return visitors[-1]

    yield make
    faults = [fault for visitor in visitors for fault in visitor.faults]
    for visitor in visitors:
        visitor.context.close()
    assert not faults, "\n".join(faults)


@pytest.fixture
def visitor(new_visitor):
    return new_visitor()


@pytest.fixture
def document():
    return {
        "model": "one-sided",
        "agents": {
            "Ada": ["Robot", "Bridge", "Garden"],
            "Ben": ["Robot", "Garden"],
            "Cy": ["Garden", "Kiln"],
        },
        "jobs": {"Robot": {}, "Bridge": {}, "Garden": {}, "Kiln": {}},
    }
