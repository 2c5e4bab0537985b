"""The task that does a job of any kind, and the registration of this app's own kinds."""

from celery import Task, shared_task

from robustpop_site.jobs.execution import execute
from robustpop_site.jobs.kinds import Kind, register
from robustpop_site.jobs.models import Job
from robustpop_site.jobs.offloading.kinds import RequestKind


@shared_task(name=Kind.task, bind=True)
def do_job(self: Task, job_id: str, lane: str) -> None:
    execute(Job.objects.all(), job_id, lane, watched=not self.request.called_directly)


for kind in RequestKind.__subclasses__():
    register(kind)
