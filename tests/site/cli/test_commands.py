"""The file commands: results on standard output, the rest on standard error, and status 2 for bad input."""

import json
import os
import subprocess
import sys
from dataclasses import fields
from pathlib import Path

import pytest

from robustpop_site.cli import COMMANDS, main
from solver.formats import Options

ROOT = Path(__file__).parents[3]
FILES = {
    "may.txt": "Ada: Robot, Bridge\nBen: Robot\n",
    "june.txt": "Ada: Bridge, Robot\nBen: Robot\n",
    "crowded.txt": "".join(f"{name}: Robot, Bridge, Garden\n" for name in ("Ada", "Ben", "Cy")),
    "form.csv": "Name,Number,1st choice,2nd choice\nAda,007,Robot,Robot\n李,008,Robot,Bridge\n",
    "seats.csv": "Project,Capacity\nRobot,2\nBridge,1\n",
    "ranks.txt": "Robot: Ben, Ada\nBridge: Ada\n",
    "empty.json": "{}",
    "good.json": '{"Ada": "Bridge", "Ben": "Robot"}',
    "poor.csv": "Student,Project\nAda,Robot\n",
}
BOTH = {"Ada": "Bridge", "Ben": "Robot"}


@pytest.fixture
def cli(tmp_path, monkeypatch, capsys):
    """Runs a command line among FILES, checks its status, and gives its output and error."""
    for name, text in FILES.items():
        (tmp_path / name).write_text(text, encoding="utf-8")
    monkeypatch.chdir(tmp_path)

    def run(line, status=0):
        try:
            result = main(line.split())
        except SystemExit as stop:
            result = stop.code
        captured = capsys.readouterr()
        assert result == status, captured.err
        return captured

    return run


def test_solve_prints_json_or_a_sentence_and_a_table(cli):
    solution = json.loads(cli("solve may.txt june.txt --json").out)
    assert (solution["status"], solution["matching"], len(solution["versions"])) == ("found", BOTH, 2)
    first, *rest = cli("solve may.txt june.txt").out.splitlines()
    assert first.startswith("No other allocation would win a vote")
    assert ["Ada", "Bridge", "2", "1"] in [line.split() for line in rest]


def test_none_is_an_answer(cli):
    solution = json.loads(cli("solve crowded.txt --json").out)
    assert (solution["status"], solution["fallback"]["worst_margin"]) == ("none", 1)
    text = cli("solve crowded.txt --no-fallback").out
    assert solution["reason"]["text"] in text and "Rank" not in text


def test_pins_bans_and_side_files(cli):
    def matching(flags):
        return json.loads(cli(f"solve may.txt --json {flags}").out)["matching"]

    assert (
        matching("--pin Ada Robot")
        == matching("--pin-unmatched Ben")
        == matching("--ban Ben Robot")
        == {"Ada": "Robot"}
    )
    assert matching("--capacities seats.csv") == matching("--capacity 2") == {"Ada": "Robot", "Ben": "Robot"}
    assert matching("--job-preferences ranks.txt --goal stable --seed 4 --prefer any") == BOTH
    assert "Stable" in cli("solve may.txt --job-preferences ranks.txt --goal stable").out


def test_an_answer_that_leaves_people_out_names_the_option_that_places_them(cli):
    Path("chain.txt").write_text("Ada: A\nBen: A, B\nCy: B, C\nDee: C, D\n")
    hint = "It leaves out 1 person who could be placed. To place 4, add --place most."
    assert hint in cli("solve chain.txt").out and hint in cli("solve chain.txt --json").err
    out = cli("solve chain.txt --place most --prefer even --output all.json").out
    assert "that places as many people" in out and "4 of 4 placed" in out and "leaves out" not in out
    assert "is beaten by" in cli("check chain.txt --matching all.json").out
    assert "is popular" in cli("check chain.txt --matching all.json --place most").out
    assert "against all rivals too" in cli("solve may.txt --place most").out
    for line in ("fragility", "why --person Ben --job A", "compare --against all.json"):
        assert cli(f"{line} chain.txt --matching all.json --place most").out
    assert "4 of 4 placed" in cli("baseline chain.txt --method serial-dictatorship --place most").out
    assert "no r-jobs" in cli("theory chain.txt --place most").out


def test_leftovers_are_marked_as_not_their_choice(cli):
    Path("few.json").write_text('{"agents": {"Ada": ["A"], "Ben": []}, "jobs": {"A": {}, "B": {}}}')
    lines = [" ".join(line.split()) for line in cli("solve few.json --leftovers").out.splitlines()]
    assert "Ben B Leftover seat, not their choice" in lines


def test_a_saved_result_carries_extra_columns_and_can_be_checked(cli):
    cli("solve form.csv --output out.csv --output out.xlsx --output out.json --output out.html")
    assert "Ada,Robot,1,007" in Path("out.csv").read_text(encoding="utf-8-sig")
    for name in ("out.csv", "out.xlsx", "out.json"):
        assert json.loads(cli(f"check form.csv --matching {name} --json").out)["versions"][0]["popular"]


