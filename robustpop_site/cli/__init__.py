"""The `robustpop` command. Only `serve` and `manage` import Django."""

import argparse
import atexit
import gc
import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module

#: Each command is a module here, with `add_arguments(parser)` and `run(args) -> int`.
COMMANDS = {
    "serve": "run the web application",
    "solve": "find a popular or stable allocation, or a popular lottery",
    "rounds": "give each person several places, or one in each time slot",
    "check": "see whether an allocation is feasible, popular and stable",
    "verify": "check a result's JSON download, with code that shares nothing with the solver",
    "convert": "read preferences and print them in another format",
    "baseline": "allocate by a familiar rule, to compare with",
    "compare": "hold a vote between two allocations",
    "why": "say why a person did not get a place",
    "fragility": "find the smallest change to each list that makes an allocation unpopular",
    "theory": "show levels, f- and r-jobs, or hybrid instances",
    "generate": "make a random instance from a seed",
    "manage": "run one of Django's management commands",
}
BAD_INPUT = 2


def main(argv: Sequence[str] | None = None) -> int:
    from solver import InputError, __version__

    arguments = list(sys.argv[1:] if argv is None else argv)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    if arguments[:1] == ["manage"]:  # Its arguments are Django's to parse.
        return int(import_module(f"{__name__}.manage").run(arguments[1:]))

    description = "Allocations from ranked choices that no other would beat in a majority vote."
    parser = argparse.ArgumentParser(prog="robustpop", description=description)
    parser.add_argument("--version", action="version", version=f"robustpop {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for name, summary in COMMANDS.items():
        command = commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        if arguments[:1] == [name]:
            module = import_module(f"{__name__}.{name}")
            module.add_arguments(command)
            command.set_defaults(run=module.run)
    args = parser.parse_args(arguments)
    atexit.register(gc.freeze)  # Or a tenth of a large solve goes on collecting garbage as the process ends.
    try:
        status: int = args.run(args)
        sys.stdout.flush()
    except InputError as error:
        from robustpop_site.cli.output import tell

        tell(*(f"error: {problem}" for problem in error.problems[:50]))
        if len(error.problems) > 50:
            tell(f"… and {len(error.problems) - 50:,} more")
        return BAD_INPUT
    except BrokenPipeError:  # The reader, such as `head`, has had enough.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except KeyboardInterrupt:
        return 130
    return status
