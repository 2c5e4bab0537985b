"""`robustpop baseline`: allocate in a familiar way, and check the outcome."""

import argparse

from robustpop_site.cli import inputs, options
from robustpop_site.cli.output import say, say_allocation, say_json, say_reports
from solver import BASELINES, baseline, check
from solver.reports import Allocation


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--method", required=True, choices=list(BASELINES), help="run on the first FILE, and checked in all"
    )
    parser.add_argument(
        "--seed",
        type=inputs.whole_number,
        default=0,
        metavar="N",
        help="sets the turns and settles ties (default: 0)",
    )
    options.add_place_argument(parser)
    inputs.add_json_argument(parser)
    inputs.add_file_arguments(parser)


def run(args: argparse.Namespace) -> int:
    given = inputs.read_inputs(args)
    matching = baseline(given.versions[0], args.method, seed=args.seed, place=args.place)
    reports = check(given.versions, matching, place=args.place).to_dict()["versions"]
    if args.json:
        say_json({"method": args.method, "seed": args.seed, "matching": matching, "versions": reports})
    else:
        say(f"{BASELINES[args.method].label}, with seed {args.seed}.")
        say_allocation(Allocation(given.versions, matching), given.names)
        say_reports(given.names, reports)
    return 0
