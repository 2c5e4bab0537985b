"""From a file to a timetable, its rounds, its files and a link to it."""

import csv
import re
import subprocess
import sys

from playwright.sync_api import expect

from solver.formats import read
from tests.browser.test_lottery import press, save
from tests.solver.formats.test_slots import BLOCKS, SEAT_FILES


def upload(visitor, lists, seats):
    page = visitor.open("/new")
    page.get_by_label("File of capacities").set_input_files(seats)
    page.get_by_label("File of choices").set_input_files(lists)
    return page


def test_every_student_gets_three_different_courses(visitor, shared, tmp_path):
    lists, seats = shared / "data/preflib/00009-00000001.soc", tmp_path / "seats.csv"
    seats.write_text("Place,Capacity\n" + "".join(f"{job},50\n" for job in read(lists).instance.jobs))
    page = upload(visitor, lists, seats)
    expect(page.get_by_text("Read 146 people and 9 places, with 450 seats")).to_be_visible()
    press(page, "Create the instance")
    press(page, "Several places each, or time slots?")
    page.get_by_label("Places each").fill("3")
    page.get_by_label("Place as many people as possible").check()
    visitor.check_page("timetable-form")
    press(page, "Run")
    expect(page.get_by_role("heading", name="Everyone has 3 places: 146 people")).to_be_visible()
    visitor.check_page("timetable")

    with open(save(page, "CSV by person", tmp_path / "people.csv"), encoding="utf-8-sig") as file:
        _, *rows = csv.reader(file)
    assert len(rows) == 146 and all(len(set(row[1:]) - {""}) == 3 for row in rows)
    assert sum("Course 9" in row for row in rows) == 50, "It is everyone's first choice."
    name, *courses = rows[0]
    ranking = read(lists).instance.to_dict()["agents"][name]
    expect(page.get_by_role("row", name=f"{name} Course").get_by_role("cell")).to_have_text(
        [name, *(re.compile(rf"{course}\s*{ranking.index(course) + 1}\w\w choice") for course in courses)]
    )
    page.get_by_text("By place", exact=True).click()
    expect(page.get_by_role("table", name="Timetable by place")).to_contain_text("50 of 50 seats")
    visitor.check_page("timetable-places")
    press(page, "Download")
    with page.expect_popup() as report:
        page.get_by_role("link", name="Print by place").click()
    expect(report.value.get_by_text("To print this report")).to_be_visible()
    report.value.close()

    page.get_by_role("link", name="Round 2").click()
    expect(page.get_by_role("table", name="Allocation by person")).to_be_visible()
    visitor.check_page("timetable-round")
    files = save(page, "verify.py", tmp_path / "verify.py"), save(page, "JSON", tmp_path / "round.json")
    subprocess.run([sys.executable, "-I", "-S", *files], capture_output=True, check=True)
    for tab in page.get_by_role("navigation", name="Views of this result").get_by_role("link").all()[1:]:
        tab.click()
        expect(tab).to_have_attribute("aria-current", "page")
        visitor.settle()


def test_a_file_of_time_slots_leads_to_a_shared_timetable(visitor, new_visitor, tmp_path):
    (lists := tmp_path / "camp.csv").write_text(BLOCKS)
    (seats := tmp_path / "seats.csv").write_text(SEAT_FILES["a row each"])
    page = upload(visitor, lists, seats)
    expect(page.get_by_text("Monday and Tuesday")).to_be_visible()
    visitor.check_page("slots-question")
    press(page, "Read them all, as time slots")
    expect(page.get_by_role("table", name="Time slots")).to_contain_text("Tuesday")
    visitor.check_page("slots-read")
    press(page, "Create the instance")
    expect(page.get_by_label("A place in each time slot")).to_be_checked()
    page.get_by_label("Place as many people as possible").check()
    visitor.check_page("slots-form")
    press(page, "Run")
    expect(
        page.get_by_role("heading", name="Everyone has a place in each of their time slots")
    ).to_be_visible()
    expect(page.get_by_role("row", name="Dee")).to_contain_text("Absent")
    visitor.check_page("slots")

    link = visitor.api.post(f"runs/{page.url.split('/')[4]}/links/", {"hide_names": True})
    stranger = new_visitor(signed_in=False).open(link["url"])
    expect(stranger.get_by_role("table", name="Timetable by person")).to_contain_text("Person 4")
    stranger.get_by_role("link", name="Time slot 2").click()
    expect(stranger.get_by_role("table", name="Allocation by person")).to_contain_text("Kiln")
    expect(stranger.locator("main")).not_to_contain_text("Ada")
    stranger.get_by_role("link", name="The whole timetable").click()
    expect(stranger.get_by_role("table", name="Rounds")).to_be_visible()


def test_a_poll_publishes_each_persons_timetable(visitor, new_visitor):
    page = visitor.open("/polls/new")
    page.get_by_label("Name of the poll").fill("Camp")
    page.get_by_label("List of places").fill("Place,Monday,Tuesday\nRobot,1,1\nKite,2,\nKiln,2,2")
    page.get_by_label("List of people").fill("Ada\nBen\nCy")
    press(page, "Read them all, as time slots")
    expect(page.get_by_text("3 places, 2 time slots")).to_be_visible()
    visitor.check_page("poll-slots-new")
    press(page, "Make the poll")
    page.get_by_role("link", name="Settings").click()
    poll = {"id": page.url.split("/")[4]}
    page.get_by_label("Time slots", exact=True).fill("Monday\nFriday\n")
    press(page, "Save")
    expect(page.get_by_text("Saved.", exact=True)).to_be_visible()
    visitor.check_page("poll-slots")

    visitor.open(f"/polls/{poll['id']}/places")
    press(page, "Change Kiln")
    page.get_by_label("Seats for Monday").fill("")
    visitor.check_page("poll-slots-place")
    press(page, "Save")
    expect(page.get_by_role("row", name="Kiln")).not_to_contain_text("Monday")
    visitor.check_page("poll-slots-places")
    visitor.open(f"/polls/{poll['id']}/people")
    press(page, "Change Cy")
    page.get_by_role("group", name="Away for").get_by_label("Friday").check()
    visitor.check_page("poll-slots-person")
    press(page, "Save")
    expect(page.get_by_role("row", name="Cy")).to_contain_text("away for Friday")

    links = visitor.api.post(f"polls/{poll['id']}/links/", {})["results"]
    ada = new_visitor(signed_in=False)
    for link in links:
        assert ada.context.request.put(
            f"/api/v1/ballots/{link['token']}/", data={"list": ["Kiln", "Robot", "Kite"]}
        ).ok
    ballot = ada.open(links[2]["url"])
    expect(ballot.locator("main")).to_contain_text("away for Friday")
    ada.check_page("ballot-slots")
    visitor.api.post(f"polls/{poll['id']}/close/", {})
    visitor.open(f"/polls/{poll['id']}")
    press(page, "Find an allocation")
    press(page, "Publish…")
    expect(page.get_by_role("dialog")).to_contain_text("3 people will see")
    press(page, "Publish")
    expect(page.get_by_role("heading", name="The result is published")).to_be_visible()

    ballot = ada.open(links[0]["url"])
    expect(ballot.get_by_role("heading", name="Your timetable")).to_be_visible()
    expect(ballot.locator("main")).to_contain_text("Friday: ")
    expect(ballot.locator("main")).to_contain_text("It is not on offer then.")
    expect(ballot.locator("main")).not_to_contain_text("Ben")
    ada.check_page("ballot-timetable")
