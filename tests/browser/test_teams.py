import re

from playwright.sync_api import expect

from tests.live import PASSWORD

NAMES = ("Adalind", "Benedek", "Cyrielle")


def test_an_invited_viewer_only_reads_and_a_link_hides_names_until_revoked(new_visitor, document):
    owner, viewer, stranger = new_visitor(), new_visitor(signed_in=False), new_visitor(signed_in=False)
    owner.api.request("PATCH", "me/", json={"name": "Olive Owner"})
    page = owner.open("/teams")
    page.get_by_role("button", name="New team").click()
    page.get_by_label("Team name").fill("Projects office")
    page.get_by_role("button", name="Make the team").click()
    page.get_by_role("button", name="Invite someone").click()
    owner.check_page("invite-dialog")
    page.get_by_role("button", name="Make the link").click()
    invitation = page.get_by_label("Invitation link").input_value()
    document["agents"] = dict(zip(NAMES, document["agents"].values(), strict=True))
    instance = owner.api.post(
        "instances/", {**document, "name": "Projects", "team": page.url.rsplit("/", 1)[1]}
    )
    run = owner.run({"versions": [instance["latest_version"]]})

    page = viewer.open(invitation)
    expect(page.get_by_text("Olive Owner invites you to “Projects office” as viewer.")).to_be_visible()
    viewer.check_page("invitation")
    page.get_by_role("link", name="Make an account and join").click()
    page.get_by_label("Email").fill("invited-viewer@example.org")
    page.get_by_label("Password").fill(PASSWORD)
    page.get_by_role("button", name="Sign up").click()
    expect(page.get_by_role("link", name="Projects", exact=True)).to_be_visible()
    expect(page.get_by_role("button", name="in the bin")).to_have_count(0)
    page.get_by_role("link", name="Projects", exact=True).click()
    page.locator(f"a[href='/runs/{run['id']}']").first.click()
    expect(page.get_by_role("table", name="Allocation by person")).to_contain_text(NAMES[0])
    expect(page.get_by_role("button", name=re.compile("Share|Run again|final|Post comment"))).to_have_count(0)
    [csrf] = [cookie["value"] for cookie in viewer.context.cookies() if cookie["name"] == "csrftoken"]
    refused = page.request.put(f"/api/v1/runs/{run['id']}/final/", headers={"X-CSRFToken": csrf})
    assert refused.status == 403 and "Only an editor" in refused.json()["detail"]

    owner.open(f"/runs/{run['id']}").get_by_role("button", name="Share").click()
    owner.page.get_by_role("button", name="Create link").click()
    page = stranger.open(owner.page.get_by_label("Link address").input_value())
    expect(page.get_by_role("table", name="Allocation by person")).to_contain_text("Person 3")
    assert not re.search("|".join(NAMES), page.content())
    stranger.allow_status(404)  # Some of its page may still be on its way.
    owner.page.get_by_role("button", name="Revoke").click()
    expect(owner.page.get_by_text("Only your team can see it.")).to_be_visible()
    page.reload()
    expect(page.get_by_role("heading", name="This link does not work")).to_be_visible()
    expect(stranger.open(invitation).get_by_text("This invitation no longer works")).to_be_visible()


def test_roles_the_archive_and_handing_over(visitor, stack, document):
    visitor.allow_status(409)
    visitor.api.request("PATCH", "me/", json={"name": "Olive Owner"})
    team = visitor.api.post("teams/", {"name": "Physics"})["id"]
    visitor.api.post("instances/", {**document, "name": "Lab places", "team": team})
    visitor.api.post(f"teams/{team}/invitations/", {"role": "editor", "email": "later@example.org"})
    for name in ("Ada", "Ben"):
        colleague = stack.sign_up(f"{name}-physics@example.org")
        colleague.request("PATCH", "me/", json={"name": name})
        token = visitor.api.post(f"teams/{team}/invitations/", {"role": "viewer"})["token"]
        colleague.post("invitations/accept/", {"token": token})

    page = visitor.open("/teams")
    visitor.check_page("teams")
    page.get_by_role("link", name="Physics").click()
    page.get_by_label("Role of Ada").select_option("editor")
    expect(page.get_by_text("changed the role of Ada to editor")).to_be_visible()
    visitor.check_page("team")
    page.get_by_role("button", name="Withdraw").click()
    expect(page.get_by_text("later@example.org")).to_have_count(0)
    page.get_by_role("button", name="Remove Ben").click()
    page.get_by_role("button", name="Remove", exact=True).click()
    expect(page.get_by_label("Role of Ben")).to_have_count(0)
    assert colleague.request("GET", f"teams/{team}/").status_code == 404

    with page.expect_download() as download:
        page.get_by_role("link", name="Download the archive").click()
    page.get_by_label("Archive file").set_input_files(download.value.path())
    expect(page.get_by_text("Imported 1 instance, 1 version and 0 runs.")).to_be_visible()

    def leave():
        page.get_by_role("button", name="Leave the team").click()
        page.get_by_role("button", name="Leave", exact=True).click()

    leave()
    expect(page.get_by_role("alert")).to_contain_text("A team needs an owner")
    page.get_by_role("button", name="Cancel").click()
    page.get_by_role("button", name="Hand over to Ada").click()
    page.get_by_role("button", name="Hand over", exact=True).click()
    expect(page.get_by_text("You are an editor")).to_be_visible()
    leave()
    expect(page.get_by_role("table", name="Your teams").get_by_role("link")).to_have_text(["Personal"])


def test_an_owner_sees_what_a_retention_time_would_delete_before_setting_it(visitor, document):
    instance = visitor.api.add_instance(document, name="Final-year projects")["id"]
    team = visitor.api.get(f"instances/{instance}/")["team"]["id"]
    page = visitor.open(f"/teams/{team}")
    page.get_by_role("button", name="Set a time").click()
    page.get_by_label("Delete an instance for good").select_option("30")
    expect(page.get_by_role("dialog")).to_contain_text("Final-year projects")
    assert visitor.api.get(f"teams/{team}/")["retention_days"] is None
    visitor.check_page("retention-dialog")
    page.get_by_role("button", name="Save").click()
    expect(
        page.get_by_text("An instance or a poll is deleted for good 30 days after its last change.")
    ).to_be_visible()
    visitor.check_page("retention")
    for name, path in (("library", "/library"), ("instance", f"/instances/{instance}")):
        expect(visitor.open(path).get_by_text("To be deleted")).to_be_visible()
        visitor.check_page(f"retention-{name}")
