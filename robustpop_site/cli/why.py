"""`robustpop why`"""

import argparse

from robustpop_site.cli import inputs
from robustpop_site.cli.output import say_explanation
from solver.explain import why_not


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--matching", required=True, metavar="FILE", help="the allocation that was made")
    parser.add_argument("--agent", required=True, help="the person who asks")
    parser.add_argument("--job", required=True, help="the place that they did not get")
    inputs.add_search_arguments(parser)
    inputs.add_json_argument(parser)
    inputs.add_file_arguments(parser)


def run(args: argparse.Namespace) -> int:
    given = inputs.read_inputs(args)
    answer = why_not(
        given.versions,
        given.matching(args.matching),
        args.agent,
        args.job,
        goal=args.goal,
        pins=inputs.pins_of(args),
        bans=inputs.bans_of(args),
        time_limit=args.time_limit,
        seed=args.seed,
        names=given.names,
    )
    say_explanation(answer, args.json)
    return 0
