"""`robustpop compare`: the vote between two allocations, or the matrix of several."""

import argparse

from robustpop_site.cli import inputs, options
from robustpop_site.cli.output import say_explanation
from solver.explain import head_to_head, matrix


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--matching", required=True, metavar="FILE", help="the first allocation")
    parser.add_argument(
        "--against",
        required=True,
        action="append",
        metavar="FILE",
        help="the second; give more for a table of every allocation in every version",
    )
    options.add_place_argument(parser)
    inputs.add_json_argument(parser)
    inputs.add_file_arguments(parser)


def run(args: argparse.Namespace) -> int:
    given = inputs.read_inputs(args)
    paths = [args.matching, *args.against]
    matchings = {path: given.matching(path) for path in dict.fromkeys(paths)}
    if len(paths) == 2:
        first, second = (matchings[path] for path in paths)
        say_explanation(
            head_to_head(given.versions, first, second, names=given.names, place=args.place), args.json
        )
    else:
        say_explanation(matrix(given.versions, matchings, names=given.names, place=args.place), args.json)
    return 0
