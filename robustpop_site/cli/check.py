"""`robustpop check`"""

import argparse
from collections.abc import Mapping

from robustpop_site.cli import inputs
from robustpop_site.cli.output import say, say_explanation, say_json, say_reports, say_table
from solver import check


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--matching", required=True, metavar="FILE", help="who has which place: JSON, text, CSV or a workbook"
    )
    parser.add_argument(
        "--explain", action="store_true", help="show the alternating paths and cycles that beat it"
    )
    inputs.add_json_argument(parser)
    inputs.add_file_arguments(parser)


def run(args: argparse.Namespace) -> int:
    given = inputs.read_inputs(args)
    matching = given.matching(args.matching)
    result = check(given.versions, matching).to_dict()
    reports, chains = result["versions"], None
    if args.explain and all(report["feasible"] for report in reports):
        from solver.explain import beating_chains

        chains = beating_chains(given.versions, matching, names=given.names)
    if args.json:
        say_json(result | ({"chains": chains.to_dict()} if chains else {}))
        return 0
    every = "" if len(reports) == 1 else " in every version"
    if all(report["popular"] for report in reports):
        say(f"This allocation is popular{every}: no other would win a vote against it.")
    elif all(report["feasible"] for report in reports):
        say(f"This allocation is not popular{every}: another would win a vote against it.")
    else:
        say(f"This allocation is not feasible{every}.")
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
    rows = ([name, matching.get(name, "(unmatched)"), rival.get(name, "(unmatched)")] for name in moved)
    say_table(["Person", "From", "To"], rows)
