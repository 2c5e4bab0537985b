"""`robustpop fragility`: whose second thoughts would upset a popular allocation."""

import argparse

from robustpop_site.cli import inputs, options
from robustpop_site.cli.output import say_explanation
from solver.explain import fragility


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--matching", required=True, metavar="FILE", help="a popular allocation")
    options.add_place_argument(parser)
    inputs.add_json_argument(parser)
    inputs.add_file_arguments(parser, several=False)


def run(args: argparse.Namespace) -> int:
    given = inputs.read_inputs(args)
    say_explanation(fragility(given.versions[0], given.matching(args.matching), place=args.place), args.json)
    return 0
