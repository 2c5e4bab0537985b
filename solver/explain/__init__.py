"""Explanations of a matching: votes, fragility, "why not", and the paper's constructions.

>>> from solver import Instance
>>> lists = {"Ada": ["Robot", "Bridge"], "Ben": ["Robot"]}
>>> version = Instance.from_dict({"model": "one-sided", "agents": lists})
>>> head_to_head([version], {"Ada": "Robot"}, {"Ada": "Bridge", "Ben": "Robot"}).tallies[0].sentence
'a tie, 1 to 1'

Every result has `to_dict()` and a readable `text()`. Ranks count from 1.
"""

from solver.explain.cases import CaseEntry, first_choice_cases
from solver.explain.comparison import HeadToHead, head_to_head
from solver.explain.fragility_analysis import Fragility, fragility
from solver.explain.hybrid import HybridsDocument, hybrids, survey
from solver.explain.rivals import beating_chains, strongest_rival
from solver.explain.structure import AgentRow, Structure, levels
from solver.explain.vote_matrix import MatrixCell, MatrixRow, MatrixRows, matrix
from solver.explain.why import WhyNot, why_not
from solver.wording import joined

__all__ = [
    "AgentRow",
    "CaseEntry",
    "Fragility",
    "HeadToHead",
    "HybridsDocument",
    "MatrixCell",
    "MatrixRow",
    "MatrixRows",
    "Structure",
    "WhyNot",
    "beating_chains",
    "first_choice_cases",
    "fragility",
    "head_to_head",
    "hybrids",
    "joined",
    "levels",
    "matrix",
    "strongest_rival",
    "survey",
    "why_not",
]
