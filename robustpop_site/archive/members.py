"""The files in an uploaded archive, read within limits. Nothing is ever unpacked to disk."""

import logging
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO, Any
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipFile

from django.conf import settings
from rest_framework.exceptions import ValidationError

from robustpop_site.api.errors import TooLarge, problems_of
from robustpop_site.api.parsers import load_json
from solver import InputError, Problem

logger = logging.getLogger(__name__)
DAMAGE = (BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError, OverflowError)


def too_large() -> TooLarge:
    return TooLarge(f"Unpacked, an archive may hold {settings.MAX_ARCHIVE_BYTES / 1e6:g} MB on this server.")


class Members:
    def __init__(self, source: IO[bytes]) -> None:
        try:
            self._zip = ZipFile(source)
        except DAMAGE:
            raise InputError("This is not a RobustPop archive: it is not a whole ZIP file.") from None
        self._unread = {info.filename: info for info in self._zip.infolist()}
        self.size = sum(info.file_size for info in self._unread.values())
        if self.size > settings.MAX_ARCHIVE_BYTES:
            raise too_large()

    def read(self, path: str) -> bytes:
        """Each file can be read once, so the declared sizes bound all the work."""
        info = self._unread.pop(path, None)
        if info is None:
            raise InputError(Problem("The archive does not hold this file, or lists it twice.", path))
        if info.file_size > 3 * settings.MAX_UPLOAD_BYTES:
            raise TooLarge(f"{path} is too large for this server's upload limit.")
        try:
            # Only these two methods unpack no more than is asked for.
            if info.compress_type in (ZIP_STORED, ZIP_DEFLATED):
                with self._zip.open(info) as file:
                    return file.read(info.file_size + 1)
        except DAMAGE:
            pass
        raise InputError(Problem("This file is damaged, encrypted or packed in an unusual way.", path))

    def json(self, path: str) -> Any:
        raw = self.read(path)
        if sum(map(raw.count, (b",", b"[", b"{"))) > 4 * settings.MAX_PAIRS + 1_000_000:
            raise TooLarge(f"{path} holds too many items for this server's limit on pairs.")
        return load_json(raw, path)


@contextmanager
def blaming(path: str) -> Iterator[None]:
    """Whatever goes wrong in making sense of a file is reported as that file's fault."""
    try:
        yield
    except (InputError, ValidationError) as error:
        problems = error.problems if isinstance(error, InputError) else problems_of(error.detail)
        raise InputError(
            p if p.place == path else Problem(p.message, f"{path}, {p.place}".strip(", "), p.line)
            for p in problems
        ) from None
    except (LookupError, TypeError, ValueError, AttributeError, OverflowError) as error:
        logger.warning("An archive's %s could not be used.", path, exc_info=True)
        raise InputError(Problem("This file does not hold what the format asks for.", path)) from error
