"""Numbers that stand for names. They are drawn by lot, so their order says nothing of the names."""

from collections.abc import Callable, Iterable, Sequence
from hashlib import blake2b
from itertools import chain
from typing import TypeVar

import numpy as np

from solver.model import Ints

T = TypeVar("T")


class Aliases:
    """The public names of one side, and their public order, in which `alias` has them.

    Names that are `secret` become `word` and a number. So do those that could be mistaken for such a one.
    """

    def __init__(
        self,
        sides: Iterable[Sequence[str]],
        word: str,
        lot: bytes,
        secret: Callable[[str], bool] = lambda name: True,
    ) -> None:
        hidden: list[str] = []
        kept: list[str] = []
        for name in dict.fromkeys(chain.from_iterable(sides)):
            (hidden if secret(name) or name.startswith(word) else kept).append(name)
        self.alias = {name: name for name in sorted(kept, key=lambda name: (len(name), name))}
        hidden.sort(key=lambda name: blake2b(name.encode(), key=lot, digest_size=16).digest())
        self.alias.update((name, f"{word} {number}") for number, name in enumerate(hidden, 1))
        self._position = {name: position for position, name in enumerate(self.alias)}

    def __getitem__(self, name: str) -> str:
        return self.alias[name]

    def _order(self, names: Sequence[str]) -> Ints:
        """The positions in `names`, in public order."""
        return np.argsort(np.fromiter(map(self._position.__getitem__, names), np.int64, len(names)))

    def of(self, names: Iterable[str]) -> list[str]:
        """Their aliases, in public order."""
        return [self.alias[name] for name in sorted(names, key=self._position.__getitem__)]

    def keyed(self, pairs: Iterable[tuple[str, T]]) -> list[tuple[str, T]]:
        """(name, value) pairs under their aliases, in public order."""
        return [
            (self.alias[name], value) for name, value in sorted(pairs, key=lambda p: self._position[p[0]])
        ]

    def reordered(self, names: Sequence[str], numbers: Sequence[int]) -> list[int]:
        """`numbers`, which run beside `names`, in public order."""
        return np.array(numbers, np.int64)[self._order(names)].tolist()
