"""A JSON column that keeps any text, and the order of keys. PostgreSQL's jsonb does neither."""

import json
from typing import Any

from django.db import models


class JSONText(models.Field):
    def get_internal_type(self) -> str:
        return "TextField"

    def from_db_value(self, value: str | None, expression: Any, connection: Any) -> Any:
        return None if value is None else json.loads(value)

    def get_prep_value(self, value: Any) -> str | None:
        return None if value is None else json.dumps(value, separators=(",", ":"))

    def value_to_string(self, obj: models.Model) -> Any:
        """`dumpdata` writes the value itself, as it does for a JSONField."""
        return self.value_from_object(obj)
