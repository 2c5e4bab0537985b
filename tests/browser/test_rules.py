"""The organiser's rules, from the editor to the result."""

import re

from playwright.sync_api import expect

from solver import Instance, verify_certificate


def press(page, name):
    page.mouse.move(0, 0)  # The last click may have left it on a term, whose definition covers the button.
    page.get_by_role("button", name=name, exact=True).click()


def stat(page, label):
    return page.locator(".stat", has_text=label).locator(".stat-value")


def test_glasgow_year_8_with_supervisors_places_everyone_with_a_certificate(visitor, shared):
    """With no option changed. Year 7, which has no popular allocation, is in test_lottery.py."""
    lists = shared / "data/preflib/00038-00000008.soi"
    page = visitor.open("/new")
    page.get_by_label("File of choices").set_input_files(lists)
    expect(page.get_by_text("Read 51 people").first).to_be_visible()
    page.get_by_label("File of capacities").set_input_files(lists.with_suffix(".dat"))
    expect(page.get_by_text(re.compile(r"Read 51 people.*(group|supervisor)")).first).to_be_visible()
    press(page, "Create the instance")
    press(page, "Run")
    expect(stat(page, "People placed")).to_have_text("51")
    result = visitor.api.get(f"runs/{page.url.split('/')[4]}/export/", format="json")
    expect(page.get_by_text("Checked, and included in the JSON download.")).to_be_visible()
    versions = [Instance.from_dict(document) for document in result["instances"]]
    assert versions[0].groups and len(result["matching"]) == 51
    assert verify_certificate(versions, result["matching"], result["certificate"], place="most")


def test_a_result_offers_to_place_those_left_out_and_then_to_seat_the_rest(visitor):
    agents = {"Ada": ["Robot", "Garden"], "Ben": ["Bridge", "Robot"], "Cy": ["Bridge"], "Dee": [], "Eli": []}
    jobs = {
        "Robot": {},
        "Garden": {},
        "Bridge": {},
        "Loom": {"capacity": 2},
        "Kiln": {"capacity": 4, "minimum": 3, "may_close": True},
    }
    document = {"model": "one-sided", "agents": agents, "jobs": jobs, "assigned": {"Eli": "Loom"}}
    page = visitor.open(f"/runs/{visitor.run(visitor.api.add_instance(document))['id']}")
    verdict = page.locator(".verdict")
    expect(verdict).to_contain_text("It leaves out 1 person who could be placed")
    press(page, "Place as many people as possible")
    press(page, "Give leftover seats to those with no place")
    table = page.get_by_role("table", name="Allocation by person")
    expect(table.get_by_role("row", name="Dee")).to_contain_text("Loom Not their choice")
    expect(table.get_by_role("row", name="Eli")).to_contain_text("Loom Assigned")
    expect(stat(page, "People placed")).to_have_text("4")
    expect(verdict).to_contain_text(re.compile("1 place does not run.*Kiln"))
    visitor.check_page("result-rules")
    page.get_by_role("link", name="Theory").click()
    expect(page.get_by_text("There are no r-jobs here")).to_be_visible()
    visitor.check_page("theory-rules")


def test_whom_stability_leaves_out_is_placed_by_a_popular_allocation(visitor):
    agents = {"Ada": ["Robot", "Kiln"], "Ben": ["Robot"]}
    jobs = {"Robot": {"ranking": ["Ada", "Ben"]}, "Kiln": {"ranking": ["Ada"]}}
    instance = visitor.api.add_instance({"model": "two-sided", "agents": agents, "jobs": jobs})
    page = visitor.open(f"/runs/{visitor.run(instance, goal='stable', place='most')['id']}")
    expect(stat(page, "People placed")).to_have_text("1")
    press(page, "Find a popular one that places more")
    expect(stat(page, "People placed")).to_have_text("2")


