"""What the words and numbers in a grid mean, and which way round it lies."""

import pytest

from tests.solver.formats.helpers import lists, reading, refusal

RANKS = [[1, 2, 3, 4], [2, 1, 4, 3], [4, 3, 1, 2], [3, 4, 2, 1], [1, 3, 2, 4]]
PLACES = ["Robot", "Kite", "Loom", "Kiln"]
PEOPLE = ["Ada", "Ben", "Cy", "Di", "Ed"]


def grid(headings=PLACES, cell=str):
    rows = [[name, *map(cell, ranks)] for name, ranks in zip(PEOPLE, RANKS, strict=True)]
    return "".join(";".join(row) + "\n" for row in [["Name", *headings], *rows])


def under(question):
    return grid([f"{question} [{place}]" for place in PLACES])


def worded(*answers):
    return grid([f"Clubs [{place}]" for place in PLACES], lambda rank: [*answers, "", ""][rank - 1])


@pytest.mark.parametrize(
    "question",
    [
        "Rank from 1 to 4, with 4 your favourite",
        "Priorität (4 = höchste)",
        "Classez (4 = préféré)",
        "Rank from least (1) to most (4) preferred",
        "Voorkeur (1 = minst, 4 = meest)",
        "Priority, higher number means more wanted",
        "Rank 1-4 (worst to best)",
        "Priority (4 highest, 1 lowest)",
    ],
)
def test_a_key_overrules_the_word_rank(question):
    assert lists(under(question))["Ada"] == PLACES[::-1]


@pytest.mark.parametrize(
    "question",
    [
        "Rank 1-4 (best to worst)",
        "Rank from 1 to 4 (most preferred first)",
        "Year 9 - first term ranking",
        "Rank for week 4: top clubs",
        "Rank the top projects (4)",
        "Mark your choices",
    ],
)
def test_a_number_that_is_no_key_leaves_ranks_as_ranks(question):
    assert lists(under(question))["Ada"] == PLACES


@pytest.mark.parametrize(
    "question",
    ["Rank (4 = smashing)", "Rank, and the best gets 4", "How much would you like it?", "Bewertung"],
)
def test_an_unclear_direction_is_asked_about(question):
    assert refusal(under(question)).question.key == "best"


@pytest.mark.parametrize("name", ["Grade 7 clubs.csv", "clubs (Mark's copy).csv"])
def test_a_file_name_does_not_turn_ranks_into_scores(name):
    assert lists(grid().replace("4", "", 1), name=name)["Ada"] == PLACES[:3]


def test_a_key_below_the_table_counts():
    assert lists(under("Choice") + "\nNote: 4 = best and 1 = worst\n")["Ada"] == PLACES[::-1]


@pytest.mark.parametrize("mark", ["-1", "99"])
def test_a_number_far_from_the_ranks_is_no_rank(mark):
    found = reading(under("Rank").replace("4", mark))
    assert found.instance.agent_list(0) == PLACES[:3] and mark in found.repairs[0].message


def test_a_nine_that_fills_up_the_rows_is_no_rank():
    found = reading(under("Rank").replace("4", "9").replace("3", "9"))
    assert found.instance.agent_list(0) == PLACES[:2] and "9 is no rank" in found.repairs[0].message


@pytest.mark.parametrize("mark", ["-1", "9", "99"])
def test_a_mark_among_untidy_ranks_is_warned_of(mark):
    text = under("Rank").replace("4", mark).replace("3", mark).replace("Ada;1", "Ada;")
    assert f"{mark} stands apart" in reading(text, best="low").repairs[0].message


@pytest.mark.parametrize("number", ["9", "10", "100"])
def test_another_high_number_is_a_last_choice_with_a_warning_or_a_top_score_without(number):
    text = under("Rank").replace("4", number)
    found = reading(text)
    assert found.instance.agent_list(0) == PLACES and f"{number} stands apart" in found.repairs[0].message
    assert lists(text, order=("1", "2", "3"))["Ada"] == PLACES[:3]
    found = reading(text.replace("Rank", "Points"))
    assert (found.instance.agent_list(0), list(found.repairs)) == (PLACES[::-1], [])


@pytest.mark.parametrize("heading", ["Points [{}]", "Points - {}", "{} (points)"])
def test_points_for_each_place_are_scores(heading):
    assert lists(grid([heading.format(place) for place in PLACES]))["Ada"] == PLACES[::-1]


@pytest.mark.parametrize("at", [0, 2, 3])
@pytest.mark.parametrize("place", ["Feedback control", "User language", "Progress", "Phone apps", "C#"])
def test_a_place_that_sounds_like_another_column_is_read_or_warned_of(place, at):
    places = [*PLACES[:at], place, *PLACES[at + 1 :]]
    scores = grid(places, lambda rank: str(min(rank, 3)))
    seats = "Project,Seats\n" + "".join(f"{each},2\n" for each in places)
    wanted = [places[0], places[1], places[2:]]
    assert lists(scores, seats, best="low")["Ada"] == wanted
    assert lists(grid([f"Rank these [{each}]" for each in places]))["Ada"] == places
    found = reading(scores, best="low")
    assert place in found.instance.jobs or any(place in repair.message for repair in found.repairs)