def test_check(cli):
    may, june = json.loads(cli("check may.txt june.txt --matching poor.csv --json").out)["versions"]
    assert (may["margin"], june["margin"], june["rival"]) == (0, 2, BOTH)
    assert "The strongest rival in june.txt" in cli("check may.txt june.txt --matching poor.csv").out
    assert "Ben" in cli("check june.txt --matching poor.csv --explain").out
    assert "not feasible" in cli("check may.txt --matching good.json --capacity 0").out


def test_convert_keeps_warnings_off_standard_output(cli):
    out, err = cli("convert form.csv --model indifferent-jobs")
    assert json.loads(out)["agents"] == {"Ada": ["Robot"], "李": ["Robot", "Bridge"]}
    assert "form.csv, line 2: “Ada” lists “Robot” twice" in err
    assert "PrefLib does not hold people’s names" in cli("convert may.txt --to preflib").err
    assert cli("convert form.csv --quiet").err == ""


def test_an_ambiguous_file_is_refused_with_the_flag_that_settles_it(cli):
    Path("survey.csv").write_text("Name,Robot,Bridge\nAda,5,3\nBen,2,4\n")
    out, err = cli("convert survey.csv", status=2)
    assert out == "" and "--best low" in err and "--best high" in err
    assert json.loads(cli("convert survey.csv --best high").out)["agents"]["Ben"] == ["Bridge", "Robot"]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("solve missing.txt", "missing.txt: cannot be opened"),
        ("solve .", "cannot be opened"),
        ("solve may.txt --time-limit nan", "not a number"),
        ("solve may.txt --capacity -1", "whole number"),
        ("solve may.txt --seed lucky", "--seed: 'lucky' is not a whole number"),
        ("solve may.txt --pin Zed Robot", "Zed"),
        ("solve may.txt --pin Ada Robot --pin-unmatched Ada", "two different ways"),
        ("solve may.txt --model two-sided", "--job-preferences"),
        ("solve form.csv --output form.csv", "overwrite"),
        ("solve may.txt --max-pairs 2", "limit of 2 listed pairs"),
        ("check crowded.txt --matching ranks.txt", "several places a person"),
        ("baseline may.txt --method gale-shapley", "two-sided"),
        ("generate --agents 5 --versions 2", "--output-dir"),
        ("theory may.txt june.txt", "one version"),
    ],
)
def test_bad_input(cli, line, cause):
    out, err = cli(line, status=2)
    assert out == "" and cause in err


@pytest.mark.parametrize(
    "line",
    [
        "baseline may.txt june.txt --method serial-dictatorship",
        "compare may.txt june.txt --matching good.json --against poor.csv",
        "why may.txt --matching good.json --agent Ada --job Robot",
        "fragility june.txt --matching good.json",
        "theory may.txt",
        "theory may.txt june.txt --show cases --matching good.json",
        "theory may.txt june.txt --show hybrids --model indifferent-jobs",
    ],
)
def test_explanations_name_the_people_in_text_and_json(cli, line):
    assert "Ada" in cli(line).out
    assert "Ada" in json.dumps(json.loads(cli(f"{line} --json").out))


def test_generate_is_seeded_and_its_files_can_be_solved(cli):
    assert (
        cli("generate --agents 9 --seed 3").out
        == cli("generate --agents 9 --seed 3").out
        != cli("generate --agents 9").out
    )
    paths = cli("generate --agents 9 --jobs 30 --versions 2 --to text --output-dir made").out.split()
    assert len(json.loads(cli(f"check {' '.join(paths)} --matching empty.json --json").out)["versions"]) == 2


def test_a_name_cannot_steer_the_terminal(cli):
    Path("odd.json").write_text(json.dumps({"agents": {"\x1b[2J": ["a\nb"]}}))
    out = cli("solve odd.json").out
    assert "\x1b" not in out and "\\x1b[2J  a\\nb" in out


def test_a_real_process_reads_standard_input_in_any_locale_and_imports_nothing_heavy():
    script = (
        "import sys; from robustpop_site.cli import main; status = main(['solve', '-', '--json'])\n"
        "assert not {'django', 'numba', 'ortools', 'networkx', 'scipy'} & set(sys.modules); sys.exit(status)"
    )
    ascii_only = os.environ | {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    done = subprocess.run(
        [sys.executable, "-c", script],
        input="李: Robot".encode(),
        capture_output=True,
        cwd=ROOT,
        env=ascii_only,
    )
    assert done.returncode == 0, done.stderr
    assert json.loads(done.stdout)["matching"] == {"李": "Robot"}


def test_the_manual_names_every_command_and_option():
    manual = "".join(
        (ROOT / "docs" / page).read_text(encoding="utf-8") for page in ("command-line.md", "formats.md")
    )
    wanted = [
        *(f"robustpop {name}" for name in COMMANDS),
        *("--" + f.name.replace("_", "-") for f in fields(Options)),
    ]
    assert [text for text in wanted if text not in manual] == []


def test_a_lottery_shows_chances_and_its_download_verifies(cli):
    out = cli("solve crowded.txt --goal lottery --seed 007 --output drawn.json").out
    assert out.count("33.33") == 9 and "The seed 007 draws" in out and "drawn is not popular itself" in out
    assert json.loads(Path("drawn.json").read_text())["draws"][0]["seed"] == "007"
    cli("verify drawn.json")
    assert "use --goal lottery" in cli("solve crowded.txt").out
