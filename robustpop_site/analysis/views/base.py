"""Views that judge matchings in a `Scope`. One handler serves a run, a share link and an instance."""

from typing import Any

from django.urls import URLPattern, path
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request

from robustpop_site.analysis.scope import Scope
from robustpop_site.analysis.serializers.queries import ScopeQuery
from robustpop_site.api.views import ApiView
from robustpop_site.library.models import Instance
from robustpop_site.results.routing import for_members_and_links
from robustpop_site.results.views.base import ResultView
from robustpop_site.teams import access
from robustpop_site.teams.models import Role


class ScopedView(ApiView):
    rate_limits = {"GET": "analysis", "POST": "analysis"}
    scope: Scope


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
        self.scope = Scope.of_instance(instance, self.user, query.get("versions", ()), query.get("model"))


def under_instance(route: str, view: type[ScopedView]) -> URLPattern:
    mounted: Any = type(f"Instance{view.__name__}", (view, InstanceView), {"__doc__": view.__doc__})
    return path(f"instances/<uuid:id>/{route}", extend_schema(parameters=[ScopeQuery])(mounted).as_view())


def under_run_and_link(route: str, view: type[ScopedView]) -> list[URLPattern]:
    return for_members_and_links(
        route, type(f"Run{view.__name__}", (view, RunView), {"__doc__": view.__doc__})
    )
