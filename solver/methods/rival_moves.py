"""The step of local search where jobs rank: grant a few of the moves by which the best rival wins."""

import numpy as np

from solver._compiled.kernel import Ints
from solver.methods.assignment import Assignment, Obstacle
from solver.methods.task import Task

MOST_GRANTED = 3
UPHEAVAL = 4
"""Moving anyone else costs this much, up to as much again by chance, and 2 for each rank of the new job."""


class RivalMoves:
    """Gives the neighbours of a match of `task`. They keep its bounds, pins and bans."""

    def __init__(self, task: Task, rng: np.random.Generator) -> None:
        self._assignment, self._rng = Assignment.allowed_by(task), rng
        ranks = task.ranks(np.flatnonzero(task.allowed)).min(axis=0)
        resting = len(self._assignment.job) - len(ranks)
        self._cost = UPHEAVAL + 2 * np.pad(ranks, (0, resting), constant_values=ranks.max(initial=0) + 1)

    def towards(self, match: Ints, rival: Ints) -> Ints:
        """A match in which a few agents have what `rival` gives them, and others make way for that."""
        rng, agent, job = self._rng, self._assignment.agent, self._assignment.job
        movers = rng.permutation(np.flatnonzero(rival != match))[: rng.integers(MOST_GRANTED) + 1]
        refused = np.isin(agent, movers) & (job != rival[agent])
        upheaval = (job != match[agent]) * (self._cost + rng.integers(UPHEAVAL, size=len(job)))
        neighbour = self._assignment.best([refused.astype(np.int32), upheaval])
        assert not isinstance(neighbour, Obstacle)
        return neighbour
