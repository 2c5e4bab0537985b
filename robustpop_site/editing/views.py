"""Editing a version, asking what if, and comparing versions."""

from uuid import UUID

from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from robustpop_site.api.errors import TooLarge
from robustpop_site.api.paging import page_slice, paged
from robustpop_site.editing import conf, whatif
from robustpop_site.editing.serializers import (
    DifferencesQuery,
    DifferencesSerializer,
    EditedVersionSerializer,
    HeldPairSerializer,
    HeldQuery,
    WhatIfSerializer,
    WhatIfVerdictSerializer,
)
from robustpop_site.jobs.offloading.base import Basis, OffloadingView
from robustpop_site.jobs.offloading.kinds import Change, Table
from robustpop_site.library import services as library
from robustpop_site.library.contents import load_version
from robustpop_site.library.models import Version
from robustpop_site.library.serializers import VersionSerializer
from robustpop_site.runs.contents import announce_loading
from robustpop_site.runs.models import Run
from robustpop_site.teams import access
from robustpop_site.teams.models import Role
from solver.editing import SIDES, Differences, apply_edits


class Edits(OffloadingView):
    job_kinds = {"POST": Change}
    rate_limits = {"POST": "upload"}

    @extend_schema(
        summary="Save edits as a new version",
        request=EditedVersionSerializer,
        responses={201: VersionSerializer},
    )
    def post(self, request: Request, id: UUID) -> Response:
        """The version that is edited stays as it is."""
        base = access.get(self.user, Version, id, need=Role.EDITOR)
        body = self.body(EditedVersionSerializer)
        contents = apply_edits(load_version(base), body.pop("edits"))
        version = library.add_version(
            instance=base.instance, user=self.user, contents=contents, based_on=base, **body
        )
        return Response(VersionSerializer(version).data, status=201)


class WhatIf(OffloadingView):
    job_kinds = {"POST": Table}
    rate_limits = {"POST": "analysis"}

    @extend_schema(
        summary="Check an allocation under unsaved edits",
        request=WhatIfSerializer,
        responses=WhatIfVerdictSerializer,
    )
    def post(self, request: Request, id: UUID) -> Response:
        """Nothing is stored, so viewers may ask too."""
        base = access.get(self.user, Version, id)
        body = self.body(WhatIfSerializer)
        if "run" in body:
            run = access.get(self.user, Run, body["run"])
            announce_loading(run)
            matching = whatif.allocation_of(run)
            asked = {"model": run.model, "goal": run.goal, "place": run.place} | body
        else:
            matching = whatif.as_matching(body["matching"])
            asked = {"model": base.instance.model, "goal": "popular", "place": "any"} | body
        saved = load_version(base, asked["model"])
        contents = apply_edits(saved, body["edits"])
        if contents.pairs > conf.WHAT_IF_PAIRS:
            raise TooLarge(
                f"Live verdicts stop at {conf.WHAT_IF_PAIRS:,} listed pairs, and this version has "
                f"{contents.pairs:,}. Save the edits as a version and run it."
            )
        matching = whatif.without_leavers(matching, saved, contents)
        verdict = whatif.verdict(
            contents, matching, pins=body["pins"], bans=body["bans"], goal=asked["goal"], place=asked["place"]
        )
        return Response(WhatIfVerdictSerializer(verdict).data)


class HeldPairs(OffloadingView):
    job_kinds = {"GET": Table}

    @extend_schema(
        summary="Look up who holds what", parameters=[HeldQuery], responses=paged(HeldPairSerializer)
    )
    def get(self, request: Request, id: UUID) -> Response:
        """The pairs of a finished run's allocation, by exact name."""
        run = access.get(self.user, Run, id)
        announce_loading(run)
        query = self.query(HeldQuery)
        wanted = query["search"].casefold()
        pairs = [
            {"agent": agent, "job": job}
            for agent, job in whatif.allocation_of(run).items()
            if query.get("agent", agent) == agent
            and query.get("job", job) == job
            and wanted in agent.casefold()
        ]
        return self.page(pairs, HeldPairSerializer, query)

    def basis(self) -> Basis:
        run = access.get(self.user, Run, self.kwargs["id"])
        return Basis(run.instance.team_id, [run], facts=[run.state, run.instance.updated_at])


class VersionDifferences(OffloadingView):
    job_kinds = {"GET": Table}
    rate_limits = {"GET": "analysis"}

    @extend_schema(
        summary="List what changed since another version",
        parameters=[DifferencesQuery],
        responses=DifferencesSerializer,
    )
    def get(self, request: Request, id: UUID) -> Response:
        after = access.get(self.user, Version, id)
        query = self.query(DifferencesQuery)
        before = access.get(self.user, Version, query["since"])
        found = Differences(load_version(before), load_version(after))
        everyone = {side: found.names(side) for side in SIDES}
        wanted = query["search"].casefold()
        names = [name for name in everyone[query["side"]] if wanted in name.casefold()]
        if query["ordering"].endswith("name"):
            names.sort(key=str.casefold)
        if query["ordering"].startswith("-"):
            names.reverse()
        page = {
            "totals": {side: len(everyone[side]) for side in SIDES},
            "count": len(names),
            "results": [found.describe(query["side"], name) for name in names[page_slice(query)]],
        }
        return Response(DifferencesSerializer(page).data)

    def basis(self) -> Basis:
        ids = [self.kwargs["id"], self.query(DifferencesQuery)["since"]]
        versions = access.get_many(self.user, Version, ids)
        return Basis(versions[0].instance.team_id, versions)
