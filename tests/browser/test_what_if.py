"""Editing a draft: by keyboard and by dragging, with a live verdict, undo, reload, saving and rerunning."""

import pytest
from playwright.sync_api import expect


@pytest.fixture
def instance(visitor, document):
    """Its one best popular allocation gives Ada the Bridge, Ben the Robot and Cy the Garden."""
    instance = visitor.api.add_instance(document)
    visitor.run(instance)
    return instance


def handle(page, name):
    return page.locator(f'[data-handle="{name}"]')


def expect_list(page, *labels):
    handles = page.locator("[data-handle]")
    expect(handles).to_have_count(len(labels))
    for position, label in enumerate(labels):
        expect(handles.nth(position)).to_have_accessible_name(label)


def expect_verdict(page, text):
    expect(page.get_by_role("region", name="Verdict")).to_contain_text(text)


def drag(page, name, target, *, height):
    """Drop `name` at a fraction of the target's height: 0.5 is onto it, and below 0 is above it."""
    handle(page, name).hover()
    box = handle(page, target).bounding_box()
    page.mouse.down()
    page.mouse.move(box["x"] + 10, box["y"] + height * box["height"], steps=8)
    zone = "onto" if 0 < height < 1 else "above"
    expect(page.locator(f'li:has([data-handle="{target}"]) .{zone}[data-over]')).to_be_attached()
    page.mouse.up()
    # dnd-kit swallows every click until its own timer, set on the drop, has run for 50 ms.
    page.evaluate("new Promise(done => setTimeout(done, 100))")


def test_keyboard_edits_change_the_verdict_and_survive_a_reload(visitor, instance):
    page = visitor.open(f"/instances/{instance['id']}/edit?person=Ben")
    expect_verdict(page, "The allocation is popular.")
    handle(page, "Robot").press("ArrowDown")
    expect_list(page, "Garden, rank 1", "Robot, rank 2")
    expect(handle(page, "Robot")).to_be_focused()
    expect_verdict(page, "is beaten by 1 vote")
    page.keyboard.press("=")
    expect_list(page, "Garden, tied at rank 1", "Robot, tied at rank 1")
    expect_verdict(page, "The allocation is popular.")

    page.reload()
    expect_list(page, "Garden, tied at rank 1", "Robot, tied at rank 1")
    page.keyboard.press("Control+z")
    expect_verdict(page, "is beaten by 1 vote")
    visitor.check_page("what-if")
    page.get_by_role("button", name="Undo").click()
    expect_list(page, "Robot, rank 1", "Garden, rank 2")
    page.get_by_role("button", name="Redo").click()
    handle(page, "Garden").press("Delete")
    expect_list(page, "Robot, rank 1")
    expect(handle(page, "Robot")).to_be_focused()
    page.get_by_role("combobox", name="Add a place").fill("kil")
    page.keyboard.press("Enter")
    expect_list(page, "Robot, rank 1", "Kiln, rank 2")


def test_dragging_reorders_and_ties_and_the_draft_saves_as_a_version(visitor, instance):
    page = visitor.open(f"/instances/{instance['id']}/edit")
    expect_verdict(page, "popular")
    drag(page, "Garden", "Robot", height=-0.3)
    expect_list(page, "Garden, rank 1", "Robot, rank 2", "Bridge, rank 3")
    drag(page, "Bridge", "Garden", height=0.5)
    expect_list(page, "Garden, tied at rank 1", "Bridge, tied at rank 1", "Robot, rank 2")
    page.get_by_label("Name of the new version").fill("Second thoughts")
    page.get_by_role("button", name="Save as a version").click()
    expect(page.get_by_text("Saved as “Second thoughts”")).to_be_visible()
    expect(page.get_by_role("list", name="Edits")).to_have_count(0)

    saved = visitor.api.get(f"instances/{instance['id']}/")["latest_version"]
    [ada] = visitor.api.get(f"versions/{saved}/agents/", name="Ada")["results"]
    assert ada["preferences"] == [["Garden", "Bridge"], "Robot"]


def test_capacities_closing_pins_and_bans_go_into_the_rerun(visitor, instance):
    page = visitor.open(f"/instances/{instance['id']}/edit?place=Robot")
    page.get_by_role("button", name="Close this place").click()
    expect_verdict(page, "Ben is given Robot, which is closed")
    page.get_by_label("Capacity").fill("2")
    expect_verdict(page, "would get Robot instead of Bridge")
    visitor.check_page("what-if-place")

    page.get_by_role("radio", name="A person").click()
    page.get_by_role("button", name="Pin Robot").click()
    page.get_by_role("button", name="Ban Bridge").click()
    expect_verdict(page, "breaks 2 rules")
    expect(page.get_by_label("Run with “Version 1” too")).not_to_be_checked()
    page.get_by_role("button", name="Save and run").click()
    page.wait_for_url("**/runs/*")
    run = visitor.api.wait({"id": page.url.split("/")[4]})
    assert [version["name"] for version in run["versions"]] == ["Robot takes 2"]
    assert (run["options"]["pins"], run["options"]["bans"]) == ([["Ada", "Robot"]], [["Ada", "Bridge"]])
    assert visitor.api.get(f"runs/{run['id']}/pairs/", job="Robot")["count"] == 2


def test_a_place_can_rerank_people_and_upset_stability(visitor):
    agents = {"Ada": ["Robot"], "Ben": ["Robot"]}
    document = {"model": "two-sided", "agents": agents, "jobs": {"Robot": {"ranking": ["Ada", "Ben"]}}}
    instance = visitor.api.add_instance(document)
    visitor.run(instance, goal="stable")
    page = visitor.open(f"/instances/{instance['id']}/edit?place=Robot")
    expect_verdict(page, "The allocation is stable.")
    page.get_by_role("button", name="Move Ben up").click()
    expect_verdict(page, "Ben and Robot would rather have each other")


def test_a_viewer_can_try_changes_but_not_save_or_run(visitor, new_visitor, instance):
    team = visitor.api.get(f"instances/{instance['id']}/")["team"]["id"]
    viewer = new_visitor()
    invitation = visitor.api.post(f"teams/{team}/invitations/", {"role": "viewer"})
    viewer.open(invitation["url"]).get_by_role("button", name="Join").click()
    expect(viewer.page).not_to_have_url(invitation["url"])
    page = viewer.open(f"/instances/{instance['id']}")
    page.get_by_role("link", name="Edit Ben").wait_for()
    expect(page.get_by_role("button", name="Run", exact=True)).to_have_count(0)
    page.get_by_role("link", name="Edit Ben").click()
    page.get_by_role("button", name="Move Garden up").click()
    expect_verdict(page, "is beaten by 1 vote")
    expect(page.get_by_role("button", name="Save")).to_have_count(0)
