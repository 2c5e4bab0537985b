"""Instances as JSON. A clean document goes straight to `Instance.from_dict`; the rest are repaired."""

import json
import re
from typing import Any

import numpy as np

from solver.errors import InputError, Problem
from solver.formats.cells import seats
from solver.formats.draft import BadLine, Choices, Draft, Entry, Faults, Group, Job, PersonRule, flatten
from solver.formats.named_lists import NamedLists
from solver.formats.names import Names
from solver.formats.report import ReadContext, quoted
from solver.model.instance_data import MODELS, MOST_WEIGHT

_KEY = re.compile(r'("(?:[^"\\]|\\.)*+")(\s*:)?|[{}]')
_CHUNK = 1 << 20
_SECTIONS = ("agents", "jobs", "groups", "weights", "assigned")


class Repeated(dict[str, Any]):
    """An object that gives a key twice. `pairs` holds every mention."""

    pairs: list[tuple[str, Any]]


class Document:
    """Parsed JSON. `repeats` says whether any object gave a key twice."""

    def __init__(self, text: str, place: str, context: ReadContext) -> None:
        self.text, self.place, self.repeats = text, place, False
        _check_length(text, place, context)
        try:
            self.value = json.loads(text, object_pairs_hook=self._object)
        except json.JSONDecodeError as error:
            raise InputError(Problem(_explain(error), place, error.lineno)) from None
        except RecursionError:
            raise InputError(Problem("the JSON is nested too deeply to be an instance", place)) from None
        except ValueError:
            raise InputError(Problem("the JSON holds a number of thousands of digits", place)) from None

    def _object(self, pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        plain = dict(pairs)
        if len(plain) == len(pairs):
            return plain
        self.repeats = True
        repeated = Repeated(plain)
        repeated.pairs = pairs
        return repeated

    def lines(self) -> dict[str, list[int]]:
        """For each top-level key, the line of each key of its object."""
        found: dict[str, list[int]] = {}
        depth, line, at = 0, 1, 0
        current: list[int] = []
        for token in _KEY.finditer(self.text):
            if token[1] is None:
                depth += 1 if token[0] == "{" else -1
            elif token[2] and depth == 1:
                current = found[json.loads(token[1])] = []
            elif token[2] and depth == 2:
                line, at = line + self.text.count("\n", at, token.start()), token.start()
                current.append(line)
        return found


def items(value: dict[str, Any]) -> list[tuple[str, Any]]:
    """The keys and values of the object `value`, with every mention of a key that is given twice."""
    return value.pairs if isinstance(value, Repeated) else list(value.items())


def _explain(error: json.JSONDecodeError) -> str:
    before, here = (
        error.doc[max(error.pos - 200, 0) : error.pos].rstrip(),
        error.doc[error.pos : error.pos + 1],
    )
    if here in ("/", "#"):
        cause = "JSON allows no comments"
    elif here in ("]", "}") and before.endswith(","):
        cause = "JSON allows no comma after the last item"
    elif here in ("'", "“"):
        cause = 'JSON needs straight double quotes (")'
    else:
        cause = error.msg[0].lower() + error.msg[1:].removesuffix(" at")
    return f"not valid JSON at column {error.colno}: {cause}"


def _check_length(text: str, place: str, context: ReadContext) -> None:
    """Refuse too many items from the commas and colons outside strings, before building any."""
    limits = context.limits
    if len(text) < 2 * min(limits.pairs, limits.names):
        return
    sides = 2 if '"ranking"' in text else 1
    if (
        text.count(",") <= limits.pairs
        and text.count(":") <= limits.names
        and text.count("[") <= limits.pairs
    ):
        return
    commas = colons = brackets = inside = 0
    bare = text.replace("\\\\", "").replace('\\"', "")
    for start in range(0, len(bare), _CHUNK):
        chunk = np.frombuffer(bare[start : start + _CHUNK].encode(), np.uint8)
        parity = (np.cumsum(chunk == ord('"'), dtype=np.uint8) + inside) & 1
        outside, inside = chunk[parity == 0], int(parity[-1])
        commas += int(np.count_nonzero(outside == ord(",")))
        colons += int(np.count_nonzero(outside == ord(":")))
        brackets += int(np.count_nonzero(outside == ord("[")))
        limits.check_count(place, pairs=(max(commas, brackets) - colons) // sides, names=colons // 4)


def read_document(document: Document, context: ReadContext, role: str = "people") -> Draft:
    """The slow path, which finds each fault's line.

    Args:
        document: The parsed JSON.
        context: Where unused keys are reported.
        role: `people`, or `capacities` or `rankings` for a side file, which may be a bare object.

    Raises:
        InputError: With every fault in the document.
    """
    value, place = document.value, document.place
    if not isinstance(value, dict):
        raise InputError(Problem('expected an object such as {"agents": {"Ada": ["Robot"]}}', place))
    parts = [key for key in _SECTIONS if isinstance(value.get(key), dict)]
    if role != "people" and not parts:
        short = "capacity" if role == "capacities" else "ranking"
        value = {"jobs": {k: v if isinstance(v, dict) else {short: v} for k, v in value.items()}}
    elif role == "people" and "agents" not in parts:
        raise InputError(Problem('"agents" must be an object such as {"Ada": ["Robot"]}', place))
    draft, faults = Draft(place, exact=True), Faults(place)
    draft.closed = role == "people" and "jobs" in parts
    if value.get("model") not in (None, *MODELS):
        faults.add(f'"model" must be one of {", ".join(MODELS)}')
    else:
        draft.model = value.get("model")
    if len(items(value)) > len(value):
        faults.add("a top-level key is given twice")
    try:
        _other_keys(value, ("model", *_SECTIONS), place, None, context)
    except BadLine as fault:
        faults.add(str(fault))
    lines = document.lines()
    lists: dict[str, list[Entry]] = {section: [] for section in _SECTIONS}
    for section in _SECTIONS:
        if not isinstance(members := value.get(section) or {}, dict):
            faults.add(f'"{section}" must be an object')
            continue
        numbers = iter(lines.get(section, ()))
        for name, content in items(members):
            line = next(numbers, None)
            try:
                if (choices := _add(draft, section, _name(name), content, line, context)) is not None:
                    lists[section].append(Entry(name, choices, line))
            except BadLine as fault:
                faults.add(f"{quoted(name.encode(errors='replace').decode())}: {fault}", line)
    faults.stop_if_any()
    draft.people = NamedLists.of(lists["agents"])
    draft.rankings = NamedLists.of(lists["jobs"]) or None
    draft.group_rankings = NamedLists.of(lists["groups"]) or None
    return draft


def _add(
    draft: Draft, section: str, name: str, content: Any, line: int | None, context: ReadContext
) -> Choices | None:
    """Put one member of a section in the draft, and return its list if it has one."""
    if section == "agents":
        return _choices(content)
    if section == "assigned":
        draft.person_rules.append(PersonRule(name, job=_name(content), line=line))
        return None
    if section == "weights":
        if not 1 <= (weight := _whole(content, "weight")) <= MOST_WEIGHT:
            raise BadLine(f"the weight {weight} is not from 1 to {MOST_WEIGHT}")
        draft.person_rules.append(PersonRule(name, weight, line=line))
        return None
    if not isinstance(content, dict):
        raise BadLine('expected an object such as {"capacity": 2}')
    capacity, least = (
        _whole(content[key], key) if key in content else None for key in ("capacity", "minimum")
    )
    if isinstance(content, Repeated):
        raise BadLine("a key is given twice")
    keys = ("capacity", "minimum", "ranking", "may_close" if section == "jobs" else "jobs")
    _other_keys(content, keys, draft.place, line, context)
    if section == "jobs":
        if not isinstance(may_close := content.get("may_close", False), bool):
            raise BadLine(f'"may_close" must be true or false, not {_shown(may_close)}')
        draft.jobs.append(Job(name, capacity, line, minimum=least, may_close=may_close))
    elif "jobs" not in content:
        raise BadLine('a group needs its "jobs"')
    else:
        members = list(flatten(_choices(content["jobs"])))
        draft.groups.append(Group(name, 1 if capacity is None else capacity, members, line, minimum=least))
    return None if content.get("ranking") is None else _choices(content["ranking"])


def _whole(given: Any, what: str) -> int:
    value = seats(str(given)) if isinstance(given, int | float | str) else None
    if value is None or (isinstance(given, float) and given != value):
        raise BadLine(f"the {what} {_shown(given)} is not a whole number, 0 or more")
    return value


def _other_keys(
    value: dict[str, Any], keys: tuple[str, ...], place: str, line: int | None, context: ReadContext
) -> None:
    """A key of the user's own is passed over; one that looks like a slip for ours is an error."""
    for key in [key.encode(errors="replace").decode() for key in value if key not in keys]:
        near = Names(keys).nearest(key)
        if near and near not in value and near not in key.lower().split("_")[1:]:
            raise BadLine(f"{quoted(key)} is not a key here; did you mean {quoted(near)}?")
        context.repair("not-modelled", f"the key {quoted(key)} is not used", place, line)


def _choices(value: Any) -> Choices:
    if not isinstance(value, list):
        raise BadLine(f'expected a list such as ["Robot", "Bridge"], not {_shown(value)}')
    return [[_name(x) for x in item] if isinstance(item, list) else _name(item) for item in value]


def _name(value: Any) -> str:
    if isinstance(value, list):
        raise BadLine("a tie cannot hold another tie")
    if type(value) is int or (type(value) is float and value.is_integer()):
        return str(int(value))
    if not isinstance(value, str):
        raise BadLine(f"{_shown(value)} is not a name")
    if not value.isascii() and re.search("[\ud800-\udfff]", value):
        raise BadLine("a name holds half of a Unicode character")
    return value


def _shown(value: Any) -> str:
    return "{…}" if isinstance(value, dict) else "[…]" if isinstance(value, list) else json.dumps(value)[:60]
