"""`robustpop solve`: the answer on standard output, and in any files that are asked for."""

import argparse
import time
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import solver
from robustpop_site.cli import inputs, options
from robustpop_site.cli.output import save, say, say_allocation, say_json, say_reports, say_table, tell
from solver.reports import FORMATS, ON_THE_COMMAND_LINE, Extras, Report, chances_table, claims

RESULT_SUFFIXES = tuple(form.suffix for form in FORMATS.values())
QUIET_SECONDS = 1


def result_file(text: str) -> Path:
    path = Path(text)
    if path.suffix.lower() not in RESULT_SUFFIXES:
        raise argparse.ArgumentTypeError(f"the name must end in one of {', '.join(RESULT_SUFFIXES)}")
    if not path.parent.is_dir():
        raise argparse.ArgumentTypeError(f"there is no folder {path.parent}")
    return path


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_search_arguments(parser)
    parser.add_argument(
        "--leftovers",
        action="store_true",
        help="afterwards, give people with no place a seat that is left, though they did not list it",
    )
    parser.add_argument(
        "--no-fallback",
        action="store_true",
        help="give the verdict alone, with no least unpopular allocation",
    )
    parser.add_argument(
        "--prefer",
        choices=solver.PREFERENCES,
        help="how to choose among the largest answers; even fills the places most evenly",
    )
    inputs.add_json_argument(parser)
    parser.add_argument(
        "--output",
        type=result_file,
        action="append",
        default=[],
        metavar="FILE",
        help="also save the result as .csv, .xlsx, .html, or the .json that verify checks; may be repeated",
    )
    inputs.add_file_arguments(parser)


def run(args: argparse.Namespace) -> int:
    sources = {Path(path).resolve() for path in (*args.files, *args.capacities, args.job_preferences or "-")}
    if clash := next((path for path in args.output if path.resolve() in sources), None):
        raise solver.InputError(f"--output would overwrite {clash}, which is one of the files being read")
    pins, bans, seed = options.pins_of(args), options.bans_of(args), options.seed_of(args)
    given = inputs.read_inputs(args)
    solution = solver.solve(
        given.versions,
        goal=args.goal,
        time_limit=10 if args.time_limit is None else args.time_limit,
        fallback=not args.no_fallback,
        pins=pins,
        bans=bans,
        seed=seed,
        names=given.names,
        progress=None if args.quiet else _progress_teller(),
        prefer=args.prefer,
        place=args.place,
        leftovers=args.leftovers,
    )
    report = Report(
        title=Path(given.names[0]).stem,
        names=given.names,
        versions=given.versions,
        solution=solution.to_dict(),
        extras=Extras(given.extras.columns, given.extras.rows),
        pins=list(pins.items()),
        bans=bans,
        words=ON_THE_COMMAND_LINE,
    )
    if args.json:
        say_json(report.solution)
        tell(
            *(
                f"note: {n['text']}"
                for n in report.verdict.notes
                if n["kind"] == "unplaced" and not args.quiet
            )
        )
    else:
        _describe(report)
    # A workbook goes last, as it alone can be refused, for a text that is too long.
    for path in sorted(args.output, key=lambda path: path.suffix.lower() == ".xlsx"):
        save(path, FORMATS[path.suffix.lower()[1:]].render(report))
    return 0


def _progress_teller() -> Callable[[solver.Progress], None]:
    """Tells each step once, but none of a run that is over at once."""
    started, told = time.monotonic(), set[str]()

    def progress(step: solver.Progress) -> None:
        if time.monotonic() - started > QUIET_SECONDS and step.message not in told:
            told.add(step.message)
            tell(step.message)

    return progress


def _describe(report: Report) -> None:
    solution = report.solution
    say(report.verdict.headline, report.verdict.detail)
    for _, text in report.remarks():
        say("", text)
    if lottery := solution.get("lottery"):
        chances = chances_table(replace(report, extras=Extras()), lottery)
        say_table(chances.headings, chances.rows)
        drawn = lottery["draw"]
        say("", f"The seed {drawn['seed']} draws ticket {drawn['ticket']:,}, which gives this allocation:")
    if report.answer:
        say_allocation(report.allocation, report.names)
        say_reports(report.names, report.answer["versions"])
    say("", f"Model: {solution['model']}. Seed: {solution['seed']}. Method: {solution['method']['text']}")
    for claim in claims(solution):
        say(f"{claim['label']}: {claim['text']}" + " See --time-limit." * (claim["label"] == "Time"))
