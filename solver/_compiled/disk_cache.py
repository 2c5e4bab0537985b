"""Compiled kernels on disk. A file that is stale, damaged or unwritable costs a compilation, and no more.

Numba's own cache raises on a damaged index, runs damaged machine code, and does not notice that a callee
in another file has changed. This one keeps numba's choice of folder and its way of saving code.
"""

import hashlib
import logging
import pickle
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any
from uuid import uuid4

import numba
from numba.core.caching import FunctionCache
from numba.core.runtime import rtsys
from numba.core.serialize import dumps

logger = logging.getLogger(__name__)
SEAL_BYTES = hashlib.sha256().digest_size


class DiskCache(FunctionCache):
    """One file for each function, signature and processor: a seal, and then the pickled code."""

    def __init__(self, function: Callable[..., Any], fingerprint: str) -> None:
        super().__init__(function)
        self.stem, self.fingerprint = f"{function.__module__}.{function.__name__}", fingerprint

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        """Return the code saved for the types `sig`, loaded into `target_context`, or None to compile it."""
        # Numba would first load all that it needs for compiling, SciPy included, which takes longer than most
        # solves. Finished code needs only the runtime that allocates its arrays.
        rtsys.initialize(target_context)
        try:
            content = self._path(sig, target_context.codegen()).read_bytes()
            seal, payload = content[:SEAL_BYTES], content[SEAL_BYTES:]
            if seal == self._seal(sig, payload):
                return self._impl.rebuild(target_context, pickle.loads(payload))
        except Exception as error:  # Unpickling can raise anything, and the remedy is always the same.
            logger.debug("Compiling %s afresh: %r", self.stem, error)
        return None

    def save_overload(self, sig: Any, data: Any) -> None:
        """Save the code `data`, compiled for the types `sig`, if the disk allows."""
        if not self._impl.check_cachable(data):
            return
        path, payload = self._path(sig, data.codegen), dumps(self._impl.reduce(data))
        # Renaming is atomic, so another process reads the old file or the new one, never a part.
        draft = path.with_suffix(f".{uuid4().hex}.tmp")
        try:
            try:
                draft.write_bytes(self._seal(sig, payload) + payload)
                draft.replace(path)
            finally:
                draft.unlink(missing_ok=True)
        except OSError as error:
            logger.info("The compiled %s could not be saved: %s", self.stem, error)

    def _path(self, sig: Any, codegen: Any) -> Path:
        variant = repr((sig, codegen.magic_tuple(), sys.implementation.cache_tag))
        return Path(self.cache_path, f"{self.stem}-{hashlib.sha256(variant.encode()).hexdigest()[:16]}.nbc")

    def _seal(self, sig: Any, payload: bytes) -> bytes:
        """A hash of the code and of all that it was made from, so one comparison finds damage and age."""
        field_names = [getattr(argument, "fields", None) for argument in sig]
        origin = repr((self.fingerprint, field_names, numba.__version__))
        return hashlib.sha256(origin.encode() + payload).digest()
