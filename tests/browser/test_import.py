"""The import pages: paste, drop, answer, correct, save."""

import re

from playwright.sync_api import expect

from tests.faults.scenes import query

FORM = """Timestamp,Name,Student number,1st choice,2nd choice,Lunch
2026/03/01 9:00:00,Ada,007,Robot,Robot,Soup
2026/03/01 9:05:00,Ben,008,Robto,Bridge,Salad
2026/03/01 9:10:00,Cy,009,,,Soup
2026/03/02 8:00:00,Ada,007,Bridge,Robot,Soup
"""
SEATS = "Project;Capacity\nRobot;2\nBridge;1\n"
DROP = """([name, text]) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([text], name));
    return dataTransfer;
}"""
HOLD_REQUESTS = """() => {
    const send = window.fetch, released = new Promise(done => { window.release = done; });
    window.fetch = (...request) => {
        document.documentElement.dataset.holding = "yes";
        return released.then(() => send(...request));
    };
}"""


def as_file(name, text):
    return {"name": name, "mimeType": "text/csv", "buffer": text.encode()}


def press(page, name):
    page.get_by_role("button", name=name).click()


def person(page, name):
    return page.get_by_role("table", name="People").get_by_role("row").filter(has_text=name)


def test_pasted_text_is_kept_through_an_error_and_a_reload(visitor):
    page = visitor.open("/new")
    visitor.check_page("import-empty")
    box, typed = page.get_by_label("Or paste them"), "Ada: Robot, Bridge\nBen: (Robot, Garden\n李: Garden"
    box.fill(typed)
    press(page, "Read the choices")
    expect(page.get_by_role("alert")).to_contain_text("Line 2: A tie is not closed")
    page.reload()
    expect(box).to_have_value(typed)
    press(page, "Line 2")
    assert box.evaluate("a => a.value.slice(a.selectionStart, a.selectionEnd)") == "Ben: (Robot, Garden"
    visitor.check_page("import-error")

    box.fill(typed.replace("Garden\n", "Garden)\n"))
    press(page, "Read the choices")
    expect(page.get_by_text("Read 3 people and 3 places, with 3 seats.")).to_be_visible()
    expect(page.get_by_label("Yes, both sides rank")).to_be_disabled()
    page.get_by_label("Yes, places want to be filled").check()
    page.get_by_label("Name", exact=True).fill("Workshop")
    press(page, "Create the instance")
    expect(page.get_by_role("heading", level=1)).to_have_text("Workshop")
    assert (
        page.request.get(f"/api/v1/instances/{page.url.split('/')[-1]}/").json()["model"]
        == "indifferent-jobs"
    )


def test_a_dropped_form_is_repaired_remapped_and_kept(visitor):
    page = visitor.open("/new")
    page.get_by_label("File of capacities").set_input_files(as_file("seats.csv", SEATS))
    dropped = page.evaluate_handle(DROP, ["responses.csv", FORM])
    page.locator(".import-zone").first.dispatch_event("drop", {"dataTransfer": dropped})
    repairs = page.get_by_role("table", name="Repairs")
    expect(repairs).to_contain_text("“Ada” answered twice; the latest answer, in row 5, is kept")
    expect(repairs).to_contain_text("“Cy” has no choices")
    visitor.check_page("import-repairs")
    press(page, "Yes, it means “Robot”")
    expect(page.get_by_text("Read 3 people and 2 places, with 3 seats.")).to_be_visible()

    page.get_by_label("Column B, Name").select_option(label="Extra")
    page.get_by_label("Column C, Student number").select_option(label="Person’s name")
    page.get_by_label("Rows to leave out").fill("4")
    press(page, "Read it this way")
    expect(person(page, "007")).to_contain_text(re.compile("Bridge.*Robot"))
    expect(repairs).to_contain_text("is to be ignored")
    press(page, "Create the instance")
    page.get_by_role("link", name="Files", exact=True).click()
    with page.expect_download() as download:
        page.get_by_role("link", name="responses.csv").click()
    assert download.value.path().read_text() == FORM
    visitor.check_page("import-files")

    press(page, "Export")
    press(page, "PrefLib")
    expect(page.get_by_role("dialog")).to_contain_text("PrefLib does not hold capacities.")
    with page.expect_download() as download:
        press(page, "Download anyway")
    assert download.value.suggested_filename == "responses-Version-1.soc"


def test_what_is_ambiguous_is_asked(visitor):
    page = visitor.open("/new")
    choose = page.get_by_label("File of choices").set_input_files
    choose(as_file("survey.csv", "Name,Robot,Bridge,Garden\nAda,5,3,3\nBen,2,4,5\n"))
    expect(page.get_by_text("One question before this can be read.")).to_be_visible()
    visitor.check_page("import-question")
    page.get_by_label("Scores: the highest number is best").click()
    expect(person(page, "Ben")).to_contain_text(re.compile("Garden.*Bridge.*Robot"))

    choose(as_file("survey.csv", "Name,How keen? [Robot],How keen? [Bridge]\nDi,Meh,Wow\nEd,Ugh,Meh\n"))
    press(page, "Move Wow up")
    page.get_by_role("checkbox", name="Ugh").uncheck()
    press(page, "Use this order")
    expect(person(page, "Di")).to_contain_text(re.compile("Bridge.*Robot"))
    expect(person(page, "Ed")).not_to_contain_text("Robot")


