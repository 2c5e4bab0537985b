"""The places and people for a poll, from a file or from a version. Nothing is saved."""

from uuid import UUID

from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from robustpop_site.api.views import ApiView
from robustpop_site.imports.parsers import FileParser
from robustpop_site.imports.serializers import ReaderQuestionSerializer
from robustpop_site.imports.services.reading import reader_options
from robustpop_site.jobs.offloading.base import OffloadingView
from robustpop_site.jobs.offloading.kinds import Table
from robustpop_site.library.contents import load_version
from robustpop_site.library.models import Version
from robustpop_site.polls.contents import roster_of
from robustpop_site.polls.models import MOST_PEOPLE, MOST_PLACES
from robustpop_site.polls.reading import read_roster
from robustpop_site.polls.serializers.replies import RosterSerializer
from robustpop_site.polls.serializers.requests import RosterSourceSerializer
from robustpop_site.teams import access
from solver import InputError


class FileRoster(ApiView):
    parser_classes = [FileParser]
    rate_limits = {"POST": "upload"}

    @extend_schema(
        summary="Read a list of places or people", request=RosterSourceSerializer, responses=RosterSerializer
    )
    def post(self, request: Request) -> Response:
        body = self.body(RosterSourceSerializer)
        options = body.get("options", {})
        by_slot = options.get("time_slots", False)
        roster = read_roster(body["kind"], body["file"], reader_options(options), time_slots=by_slot)
        return Response(roster | {"questions": ReaderQuestionSerializer(roster["questions"], many=True).data})


class VersionRoster(OffloadingView):
    job_kinds = {"GET": Table}

    @extend_schema(summary="Get a version's places and people, for a new poll", responses=RosterSerializer)
    def get(self, request: Request, id: UUID) -> Response:
        version = access.get(self.user, Version, id)
        if version.agent_count > MOST_PEOPLE or version.job_count > MOST_PLACES:
            raise InputError(f"A poll may have {MOST_PEOPLE:,} people and {MOST_PLACES:,} places.")
        return Response(roster_of(load_version(version)))
