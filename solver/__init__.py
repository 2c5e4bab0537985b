"""Popular, robust popular and stable matchings."""

from solver.checking.report import check, verify_certificate
from solver.errors import Cancelled, CheckFailed, InputError, Problem
from solver.instance import MODELS, Instance
from solver.methods.baselines import BASELINES, baseline
from solver.version import __version__

__all__ = [
    "BASELINES",
    "MODELS",
    "Cancelled",
    "CheckFailed",
    "InputError",
    "Instance",
    "Problem",
    "__version__",
    "baseline",
    "check",
    "verify_certificate",
]
