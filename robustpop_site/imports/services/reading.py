"""Reading an upload: at once if it is small, else as a job."""

import logging
from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from typing import Any
from uuid import UUID

from celery.exceptions import SoftTimeLimitExceeded
from django.db import Error as DatabaseError
from django.db import transaction
from django.db.models import QuerySet, Sum
from rest_framework.exceptions import APIException

from robustpop_site.imports import blobs, conf
from robustpop_site.imports.models import FileRole, SlotResult, State, Upload, UploadResult
from robustpop_site.imports.services import saving
from robustpop_site.jobs import conf as jobs_conf
from robustpop_site.jobs.kinds import OUR_FAULT
from robustpop_site.jobs.services import dispatch
from robustpop_site.jobs.services.lifecycle import storable
from robustpop_site.library.contents import load_version
from robustpop_site.library.models import NAME_LENGTH
from solver import InputError, Problem
from solver.formats import (
    Findings,
    Limits,
    Options,
    ReadError,
    Reading,
    Slot,
    Source,
    TooMuch,
    read,
    read_slots,
)

log = logging.getLogger(__name__)

KIND = "upload"
UNREAD = (State.QUEUED, State.READING)


def start(upload: Upload) -> None:
    """Call it after the commit that queued the upload."""
    upload.refresh_from_db()
    size = upload.files.aggregate(total=Sum("size"))["total"] or 0
    if size > conf.INLINE_BYTES or not _read_and_store(upload, _read_inline):
        hand_to_worker(upload, quick=conf.INLINE_BYTES < size <= conf.QUICK_BYTES)


def hand_to_worker(upload: Upload, *, quick: bool = False) -> None:
    """Safe to call twice: a revision of an upload has one job."""
    dispatch.enqueue(
        KIND,
        team_id=upload.team_id,
        arguments={"upload": str(upload.pk), "revision": upload.revision},
        sources=[upload],
        user=upload.created_by,
        key=job_key(upload),
        lane=jobs_conf.QUICK if quick else jobs_conf.LONG,
    )


def job_key(upload: Upload) -> str:
    return f"upload:{upload.pk}:{upload.revision}"


def unread(upload_id: UUID | str, revision: int) -> QuerySet[Upload]:
    """The upload, while that revision has no outcome. Every write goes through this, so it gets only one."""
    return Upload.objects.filter(pk=upload_id, revision=revision, state__in=UNREAD)


def read_in_full(upload: Upload) -> None:
    unread(upload.pk, upload.revision).update(state=State.READING)
    _read_and_store(upload, partial(_read, limits=conf.limits()))


def fail(rows: QuerySet[Upload], message: str) -> None:
    rows.update(state=State.INVALID, report=blobs.report(Findings(), [Problem(message)]))


def _read_and_store(upload: Upload, reader: Callable[[Upload], list[Slot] | None]) -> bool:
    """False if `reader` found it too large."""
    mine = unread(upload.pk, upload.revision)
    try:
        if (slots := reader(upload)) is None:
            return False
        _store(upload, mine, slots)
    except ReadError as error:
        state = State.QUESTION if error.question else State.INVALID
        mine.update(state=state, report=blobs.report(error.findings, error.problems))
    except (InputError, APIException) as error:
        fail(mine, str(error))
    except (DatabaseError, MemoryError, SoftTimeLimitExceeded):
        raise  # Not the file's fault. The job's own handling deals with these.
    except Exception:
        log.exception("Upload %s could not be read", upload.pk)
        fail(mine, f"The reader broke down. {OUR_FAULT}")
    return True


def _store(upload: Upload, mine: QuerySet[Upload], slots: list[Slot]) -> None:
    shown = _overview(slots)
    report, parts = blobs.report(shown), _packed(shown)
    report["slots"] = [{"name": slot.name, "summary": slot.reading.summary} for slot in slots if slot.name]
    common = {key: value for key, value in upload.options.items() if key != "time_slots"}
    each = [
        SlotResult(
            result_id=upload.pk,
            name=storable(slot.name)[:NAME_LENGTH],
            options=common | slot.answers,
            report=blobs.report(slot.reading),
            **_packed(slot.reading),
        )
        for slot in slots
        if slot.name
    ]
    with transaction.atomic():
        if mine.update(state=State.READY, report=report):
            UploadResult.objects.create(upload=upload, **parts)
            SlotResult.objects.bulk_create(each, batch_size=1)
            if upload.save_as is not None and upload.created_by:
                saving.save(upload=upload, user=upload.created_by, **upload.save_as)


def _overview(slots: list[Slot]) -> Reading:
    """The first slot's reading, with the repairs and the questions of them all."""
    if len(slots) == 1:
        return slots[0].reading
    repairs = list(dict.fromkeys(repair for slot in slots for repair in slot.reading.repairs))
    questions = {(q.key, q.place): q for slot in reversed(slots) for q in slot.reading.questions}
    counts = Counter(repair.kind for repair in repairs)
    return replace(slots[0].reading, repairs=repairs, counts=counts, questions=list(questions.values()))


def _packed(reading: Reading) -> dict[str, bytes]:
    return {
        "contents": reading.instance.to_bytes(),
        "repairs": blobs.pack_repairs(blobs.listed_repairs(reading)),
        "extras": blobs.pack_extras(reading.extras),
    }


def _read_inline(upload: Upload) -> list[Slot] | None:
    """A small file can still stand for a large instance. That is a worker's job, unless it is too large."""
    full, small = conf.limits(), conf.inline_limits()
    try:
        return _read(upload, small)
    except ReadError as error:
        if not isinstance(found := error.__cause__, TooMuch) or small == full:
            raise
    return _read(upload, full) if found.pairs > full.pairs or found.names > full.names else None


def _read(upload: Upload, limits: Limits) -> list[Slot]:
    files: dict[str, list[Source]] = {role: [] for role in FileRole.values}
    for file in upload.files.all():
        files[file.role].append(Source(bytes(file.data), file.name))
    if not files[FileRole.PREFERENCES]:
        raise InputError("This upload was deleted.")
    latest = upload.instance.versions.last() if upload.instance else None
    read_file = partial(
        read,
        files[FileRole.PREFERENCES][0],
        capacities=files[FileRole.CAPACITIES],
        job_preferences=next(iter(files[FileRole.JOB_PREFERENCES]), None),
        previous=load_version(latest) if latest else None,
        limits=limits,
    )
    options = reader_options(upload.options)
    if upload.options.get("time_slots"):
        return read_slots(read_file, options)
    return [Slot("", {}, read_file(options))]


def reader_options(stored: Mapping[str, Any]) -> Options:
    values: dict[str, Any] = {k: tuple(v) if isinstance(v, list) else v for k, v in stored.items()}
    values["same_job"] = tuple(map(tuple, stored.get("same_job", ())))
    values["side_columns"] = tuple(
        (c["table"], c["role"], c["columns"]) for c in stored.get("side_columns", ())
    )
    values["side_header_rows"] = tuple((h["table"], h["row"]) for h in stored.get("side_header_rows", ()))
    values.pop("time_slots", None)
    return Options(**values)
