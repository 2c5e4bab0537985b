"""JSON bodies, refused at the door if no view or database could hold them."""

import json
import math
import re
from collections import Counter
from collections.abc import Mapping
from typing import IO, Any

from django.conf import settings
from rest_framework import parsers

from robustpop_site.api.errors import TooLarge
from solver import InputError, Problem

DEEPEST = 32
NOT_TEXT = re.compile("[\x00\ud800-\udfff]")


class JSONParser(parsers.BaseParser):
    media_type = "application/json"

    def limit(self) -> int:
        return min(settings.MAX_JSON_BYTES, settings.MAX_UPLOAD_BYTES)

    def too_large(self) -> TooLarge:
        return TooLarge(
            f"A JSON body may hold {self.limit() / 1e6:g} MB. Upload larger preferences as a file."
        )

    def parse(
        self, stream: IO[Any], media_type: str | None = None, parser_context: Mapping[str, Any] | None = None
    ) -> Any:
        limit, refusal = self.limit(), self.too_large()
        declared = str(parser_context["request"].META.get("CONTENT_LENGTH", "")) if parser_context else ""
        if declared.isdecimal() and int(declared) > limit:
            raise refusal
        raw = stream.read(limit + 1)
        if len(raw) > limit:
            raise refusal
        return load_json(raw)


def load_json(raw: bytes, place: str = "") -> Any:
    """Parse strictly: no repeated key, deep nesting, infinite number, NUL or half of a surrogate pair."""
    try:
        value = json.loads(raw, object_pairs_hook=_object)
        _inspect(value)
    except json.JSONDecodeError as error:
        raise InputError(Problem(f"This is not valid JSON: {error.msg}.", place, error.lineno)) from None
    except RecursionError:
        raise InputError(Problem("The JSON is nested too deeply.", place)) from None
    except ValueError as error:
        raise InputError(Problem(f"The JSON cannot be used: {error}.", place)) from None
    return value


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    result = dict(pairs)
    if len(result) < len(pairs):
        [(key, _)] = Counter(key for key, _ in pairs).most_common(1)
        raise ValueError(f"the key {key!r} is given twice")
    return result


def _inspect(value: Any) -> None:
    level = [value]
    for _ in range(DEEPEST):
        if NOT_TEXT.search("".join([item for item in level if type(item) is str])):
            raise ValueError("it holds a NUL character or half of a surrogate pair, and neither is text")
        below: list[Any] = []
        for item in [item for item in level if type(item) is not str]:
            if type(item) is list:
                below += item
            elif type(item) is dict:
                below += item
                below += item.values()
            elif type(item) is float and not math.isfinite(item):
                raise ValueError("it holds a number that is not finite")
        if not below:
            return
        level = below
    raise ValueError("it is nested too deeply")
