"""Popular, robust popular and stable matchings."""

from solver.errors import Cancelled, CheckFailed, InputError, Problem
from solver.version import __version__

__all__ = ["Cancelled", "CheckFailed", "InputError", "Problem", "__version__"]
