"""What happens to a whole instance: copies, moves and the bin."""

from uuid import UUID

from django.db import transaction
from django.db.models import F, QuerySet
from django.utils import timezone

from robustpop_site.accounts.models import User
from robustpop_site.api.errors import Conflict
from robustpop_site.imports.services.saving import copy_origin
from robustpop_site.imports.services.uploads import move_drafts
from robustpop_site.library.models import NAME_LENGTH, Exclusions, Instance, VersionContents
from robustpop_site.library.services import mark_changed, set_exclusions, set_tags
from robustpop_site.runs import services as runs
from robustpop_site.runs.models import RunInput
from robustpop_site.teams import erasure
from robustpop_site.teams.models import Team
from robustpop_site.teams.services import activity


@transaction.atomic
def copy(*, instance: Instance, user: User, team: Team, name: str = "") -> Instance:
    """A new instance with the same details, versions and original files, and no runs."""
    suffix = " (copy)" if team.pk == instance.team_id else ""
    twin = Instance.objects.create(
        team=team,
        created_by=user,
        name=name or instance.name[: NAME_LENGTH - len(suffix)] + suffix,
        description=instance.description,
        model=instance.model,
    )
    set_tags(twin, instance.tags.values_list("name", flat=True))
    set_exclusions(twin, Exclusions.of(instance))
    copies: dict[UUID | None, UUID] = {}
    for version in instance.versions.all():
        source = version.pk
        version.pk, version._state.adding = None, True
        version.instance, version.based_on_id = twin, copies.get(version.based_on_id)
        version.save()
        copies[source] = version.pk
        VersionContents.objects.create(version=version, blob=VersionContents.objects.get(pk=source).blob)
        copy_origin(source, version)
    activity.record(
        on=twin, user=user, action="instance.copied", text=f"made “{twin}” as a copy of “{instance}”"
    )
    if team.pk != instance.team_id:
        activity.record(
            on=instance, user=user, action="instance.copied", text=f"copied “{instance}” to another team"
        )
    return twin


@transaction.atomic
def move(*, instance: Instance, user: User, team: Team, with_linked: bool = False) -> None:
    """Give an instance, with its runs and all that hangs from them, to another team.

    A run cannot span two teams, so instances that were solved together move together or not at all.
    """
    if team.pk == instance.team_id:
        return
    mark_changed(instance)
    others = list(linked_instances(instance))
    if others and not with_linked:
        names = ", ".join(f"“{other}”" for other in others)
        raise Conflict(
            f"“{instance}” was solved together with {names}. They can only move together.", "linked"
        )
    for moving in (instance, *others):
        activity.record(
            on=moving, user=user, action="instance.moved", text=f"moved “{moving}” to another team"
        )
        if not Instance.objects.filter(pk=moving.pk, team=moving.team_id).update(team=team):
            raise Conflict("Someone else has just moved this instance.", "stale")
        moving.team = team
        mark_changed(moving)  # Its new team's retention time counts from now.
        move_drafts(instance=moving)
        activity.record(on=moving, user=user, action="instance.moved", text=f"moved “{moving}” here")


def linked_instances(instance: Instance) -> QuerySet[Instance]:
    """The other instances that runs tie this one to, directly or through further instances."""
    import networkx

    inputs = RunInput.objects.filter(run__instance__team=instance.team_id)
    ties = inputs.exclude(run__instance=F("version__instance")).values_list(
        "run__instance", "version__instance"
    )
    graph = networkx.Graph(list(ties))
    graph.add_node(instance.pk)
    others = networkx.node_connected_component(graph, instance.pk) - {instance.pk}
    return Instance.objects.filter(pk__in=others).order_by("name")


@transaction.atomic
def put_in_bin(*, instance: Instance, user: User) -> None:
    if Instance.objects.filter(pk=instance.pk, binned_at=None).update(binned_at=timezone.now()):
        runs.cancel_all(instance=instance)
        activity.record(on=instance, user=user, action="instance.binned", text=f"put “{instance}” in the bin")


@transaction.atomic
def restore(*, instance: Instance, user: User) -> None:
    mark_changed(instance)
    if Instance.objects.filter(pk=instance.pk).exclude(binned_at=None).update(binned_at=None):
        activity.record(on=instance, user=user, action="instance.restored", text=f"restored “{instance}”")


@transaction.atomic
def purge(*, instances: QuerySet[Instance], user: User) -> None:
    """Delete for good those of `instances` that are still in the bin."""
    doomed = list(instances.exclude(binned_at=None).select_for_update())
    for instance in doomed:
        activity.record(
            on=instance, user=user, action="instance.purged", text=f"deleted “{instance}” for good"
        )
    delete_for_good(doomed)


def delete_for_good(instances: list[Instance]) -> None:
    """Call it in a transaction that has locked `instances`."""
    if ids := [instance.pk for instance in instances]:
        activity.detach(instance_ids=ids)
        Instance.objects.filter(pk__in=ids).delete()
        erasure.note_deletion()
