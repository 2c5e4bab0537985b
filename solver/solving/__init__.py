"""`solve`: options and time in, a checked solution or the reason for none out.

>>> from solver import Instance
>>> solve(Instance.from_dict({"model": "one-sided", "agents": {"Ada": ["Robot"]}})).matching
{'Ada': 'Robot'}
"""

from solver.solving.pipeline import AUTO_SECONDS, GOALS, solve
from solver.solving.reason_wording import reason_text

__all__ = ["AUTO_SECONDS", "GOALS", "reason_text", "solve"]
