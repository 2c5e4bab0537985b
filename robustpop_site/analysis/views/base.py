"""Views that judge matchings in a `Scope`. One handler serves a run, a share link and an instance."""

from typing import Any

from django.urls import URLPattern, path
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request

from robustpop_site.analysis import catalogue
from robustpop_site.analysis.models import SavedMatching
from robustpop_site.analysis.scope import Scope
from robustpop_site.analysis.serializers.queries import ScopeQuery
from robustpop_site.jobs.offloading.base import Basis, OffloadingView
from robustpop_site.jobs.offloading.kinds import Analysis
from robustpop_site.library.models import Instance
from robustpop_site.results.routing import for_members_and_links
from robustpop_site.results.views.base import ResultView
from robustpop_site.runs.models import Run
from robustpop_site.teams import access
from robustpop_site.teams.models import Role

# The query parameters that take the key of a matching, and the kinds of key that stand for a row.
KEY_PARAMETERS = ("matching", "rival")
STORED = {"run": Run, "saved": SavedMatching}


class ScopedView(OffloadingView):
    job_kinds = {"GET": Analysis, "POST": Analysis}
    rate_limits = {"GET": "analysis", "POST": "analysis"}
    scope: Scope

    def basis(self) -> Basis:
        scope, entries = self.scope, self.other_matchings()
        own = super().basis() or Basis(scope.instance.team_id, [scope.instance])
        rows = [
            STORED[kind](id=pk) for kind, _, pk in (e.key.partition(":") for e in entries) if kind in STORED
        ]
        facts = [own.facts, scope.names, scope.model, [entry.to_dict() for entry in entries]]
        return Basis(own.team_id, [*own.sources, *scope.rows, *rows], facts)

    def other_matchings(self) -> list[catalogue.Entry]:
        """The stored matchings that this request reads. Finding them checks the caller's access."""
        keys = [key.strip() for name in KEY_PARAMETERS for key in self.request.query_params.getlist(name)]
        return [catalogue.resolve(self.scope, key) for key in keys if key.partition(":")[0] in STORED]


class RunView(ScopedView, ResultView):
    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        self.scope = Scope.of_result(self.result, None if self.result.link else self.user)


class InstanceView(ScopedView):
    writes: tuple[str, ...] = ()

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        need = Role.EDITOR if request.method in self.writes else Role.VIEWER
        instance = access.get(self.user, Instance, kwargs["id"], need=need)
        query = self.query(ScopeQuery)
        self.scope = Scope.of_instance(
            instance, self.user, query.get("versions", ()), query.get("model"), query["place"]
        )


def under_instance(route: str, view: type[ScopedView]) -> URLPattern:
    mounted: Any = type(f"Instance{view.__name__}", (view, InstanceView), {"__doc__": view.__doc__})
    return path(f"instances/<uuid:id>/{route}", extend_schema(parameters=[ScopeQuery])(mounted).as_view())


def under_run_and_link(route: str, view: type[ScopedView]) -> list[URLPattern]:
    return for_members_and_links(
        route, type(f"Run{view.__name__}", (view, RunView), {"__doc__": view.__doc__})
    )
