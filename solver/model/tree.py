"""The tree in which an agent's options hang, with the bounds on each node's load.

Its nodes are the jobs, then the groups, then *out* (having no job), then the root. A job hangs under its
group or the root, and the groups and *out* hang under the root.
"""

from dataclasses import dataclass

import numpy as np

from solver._compiled.kernel import Ints


@dataclass(frozen=True, eq=False)
class OptionTree:
    """Each array has an entry for every node but the root. A load must lie within `least`..`most`.

    A `most` of one more than there are agents is never reached, so it bounds nothing.
    """

    jobs: int
    parent: Ints
    least: Ints
    most: Ints

    @property
    def out(self) -> int:
        """The node of having no job."""
        return len(self.parent) - 1

    @property
    def root(self) -> int:
        """The last node, whose load is all the agents."""
        return len(self.parent)

    def node_of(self, job: Ints) -> Ints:
        """The node of each option in `job`, where -1 is having no job."""
        return np.where(job >= 0, job, self.out)

    def from_children(self, per_node: Ints) -> Ints:
        """For each node but the root, the sum of `per_node` over its children."""
        return np.bincount(self.parent, per_node, self.root + 1)[:-1].astype(np.int64)

    def loads(self, match: Ints) -> Ints:
        """How many agents `match` puts at or below each node but the root."""
        direct = np.bincount(self.node_of(match), minlength=self.root)
        return direct + self.from_children(direct)

    def narrowed(self, level: Ints) -> "OptionTree":
        """The bounds under a `level` for each node: full below the parent's level, and least above it."""
        rise = level[:-1] - level[self.parent]
        return self.within(np.where(rise < 0, self.most, 0), np.where(rise > 0, self.least, self.most))

    def within(self, least: Ints, most: Ints) -> "OptionTree":
        """The tree whose loads keep both its own bounds and `least`..`most`."""
        return OptionTree(self.jobs, self.parent, np.maximum(self.least, least), np.minimum(self.most, most))
