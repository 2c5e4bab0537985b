"""A ranking written on one line: `Robot, (Bridge, Garden)`, `P12;P3;P7` or `3 2 21`."""

import json
import re
from collections.abc import Sequence
from itertools import pairwise

from solver.formats.cells import as_name, tidy
from solver.formats.draft import BadLine, Choices
from solver.formats.names import Names
from solver.formats.report import ReadContext, quoted

QUOTED = re.compile(r'"(?:[^"\\]|\\.)*+"')
_CLOSERS = {"(": ")", "{": "}", "[": "]"}
_CODE = re.compile(r"[^\W\d]{0,8}\d+|[^\W\d]")


def unquote(token: str) -> str:
    """The name in `token`, which has double quotes and JSON's escapes. Raises `BadLine`."""
    try:
        name: str = json.loads(token, strict=False)
        name.encode()
    except ValueError:
        raise BadLine(f"{token[:80]} has a backslash that means nothing; write \\\\ for one") from None
    return name


def pick_separator(texts: Sequence[str], known: Names | None = None) -> str | None:
    """What separates the choices in the lists `texts`, or None if each is one name, perhaps a `known` one."""
    bare = [QUOTED.sub("x", text) for text in texts]
    for mark in ("\n", ";", "|", "->", "→", ">", "，", "、", ",", "\t", " / "):
        share = sum(mark in text for text in bare) / max(len(bare), 1)
        commas = sum("," in text for text in bare) / max(len(bare), 1)
        if share and (share >= commas / 2 or mark == ","):
            return mark
    if known and known.share(map(tidy, texts)) > 0.5:
        return None
    for mark in (" - ", " then "):
        pairs = {pair for text in bare for pair in pairwise(text.split(mark))}
        if any((b, a) in pairs for a, b in pairs if a != b):
            return mark
    for mark in "_-/+":  # These are also parts of names, which never come the other way round.
        pairs = {pair for text in bare if " " not in text for pair in pairwise(text.split(mark))}
        if any((b, a) in pairs for a, b in pairs if a != b and not (a + b).isdecimal()):
            return mark
    words = [re.sub(r"[(){}\[\]]", " ", text).split() for text in bare]
    if all(len(row) < 2 for row in words):
        return None
    firsts = {row[0] for row in words if row}
    codes = all(_CODE.fullmatch(word) for row in words for word in row)
    reordered = sum(any(word in firsts for word in row[1:]) for row in words) > len(words) / 2
    return " " if codes or reordered else None


def choose_separator(
    texts: Sequence[str], context: ReadContext, place: str, known: Names | None = None
) -> str:
    """`pick_separator` of `texts` and `known`, with the say of `context` on spaces in the file `place`."""
    mark = pick_separator(texts, known)
    if mark == " " or (mark is None and context.options.spaces):
        example = quoted(max(texts, key=lambda text: text.count(" "), default="").strip())
        choices = {"separate": "spaces separate the choices", "keep": "it is one name"}
        answer = context.decide("spaces", f"Is {example} several choices?", choices, place, "separate")
        return " " if answer == "separate" else ","
    return mark or ","


def parse_list(text: str, separator: str = ",", literal: set[str] | None = None) -> Choices:
    """Split the list `text` at `separator`. Raises `BadLine`.

    A bracket at the start of a choice opens a tie; inside a name it is part of it.
    Quoted names are taken as they stand, and added to `literal`.
    """
    if not any(mark in text for mark in '"(){}[]'):
        parts = text.split() if separator == " " else text.split(separator)
        return [name for part in parts if (name := as_name(tidy(part)))]
    choices: Choices = []
    tie: list[str] | None = None
    closer, at = "", 0
    while at < len(text):
        mark = text[at]
        if text.startswith(separator, at):
            at += len(separator)
        elif mark.isspace() or (tie is not None and mark == ","):
            at += 1
        elif mark in _CLOSERS and not _bracket_starts_name(text, at, separator):
            if tie is not None:
                raise BadLine("a tie cannot hold another tie")
            tie, closer, at = [], _CLOSERS[mark], at + 1
        elif tie is not None and mark == closer:
            choices += tie if len(tie) < 2 else [tie]
            tie, closer, at = None, "", at + 1
        else:
            name, at = _name(text, at, separator, closer, literal)
            (choices if tie is None else tie).append(name)
    if tie is not None:
        raise BadLine(f"a tie is not closed: “{closer}” is missing")
    return choices


def _bracket_starts_name(text: str, at: int, separator: str) -> bool:
    """`(New) Robot` and `[CS] Compilers` are names."""
    end = text.find(_CLOSERS[text[at]], at, at + 40)
    if separator == " " or end < 0 or any(mark in text[at + 1 : end] for mark in (separator, ",", '"')):
        return False
    return text[end + 1 : end + 4].lstrip(" ")[:1].isalnum()


def _name(text: str, at: int, separator: str, closer: str, literal: set[str] | None) -> tuple[str, int]:
    if text[at] == '"':
        if not (found := QUOTED.match(text, at)):
            raise BadLine("a quotation mark is not closed")
        if separator != " " and text[found.end() : found.end() + 4].lstrip(" ")[:1].isalnum():
            raise BadLine(f"“{separator}” is missing after {found[0][:80]}")
        name = unquote(found[0])
        if literal is not None:
            literal.add(name)
        return name, found.end()
    depth, end = 0, at
    while end < len(text):
        mark = text[end]
        if not depth and (text.startswith(separator, end) or (closer and mark in (closer, ","))):
            break
        if mark in _CLOSERS:
            if separator == " ":
                break
            depth += 1
        elif mark in ")}]":
            if not depth and not re.fullmatch(r"\d+|\w", text[at:end]):  # `1) Robot` is numbered.
                raise BadLine(f"“{mark}” closes a bracket that was not opened")
            depth = max(depth - 1, 0)
        end += 1
    if depth:
        raise BadLine(f"a bracket is not closed in {quoted(text[at:end].strip())}")
    if end == at:
        raise BadLine(f"“{text[at]}” is out of place")
    return as_name(tidy(text[at:end])), end
