"""`robustpop why`: why a person did not get a place."""

import argparse

from robustpop_site.cli import inputs, options
from robustpop_site.cli.output import say_explanation
from solver.explain import why_not


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--matching", required=True, metavar="FILE", help="the allocation that was made")
    parser.add_argument(
        "--person", "--agent", dest="agent", metavar="PERSON", required=True, help="the person who asks"
    )
    parser.add_argument("--job", required=True, metavar="PLACE", help="the place that they did not get")
    options.add_search_arguments(parser)
    inputs.add_json_argument(parser)
    inputs.add_file_arguments(parser)


def run(args: argparse.Namespace) -> int:
    seed, given = options.seed_of(args), inputs.read_inputs(args)
    answer = why_not(
        given.versions,
        given.matching(args.matching),
        args.agent,
        args.job,
        goal=args.goal,
        pins=options.pins_of(args),
        bans=options.bans_of(args),
        time_limit=10 if args.time_limit is None else args.time_limit,
        seed=seed if isinstance(seed, int) else 0,  # A lottery's chances do not depend on its seed.
        place=args.place,
        names=given.names,
    )
    say_explanation(answer, args.json)
    return 0
