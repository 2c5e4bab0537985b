"""Rows of cells from CSV, TSV and pasted text."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import chain, islice

from solver.errors import InputError, Problem
from solver.formats.report import ReadContext
from solver.formats.tables.bulk_cells import split_at_once
from solver.formats.tables.sheet import Row, Sheet, check_cells, gather, sheet_of

AT_ONCE_FROM = 100_000
_SPARE_ROWS = 1_100_000  # A spreadsheet may save all its empty rows.
_STRAY = {"stray": "it is a slip, and each line is a row"}
_DASHED = re.compile(r"(?m)^([^\n,;\"]{1,100}?) (?:[-–—=→]|[-=]?>) ")
_NAMED = {"tab": "\t", "\\t": "\t", "comma": ",", "semicolon": ";", "space": " "}


def read_delimited(text: str, place: str, context: ReadContext, separator: str | None = None) -> Sheet:
    """The sheet in `text`, of the file `place`, under `context`. By default the `separator` is worked out."""
    text, separator = _prepared(text, place, context, separator)
    if len(text) >= AT_ONCE_FROM and (cells := split_at_once(text, separator)):
        return sheet_of(*cells, place, context)
    return gather(_records(text, separator, place, context), place, context)


def stream(text: str, place: str, context: ReadContext, separator: str | None) -> Iterator[Row]:
    """The rows as written, one at a time. The arguments are those of `read_delimited`."""
    return _records(*_prepared(text, place, context, separator), place, context)


def _prepared(text: str, place: str, context: ReadContext, separator: str | None) -> tuple[str, str]:
    """The text with one character between its cells, and that character."""
    if declared := re.match(r'"?sep=(.)"?[ ,;\t]*(?=\n)', text, re.IGNORECASE):
        text, separator = text[declared.end() :], separator or declared[1]
    separator = _NAMED.get(separator, separator) if separator else _sniff(text)
    if separator is None:
        text, separator = _spaces_to_tabs(text), "\t"
    elif len(separator) != 1 or separator in '"\n\r':
        raise InputError("the separator must be one character, or “tab”")
    elif separator == "|":  # A Markdown table has a rule below its headings.
        text = re.sub(r"(?m)^[ |:]*---[ |:-]*$", "", text)
    if separator in ",;" and _has_dash_after_names(text, separator):
        text = _DASHED.sub(rf"\1{separator}", text)
    context.limits.check_count(place, pairs=text.count("\n") - _SPARE_ROWS)
    check_cells(text.count(separator) + text.count("\n") // 2, place, context)
    return text, separator


def _has_dash_after_names(text: str, separator: str) -> bool:
    """Whether lines run `Ada - Robot, Kite`: what follows the dash is among the other lines' choices."""
    lines = [line for line in text[:20_000].split("\n")[:50] if line.strip()]
    found = [match for line in lines if (match := _DASHED.match(line))]
    if len(found) < max(2, len(lines) - 1) or len({match[1] for match in found}) < len(found):
        return False
    lists = [[part.strip() for part in match.string[match.end() :].split(separator)] for match in found]
    later = {part for parts in lists for part in parts[1:]}
    return 2 * sum(parts[0] in later for parts in lists) > len(lists)


def _spaces_to_tabs(text: str) -> str:
    if re.search(r"\S {2,}\S", text):
        return re.sub(r" {2,}", "\t", text)
    lines = [line.split() for line in text[:100_000].split("\n")[:200] if line.strip()]
    if len(set(map(len, lines))) > 1 and all(re.fullmatch(r"\D+ \d+", " ".join(line)) for line in lines[1:]):
        return re.sub(r"(?m) (?=\S+ ?$)", "\t", text)  # `Robot arm 2` is a name and a number.
    return text.replace(" ", "\t")


def _lines(text: str) -> Iterator[str]:
    """A piece at a time, because a `StringIO` holds four bytes for each character."""
    pieces = (found[0] for found in re.finditer(r"(?s).{1,100000}[^\n]*\n?", text))
    return chain.from_iterable(map(io.StringIO, pieces))


def _parse(lines: Iterator[str] | list[str], separator: str, strict: bool = False) -> Iterator[list[str]]:
    return csv.reader(lines, delimiter=separator, skipinitialspace=separator != " ", strict=strict)


