"""Popular, robust popular and stable matchings. docs/python.md is the guide.

>>> version = Instance.from_dict({"model": "one-sided", "agents": {"Ada": ["Robot"], "Ben": ["Bridge"]}})
>>> solve([version]).matching
{'Ada': 'Robot', 'Ben': 'Bridge'}

Other programs use the names in `__all__`, here and in the packages `checking`, `editing`, `examples`,
`explain`, `formats`, `model`, `reports` and `rounds`.
"""

from solver import _moved
from solver.checking.draws import Draw, LotteryDocument, chances, draw
from solver.checking.report import check, verify_certificate
from solver.checking.result_form import (
    CertificateDocument,
    ChoiceDocument,
    FallbackDocument,
    MethodDocument,
    ReasonDocument,
    ReportDocument,
    ResultDocument,
    RuleChange,
    StabilityDocument,
)
from solver.errors import Cancelled, CheckFailed, InputError, Problem
from solver.goals.baseline import baseline
from solver.methods.assignment import PREFERENCES
from solver.methods.baselines import BASELINES
from solver.model.instance import Instance
from solver.model.instance_data import MODELS
from solver.model.market import PLACE_OPTIONS
from solver.solving import AUTO_SECONDS, GOALS, reason_text, solve
from solver.solving.solution import Progress, Solution
from solver.version import __version__
from solver.warming import warm_up

__all__ = [
    "AUTO_SECONDS",
    "BASELINES",
    "GOALS",
    "MODELS",
    "PLACE_OPTIONS",
    "PREFERENCES",
    "Cancelled",
    "CertificateDocument",
    "CheckFailed",
    "ChoiceDocument",
    "Draw",
    "FallbackDocument",
    "InputError",
    "Instance",
    "LotteryDocument",
    "MethodDocument",
    "Problem",
    "Progress",
    "ReasonDocument",
    "ReportDocument",
    "ResultDocument",
    "RuleChange",
    "Solution",
    "StabilityDocument",
    "__version__",
    "baseline",
    "chances",
    "check",
    "draw",
    "reason_text",
    "solve",
    "verify_certificate",
    "warm_up",
]

_moved.install()
