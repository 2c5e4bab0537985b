"""SurveyMonkey: each question stands above the first of its columns, and a second row names the items."""

from solver.formats.tables import header
from solver.formats.tables.exports.export import Export, columns_matching, keys_of


def recognise(rows: list[list[str]]) -> Export | None:
    """The export, if the first of `rows` heads one."""
    keys = keys_of(rows[0])
    if not {"respondentid", "collectorid"} <= set(keys) or len(rows) < 2:
        return None
    respondent = keys.index("respondentid")
    depth = next((at for at, row in enumerate(rows[:8]) if row[respondent][:1].isdigit()), 2)
    if depth == 1:  # Someone has already removed the second row.
        return None
    items = max(rows[1:depth], key=lambda row: sum(map(bool, row)))
    aside = columns_matching(r"respondentid|collectorid|ipaddress", keys)
    return Export("SurveyMonkey", header.join_rows(rows[0], items), depth, aside)
