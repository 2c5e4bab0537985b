"""The kinds of job. A new one is a class in an app's `tasks` module:

    @register
    class Reminder(Kind[Job]):
        name = noun = "reminder"

        def work(self, job, progress):
            send_reminder(job.arguments["poll"])

    enqueue("reminder", team_id=poll.team_id, arguments={"poll": str(poll.pk)}, sources=[poll])

`work` is called again if its worker is lost. Writes that must happen once go in `progress.finish`.
"""

from collections.abc import Callable
from functools import cache
from typing import Any, Generic, Protocol, TypeVar

from django.db.models import QuerySet
from django.utils.module_loading import autodiscover_modules

from robustpop_site.jobs import conf
from robustpop_site.jobs.models import AbstractJob, Job

J = TypeVar("J", bound=AbstractJob)
K = TypeVar("K", bound="type[Kind[Any]]")

OUR_FAULT = "This is a fault in RobustPop; the server's log has more."


class Progress(Protocol):
    """What work may say to its job's row, and ask of it. Only `finish` waits for the database."""

    stop_requested: bool

    @property
    def called_off(self) -> bool:
        """Whether this attempt is over, so that the work should raise `solver.Cancelled`."""

    def report(self, stage: str, message: str, **columns: Any) -> None: ...

    def finish(self, store: Callable[[], object] | None = None, **columns: Any) -> bool:
        """End the job and call `store`, in one transaction. If this attempt is over, do neither."""


class Kind(Generic[J]):
    """What sets one kind of work apart. `noun` is what users call it."""

    name: str
    noun: str
    lane = conf.LONG
    task = "robustpop.job"
    team_lookup = "team"

    def work(self, job: J, progress: Progress) -> None:
        """Do it. An `InputError` fails the job with that error's words."""
        raise NotImplementedError

    def rows(self) -> QuerySet[Any]:
        return Job.objects.filter(kind=self.name)

    def seconds_allowed(self, job: J) -> float:
        return conf.REQUEST_SECONDS

    def outstays_lane(self, job: J, stage: str, cpu_seconds: float) -> bool:
        """Whether a running job should give up its slot and start again in the long lane."""
        return False

    def failed(self, job: J) -> None:
        """Called in the transaction that fails a job, however it failed."""

    def out_of_time(self, job: J) -> str:
        seconds = self.seconds_allowed(job)
        return f"This {self.noun} took more than the {seconds:,g} seconds that this server allows."

    def out_of_memory(self) -> str:
        return f"This {self.noun} needed more memory than the {conf.MEMORY_MB:,g} MB that this server allows."

    def broke_down(self, error: Exception) -> str:
        return f"The work on this {self.noun} broke down. {OUR_FAULT}"


_registered: dict[str, Kind[Any]] = {}


def register(kind: K) -> K:
    _registered[kind.name] = kind()
    return kind


@cache
def all_kinds() -> dict[str, Kind[Any]]:
    autodiscover_modules("tasks")
    return _registered


def kind_of(job: AbstractJob) -> Kind[Any]:
    return all_kinds()[job.kind]
