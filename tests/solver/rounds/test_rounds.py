from collections import Counter
from dataclasses import replace
from itertools import combinations, product

import pytest
from hypothesis import given, settings

from solver import Cancelled, InputError, Instance
from solver.examples import generate
from solver.formats import Options, read
from solver.rounds import Replay, check, fairness, solve_rounds, timetable_verdict
from solver.rounds.request import Request
from tests.solver.oracle import Version, ranks
from tests.solver.strategies import changed, document, randoms, with_rules

MODELS = ("one-sided", "one-sided", "indifferent-jobs", "two-sided")


def instance(agents, seats=None, **more):
    jobs = seats and {
        job: entry if isinstance(entry, dict) else {"capacity": entry} for job, entry in seats.items()
    }
    return Instance.from_dict({"model": "one-sided", "agents": agents, "jobs": jobs, **more})


def small(rng):
    return with_rules(rng, document(rng, rng.choice(MODELS), agents=4, jobs=3))


def shared_timetables(given_document, wanted):
    """Every way to give each person a set of places, from the definitions."""
    version = Version(given_document)
    options = []
    for person, row in version.rank.items():
        fixed = {version.assigned[person]} if person in version.assigned else set()
        usable = [job for job in row if version.acceptable(person, job) and job not in fixed]
        sizes = range(wanted[person] + 1 - len(fixed))
        options.append([fixed | set(jobs) for size in sizes for jobs in combinations(usable, size)])
    for sets in product(*options):
        load = Counter(job for jobs in sets for job in jobs)
        if all(
            version.minimum[job] <= load[job] <= seats or (job in version.may_close and not load[job])
            for job, seats in version.capacity.items()
        ) and all(
            g.get("minimum", 0) <= sum(load[j] for j in g["jobs"]) <= g["capacity"] for g in version.groups
        ):
            yield dict(zip(version.rank, sets, strict=True))


def slot_timetables(documents, same_twice):
    fixed = Counter(pair for each in documents for pair in each.get("assigned", {}).items())
    for matchings in product(*(Version(each).matchings for each in documents)):
        held = Counter(pair for matching in matchings for pair in matching.items())
        if same_twice or all(count <= max(1, fixed[pair]) for pair, count in held.items()):
            yield matchings


def assert_claims_hold(timetable):
    """Each round's margin, by enumeration on its own instance, is the one that it states."""
    for each, result in zip(timetable.rounds, timetable.to_dict()["rounds"], strict=True):
        version = Version(each.instance.to_dict(), timetable.place)
        assert version.feasible(each.matching)
        assert version.margin(each.matching) == (result["fallback"] or {"worst_margin": 0})["worst_margin"]
        assert (result["status"] == "found") == (version.margin(each.matching) == 0)


def voted(timetable, number):
    matching = dict(timetable.rounds[number].matching)
    matching.update({m["person"]: m["instead_of"] for m in timetable.moves if m["round"] == number})
    return {person: job for person, job in matching.items() if job is not None}


def distance(one, other):
    return sum(one.get(person) != other.get(person) for person in {*one, *other})


