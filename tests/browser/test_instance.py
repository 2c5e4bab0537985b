"""The welcome page, the gallery, the generator, and an instance's overview and differences."""

import re

from playwright.sync_api import expect

RUN_PAGE = re.compile(r"/runs/[\w-]+")


def press_run(visitor):
    visitor.page.get_by_role("button", name="Run", exact=True).click()
    visitor.page.wait_for_url(RUN_PAGE)
    return visitor.api.wait({"id": visitor.page.url.split("/")[4]})


def test_a_stranger_can_look_around_and_is_sent_to_sign_in(new_visitor):
    stranger = new_visitor(signed_in=False)
    page = stranger.open("/")
    stranger.check_page("welcome")
    page.get_by_role("link", name="See the examples").click()
    expect(page.get_by_role("article", name="Breaking ties loses the bound")).to_contain_text(
        "Sign in to open"
    )
    stranger.check_page("examples")
    page.get_by_role("link", name="Generate a random one").click()
    page.wait_for_url("**/accounts/login/?next=%2Fgenerate")


def test_an_example_opens_and_its_options_carry_to_the_next_run(visitor):
    page = visitor.open("/examples")
    page.get_by_role("button", name="Open Final-year projects").click()
    people = page.get_by_role("table", name="People")
    expect(people.get_by_role("row")).to_have_count(15)
    overview = page.url
    page.get_by_label("Search people").fill("han")
    expect(people.get_by_role("row")).to_have_count(2)
    page.reload()
    expect(people.get_by_role("row")).to_have_count(2)

    expect(page.get_by_label("Yes, both sides rank")).to_be_disabled()
    page.get_by_label("Yes, places want to be filled").check()
    page.get_by_role("checkbox", name="If Leo changes").uncheck()
    page.get_by_text("More options").click()
    page.get_by_label("Among equally good answers").select_option("generous")
    page.get_by_label("Seed").fill("7")
    for box, name in (("Person", "Gus"), ("Place", "Rescue robot")):
        visitor.choose(box, name, typed=name[:3])
    page.get_by_role("button", name="Pin", exact=True).last.click()
    first = press_run(visitor)
    assert [version["name"] for version in first["versions"]] == ["Form responses", "If Hana changes"]
    wanted = {"model": "indifferent-jobs", "prefer": "generous", "seed": 7, "pins": [["Gus", "Rescue robot"]]}
    assert wanted.items() <= first["options"].items()

    page.goto(overview)
    expect(page.get_by_role("table", name="Runs")).to_contain_text(first["summary"]["headline"])
    expect(page.get_by_role("list", name="Pins and bans")).to_have_text("Gus must get Rescue robot")
    visitor.check_page("overview")
    second = press_run(visitor)
    assert (second["options"], second["versions"]) == (first["options"], first["versions"])


def test_a_large_generated_instance_is_paged_and_compared(visitor):
    page = visitor.open("/generate")
    page.get_by_label("Yes, both sides rank").check()
    visitor.check_page("generate")
    page.get_by_label("People", exact=True).fill("100000")
    page.get_by_label("People who change").fill("200000")
    visitor.allow_status(400)
    page.get_by_role("button", name="Generate").click()
    expect(page.get_by_role("alert")).to_contain_text("changing")
    page.get_by_label("People who change").fill("30")
    page.get_by_role("button", name="Generate").click()

    expect(page.get_by_text("1–15 of 100,000")).to_be_visible()
    page.get_by_role("button", name="Next page").click()
    expect(page.get_by_role("cell", name="a16", exact=True)).to_be_visible()
    page.get_by_role("link", name="What changed in Version 2").click()
    expect(page.get_by_role("heading", name="30 people changed")).to_be_visible()
    expect(page.get_by_role("cell", name="Swapped")).to_have_count(25)


def test_differences_show_lists_and_capacities_with_names_as_text(visitor):
    first = {
        "model": "one-sided",
        "agents": {"<b>007</b>": ["a/b", "李", "=A1"], "__proto__": ["李"], "Cy": ["李"]},
        "jobs": {"a/b": {}, "李": {}, "=A1": {}},
    }
    second = {
        "model": "one-sided",
        "agents": {"<b>007</b>": ["李", "=A1", "a/b"], "Cy": ["李"]},
        "jobs": {"a/b": {"capacity": 0}, "李": {"capacity": 3}, "=A1": {}},
    }
    instance = visitor.api.add_instance(first, second)
    page = visitor.open(f"/instances/{instance['id']}/differences")
    expect(page.get_by_role("heading", name="2 people and 2 places changed")).to_be_visible()
    expect(page.get_by_role("row", name="<b>007</b>")).to_contain_text("Moved a/b from rank 1 to rank 3.")
    expect(page.get_by_role("row", name="__proto__")).to_contain_text("Removed.")
    expect(page.get_by_role("table", name="Places that changed")).to_contain_text("Capacity from 1 to 3.")
    visitor.check_page("differences")
    page.get_by_role("button", name="Swap the two versions").click()
    expect(page.get_by_role("row", name="__proto__")).to_contain_text("Added.")
