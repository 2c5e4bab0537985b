"""The flags that the file commands share, and reading the files that they name."""

import argparse
import math
import sys
from collections import Counter
from dataclasses import dataclass, fields
from functools import cache, partial
from pathlib import Path

from robustpop_site.cli.output import tell
from solver import MODELS, InputError, Instance, Problem
from solver.formats import (
    MEGABYTE,
    REPAIRS,
    SIDE_ROLES,
    WORDS,
    Extras,
    Limits,
    Options,
    ReadError,
    Reading,
    Repair,
    Slot,
    Source,
    offered_slots,
    read,
    read_matching,
    read_slots,
)
from solver.wording import joined

SHOWN_OF_A_KIND = 50

_SETTLING = {
    "format": "the format of each FILE",
    "encoding": "the code page of a file that is not Unicode, such as cp1252",
    "separator": "what separates cells: one character, or tab",
    "sheet": "the sheet with the people's choices",
    "layout": "a column a choice, a column a place, a row a choice, or a ranking in one cell",
    "id_column": "the column that tells people with one name apart",
    "job_column": "a long table's column of places",
    "rank_column": "a long table's column of ranks or scores",
    "capacity_column": "the column of seats in --capacities",
    "rows": "what a grid's rows are",
    "best": "which numbers are good: low for ranks, high for scores",
    "zero": "what 0 means in a grid",
    "job_rows": "as --rows, for --job-preferences",
    "job_best": "as --best, for --job-preferences",
    "second_field": "in a Glasgow file, what the second number on a place's line is",
    "spaces": "whether spaces separate the choices in a list",
    "unlisted_jobs": "what becomes of a place that --capacities lacks",
    "day_column": "the column that says for which day or time slot a row is",
    "day": "the day or time slot to allocate",
    "repeats": "whether rows with one name are one person's answers, or several people",
    "blank_supervisors": "whether a place with no supervisor beside it has the one in the row above",
    "quotes": "whether a quotation mark that runs over several rows is a slip",
    "priority_column": "the column of people's priorities",
    "priority": "what a priority is: a number of votes, a rank with 1 first, or nothing",
    "assigned_column": "the column of places to which people are already assigned",
    "assigned": "whether those people keep those places",
}
_LISTS = {
    "person_columns": ("COLUMNS", "the columns that make up a person's name"),
    "choice_columns": ("COLUMNS", "the columns that hold the choices"),
    "ignore_columns": ("COLUMNS", "columns to carry along without reading them"),
    "ignore_rows": ("ROWS", "rows or lines of the choices to leave out, as in 2,10:12"),
    "order": ("WORDS", "the acceptable answers, best first, as in yes,maybe"),
    "job_order": ("WORDS", "as --order, for --job-preferences"),
}


def whole_number(text: str) -> int:
    if not text.isdecimal() or len(text) > 15:
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number, 0 or more")
    return int(text)


def amount(text: str) -> float:
    try:
        if 0 <= float(text) < math.inf:
            return float(text)
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"{text!r} is not a number, 0 or more")


def add_file_arguments(parser: argparse.ArgumentParser, several: bool = True) -> None:
    about = "one version of the preferences, in any format; - is standard input"
    parser.add_argument("files", nargs="+" if several else 1, metavar="FILE", help=about)
    parser.add_argument(
        "--model", choices=MODELS, help="default: the file's own, or the one that its contents fit"
    )
    parser.add_argument(
        "--capacities",
        action="append",
        default=[],
        metavar="FILE",
        help="places with their seats, rules or supervisors, or people with priorities; may be repeated",
    )
    parser.add_argument(
        "--capacity",
        type=whole_number,
        metavar="N",
        help="seats for every place that --capacities does not give",
    )
    parser.add_argument("--job-preferences", metavar="FILE", help="the places' rankings of the people")
    parser.add_argument(
        "--all-warnings", action="store_true", help=f"show more than {SHOWN_OF_A_KIND} of a kind"
    )
    parser.add_argument("--quiet", action="store_true", help="show no warnings and no progress")
    group = parser.add_argument_group(
        "reading a file",
        "These are worked out from the file, and asked for if it is ambiguous. "
        "A column is a heading, a letter or #number; F:H is a range.",
    )
    for key, about in _SETTLING.items():
        metavar = None if key in WORDS else key.rpartition("_")[2].upper()
        group.add_argument(_flag(key), choices=WORDS.get(key), metavar=metavar, help=about)
    group.add_argument(
        "--header-row", type=whole_number, metavar="N", help="the row of headings, or 0 for none"
    )
    for key, (metavar, about) in _LISTS.items():
        group.add_argument(_flag(key), action="append", default=[], metavar=metavar, help=about)
    group.add_argument(
        "--same-job",
        action="append",
        default=[],
        nargs=2,
        metavar=("SLIP", "PLACE"),
        help="read SLIP as PLACE",
    )
    group.add_argument(
        "--side-columns",
        action="append",
        default=[],
        nargs=3,
        metavar=("TABLE", "ROLE", "COLUMNS"),
        help=f"name columns of a side file or a further sheet; ROLE is one of {', '.join(SIDE_ROLES)}",
    )
    group.add_argument(
        "--side-header-rows",
        action="append",
        default=[],
        nargs=2,
        metavar=("TABLE", "N"),
        help="the row of headings in a side file or a further sheet, or 0 for none",
    )
    usual = Limits()
    group.add_argument(
        "--max-mb",
        type=amount,
        default=usual.size / MEGABYTE,
        metavar="N",
        help="the largest file (default: %(default)g)",
    )
    group.add_argument(
        "--max-pairs",
        type=whole_number,
        default=usual.pairs,
        metavar="N",
        help="the most listed pairs (default: %(default)d)",
    )