def test_a_name_is_not_cut_inside_its_brackets():
    places = [f"{place} (total score)" for place in PLACES]
    assert lists(grid(places), best="low")["Ada"] == places


def test_negative_scores_stay_with_a_warning():
    found = reading(grid(cell=lambda rank: str(2 - rank)), best="high", zero="acceptable")
    assert found.instance.agent_list(0) == PLACES and "negative" in found.repairs[0].message


def test_two_ranks_counted_from_zero_are_asked_about():
    text = "Student,Project,Rank\nAda,Robot,0\nAda,Kite,1\nBen,Kite,0\nBen,Loom,1\n"
    assert refusal(text).question.key == "zero"
    assert lists(text, zero="acceptable") == {"Ada": ["Robot", "Kite"], "Ben": ["Kite", "Loom"]}


@pytest.mark.parametrize(
    "answers",
    [
        ("Good", "Not bad"),
        ("Would love", "Would not mind"),
        ("Preferred", "No preference"),
        ("Oui", "Pourquoi pas"),
        ("Strongly prefer", "Prefer"),
        ("Yes", "Maybe", "No thanks"),
        ("Very suitable", "Somewhat suitable", "Not suitable"),
    ],
)
def test_a_mild_answer_is_no_refusal(answers):
    assert lists(worded(*answers))["Ada"] == PLACES[:2]


@pytest.mark.parametrize(
    "answers",
    [
        ("Good", "Very inconvenient"),
        ("gerne", "sehr ungern"),
        ("Can't wait", "OK"),
        ("Yes", "Not ideal but OK"),
        ("Good", "Best avoided"),
        ("preferred", "ok", "X"),
        ("1", "x", "x"),
    ],
)
def test_an_answer_that_may_mean_the_opposite_is_asked_about(answers):
    assert refusal(worded(*answers)).question.key == "order"
    assert lists(worded(*answers), order=answers[:1])["Ada"] == ["Robot"]


@pytest.mark.parametrize("marks", ["A B C D", "I II III IV", "**** *** ** *"])
def test_letters_and_signs_are_not_taken_for_places(marks):
    text = grid(cell=lambda rank: marks.split()[rank - 1])
    assert refusal(text).question.key == "layout"
    assert lists(text, layout="grid", order=tuple(marks.split()))["Ada"] == PLACES


@pytest.mark.parametrize("cell", [str, lambda rank: ["1st", "2nd", "3rd", "4th"][rank - 1]])
@pytest.mark.parametrize(
    "places", ["Chat,Email,Desk,Post", "Phone,Grade,Desk,Post", "Why we sleep,Robot,Kite,Grade"]
)
def test_places_that_are_headed_like_facts(places, cell):
    assert lists(grid(places.split(","), cell), best="low")["Ada"] == places.split(",")


@pytest.mark.parametrize("corner", ["", "Name", "Course code"])
def test_columns_that_run_1_2_3_are_people(corner):
    rows = [[corner, *PEOPLE], *([place, *(str(r[k]) for r in RANKS)] for k, place in enumerate(PLACES))]
    assert lists("\n".join(map(",".join, rows)), best="low") == lists(grid(), best="low")


def test_repeated_headings_are_told_apart_by_the_row_above():
    text = ";Mon;;Tue;\n" + grid(["AM", "PM", "AM", "PM"])
    assert lists(text, best="low")["Ada"] == ["Mon AM", "Mon PM", "Tue AM", "Tue PM"]


def test_numbers_of_which_less_may_be_better_are_asked_about():
    assert refusal(grid(cell=lambda rank: str(rank**2)), name="penalty points.csv").question.key == "best"
    marks = "Name;Note\nAda;2,3\nBen;1,0\nCy;3,7\nDi;1,7\nEd;2,0"
    assert refusal(under("Rank"), rankings=marks).question.key == "job_best"


def test_a_thousand_among_bids():
    bids = grid([f"Bid [{place}]" for place in PLACES], lambda rank: ["1,200", "900", "300", "50"][rank - 1])
    assert lists(bids)["Ada"] == PLACES


def test_ranks_with_gaps_under_numbered_choices_may_be_a_grid():
    text = grid([f"Choice {k}" for k in range(1, 5)], lambda rank: str(rank) * (rank < 3))
    assert refusal(text).question.key == "layout"
    assert lists(text, layout="grid")["Cy"] == ["Choice 3", "Choice 4"]


def test_experience_is_not_assumed_to_count_before_interest():
    rows = [[name, *map(str, ranks[::-1] + ranks)] for name, ranks in zip(PEOPLE, RANKS, strict=True)]
    headings = [f"{question} [{place}]" for question in ("Experience", "Interest") for place in PLACES]
    text = "\n".join(map(",".join, [["Name", *headings], *rows]))
    assert refusal(text).question.key == "choice_columns"
    assert lists(text, best="low", choice_columns=("F:I",))["Ada"] == PLACES
