"""/healthz: the database, the broker and the workers."""

from django.db import Error as DatabaseError
from django.http import HttpRequest, JsonResponse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from robustpop_site.jobs import broker, conf
from robustpop_site.teams.models import Team


@require_safe
@never_cache
def healthz(request: HttpRequest) -> JsonResponse:
    """200 when a run submitted now would be solved. Otherwise 503, and `degraded` if it would wait."""
    try:
        Team.objects.exists()
        database = True
    except DatabaseError:
        database = False
    queue = broker.status(fresh=True)
    # The long lane stands in for a missing worker for requests.
    workers = {lane: queue.workers[lane] for lane in conf.RUN_LANES}
    healthy = database and queue.up and all(workers.values())
    body = {
        "status": "ok" if healthy else "degraded" if database else "down",
        "database": "ok" if database else "down",
        "broker": "ok" if queue.up else "down",
        "workers": workers,
    }
    response = JsonResponse(body, status=200 if healthy else 503)
    vars(response)["_has_been_logged"] = True  # Or Django would log an error for every probe.
    return response
