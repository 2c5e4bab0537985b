from celery import Task, shared_task

from robustpop_site.imports.services import reading


@shared_task(name=reading.TASK, bind=True)
def read_upload(self: Task, upload_id: str) -> None:
    reading.attempt(upload_id, beating=not self.request.called_directly)
