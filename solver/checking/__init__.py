"""The independent check: feasibility, certificates, votes, margin and factor. It imports no method.

>>> from solver import Instance, check
>>> version = Instance.from_dict({"model": "one-sided", "agents": {"Ada": ["Robot", "Bridge"]}})
>>> check([version], {"Ada": "Bridge"}).to_dict()["versions"][0]["rival"]
{'Ada': 'Robot'}
"""

from solver.checking.feasibility import blocking_pairs
from solver.checking.leftovers import leftovers_fit
from solver.checking.report import Report, assess
from solver.checking.votes import vote

__all__ = ["Report", "assess", "blocking_pairs", "leftovers_fit", "vote"]
