"""Reading a large upload, as a kind of job."""

from celery import shared_task

from robustpop_site.imports import conf
from robustpop_site.imports.models import Upload
from robustpop_site.imports.services import reading
from robustpop_site.jobs.kinds import Kind, Progress, register
from robustpop_site.jobs.models import Job


@register
class ReadingUpload(Kind[Job]):
    name = noun = reading.KIND

    def work(self, job: Job, progress: Progress) -> None:
        progress.report("reading", "Reading the file.")
        for upload in reading.unread(job.arguments["upload"], job.arguments["revision"]):
            reading.read_in_full(upload)

    def seconds_allowed(self, job: Job) -> float:
        return conf.READ_SECONDS

    def failed(self, job: Job) -> None:
        reading.fail(reading.unread(job.arguments["upload"], job.arguments["revision"]), job.error)


@shared_task(name="imports.read")
def read_upload(upload_id: str) -> None:
    """Release 1.0 sent this message, and a broker may still hold some."""
    for upload in Upload.objects.filter(pk=upload_id, state__in=reading.UNREAD):
        reading.hand_to_worker(upload)