def _flag(key: str) -> str:
    return "--" + key.replace("_", "-")


def add_json_argument(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print the result as JSON")


@dataclass
class Inputs:
    """The versions that a command was given, with a name for each."""

    args: argparse.Namespace
    limits: Limits
    versions: list[Instance]
    names: list[str]
    extras: Extras

    def add(self, name: str, reading: Reading) -> None:
        self.versions.append(reading.instance)
        self.names.append(name)
        if reading.extras.columns:
            earlier = self.extras.rows if self.extras.columns == reading.extras.columns else {}
            self.extras = Extras(reading.extras.columns, earlier | reading.extras.rows)

    def matching(self, path: str) -> dict[str, str]:
        source = _source(path, self.limits)
        reading = read_matching(
            source, self.versions, extras=self.extras, encoding=self.args.encoding, limits=self.limits
        )
        _warn(reading.repairs, Counter(), self.args)
        return reading.matching


def _source(path: str, limits: Limits) -> Source:
    if path == "-":
        return Source(sys.stdin.buffer.read(limits.size + 1), "standard input")
    return Source.from_path(path, limits)


def _options(args: argparse.Namespace) -> Options:
    values = {field.name: getattr(args, field.name) for field in fields(Options)}
    values |= {key: tuple(values[key]) for key in _LISTS}
    values |= {key: tuple(map(tuple, values[key])) for key in ("same_job", "side_columns")}
    for key in ("order", "job_order"):  # Given once, the words are separated by commas.
        if len(values[key]) == 1:
            values[key] = tuple(word.strip() for word in values[key][0].split(","))
    try:
        values["side_header_rows"] = tuple((name, whole_number(row)) for name, row in args.side_header_rows)
    except argparse.ArgumentTypeError as error:
        raise InputError(f"--side-header-rows: {error}") from None
    return Options(**values)


def _advice(error: ReadError) -> list[str]:
    """For an open question, a line for each answer: its flag, and the first lists that it gives."""
    if (question := error.question) is None:
        return []
    lines = [f"with {question.setting(p.value)}: {'; '.join(p.lists)}" for p in question.previews if p.lists]
    if slots := offered_slots(question, error.findings):
        lines.append(f"if {joined(list(slots))} are time slots, `robustpop rounds` gives a place in each")
    return lines


def read_inputs(args: argparse.Namespace, *, time_slots: bool = False) -> Inputs:
    """With `time_slots`, a file that holds several gives a version for each."""
    limits = Limits(int(args.max_mb * MEGABYTE), args.max_pairs, max(Limits().names, args.max_pairs // 10))
    options, side_file = _options(args), cache(lambda path: _source(path, limits))
    given = Inputs(args, limits, [], [], Extras())
    for path, name in zip(args.files, _file_names(args.files), strict=True):
        read_file = partial(
            read,
            _source(path, limits),
            capacities=[side_file(path) for path in args.capacities],
            job_preferences=side_file(args.job_preferences) if args.job_preferences else None,
            limits=limits,
        )
        try:
            slots = read_slots(read_file, options) if time_slots else [Slot("", {}, read_file(options))]
        except ReadError as error:
            raise InputError([*error.problems, *map(Problem, _advice(error))]) from error
        for slot in slots:
            _report(slot.reading, f"{path}, {slot.name}" if slot.name else path, args)
            parts = (name, slot.name) if len(args.files) > 1 else (slot.name or name,)
            given.add(": ".join(filter(None, parts)), slot.reading)
    return given


def _file_names(paths: list[str]) -> list[str]:
    short = [Path(path).name for path in paths]
    names = next((n for n in (short, paths) if len(set(n)) == len(n)), None)
    names = names or [f"{name} ({k})" for k, name in enumerate(short, 1)]
    return [name.encode(errors="replace").decode() for name in names]


def _report(reading: Reading, path: str, args: argparse.Namespace) -> None:
    if args.quiet:
        return
    tell(f"note: {path}: read {reading.summary}")
    if reading.table:
        tell(f"note: {path}: understood as {reading.description}")
    tell(*(f"note: {question.place}: {question}" for question in reading.questions if question.assumed))
    _warn(reading.repairs, reading.counts, args)


def _warn(repairs: list[Repair], counts: Counter[str], args: argparse.Namespace) -> None:
    shown: Counter[str] = Counter()
    for repair in repairs if not args.quiet else ():
        if args.all_warnings or shown[repair.kind] < SHOWN_OF_A_KIND:
            shown[repair.kind] += 1
            hint = ' (say --same-job "{}" "{}")'.format(*repair.suggestion) if repair.suggestion else ""
            tell(f"warning: {repair}{hint}")
    for kind, count in (counts - shown).items() if not args.quiet else ():
        tell(
            f"warning: {REPAIRS[kind]}: {count:,} more{'' if args.all_warnings else ' (see --all-warnings)'}"
        )