def test_rules_that_cannot_hold_are_eased_in_one_click(visitor, document):
    document["jobs"]["Kiln"] = {"capacity": 4, "minimum": 4}
    page = visitor.open(f"/runs/{visitor.run(visitor.api.add_instance(document))['id']}")
    expect(page.get_by_text("Kiln needs 4, and only 1 person lists it")).to_be_visible()
    visitor.check_page("rules-cannot-hold")
    press(page, "Make this change and run")
    table = page.get_by_role("table", name="Allocation by person")
    expect(table.get_by_role("row", name="Cy").get_by_role("cell").nth(1)).to_have_text("Kiln")


def offer_name(page, noun, name):
    page.get_by_role("button", name=f"New {noun}").click()
    page.get_by_role("dialog").get_by_label("Name").fill(name)
    page.keyboard.press("Enter")


def add_name(page, noun, name):
    """Until the server says that the name is free, the fields behind the dialog are someone else's."""
    offer_name(page, noun, name)
    expect(page.get_by_role("dialog")).to_have_count(0)


def test_people_places_and_rules_are_edited_on_the_page(visitor, document):
    instance = visitor.api.add_instance(document)
    visitor.run(instance)
    page = visitor.open(f"/instances/{instance['id']}/edit?person=Cy")
    page.get_by_role("button", name="Remove this person").click()
    expect(page.get_by_role("region", name="Verdict")).to_contain_text("With your changes")
    expect(page.get_by_role("region", name="Verdict")).to_have_attribute("aria-busy", "false")
    expect(page.get_by_role("region", name="Verdict")).to_contain_text("The allocation is popular.")

    page.get_by_role("radio", name="A place").click()
    offer_name(page, "place", "Kiln")
    expect(page.get_by_role("alert")).to_have_text("There is already a place called “Kiln”.")
    page.get_by_role("button", name="Cancel").click()
    add_name(page, "place", "Loom")
    expect(page.get_by_role("heading", name="Loom New")).to_be_visible()
    page.get_by_label("Capacity").fill("3")
    page.get_by_label("Minimum").fill("2")
    page.get_by_label("It may close").check()
    page.get_by_text("Its supervisor or group").click()
    add_name(page, "group", "Dr Kim")
    page.get_by_label("Total for its group").fill("4")
    visitor.check_page("edit-place-rules")

    page.get_by_role("radio", name="A person").click()
    add_name(page, "person", "Dee")
    expect(page.get_by_role("heading", name="Dee New")).to_be_visible()
    visitor.choose("Add a place", "Loom")
    page.get_by_text("Priority, or a place fixed in advance").click()
    page.get_by_label("Priority").fill("2")
    visitor.choose("Assigned to", "Kiln")
    expect(page.get_by_role("region", name="Verdict")).to_contain_text("cannot be carried out")
    visitor.check_page("edit-person-rules")
    page.get_by_role("button", name="Save as a version").click()
    page.get_by_role("link", name="see what changed").click()
    expect(page.get_by_role("heading", name="2 people, 1 place and 1 group changed")).to_be_visible()

    saved = visitor.api.get(f"instances/{instance['id']}/")["latest_version"]
    exported = visitor.api.get(f"versions/{saved}/export/", format="json")
    assert exported["agents"].keys() == {"Ada", "Ben", "Dee"}
    assert exported["agents"]["Dee"] == ["Loom"]
    assert exported["jobs"]["Loom"] == {"capacity": 3, "minimum": 2, "may_close": True}
    assert exported["groups"] == {"Dr Kim": {"capacity": 4, "jobs": ["Loom"]}}
    assert (exported["weights"], exported["assigned"]) == ({"Dee": 2}, {"Dee": "Kiln"})

    visitor.open(f"/instances/{instance['id']}?show=places")
    rules = "1 place with a minimum, 1 place that may close, 1 person with priority, 1 person assigned."
    expect(page.get_by_text(rules)).to_be_visible()
    visitor.check_page("instance-rules")
