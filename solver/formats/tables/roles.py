"""What each column of a table of choices is for."""

from collections import Counter
from dataclasses import dataclass, field, replace

from solver.formats.cells import number
from solver.formats.options import Options
from solver.formats.tables.identity import Identity, first_free_column
from solver.formats.tables.layouts import LAYOUTS, Candidate
from solver.formats.tables.layouts.long import side_columns
from solver.formats.tables.table import Table

PERSON_ROLES = ("day", "priority", "assigned")


@dataclass
class ColumnRoles:
    """Who each row is (`identity`), where their choices are (`block`), and any `other` column by its role.

    The other roles are those of `SIDE_ROLES`, and in a long table `place-rank` and `supervisor-rank`.
    """

    identity: Identity
    block: Candidate
    other: dict[str, int] = field(default_factory=dict)

    @property
    def taken(self) -> set[int]:
        """The columns that have a role."""
        return {*self.identity.columns, *self.block.all_columns, *self.other.values()}

    def describe(self, table: Table) -> str:
        """The layout in words, with the headings of `table`."""
        who = f"people in {table.labels(self.identity.name)}" if self.identity.name else "people by row"
        columns, layout = self.block.columns, LAYOUTS[self.block.layout].description
        if self.block.layout != "long":
            return f"{layout} ({table.labels(columns)}); {who}"
        rank = f"ranks in {table.label(columns[1])}" if columns[1:] else "best first"
        return f"{layout}; {who}, places in {table.label(columns[0])}, {rank}"

    def by_column(self) -> dict[int, str]:
        """Each column's role, as `TableView.roles` has it."""
        roles = dict.fromkeys(self.identity.ids, "id") | dict.fromkeys(self.identity.name, "person")
        roles |= {column: role for role, column in self.other.items()}
        if self.block.layout == "long":
            return roles | dict(zip(self.block.columns, ("job", "rank"), strict=False))
        return roles | dict.fromkeys(self.block.all_columns, "choice")


def named_roles(table: Table, options: Options) -> dict[str, int]:
    """The columns of `table` that `options` name for anything but people and choices. Raises `InputError`."""
    named = {role: table.find_one(getattr(options, f"{role}_column")) for role in PERSON_ROLES}
    of_places = {
        role: columns[0] for role, columns in table.named_columns(options).items() if role != "ignore"
    }
    return {role: column for role, column in named.items() if column is not None} | of_places


def roles_around(table: Table, identity: Identity, block: Candidate, options: Options) -> ColumnRoles:
    """The roles in `table` if `block` holds the choices. The `identity` yields, unless `options` name it."""
    taken, identity = set(block.all_columns), replace(identity)
    if not options.person_columns:
        identity.name = [c for c in identity.name if c not in taken]
        identity.ids = [c for c in identity.ids if c not in taken]
    identity.cohort = [c for c in identity.cohort if c not in taken]
    if not identity.name:
        column = first_free_column(table, taken)
        if column is None and block.layout == "long":
            column = next((c for c in table.filled if c not in taken), None)
        identity.name = block.person or ([] if column is None else [column])
    if block.layout != "long":
        return ColumnRoles(identity, block, named_roles(table, options))
    rows = [cells for _, cells in table.sample]
    if not options.id_column and len({tuple(cells[c] for c in identity.name) for cells in rows}) < len(rows):
        # An id that differs on every row of a long table numbers the rows, and not the people.
        identity.ids = [c for c in identity.ids if len(set(table.values(c))) < len(rows)]
    identity.cohort = [c for c in identity.cohort if _parts_whole_lists(rows, identity.name, c, block)]
    other = {role: c for role, c in side_columns(table).items() if c not in {*taken, *identity.columns}}
    return ColumnRoles(identity, block, other | named_roles(table, options))


def _parts_whole_lists(rows: list[list[str]], name: list[int], column: int, block: Candidate) -> bool:
    """In a long table a class may be the place's. It is the person's if each part has one first choice."""
    if len(block.columns) < 2 or not all(cells[c] for cells in rows for c in (*name, column)):
        return False
    firsts: Counter[tuple[str, ...]] = Counter()
    for cells in rows:
        firsts[tuple(cells[c] for c in (*name, column))] += number(cells[block.columns[1]]) == 1
    return set(firsts.values()) == {1}
