"""`robustpop check`: the checker's word on an allocation that the user brings."""

import argparse
from collections.abc import Mapping

from robustpop_site.cli import inputs, options
from robustpop_site.cli.output import NO_PLACE, say, say_explanation, say_json, say_reports, say_table
from solver import check
from solver.explain import beating_chains
from solver.reports import check_verdict


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--matching", required=True, metavar="FILE", help="who has which place: JSON, text, CSV or a workbook"
    )
    parser.add_argument(
        "--explain", action="store_true", help="show the alternating paths and cycles that beat it"
    )
    options.add_place_argument(parser)
    inputs.add_json_argument(parser)
    inputs.add_file_arguments(parser)


def run(args: argparse.Namespace) -> int:
    given = inputs.read_inputs(args)
    matching = given.matching(args.matching)
    result = check(given.versions, matching, place=args.place).to_dict()
    reports, chains = result["versions"], None
    if args.explain and all(report["feasible"] for report in reports):
        chains = beating_chains(given.versions, matching, names=given.names, place=args.place)
    if args.json:
        say_json({**result, "chains": chains.to_dict()} if chains else result)
        return 0
    said = check_verdict(reports, place=args.place)
    say(said.headline, said.detail)
    say_reports(given.names, reports)
    if chains:
        say("")
        say_explanation(chains, as_json=False)
        return 0
    for name, report in zip(given.names, reports, strict=True):
        if report["rival"] is not None:
            say("", f"The strongest rival in {name} makes these changes:")
            _say_changes(matching, report["rival"])
    return 0


def _say_changes(matching: Mapping[str, str], rival: Mapping[str, str]) -> None:
    moved = [name for name in {**matching, **rival} if matching.get(name) != rival.get(name)]
    rows = ([name, matching.get(name, NO_PLACE), rival.get(name, NO_PLACE)] for name in moved)
    say_table(["Person", "From", "To"], rows)