def _records(text: str, separator: str, place: str, context: ReadContext) -> Iterator[Row]:
    """A row's number is the one that a spreadsheet shows."""
    end = "\uffff"  # A last row that an unclosed quotation mark would swallow.
    reader = csv.reader(
        chain(_lines(text), ["\n", end]), delimiter=separator, skipinitialspace=separator != " "
    )
    lines, number, done, passed, width = _lines(text), 0, 0, 0, 0
    try:
        for row in reader:
            number, first, done = number + 1, done, reader.line_num
            if done > first + 1:
                written, passed = list(islice(lines, first - passed, done - passed)), done
                if (
                    _passes_open_quote(place, number, context)
                    if row[-1].endswith(end)
                    else _has_stray_quote(written, row, width, separator, (place, number), context)
                ):
                    message = "a quotation mark is not closed in its row, and is left out"
                    context.repair("caution", message, place, number)
                    yield from enumerate((_one_line(line, separator) for line in written), number)
                    number += len(written) - 1
                    continue
            if row and row != [end]:
                width = max(width, len(row))
                yield number, row
    except csv.Error:
        message = "a cell is too long; is a quotation mark not closed?"
        raise InputError(Problem(message, place, number + 1)) from None


def _has_stray_quote(
    lines: list[str], row: list[str], width: int, separator: str, where: tuple[str, int], context: ReadContext
) -> bool:
    """Whether a row of several lines is several rows, caught between two quotation marks."""
    try:
        list(_parse([line.rstrip(" \n") + "\n" for line in lines], separator, strict=True))
        malformed = False
    except csv.Error:
        malformed = True
    widths = [len(_one_line(line, separator)) for line in lines if line.strip()]
    all_rows = min(widths) > 1 and (malformed or set(widths) == {width or len(row)})
    if not all_rows and not (malformed and 2 * sum(count > 1 for count in widths[1:]) >= len(widths)):
        return False
    place, line = where
    text = f"A quotation mark on line {line} runs on over lines that look like rows. Is it a slip?"
    choices = {**_STRAY, "keep": "the lines are one cell"}
    default = "stray" if malformed or 2 < width != len(row) else None
    return context.decide("quotes", text, choices, place, default) == "stray"


def _passes_open_quote(place: str, line: int, context: ReadContext) -> bool:
    """True if the user calls a quotation mark that is never closed a slip. The file may be cut short."""
    if context.options.quotes == "stray":
        return True
    try:
        context.ask(
            "quotes", f"A quotation mark on line {line} is never closed. Is it a slip?", _STRAY, place
        )
    except InputError:
        message = "a quotation mark is not closed; if it is a slip, say --quotes stray"
        raise InputError(Problem(message, place, line)) from None


def _one_line(line: str, separator: str) -> list[str]:
    """The cells of a line, less a quotation mark that has no partner at the other end of a cell."""
    mark = re.escape(separator)
    if line.count('"') % 2:
        line = re.sub(rf'((?:^|(?<={mark})) *"(?:[^"]|"")*+" *(?={mark}|$))|"', r"\1", line)
    return next(_parse([line], separator), [])


def _sniff(text: str) -> str | None:
    """The separator that splits the most rows into the same number of cells."""
    sample = re.sub(r"(?m)^(#|//) .*\n", "", text[:200_000]) or text[:200_000]
    scores = {}
    for mark in "\t;,|":
        if mark not in sample:
            continue
        try:
            rows = list(islice(csv.reader(_lines(sample), delimiter=mark, skipinitialspace=True), 200))
        except csv.Error:
            rows = [line.split(mark) for line in sample.split("\n")[:200]]
        widths = [len(row) for row in rows if any(row)] or [1]
        split = [width for width in widths if width > 1]
        if len(split) < len(widths) / 4 or not split:
            continue
        even = Counter(split).most_common(1)[0][1] / len(widths)
        scores[mark] = 2 * len(split) / len(widths) + (1.1 if mark == "\t" else even / 2)
        scores[mark] += 0.3 * (widths[0] > 1) + _comes_first(sample, mark)
    return max(scores, key=lambda mark: scores[mark], default=None)


def _comes_first(sample: str, mark: str) -> float:
    """`Ada,P1;P2` is split at the comma and `Ada;3,2` at the semicolon. `Lee, Ada;P1` is not fooled."""
    firsts = [re.search(r"[\t;|]|,(?! )", line) for line in sample.split("\n")[:50] if line.strip()]
    return 0.1 * sum(bool(found and found[0] == mark) for found in firsts) / max(len(firsts), 1)
