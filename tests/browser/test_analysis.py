import re
from xml.etree import ElementTree

import pytest
from playwright.sync_api import expect

from solver.examples.generator import generate

JOBS = {"Robot": {}, "Bridge": {}, "Garden": {}, "Kiln": {}}
LISTS = {"Ada": ["Robot", "Bridge", "Kiln"], "Ben": ["Robot", "Garden"], "Cy": ["Kiln", "Garden"]}


@pytest.fixture
def documents():
    """Ada's second and third choices change places. Either she or Ben gets Robot."""
    second = {**LISTS, "Ada": ["Robot", "Kiln", "Bridge"]}
    return [{"model": "one-sided", "agents": lists, "jobs": JOBS} for lists in (LISTS, second)]


@pytest.fixture
def instance(visitor, documents):
    return visitor.api.add_instance(*documents)


@pytest.fixture
def run(visitor, instance):
    """Ada has Bridge, Ben Robot and Cy Kiln."""
    return visitor.run(instance, bans=[["Ben", "Garden"]])


def headline(page):
    return page.locator(".verdict h2")


def rows(page, table):
    return page.get_by_role("table", name=table, exact=True).locator("tbody tr")


def test_votes_against_an_uploaded_and_an_edited_allocation(visitor, run):
    visitor.allow_status(400)
    page = visitor.open(f"/runs/{run['id']}/votes")
    page.get_by_role("button", name="Upload an allocation").click()
    page.get_by_label("Or paste it").fill("Ada: Kiln\nBen: Moon")
    page.get_by_role("button", name="Save", exact=True).click()
    expect(page.get_by_role("alert")).to_contain_text(re.compile("line 2.*Moon"))
    page.get_by_label("File").set_input_files(
        {
            "name": "last year.csv",
            "mimeType": "text/csv",
            "buffer": b"Person,Place\nAda,Kiln\nBen,Robot\nCy,Garden\n",
        }
    )
    page.get_by_role("button", name="Save", exact=True).click()
    expect(headline(page)).to_have_text("This result wins against last year.csv in 1 version and ties in 1.")
    expect(page.get_by_role("region", name="The vote in Version 1")).to_contain_text("Wins by 2")
    expect(page.get_by_role("region", name="The vote in Version 2")).to_contain_text("Tie")
    page.get_by_role("radio", name="Flips").click()
    expect(rows(page, "Voters")).to_have_text([re.compile("Ada.*for.*2nd → 3rd.*against.*3rd → 2nd")])
    page.get_by_label("Vote labels").click()
    expect(page.get_by_role("img", name="Chains of moves")).to_contain_text("(−1, 0)")
    visitor.check_page("votes")
    with page.expect_download() as download:
        page.get_by_role("button", name="Download chains as SVG").click()
    assert "for by 2 (2 to 0)" in "".join(ElementTree.parse(download.value.path()).getroot().itertext())

    page.get_by_role("button", name="Edit one by hand").click()
    dialog = page.get_by_role("dialog")
    dialog.get_by_label("Place of Ada").select_option(label="1st: Robot")
    expect(dialog).to_contain_text("Robot has room for 1 but is given 2")
    dialog.get_by_label("Place of Ben").select_option(label="No place")
    expect(dialog).to_contain_text("Beaten by 1")
    visitor.check_page("edit-by-hand")
    dialog.get_by_role("button", name="Save as a new allocation").click()
    expect(headline(page)).to_have_text("This result ties with Edited by hand in both versions.")
    page.reload()
    expect(headline(page)).to_have_text("This result ties with Edited by hand in both versions.")


def test_the_matrix_opens_each_vote_and_takes_in_another_instance(visitor, instance, run, documents):
    visitor.api.post(f"instances/{instance['id']}/matchings/", {"name": "Poor", "pairs": [["Ada", "Kiln"]]})
    visitor.api.add_instance({**documents[0], "agents": {**LISTS, "Cy": ["Garden"]}}, name="Autumn")
    page = visitor.open(f"/instances/{instance['id']}/matrix")
    expect(rows(page, "Allocations and versions").first).to_contain_text(
        re.compile("Result 1.*Popular.*Popular.*321.33")
    )
    visitor.check_page("matrix")
    page.get_by_role("link", name=re.compile("Beaten by 3.*Poor in Version 2")).click()
    expect(headline(page)).to_have_text("Poor loses to its strongest rival (Version 2) in both versions.")
    page.go_back()

    page.get_by_role("button", name="Rename or delete Poor").click()
    page.get_by_role("button", name="Delete", exact=True).click()
    page.get_by_role("button", name="Delete for good").click()
    expect(rows(page, "Allocations and versions")).to_have_count(4)

    page.get_by_role("button", name="Another instance").click()
    visitor.choose("Instance", "Autumn", typed="aut")
    expect(page.get_by_label("Its version")).to_be_visible()
    page.get_by_role("button", name="Add the version").click()
    page.get_by_role("link", name=re.compile("Not feasible.*Result 1 in Autumn: Version 1")).click()
    expect(page.get_by_role("region", name="The vote in Autumn: Version 1")).to_contain_text(
        "Cy is given Kiln but does not list it"
    )
    visitor.check_page("compare")
    page.get_by_role("button", name="Solve together").click()
    page.wait_for_url(re.compile("/runs/"))
    assert len(visitor.api.get(f"runs/{page.url.split('/')[-1]}/")["versions"]) == 3


