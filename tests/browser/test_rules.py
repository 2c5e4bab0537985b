"""The organiser's rules, from the editor to the result."""

from playwright.sync_api import expect


def add_name(page, noun, name):
    page.get_by_role("button", name=f"New {noun}").click()
    page.get_by_role("dialog").get_by_label("Name").fill(name)
    page.keyboard.press("Enter")


def test_people_places_and_rules_are_edited_on_the_page(visitor, document):
    instance = visitor.api.add_instance(document)
    visitor.run(instance)
    page = visitor.open(f"/instances/{instance['id']}/edit?person=Cy")
    page.get_by_role("button", name="Remove this person").click()
    expect(page.get_by_role("region", name="Verdict")).to_contain_text("With your changes")
    expect(page.get_by_role("region", name="Verdict")).to_have_attribute("aria-busy", "false")
    expect(page.get_by_role("region", name="Verdict")).to_contain_text("The allocation is popular.")

    page.get_by_role("radio", name="A place").click()
    add_name(page, "place", "Kiln")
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
    visitor.choose("Add a place", "Loom")
    page.get_by_text("Priority, or a place fixed in advance").click()
    page.get_by_label("Priority").fill("2")
    visitor.choose("Assigned to", "Kiln")
    expect(page.get_by_role("region", name="Verdict")).to_contain_text("cannot be carried out")
    visitor.check_page("edit-person-rules")
    page.get_by_role("button", name="Save as a version").click()
    page.get_by_role("link", name="see what changed").click()
    expect(page.get_by_role("heading", name="2 people, 1 place and 1 group changed")).to_be_visible()
    visitor.check_page("rule-differences")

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
