import re

from playwright.sync_api import expect


def test_a_viewer_only_reads_and_a_stranger_sees_no_names_until_the_link_is_revoked(new_visitor, document):
    owner, viewer, stranger = new_visitor(), new_visitor(), new_visitor(signed_in=False)
    document["agents"] = dict(
        zip(("Adalind", "Benedek", "Cyrielle"), document["agents"].values(), strict=True)
    )
    instance = owner.api.add_instance(document, name="Projects of Adalind's year")
    run = owner.run(instance)
    team = owner.api.get(f"instances/{instance['id']}/")["team"]["id"]
    invitation = owner.api.post(f"teams/{team}/invitations/", {"role": "viewer"})

    viewer.open(invitation["url"]).get_by_role("button", name=re.compile("Join")).click()
    expect(viewer.page).not_to_have_url(invitation["url"])
    page = viewer.open(f"/runs/{run['id']}")
    expect(page.get_by_role("table", name="Allocation by person")).to_contain_text("Adalind")
    expect(page.get_by_role("button", name=re.compile("Share|Run again|final|Post comment"))).to_have_count(0)
    assert viewer.api.request("PUT", f"runs/{run['id']}/final/").status_code == 403

    owner.open(f"/runs/{run['id']}").get_by_role("button", name="Share").click()
    owner.page.get_by_role("button", name="Create link").click()
    address = owner.page.get_by_label("Link address").input_value()
    owner.check_page("share-dialog")

    answers = []
    stranger.page.on("requestfinished", lambda request: "/api/" in request.url and answers.append(request))
    page = stranger.open(address)
    expect(page.get_by_role("table", name="Allocation by person")).to_contain_text("Person 3")
    stranger.check_page("shared")
    page.get_by_role("link", name="Votes", exact=True).click()
    expect(page.locator(".tally").first).to_be_visible()
    stranger.settle()
    seen = page.content() + "".join(request.response().text() for request in answers)
    assert len(answers) >= 5 and not re.search("Adalind|Benedek|Cyrielle", seen)

    owner.page.get_by_role("button", name="Revoke").click()
    expect(owner.page.get_by_text("Only your team can see it.")).to_be_visible()
    stranger.allow_status(404)
    page.reload()
    expect(page.get_by_role("heading", name="This link does not work")).to_be_visible()
