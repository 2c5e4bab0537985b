"""From a real file to chances, a draw, and a download that the offered verifier accepts."""

import re
import subprocess
import sys

import pytest
from playwright.sync_api import expect

from solver.formats import read


def press(page, name):
    page.mouse.move(0, 0)  # The last click may have left it on a term, whose definition covers the button.
    page.get_by_role("button", name=name, exact=True).click()


def save(page, link, path):
    press(page, "Download")
    with page.expect_download() as download:
        page.get_by_role("link", name=link).click()
    download.value.save_as(path)
    return str(path)


@pytest.mark.parametrize(
    ("name", "people", "margin"),
    [("00009-00000001.soc", 146, "18 votes"), ("00038-00000007.soi", 51, "1 vote")],
)
def test_no_popular_allocation_leads_to_a_verified_draw(
    visitor, new_visitor, shared, tmp_path, name, people, margin
):
    """AGH's courses at 17 seats, and Glasgow's year 7 with its supervisors, with no option changed."""
    lists = shared / "data/preflib" / name
    seats = lists.with_suffix(".dat")
    if not seats.exists():
        seats = tmp_path / "seats.csv"
        seats.write_text("Place,Capacity\n" + "".join(f"{job},17\n" for job in read(lists).instance.jobs))
    page = visitor.open("/new")
    page.get_by_label("File of choices").set_input_files(lists)
    expect(page.get_by_text(f"Read {people} people").first).to_be_visible()
    page.get_by_label("File of capacities").set_input_files(seats)
    expect(
        page.get_by_text(re.compile(r"Read \d+ people.*(153 seats|group|supervisor)")).first
    ).to_be_visible()
    press(page, "Create the instance")
    press(page, "Run")
    expect(page.get_by_role("heading", name=f"win by {margin}, among {people} people")).to_be_visible()
    placed = page.locator(".stat", has_text="People placed").locator(".stat-value")
    expect(placed).to_have_text(str(people))
    expect(page.get_by_role("heading", name="Why none is popular")).to_be_visible()
    visitor.check_page(f"none-{people}")
    page.get_by_role("link", name="See what beats this one").click()
    expect(page.get_by_role("region", name="The vote in")).to_contain_text(f"Loses by {margin.split()[0]}")
    page.get_by_role("link", name="Result", exact=True).click()

    press(page, "See the lottery")
    expect(page.get_by_role("table", name="Chances by person")).to_contain_text("%")
    expect(page.get_by_role("img", name=f"The chances of {people} people")).to_be_visible()
    expect(page.get_by_role("table", name="Allocation by person")).to_have_count(0)

    press(page, "Draw")
    page.get_by_role("dialog").get_by_label("Seed").fill("2718")
    page.keyboard.press("Enter")
    expect(page.get_by_role("table", name="Draws")).to_contain_text("2718")
    expect(placed).to_have_text(str(people))
    expect(page.get_by_role("table", name="Chances by person")).to_contain_text("Drawn")
    visitor.check_page(f"drawn-{people}")

    files = save(page, "verify.py", tmp_path / "verify.py"), save(page, "JSON with", tmp_path / "result.json")
    checked = subprocess.run([sys.executable, "-I", "-S", *files], capture_output=True, text=True, check=True)
    proved = checked.stdout.partition("Not checked")[0]
    assert "the seed '2718' draws" in proved and "the lottery's margin" in proved

    link = visitor.api.post(f"runs/{page.url.split('/')[4]}/links/", {"hide_names": True})
    stranger = new_visitor(signed_in=False).open(link["url"])
    expect(stranger.get_by_role("table", name="Draws")).to_contain_text("2718")
    expect(stranger.get_by_role("button", name="Draw again")).to_have_count(0)
