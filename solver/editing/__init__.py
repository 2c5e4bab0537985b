"""Making a version from another by edits, and finding what differs between two.

>>> from solver import Instance
>>> before = Instance.from_dict({"model": "one-sided", "agents": {"Ada": ["Robot", "Bridge"]}})
>>> apply_edits(before, [{"op": "set_list", "agent": "Ada", "list": ["Bridge"]}]).agent_list(0)
['Bridge']
"""

from solver.editing.differences import SIDES, Differences
from solver.editing.edits import OPERATIONS, apply_edits

__all__ = ["OPERATIONS", "SIDES", "Differences", "apply_edits"]
