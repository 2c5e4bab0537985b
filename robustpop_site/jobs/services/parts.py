"""The bytes that jobs take and make. They are in the database, which is all that the machines share."""

from collections.abc import Iterable, Iterator
from datetime import timedelta
from itertools import count
from uuid import UUID

from django.db.models import F, Q, Sum
from django.utils import timezone

from robustpop_site.jobs import conf
from robustpop_site.jobs.models import ACTIVE, Job, Part, State

PART_BYTES = 256 * 1024
# How long a job that has ended is kept if nobody else could ask for its output.
COLLECTION_TIME = timedelta(minutes=10)
# Noting every use would turn each download into a write.
NOTE_USE_EVERY = timedelta(seconds=30)
# An output used as lately as this may be on its way to someone, so it stays even in a full store.
SENDING_TIME = 4 * NOTE_USE_EVERY


def write(job_id: UUID, attempt: int, data: Iterable[bytes]) -> int:
    """Store `data` as the input, or as one attempt's output, and give its size."""
    size = 0
    for position, piece in enumerate(_pieces(data)):
        Part.objects.create(job_id=job_id, attempt=attempt, position=position, data=piece)
        size += len(piece)
    return size


def read_one(job_id: UUID, attempt: int, position: int) -> bytes:
    """One part, or nothing past the end."""
    found = Part.objects.filter(job=job_id, attempt=attempt, position=position)
    return bytes(found.values_list("data", flat=True).first() or b"")


def read_input(job: Job) -> Iterator[bytes]:
    positions = count()
    return iter(lambda: read_one(job.pk, Part.INPUT, next(positions)), b"")


def note_use(job: Job) -> None:
    if timezone.now() - job.used_at > NOTE_USE_EVERY:
        job.used_at = timezone.now()
        Job.objects.filter(pk=job.pk).update(used_at=job.used_at)


def forget_outputs(*, team_ids: Iterable[UUID]) -> None:
    """Delete all that these teams' jobs have made. Whatever is asked for again is worked out again."""
    Job.objects.filter(team__in=team_ids).exclude(state__in=ACTIVE).delete()


def tidy() -> None:
    """Delete what nobody can use any more, and then the least used outputs until the rest fit the store."""
    now = timezone.now()
    ended = Job.objects.exclude(state__in=ACTIVE)
    shared = Q(state=State.FINISHED) & ~Q(key="")
    unused = Q(used_at__lt=now - timedelta(hours=conf.OUTPUT_HOURS))
    old = ended.filter((shared & unused) | (~shared & Q(finished_at__lt=now - COLLECTION_TIME)))
    output = Q(job__state=State.FINISHED, attempt=F("job__attempt"))
    scraps = Part.objects.exclude(job__state__in=ACTIVE).exclude(output)
    for rows in (old, scraps):
        if rows.exists():  # On SQLite even an empty DELETE waits for the write lock.
            rows.delete()
    excess = (ended.aggregate(total=Sum("output_size"))["total"] or 0) - conf.OUTPUT_STORE_BYTES
    idle = ended.filter(shared, used_at__lt=now - SENDING_TIME).order_by("used_at")
    for job in idle if excess > 0 else ():
        job.delete()
        if (excess := excess - job.output_size) <= 0:
            break


def _pieces(data: Iterable[bytes]) -> Iterator[bytes]:
    held = bytearray()
    for block in data:
        for start in range(0, len(block), PART_BYTES):
            held += block[start : start + PART_BYTES]
            if len(held) >= PART_BYTES:
                yield bytes(held[:PART_BYTES])
                del held[:PART_BYTES]
    if held:
        yield bytes(held)
