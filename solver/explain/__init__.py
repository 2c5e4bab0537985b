"""Explanations of a matching: votes, fragility, "why not", and the paper's constructions.

>>> from solver import Instance
>>> lists = {"Ada": ["Robot", "Bridge"], "Ben": ["Robot"]}
>>> version = Instance.from_dict({"model": "one-sided", "agents": lists})
>>> head_to_head([version], {"Ada": "Robot"}, {"Ada": "Bridge", "Ben": "Robot"}).tallies[0].sentence
'a tie, 1 to 1'

Every result has `to_dict()` and a readable `text()`. Ranks count from 1.
"""

from solver.explain.cases import first_choice_cases
from solver.explain.comparison import head_to_head
from solver.explain.hybrid import hybrids
from solver.explain.rivals import beating_chains, strongest_rival
from solver.explain.sliding import fragility
from solver.explain.standing import matrix
from solver.explain.structure import levels
from solver.explain.why import why_not

__all__ = [
    "beating_chains",
    "first_choice_cases",
    "fragility",
    "head_to_head",
    "hybrids",
    "levels",
    "matrix",
    "strongest_rival",
    "why_not",
]
