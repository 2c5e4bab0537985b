"""A request put by in a job, and made again on a worker."""

import json
import secrets
import tempfile
from collections.abc import Callable, Iterable, Iterator
from contextlib import nullcontext
from typing import IO, Any, TypedDict

from django.core.files.uploadedfile import UploadedFile
from django.core.handlers.wsgi import WSGIRequest
from django.db import connection
from django.http import QueryDict
from django.urls import resolve
from django.utils import timezone
from rest_framework.request import Request
from rest_framework.response import Response

from robustpop_site.jobs import conf
from robustpop_site.jobs.kinds import Progress
from robustpop_site.jobs.models import Job
from robustpop_site.jobs.services import lifecycle, parts
from solver import Cancelled, InputError

# The key of the WSGI environment under which a view finds the job that it is answering. No header maps to it.
JOB = "robustpop.job"
# These say something of the first caller, and so are no answer for the next.
REFUSALS = (401, 403, 404)


class UnparsedJSON(bytes):
    """A body that is left for the worker to parse."""


class StoredRequest(TypedDict):
    method: str
    path: str
    query: str
    scheme: str
    host: str
    content_type: str


class StoredResponse(TypedDict):
    status: int
    headers: dict[str, str]


def put_by(request: Request) -> tuple[StoredRequest, Iterable[bytes]]:
    """All that a worker needs of a request, and its body. No cookie or token is kept."""
    content_type, body = _body(request)
    stored = StoredRequest(
        method="GET" if request.method == "HEAD" else str(request.method),
        path=request.path_info,
        query=request.META.get("QUERY_STRING", ""),
        scheme=str(request.scheme),
        host=request.get_host(),
        content_type=content_type,
    )
    return stored, body


def replay(job: Job, progress: Progress) -> None:
    """Have the job's view answer, as it would have in the web process, and store what it says."""
    if job.has_written:
        raise InputError(
            "The change was made, but its worker stopped before it could answer. Reload to see it."
        )
    with tempfile.TemporaryFile() as body:
        body.writelines(parts.read_input(job))
        request, match = _request(job, body), resolve(job.arguments["path"])
        # What a GET writes by the way, such as a note of its use, can safely be written again.
        reads = request.method == "GET"
        with nullcontext() if reads else connection.execute_wrapper(_FirstWriteGuard(job)):
            response = match.func(request, *match.args, **match.kwargs)
    if isinstance(response, Response):
        response.render()
    progress.report("saving", "Storing the answer")
    size = parts.write(job.pk, job.attempt, _capped(response, progress))
    progress.finish(
        output=StoredResponse(status=response.status_code, headers=dict(response.items())),
        output_size=size,
        used_at=timezone.now(),
        key="" if response.status_code in REFUSALS else job.key,
    )


class _FirstWriteGuard:
    """Marks the job just before its view first writes, and in the same transaction.

    So a change is made once at most: never after the job was cancelled or given to another worker, and not
    again by a later attempt.
    """

    def __init__(self, job: Job) -> None:
        self.job, self.passed = job, False

    def __call__(self, execute: Callable[..., Any], sql: str, *arguments: Any) -> Any:
        if not self.passed and sql.startswith(("INSERT", "UPDATE", "DELETE")):
            self.passed = True
            if not lifecycle.Attempt(self.job).beat(has_written=True):
                raise Cancelled
        return execute(sql, *arguments)


def _body(request: Request) -> tuple[str, Iterable[bytes]]:
    if request.method in ("GET", "HEAD"):
        return "", ()
    if isinstance(request.data, UnparsedJSON):
        return "application/json", [request.data]
    if isinstance(request.data, QueryDict):
        boundary = secrets.token_hex(16)
        return f"multipart/form-data; boundary={boundary}", _form(request.data, boundary)
    return "application/json", [json.dumps(request.data).encode()]


def _form(data: QueryDict, boundary: str) -> Iterator[bytes]:
    def quoted(text: str) -> str:
        return '"' + "".join(c for c in text if c.isprintable() and c not in '"\\') + '"'

    for name, values in data.lists():
        for value in values:
            head = f"--{boundary}\r\nContent-Disposition: form-data; name={quoted(name)}"
            if isinstance(value, UploadedFile):
                yield f"{head}; filename={quoted(value.name or 'file')}\r\n\r\n".encode()
                yield from value.chunks()
            else:
                yield f"{head}\r\n\r\n{value}".encode()
            yield b"\r\n"
    yield f"--{boundary}--\r\n".encode()


def _request(job: Job, body: IO[bytes]) -> WSGIRequest:
    stored: StoredRequest = job.arguments
    length = body.tell()
    body.seek(0)
    return WSGIRequest(
        {
            JOB: job,
            "REQUEST_METHOD": stored["method"],
            "PATH_INFO": stored["path"],
            "QUERY_STRING": stored["query"],
            "HTTP_HOST": stored["host"],
            "CONTENT_TYPE": stored["content_type"],
            "CONTENT_LENGTH": str(length),
            "wsgi.url_scheme": stored["scheme"],
            "wsgi.input": body,
        }
    )


def _capped(response: Any, progress: Progress) -> Iterator[bytes]:
    size = 0
    for block in response:
        if progress.called_off:
            raise Cancelled
        if (size := size + len(block)) > conf.MAX_OUTPUT_BYTES:
            raise InputError(
                f"The answer is larger than the {conf.MAX_OUTPUT_BYTES / 1e6:g} MB that this server stores. "
                "Use the command line, or ask the operator for a higher limit."
            )
        yield block
