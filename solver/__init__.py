"""Popular, robust popular and stable matchings. docs/python.md is the guide."""

from solver.checking.report import check, verify_certificate
from solver.errors import Cancelled, CheckFailed, InputError, Problem
from solver.instance import MODELS, Instance
from solver.methods.assignment import PREFERENCES
from solver.methods.baselines import BASELINES, baseline
from solver.solution import Progress, Solution
from solver.solving import GOALS, solve
from solver.version import __version__
from solver.warming import warm_up

__all__ = [
    "BASELINES",
    "GOALS",
    "MODELS",
    "PREFERENCES",
    "Cancelled",
    "CheckFailed",
    "InputError",
    "Instance",
    "Problem",
    "Progress",
    "Solution",
    "__version__",
    "baseline",
    "check",
    "solve",
    "verify_certificate",
    "warm_up",
]
