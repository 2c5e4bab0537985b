"""One command that runs the broker, the workers and the web server, and keeps them running."""

import sys


class CannotStart(Exception):
    """The server cannot start, for a reason that the text gives to the operator."""


def say(text: str) -> None:
    """Tell the operator. A closed terminal must not stop the server."""
    try:
        print(text, file=sys.stderr, flush=True)
    except OSError:
        return
