"""`robustpop generate`: a random instance from a seed."""

import argparse
import sys
from pathlib import Path

from robustpop_site.cli.inputs import amount, whole_number
from robustpop_site.cli.output import save, say, tell
from solver import MODELS, InputError
from solver.examples import generate
from solver.formats import WRITERS, write

_SETTINGS = {
    "list_length": (whole_number, "places on each list (default: 5)"),
    "skew": (amount, "place k is drawn with weight k to the power of minus this (default: 0)"),
    "ties": (amount, "the chance that a choice ties with the one before (default: 0)"),
    "job_ties": (amount, "the same in places' rankings (default: 0)"),
    "longest_tie": (whole_number, "the most entries in a tie"),
    "capacity": (whole_number, "seats a place (default: 1)"),
    "max_capacity": (whole_number, "draw seats between --capacity and this"),
    "versions": (whole_number, "how many versions (default: 1)"),
    "changing": (whole_number, "people whose lists differ between versions (default: 1)"),
    "swaps": (whole_number, "swaps of neighbours in each such list (default: 1)"),
    "seed": (whole_number, "default: 0"),
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--people",
        "--agents",
        dest="agents",
        type=whole_number,
        required=True,
        metavar="N",
        help="how many people",
    )
    parser.add_argument(
        "--places",
        "--jobs",
        dest="jobs",
        type=whole_number,
        metavar="N",
        help="how many places (default: as many as people)",
    )
    parser.add_argument("--model", choices=MODELS, default=MODELS[0])
    for key, (kind, about) in _SETTINGS.items():
        parser.add_argument("--" + key.replace("_", "-"), type=kind, metavar="N", help=about)
    parser.add_argument("--to", choices=list(WRITERS), default="json", help="the format (default: json)")
    parser.add_argument(
        "--output-dir",
        type=Path,
        metavar="DIR",
        help="save a file for each version here, and print their names",
    )


def run(args: argparse.Namespace) -> int:
    if (args.versions or 1) > 1 and not args.output_dir:
        raise InputError("several versions need a file each: give --output-dir")
    settings = {key: value for key in _SETTINGS if (value := getattr(args, key)) is not None}
    versions = generate(args.agents, args.jobs, model=args.model, **settings)
    if args.output_dir:
        try:
            args.output_dir.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise InputError(f"{args.output_dir} cannot be made: {error.strerror}") from None
    for number, version in enumerate(versions, 1):
        written = write(version, args.to)
        tell(*(f"warning: {warning}" for warning in written.warnings))
        if args.output_dir:
            path = args.output_dir / f"version-{number:0{len(str(len(versions)))}}{written.suffix}"
            save(path, written.data)
            say(str(path))
        else:
            sys.stdout.buffer.write(written.data)
    return 0
