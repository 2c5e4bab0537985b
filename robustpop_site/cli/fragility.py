"""`robustpop fragility`"""

import argparse

from robustpop_site.cli import inputs
from robustpop_site.cli.output import say_explanation
from solver.explain import fragility


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--matching", required=True, metavar="FILE", help="a popular matching")
    inputs.add_json_argument(parser)
    inputs.add_file_arguments(parser, several=False)


def run(args: argparse.Namespace) -> int:
    given = inputs.read_inputs(args)
    say_explanation(fragility(given.versions[0], given.matching(args.matching)), args.json)
    return 0
