"""Starting and changing an upload. Callers check access first."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import timedelta
from typing import TypedDict

from django.conf import settings
from django.db import transaction
from django.db.models import F, Sum
from django.db.models.functions import Now

from robustpop_site.accounts.models import User
from robustpop_site.api.errors import Conflict
from robustpop_site.imports import conf
from robustpop_site.imports.models import State, Upload, UploadFile, UploadResult
from robustpop_site.imports.parsers import too_large
from robustpop_site.imports.services import reading
from robustpop_site.jobs.models import Job
from robustpop_site.library.models import Instance
from robustpop_site.teams.models import Team
from solver.formats import Source

Files = Mapping[str, Sequence[Source]]
# Some fields of `solver.formats.Options`, as JSON.
ReadOptions = Mapping[str, object]


class Naming(TypedDict, total=False):
    """What an upload is to be called once it is saved."""

    name: str
    version_name: str


def create(
    *,
    user: User,
    team: Team,
    files: Files,
    instance: Instance | None = None,
    options: ReadOptions | None = None,
    save_as: Naming | None = None,
) -> Upload:
    """Store the files, then read them or queue them. With `save_as`, a good reading is saved at once."""
    with transaction.atomic():
        upload = Upload.objects.create(
            team=team,
            created_by=user,
            instance=instance,
            options=options or {},
            save_as=save_as,
        )
        _attach(upload, files)
    reading.start(upload)
    return upload


def revise(*, upload: Upload, files: Files, remove: Iterable[str], options: ReadOptions | None) -> None:
    """Replace the files of some roles, or the options, and read again. A reading under way is disowned."""
    changes = {} if options is None else {"options": options}
    with transaction.atomic():
        unsaved = Upload.objects.filter(pk=upload.pk).exclude(state=State.SAVED)
        fresh = {"state": State.QUEUED, "updated_at": Now()}
        if not unsaved.update(revision=F("revision") + 1, **fresh, **changes):
            raise Conflict("This upload is saved already. Start another to make a new version.", "saved")
        UploadResult.objects.filter(upload=upload).delete()
        Job.objects.filter(sources__object_id=upload.pk).delete()
        upload.files.filter(role__in=[*files, *remove]).delete()
        _attach(upload, files)
    reading.start(upload)


def _attach(upload: Upload, files: Files) -> None:
    kept = upload.files.aggregate(total=Sum("size"))["total"] or 0
    if (
        kept + sum(len(file.data) for sources in files.values() for file in sources)
        > settings.MAX_UPLOAD_BYTES
    ):
        raise too_large()
    for role, sources in files.items():
        for position, file in enumerate(sources):
            UploadFile.objects.create(
                upload=upload,
                role=role,
                position=position,
                name=file.name,
                size=len(file.data),
                data=file.data,
            )


def discard(*, upload: Upload) -> None:
    upload.delete()


def move_drafts(*, instance: Instance) -> None:
    """Have the uploads of an instance follow it to its new team."""
    Upload.objects.filter(instance=instance).update(team=instance.team_id)


def discard_old_drafts() -> None:
    old = Upload.objects.filter(updated_at__lt=Now() - timedelta(hours=conf.DRAFT_HOURS))
    if (old := old.exclude(state__in=reading.UNREAD)).exists():
        old.delete()
