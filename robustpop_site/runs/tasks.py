"""Runs as a kind of job. They have a table of their own, because they are kept."""

from celery import Task, shared_task
from django.db.models import QuerySet

from robustpop_site.jobs import conf
from robustpop_site.jobs.execution import execute
from robustpop_site.jobs.kinds import OUR_FAULT, Kind, Progress, register
from robustpop_site.jobs.models import State
from robustpop_site.runs.execution import seconds_of_search, solve_and_store
from robustpop_site.runs.models import Run
from solver import CheckFailed

# While others wait for the quick lane, an open-ended search gets only this share of its time there.
CONTESTED_SHARE = 1 / 8
SEARCH_STAGES = ("search", "fallback", "tie-breaks", "reason")


@register
class Solving(Kind[Run]):
    name = noun = Run.kind
    task = "robustpop.solve"
    team_lookup = "instance__team"

    def work(self, job: Run, progress: Progress) -> None:
        solve_and_store(job, progress)

    def rows(self) -> QuerySet[Run]:
        return Run.objects.defer("pins", "bans")

    def seconds_allowed(self, job: Run) -> float:
        return seconds_of_search(job) + conf.OVERRUN_SECONDS

    def outstays_lane(self, job: Run, stage: str, cpu_seconds: float) -> bool:
        # Once the answer is there, it is too late to start again in the other lane.
        if job.lane != conf.QUICK or stage == "saving":
            return False
        if cpu_seconds > conf.QUICK_SECONDS:
            return True
        waiting = Run.objects.filter(state=State.QUEUED, lane=conf.QUICK)
        return (
            stage in SEARCH_STAGES and cpu_seconds > conf.QUICK_SECONDS * CONTESTED_SHARE and waiting.exists()
        )

    def out_of_time(self, job: Run) -> str:
        return (
            f"This run was still working {conf.OVERRUN_SECONDS:,g} seconds after its time limit of "
            f"{seconds_of_search(job):,g} seconds, and was stopped. Try again with a longer time limit."
        )

    def out_of_memory(self) -> str:
        advice = "Try fewer versions, or the verdict alone, or ask the operator for a higher limit."
        return f"{super().out_of_memory()} {advice}"

    def broke_down(self, error: Exception) -> str:
        withheld = isinstance(error, CheckFailed)
        cause = "The answer failed its check, and is withheld." if withheld else "The solver broke down."
        return f"{cause} {OUR_FAULT}"


@shared_task(name=Solving.task, bind=True)
def solve(self: Task, run_id: str, lane: str) -> None:
    execute(Run.objects.all(), run_id, lane, watched=not self.request.called_directly)
