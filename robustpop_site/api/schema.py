"""The OpenAPI description: stable operation ids, and the error shape on every route."""

import re
from typing import Any

from drf_spectacular import openapi
from drf_spectacular.utils import Direction
from rest_framework.serializers import ModelSerializer

from robustpop_site.api.errors import ErrorSerializer


class AutoSchema(openapi.AutoSchema):
    def get_operation_id(self) -> str:
        """`GET /teams/{id}/members/` is `get_teams_by_id_members`."""
        words = re.findall(r"\w+", self.path.removeprefix("/api/v1/").replace("{", "by_"))
        return "_".join([self.method.lower(), *words])

    def get_operation(self, *args: Any, **kwargs: Any) -> dict[str, Any] | None:
        operation = super().get_operation(*args, **kwargs)
        if operation:
            error = self.resolve_serializer(ErrorSerializer, "response").ref
            refusal = {"description": "Refused.", "content": {"application/json": {"schema": error}}}
            operation["responses"].setdefault("4XX", refusal)
            if extend := getattr(self.view, "extend_operation", None):
                extend(self, operation)
        return operation

    def _map_basic_serializer(self, serializer: Any, direction: Direction) -> dict[str, Any]:
        """A reply made from a row, or by a class that `replies_in_full`, has even the optional fields."""
        schema = super()._map_basic_serializer(serializer, direction)
        in_full = getattr(serializer, "replies_in_full", isinstance(serializer, ModelSerializer))
        if direction == "response" and in_full:
            schema["required"] = sorted(schema.get("properties", ()))
        return schema
