"""A lottery's chances, and drawing from it."""

from typing import Any
from uuid import UUID

from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from robustpop_site.api.paging import page_slice, paged
from robustpop_site.jobs.offloading.base import OffloadingView
from robustpop_site.jobs.offloading.kinds import Change
from robustpop_site.results import serializers
from robustpop_site.results.views.base import ResultView
from robustpop_site.runs.draws import make_draw
from robustpop_site.runs.models import Run
from robustpop_site.teams import access
from robustpop_site.teams.models import Role


class ChanceRows(ResultView):
    @extend_schema(parameters=[serializers.ChancesQuery], responses=paged(serializers.ChanceRowSerializer))
    def get(self, request: Request, **route: Any) -> Response:
        """Each person's chances, if the result is a lottery. `luck` orders them from the best chances."""
        query = self.query(serializers.ChancesQuery)
        version, ordering = self.version_index(query["version"]), query.get("ordering", "")
        if (chances := self.result.chances) is None:
            return Response({"count": 0, "results": []})
        key = chances.luck if ordering.endswith("luck") else None
        rows = self.result.listing.find_by_name(query["search"], key, ordering)
        return Response(
            {"count": len(rows), "results": chances.rows(rows[page_slice(query)].tolist(), version)}
        )


class Draws(OffloadingView):
    job_kinds = {"POST": Change}
    rate_limits = {"POST": "run"}

    @extend_schema(request=serializers.NewDrawSerializer, responses={201: serializers.DrawSerializer})
    def post(self, request: Request, id: UUID) -> Response:
        """Draw from the lottery. The result then shows that allocation, and lists every draw for good."""
        run = access.get(self.user, Run.objects.select_related("instance"), id, need=Role.EDITOR)
        draw = make_draw(run=run, user=self.user, **self.body(serializers.NewDrawSerializer))
        return Response(serializers.DrawSerializer(draw).data, status=201)
