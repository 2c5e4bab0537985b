"""The stored form of an instance.

Format 1 is the bytes `RPOP`, the format number as one byte, and a zlib stream. The stream holds one
line of JSON (model, names, and the length of each array), then the arrays of `ARRAYS` in that order.
"""

import json
import zlib
from typing import Any

import numpy as np

from solver.errors import InputError
from solver.graph.lists import Lists
from solver.model.instance_data import Built, InstanceData

MAGIC = b"RPOP"
FORMAT = 1
MOST_BYTES = 2**31
SIDES = ("preferences", "rankings")
ARRAYS = {
    "capacity": "<i8",
    "group_of": "<i4",
    "group_capacity": "<i8",
    **{
        f"{side}.{part}": kind
        for side in SIDES
        for part, kind in (("start", "<i8"), ("item", "<i4"), ("rank", "<i4"))
    },
}


def pack(instance: InstanceData) -> bytes:
    arrays = {}
    for key, kind in ARRAYS.items():
        field, _, part = key.partition(".")
        if (value := getattr(instance, field)) is not None:
            arrays[key] = (getattr(value, part) if part else value).astype(kind, copy=False)
    header = {key: getattr(instance, key) for key in ("model", "agents", "jobs", "groups")}
    header["lengths"] = {key: len(array) for key, array in arrays.items()}
    body = b"".join([json.dumps(header).encode(), b"\n", *(array.tobytes() for array in arrays.values())])
    return MAGIC + bytes([FORMAT]) + zlib.compress(body, 1)


def instance_from_bytes(data: bytes, build: type[Built]) -> Built:
    """The instance, of the class `build`, that `pack` stored. Raises `InputError` if `data` is damaged."""
    data = bytes(data)
    if not data.startswith(MAGIC) or len(data) == len(MAGIC):
        raise InputError("This is not a stored instance.")
    if data[len(MAGIC)] != FORMAT:
        raise InputError(
            f"This instance is stored in format {data[len(MAGIC)]}, which needs a later release."
        )
    try:
        stream = zlib.decompressobj()
        body = stream.decompress(data[len(MAGIC) + 1 :], MOST_BYTES)
        if stream.eof and _is_sound(instance := _read(body, build)):
            return instance
    except (zlib.error, ValueError, KeyError, TypeError, IndexError, OverflowError, RecursionError):
        pass
    raise InputError("This stored instance is damaged.")


def _read(body: bytes, build: type[Built]) -> Built:
    offset = body.index(b"\n") + 1
    header = json.loads(body[:offset])
    fields: dict[str, Any] = {key: tuple(header[key]) for key in ("agents", "jobs", "groups")}
    for key, kind in ARRAYS.items():
        if key in header["lengths"]:
            fields[key] = np.frombuffer(body, kind, header["lengths"][key], offset)
            offset += fields[key].nbytes
    for side in SIDES:
        parts = [fields.pop(key) for key in list(fields) if key.startswith(f"{side}.")]
        fields[side] = Lists(*parts) if parts else None
    return build(model=header["model"], **fields)


def _is_sound(instance: InstanceData) -> bool:
    """Compiled code checks no bounds, so bytes from outside are checked here."""
    agents, jobs, groups = len(instance.agents), len(instance.jobs), len(instance.groups)
    for names in (instance.agents, instance.jobs, instance.groups):
        "".join(names).encode()
        if len(set(names)) < len(names):
            return False
    return bool(
        len(instance.capacity) == len(instance.group_of) == jobs
        and len(instance.group_capacity) == groups
        and (instance.capacity >= 0).all()
        and (instance.group_capacity >= 0).all()
        and ((instance.group_of >= -1) & (instance.group_of < groups)).all()
        and _are_sound(instance.preferences, agents, jobs)
        and (instance.rankings is None or _are_sound(instance.rankings, jobs, agents))
    )


def _are_sound(lists: Lists, rows: int, width: int) -> bool:
    return bool(
        len(lists) == rows
        and lists.start[0] == 0
        and lists.start[-1] == len(lists.item) == len(lists.rank)
        and (lists.lengths >= 0).all()
        and ((lists.item >= 0) & (lists.item < width) & (lists.rank >= 0) & (lists.rank < width)).all()
        and ((np.diff(lists.rank) >= 0) | (np.diff(lists.owner) > 0)).all()
        and not lists.has_repeats(width)
    )
