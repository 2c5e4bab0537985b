"""Versions as solver instances. Versions never change, so each process keeps the last few it has read."""

import threading
from collections import OrderedDict
from uuid import UUID

import solver
from robustpop_site.library.models import Version, VersionContents

MOST_KEPT = 32
MOST_PAIRS_KEPT = 6_000_000

_kept: OrderedDict[UUID, solver.Instance] = OrderedDict()
_lock = threading.Lock()


def load(version: Version, model: str | None = None) -> solver.Instance:
    """A version's preferences, under `model` if given. The caller has already checked access."""
    with _lock:
        contents = _kept.get(version.pk)
    if contents is None:
        contents = solver.Instance.from_bytes(bytes(VersionContents.objects.get(pk=version.pk).blob))
    with _lock:
        _kept[version.pk] = contents
        _kept.move_to_end(version.pk)
        while len(_kept) > MOST_KEPT or sum(kept.pairs for kept in _kept.values()) > MOST_PAIRS_KEPT:
            _kept.popitem(last=False)
    return contents if model in (None, contents.model) else contents.with_model(model)
