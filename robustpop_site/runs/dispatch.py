"""Deciding which queued runs go to the broker.

A team has at most `TEAM_RUNNING` admitted runs in each lane, and only those get a message. So the broker's
queue stays short, and a team with a hundred runs waiting takes turns with everyone else.
"""

from uuid import UUID

from django.db import transaction
from django.db.models import QuerySet
from django.db.models.functions import Now

from robustpop_site.jobs import broker, conf
from robustpop_site.runs.models import ACTIVE, Run, State
from robustpop_site.teams.models import Team

TASK = "robustpop.solve"


def advance(team_id: UUID) -> None:
    """Admit the team's oldest waiting runs, as far as its cap allows, and send them."""
    active = Run.objects.filter(instance__team=team_id, state__in=ACTIVE)
    if _next_in_line(active):
        with transaction.atomic():
            # One admission at a time for a team. On SQLite the transaction itself is that lock.
            list(Team.objects.select_for_update(no_key=True).filter(pk=team_id).values("pk"))
            Run.objects.filter(pk__in=_next_in_line(active)).update(admitted=True)
    unsent = active.filter(state=State.QUEUED, admitted=True, sent_at=None).order_by("created_at")
    for pk, lane, time_limit in unsent.values_list("pk", "lane", "time_limit"):
        _send(pk, lane, time_limit)


def _next_in_line(active: QuerySet[Run]) -> list[UUID]:
    rows = list(active.order_by("created_at").values_list("pk", "lane", "admitted"))
    chosen = []
    for lane in conf.LANES:
        room = conf.TEAM_RUNNING - sum(admitted for _, its, admitted in rows if its == lane)
        chosen += [pk for pk, its, admitted in rows if its == lane and not admitted][: max(room, 0)]
    return chosen


def _send(pk: UUID, lane: str, time_limit: float) -> None:
    queued = Run.objects.filter(pk=pk, state=State.QUEUED, lane=lane)
    if queued.filter(sent_at=None).update(sent_at=Now()):
        allowed = time_limit + conf.OVERRUN_SECONDS
        if not broker.publish(TASK, str(pk), lane, lane=lane, time_limit=allowed):
            queued.update(sent_at=None)
