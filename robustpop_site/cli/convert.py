"""`robustpop convert`"""

import argparse
import sys

from robustpop_site.cli import inputs
from robustpop_site.cli.output import tell
from solver.formats import WRITERS, write


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--to",
        type=str.lower,
        choices=list(WRITERS),
        default="json",
        help="the format to print (default: json)",
    )
    inputs.add_file_arguments(parser, several=False)


def run(args: argparse.Namespace) -> int:
    written = write(inputs.read_inputs(args).versions[0], args.to)
    tell(*(f"warning: {warning}" for warning in written.warnings if not args.quiet))
    sys.stdout.buffer.write(written.data)
    return 0
