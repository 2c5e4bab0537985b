"""The base of views that read one result, for members and for link holders alike.

    class Size(ResultView):
        @extend_schema(responses=SizeSerializer)
        def get(self, request, **route):
            return Response({"size": len(self.result.matching or {})})

    urlpatterns = [*for_members_and_links("size/", Size)]

Take every name from `self.result`, never from its `run`, and the view is safe under hidden names.
"""

from typing import Any, Generic, TypeVar

from rest_framework.request import Request

from robustpop_site.jobs.offloading.base import Basis, OffloadingView
from robustpop_site.jobs.offloading.kinds import Change, Table
from robustpop_site.results.visible import VisibleResult, VisibleRun
from robustpop_site.results.visible_rounds import VisibleRound, VisibleTimetable
from robustpop_site.runs.draws import count_other_draws
from robustpop_site.runs.models import Run
from robustpop_site.sharing.models import Link
from robustpop_site.sharing.services import open_link
from robustpop_site.teams import access
from solver import InputError, Problem

V = TypeVar("V", bound=VisibleRun)


class FinishedRunView(OffloadingView, Generic[V]):
    job_kinds = {"GET": Table, "POST": Change}
    differs_by_role = True
    result: V

    def visible(self, run: Run, link: Link | None) -> V:
        raise NotImplementedError

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        if "token" in kwargs:
            self.headers["X-Robots-Tag"] = "noindex"
            link = open_link(kwargs["token"])
            self.result = self.visible(link.run, link)
        else:
            run = access.get(self.user, Run.objects.select_related("instance"), kwargs["id"])
            self.result = self.visible(run, None)

    def basis(self) -> Basis:
        """A write that alters what a result shows must mark its instance as changed, to end old answers."""
        result, run = self.result, self.result.run
        facts = [result.title, result.names, run.instance.updated_at, count_other_draws(run)]
        if result.link:
            return Basis(run.instance.team_id, [run, result.link], facts)
        return Basis(run.instance.team_id, [run], [facts, self.differs_by_role and access.role_of(run)])


class ResultView(FinishedRunView[VisibleResult]):
    def visible(self, run: Run, link: Link | None) -> VisibleResult:
        if "round" in self.kwargs:
            return VisibleRound(run, link, self.kwargs["round"])
        return VisibleResult(run, link)

    def version_index(self, number: int) -> int:
        """The index of the run's version that a query counts from 1."""
        if number > (count := len(self.result.names)):
            raise InputError(Problem(f"Choose a version from 1 to {count}.", "version"))
        return number - 1


class TimetableView(FinishedRunView[VisibleTimetable]):
    def visible(self, run: Run, link: Link | None) -> VisibleTimetable:
        return VisibleTimetable(run, link)
