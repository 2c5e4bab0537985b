"""Whether the reader of a link could guess a run's seed, and with it undo the hiding of names."""

import re

from robustpop_site.runs.models import Run

FEWEST_DIGITS = 7
DATE = re.compile(r"(19|20)\d\d[01]\d[0-3]\d|[0-3]?\d[0-3]\d(19|20)\d\d")
WARNING = (
    "This run’s seed is easy to guess. Ties were settled by a lottery drawn from it and the real names, "
    "so a reader who has the list of names could work out who is who among people with like lists. "
    "To prevent that, run again with a random seed, and share that result."
)


def warning_for(run: Run) -> str | None:
    """What to tell someone who shares `run` with names hidden, if the hiding could be undone."""
    return WARNING if is_guessable(run.seed) else None


def is_guessable(seed: int) -> bool:
    """Whether it is of a kind that people choose: short, a date, a run of digits, or few digits repeated."""
    digits = str(seed)
    counting = digits in "1234567890" or digits in "9876543210"
    return len(digits) < FEWEST_DIGITS or counting or len(set(digits)) <= 2 or bool(DATE.fullmatch(digits))
