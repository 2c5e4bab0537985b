"""Reading an upload: at once if it is small, else in a worker. The row is the truth, not the message."""

import contextlib
import logging
import os
import threading
from collections.abc import Iterator
from typing import Any
from uuid import UUID

from celery.exceptions import SoftTimeLimitExceeded
from django.db import Error as DatabaseError
from django.db import connection, transaction
from django.db.models import F, QuerySet, Sum
from django.db.models.functions import Now
from rest_framework.exceptions import APIException

from robustpop_site.imports import blobs, conf
from robustpop_site.imports.models import FileRole, State, Upload, UploadResult
from robustpop_site.imports.services import saving
from robustpop_site.jobs import broker, processes
from robustpop_site.jobs import conf as jobs_conf
from robustpop_site.library.contents import load_version
from solver import InputError, Problem
from solver.formats import Findings, Limits, Options, ReadError, Reading, Source, TooMuch, read

log = logging.getLogger(__name__)

TASK = "imports.read"


def start(upload: Upload) -> None:
    """Call it after the commit that queued the upload."""
    size = upload.files.aggregate(total=Sum("size"))["total"] or 0
    if size <= conf.INLINE_BYTES and attempt(upload.pk, inline=True):
        return
    lane = jobs_conf.QUICK if conf.INLINE_BYTES < size <= conf.QUICK_BYTES else jobs_conf.LONG
    Upload.objects.filter(pk=upload.pk, state=State.QUEUED).update(lane=lane)
    send(upload.pk, lane)


def send(upload_id: UUID, lane: str) -> None:
    if broker.publish(TASK, str(upload_id), lane=lane, time_limit=conf.READ_SECONDS):
        Upload.objects.filter(pk=upload_id, state=State.QUEUED).update(sent_at=Now())


def attempt(upload_id: UUID | str, *, inline: bool = False, beating: bool = False) -> bool:
    """Claim a queued upload and read it; safe to call twice. False if it proved too large for `inline`."""
    upload = Upload.objects.filter(pk=upload_id, state=State.QUEUED).first()
    if upload is None:
        return True
    same = Upload.objects.filter(pk=upload.pk, revision=upload.revision)
    mine = same.filter(state=State.READING, attempt=upload.attempt + 1)
    where = {"machine": processes.machine(), "pid": os.getpid(), "heartbeat_at": Now()}
    queued = same.filter(state=State.QUEUED, attempt=upload.attempt)
    if not queued.update(state=State.READING, attempt=F("attempt") + 1, **where):
        return True
    with _heartbeat(mine) if beating else contextlib.nullcontext():
        try:
            reading = _read_inline(upload) if inline else _read(upload, conf.limits())
            if reading is None:
                mine.update(state=State.QUEUED, attempt=0, sent_at=Now())
                return False
            _store(upload, mine, reading)
        except ReadError as error:
            state = State.QUESTION if error.question else State.INVALID
            mine.update(state=state, report=blobs.report(error.findings, error.problems))
        except (InputError, APIException) as error:
            fail(mine, str(error))
        except (MemoryError, SoftTimeLimitExceeded):
            fail(mine, "Reading it took more time or memory than this server allows.")
        except DatabaseError:
            raise  # Not the file's fault. The sweep queues it again.
        except Exception:
            log.exception("Upload %s could not be read", upload.pk)
            fail(mine, "The reader broke down. This is a fault in RobustPop; the server's log has more.")
    return True


def fail(rows: QuerySet[Upload], message: str) -> None:
    rows.update(state=State.INVALID, report=blobs.report(Findings(), [Problem(message)]))


def _read_inline(upload: Upload) -> Reading | None:
    """A small file can still stand for a large instance. That is a worker's job, unless it is too large."""
    full, small = conf.limits(), conf.inline_limits()
    try:
        return _read(upload, small)
    except ReadError as error:
        if not isinstance(found := error.__cause__, TooMuch) or small == full:
            raise
    return _read(upload, full) if found.pairs > full.pairs or found.names > full.names else None


def _read(upload: Upload, limits: Limits) -> Reading:
    files: dict[str, list[Source]] = {role: [] for role in FileRole.values}
    for file in upload.files.all():
        files[file.role].append(Source(bytes(file.data), file.name))
    if not files[FileRole.PREFERENCES]:
        raise InputError("This upload was deleted.")
    latest = upload.instance.versions.last() if upload.instance else None
    return read(
        files[FileRole.PREFERENCES][0],
        _options(upload.options),
        capacities=files[FileRole.CAPACITIES],
        job_preferences=next(iter(files[FileRole.JOB_PREFERENCES]), None),
        previous=load_version(latest) if latest else None,
        limits=limits,
    )


def _options(stored: dict[str, Any]) -> Options:
    values: dict[str, Any] = {k: tuple(v) if isinstance(v, list) else v for k, v in stored.items()}
    values["same_job"] = tuple(map(tuple, stored.get("same_job", ())))
    return Options(**values)


def _store(upload: Upload, mine: QuerySet[Upload], reading: Reading) -> None:
    parts = {
        "contents": reading.instance.to_bytes(),
        "repairs": blobs.pack_repairs(reading),
        "extras": blobs.pack_extras(reading.extras),
    }
    with transaction.atomic():
        if mine.update(state=State.READY, report=blobs.report(reading)):
            UploadResult.objects.create(upload=upload, **parts)
            if upload.save_as is not None and upload.created_by:
                saving.save(upload=upload, user=upload.created_by, **upload.save_as)


@contextlib.contextmanager
def _heartbeat(mine: QuerySet[Upload]) -> Iterator[None]:
    done = threading.Event()

    def beat() -> None:
        while not done.wait(jobs_conf.HEARTBEAT_SECONDS):
            try:
                mine.update(heartbeat_at=Now())
            except DatabaseError:
                connection.close()
        connection.close()

    thread = threading.Thread(target=beat, name="upload-heartbeat", daemon=True)
    thread.start()
    try:
        yield
    finally:
        done.set()
        thread.join()
