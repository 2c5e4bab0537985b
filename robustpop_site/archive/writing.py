"""Writing an archive, one blob in memory at a time and with no lock held."""

import json
from typing import IO, Any
from uuid import UUID
from zipfile import ZIP_DEFLATED, ZipFile

from django.db.models import Count, Max, Model
from django.utils import timezone

import solver
from robustpop_site.analysis.models import SavedMatching
from robustpop_site.archive import manifest, polls
from robustpop_site.imports import blobs
from robustpop_site.imports.models import Origin, OriginalFile
from robustpop_site.jobs import allowance
from robustpop_site.jobs.models import ACTIVE, State
from robustpop_site.library.contents import load_version
from robustpop_site.library.models import Exclusions, Instance, Version
from robustpop_site.runs.models import Final, Result, Run
from robustpop_site.teams.models import Team

DOWNLOADED = "archive.exported"
# An archive of many small results is large too.
PAIRS_A_RESULT = 100
PAIRS_A_PARTICIPANT = 10


def fingerprint(team: Team, instances: list[Instance]) -> list[object]:
    """What changes whenever the archive would, but for the lines about its own downloads."""
    lines = team.activity.exclude(action=DOWNLOADED)
    return [
        team.name,
        timezone.now().date(),  # It is in the file's name.
        [(instance.updated_at, instance.binned_at) for instance in instances],
        list(team.polls.order_by("pk").values_list("updated_at")),
        Run.objects.filter(instance__team=team, state__in=ACTIVE).count(),
        lines.aggregate(Count("pk"), Max("created_at")),
        sorted(
            lines.exclude(created_by=None).values_list("created_by__name", "created_by__email").distinct()
        ),
    ]


def write(team: Team, target: IO[bytes]) -> None:
    """The library as it was when the call began. Work saved meanwhile may be left out, never half put in."""
    began = timezone.now()
    instances = list(team.instances.select_related("created_by").order_by("created_at", "pk"))
    known = set(Version.objects.filter(instance__in=instances).values_list("pk", flat=True))
    with ZipFile(target, "w", ZIP_DEFLATED, compresslevel=3) as archive:
        contents = {
            "format": manifest.FORMAT,
            "robustpop": solver.__version__,
            "team": team.name,
            "exported_at": began,
            "instances": [_instance(archive, instance, known) for instance in instances],
            "polls": _polls(archive, team),
            "activity": [
                _entry(line, instance=line.instance_id)
                for line in team.activity.select_related("created_by").order_by("created_at")
            ],
        }
        _add(archive, manifest.MANIFEST, manifest.Manifest(contents).data, indent=1)


def _entry(row: Model, **more: Any) -> manifest.Entry:
    """A row's fields, of which the manifest's serializers take those that they name."""
    return {**vars(row), "author": getattr(row, "author", None), **more}


def _add(archive: ZipFile, path: str, document: Any, indent: int | None = None) -> None:
    archive.writestr(path, json.dumps(document, ensure_ascii=False, indent=indent))


def _instance(archive: ZipFile, instance: Instance, known: set[UUID]) -> manifest.Entry:
    versions = [version for version in instance.versions.select_related("created_by") if version.pk in known]
    stored = instance.runs.select_related("created_by").prefetch_related(
        "inputs", "comments__created_by", "draws__created_by"
    )
    runs = [run for run in stored.order_by("created_at") if known >= {i.version_id for i in run.inputs.all()}]
    final = Final.objects.filter(run__in=[run.pk for run in runs if run.state == State.FINISHED]).first()
    matchings = SavedMatching.objects.filter(instance=instance).order_by("created_at")
    return _entry(
        instance,
        tags=list(instance.tags.values_list("name", flat=True)),
        versions=[_version(archive, version) for version in versions],
        runs=[_run(archive, run) for run in runs],
        final=final and _entry(final, run=final.run_id),
        exclusions=Exclusions.of(instance),
        allocations=[_matching(archive, saved) for saved in matchings.iterator(chunk_size=1)],
    )


def _version(archive: ZipFile, version: Version) -> manifest.Entry:
    allowance.report_step(f"Packing a version of {version.agent_count:,} people")
    _add(archive, manifest.VERSION.format(version.pk), load_version(version).to_dict())
    if origin := Origin.objects.filter(version=version).first():
        extras = blobs.unpack_extras(origin.extras)
        reading = {
            "options": origin.options,
            "report": origin.report,
            "repairs": blobs.unpack_repairs(origin.repairs),
            "extras": {"columns": extras.columns, "rows": list(extras.rows.items())},
        }
        _add(archive, manifest.READING.format(version.pk), reading)
    originals = []
    for file in OriginalFile.objects.filter(version=version).iterator(chunk_size=1):
        archive.writestr(manifest.ORIGINAL.format(file.pk), bytes(file.data))
        originals.append(_entry(file, data=None))
    return _entry(version, based_on=version.based_on_id, uploaded=origin is not None, originals=originals)


def _run(archive: ZipFile, run: Run) -> manifest.Entry:
    if run.state == State.FINISHED:
        allowance.spend(PAIRS_A_RESULT, on=run)
        result = Result.objects.get(run=run)
        _add(archive, manifest.RESULT.format(run.pk), result.timetable() if run.rounds else result.solution())
    return _entry(
        run,
        versions=[row.version_id for row in run.inputs.all()],
        rerun_of=run.rerun_of_id,
        comments=[_entry(comment) for comment in run.comments.all()],
        draws=[_entry(draw) for draw in run.draws.all()],
        **({"state": State.CANCELLED, "finished_at": timezone.now()} if run.state in ACTIVE else {}),
    )


def _matching(archive: ZipFile, saved: SavedMatching) -> manifest.Entry:
    _add(archive, manifest.MATCHING.format(saved.pk), list(saved.matching().items()))
    return _entry(saved, blob=None)


def _polls(archive: ZipFile, team: Team) -> list[UUID]:
    written = []
    for poll in team.polls.select_related("created_by").order_by("created_at", "pk"):
        allowance.spend(PAIRS_A_PARTICIPANT * poll.participants.count(), on=poll)
        _add(archive, manifest.POLL.format(poll.pk), polls.document_of(poll))
        written.append(poll.pk)
    return written
