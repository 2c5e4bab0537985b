"""The columns that came with people's choices, such as a student number."""

from robustpop_site.runs.models import Run
from solver.reports import Extras


def extras_of(run: Run) -> Extras:
    return Extras()
