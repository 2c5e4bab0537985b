"""Tell the text formats apart by their contents. A file's suffix only breaks ties."""

import re
from itertools import islice

from solver.errors import InputError, Problem
from solver.formats import plaintext, preflib
from solver.formats.decoding import lines_of
from solver.formats.times import is_time

_NAME_AND_COLON = re.compile(r'(?:"(?:[^"\\]|\\.)*+"\s*+(?:=[^:]*+)?|[^:：,;\t"|]*+)[:：](?!//)')
_LOOSE_NAME = re.compile(r"[^:\t;]{1,80}:(?: |$)")
_GLASGOW_LINE = re.compile(r"[^\W\d]?\d[\d\s():,]*|[^\W\d]?\d+(?:[\s():]+[^\W\d]?\d+)*+[\s):]*")
_FOREIGN = {
    "a script for wassign": re.compile(r"(?m)^\s*(?:\+\s*|add\()(?:slot|choice|chooser)\("),
    "a web page or XML": re.compile(r"(?i)\A\s*<(?:!doctype|html|table|meta|\?xml)\b"),
    "a program or its data": re.compile(r"(?m)^(?:param |set )?\w+ ?:?= ?(?:\d+|[\[{].*[\]}]);$"),
}


def refuse_foreign(text: str, place: str) -> None:
    """Raise `InputError` if the `text` of the file `place` is in a language that only looks like a table."""
    for kind, signature in _FOREIGN.items():
        if signature.search(text, 0, 10_000):
            message = f"this is {kind}, which cannot be read; save the choices as CSV or xlsx"
            raise InputError(Problem(message, place))


def detect(text: str, suffix: str) -> str:
    """Which of `FORMATS` the `text` is in, given the `suffix` of its file's name."""
    head = text[:100_000].lstrip()
    lines = [line for _, line in islice(lines_of(head), 400)] or [""]
    content = [line for line in lines if not line.startswith(plaintext.COMMENT_MARKS)] or [""]
    first = content[0]
    if head.startswith("<") and "<graphml" in head:
        return "graphml"
    if re.match(r"(?i)@(partition|preferencelists)", first):
        return "graphmatching"
    if any(re.match(r"(?i)# ?(NUMBER ALTERNATIVES|ALTERNATIVE NAME \d+) ?:", line) for line in lines):
        return "preflib"
    if plaintext.SECTION.fullmatch(first):
        return "text"
    if re.match(r'\{|\[\s*([\[{"\]]|$)', head) or (suffix == ".json" and head.startswith(("[", "/"))):
        return "json"
    if first.isdecimal() and len(content) > 1 and re.match(r"[01] ?,", content[1]):
        return "preflib"
    if suffix in preflib.SUFFIXES:
        return "preflib"
    if _is_glasgow(content, suffix):
        return "glasgow"
    named = sum(bool(_NAME_AND_COLON.match(line)) and not _starts_with_time(line) for line in content)
    loosely = sum(bool(_LOOSE_NAME.match(line)) for line in content)
    if any(plaintext.SECTION.fullmatch(line) for line in content) and named:
        return "text"
    if suffix in (".csv", ".tsv"):
        return "text" if named == len(content) else "table"
    if named and not any(re.search(r"[,;\t|]", line) for line in content if not _NAME_AND_COLON.match(line)):
        return "text"
    starts = bool(_NAME_AND_COLON.match(first))
    if 2 * named > len(content) or (starts and 2 * named == len(content)) or loosely == len(content):
        return "text"
    return "table"


def _starts_with_time(line: str) -> bool:
    return is_time(re.split(r"[,;\t]", line, maxsplit=1)[0]) and not re.match(r"\d+:\d+(,|$)", line)


def _is_glasgow(lines: list[str], suffix: str) -> bool:
    if suffix in (".csv", ".tsv") or not re.fullmatch(r"\d+(\s+\d+){0,2}", lines[0]) or len(lines) < 2:
        return False
    counts = [int(word[:18]) for word in lines[0].split()]
    if len(counts) > 1 and all(len(line.split()) == len(counts) for line in lines):
        return sum(counts) == len(lines) - 1 and "\t" not in lines[0]  # Or else columns of numbers.
    return bool(_GLASGOW_LINE.fullmatch(lines[1])) and ("\t" not in lines[0] or sum(counts) < len(lines))
