"""Bodies without a Content-Length, framed by gunicorn's own reader and sent to the WSGI entry point."""

import json
from wsgiref.util import setup_testing_defaults

import pytest
from django.core.signals import request_finished, request_started
from django.db import close_old_connections
from django.test.client import BOUNDARY, MULTIPART_CONTENT, encode_multipart
from gunicorn.config import Config
from gunicorn.http import RequestParser

from robustpop_site.accounts.services import create_token
from robustpop_site.runs.services import submit
from robustpop_site.wsgi import application


def in_chunks(body, ending=b"0\r\n\r\n"):
    pieces = [body[start : start + 7] for start in range(0, len(body), 7)]
    return b"".join(b"%x\r\n%s\r\n" % (len(piece), piece) for piece in pieces) + ending


@pytest.fixture
def post(owner):
    _, token = create_token(user=owner, name="Tests")

    def send(path, chunks, kind="application/json", terminated=True):
        head = b"POST / HTTP/1.1\r\nHost: localhost\r\nTransfer-Encoding: chunked\r\n\r\n"
        environ = {
            "REQUEST_METHOD": "POST",
            "PATH_INFO": f"/api/v1/{path}",
            "CONTENT_TYPE": kind,
            "HTTP_AUTHORIZATION": f"Bearer {token}",
            "HTTP_TRANSFER_ENCODING": "chunked",
            "wsgi.input": next(RequestParser(Config(), [head + chunks], None)).body,
            "wsgi.input_terminated": terminated,
        }
        setup_testing_defaults(environ)
        statuses = []
        body = b"".join(application(environ, lambda status, headers: statuses.append(int(status[:3]))))
        return statuses[0], json.loads(body)

    # As in Django's test client: a request must not close the connection that holds the test's transaction.
    for signal in (request_started, request_finished):
        signal.disconnect(close_old_connections)
    yield send
    for signal in (request_started, request_finished):
        signal.connect(close_old_connections)


@pytest.fixture
def run(owner, version):
    return submit(user=owner, versions=[version])


def test_a_link_keeps_its_expiry(post, run):
    status, link = post(f"runs/{run.pk}/links/", in_chunks(b'{"expires_at": "2999-01-01T00:00:00Z"}'))
    assert (status, link["expires_at"]) == (201, "2999-01-01T00:00:00Z")


def test_a_form_is_read_and_an_empty_body_is_still_empty(post, run):
    form = encode_multipart(BOUNDARY, {"text": "Ada: Robot\nBen: Kiln"})
    _, upload = post("uploads/", in_chunks(form), MULTIPART_CONTENT)
    assert upload["report"]["summary"]["agent_count"] == 2
    assert post(f"runs/{run.pk}/links/", in_chunks(b""))[0] == 201


@pytest.mark.parametrize(
    ("chunks", "terminated", "status", "code"),
    [
        (in_chunks(b"{}", ending=b""), True, 400, "bad_request"),
        (in_chunks(b"{}" + b" " * 100), True, 411, "length_required"),
        (in_chunks(b"{}"), False, 411, "length_required"),
    ],
)
def test_what_cannot_be_read_whole_is_refused(post, run, settings, chunks, terminated, status, code):
    settings.MAX_JSON_BYTES = 100
    answer, error = post(f"runs/{run.pk}/links/", chunks, terminated=terminated)
    assert (answer, error["code"]) == (status, code)
    assert not run.links.exists()
