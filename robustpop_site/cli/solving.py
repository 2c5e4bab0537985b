"""What `solve` and `rounds` share: their flags, their progress, and the files that they save."""

import argparse
import time
from collections.abc import Callable
from pathlib import Path
from typing import Literal, TypedDict

import solver
from robustpop_site.cli import inputs, options
from robustpop_site.cli.output import save, tell
from solver.reports import FORMATS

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


class Keywords(TypedDict):
    goal: str
    time_limit: float | Literal["auto"]
    fallback: bool
    pins: dict[str, str | None]
    bans: list[tuple[str, str]]
    progress: Callable[[solver.Progress], None] | None
    prefer: str | None
    place: str
    leftovers: bool


def keywords(args: argparse.Namespace) -> Keywords:
    """The solver's arguments for these flags. Ask before reading files, so that a bad flag fails at once."""
    sources = {Path(path).resolve() for path in (*args.files, *args.capacities, args.job_preferences or "-")}
    if clash := next((path for path in args.output if path.resolve() in sources), None):
        raise solver.InputError(f"--output would overwrite {clash}, which is one of the files being read")
    return Keywords(
        goal=args.goal,
        time_limit="auto" if args.time_limit is None else args.time_limit,
        fallback=not args.no_fallback,
        pins=options.pins_of(args),
        bans=options.bans_of(args),
        progress=None if args.quiet else _progress_teller(),
        prefer=args.prefer,
        place=args.place,
        leftovers=args.leftovers,
    )


def save_outputs(args: argparse.Namespace, render: Callable[[str], bytes]) -> None:
    """Save each `--output` file, which `render` makes from the name of its format."""
    # A workbook goes last, as it alone can be refused, for a text that is too long.
    for path in sorted(args.output, key=lambda path: path.suffix.lower() == ".xlsx"):
        save(path, render(path.suffix.lower()[1:]))


def _progress_teller() -> Callable[[solver.Progress], None]:
    """Tells each step once, but none of a run that is over at once."""
    started, told = time.monotonic(), set[str]()

    def progress(step: solver.Progress) -> None:
        if time.monotonic() - started > QUIET_SECONDS and step.message not in told:
            told.add(step.message)
            tell(step.message)

    return progress
