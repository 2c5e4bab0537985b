import re

from playwright.sync_api import expect

from robustpop_site.sharing.seeds import is_guessable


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

    stranger.allow_status(404)
    owner.page.get_by_role("button", name="Revoke").click()
    expect(owner.page.get_by_text("Only your team can see it.")).to_be_visible()
    page.reload()
    expect(page.get_by_role("heading", name="This link does not work")).to_be_visible()


def test_a_guessable_seed_is_warned_of_and_a_run_from_the_page_has_a_random_one(visitor, document):
    instance = visitor.api.add_instance(document)
    first = visitor.run(instance)

    def share():
        page.get_by_role("button", name="Share").click()
        page.get_by_role("button", name="Create link").click()
        expect(page.get_by_label("Link address")).to_be_visible()
        return page.get_by_text("seed is easy to guess")

    page = visitor.open(f"/runs/{first['id']}")
    expect(share()).to_be_visible()
    visitor.check_page("share-warning")

    visitor.open(f"/instances/{instance['id']}").get_by_role("button", name=re.compile("^Run")).click()
    page.wait_for_url("**/runs/*")
    assert visitor.api.get("runs/")["count"] == 2
    seed = visitor.api.get(f"runs/{page.url.rsplit('/', 1)[1]}/")["options"]["seed"]
    assert seed != 0
    expect(share()).to_have_count(int(is_guessable(seed)))

    visitor.open(f"/instances/{instance['id']}").get_by_text("More options").click()
    expect(page.get_by_label("Seed", exact=True)).to_have_value(str(seed))
    page.get_by_role("button", name="Use a random one").click()
    expect(page.get_by_label("Seed", exact=True)).not_to_have_value(str(seed))
    visitor.check_page("seed")
