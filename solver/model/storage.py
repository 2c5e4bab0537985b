"""The stored form of an instance.

Format 1 is the bytes `RPOP`, the format number as one byte, and a zlib stream. The stream holds one
line of JSON (model, names, and the length of each array), then the arrays of `ARRAYS` in that order.
Format 2 is the same with the arrays of `RULE_ARRAYS` after them, each only if its rule is in use. An
instance without rules is stored in format 1.
"""

import json
import zlib
from types import SimpleNamespace
from typing import Any

import numpy as np

from solver.errors import InputError
from solver.graph.lists import Lists
from solver.model.instance_data import Built, InstanceData

MAGIC = b"RPOP"
FORMAT = 1
FORMAT_WITH_RULES = 2
MOST_BYTES = 2**31
SIDES = ("preferences", "rankings", "group_rankings")


def _parts(side: str) -> dict[str, str]:
    return {f"{side}.start": "<i8", f"{side}.item": "<i4", f"{side}.rank": "<i4"}


ARRAYS = {
    "capacity": "<i8",
    "group_of": "<i4",
    "group_capacity": "<i8",
    **_parts("preferences"),
    **_parts("rankings"),
}
RULE_ARRAYS = {
    "minimum": "<i8",
    "may_close": "u1",
    "group_minimum": "<i8",
    "weights": "<i4",
    "assigned": "<i4",
    **_parts("group_rankings"),
}


def pack(instance: InstanceData) -> bytes:
    """The stored form of `instance`."""
    arrays = {}
    for key, kind in (ARRAYS | RULE_ARRAYS).items():
        field, _, part = key.partition(".")
        if (value := getattr(instance, field)) is not None and (
            key in ARRAYS or field in instance.rules_in_use
        ):
            arrays[key] = (getattr(value, part) if part else value).astype(kind, copy=False)
    header = {key: getattr(instance, key) for key in ("model", "agents", "jobs", "groups")}
    header["lengths"] = {key: len(array) for key, array in arrays.items()}
    body = b"".join([json.dumps(header).encode(), b"\n", *(array.tobytes() for array in arrays.values())])
    return MAGIC + bytes([FORMAT_WITH_RULES if instance.has_rules else FORMAT]) + zlib.compress(body, 1)


def instance_from_bytes(data: bytes, build: type[Built]) -> Built:
    """The instance, of the class `build`, that `pack` stored. Raises `InputError` if `data` is damaged."""
    data = bytes(data)
    if not data.startswith(MAGIC) or len(data) == len(MAGIC):
        raise InputError("This is not a stored instance.")
    if data[len(MAGIC)] not in (FORMAT, FORMAT_WITH_RULES):
        raise InputError(
            f"This instance is stored in format {data[len(MAGIC)]}, which needs a later release."
        )
    try:
        stream = zlib.decompressobj()
        body = stream.decompress(data[len(MAGIC) + 1 :], MOST_BYTES)
        if stream.eof and _is_sound(fields := _read(body)):
            return build(**vars(fields))
    except (
        zlib.error,
        ValueError,
        KeyError,
        TypeError,
        IndexError,
        AttributeError,
        OverflowError,
        RecursionError,
    ):
        pass
    raise InputError("This stored instance is damaged.")


def _read(body: bytes) -> SimpleNamespace:
    offset = body.index(b"\n") + 1
    header = json.loads(body[:offset])
    fields: dict[str, Any] = {key: tuple(header[key]) for key in ("agents", "jobs", "groups")}
    for key, kind in (ARRAYS | RULE_ARRAYS).items():
        if key in header["lengths"]:
            fields[key] = np.frombuffer(body, kind, header["lengths"][key], offset)
            offset += fields[key].nbytes
    for side in SIDES:
        parts = [fields.pop(key) for key in list(fields) if key.startswith(f"{side}.")]
        fields[side] = Lists(*parts) if parts else None
    return SimpleNamespace(model=header["model"], **fields)


def _is_sound(instance: SimpleNamespace) -> bool:
    """Compiled code checks no bounds, so bytes from outside are checked here. Building checks the rules."""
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
        and (instance.group_rankings is None or _are_sound(instance.group_rankings, groups, agents))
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
