"""A list of people with no choices: their names, and perhaps addresses, priorities and exclusions."""

import re

import numpy as np

from solver.formats.cells import as_name
from solver.formats.draft import Faults
from solver.formats.names import Names
from solver.formats.options import Source
from solver.formats.report import ReadContext, quoted
from solver.formats.tables import words
from solver.formats.tables.delimited import read_delimited
from solver.formats.tables.identity import is_email
from solver.formats.tables.ledger import Fate
from solver.formats.tables.people import People
from solver.formats.tables.side_tables import SideTable, check_names
from solver.formats.tables.workbook import read_workbook

_ADDRESSED = re.compile(r'\s*"?([^<>"\n,;]*?|(?<=")[^<>"\n]*?)"? *<([^<>\s]+@[^<>\s]+)>[,;]?')
Listed = tuple[str, str, int, tuple[str, ...]]
"""A name, an address, a weight, and the places that the person may not have."""


def read_people_list(source: Source, text: str | None, context: ReadContext) -> list[Listed]:
    """Each row's person in `source`, whose `text` is None for a workbook.

    Raises:
        InputError: The file has faults, or `context` must ask a question.
    """
    if text is None:
        sheets = read_workbook(source, context)
    else:
        if len(text) < 1_000_000 and ">" in text and not _ADDRESSED.sub("", text).strip():
            text = "".join(f"{name}\t{address}\n" for name, address in _ADDRESSED.findall(text))
        # Here a space is part of a name, and so is a comma if every line is like `Lee, Ada`.
        one_column = not re.search(r"[,;|]" if "@" in text else r"[;|\d]|,\S", text)
        separator = context.options.separator or ("\t" if "\t" in text or one_column else None)
        sheets = [read_delimited(text, source.name, context, separator)]
    tables = [SideTable.open(sheet, context) for sheet in sheets[:200]]
    check_names([side.table.sheet for side in tables], context)
    side = max(tables, key=lambda each: (bool(each.given), each.table.header_row > 0, len(each.table)))
    side.holds = "people"
    try:
        return _entries(side, context) if side.table.filled else []
    finally:
        for each in tables:
            each.table.close(context)
            each.show(context)


def _entries(side: SideTable, context: ReadContext) -> list[Listed]:
    table, faults, named = side.table, Faults(side.table.place), side.identity().name
    mail = (
        side.given.get("email")
        or [c for c in table.filled if table.mostly(c, is_email, 0.5) or table.says(c, words.EMAIL)][:1]
    )
    barred = side.given.get("excluded") or [c for c in table.filled if table.says(c, words.EXCLUDED)]
    addresses = [
        "".join(cells[c] for c in mail[:1] if not words.is_blank(cells[c])) for _, cells in table.rows
    ]
    names = [" ".join(filter(None, (as_name(cells[c]) for c in named))) for _, cells in table.rows]
    names = [name or address for name, address in zip(names, addresses, strict=True)]
    for line, name, address in zip(table.lines.tolist(), names, addresses, strict=True):
        if not name:
            faults.add("the name is missing", line)
        elif address and not is_email(address):
            faults.add(f"{quoted(address)} is not a mail address", line)
    faults.stop_if_any()
    table.set_aside(barred)
    rules = side.rules_of(People(names, np.arange(len(names))), Names(()), context)
    weights = {rule.line: rule.weight for rule in rules if rule.job is None}
    if "assigned" in side.roles:
        message = f"{table.label(side.roles['assigned'])} is not used: a list of people assigns nobody"
        context.repair("not-modelled", message, table.place)
    table.ledger.enter(Fate.USED, columns=[*mail[:1], *barred])
    side.shown |= dict.fromkeys(set(mail) - set(named), "email") | dict.fromkeys(barred, "excluded")
    return [
        (name, address, weights.get(line, 1), tuple(place for c in barred for place in _places(cells[c])))
        for name, address, (line, cells) in zip(names, addresses, table.rows, strict=True)
    ]


def _places(cell: str) -> list[str]:
    parts = re.split(r"[;|\n]" if re.search(r"[;|\n]", cell) else ",", cell)
    return [as_name(part.strip()) for part in parts if not words.is_blank(part.strip())]
