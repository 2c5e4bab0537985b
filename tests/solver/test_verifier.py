"""The stand-alone verifier: it accepts true downloads, refuses each part when tampered, and needs nothing."""

import ast
import copy
import json
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import given, settings

from robustpop_site.cli import main
from solver import Instance, solve
from solver.reports import FORMATS, Report, verifier_source
from solver.verifier import Refused, Result, Version
from tests.solver import oracle
from tests.solver.strategies import MODELS, changed, constraints, document, randoms, with_rules
from tests.solver.two_sided.markets import another_version, ruled
from tests.solver.two_sided.test_rule_answers import chain

RELEASE = Path(__file__).resolve().parents[1] / "compatibility/release-1.0.0"

COURSE = {
    "model": "one-sided",
    "agents": {"Ada": ["Robot", "Kite"], "Ben": ["Robot"], "Cy": ["Kite", "Kiln"], "Di": [], "Ed": []},
    "jobs": {
        "Robot": {},
        "Kite": {"minimum": 1},
        "Kiln": {"capacity": 3},
        "Loom": {"capacity": 2, "minimum": 2, "may_close": True},
    },
    "groups": {"Dr Kim": {"capacity": 3, "jobs": ["Kiln"]}},
    "weights": {"Ada": 2},
    "assigned": {"Di": "Kiln"},
}
CROWDED = {"model": "one-sided", "agents": {name: ["Robot", "Kite", "Kiln"] for name in ("Ada", "Ben", "Cy")}}
SUPERVISED = {
    "model": "two-sided",
    "agents": {"Ada": ["Robot", "Kite"], "Ben": ["Kite"]},
    "jobs": {"Robot": {}, "Kite": {}},
    "groups": {"Dr Kim": {"capacity": 1, "jobs": ["Robot", "Kite"], "ranking": ["Ada", "Ben"]}},
}
CASES = {
    "course": (COURSE, {"place": "most", "leftovers": True, "bans": [("Ed", "Robot")]}),
    "crowded": (CROWDED, {}),
    "lottery": (CROWDED, {"goal": "lottery", "seed": 7}),
    "stable": (SUPERVISED, {"goal": "stable"}),
    "supervised": (SUPERVISED, {}),
    "chain": (chain(4), {"place": "most"}),
}


def download(documents, **options):
    versions = [Instance.from_dict(each) for each in documents]
    report = Report(
        title="Projects",
        names=[f"version {k}" for k in range(len(versions))],
        versions=versions,
        solution=solve(versions, time_limit=None, **options).to_dict(),
        pins=list(options.get("pins", {}).items()),
        bans=options.get("bans", ()),
    )
    return json.loads(FORMATS["json"].render(report))


@pytest.fixture(scope="module")
def downloads():
    return {name: download([instance], **options) for name, (instance, options) in CASES.items()}


@pytest.fixture
def verify(tmp_path, capsys):
    """Run `robustpop verify` on these JSON values, or texts. Returns the status, and what it printed."""

    def run(*contents):
        paths = [tmp_path / f"{k}.json" for k in range(len(contents))]
        for path, content in zip(paths, contents, strict=True):
            path.write_text(content if isinstance(content, str) else json.dumps(content))
        return main(["verify", *map(str, paths)]), "".join(capsys.readouterr())

    return run


def random_versions(rng):
    if (model := rng.choice(MODELS)) == "two-sided":
        first = ruled(rng, agents=4)
        return [first, another_version(rng, first)][: rng.choice((1, 1, 2))]
    first = with_rules(rng, document(rng, model, agents=4))
    return [first, changed(rng, first, structure=rng.random() < 0.5)][: rng.choice((1, 1, 2))]


@given(randoms)
def test_every_true_download_is_accepted(rng):
    versions = random_versions(rng)
    pins, bans = constraints(rng, versions[0]) if rng.random() < 0.3 else ({}, [])
    goal = rng.choice(("popular", "stable" if versions[0]["model"] == "two-sided" else "lottery"))
    place, leftovers = rng.choice(("any", "most")), rng.random() < 0.5
    result = download(versions, goal=goal, place=place, leftovers=leftovers, pins=pins, bans=bans)
    checked = " ".join(claim for done, claim in Result(result, result["instances"]).findings() if done)
    promise = {"popular": "it is popular", "stable": "it is stable", "lottery": "the lottery's margin"}[goal]
    assert (promise in checked) == (result["status"] == "found") or (goal == "popular" and not checked)


