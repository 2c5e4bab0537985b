"""Importing an archive: all of it is read and checked first, then stored in one transaction under new ids."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from typing import IO, Any, TypedDict, TypeVar
from uuid import UUID

from django.db import transaction
from django.db.models import Model

import solver
from robustpop_site.accounts.models import User
from robustpop_site.analysis.models import SavedMatching
from robustpop_site.api.fields import PairsField
from robustpop_site.archive import checks, manifest, polls
from robustpop_site.archive.manifest import Entry
from robustpop_site.archive.members import Members, blaming
from robustpop_site.archive.timetable_checks import checked_timetable
from robustpop_site.archive.writing import DOWNLOADED
from robustpop_site.imports import blobs
from robustpop_site.imports.models import Origin, OriginalFile
from robustpop_site.jobs import allowance
from robustpop_site.jobs.models import State
from robustpop_site.library import services as library
from robustpop_site.library.models import Exclusions, Instance, Tag, Version, VersionContents
from robustpop_site.presentation.summary import brief, summarise
from robustpop_site.presentation.timetable import TimetableListing
from robustpop_site.results.models import Comment
from robustpop_site.runs.draws import MOST_DRAWS, drawn
from robustpop_site.runs.models import Draw, Final, Result, Run, RunInput
from robustpop_site.runs.timetables import slot_instances
from robustpop_site.teams.models import Activity, Team
from robustpop_site.teams.services import activity, members
from solver import InputError, Problem
from solver.formats import Extras

# About what a listed pair costs, in bytes of an unpacked archive.
BYTES_A_PAIR = 20

M = TypeVar("M", bound=Model)


class ImportCounts(TypedDict):
    instances: int
    versions: int
    runs: int


def import_archive(*, source: IO[bytes], team: Team, user: User) -> ImportCounts:
    """Add an archive's instances to `team`, and count them. On any fault nothing is added."""
    files = Members(source)
    allowance.spend(files.size // BYTES_A_PAIR)
    contents = _manifest(files)
    rows = Rows(files, team)
    for doing, add in (("Reading", rows.add_instance), ("Checking the results of", rows.add_work)):
        for number, entry in enumerate(contents["instances"], 1):
            allowance.report_step(f"{doing} instance {number:,} of {len(contents['instances']):,}")
            add(entry)
    for id in contents["polls"]:
        rows.add_poll(id)
    for line in contents["activity"]:
        about = rows.instances.get(line["instance"])
        rows.add(Activity, line, team=team, instance_id=about and about.pk)

    with transaction.atomic():
        members.lock(team)
        for model, made in rows.made.items():
            model._default_manager.bulk_create(made, batch_size=1 if model in Rows.LARGE else 200)
        activity.record(
            on=team, user=user, action="archive.imported", text=f"imported an archive of “{contents['team']}”"
        )
    return {"instances": len(rows.instances), "versions": len(rows.versions), "runs": len(rows.runs)}


def _manifest(files: Members) -> Entry:
    given = files.json(manifest.MANIFEST)
    with blaming(manifest.MANIFEST):
        _refuse_if_later(given)
        form = manifest.Manifest(data=given)
        form.is_valid(raise_exception=True)
        instances = form.validated_data["instances"]
        runs = [run for instance in instances for run in instance["runs"]]
        _once("id", (entry["id"] for entry in (*instances, *runs)))
        for instance in instances:
            _once("version name", (version["name"] for version in instance["versions"]))
        for run in runs:
            _once("version", run["versions"])
            if run["state"] == State.FAILED and not run["error"]:
                raise InputError(f"The run {run['id']} failed without a reason.")
    return form.validated_data


def _refuse_if_later(given: Entry) -> None:
    """Keys may be added within a format. One that is unknown here holds work that would be lost."""
    later = f"That needs a later release of RobustPop than this one, {solver.__version__}."
    if given["format"] != manifest.FORMAT:
        raise InputError(f"It has format {given['format']!r}, and not {manifest.FORMAT}. {later}")
    unknown = given.keys() - manifest.Manifest().fields.keys()
    known = manifest.InstanceEntry().fields.keys()
    unknown |= {key for entry in given.get("instances", ()) for key in entry if key not in known}
    if unknown:
        raise InputError(f"It holds “{min(unknown)}”. {later}")


def _once(what: str, values: Iterable[Any]) -> None:
    for value, count in Counter(values).most_common(1):
        if count > 1:
            raise InputError(f"The {what} “{value}” is given twice.")


class Rows:
    """Unsaved rows, by model and in an order that can be saved. The dicts are keyed by the archive's ids."""

    LARGE = (VersionContents, Origin, OriginalFile, Result, SavedMatching)

    def __init__(self, files: Members, team: Team) -> None:
        self.files, self.team = files, team
        self.made: dict[type[Model], list[Any]] = defaultdict(list)
        self.instances: dict[UUID, Instance] = {}
        self.versions: dict[UUID, tuple[Version, bytes]] = {}
        self.runs: dict[UUID, Run] = {}

    def add(self, model: type[M], entry: Entry | None = None, /, **fields: Any) -> M:
        """A row from `fields` and the plain values of a manifest's entry."""
        entry = {"imported_author": entry.get("author"), **entry} if entry else {}
        plain = {field.name for field in model._meta.fields if not (field.primary_key or field.is_relation)}
        row = model(**{key: entry[key] for key in plain & entry.keys()}, **fields)
        self.made[model].append(row)
        return row

    def add_instance(self, entry: Entry) -> None:
        instance = self.instances[entry["id"]] = self.add(Instance, entry, team=self.team)
        for name in dict.fromkeys(entry["tags"]):
            self.add(Tag, instance=instance, name=name)
        if entry["exclusions"]:
            self.add(Exclusions, instance=instance, pairs=entry["exclusions"])
        earlier: dict[UUID, Version] = {}
        for number, version in enumerate(entry["versions"], 1):
            based_on = earlier.get(version["based_on"])
            earlier[version["id"]] = self._version(
                version, instance=instance, number=number, based_on=based_on
            )

    def add_work(self, entry: Entry) -> None:
        """What refers to versions, which may be those of any instance in the archive."""
        instance = self.instances[entry["id"]]
        for run in entry["runs"]:
            self._run(run, instance)
        if final := entry["final"]:
            chosen = self.runs.get(final["run"])
            if (
                chosen is None
                or chosen.instance != instance
                or not (chosen.verdict and chosen.state == State.FINISHED)
            ):
                raise InputError(
                    Problem(f"The final run of “{instance}” is not one of its results.", manifest.MANIFEST)
                )
            self.add(Final, final, instance=instance, run=chosen)
        for saved in entry["allocations"]:
            with blaming(path := manifest.MATCHING.format(saved["id"])):
                pairs = PairsField().to_internal_value(self.files.json(path))
                _once("person", (agent for agent, _ in pairs))
            self.add(
                SavedMatching, saved, instance=instance, size=len(pairs), blob=SavedMatching.pack(dict(pairs))
            )

    def add_poll(self, id: UUID) -> None:
        """After the versions and runs, to which it refers."""
        versions = {id: version for id, (version, _) in self.versions.items()}
        with blaming(path := manifest.POLL.format(id)):
            for row in polls.rows_of(self.files.json(path), self.team, versions, self.runs):
                self.made[type(row)].append(row)

    def _version(self, entry: Entry, **fields: Any) -> Version:
        with blaming(path := manifest.VERSION.format(entry["id"])):
            contents = solver.Instance.from_dict(self.files.json(path))
            blob = library.pack_contents(contents)
        version = self.add(Version, entry, **library.measurements(contents), **fields)
        self.versions[entry["id"]] = version, blob
        self.add(VersionContents, version=version, blob=blob)
        for original in entry["originals"]:
            data = self.files.read(manifest.ORIGINAL.format(original["id"]))
            self.add(OriginalFile, original, version=version, size=len(data), data=data)
        if entry["uploaded"]:
            with blaming(path := manifest.READING.format(entry["id"])):
                checks.check_reading(reading := self.files.json(path))
            extras = Extras(reading["extras"]["columns"], dict(reading["extras"]["rows"]))
            packed = {"repairs": blobs.pack_repairs(reading["repairs"]), "extras": blobs.pack_extras(extras)}
            self.add(Origin, version=version, options=reading["options"], report=reading["report"], **packed)
        return version

    def _draws(
        self, entries: list[Entry], run: Run, versions: list[solver.Instance], solution: solver.ResultDocument
    ) -> solver.ResultDocument:
        """Draw again with each seed, so that no archive can claim what its seed does not give."""
        if not entries:
            return solution
        if not (lottery := solution.get("lottery")) or len(entries) > MOST_DRAWS:
            raise InputError("Its run lists draws that cannot have been made.")
        for number, entry in enumerate(entries, 1):
            self.add(Draw, {**entry, **solver.draw(lottery, entry["seed"])}, run=run, number=number)
        run.draw_count = len(entries)
        return drawn(solution, versions, entries[-1]["seed"])

    def _run(self, entry: Entry, instance: Instance) -> None:
        if missing := [id for id in entry["versions"] if id not in self.versions]:
            raise InputError(
                Problem(f"A run uses the version {missing[0]}, which is not listed.", manifest.MANIFEST)
            )
        run = self.add(Run, entry, instance=instance, rerun_of=self.runs.get(entry["rerun_of"]))
        self.runs[entry["id"]] = run
        inputs = [self.versions[id] for id in entry["versions"]]
        for position, (version, _) in enumerate(inputs):
            self.add(RunInput, run=run, version=version, position=position)
        for comment in entry["comments"]:
            self.add(Comment, comment, run=run)
        if run.state != State.FINISHED:
            return
        with blaming(path := manifest.RESULT.format(entry["id"])):
            versions = [solver.Instance.from_bytes(blob).with_model(run.model) for _, blob in inputs]
            if run.rounds:
                self._timetable(self.files.json(path), run, slot_instances(run, versions))
                return
            solution = checks.checked_solution(self.files.json(path), run, versions)
            solution = self._draws(entry["draws"], run, versions, solution)
            summary = summarise(versions, [version.name for version, _ in inputs], solution)
        summary["draw_count"] = run.draw_count
        run.verdict = brief(summary)
        self.add(Result, run=run, summary=summary, blob=Result.pack(solution))

    def _timetable(self, given: object, run: Run, instances: list[solver.Instance]) -> None:
        timetable = checked_timetable(given, run, instances)
        summary = TimetableListing(instances, timetable).summary()
        run.verdict = brief(summary)
        self.add(Result, run=run, format=Result.TIMETABLE, summary=summary, blob=Result.pack(timetable))


def note_download(*, team_id: UUID, user: User) -> None:
    for team in Team.objects.filter(pk=team_id):
        activity.record(on=team, user=user, action=DOWNLOADED, text="downloaded the team's archive")