@settings(max_examples=settings().max_examples * 3 // 2)
@given(randoms)
def test_shared_seats_against_enumeration(rng):
    given_document, place = small(rng), rng.choice(("most", "most", "any"))
    wanted = {person: rng.choice((1, 2, 2, 3)) for person in given_document["agents"]}
    timetable = solve_rounds(
        Instance.from_dict(given_document), wanted=wanted, place=place, seed=rng.randrange(9)
    )
    possible = list(shared_timetables(given_document, wanted))
    assert timetable.status == ("found" if possible else "none")
    if not possible:
        return
    sets = {person: set(jobs) for person, jobs in timetable.places.items()}
    assert sets in possible and all(len(sets[p]) == len(jobs) for p, jobs in timetable.places.items())
    most = max(sum(map(len, each.values())) for each in possible)
    assert (timetable.most, timetable.most_proved) == (most, True)
    assert place == "any" or timetable.to_dict()["placed"] == most
    # Whoever has k places had them in the first k rounds, so nobody's second came before someone's first.
    assert all(p in timetable.rounds[k].matching for p, jobs in sets.items() for k in range(len(jobs)))
    assert_claims_hold(timetable)
    if place == "most" and not any(job.get("may_close") for job in given_document["jobs"].values()):
        first, fullest = voted(timetable, 0), [e for e in possible if sum(map(len, e.values())) == most]
        covered = max(sum(map(bool, each.values())) for each in fullest)
        fewest = min(
            sum(first[p] not in jobs if p in first else bool(jobs) for p, jobs in each.items())
            for each in fullest
            if sum(map(bool, each.values())) == covered
        )
        assert distance(first, timetable.rounds[0].matching) in (
            (fewest,) if len(first) == covered else (0, fewest)
        )


@given(randoms)
def test_time_slots_against_enumeration(rng):
    plain = document(rng, rng.choice(MODELS), agents=3, jobs=3)
    documents = [
        with_rules(rng, changed(rng, plain, structure=True)) if k else plain
        for k in range(rng.choice((2, 3)))
    ]
    place, same_twice = rng.choice(("most", "most", "any")), rng.random() < 0.15
    possible = list(slot_timetables(documents, same_twice))
    pins = dict(list(rng.choice(rng.choice(possible)).items())[: rng.randrange(3)]) if possible else {}
    possible = [each for each in possible if all(any(m.get(p) == pins[p] for m in each) for p in pins)]
    timetable = solve_rounds(
        list(map(Instance.from_dict, documents)), place=place, same_twice=same_twice, pins=pins
    )
    assert timetable.status == ("found" if possible else "none")
    if not possible:
        return
    matchings = tuple(each.matching for each in timetable.rounds)
    assert matchings in possible
    assert_claims_hold(timetable)
    most = max(sum(map(len, each)) for each in possible)
    assert timetable.most == most or (place == "any" and not timetable.most_proved)
    if place == "most":
        assert (sum(map(len, matchings)), timetable.most_proved) == (most, True)
        possible = [each for each in possible if sum(map(len, each)) == most]
    possible = [
        each for each in possible if all(each[k].get(p) == pins[p] for p, k in timetable.pinned.items())
    ]
    for number, matching in enumerate(matchings):
        proposal = voted(timetable, number)
        assert distance(proposal, matching) == min(distance(proposal, each[number]) for each in possible)
        possible = [each for each in possible if each[number] == matching]


@settings(max_examples=settings().max_examples // 2)
@given(randoms)
def test_pins_bans_and_leftovers_keep_every_rule(rng):
    plain = document(rng, "one-sided", agents=4, jobs=4)
    pairs = [(person, job) for person, row in plain["agents"].items() for job in ranks(row)]
    open_jobs = Version(plain).matchings
    pins = dict(list(rng.choice(open_jobs).items())[:1])
    bans = [pair for pair in pairs if pair not in pins.items() and rng.random() < 0.2]
    slots = rng.random() < 0.5
    timetable = solve_rounds(
        [Instance.from_dict(plain)] * (1 + slots),
        each=None if slots else 2,
        pins=pins,
        bans=bans,
        leftovers=True,
    )
    held = [
        pair for each in timetable.rounds for pair in {**each.matching, **each.solution.leftovers}.items()
    ]
    assert len(set(held)) == len(held) and set(pins.items()) <= set(held) and not set(bans) & set(held)


def test_an_early_round_leaves_a_later_one_what_it_needs():
    monday = instance({"Ada": ["Robot", "Kite"]})
    tuesday = instance({"Ada": ["Robot"], "Ben": ["Kite"]})
    greedy = solve_rounds([monday, tuesday]).to_dict()
    assert greedy["places"] == {"Ada": ["Robot", None], "Ben": [None, "Kite"]}
    fullest = solve_rounds([monday, tuesday], place="most", names=["Monday", "Tuesday"]).to_dict()
    assert fullest["places"] == {"Ada": ["Kite", "Robot"], "Ben": [None, "Kite"]}
    assert fullest["moves"] == [{"round": 0, "person": "Ada", "place": "Kite", "instead_of": "Robot"}]
    first = fullest["rounds"][0]
    assert (first["status"], first["reason"]["kind"], first["fallback"]["worst_margin"]) == (
        "undecided",
        "repaired",
        1,
    )
    verdict = timetable_verdict(fullest)
    assert verdict.headline == "Everyone has a place in each of their time slots: 2 people, in 3 seats."
    assert verdict.detail.startswith("1 of the 2 rounds is popular, given the rounds before it.")


@pytest.mark.parametrize("seed", range(4))
def test_whoever_did_worse_wins_the_next_contest(seed):
    days = [instance(dict.fromkeys(["Ada", "Ben"], jobs)) for jobs in (["Robot", "Kite"], ["Clay", "Song"])]
    timetable = solve_rounds(days, seed=seed).to_dict()
    assert sorted(timetable["places"].values()) == [["Kite", "Clay"], ["Robot", "Song"]]
    [loser] = [person for person, jobs in timetable["places"].items() if jobs[0] == "Kite"]
    assert timetable["weights"] == [{}, {loser: 2}]


def test_a_minimum_applies_to_the_total_over_the_rounds():
    lists = {"Ada": ["Kiln", "Robot", "Kite"], "Ben": ["Robot", "Kite", "Kiln"]}
    seats = {"Robot": 2, "Kite": 2, "Kiln": {"capacity": 3, "minimum": 2}}
    assert solve_rounds(instance(lists, seats), each=2).places == {
        "Ada": ["Kiln", "Robot"],
        "Ben": ["Robot", "Kiln"],
    }
    seats["Kiln"]["minimum"] = 3
    verdict = timetable_verdict(solve_rounds(instance(lists, seats), each=2).to_dict())
    assert verdict.headline == "No timetable at all can keep to your rules."
    assert "Kiln is 1 person short of its minimum" in verdict.detail


def test_a_supervisors_total_may_pass_the_number_of_people():
    lists = dict.fromkeys(["Ada", "Ben"], tuple("wxyz"))
    groups = {"Kim": {"capacity": 7, "jobs": list("wxyz")}}
    assert (
        solve_rounds(instance(lists, dict.fromkeys("wxyz", 2), groups=groups), each=4).to_dict()["placed"]
        == 7
    )


def test_leftovers_come_after_the_last_round():
    version = instance({"Ada": ["Robot", "Kite"], "Ben": []}, {"Robot": 1, "Kite": 1, "Clay": 2})
    timetable = solve_rounds(version, each=2, leftovers=True).to_dict()
    assert timetable["places"] == {"Ada": ["Robot", "Kite"], "Ben": []}
    assert [each["leftovers"] for each in timetable["rounds"]] == [{"Ben": "Clay"}, {}]


def test_a_leftover_seat_is_never_at_a_place_that_turned_the_person_down():
    jobs = {"Robot": {"capacity": 3, "ranking": ["Ben"]}, "Kite": {"ranking": []}}
    version = Instance.from_dict(
        {"model": "two-sided", "agents": {"Ada": ["Robot"], "Ben": ["Robot"]}, "jobs": jobs}
    )
    rounds = solve_rounds(version, each=2, leftovers=True).to_dict()["rounds"]
    assert [each["leftovers"] for each in rounds] == [{"Ada": "Kite"}, {}]
    assert check.violations(Request.of(version), [{}], [{"Ada": "Robot"}]) == ["Robot turned down Ada"]


def test_pins_spread_over_the_time_slots_when_one_cannot_hold_them_all():
    days, pins = [instance(dict.fromkeys("abc", ("Robot",)), {"Robot": 2})] * 2, dict.fromkeys("abc", "Robot")
    timetable = solve_rounds(days, pins=pins)
    assert timetable.status == "found" and all("Robot" in held for held in timetable.places.values())
    questions = Replay(days, timetable.to_dict(), pins=pins).questions()
    assert [each.pins for each in questions] == [each.pins for each in timetable.rounds]
    assert solve_rounds(days, pins=pins, time_limit=0).status == "undecided"
    assert solve_rounds([instance(dict.fromkeys("abc", ("Robot",)))] * 2, pins=pins).status == "none"


@pytest.mark.parametrize("slots", [1, 3])
def test_places_close_with_no_time_to_search(slots):
    [version] = generate(30, 12, list_length=4, skew=1, capacity=8, seed=1)
    version = replace(version, minimum=version.capacity - 2, may_close=version.capacity > 0)
    timetable = solve_rounds([version] * slots, time_limit=0, each=3 if slots == 1 else None, place="most")
    assert timetable.status == "found" and timetable.to_dict()["placed"] >= 60


def test_a_stored_timetable_keeps_its_weights_when_the_rule_changes(monkeypatch):
    days = [instance(dict.fromkeys(["Ada", "Ben"], jobs)) for jobs in (["Robot", "Kite"], ["Clay", "Song"])]
    timetable = solve_rounds(days)
    monkeypatch.setattr(fairness, "weights", lambda request, number, people, steps: dict.fromkeys(people, 7))
    assert solve_rounds(days).to_dict()["weights"] != timetable.to_dict()["weights"]
    reopened = [each.instance.to_dict() for each in Replay(days, timetable.to_dict()).questions()]
    assert reopened == [each.instance.to_dict() for each in timetable.rounds]
    assert list(reopened[1]["weights"].values()) == [2]


def test_with_no_time_to_search_the_total_is_not_called_the_most():
    # Each slot alone would give Ada two places, and the slots pooled would give Ben two.
    days = [instance({"Ada": ["Robot"], "Ben": ["Kite", "Clay"]}), instance({"Ada": ["Robot"], "Ben": []})]
    hurried, searched = (solve_rounds(days, time_limit=limit, place="most").to_dict() for limit in (0, 10))
    assert (hurried["placed"], hurried["most_proved"], hurried["time_limited"]) == (2, False, True)
    assert "not proved" in timetable_verdict(hurried).notes[0]["text"]
    assert (searched["placed"], searched["most_proved"]) == (2, True)


def test_without_a_fallback_it_stops_at_the_first_round_with_no_popular_allocation():
    timetable = solve_rounds(instance(dict.fromkeys("abc", tuple("xyz"))), each=2, fallback=False).to_dict()
    assert (timetable["status"], len(timetable["rounds"]), timetable["placed"]) == ("none", 1, 0)


@pytest.mark.parametrize(
    ("count", "options", "message"),
    [
        (1, {"each": 0}, "each: must be a whole number from 1 to 100, not 0"),
        (2, {"each": 2}, "with time slots a person has one place in each"),
        (1, {"wanted": {"Zed": 2}}, "'Zed' is not one of the people"),
        (1, {"same_twice": True}, "only time slots"),
        (1, {"goal": "lottery"}, "goal: a lottery"),
        (1, {"pins": {"Ada": "Kite"}}, "'Ada' cannot have 'Kite' in any round"),
        (1, {"bans": [("Ada", "Clay")]}, "'Clay' is not a place in any version"),
        (2, {"names": ["Monday"]}, "2 rounds but 1 names"),
    ],
)
def test_bad_options_are_named(count, options, message):
    with pytest.raises(InputError, match=message):
        solve_rounds([instance({"Ada": ["Robot"], "Ben": ["Kite"]})] * count, **options)


def test_it_can_be_cancelled():
    with pytest.raises(Cancelled):
        solve_rounds(instance({"Ada": ["Robot"]}), cancelled=lambda: True)


def test_the_check_finds_what_spans_the_rounds():
    request = Request.of(instance({"Ada": ["Robot"], "Ben": ["Robot"]}), each=2, wanted={"Ben": 1})
    assert check.violations(request, [{"Ada": "Robot"}, {"Ada": "Robot"}], [{}, {"Ben": "Robot"}]) == [
        "Ben has no part in round 2",
        "Ada has Robot twice",
        "Robot is given 3",
    ]


@pytest.mark.parametrize("place", ["any", "most"])
def test_agh_gives_everyone_three_different_courses(shared, place):
    agh = read(shared / "data/preflib/00009-00000001.soc", Options(capacity=50)).instance
    places = solve_rounds(agh, each=3, place=place).places
    assert [len(set(courses)) for courses in places.values()] == [3] * 146
    assert max(Counter(course for courses in places.values() for course in courses).values()) <= 50


@settings(max_examples=settings().max_examples // 6)
@given(randoms)
def test_flows_alone_fill_time_slots_that_are_all_alike(rng):
    """With no time for exact search, the total still reaches the pooled bound."""
    [version] = generate(12, 5, list_length=4, skew=1, capacity=rng.randint(1, 3), seed=rng.randrange(1000))
    timetable = solve_rounds([version] * 3, time_limit=0, place="most").to_dict()
    shared = replace(version, capacity=3 * version.capacity)
    assert timetable["most_proved"] and timetable["placed"] == solve_rounds(shared, each=3, time_limit=0).most
