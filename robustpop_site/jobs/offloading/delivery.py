"""Waiting for a request's job, and sending the response that it stored."""

import math
import re
import time
from collections.abc import Iterator
from functools import partial

from django.http import HttpResponse, HttpResponseBase, StreamingHttpResponse
from rest_framework.exceptions import APIException, NotFound
from rest_framework.request import Request
from rest_framework.response import Response

from robustpop_site.api.errors import Conflict, TooLarge
from robustpop_site.jobs import conf
from robustpop_site.jobs.models import ACTIVE, Failure, Job, State, Ticket
from robustpop_site.jobs.offloading import threads
from robustpop_site.jobs.offloading.replay import StoredResponse
from robustpop_site.jobs.serializers import BackgroundJobSerializer
from robustpop_site.jobs.services import parts, tickets
from robustpop_site.jobs.status_message import UNSERVED_STAGES, status_message

FIRST_PAUSE, LONGEST_PAUSE = 0.01, 0.5


class Unavailable(APIException):
    status_code = 503
    default_code = "unavailable"
    wait = 10


def patience(request: Request) -> float:
    """The seconds that a caller will wait for the answer itself, from its `Prefer` header (RFC 7240)."""
    wishes = [wish.partition(";")[0].strip() for wish in request.headers.get("Prefer", "").lower().split(",")]
    if "respond-async" not in wishes:
        return math.inf
    waits = (re.fullmatch(r'wait *= *"?([0-9]{1,6})"?', wish) for wish in wishes)
    return next((int(wait[1]) for wait in waits if wait), 0)


def answer(ticket: Ticket, seconds: float) -> HttpResponseBase:
    """The job's response if it ends within `seconds`, and otherwise 202 with the ticket."""
    try:
        ticket.job = _wait_for(ticket.job, seconds)
    except Unavailable:
        threads.query(partial(tickets.withdraw, ticket=ticket))
        raise
    if ticket.job.state not in ACTIVE:
        return response_of(ticket.job)
    shown = BackgroundJobSerializer(ticket).data
    headers = {"Location": shown["url"], "Preference-Applied": "respond-async", "Retry-After": "1"}
    return Response(shown, status=202, headers=headers)


def response_of(job: Job) -> HttpResponseBase:
    """What the view said on the worker, byte for byte, or else why it said nothing."""
    if job.state != State.FINISHED:
        raise _refusal(job)
    stored: StoredResponse = job.output
    response: HttpResponseBase
    if job.output_size > parts.PART_BYTES:
        threads.step_aside()
        response = StreamingHttpResponse(_bytes_of(job), status=stored["status"], headers=stored["headers"])
    else:
        response = HttpResponse(b"".join(_bytes_of(job)), status=stored["status"], headers=stored["headers"])
    response["Content-Length"] = job.output_size
    return response


def _wait_for(job: Job, seconds: float) -> Job:
    job = _reread(job)
    if job.state not in ACTIVE or not seconds:
        return job
    if not threads.step_aside():
        if seconds == math.inf:
            raise Unavailable("Too many callers are waiting. Ask again soon, or with Prefer: respond-async.")
        return job
    served_at = started = time.monotonic()
    while job.state in ACTIVE and (now := time.monotonic()) - started < seconds:
        if status_message(job).stage not in UNSERVED_STAGES:
            served_at = now
        elif now - served_at > conf.STALE_SECONDS:
            raise Unavailable(
                "This needs a worker, and none can be reached. Nothing was done: try again later."
            )
        time.sleep(min(FIRST_PAUSE + (now - started) / 10, LONGEST_PAUSE))
        job = threads.query(_reread, job)
    return job


def _reread(job: Job) -> Job:
    if current := Job.objects.filter(pk=job.pk).first():
        return current
    raise NotFound("What this was about has just been deleted.")


def _refusal(job: Job) -> APIException:
    message = status_message(job).message
    if job.state != State.FAILED:
        return Conflict(message, "cancelled" if job.state == State.CANCELLED else "not_ready")
    if job.failure in (Failure.INTERNAL, Failure.WORKER_LOST) or job.has_written:
        return APIException(message, job.failure)
    return TooLarge(message)


def _bytes_of(job: Job) -> Iterator[bytes]:
    for position in range(math.ceil(job.output_size / parts.PART_BYTES)):
        threads.query(parts.note_use, job)
        # In the middle of a stream this breaks the connection, so that no part passes for the whole.
        if not (data := threads.query(parts.read_one, job.pk, job.attempt, position)):
            raise NotFound("What this was about has just been deleted.")
        yield data
