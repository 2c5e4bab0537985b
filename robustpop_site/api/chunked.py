"""Request bodies that are sent in chunks. Django reads only as much as `Content-Length` declares."""

import json
from collections.abc import Iterable
from http import HTTPStatus
from tempfile import SpooledTemporaryFile
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from django.conf import settings

from robustpop_site.api.errors import error_body

BLOCK_BYTES = 1 << 16
MOST_BYTES_IN_MEMORY = 1 << 20


def with_chunked_bodies(application: WSGIApplication) -> WSGIApplication:
    """Give `application` each body with its length, so that none is taken for an empty one."""

    def measuring(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        if environ.get("CONTENT_LENGTH") or environ["REQUEST_METHOD"] in ("GET", "HEAD"):
            return application(environ, start_response)
        # A server sets this if it undoes the chunks and ends the stream with the body, as gunicorn does.
        if environ.get("wsgi.input_terminated"):
            return _with_measured_body(application, environ, start_response)
        if "HTTP_TRANSFER_ENCODING" in environ:
            return _refuse(start_response, HTTPStatus.LENGTH_REQUIRED, "Send a Content-Length with the body.")
        return application(environ, start_response)

    return measuring


def _with_measured_body(
    application: WSGIApplication, environ: WSGIEnvironment, start_response: StartResponse
) -> Iterable[bytes]:
    """The caller is not known yet, so the body may take no more room than one of JSON."""
    with SpooledTemporaryFile(MOST_BYTES_IN_MEMORY) as body:
        while body.tell() <= settings.MAX_JSON_BYTES:
            try:
                block = environ["wsgi.input"].read(BLOCK_BYTES)
            except OSError:
                return _refuse(
                    start_response, HTTPStatus.BAD_REQUEST, "The body's chunks are cut or damaged."
                )
            if not block:
                environ.update({"CONTENT_LENGTH": str(body.tell()), "wsgi.input": body})
                body.seek(0)
                return application(environ, start_response)
            body.write(block)
    detail = f"Send a Content-Length with a body of more than {settings.MAX_JSON_BYTES / 1e6:g} MB."
    return _refuse(start_response, HTTPStatus.LENGTH_REQUIRED, detail)


def _refuse(start_response: StartResponse, status: HTTPStatus, detail: str) -> list[bytes]:
    body = json.dumps(error_body(detail, status.name.lower())).encode()
    headers = [("Content-Type", "application/json"), ("Content-Length", str(len(body)))]
    start_response(f"{status.value} {status.phrase}", headers)
    return [body]
