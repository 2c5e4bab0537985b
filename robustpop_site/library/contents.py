"""Versions as solver instances. Versions never change, so each process keeps the last few it has read."""

import solver
from robustpop_site.jobs import allowance
from robustpop_site.library.models import Version, VersionContents
from robustpop_site.lru_cache import LruCache

MOST_KEPT = 32
MOST_PAIRS_KEPT = 6_000_000

_kept = LruCache(MOST_KEPT, MOST_PAIRS_KEPT)


def load_version(version: Version, model: str | None = None) -> solver.Instance:
    """A version's preferences, under `model` if given. The caller has already checked access."""

    def unpack() -> solver.Instance:
        return solver.Instance.from_bytes(bytes(VersionContents.objects.get(pk=version.pk).blob))

    allowance.spend(version.size, on=version)
    contents = _kept.remember(version.pk, version.pair_count, unpack)
    return contents if model in (None, contents.model) else contents.with_model(model)
