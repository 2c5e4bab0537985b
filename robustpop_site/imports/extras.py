"""The user's other columns, such as a student number, for the versions of a run."""

from collections.abc import Iterable
from uuid import UUID

from robustpop_site.imports import blobs
from robustpop_site.imports.models import Origin
from robustpop_site.library.models import Version


def extra_columns(version_ids: Iterable[UUID]) -> tuple[list[str], dict[str, list[str]]]:
    """The headings, and each person's cells. Later versions win; an edited one has those of its source."""
    columns: dict[tuple[str, int], None] = {}
    people: dict[str, dict[tuple[str, int], str]] = {}
    for origin in _origins(list(version_ids)):
        extras = blobs.unpack_extras(Origin.objects.values_list("extras", flat=True).get(version=origin))
        keys = [(heading, extras.columns[:c].count(heading)) for c, heading in enumerate(extras.columns)]
        columns.update(dict.fromkeys(keys))
        for name, cells in extras.rows.items():
            people.setdefault(name, {}).update(zip(keys, cells, strict=True))
    rows = {name: [cells.get(key, "") for key in columns] for name, cells in people.items()}
    return [heading for heading, _ in columns], rows


def _origins(version_ids: list[UUID]) -> list[UUID]:
    """For each version, the nearest uploaded one among itself and those that it was made from."""
    instances = Version.objects.filter(pk__in=version_ids).values("instance")
    parents = dict(Version.objects.filter(instance__in=instances).values_list("pk", "based_on"))
    uploaded = set(Origin.objects.filter(version__instance__in=instances).values_list("version", flat=True))
    found = []
    for start in version_ids:
        at: UUID | None = start
        for _ in parents:
            if at is None or at in uploaded:
                break
            at = parents.get(at)
        if at is not None and at in uploaded:
            found.append(at)
    return list(dict.fromkeys(found))
