"""Work that goes to a worker shows in a tray, can be cancelled, and arrives by itself."""

import pytest
from playwright.sync_api import expect

from tests.faults.scenes import frozen, slots_for_requests
from tests.live import Stack


@pytest.fixture(scope="module")
def stack(chromium, tmp_path_factory):
    with Stack(tmp_path_factory.mktemp("stack"), {"ROBUSTPOP_INLINE_PAIRS": 0}, workers=1) as stack:
        yield stack


def test_a_link_holder_cancels_one_download_and_gets_another(stack, visitor, new_visitor, document):
    run = visitor.run(visitor.api.add_instance(document))
    link = visitor.api.post(f"runs/{run['id']}/links/", {"hide_names": False})
    stranger = new_visitor(signed_in=False)
    page = stranger.open(f"/shared/{link['token']}")
    tray = page.get_by_role("region", name="Work in progress")
    stranger.settle()

    def ask_for(name):
        page.get_by_role("button", name="Download", exact=True).click()
        page.get_by_role("link", name=name).click()

    with page.expect_download() as download, frozen(stack, slots_for_requests(stack)):
        ask_for("Excel workbook")
        expect(tray).to_contain_text("Preparing the workbook")
        stranger.check_page("wait")
        tray.get_by_role("button", name="Cancel").click()
        expect(tray).to_be_empty()
        ask_for("CSV")
        expect(tray).to_contain_text("Preparing the CSV file")
    assert download.value.suggested_filename == "Projects-result.csv"
    assert b"Ada,Bridge" in download.value.path().read_bytes()
    expect(tray).to_be_empty()

    with frozen(stack, slots_for_requests(stack)):
        with page.expect_popup() as opened:
            ask_for("Report to print")
        expect(opened.value.get_by_role("region", name="Work in progress")).to_contain_text(
            "Preparing the report"
        )
    expect(opened.value.get_by_text("To print this report")).to_be_visible()
    opened.value.close()

    stranger.allow_status(404)
    visitor.api.request("DELETE", f"links/{link['id']}/")
    ask_for("CSV")
    expect(tray.get_by_role("alert")).to_contain_text("This link does not work")
    stranger.check_page("wait-failed")
