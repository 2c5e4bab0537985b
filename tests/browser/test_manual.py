"""The manual, which needs no account."""

import re

from playwright.sync_api import expect

from tests.browser.conftest import NEXT_PAINT
from tests.live import ROOT


def test_a_stranger_reads_the_manual_and_takes_the_tutorials_file(new_visitor):
    stranger = new_visitor(signed_in=False)
    page = stranger.open("/manual")
    page.get_by_role("article").get_by_role("link", name="What to choose").click()
    expect(page.get_by_role("heading", level=1)).to_have_text("What to choose")
    stranger.check_page("manual-choosing")
    page.get_by_role("link", name="Most evenly filled").click()
    expect(page.get_by_role("heading", name="Even sizes")).to_be_in_viewport()

    contents = page.get_by_role("navigation", name="Manual")
    contents.get_by_role("link", name="Tutorial").click()
    with page.expect_download() as download:
        page.get_by_role("link", name="examples/responses.csv").click()
    assert download.value.suggested_filename == "responses.csv"
    assert download.value.path().read_bytes() == (ROOT / "examples/responses.csv").read_bytes()

    contents.get_by_role("link", name="Generator and examples").click()
    expect(page.get_by_role("article").get_by_role("img")).not_to_have_js_property("naturalWidth", 0)
    page.emulate_media(media="print")
    expect(contents).to_be_hidden()


def test_a_term_leads_to_its_entry_in_the_glossary(new_visitor):
    page = new_visitor(signed_in=False).open("/")
    term = page.get_by_role("button", name="least unpopular")
    term.scroll_into_view_if_needed()
    page.evaluate(NEXT_PAINT)  # A scroll, which is announced at the next frame, closes a definition.
    term.hover()
    definition = page.get_by_role("tooltip").inner_text()
    with page.context.expect_page() as opened:
        page.get_by_role("link", name="More in the manual").click()
    expect(opened.value).to_have_url(re.compile("/manual/glossary#least-unpopular$"))
    expect(opened.value.get_by_text(definition)).to_be_in_viewport()
