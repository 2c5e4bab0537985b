"""Writes to the library. Callers check access first, with `teams.access`."""

from collections.abc import Container, Iterable
from typing import Any, TypedDict

from django.conf import settings
from django.db import transaction
from django.db.models import F
from django.utils import timezone
from rest_framework.exceptions import NotFound

import solver
from robustpop_site.accounts.models import User
from robustpop_site.api.errors import Conflict
from robustpop_site.library.models import NAME_LENGTH, Exclusions, Instance, Tag, Version, VersionContents
from robustpop_site.teams.models import Team
from robustpop_site.teams.services import activity


def create_instance(
    *,
    team: Team,
    user: User | None,
    name: str,
    contents: solver.Instance,
    version_name: str = "",
    description: str = "",
    tags: Iterable[str] = (),
    note: str = "",
) -> Instance:
    """A new instance whose first version holds `contents`."""
    blob = pack_contents(contents)
    with transaction.atomic():
        instance = Instance.objects.create(
            team=team,
            created_by=user,
            name=_title(name) or "Untitled",
            description=description,
            model=contents.model,
        )
        set_tags(instance, tags)
        _append(instance, contents, blob, version_name, created_by=user, note=note)
        activity.record(on=instance, user=user, action="instance.created", text=f"created “{instance}”")
    return instance


def add_version(
    *,
    instance: Instance,
    user: User | None,
    contents: solver.Instance,
    name: str = "",
    note: str = "",
    based_on: Version | None = None,
) -> Version:
    """Append a version. A name that is taken gets a number, so two people saving at once keep both."""
    blob = pack_contents(contents)
    with transaction.atomic():
        mark_changed(instance)
        version = _append(instance, contents, blob, name, created_by=user, note=note, based_on=based_on)
        text = f"added the version “{version}” to “{instance}”"
        activity.record(on=instance, user=user, action="version.added", text=text)
    return version


def mark_changed(instance: Instance) -> None:
    """Mark an instance as changed now. Inside a transaction this also locks its row, on any database."""
    instance.updated_at = timezone.now()
    if not Instance.objects.filter(pk=instance.pk).update(updated_at=instance.updated_at):
        raise NotFound("This instance has just been deleted.")


def set_tags(instance: Instance, tags: Iterable[str]) -> None:
    instance.tags.all().delete()
    Tag.objects.bulk_create(Tag(instance=instance, name=name) for name in dict.fromkeys(tags))


class Measurements(TypedDict):
    """The fields of a Version that describe its contents."""

    model: str
    agent_count: int
    job_count: int
    group_count: int
    seat_count: int
    pair_count: int
    has_rankings: bool
    rule_counts: dict[str, int]


def set_exclusions(instance: Instance, pairs: list[tuple[str, str]]) -> None:
    Exclusions.objects.filter(instance=instance).delete()
    if pairs:
        Exclusions.objects.create(instance=instance, pairs=pairs)


def measurements(contents: solver.Instance) -> Measurements:
    return {
        "model": contents.model,
        "agent_count": len(contents.agents),
        "job_count": len(contents.jobs),
        "group_count": len(contents.groups),
        "seat_count": int(contents.capacity.sum()),
        "pair_count": contents.pairs,
        "has_rankings": contents.rankings is not None,
        "rule_counts": count_rules(contents),
    }


def count_rules(contents: solver.Instance) -> dict[str, int]:
    """How many people, places or groups have each rule. Rules that are not in use are left out."""
    counts = {
        "minimum": (contents.minimum > 0).sum(),
        "may_close": contents.may_close.sum(),
        "group_minimum": (contents.group_minimum > 0).sum(),
        "weights": (contents.weights > 1).sum(),
        "assigned": (contents.assigned >= 0).sum(),
        "group_rankings": 0 if contents.group_rankings is None else len(contents.groups),
    }
    return {rule: int(count) for rule, count in counts.items() if count}


def pack_contents(contents: solver.Instance) -> bytes:
    """The blob for a version, unless it is over the limit."""
    if contents.pairs > settings.MAX_PAIRS:
        raise solver.InputError(
            f"These lists hold {contents.pairs:,} pairs, and this server's limit is {settings.MAX_PAIRS:,}."
        )
    return contents.to_bytes()


def _append(instance: Instance, contents: solver.Instance, blob: bytes, name: str, **fields: Any) -> Version:
    taken = dict(instance.versions.values_list("name", "number"))
    number = max(taken.values(), default=0) + 1
    name = _unused(_title(name) or f"Version {number}", taken)
    version = instance.versions.create(number=number, name=name, **measurements(contents), **fields)
    VersionContents.objects.create(version=version, blob=blob)
    return version


def _title(name: str) -> str:
    """Titles also come from file names, which no serializer has seen."""
    return name.replace("\0", "").strip()[:NAME_LENGTH]


def _unused(name: str, taken: Container[str]) -> str:
    candidate, count = name, 1
    while candidate in taken:
        count += 1
        suffix = f" ({count})"
        candidate = name[: NAME_LENGTH - len(suffix)] + suffix
    return candidate


@transaction.atomic
def edit_instance(
    *, instance: Instance, user: User, revision: int, tags: list[str] | None = None, **details: Any
) -> None:
    """Change the details, unless someone else has since `revision` was read."""
    current = Instance.objects.filter(pk=instance.pk, revision=revision)
    if not current.update(revision=F("revision") + 1, updated_at=timezone.now(), **details):
        raise Conflict(
            "Someone else saved this instance first. Look at their changes, then save again.", "stale"
        )
    if tags is not None:
        set_tags(instance, tags)
    name = details.get("name", instance.name)
    text = f"edited the details of “{name}”" if name == instance.name else f"renamed “{instance}” to “{name}”"
    activity.record(on=instance, user=user, action="instance.edited", text=text)