def test_a_reading_is_picked_from_previews_and_a_side_file_is_named_by_hand(visitor):
    page = visitor.open("/new")
    form = (
        "Name,Priority,Autumn choice 1,Autumn choice 2,Spring choice 1,Spring choice 2\n"
        "Ada,2,Robot,Bridge,Kiln,Pond\nBen,1,Bridge,Robot,Pond,Kiln\nCy,1,Robot,,Kiln,\n"
    )
    page.get_by_label("File of choices").set_input_files(as_file("terms.csv", form))
    expect(page.get_by_text("Ada: 1 Robot, 2 Bridge")).to_be_visible()
    visitor.check_page("import-candidates")
    page.get_by_label("Ada: 1 Kiln, 2 Pond").click()
    expect(page.get_by_role("status").filter(has_text="Read 3 people")).to_contain_text("Ada: 1 Kiln, 2 Pond")

    page.get_by_label("File of capacities").set_input_files(as_file("rooms.csv", "Kiln,1,4\nPond,1,4\n"))
    expect(page.get_by_text("Which column holds the seats?")).to_be_visible()
    for column, role in zip("ABC", ("Place", "Minimum", "Seats"), strict=True):
        page.get_by_label(f"Column {column} of rooms.csv").select_option(label=role)
    page.get_by_role("group").filter(has_text="rooms.csv: places").get_by_role("button").click()
    expect(page.get_by_text("Read 3 people and 2 places, with 8 seats.")).to_be_visible()
    visitor.check_page("import-side-file")

    page.get_by_label("File of capacities").set_input_files(as_file("seats.csv", "Kiln,2\nPond,3\n"))
    expect(page.get_by_text("Read 3 people and 2 places, with 5 seats.")).to_be_visible()


def test_choosing_a_model_that_takes_minimums_reads_them(visitor):
    page = visitor.open("/new")
    page.get_by_label("File of choices").set_input_files(as_file("hr.txt", "2 1\n1: 1\n2: 1\n1: 1: 2: 2 1\n"))
    expect(page.get_by_role("table", name="Repairs")).to_contain_text("lower quota")
    page.get_by_label("No, only people rank").click()
    expect(page.get_by_text("Nothing needed repair.")).to_be_visible()
    page.get_by_role("radiogroup", name="Side").get_by_text("Places").click()
    expect(page.get_by_role("table", name="Places")).to_contain_text("1 to 2")


def test_a_newer_export_becomes_a_version_and_shows_the_changes(visitor, document):
    instance = visitor.api.add_instance(document)
    page = visitor.open(f"/instances/{instance['id']}/upload")
    newer = "Name,Choice 1,Choice 2,Choice 3\nAda,Robot,Bridge,Garden\nBen,Garden,Robot,\nCy,Garden,Kiln,\n"
    page.get_by_label("File of choices").set_input_files(as_file("newer.csv", newer))
    page.get_by_label("Version name").fill("Late answers")
    visitor.check_page("import-version")
    press(page, "Save the version")
    expect(page.get_by_role("heading", name="1 person changed")).to_be_visible()
    expect(page.get_by_role("row").filter(has_text="Ben")).to_be_visible()
    expect(page.get_by_role("row").filter(has_text="Ada")).to_have_count(0)


def test_a_file_chosen_while_another_is_being_sent_joins_it(visitor):
    page, methods = visitor.open("/new"), []
    page.on("request", lambda request: request.method != "GET" and methods.append(request.method))
    expect(page.get_by_label("File of choices")).to_be_attached()
    page.evaluate(HOLD_REQUESTS)
    page.get_by_label("File of choices").set_input_files(as_file("lists.txt", "Ada: Robot, Bridge"))
    expect(page.locator("html")).to_have_attribute("data-holding", "yes")
    page.get_by_label("File of capacities").set_input_files(as_file("seats.csv", SEATS))
    page.evaluate("release()")
    expect(page.get_by_text("Read 1 person and 2 places, with 3 seats.")).to_be_visible()
    assert methods == ["POST", "PATCH"]


def test_a_large_file_is_read_by_a_worker(visitor, stack):
    rows = "".join(f"Person {k},Place {k % 50},Place {50 + k % 7}\n" for k in range(10_000))
    page = visitor.open("/new")
    with page.expect_response("**/uploads/") as sent:
        page.get_by_label("File of choices").set_input_files(as_file("all.csv", "Name,1st,2nd\n" + rows))
    expect(page.get_by_text("Read 10,000 people and 57 places")).to_be_visible()
    reader = "SELECT attempt FROM jobs_job j, jobs_source WHERE job_id = j.id AND object_id = ?"
    assert query(stack, reader, sent.value.json()) == (1,)
