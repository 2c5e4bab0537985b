"""What pursuing a goal comes to, before it is checked and put into names."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from solver._compiled.kernel import Ints
from solver.checking.certificates import Certificate
from solver.methods.assignment import ANY, TOTAL_RANK, Assignment, Obstacle
from solver.methods.task import Task

FOUND, NONE, UNDECIDED = "found", "none", "undecided"

METHODS = {
    "levels": "The level method, which is exact and takes polynomial time.",
    "levels-each": "The level method on each version, then one assignment among the pairs that all admit.",
    "levels-shared": "The level method, with one set of levels for all the versions.",
    "two-level": "Two-level Gale–Shapley, which gives a largest popular allocation for strict lists.",
    "candidate": "A stable or largest popular allocation of one version, checked in all of them.",
    "popular-pair": "Gale–Shapley on one level and on two, which between them reach every popular pair.",
    "gale-shapley": "Gale–Shapley with the people proposing.",
    "many-level": "Gale–Shapley on as many levels as it takes to place the most, for strict lists.",
    "student-project": "The student–project algorithm, with the people proposing.",
    "promotion": "Gale–Shapley in which those left out try again and win their ties, or another tie-break.",
    "auction": "The price auction, which bounds the factor by its number of prices.",
    "tie-breaks": "The price auction and a Pareto step, then a search over ways to break the ties.",
    "exact-search": "Exact search with CP-SAT.",
    "local-search": "Local search over prices and allocations.",
    "enumeration": "Every possible set of prices, each with its best allocation.",
    "lottery": "A linear programme for the chances, which are then split into whole allocations.",
    "rules": "The pins and bans alone.",
    "repair": "The vote, then the fewest moves found that leave later rounds what they need.",
    "bounds": "One flow within the minimums and capacities, whatever anyone prefers.",
}


@dataclass(frozen=True)
class Choice:
    """How to choose among answers. `insisted` means that the caller asked, so a short search is worth it."""

    prefer: str = TOTAL_RANK
    insisted: bool = False

    @property
    def wants_ranks(self) -> bool:
        """Whether the caller asked for anything beyond size."""
        return self.insisted and self.prefer != ANY


@dataclass(frozen=True)
class SearchResult:
    """`largest` and `best_ranks` are true only where proved. `certificates` are hints for the checker."""

    status: str
    method: str
    match: Ints | None = None
    certificates: Sequence[Certificate] = ()
    largest: bool = False
    best_ranks: bool = False
    obstacle: Obstacle | None = None
    too_large: bool = False
    price_bound: int | None = None


def size(match: Ints) -> int:
    """How many agents `match` places."""
    return int(np.count_nonzero(match >= 0))


def matches_all(task: Task, match: Ints) -> bool:
    """Whether `match` places every agent to whom `task` allows some job."""
    return bool((match[task.base.lists.owner[task.allowed]] >= 0).all())


def most_matched(task: Task) -> int:
    """A size that no match allowed by `task` exceeds."""
    assignment = Assignment.allowed_by(task)
    match = assignment.best([assignment.unmatched])
    return 0 if isinstance(match, Obstacle) else size(match)
