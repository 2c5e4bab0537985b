"""A result's links. A link opens the result to anyone, so only editors see or change them."""

from uuid import UUID

from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from robustpop_site.api.paging import PageQuery, containing, paged
from robustpop_site.api.views import ApiView
from robustpop_site.jobs.offloading.base import OffloadingView
from robustpop_site.jobs.offloading.kinds import Change
from robustpop_site.runs.contents import require_result
from robustpop_site.runs.models import Run
from robustpop_site.sharing import services
from robustpop_site.sharing.models import Link
from robustpop_site.sharing.serializers import LinkSerializer, NewLinkSerializer
from robustpop_site.teams import access
from robustpop_site.teams.models import Role


class Links(OffloadingView):
    job_kinds = {"POST": Change}
    rate_limits = {"POST": "export"}

    @extend_schema(parameters=[PageQuery], responses=paged(LinkSerializer))
    def get(self, request: Request, id: UUID) -> Response:
        """The result's links, newest first. `search` looks in their notes."""
        run = access.get(self.user, Run, id, need=Role.EDITOR)
        query = self.query(PageQuery)
        links = (
            run.links.select_related("created_by")
            .defer("secret_places", "summary")
            .filter(containing(query["search"], "note"))
        )
        return self.page(links, LinkSerializer, query)

    @extend_schema(request=NewLinkSerializer, responses={201: LinkSerializer})
    def post(self, request: Request, id: UUID) -> Response:
        """Make a read-only link to this one result, which needs no account."""
        run = access.get(self.user, Run, id, need=Role.EDITOR)
        require_result(run)
        link = services.create_link(run=run, user=self.user, **self.body(NewLinkSerializer))
        return Response(LinkSerializer(link, context={"request": request}).data, status=201)


class LinkDetail(ApiView):
    @extend_schema(responses={204: None})
    def delete(self, request: Request, id: UUID) -> Response:
        """Revoke a link, at once and for good."""
        services.revoke_link(link=access.get(self.user, Link, id, need=Role.EDITOR), user=self.user)
        return Response(status=204)
