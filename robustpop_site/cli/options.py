"""The flags that say what to look for, shared by the commands that solve or judge an allocation."""

import argparse

from robustpop_site.cli.inputs import amount, whole_number
from solver import GOALS, PLACE_OPTIONS, InputError


def add_place_argument(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--place",
        choices=PLACE_OPTIONS,
        default="any",
        help="most: place as many people as possible, and let only allocations that place as many stand in "
        "the vote (default: any)",
    )


def add_search_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--goal",
        choices=GOALS,
        default="popular",
        help="an allocation that is popular (the default) or stable in every version, or a popular lottery",
    )
    add_place_argument(parser)
    parser.add_argument(
        "--time-limit",
        type=amount,
        metavar="S",
        help="seconds to search, used in full (default: until it stalls, 10 at most; 60 for a lottery)",
    )
    parser.add_argument(
        "--seed",
        default="0",
        help="a whole number that settles ties, or any text for a lottery's draw (default: 0)",
    )
    for flag, about in (("--pin", "PERSON must have PLACE"), ("--ban", "PERSON must not have PLACE")):
        parser.add_argument(
            flag, action="append", nargs=2, default=[], metavar=("PERSON", "PLACE"), help=about
        )
    parser.add_argument(
        "--pin-unmatched", action="append", default=[], metavar="PERSON", help="PERSON must have no place"
    )


def seed_of(args: argparse.Namespace) -> int | str:
    """A lottery hashes the very text of its seed, so there 007 stays text and is not the number 7."""
    try:
        number = whole_number(args.seed)
    except argparse.ArgumentTypeError as error:
        if args.goal != "lottery":
            raise InputError(f"--seed: {error}") from None
        return str(args.seed)
    return number if args.goal != "lottery" or str(number) == args.seed else str(args.seed)


def pins_of(args: argparse.Namespace) -> dict[str, str | None]:
    pins: dict[str, str | None] = {}
    for agent, job in (*args.pin, *((agent, None) for agent in args.pin_unmatched)):
        if pins.setdefault(agent, job) != job:
            raise InputError(f"{agent!r} is pinned in two different ways")
    return pins


def bans_of(args: argparse.Namespace) -> list[tuple[str, str]]:
    return [(agent, job) for agent, job in args.ban]
