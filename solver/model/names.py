"""The names on one side of a market, and the lottery that gives them their indices."""

import zlib
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain

import numpy as np

from solver._compiled.kernel import Ints


@dataclass(frozen=True, eq=False)
class Names:
    """The names on one side, over all versions, in the user's order. `index[k]` is the k-th one's index."""

    listed: tuple[str, ...]
    index: Ints

    def __len__(self) -> int:
        return len(self.listed)

    def __getitem__(self, index: int) -> str:
        return self.listed[self.position[index]]

    @cached_property
    def position(self) -> Ints:
        """For each index, its place in the user's order."""
        position = np.empty(len(self), np.int32)
        position[self.index] = np.arange(len(self))
        return position

    @cached_property
    def lookup(self) -> dict[str, int]:
        """Name to index."""
        return dict(zip(self.listed, self.index.tolist(), strict=True))

    @cached_property
    def _objects(self) -> Ints:
        return np.fromiter(self.listed, object, len(self))

    def array(self, indices: Ints) -> Ints:
        """The names of the `indices`, as an array of objects."""
        return self._objects.take(self.position[indices])

    def take(self, indices: Ints) -> list[str]:
        """The names of the `indices`."""
        return list(self.array(indices))

    def in_order(self, indices: Ints) -> Ints:
        """The `indices`, sorted into the user's order."""
        return self.index[np.sort(self.position[indices])]

    def indices(self, names: Sequence[str]) -> Ints:
        """The index of each of the `names`."""
        if names == self.listed:
            return self.index
        return np.fromiter(map(self.lookup.__getitem__, names), np.int32, len(names))


def united(sides: list[tuple[str, ...]], seed: int | None, salt: int) -> Names:
    """The names in all the `sides`, indexed by first mention or by the lottery for `seed` and `salt`."""
    listed = sides[0]
    if any(side != listed for side in sides[1:]):
        listed = tuple(dict.fromkeys(chain.from_iterable(sides)))
    index = np.arange(len(listed), dtype=np.int32)
    if seed is not None:
        index[np.argsort(_tickets(listed, 3 * seed + salt))] = index.copy()
    return Names(listed, index)


def _tickets(names: Sequence[str], seed: int) -> Ints:
    """A lottery number for each name: its CRC-32 and the seed, through the SplitMix64 finaliser."""
    ticket = np.fromiter(map(zlib.crc32, map(str.encode, names)), np.uint64, len(names))
    ticket += np.uint64((seed + 1) * 0x9E3779B97F4A7C15 % 2**64)
    for shift, factor in ((30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB)):
        ticket = (ticket ^ (ticket >> np.uint64(shift))) * np.uint64(factor)
    return ticket ^ (ticket >> np.uint64(31))
