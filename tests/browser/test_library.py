from playwright.sync_api import expect


def add(visitor, document, name, **details):
    return visitor.api.post("instances/", {**document, "name": name, **details})


def test_search_copy_and_the_bin(visitor, document):
    page = visitor.open("/library")
    expect(page.get_by_text("No instances yet")).to_be_visible()
    visitor.check_page("library-empty")
    about = "Second round, after two supervisors withdrew. Ask the office before changing capacities."
    add(visitor, document, "Final-year projects", tags=["2026", "computing"], description=about)
    add(visitor, document, "<b>Reviewers</b> 李", tags=["2026"])
    add(visitor, document, "Electives")
    page.reload()
    names = page.get_by_role("table", name="Instances").get_by_role("link")
    expect(names).to_have_text(["Electives", "<b>Reviewers</b> 李", "Final-year projects"])
    visitor.check_page("library")
    page.get_by_label("Tag").select_option("2026")
    expect(names).to_have_count(2)
    page.get_by_label("Search the library").fill("withdrew")
    expect(names).to_have_text(["Final-year projects"])
    page.reload()
    expect(names).to_have_text(["Final-year projects"])

    page.get_by_role("button", name="Copy Final-year projects").click()
    page.get_by_role("button", name="Make the copy").click()
    expect(page.get_by_role("heading", level=1)).to_have_text("Final-year projects (copy)")
    page.get_by_role("link", name="Settings").click()
    page.get_by_role("button", name="Put in the bin").click()
    expect(names).to_have_count(3)
    page.get_by_role("button", name="Undo").click()
    expect(names).to_have_count(4)
    for left, name in [(3, "Electives"), (2, "Final-year projects (copy)")]:
        page.get_by_role("button", name=f"Put {name} in the bin").click()
        expect(names).to_have_count(left)

    visitor.open("/bin")
    visitor.check_page("bin")
    page.get_by_role("button", name="Restore Electives").click()
    expect(page.get_by_text("Electives")).to_have_count(0)
    page.get_by_role("button", name="Empty the bin").click()
    page.get_by_role("button", name="Delete for good").click()
    expect(page.get_by_text("The bin is empty")).to_be_visible()
    assert visitor.api.get("instances/")["count"] == 3


def test_two_people_saving_lose_nothing_and_an_instance_moves(visitor, document):
    visitor.allow_status(409)
    visitor.api.post("teams/", {"name": "Physics"})
    path = f"instances/{add(visitor, document, 'Projects')['id']}/"

    def colleague_saves(**changes):
        visitor.api.request("PATCH", path, json={"revision": visitor.api.get(path)["revision"], **changes})

    page = visitor.open(f"/{path}settings")
    page.get_by_label("Description").fill("Mine")
    colleague_saves(tags=["theirs"])
    page.get_by_role("button", name="Save", exact=True).click()
    expect(page.get_by_text("Saved.")).to_be_visible()
    expect(page.get_by_label("Tags")).to_have_value("theirs")

    page.get_by_label("Description").fill("Mine again")
    colleague_saves(description="Their words")
    page.get_by_role("button", name="Save", exact=True).click()
    expect(page.get_by_role("definition").filter(has_text="Their words")).to_be_visible()
    expect(page.get_by_label("Description")).to_have_value("Mine again")
    assert visitor.api.get(path)["description"] == "Their words"
    visitor.check_page("settings")
    page.get_by_role("button", name="Save mine instead").click()
    expect(page.get_by_text("Saved.")).to_be_visible()

    page.get_by_role("button", name="Move to another team").click()
    page.get_by_role("button", name="Move it").click()
    expect(page.get_by_text("In the library of Physics")).to_be_visible()
    saved = visitor.api.get(path)
    assert (saved["description"], saved["tags"], saved["team"]["name"]) == (
        "Mine again",
        ["theirs"],
        "Physics",
    )
