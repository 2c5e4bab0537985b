"""`robustpop rounds`: several places a person, from one file's seats or in time slots."""

import argparse
from pathlib import Path

from robustpop_site.cli import inputs, options, solving
from robustpop_site.cli.output import say, say_json, say_table, tell
from solver import InputError
from solver.formats import own_numbers
from solver.reports import ON_THE_COMMAND_LINE
from solver.rounds import TIMETABLE_FORMATS, TimetableReport, claim_tables, solve_rounds, timetable_verdict
from solver.wording import joined, people


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--each",
        type=inputs.whole_number,
        metavar="N",
        help="places for each person, from one FILE (default: 1)",
    )
    parser.add_argument(
        "--each-of",
        action="append",
        nargs=2,
        default=[],
        metavar=("PERSON", "N"),
        help="PERSON gets N places, whatever --each says",
    )
    parser.add_argument(
        "--slots",
        nargs="+",
        metavar="NAME",
        help="the time slots' names. With one FILE, each has its lists and its seats anew",
    )
    parser.add_argument(
        "--same-twice", action="store_true", help="allow the same place in several time slots"
    )
    parser.add_argument(
        "--by",
        choices=("people", "places"),
        default="people",
        help="list the timetable by person (the default), or by place and round",
    )
    solving.add_arguments(parser)


def run(args: argparse.Namespace) -> int:
    keywords, seed, wanted = solving.keywords(args), options.seed_of(args), _own_numbers(args)
    # A number of places is from one set of lists, so then the reader asks which, as it does for `solve`.
    given = inputs.read_inputs(args, time_slots=args.each is None and not wanted)
    instances, names = given.versions, args.slots
    _check_slot_names(names or [], given.names)
    if len(instances) > 1:
        names = names or given.names
    elif names:
        instances = instances * len(names)
    elif (own := own_numbers(given.extras)).wanted:
        wanted = own.wanted | wanted
        if not args.quiet:
            tell(f"note: “{own.column}” gives the number of places of {people(len(own.wanted))}")
    timetable = solve_rounds(
        instances,
        each=args.each,
        wanted=wanted,
        same_twice=args.same_twice,
        names=names,
        seed=seed if isinstance(seed, int) else 0,  # Only a lottery takes text, and that goal is refused.
        **keywords,
    ).to_dict()
    report = TimetableReport(Path(args.files[0]).stem, timetable, args.by)
    verdict = timetable_verdict(timetable, words=ON_THE_COMMAND_LINE)
    if args.json:
        say_json(timetable)
        tell(*(f"note: {n['text']}" for n in verdict.notes if n["kind"] == "unplaced" and not args.quiet))
    else:
        say(verdict.headline, verdict.detail, *(note["text"] for note in verdict.notes))
        for table in (report.table, *claim_tables(timetable)) if timetable["rounds"] else ():
            say_table(table.headings, [["–" if cell is None else cell for cell in row] for row in table.rows])
    solving.save_outputs(args, lambda form: TIMETABLE_FORMATS[form](report))
    return 0


def _check_slot_names(names: list[str], as_read: list[str]) -> None:
    """`--slots` renames what was read, in its order, so a name out of order would swap two days' lists."""
    own = [name.casefold() for name in as_read] if len(as_read) > 1 else []
    for number, name in enumerate(names):
        if name in names[:number]:
            raise InputError(f"--slots: two time slots are called {name!r}")
        if name.casefold() in own and own.index(name.casefold()) != number:
            raise InputError(f"--slots: the time slots were read as {joined(as_read, 12)}. Keep that order")


def _own_numbers(args: argparse.Namespace) -> dict[str, int]:
    wanted: dict[str, int] = {}
    for person, text in args.each_of:
        if not (text.isascii() and text.isdigit()):
            raise InputError(f"--each-of: {person!r} needs a whole number, not {text!r}")
        if wanted.setdefault(person, int(text)) != int(text):
            raise InputError(f"--each-of: {person!r} is given two different numbers")
    return wanted
