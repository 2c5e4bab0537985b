"""Qualtrics: a row of codes such as `Q9_1`, a row of questions, and in a CSV file a row of import ids.

A rank order question has a column for each item, headed `Question - Item`. Pick, group and rank has
`Question - Ranks - Group - Item - Rank`. The order in which items were shown looks just like ranks.
Its `Question - Groups - Group` lists the items in a group or, if split, has a further ` - Item` for each.
"""

import re

from solver.formats.tables.exports.export import Export, columns_matching, keys_of
from solver.formats.tables.scales import position

_NOT_AN_ANSWER = r"q[\d.]+do(q[\d.]+|\d+)?|.*-displayorder(-.*)?|.*-groups-.*|timing-.*"
_GROUP_RANK = re.compile(r"(?i)(.*) - Ranks - (.*?) - (.*) - Rank")
_GROUP = re.compile(r"(?is).* - Groups - ([^-]*)( - .*)?")
_OWN_WORDS = re.compile(r"(?i)Q[\d.]+_\d+_TEXT")
_NOT_ANSWERS = {"Survey Preview": "is a preview of the survey", "Survey Test": "is a test of the survey"}


def recognise(rows: list[list[str]]) -> Export | None:
    """The export, if the first of `rows` heads one."""
    if (depth := _depth(rows)) is None:
        return None
    worded = depth > 2 or (depth == 2 and not _import_ids(rows[1]))
    codes, texts = rows[0], rows[1] if worded else rows[0]
    whole = [text.casefold().replace(" ", "") for text in texts]
    aside = columns_matching(_NOT_AN_ANSWER, keys_of(codes)) | columns_matching(
        f"(?s){_NOT_AN_ANSWER}", whole
    )
    aside |= {
        c for c, code in enumerate(codes) if _OWN_WORDS.fullmatch(code) and code[:-5] in codes[c - 1 : c]
    }
    groups = {c: found[1] for c, text in enumerate(texts) if (found := _GROUP.fullmatch(text[-2000:]))}
    if len(groups) > 1 and all(map(position, groups.values())):  # The groups are `1st choice`, `2nd choice`.
        aside |= {c for c, text in enumerate(texts) if _GROUP_RANK.fullmatch(text[-2000:])}
        aside -= groups.keys()
    headings = [_ordinary(text or code) for code, text in zip(codes, texts, strict=True)]
    return Export("Qualtrics", headings, depth, aside, no_answer=("-99",), not_answers=_NOT_ANSWERS)


def _depth(rows: list[list[str]]) -> int | None:
    for depth, cells in enumerate(rows[1:3], 2):
        if _import_ids(cells) and 2 * sum(map(bool, rows[0])) > sum(map(bool, cells)):
            return depth
    keys, below = keys_of(rows[0]), rows[1] if len(rows) > 1 else rows[0]
    coded = [
        c for c, cell in enumerate(rows[0]) if cell[:1] in "Qq" and re.fullmatch(r"(?i)Q\d+(_\d+)+", cell)
    ]
    if len(coded) > 1 and all(re.search(r"\S ?- ?\w", below[c]) for c in coded):
        return 2
    if "responseid" not in keys or {"progress", "distributionchannel", "responsetype"}.isdisjoint(keys):
        return None
    return 2 if len(rows) > 1 and "responseid" in keys_of(below) else 1


def _import_ids(cells: list[str]) -> bool:
    return any(cell[:12].casefold() in ('{"importid":', "{'importid':") for cell in cells)


def _ordinary(text: str) -> str:
    text = re.sub(r"(?i) - Selected Choice(?= - |$)", "", text.replace("\n", " "))
    if len(text) < 2000 and (found := _GROUP_RANK.fullmatch(text)):
        return f"{found[1]} Rank in {found[2]} [{found[3]}]"
    return text