@settings(max_examples=settings().max_examples // 2)
@given(randoms)
def test_no_other_allocation_passes_as_popular_or_stable_unless_it_is(rng):
    instance, place = random_versions(rng)[0], rng.choice(("any", "most"))
    truth, result = oracle.Version(instance, place), download([instance], place=place, fallback=False)
    for matching in truth.matchings:
        if truth.model == "two-sided":
            assert sorted(Version(instance).blocking_pairs(matching)) == sorted(truth.blocking(matching))
        if result["status"] == "found" and not truth.popular(matching):
            forged = {**result, "matching": matching, "size": len(matching), "closed": truth.closed(matching)}
            with pytest.raises(Refused):
                list(
                    Result(forged, [instance]).check_certificate(
                        [Version(instance, forged["closed"])], matching
                    )
                )


@pytest.mark.parametrize(
    ("case", "path", "value", "complaint"),
    [
        ("course", "matching/Ben", "Kiln", "'Ben' cannot be given 'Kiln'"),
        ("course", "matching/Di", "Kite", "'Di' cannot be given 'Kite'"),
        ("course", "matching/Zed", "Kiln", "'Zed' cannot be given 'Kiln'"),
        ("course", "matching/Ada", "Robot", "'Robot' takes 0 to 1, not 2"),
        ("course", "instances/0/jobs/Kiln/minimum", 3, "'Kiln' takes 3 to 3, not 2"),
        ("course", "instances/0/groups/Dr Kim/capacity", 2, "'Dr Kim' takes 0 to 2, not 3"),
        ("course", "pins", [["Ada", "Robot"]], "a pin or ban on 'Ada'"),
        ("course", "bans", [["Ben", "Robot"]], "a pin or ban on 'Ben'"),
        ("course", "bans", [["Ed", "Kiln"]], "'Ed' cannot be given the leftover seat"),
        ("course", "leftovers/Ed", "Kite", "'Kite' takes 1 to 1, not 2"),
        ("course", "leftovers/Ed", "Loom", "'Loom' takes 0 to 0, not 1"),
        ("course", "leftovers", {"Ada": "Kiln"}, "'Ada' cannot be given the leftover seat"),
        ("course", "closed", [], "closed places"),
        ("course", "size", 5, "places 4 people"),
        ("course", "most", 5, "does not place the most"),
        ("course", "place", "any", "does not prove it popular"),
        ("course", "certificate", None, "has no certificate"),
        ("course", "certificate/versions", [], "missing or malformed"),
        ("course", "certificate/versions/0/job_levels", [0, 0, 0, 0], "does not prove it popular"),
        ("course", "certificate/versions/0/out_level", 99, "does not prove it popular"),
        ("course", "certificate/versions/0/root_level", 0.5, "not a whole number"),
        ("course", "versions", [{"feasible": True, "popular": False, "margin": 1}], "contradicts the cert"),
        ("course", "versions/0/margin", 1, "contradicts itself"),
        ("course", "versions/0/feasible", False, "contradicts itself"),
        ("course", "fallback", {"matching": {"Ada": "Kiln"}}, "`fallback` has no place"),
        ("course", "lottery", {"popular": True}, "`lottery` has no place"),
        ("course", "draws", [{"seed": "8"}], "`draws` has no place"),
        ("crowded", "matching", {"Ada": "Robot"}, "`matching` has no place"),
        ("crowded", "popular_against_all", True, "with no certificate"),
        ("crowded", "fallback/versions/0/popular", True, "contradicts itself"),
        ("lottery", "closed", ["Robot"], "closed places"),
        ("course", "version_names", ["May", "June"], "number of versions"),
        ("crowded", "most", 2, "`most` is wrong"),
        ("crowded", "most", 4, "`most` is wrong"),
        ("crowded", "fallback/versions/0/margin", 2, "wins by 1"),
        ("crowded", "fallback/worst_margin", 0, "the worst margin is 1"),
        ("crowded", "fallback/versions/0/rival", {"Ada": "Robot", "Ben": "Robot"}, "takes 0 to 1, not 2"),
        ("lottery", "lottery/allocations/0/tickets", 0, "do not add up"),
        ("lottery", "lottery/tickets", 10**13, "do not add up"),
        ("lottery", "lottery/allocations/1/matching", {"Ada": "Kite", "Ben": "Kite"}, "takes 0 to 1"),
        ("lottery", "lottery/allocations/1/matching", {}, "margin is not proved"),
        ("lottery", "lottery/versions/0/margin", "1/3", "margin is not proved"),
        ("lottery", "lottery/worst_margin", "1/3", "worst margin is 0"),
        ("lottery", "lottery/certificate/versions/0/job_levels", [0, 0, 0], "margin is not proved"),
        ("lottery", "lottery/draw/ticket", -1, "draws ticket"),
        ("lottery", "lottery/draw/allocation", 9, "draws ticket"),
        ("lottery", "draws", [{"seed": "8", "ticket": -1, "allocation": 0}], "the seed '8' draws"),
        ("lottery", "matching", {}, "not the one drawn"),
        ("stable", "matching", {"Ada": "Kite"}, "blocking pairs, such as ('Ada', 'Robot')"),
        ("stable", "matching", {"Ben": "Kite"}, "there are 2 blocking pairs"),
        ("stable", "instances/0/groups/Dr Kim/capacity", 2, "blocking pairs, such as ('Ben', 'Kite')"),
        ("supervised", "certificate/versions/0/group_prices", [0], "the certificate fails"),
        ("supervised", "certificate/versions/0/group_prices", [-1], "price on 'Dr Kim' is not due"),
        ("supervised", "certificate/versions/0/agent_values", [0, 9], "has a bad value"),
        ("chain", "certificate/versions/0/agent_values", [0, 0, 0, 0], "certificate fails"),
        ("chain", "certificate/versions/0/out_price", 0, "has a bad value"),
        ("chain", "place", "any", "price on size is not due"),
    ],
)
def test_tampering_is_refused(downloads, verify, case, path, value, complaint):
    assert verify(downloads[case])[0] == 0
    part = forged = copy.deepcopy(downloads[case])
    *steps, last = path.split("/")
    for step in steps:
        part = part[int(step) if step.isdigit() else step]
    part[last] = value
    status, said = verify(forged)
    assert status == 1
    assert said.startswith("REFUSED: ")
    assert complaint in said


def test_it_says_what_it_did_not_check(downloads, verify):
    checked, unchecked = verify(downloads["crowded"])[1].split("Not checked:")
    assert "wins by the margin stated" in checked
    assert "popular" not in checked
    assert "that no allocation is popular" in unchecked
    assert "the extra seats" in unchecked
    assert "places to close" in verify(downloads["course"])[1].split("Not checked:")[1]


def test_the_readers_own_lists_count_and_not_those_in_the_file(downloads, verify):
    assert verify(downloads["supervised"], SUPERVISED)[0] == 0
    assert verify(downloads["supervised"], {**SUPERVISED, "agents": {"Ada": ["Kite"], "Ben": []}})[0] == 1


@pytest.mark.parametrize("text", ["", "[]", '{"agents": {}}', '{"a": 1, "a": 2}', '{"a": NaN}', "[" * 10**5])
def test_a_file_that_is_no_download_is_bad_input(verify, text):
    status, said = verify(text)
    assert status == 2
    assert "JSON" in said


def test_it_runs_alone_with_nothing_installed(downloads, tmp_path, capsys):
    assert main(["verify", "--source"]) == 0
    assert capsys.readouterr().out == verifier_source()
    ast.parse(verifier_source(), feature_version=(3, 9))
    (tmp_path / "verify.py").write_text(verifier_source())
    for result, status, says in (
        (downloads["lottery"], 0, "the seed '7' draws ticket"),
        ({**downloads["course"], "size": 0}, 1, "REFUSED"),
    ):
        (tmp_path / "result.json").write_text(json.dumps(result))
        command = [sys.executable, "-I", "-S", "verify.py", "result.json"]
        ran = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
        assert (ran.returncode, says in ran.stdout) == (status, True)


def test_downloads_of_the_first_release_are_checked_against_their_versions(verify):
    calls = map(json.loads, (RELEASE / "api.jsonl").read_text("utf-8").splitlines())
    got = {call["path"]: call["reply"].get("body") for call in calls if call["reply"]["status"] == 200}
    said = []
    for path, result in got.items():
        if path.startswith("runs/") and path.endswith("export/?format=json"):
            run = got[path.removesuffix("export/?format=json")]
            versions = [got.get(f"versions/{version['id']}/export/") for version in run["versions"]]
            if None in versions:  # The fixture exports only some versions.
                continue
            assert verify(result)[0] == 2
            status, text = verify(result, *({**version, "model": run["model"]} for version in versions))
            assert status == 0, text
            said.append(text)
    assert all(claim in "".join(said) for claim in ("it is popular", "it is stable", "each rival shown"))