def test_why_not(visitor, instance, run):
    page = visitor.open(f"/runs/{run['id']}/why")
    page.get_by_role("link", name="Why didn’t Ada get Robot?").click()
    expect(headline(page)).to_have_text("Ada has Bridge. Robot went to Ben.")
    expect(page.locator(".verdict")).to_contain_text("Without the pins and bans, at least one")

    other = visitor.run(instance, bans=[["Cy", "Garden"]])
    placed = {row["person"]: row["place"] for row in visitor.api.get(f"runs/{other['id']}/rows/")["results"]}
    asker, holder = ("Ada", "Ben") if placed["Ben"] == "Robot" else ("Ben", "Ada")
    visitor.open(f"/runs/{other['id']}/why")
    visitor.choose("Person", asker, typed=asker.lower())
    page.get_by_role("button", name="1st Robot").click()
    expect(page.locator(".verdict")).to_contain_text(f"In the one found, {holder} would be worse off")
    expect(rows(page, "Voters").filter(has_text=holder)).to_contain_text("pays")
    visitor.check_page("why")
    page.get_by_role("button", name="Run again with this pair pinned").click()
    page.wait_for_url(re.compile("/runs/[^/]+$"))
    options = visitor.api.get(f"runs/{page.url.split('/')[-1]}/")["options"]
    assert (options["pins"], options["bans"]) == ([[asker, "Robot"]], [["Cy", "Garden"]])


def test_one_click_makes_the_fragile_change_a_version(visitor, run):
    page = visitor.open(f"/runs/{run['id']}/fragility")
    expect(headline(page)).to_contain_text("For 2 of 3 people")
    expect(rows(page, "Fragility of each person")).to_have_text(
        [re.compile(x) for x in ("Ben.*1 step", "Cy.*1 step", "Ada.*never")]
    )
    visitor.check_page("fragility")
    page.get_by_role("button", name="Make a version of Cy’s change").click()
    page.get_by_role("link", name="See the vote").click()
    expect(page.get_by_role("region", name="The vote in Cy prefers Garden")).to_contain_text("Loses by 1")


def test_the_theory_shows_where_the_paper_goes_wrong(visitor):
    versions = [
        {"model": "one-sided", "agents": {"a1": own, "a2": ["b1"], "a3": ["b1", "b2"]}}
        for own in (["b2", "b1"], ["b1", "b2"])
    ]
    instance = visitor.api.add_instance(*versions)
    visitor.api.post(
        f"instances/{instance['id']}/matchings/", {"name": "Accepted", "pairs": [["a1", "b2"], ["a2", "b1"]]}
    )
    page = visitor.open(f"/runs/{visitor.run(instance)['id']}/theory")
    expect(
        page.get_by_text("In a robust popular allocation, a1 can hold b2. Nothing else is possible.")
    ).to_be_visible()
    page.get_by_label("Matching to follow").select_option(label="Accepted")
    expect(page.get_by_text("The paper’s condition is wrong here")).to_be_visible()
    expect(page.locator(".analysis-cases [aria-current]")).to_contain_text("Case 1b")
    visitor.check_page("theory")
    page.get_by_role("radio", name="Version 2").click()
    page.get_by_role("radio", name="Jobs").click()
    expect(rows(page, "Jobs").filter(has_text="b2")).to_contain_text("even")


def test_a_large_vote_under_a_link_that_hides_names(visitor, new_visitor):
    (version,) = generate(300, 40, model="two-sided", capacity=7, list_length=4)
    people = [f"Secret {number}" for number in range(300)]
    run = visitor.run(visitor.api.add_instance(version.renamed(agents=people).to_dict()), goal="stable")
    link = visitor.api.post(f"runs/{run['id']}/links/", {"hide_names": True})
    stranger = new_visitor(signed_in=False)
    page = stranger.open(f"/shared/{link['token']}/votes")
    expect(headline(page)).to_contain_text("This result wins against Serial dictatorship")
    expect(page.get_by_role("img", name="Chains by their totals")).to_be_visible()
    expect(page.get_by_role("button", name="Upload an allocation")).to_have_count(0)
    stranger.settle()
    person = rows(page, "Voters").last.locator("strong").inner_text()
    page.get_by_label("Focus on a person or place").fill(person)
    expect(page.get_by_role("img", name="Chains of moves")).to_contain_text(person)
    page.get_by_role("radio", name="Seats").click()
    expect(page.get_by_role("columnheader", name="Seat in")).to_be_visible()
    stranger.check_page("shared-votes")
    assert "Secret" not in page.content()
    expect(visitor.open(f"/runs/{run['id']}/theory").get_by_text("at most k", exact=True)).to_be_visible()
