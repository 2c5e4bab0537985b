"""`robustpop verify`"""

import argparse

from solver.reports import verifier_source, verify_files


def add_arguments(parser: argparse.ArgumentParser) -> None:
    what = parser.add_mutually_exclusive_group(required=True)
    what.add_argument("result", nargs="?", metavar="FILE", help="a result's JSON download")
    what.add_argument("--source", action="store_true", help="print the checker, to read or to run elsewhere")
    parser.add_argument(
        "versions", nargs="*", metavar="VERSION", help="your own copy of each version, as JSON, in order"
    )


def run(args: argparse.Namespace) -> int:
    if args.source:
        print(verifier_source(), end="")
        return 0
    return verify_files([args.result, *args.versions])
