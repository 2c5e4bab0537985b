from celery import Task, shared_task

from robustpop_site.runs import dispatch, execution


@shared_task(name=dispatch.TASK, bind=True)
def solve(self: Task, run_id: str, lane: str) -> None:
    execution.execute(run_id, lane, watched=not self.request.called_directly)
