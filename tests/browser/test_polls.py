"""Polls from both sides, on a server that sends real mail."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser.conftest import NARROW
from tests.live import Stack, wait_for
from tests.mail_server import MailServer

PLACES = """Place,Seats,Description,Supervisor
Robot arm,1,Build an arm that sorts <b>blocks</b>.,Dr Kim
Roof garden,2,Plan and plant the beds on the library's roof.,Dr Osei
Pottery kiln,1,Fire your own glazes.,Dr Osei"""
PEOPLE = "Name,Email\nAda Lee,ada@example.org\nBen Okri,ben@example.org\nCy Twombly,cy@example.org"
# Uncompressed. React itself is most of it.
MOST_SCRIPT_BYTES = 260_000


@pytest.fixture(scope="module")
def smtp():
    with MailServer() as server:
        yield server


@pytest.fixture(scope="module")
def stack(chromium, smtp, tmp_path_factory):
    with Stack(tmp_path_factory.mktemp("polls"), env=smtp.env, workers=1) as stack:
        yield stack


def press(page, name):
    page.get_by_role("button", name=name).first.click()


def confirm(page, name):
    page.get_by_role("dialog").get_by_role("button", name=name, exact=True).click()
    expect(page.get_by_role("dialog")).to_have_count(0)


def letters(smtp, count):
    """The texts of the next messages, by the name in their address."""
    wait_for(lambda: len(smtp.messages) >= count, f"{count} messages")
    return {message["To"].split("@")[0]: message.get_content() for message in smtp.take()}


def link_in(text):
    return re.search(r"http\S+", text)[0]


def pick(page, *names):
    for name in names:
        page.get_by_role("button", name=re.compile(f"^{name} ")).click()


def save(page):
    press(page, "Save my list")
    expect(page.get_by_text("Saved", exact=True)).to_be_visible()


def make_poll(visitor, places, people=("Ada",), **settings):
    body = {"name": "Projects", "places": places, "people": [{"name": name} for name in people], **settings}
    id = visitor.api.post("polls/", body)["id"]
    return id, visitor.api.post(f"polls/{id}/links/")["results"]


def test_the_whole_round_on_phones(new_visitor, smtp, stack):
    organiser = new_visitor(viewport=NARROW, timezone_id="Europe/Berlin")
    phone = new_visitor(signed_in=False, viewport=NARROW, has_touch=True)
    smtp.take()
    page = organiser.open("/polls/new")
    page.get_by_label("Name of the poll").fill("Project week")
    page.get_by_label("List of places").fill(PLACES)
    page.get_by_label("File of people").set_input_files(
        {"name": "class.csv", "mimeType": "text/csv", "buffer": PEOPLE.encode()}
    )
    page.get_by_label("Closes").fill("2099-06-01T17:00")
    page.get_by_label("Allow ties").check()
    expect(page.get_by_text("3 places, 4 seats")).to_be_visible()
    organiser.check_page("poll-new")
    press(page, "Make the poll")

    smtp.refused = {"cy@example.org"}
    press(page, "Invite 3 people")
    confirm(page, "Send")
    expect(page.get_by_text("1 message could not be sent")).to_be_visible()
    smtp.refused = set()
    press(page, "Send again")
    invitations = letters(smtp, 3)
    assert "17:00 (Europe/Berlin time)" in invitations["ada"]
    links = {name: link_in(text) for name, text in invitations.items()}

    ballot = phone.open(links["ada"])
    expect(ballot.get_by_text("sorts <b>blocks</b>.")).to_be_visible()
    pick(ballot, "Roof garden", "Robot arm")
    phone.check_page("ballot-places")
    ballot.get_by_role("radio", name="Your list (2)").tap()
    ballot.get_by_role("button", name="Move Robot arm up").tap()
    save(ballot)
    phone.check_page("ballot-list")

    press(page, "Remind 2 people")
    confirm(page, "Send")
    reminders = letters(smtp, 2)
    assert sorted(reminders) == ["ben", "cy"]
    organiser.check_page("poll-open")
    phone.open(link_in(reminders["ben"]))
    expect(ballot.get_by_text("Ben Okri")).to_be_visible()
    pick(ballot, "Robot arm")
    save(ballot)

    press(page, "Close the poll")
    confirm(page, "Close it")
    press(page, "Find an allocation")
    press(page, "Publish…")
    expect(page.get_by_text("2 people will see their place, and 1 that they have none")).to_be_visible()
    ballot.reload()
    expect(ballot.get_by_text("Your result will be here once")).to_be_visible()
    confirm(page, "Publish")
    assert "Your place: Roof garden" in letters(smtp, 3)["ada"]
    organiser.check_page("poll-published")

    phone.open(links["ada"])
    expect(ballot.get_by_role("heading", name="Your place: Roof garden")).to_be_visible()
    expect(ballot.get_by_role("main")).to_contain_text("It was your 2nd choice.")
    expect(ballot.get_by_role("main")).to_contain_text("Its one seat went to someone who ranked it")
    expect(ballot.get_by_role("main")).not_to_contain_text("Ben")
    phone.check_page("ballot-result")
    phone.open(links["cy"])
    expect(ballot.get_by_role("heading", name="You have not been given a place.")).to_be_visible()

    page.get_by_role("link", name="People", exact=True).click()
    press(page, "Enter a list for Cy Twombly")
    pick(page, "Pottery kiln")
    organiser.check_page("poll-on-behalf")
    confirm(page, "Save on their behalf")
    expect(page.get_by_role("table").get_by_text("On their behalf")).to_be_visible()
    organiser.check_page("poll-people")
    page.get_by_role("link", name="Overview").click()
    press(page, "Close it again")
    press(page, "Find out")
    expect(page.get_by_role("row", name="Cy Twombly No place Pottery kiln")).to_be_visible()
    organiser.check_page("poll-late-change")
    page.get_by_role("link", name="See it in full").click()
    page.get_by_role("link", name="Publish…").click()
    expect(page.get_by_label("Tell 1 person by mail")).to_be_checked()
    confirm(page, "Publish")
    assert list(letters(smtp, 1)) == ["cy"]
    assert not any(link.split("#")[1] in stack.log for link in links.values())


def test_600_places_by_keyboard_and_nothing_lost_in_silence(visitor, new_visitor):
    places = [
        {"name": f"Project {n}", "description": f"Topic{n}x. " + "More about it. " * 15} for n in range(600)
    ]
    id, (link,) = make_poll(visitor, places, max_choices=3)
    person = new_visitor(signed_in=False)
    person.allow_status(409)
    person.allow_error("ERR_INTERNET_DISCONNECTED")
    page = person.open(link["url"])
    page.on("dialog", lambda dialog: dialog.accept())

    def saved():
        return visitor.api.get(f"ballots/{link['token']}/")["list"]

    for words in ("topic599x", "topic77x"):
        page.get_by_role("searchbox").fill(words)
        expect(page.locator(".ballot-option")).to_have_count(1)
        expect(page.locator(".ballot-option")).to_contain_text(words.title()[:7])
        page.keyboard.press("Tab")
        page.keyboard.press("Space")
    down = page.get_by_role("button", name="Move Project 599 down")
    down.press("Enter")
    expect(down).to_be_focused()
    expect(page.get_by_text("Project 599 is 2nd.")).to_be_attached()
    scripts = "performance.getEntriesByType('resource').filter(file => file.name.endsWith('.js'))"
    assert 0 < sum(page.evaluate(f"{scripts}.map(file => file.decodedBodySize)")) < MOST_SCRIPT_BYTES

    page.reload()
    expect(page.get_by_text("Not saved yet.")).to_be_visible()
    person.check_page("ballot-600")
    person.context.set_offline(True)
    press(page, "Save my list")
    expect(page.get_by_role("alert")).to_contain_text("Not saved")
    # Back online, the page also reads the ballot. That read must not see the save from elsewhere, below.
    with page.expect_response(
        lambda response: response.request.method == "GET" and "/ballots/" in response.url
    ):
        person.context.set_offline(False)
    expect(page.get_by_text("Saved", exact=True)).to_be_visible()
    assert saved() == ["Project 77", "Project 599"]

    pick(page, "Project 1")
    visitor.api.request("PUT", f"ballots/{link['token']}/", json={"list": ["Project 5"]})
    press(page, "Save my list")
    expect(page.get_by_role("group", name="The saved list")).to_have_text("Project 5")
    person.check_page("ballot-conflict")
    press(page, "Save this page’s list")
    expect(page.get_by_text("Saved", exact=True)).to_be_visible()
    assert saved() == ["Project 77", "Project 599", "Project 1"]

    press(page, "Remove Project 1")
    visitor.api.post(f"polls/{id}/close/")
    press(page, "Save my list")
    expect(page.get_by_role("alert")).to_contain_text("This list was not saved before the close")


def test_the_example_and_changes_to_it(visitor):
    page = visitor.open("/polls")
    visitor.check_page("polls")
    press(page, "Try an example")
    expect(page.get_by_role("link", name="Open their link")).to_have_attribute("href", re.compile("/ballot#"))
    visitor.check_page("poll-example")
    page.get_by_role("link", name="Places", exact=True).click()
    press(page, "Add places")
    page.get_by_label("List of places").fill("Loom\nKite")
    page.get_by_label("Seats, where the list gives none").fill("3")
    expect(page.get_by_text("2 places, 6 seats")).to_be_visible()
    confirm(page, "Add")
    press(page, "Withdraw Footbridge")
    expect(page.get_by_role("dialog").get_by_role("row", name="Gus 2 1")).to_be_visible()
    confirm(page, "Withdraw")
    visitor.check_page("poll-places")
    page.get_by_role("link", name="See whose").click()
    expect(page.get_by_text("Lost Footbridge")).to_have_count(3)

    press(page, "Change Gus")
    visitor.choose("May not choose", "Loom")
    confirm(page, "Save")
    expect(page.get_by_text("not Loom")).to_be_visible()
    press(page, "Link of Gus")
    expect(page.get_by_label("Link", exact=True)).to_have_value(re.compile("#"))
    old = page.get_by_label("Link", exact=True).input_value()
    press(page, "Replace")
    press(page, "Replace")
    expect(page.get_by_label("New link")).not_to_have_value(old)
    page.keyboard.press("Escape")

    page.get_by_role("link", name="Settings").click()
    page.get_by_label("Most choices").fill("4")
    press(page, "Save")
    expect(page.get_by_text("Saved.", exact=True)).to_be_visible()
    visitor.check_page("poll-settings")
    visitor.allow_status(404)
    press(page, "Delete the poll")
    confirm(page, "Delete")
    expect(page.get_by_text("No polls yet")).to_be_visible()


def test_a_supervisor_ranks_those_who_chose_them(visitor, new_visitor):
    places = [{"name": "Robot", "supervisor": "Dr Kim"}]
    id, links = make_poll(visitor, places, people=("Ada", "Ben", "Cy"), model="two-sided")
    for link in links[:2]:
        visitor.api.request("PUT", f"ballots/{link['token']}/", json={"list": ["Robot"]})
    visitor.api.post(f"polls/{id}/close/")
    ballot = new_visitor(signed_in=False).open(
        visitor.api.post(f"polls/{id}/links/")["supervisors"][0]["url"]
    )
    expect(ballot.locator(".ballot-option")).to_have_text(["Ada", "Ben"])
    ballot.get_by_role("button", name="Ben").click()
    save(ballot)

    page = visitor.open(f"/polls/{id}")
    expect(page.get_by_text("1 of 1 supervisor has answered.")).to_be_visible()
    press(page, "Close the ranking")
    confirm(page, "Close it")
    press(page, "Find an allocation")
    press(page, "Publish…")
    confirm(page, "Publish")
    assert [visitor.api.get(f"ballots/{link['token']}/")["place"] for link in links] == [None, "Robot", None]
