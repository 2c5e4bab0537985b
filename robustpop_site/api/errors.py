"""Every refusal has one shape: `{detail, code, problems: [{message, place, line}]}`.

Raise the solver's `InputError` or a serializer's `ValidationError` for bad input (400), `Conflict` when
the state of things forbids a request (409), and `TooLarge` past a size limit (413).
"""

from collections.abc import Sequence
from typing import Any, TypedDict

from django.core import exceptions as django_exceptions
from django.http import Http404
from rest_framework import exceptions, serializers
from rest_framework.response import Response

from solver import InputError, Problem

MOST_PROBLEMS = 200


class Conflict(exceptions.APIException):
    status_code = 409
    default_code = "conflict"


class TooLarge(exceptions.APIException):
    status_code = 413
    default_code = "too_large"
    default_detail = "The request is too large."


class ProblemSerializer(serializers.Serializer):
    message = serializers.CharField()
    place = serializers.CharField(allow_blank=True, help_text="A field, a file or a name; may be empty.")
    line = serializers.IntegerField(allow_null=True)


class ErrorSerializer(serializers.Serializer):
    detail = serializers.CharField()
    code = serializers.CharField()
    problems = ProblemSerializer(many=True)


class ProblemBody(TypedDict):
    message: str
    place: str
    line: int | None


class ErrorBody(TypedDict):
    detail: str
    code: str
    problems: list[ProblemBody]


def error_body(detail: str, code: str, problems: Sequence[Problem] = ()) -> ErrorBody:
    shown = [
        ProblemBody(message=_encodable(problem.message), place=_encodable(problem.place), line=problem.line)
        for problem in problems[:MOST_PROBLEMS]
    ]
    return {"detail": _encodable(detail), "code": code, "problems": shown}


def handle(error: Exception, context: dict[str, Any]) -> Response | None:
    """Django REST framework's exception handler."""
    if isinstance(error, exceptions.ValidationError):
        error = InputError(problems_of(error.detail))
    if isinstance(error, InputError):
        more = len(error.problems) - 1
        detail = "".join(map(str, error.problems[:1])) + (f" (and {more:,} more)" if more > 0 else "")
        return Response(error_body(detail, "invalid", error.problems), status=400)

    if isinstance(error, Http404):
        error = exceptions.NotFound()
    elif isinstance(error, django_exceptions.PermissionDenied):
        error = exceptions.PermissionDenied()
    elif isinstance(error, django_exceptions.RequestDataTooBig):
        error = TooLarge()
    elif isinstance(error, django_exceptions.SuspiciousOperation):
        error = exceptions.ParseError("The request has too many fields or files, or is malformed.")
    if not isinstance(error, exceptions.APIException):
        return None

    code = getattr(error.detail, "code", error.default_code)
    response = Response(error_body(str(error.detail), code), status=error.status_code)
    if challenge := getattr(error, "auth_header", None):
        response["WWW-Authenticate"] = challenge
    if wait := getattr(error, "wait", None):
        response["Retry-After"] = str(int(wait))
    return response


def problems_of(detail: Any, place: str = "") -> list[Problem]:
    """Flatten a serializer's errors, which nest only as deep as its declared fields."""
    if isinstance(detail, dict):
        parts = [(_within(place, key), inner) for key, inner in detail.items()]
    elif isinstance(detail, list):
        parts = [(place if isinstance(x, str) else _within(place, i), x) for i, x in enumerate(detail)]
    else:
        return [Problem(str(detail), place)]
    return [problem for where, inner in parts for problem in problems_of(inner, where)]


def _within(place: str, key: str | int) -> str:
    if isinstance(key, int):
        return f"{place}[{key}]"
    return place if key == "non_field_errors" else f"{place}.{key}".lstrip(".")


def _encodable(text: str) -> str:
    return text.encode(errors="replace").decode()
