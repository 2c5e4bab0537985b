"""Multipart bodies, refused by their declared length before a byte of them is read."""

from collections.abc import Mapping
from typing import IO, Any

from django.conf import settings
from django.core.exceptions import RequestDataTooBig, SuspiciousOperation
from rest_framework.exceptions import ParseError
from rest_framework.parsers import MultiPartParser

from robustpop_site.api.errors import TooLarge

ENVELOPE_BYTES = 50_000


def too_large() -> TooLarge:
    return TooLarge(
        f"The files are larger than this server's limit of {settings.MAX_UPLOAD_BYTES / 1e6:g} MB."
    )


class FileParser(MultiPartParser):
    def parse(
        self, stream: IO[Any], media_type: str | None = None, parser_context: Mapping[str, Any] | None = None
    ) -> Any:
        declared = str(parser_context["request"].META.get("CONTENT_LENGTH", "")) if parser_context else ""
        if declared.isdecimal() and int(declared[:20]) > settings.MAX_UPLOAD_BYTES + ENVELOPE_BYTES:
            raise too_large()
        try:
            return super().parse(stream, media_type, parser_context)
        except RequestDataTooBig:
            raise TooLarge("That is too much for a form field. Send it as a file.") from None
        except SuspiciousOperation:
            raise ParseError("The form has too many fields or files.") from None
