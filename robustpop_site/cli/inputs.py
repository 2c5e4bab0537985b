"""The flags that the file commands share, and reading the files that they name."""

import argparse
import math
import sys
from collections import Counter
from dataclasses import dataclass, fields
from functools import cache
from pathlib import Path

from robustpop_site.cli.output import tell
from solver import MODELS, InputError, Instance
from solver.formats import (
    MEGABYTE,
    REPAIRS,
    WORDS,
    Extras,
    Limits,
    Options,
    Reading,
    Repair,
    Source,
    read,
    read_matching,
)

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
    "second_field": "in a Glasgow file, what the second number on a job's line is",
    "spaces": "whether spaces separate the choices in a list",
    "unlisted_jobs": "what becomes of a place that --capacities lacks",
}
_LISTS = {
    "person_columns": ("COLUMNS", "the columns that make up a person's name"),
    "choice_columns": ("COLUMNS", "the columns that hold the choices"),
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
        help="capacities, groups or both; may be repeated",
    )
    parser.add_argument(
        "--capacity",
        type=whole_number,
        metavar="N",
        help="seats for every job that --capacities does not give",
    )
    parser.add_argument("--job-preferences", metavar="FILE", help="the jobs' rankings of the agents")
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
        "--same-job", action="append", default=[], nargs=2, metavar=("SLIP", "JOB"), help="read SLIP as JOB"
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


def add_search_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--goal",
        choices=("popular", "stable"),
        default="popular",
        help="what the matching must be in every version (default: popular)",
    )
    parser.add_argument(
        "--time-limit", type=amount, default=10, metavar="S", help="seconds for exact search (default: 10)"
    )
    parser.add_argument("--seed", type=whole_number, default=0, metavar="N", help="settles ties (default: 0)")
    pair = {"action": "append", "nargs": 2, "metavar": ("AGENT", "JOB")}
    for flag, about in (("--pin", "AGENT must have JOB"), ("--ban", "AGENT must not have JOB")):
        parser.add_argument(flag, default=[], help=about, **pair)  # type: ignore[arg-type]
    parser.add_argument(
        "--pin-unmatched", action="append", default=[], metavar="AGENT", help="AGENT must have no job"
    )


def add_json_argument(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print the result as JSON")


def pins_of(args: argparse.Namespace) -> dict[str, str | None]:
    pins: dict[str, str | None] = {}
    for agent, job in (*args.pin, *((agent, None) for agent in args.pin_unmatched)):
        if pins.setdefault(agent, job) != job:
            raise InputError(f"{agent!r} is pinned in two different ways")
    return pins


def bans_of(args: argparse.Namespace) -> list[tuple[str, str]]:
    return [(agent, job) for agent, job in args.ban]


@dataclass
class Inputs:
    """The versions that a command was given, with a name for each."""

    args: argparse.Namespace
    limits: Limits
    versions: list[Instance]
    names: list[str]
    extras: Extras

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


def read_inputs(args: argparse.Namespace) -> Inputs:
    limits = Limits(int(args.max_mb * MEGABYTE), args.max_pairs, max(Limits().names, args.max_pairs // 10))
    values = {field.name: getattr(args, field.name) for field in fields(Options)}
    values |= {key: tuple(values[key]) for key in _LISTS} | {"same_job": tuple(map(tuple, args.same_job))}
    for key in ("order", "job_order"):  # Given once, the words are separated by commas.
        if len(values[key]) == 1:
            values[key] = tuple(word.strip() for word in values[key][0].split(","))
    options, side_file = Options(**values), cache(lambda path: _source(path, limits))
    versions, extras = [], Extras()
    for path in args.files:
        reading = read(
            _source(path, limits),
            options,
            capacities=[side_file(path) for path in args.capacities],
            job_preferences=side_file(args.job_preferences) if args.job_preferences else None,
            limits=limits,
        )
        _report(reading, path, args)
        versions.append(reading.instance)
        if reading.extras.columns:
            earlier = extras.rows if extras.columns == reading.extras.columns else {}
            extras = Extras(reading.extras.columns, earlier | reading.extras.rows)
    short = [Path(path).name for path in args.files]
    names = next((n for n in (short, args.files) if len(set(n)) == len(n)), None)
    names = names or [f"{name} ({k})" for k, name in enumerate(short, 1)]
    return Inputs(args, limits, versions, [n.encode(errors="replace").decode() for n in names], extras)


def _report(reading: Reading, path: str, args: argparse.Namespace) -> None:
    if args.quiet:
        return
    if reading.table:
        size = f"{len(reading.instance.agents):,} people and {len(reading.instance.jobs):,} places"
        tell(f"note: {path}: read {size} as {reading.description}")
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
