"""From signing up to a checked result and its votes, through the real broker and worker."""

import re
import uuid

from playwright.sync_api import expect

from solver import check
from solver.editing.edits import apply_edits
from solver.formats import read
from tests.conftest import SHARED
from tests.live import PASSWORD, ROOT

GLASGOW = SHARED / "data/preflib/00038-00000001.soi"


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def follow(page, name):
    page.get_by_role("link", name=name, exact=True).click()


def test_upload_edit_run_in_both_models_and_see_the_votes(new_visitor):
    """On real students' choices if the public data is there, and else on a bundled example."""
    source = GLASGOW if GLASGOW.exists() else ROOT / "examples/before.txt"
    first = read(source).instance
    student, (top, second, *rest) = first.agents[0], first.agent_list(0)
    versions = [
        first,
        apply_edits(first, [{"op": "set_list", "agent": student, "list": [second, top, *rest]}]),
    ]

    visitor = new_visitor(signed_in=False)
    page = visitor.open("/")
    follow(page, "Start with your own choices")
    page.get_by_label("Email").fill(f"{uuid.uuid4().hex}@example.org")
    page.get_by_label("Password").fill(PASSWORD)
    press(page, "Sign up")
    page.get_by_label("File of choices").set_input_files(source)
    press(page, "Create the instance")

    follow(page, "Edit someone’s list")
    press(page, f"Move {second} up")
    press(page, "Save as a version")
    follow(page, "see what changed")
    expect(page.get_by_text(f"Swapped {top} and {second}.")).to_be_visible()
    follow(page, "Overview")

    for model, answer in (("one-sided", "No, only people vote"), ("indifferent-jobs", "Yes, places want")):
        page.get_by_label(answer).check()
        press(page, "Run")
        verdict = "No other allocation would win a vote against this one, in either version."
        expect(page.get_by_role("heading", name=verdict)).to_be_visible()
        expect(page.get_by_role("table", name="Allocation by person")).to_contain_text(student)
        run = f"/api/v1/runs/{page.url.split('/')[4]}/"
        assert page.request.get(run).json()["model"] == model
        pairs = page.request.get(f"{run}pairs/").json()["results"]
        assert len(pairs) == len(first.agents)
        reports = check(
            [v.with_model(model) for v in versions], {p["agent"]: p["job"] for p in pairs}
        ).versions
        assert [report.popular for report in reports] == [True, True]

        follow(page, "Votes")
        expect(page.locator(".tally").nth(1)).to_contain_text(re.compile(r"\d+ for.*\d+ against"))
        visitor.check_page(f"whole-path-{model}")
        follow(page, "Versions and runs")


def test_the_tutorial_is_true(visitor, new_visitor):
    page = visitor.open("/library")
    follow(page, "New")
    page.get_by_label("File of choices").set_input_files(ROOT / "examples/responses.csv")
    expect(page.get_by_text("Read 14 people")).to_be_visible()
    page.get_by_label("File of capacities").set_input_files(ROOT / "examples/capacities.csv")
    expect(page.get_by_text("Read 14 people and 9 places, with 17 seats.")).to_be_visible()
    expect(page.get_by_role("table", name="Repairs")).to_contain_text(re.compile("Gus.*twice.*roof garden"))
    press(page, "Create the instance")
    press(page, "Run")

    def expect_allocation(**places):
        for person, place in places.items():
            table = page.get_by_role("table", name="Allocation by person")
            expect(table.get_by_role("row", name=person).get_by_role("cell").nth(1)).to_have_text(place)
        expect(page.locator(".stat", has_text="first choice").locator(".stat-value")).to_have_text("9")

    expect_allocation(Hana="Rope bridge")
    follow(page, "What if…")
    page.get_by_role("combobox", name="Find a person to edit").fill("Hana")
    page.keyboard.press("Enter")
    expect(page.get_by_role("heading", name="Hana")).to_be_visible()
    press(page, "Move Birdsong app up")
    verdict = page.get_by_role("region", name="Verdict")
    expect(verdict).to_contain_text(re.compile(r"beaten by 1 vote.*Hana \(against.*Leo \(against.*Eli \(for"))
    press(page, "Save and run")
    expect_allocation(Hana="Solar boat", Leo="Rope bridge")

    follow(page, "Why not?")
    for box, name in (("Person", "Hana"), ("Place", "Rope bridge")):
        visitor.choose(box, name)
    expect(page.locator(".verdict")).to_contain_text(re.compile("No .*popular"))
    expect(page.locator(".verdict")).to_contain_text(re.compile("Dara and Leo"))
    visitor.check_page("tutorial-why")

    robust = page.url.partition("/why")[0]
    follow(page, "Result")
    follow(page, "What if…")
    page.get_by_role("radio", name="A place").click()
    visitor.choose("Find a place to edit", "Bee counter")
    expect(page.get_by_role("heading", name="Bee counter")).to_be_visible()
    page.get_by_label("Minimum").fill("2")
    page.get_by_label("It may close").check()
    press(page, "Save and run")
    expect(page.locator(".verdict")).to_contain_text(re.compile("1 place does not run.*Bee counter"))
    expect(page.locator(".stat", has_text="People placed").locator(".stat-value")).to_have_text("14")
    page.goto(robust)

    press(page, "Download")
    with page.expect_download() as download:
        page.get_by_role("link", name="CSV").click()
    assert re.search(r"Hana,Solar boat,.*0052", download.value.path().read_text("utf-8"))
    press(page, "Share")
    press(page, "Create link")
    shared = new_visitor(signed_in=False).open(page.get_by_label("Link address").input_value())
    expect(shared.get_by_role("table", name="Allocation by person")).to_contain_text("Solar boat")
    expect(shared.locator("main")).not_to_contain_text("Hana")
