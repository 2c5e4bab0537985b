"""Instances to try: a gallery of small ones with a lesson each, and random ones of any size.

>>> examples()["any-popular-is-not-enough"].goal
'popular'
>>> generate(50, 60, versions=2)[0]
<Instance one-sided: 50 agents, 60 jobs>
"""

from solver.examples.gallery import SECTIONS, Example, examples
from solver.examples.generator import MOST_SKEW, generate

__all__ = ["MOST_SKEW", "SECTIONS", "Example", "examples", "generate"]
