"""`robustpop theory`: the paper's constructions, on the user's lists."""

import argparse

from robustpop_site.cli import inputs, options
from robustpop_site.cli.output import say_explanation
from solver import InputError
from solver.explain import first_choice_cases, hybrids, levels


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--show",
        choices=("levels", "cases", "hybrids"),
        default="levels",
        help="one version's levels, classes and f- and r-jobs (the default); which of the cases 1a to 2b "
        "a change falls under; or what the person who changes can hold",
    )
    parser.add_argument(
        "--matching", metavar="FILE", help="for cases: a popular allocation of the first version"
    )
    parser.add_argument(
        "--person",
        "--agent",
        dest="agent",
        metavar="PERSON",
        help="for hybrids: the person, if no list changes",
    )
    parser.add_argument(
        "--time-limit", type=inputs.amount, default=10, metavar="S", help="seconds for hybrids (default: 10)"
    )
    options.add_place_argument(parser)
    inputs.add_json_argument(parser)
    inputs.add_file_arguments(parser)


def run(args: argparse.Namespace) -> int:
    if args.show == "levels" and len(args.files) > 1:
        raise InputError("levels belong to one version: give one FILE, or --show cases or --show hybrids")
    if args.show == "cases" and not args.matching:
        raise InputError("--show cases needs --matching")
    given = inputs.read_inputs(args)
    if args.show == "levels":
        say_explanation(levels(given.versions[0], place=args.place), args.json)
    elif args.show == "cases":
        say_explanation(
            first_choice_cases(
                given.versions, given.matching(args.matching), names=given.names, place=args.place
            ),
            args.json,
        )
    else:
        say_explanation(
            hybrids(
                given.versions, args.agent, time_limit=args.time_limit, names=given.names, place=args.place
            ),
            args.json,
        )
    return 0
