import re
from xml.etree import ElementTree

from playwright.sync_api import expect

from solver.examples.generator import generate
from tests.faults.scenes import FOREVER, crowded

CROWDED = {
    "model": "one-sided",
    "agents": {name: ["Robot", "Bridge", "Kiln"] for name in ("Ada", "Ben", "Cy")},
}


def show(visitor, *documents, **options):
    run = visitor.run(visitor.api.add_instance(*documents), **options)
    visitor.open(f"/runs/{run['id']}")
    return visitor.page, run


def download(page, control):
    with page.expect_download() as started:
        control.click()
    return started.value.path().read_bytes()


def test_a_result_from_verdict_to_download(visitor, document):
    document["agents"] |= {"<b>李\x07": ["Kiln"], "__proto__": []}
    later = document | {"agents": document["agents"] | {"Ada": ["Bridge", "Robot", "Garden"]}}
    page, _ = show(visitor, document, later)
    expect(
        page.get_by_role("heading", name=re.compile("would win a vote.*in either version"))
    ).to_be_visible()
    rows = page.get_by_role("table", name="Allocation by person").locator("tbody tr")
    expect(rows).to_have_count(5)
    expect(rows.first).to_contain_text(re.compile("Ada.*Bridge.*2nd.*1st"))
    visitor.check_page("result")

    picture = ElementTree.fromstring(download(page, page.get_by_label("Download allocation as SVG")))
    assert {"Ada", "Bridge", "<b>李 ", "__proto__"} <= set(picture.itertext())
    page.get_by_role("button", name="Download", exact=True).click()
    assert b"Ada,Bridge,2,1" in download(page, page.get_by_role("link", name="CSV"))
    page.get_by_role("button", name="Download", exact=True).click()
    with page.expect_popup() as report:
        page.get_by_role("link", name="Report to print").click()
    expect(report.value.get_by_text("To print this report")).to_be_visible()
    expect(report.value.locator(".verdict")).to_have_css("border-left-width", "4px")

    rows.first.get_by_role("link", name="Ada").click()
    expect(page.get_by_text("Ada gets Bridge, their 2nd choice")).to_be_visible()
    page.reload()
    expect(page.get_by_text("Ada gets Bridge, their 2nd choice")).to_be_visible()
    page.get_by_label("Ranks as in").select_option("2")
    expect(page.get_by_text("Ada gets Bridge, their 1st choice")).to_be_visible()


def test_none_leads_from_the_clash_to_the_least_unpopular_allocation(visitor):
    page, _ = show(visitor, CROWDED, fallback=False)
    expect(page.get_by_role("img", name=re.compile("3 people.*2 seats"))).to_contain_text("Ada")
    page.get_by_role("button", name="Find the least unpopular allocation").click()
    expect(page.get_by_text("proved the least possible")).to_be_visible()
    expect(page.get_by_text("Beaten by 1", exact=True)).to_be_visible()
    visitor.check_page("result-none")


def test_pins_that_rule_out_an_answer_are_named_and_can_be_dropped(visitor, document):
    page, _ = show(visitor, document, pins=[["Cy", "Garden"], ["Ada", "Robot"], ["Ben", "Robot"]])
    expect(page.get_by_role("heading", name="No allocation at all can keep to your pins.")).to_be_visible()
    page.get_by_role("button", name="Run without the rules that cause it").click()
    expect(page.get_by_role("heading", name=re.compile("No other allocation would win"))).to_be_visible()
    expect(page.locator(".result-facts")).to_contain_text("PinsCy gets GardenSeed")


def test_a_thousand_people_are_a_summary_with_search_and_focus(visitor):
    (version,) = generate(1000, 30, model="two-sided", capacity=30, job_ties=0.2, longest_tie=3, skew=0.5)
    page, _ = show(visitor, version.to_dict(), goal="stable", time_limit=0)
    expect(page.get_by_text(re.compile("within the target of k = 3"))).to_be_visible()
    expect(page.get_by_text("With 1,000 people, the picture counts them")).to_be_visible()
    visitor.check_page("result-large")

    last = version.agents[-1]
    visitor.choose("Find a person or place", last)
    expect(page.locator("#picture").get_by_role("img")).to_contain_text(last)
    page.get_by_role("searchbox", name="Search people or places").fill(last)
    expect(page.get_by_role("table", name="Allocation by person").locator("tbody tr")).to_have_count(1)
    page.get_by_text("By place", exact=True).click()
    first = page.get_by_role("table", name="Allocation by place").locator("tbody tr").first
    first.get_by_role("button", name="and 22 more").click()
    expect(page.get_by_role("button", name=f"Only {version.jobs[0]}")).to_be_visible()
    expect(page.get_by_text("1–25 of 30")).to_be_visible()


def test_a_long_search_shows_its_verdict_and_can_be_cancelled_retried_and_stopped(visitor):
    run = visitor.api.submit(visitor.api.add_instance(crowded()), time_limit=FOREVER)
    page = visitor.open(f"/runs/{run['id']}")
    expect(page.get_by_role("heading", name=re.compile("Every allocation would lose"))).to_be_visible()
    expect(page.get_by_text("proved: none loses by less")).to_be_visible()
    visitor.check_page("result-progress")

    page.get_by_role("button", name="Cancel run").click()
    expect(page.get_by_role("heading", name="This run was cancelled.")).to_be_visible()
    page.get_by_role("button", name="Retry", exact=True).click()
    expect(page.get_by_role("heading", name="Looking for the least unpopular allocation")).to_be_visible()
    page.get_by_role("button", name="Stop and keep the best so far").click()
    expect(page.get_by_role("heading", name="The allocation that comes closest")).to_be_visible()


def test_comments_the_final_mark_and_running_again(visitor, document):
    page, run = show(visitor, document, pins=[["Ben", "Robot"]])
    page.get_by_label("Add a comment").fill("<i>Fair</i> to all")
    page.get_by_role("button", name="Post comment").click()
    expect(page.get_by_role("listitem").filter(has_text="<i>Fair</i> to all")).to_be_visible()
    page.get_by_role("button", name="Mark as final").click()
    page.get_by_role("dialog").get_by_role("button", name="Mark as final").click()
    expect(page.get_by_text("This is the final allocation.")).to_be_visible()

    page.get_by_role("button", name="Run again").click()
    page.get_by_role("dialog").get_by_label("Seed").fill("7")
    page.get_by_role("button", name="Run", exact=True).click()
    expect(page.get_by_role("link", name="another result")).to_have_attribute("href", f"/runs/{run['id']}")
    expect(page.locator(".result-facts")).to_contain_text(re.compile("Ben gets Robot.*Seed7"))
