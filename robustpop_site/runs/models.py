"""Runs and their results. A run's row is the truth about it; `jobs.services` makes every change of state."""

import json
import zlib
from typing import Any, TypedDict

from django.db import models
from django.db.models import Q

from robustpop_site.api.errors import Conflict
from robustpop_site.jobs.fields import JSONText
from robustpop_site.jobs.models import ACTIVE, AbstractJob, DependentJobs, State
from robustpop_site.library.models import Instance, Version
from robustpop_site.teams.models import Authored
from solver import ResultDocument
from solver.rounds import TimetableDocument

SEED_LENGTH = 200
USUAL_SECONDS = 10
IS_A_TIMETABLE = (
    "This run made a timetable, and no single allocation. Read the timetable, or one of its rounds."
)


class RoundOptions(TypedDict):
    """As `solve_rounds` takes them. Several versions are time slots; `slots` names them, or repeats one.

    One that is repeated can have `seats` by time slot and `absent` people, as `time_slots` takes them.
    """

    each: int | None
    wanted: dict[str, int]
    same_twice: bool
    slots: list[str]
    seats: dict[str, dict[str, int]]
    absent: dict[str, list[str]]


def count_rounds(options: RoundOptions | None, versions: int) -> int:
    """How many rounds a run of so many `versions` has at most."""
    if options is None:
        return 1
    return max(len(options["slots"]), versions, options["each"] or 1, *options["wanted"].values())


class Run(AbstractJob):
    """One call of the solver: what was asked, and how far it has come. Once ended, only a draw changes it."""

    access_parent = "instance"
    kind = "run"

    instance = models.ForeignKey(Instance, models.CASCADE, related_name="runs")
    rerun_of = models.ForeignKey("self", models.SET_NULL, null=True, blank=True, related_name="+")

    model = models.CharField(max_length=20)
    goal = models.CharField(max_length=20, default="popular")
    place = models.CharField(max_length=10, default="any")
    leftovers = models.BooleanField(default=False)
    prefer = models.CharField(max_length=20, blank=True)
    time_limit = models.FloatField(default=USUAL_SECONDS)
    until_stalled = models.BooleanField(default=False, help_text="The solver settles how long to search.")
    fallback = models.BooleanField(default=True)
    seed = models.PositiveIntegerField(default=0)
    pins = JSONText(default=list, blank=True, help_text="[[agent, job or null], ...]")
    bans = JSONText(default=list, blank=True, help_text="[[agent, job], ...]")
    rounds = JSONText(null=True, blank=True, help_text="`RoundOptions`, if the run is to make a timetable.")
    solver_version = models.CharField(max_length=40)

    verdict = JSONText(null=True, blank=True, help_text="The answer in brief: so far, or once finished.")

    draw_count = models.PositiveIntegerField(default=0, help_text="Each draw changes what the result shows.")

    jobs = DependentJobs()

    class Meta:
        indexes = [
            models.Index(fields=["instance", "-created_at"], name="runs_newest_first"),
            models.Index(fields=["state", "lane"], name="runs_by_state"),
        ]
        constraints = [
            models.CheckConstraint(condition=Q(state__in=State.values), name="run_state_known"),
            models.CheckConstraint(
                condition=Q(state__in=ACTIVE, finished_at__isnull=True)
                | (~Q(state__in=ACTIVE) & Q(finished_at__isnull=False)),
                name="run_ends_with_a_date",
            ),
            models.CheckConstraint(
                condition=~Q(state=State.FAILED, error=""), name="run_fails_with_a_reason"
            ),
        ]

    def __str__(self) -> str:
        return f"Run {self.pk}"

    @property
    def versions(self) -> list[Version]:
        """In the run's order. In a list, use `prefetch_related("inputs__version__instance")`."""
        inputs = self.inputs.all()
        if "inputs" not in getattr(self, "_prefetched_objects_cache", {}):
            inputs = inputs.select_related("version__instance")
        return [row.version for row in inputs]

    @property
    def version_names(self) -> list[str]:
        """Distinct names for `versions`, which name their instance when there are several."""
        versions = self.versions
        if len({version.instance_id for version in versions}) == 1:
            return [version.name for version in versions]
        names = [f"{version.instance.name}: {version.name}" for version in versions]
        return [name if names.count(name) == 1 else f"{name} ({i})" for i, name in enumerate(names, 1)]

    @property
    def revision(self) -> str:
        """What a cache of the result must be keyed on."""
        return f"{self.pk}:{self.draw_count}"

    @property
    def has_allocation(self) -> bool:
        """Whether it has finished with an allocation: its answer, the least unpopular, or one drawn."""
        if self.state != State.FINISHED or not self.verdict or self.rounds:
            return False
        if self.goal == "lottery":
            return self.draw_count > 0
        return self.verdict["status"] == "found" or self.verdict["worst_margin"] is not None

    @property
    def has_timetable(self) -> bool:
        """Whether it has finished with an allocation for each of its rounds."""
        return bool(self.rounds) and self.state == State.FINISHED and self.verdict["status"] == "found"

    @property
    def options(self) -> dict[str, Any]:
        """What `services.submit` takes, besides the versions."""
        names = (
            "model",
            "goal",
            "place",
            "leftovers",
            "time_limit",
            "until_stalled",
            "fallback",
            "seed",
            "pins",
            "bans",
            "rounds",
        )
        return {name: getattr(self, name) for name in names} | {"prefer": self.prefer or None}


