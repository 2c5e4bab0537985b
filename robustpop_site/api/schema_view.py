"""Serves the OpenAPI description, which is built once a process because anyone may ask for it."""

from functools import cache
from typing import Any

from drf_spectacular.generators import SchemaGenerator
from drf_spectacular.renderers import OpenApiJsonRenderer, OpenApiJsonRenderer2, OpenApiYamlRenderer
from drf_spectacular.utils import extend_schema
from rest_framework.negotiation import DefaultContentNegotiation
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.settings import APISettings
from rest_framework.views import APIView


@cache
def description() -> dict[str, Any]:
    return SchemaGenerator().get_schema(public=True)


class WithFormatParameter(DefaultContentNegotiation):
    """Elsewhere `format` is left free for the routes that export files."""

    settings: Any = APISettings({"URL_FORMAT_OVERRIDE": "format"})


class Schema(APIView):
    authentication_classes = []
    permission_classes = []
    renderer_classes = [OpenApiJsonRenderer2, OpenApiJsonRenderer, OpenApiYamlRenderer]
    content_negotiation_class = WithFormatParameter

    @extend_schema(exclude=True)
    def get(self, request: Request) -> Response:
        return Response(description())
