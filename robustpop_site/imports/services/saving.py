"""Turning an upload that has been read into a version, or into one for each of its time slots."""

from pathlib import PurePath
from uuid import UUID

from django.db import transaction
from django.db.models.functions import Now

import solver
from robustpop_site.accounts.models import User
from robustpop_site.api.errors import Conflict
from robustpop_site.imports.models import (
    FileRole,
    Origin,
    OriginalFile,
    SlotResult,
    State,
    StoredFile,
    Upload,
    UploadResult,
)
from robustpop_site.library import services as library
from robustpop_site.library.models import Instance, Version
from robustpop_site.teams import access
from robustpop_site.teams.models import Role
from robustpop_site.teams.services import destination_team

PASTED = "Pasted text"
NO_TABLES: dict[str, object] = {"table": None, "side_tables": []}


@transaction.atomic
def save(
    *,
    upload: Upload,
    user: User,
    name: str = "",
    version_name: str = "",
    model: str | None = None,
    team: UUID | None = None,
    revision: int | None = None,
) -> None:
    """Saving twice makes one version. Access is checked here too, since a worker may save much later."""
    row = Upload.objects.filter(pk=upload.pk)
    if not row.filter(state=State.READY, revision=revision or upload.revision).update(state=State.SAVED):
        if row.filter(state=State.SAVED).exists():
            return
        if row.filter(state=State.READY).exists():
            raise Conflict("This upload has changed since you looked at it.", "stale")
        raise Conflict(
            "This upload is not ready: it is being read, or has a question or an error.", "not_ready"
        )
    upload.refresh_from_db()
    result = UploadResult.objects.get(upload=upload)
    destination = destination_team(user, team or upload.team_id)
    instance = (
        access.get(user, Instance, upload.instance_id, need=Role.EDITOR) if upload.instance_id else None
    )
    versions = []
    for part in list(result.slots.all()) or [
        _whole(upload, result, version_name or (name if instance else ""))
    ]:
        contents = solver.Instance.from_bytes(bytes(part.contents))
        contents = contents.with_model(model) if model else contents
        if instance:
            if not (model or upload.options.get("model")) and _fits(contents, instance.model):
                contents = contents.with_model(instance.model)
            latest = instance.versions.last()
            version = library.add_version(
                instance=instance, user=user, contents=contents, name=part.name, based_on=latest
            )
        else:
            instance = library.create_instance(
                team=destination,
                user=user,
                name=name or _title(upload),
                contents=contents,
                version_name=part.name,
            )
            version = instance.versions.get()
        Origin.objects.create(
            version=version,
            options=part.options,
            report=part.report | NO_TABLES,
            repairs=part.repairs,
            extras=part.extras,
        )
        versions.append(version)
    # Time slots come from one file, which is kept once, with the first of them.
    version, report = versions[0], upload.report | NO_TABLES
    for file in upload.files.all():
        _keep(file, version)
    upload.files.all().delete()
    result.delete()
    row.update(
        instance=instance, version=version, team=version.instance.team_id, report=report, updated_at=Now()
    )


def _whole(upload: Upload, result: UploadResult, name: str) -> SlotResult:
    """An upload that has no time slots is saved as if it were its only one."""
    parts = {key: getattr(result, key) for key in ("contents", "repairs", "extras")}
    return SlotResult(name=name, options=upload.options, report=upload.report, **parts)


def _title(upload: Upload) -> str:
    file_name = upload.files.values_list("name", flat=True).get(role=FileRole.PREFERENCES)
    return "" if file_name == PASTED else PurePath(file_name).stem


def _fits(contents: solver.Instance, model: str) -> bool:
    return model != "two-sided" or (contents.rankings is not None and not contents.groups)


def _keep(file: StoredFile, version: Version) -> None:
    fields = {key: getattr(file, key) for key in ("role", "position", "name", "size", "data")}
    OriginalFile.objects.create(version=version, **fields)


def copy_origin(source: UUID, version: Version) -> None:
    """Give the copy of a version the files and extra columns of the version with the id `source`."""
    for origin in Origin.objects.filter(version=source):
        origin.version = version
        origin.save(force_insert=True)
    for file in OriginalFile.objects.filter(version=source):
        _keep(file, version)
