"""`robustpop solve`"""

import argparse
import time
from pathlib import Path
from typing import Any

import solver
from robustpop_site.cli import inputs
from robustpop_site.cli.output import save, say, say_json, say_matching, say_reports, tell

RESULT_SUFFIXES = (".csv", ".xlsx", ".json", ".html")
QUIET_SECONDS = 1


def result_file(text: str) -> Path:
    path = Path(text)
    if path.suffix.lower() not in RESULT_SUFFIXES:
        raise argparse.ArgumentTypeError(f"the name must end in one of {', '.join(RESULT_SUFFIXES)}")
    if not path.parent.is_dir():
        raise argparse.ArgumentTypeError(f"there is no folder {path.parent}")
    return path


def add_arguments(parser: argparse.ArgumentParser) -> None:
    inputs.add_search_arguments(parser)
    parser.add_argument(
        "--no-fallback", action="store_true", help="give the verdict alone, with no least unpopular matching"
    )
    parser.add_argument(
        "--prefer",
        choices=("total-rank", "rank-maximal", "generous", "any"),
        help="how to choose among the largest answers",
    )
    inputs.add_json_argument(parser)
    parser.add_argument(
        "--output",
        type=result_file,
        action="append",
        default=[],
        metavar="FILE",
        help="also save the result as .csv, .xlsx, .json or .html; may be repeated",
    )
    inputs.add_file_arguments(parser)


def run(args: argparse.Namespace) -> int:
    sources = {Path(path).resolve() for path in (*args.files, *args.capacities, args.job_preferences or "-")}
    if clash := next((path for path in args.output if path.resolve() in sources), None):
        raise solver.InputError(f"--output would overwrite {clash}, which is one of the files being read")
    given = inputs.read_inputs(args)
    started, told = time.monotonic(), set[str]()

    def progress(step: solver.Progress) -> None:
        if not args.quiet and time.monotonic() - started > QUIET_SECONDS and step.message not in told:
            told.add(step.message)
            tell(step.message)

    solution = solver.solve(
        given.versions,
        goal=args.goal,
        time_limit=args.time_limit,
        fallback=not args.no_fallback,
        pins=inputs.pins_of(args),
        bans=inputs.bans_of(args),
        seed=args.seed,
        names=given.names,
        progress=progress,
        prefer=args.prefer,
    ).to_dict()
    if args.json:
        say_json(solution)
    else:
        _describe(solution, given)
    for path in args.output:
        _export(solution, given, path)
    return 0


def _describe(solution: dict[str, Any], given: inputs.Inputs) -> None:
    from solver.reports import verdict

    answer = verdict(solution, len(given.versions))
    say(answer.headline, answer.detail)
    if solution.get("reason"):
        say("", *solution["reason"]["text"].split("\n"))
    shown = solution if solution["status"] == "found" else solution.get("fallback")
    if shown:
        say_matching(given.versions, given.names, shown["matching"])
        say_reports(given.names, shown["versions"])
    say("", f"Model: {solution['model']}. Seed: {solution['seed']}. Method: {solution['method']['text']}")
    if stability := solution.get("stability"):
        bound = "within" if stability["within_bound"] else "above"
        say(f"The factor {stability['factor']} is {bound} the longest tie, {stability['longest_tie']}.")
    if solution["status"] == "found" and solution["goal"] == "popular" and not solution["largest"]:
        say("This matching is not proved to be a largest one.")
    if solution["time_limited"]:
        say("The time limit cut the search short; a larger --time-limit may do better.")


def _export(solution: dict[str, Any], given: inputs.Inputs, path: Path) -> None:
    from solver.reports import FORMATS, Extras, Report

    report = Report(
        title=Path(given.names[0]).stem,
        names=given.names,
        versions=given.versions,
        solution=solution,
        extras=Extras(given.extras.columns, given.extras.rows),
        pins=list(inputs.pins_of(given.args).items()),
        bans=inputs.bans_of(given.args),
    )
    save(path, FORMATS[path.suffix.lower()[1:]].render(report))
