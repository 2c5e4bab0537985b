"""`robustpop solve`: the answer on standard output, and in any files that are asked for."""

import argparse
from dataclasses import replace
from pathlib import Path

import solver
from robustpop_site.cli import inputs, options, solving
from robustpop_site.cli.output import say, say_allocation, say_json, say_reports, say_table, tell
from solver.reports import FORMATS, ON_THE_COMMAND_LINE, Extras, Report, chances_table, claims


def add_arguments(parser: argparse.ArgumentParser) -> None:
    solving.add_arguments(parser)


def run(args: argparse.Namespace) -> int:
    keywords, seed = solving.keywords(args), options.seed_of(args)
    given = inputs.read_inputs(args)
    solution = solver.solve(given.versions, seed=seed, names=given.names, **keywords)
    report = Report(
        title=Path(given.names[0]).stem,
        names=given.names,
        versions=given.versions,
        solution=solution.to_dict(),
        extras=Extras(given.extras.columns, given.extras.rows),
        pins=list(keywords["pins"].items()),
        bans=keywords["bans"],
        words=ON_THE_COMMAND_LINE,
    )
    if args.json:
        say_json(report.solution)
        for note in report.verdict.notes:
            if note["kind"] == "unplaced" and not args.quiet:
                tell(f"note: {note['text']}")
    else:
        _describe(report)
    solving.save_outputs(args, lambda form: FORMATS[form].render(report))
    return 0


def _describe(report: Report) -> None:
    solution = report.solution
    say(report.verdict.headline, report.verdict.detail)
    for _, text in report.remarks():
        say("", text)
    if lottery := solution.get("lottery"):
        chances = chances_table(replace(report, extras=Extras()), lottery)
        say_table(chances.headings, chances.rows)
        drawn = lottery["draw"]
        say("", f"The seed {drawn['seed']} draws ticket {drawn['ticket']:,}, which gives this allocation:")
    if report.answer:
        say_allocation(report.allocation, report.names)
        say_reports(report.names, report.answer["versions"])
    say("", f"Model: {solution['model']}. Seed: {solution['seed']}. Method: {solution['method']['text']}")
    for claim in claims(solution):
        say(f"{claim['label']}: {claim['text']}" + " See --time-limit." * (claim["label"] == "Time"))
