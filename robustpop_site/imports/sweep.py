"""Gives a job to each unread upload that has none, and clears away old drafts.

An upload has none if the web process died while reading it, or if release 1.0 queued it.
"""

from datetime import timedelta

from django.db.models.functions import Now

from robustpop_site.imports.models import Upload
from robustpop_site.imports.services import reading, uploads
from robustpop_site.jobs.models import ACTIVE, Source

# The web process has this long to read a small file, or to queue a large one.
INLINE_TIME = timedelta(seconds=20)


def sweep() -> None:
    unread = Upload.objects.filter(state__in=reading.UNREAD, updated_at__lt=Now() - INLINE_TIME)
    with_a_job = Source.objects.filter(job__kind=reading.KIND, job__state__in=ACTIVE).values("object_id")
    for upload in unread.exclude(pk__in=with_a_job):
        reading.hand_to_worker(upload)
    uploads.discard_old_drafts()