def delete_run(collector: Any, field: Any, inputs: Any, using: str) -> None:
    """A run holds names from each of its versions, so deleting any of them for good deletes the run."""
    models.CASCADE(collector, field, inputs, using)
    collector.collect(Run.objects.using(using).filter(inputs__in=inputs).distinct(), nullable=True)


class RunInput(models.Model):
    """One of a run's versions."""

    run = models.ForeignKey(Run, models.CASCADE, related_name="inputs")
    version = models.ForeignKey(Version, delete_run, related_name="+")
    position = models.PositiveIntegerField()

    class Meta:
        ordering = ["position"]
        constraints = [
            models.UniqueConstraint(fields=["run", "position"], name="run_position_once"),
            models.UniqueConstraint(fields=["run", "version"], name="run_version_once"),
        ]

    def __str__(self) -> str:
        return f"Version {self.position + 1} of run {self.run_id}"


class Result(models.Model):
    """A finished run's answer. Use `defer("blob")` unless `solution()` is needed."""

    access_parent = "run"
    FORMAT, TIMETABLE = 1, 2

    run = models.OneToOneField(Run, models.CASCADE, primary_key=True, related_name="result")
    format = models.PositiveSmallIntegerField(
        default=FORMAT, help_text="JSON in zlib: 1 for a solution, and 2 for a timetable."
    )
    summary = JSONText(help_text="From `presentation.summary.summarise`.")
    blob = models.BinaryField()

    def __str__(self) -> str:
        return f"Result of run {self.pk}"

    @staticmethod
    def pack(solution: ResultDocument | TimetableDocument) -> bytes:
        """`to_dict()` of a solution or a timetable, as a blob."""
        return zlib.compress(json.dumps(solution, separators=(",", ":")).encode(), 1)

    def solution(self) -> ResultDocument:
        if self.format == self.TIMETABLE:
            raise Conflict(IS_A_TIMETABLE, "timetable")
        return self._unpack(self.FORMAT)

    def timetable(self) -> TimetableDocument:
        return self._unpack(self.TIMETABLE)

    def _unpack(self, format: int) -> Any:
        if self.format != format:
            raise ValueError(f"This result has format {self.format}, which needs a newer RobustPop.")
        return json.loads(zlib.decompress(self.blob))


class Draw(Authored):
    """One draw from a run's lottery. None is ever removed, and the result shows the last."""

    access_parent = "run"

    run = models.ForeignKey(Run, models.CASCADE, related_name="draws")
    number = models.PositiveIntegerField(help_text="From 1.")
    seed = models.CharField(max_length=SEED_LENGTH)
    ticket = models.PositiveBigIntegerField()
    allocation = models.PositiveIntegerField(help_text="A position in the lottery's `allocations`.")

    class Meta:
        ordering = ["number"]
        constraints = [models.UniqueConstraint(fields=["run", "number"], name="draw_number_once")]

    def __str__(self) -> str:
        return f"Draw {self.number} of run {self.run_id}"


class Final(Authored):
    """The one run of an instance whose allocation the team has settled on."""

    access_parent = "instance"

    instance = models.OneToOneField(Instance, models.CASCADE, related_name="final")
    run = models.OneToOneField(Run, models.CASCADE, related_name="final")

    class Meta:
        db_table = "results_final"
        verbose_name = "final allocation"

    def __str__(self) -> str:
        return f"Final allocation of {self.instance}"
