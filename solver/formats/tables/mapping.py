"""Settle what each column of a table is for: from the user's word, the headings and the values."""

from dataclasses import dataclass

from solver.errors import InputError, Problem
from solver.formats.cells import as_name, number
from solver.formats.names import Names
from solver.formats.report import ReadContext, TableView
from solver.formats.tables import layouts, long, words
from solver.formats.tables.layouts import Candidate
from solver.formats.tables.people import Identity, find_identity, first_free_column, role_of
from solver.formats.tables.scales import is_rating
from solver.formats.tables.table import Table, reference
from solver.formats.times import is_time

LAYOUTS = {
    "choices": "a column for each choice",
    "grid": "a column for each place",
    "long": "a row for each choice",
    "cell": "the whole ranking in one cell",
}


@dataclass
class Mapping:
    identity: Identity
    block: Candidate

    def describe(self, table: Table) -> str:
        who = f"people in {table.labels(self.identity.name)}" if self.identity.name else "people by row"
        columns = self.block.columns
        if self.block.layout != "long":
            return f"{LAYOUTS[self.block.layout]} ({table.labels(columns)}); {who}"
        rank = f"ranks in {table.label(columns[1])}" if columns[1:] else "best first"
        return f"{LAYOUTS['long']}; {who}, places in {table.label(columns[0])}, {rank}"

    def show(self, view: TableView) -> None:
        roles = dict.fromkeys(self.identity.ids, "id") | dict.fromkeys(self.identity.name, "person")
        if self.block.layout == "long":
            roles |= dict(zip(self.block.columns, ("job", "rank"), strict=False))
        else:
            roles |= {c: "choice" for block in (self.block.columns, *self.block.fallbacks) for c in block}
        view.layout, view.roles = self.block.layout, [roles.get(c, "") for c in range(len(view.headings))]


def candidates(
    table: Table, identity: Identity, known: Names, only: list[int] | None = None
) -> list[Candidate]:
    """Every reading that the table allows, likeliest first."""
    free = only or [
        c
        for c in range(table.width)
        if c not in identity.columns
        and not (role_of(table, c) and not known.same(table.headings[c]))
        and not table.says(c, words.BOOKKEEPING)
        and not (
            table.mostly(c, is_time) and not table.says(c, words.CHOICE) and not known.share(table.values(c))
        )
        and (c != identity.time or table.says(c, words.CHOICE))
    ]
    found = [*long.by_headings(table, free, identity, known), *long.by_shape(table, known)]
    if not identity.name and not only and free and not _asks(table, first := free[0]):
        first = next((c for c in free if table.values(c)), first)
        free = [c for c in free if c != first or _asks(table, c)]
    found += [
        *layouts.choice_blocks(table, free),
        *layouts.question_grids(table, free),
        *layouts.plain_grid(table, free, known),
        *layouts.one_cell(table, free, known),
        *layouts.shared_values(table, free),
    ]
    for candidate in found:
        question = words.plain(candidate.question)
        candidate.score += bool(words.JOB.search(question)) - 0.7 * bool(words.GROUP.search(question))
        if candidate.layout == "grid":
            candidate.score += 0.7 * bool(words.CHOICE.search(question) or words.RANK.search(question))
        if words.REFUSAL.search(question) and candidate.layout != "grid":
            candidate.score -= 4
        if known:
            jobs = candidate.items or [
                v
                for c in candidate.columns[: 1 if candidate.layout == "long" else 3]
                for v in table.values(c)
            ]
            candidate.score += 3 * (known.share(jobs[:500]) > 0.3 or _share_of(known, jobs) > 0.5)
        if candidate.person and identity.name and candidate.person[0] not in identity.columns:
            candidate.score -= 10
    return sorted(found, key=lambda candidate: -candidate.score)


def _share_of(known: Names, jobs: list[str]) -> float:
    return len({known.find(job) for job in set(jobs)} - {None}) / len(known)


def _asks(table: Table, column: int) -> bool:
    heading = table.headings[column]
    found = layouts.position_of(heading)
    return bool(found and found[2]) or layouts.split_heading(heading)[1] != heading


def find_mapping(table: Table, known: Names, context: ReadContext) -> Mapping:
    options = context.options
    identity = find_identity(table, context)
    if options.job_column or options.rank_column or options.layout == "long":
        block = _given_long(table, identity, known, context)
    elif options.choice_columns:
        block = _given_columns(table, identity, known, context)
    else:
        block = _choose(table, candidates(table, identity, known), context)
    taken = {c for columns in (block.columns, *block.fallbacks) for c in columns}
    if not options.person_columns:
        identity.name = [c for c in identity.name if c not in taken]
        identity.ids = [c for c in identity.ids if c not in taken]
    if not identity.name:
        column = first_free_column(table, taken)
        if column is None and block.layout == "long":
            column = next((c for c in table.filled if c not in taken), None)
        identity.name = block.person or ([] if column is None else [column])
    if block.layout == "grid" and not options.choice_columns:
        for c in sorted(set(range(min(taken), max(taken))) - taken - set(identity.columns)):
            if table.values(c) and not table.says(c, words.BOOKKEEPING):
                context.repair(
                    "skipped", f"{table.label(c)} lies among the places, and is not read as one", table.place
                )
    return Mapping(identity, block)


def _choose(table: Table, found: list[Candidate], context: ReadContext) -> Candidate:
    wanted = context.options.layout
    found = [candidate for candidate in found if wanted in (None, candidate.layout) and candidate.score > 0]
    if not found:
        headings = f" under the headings {table.labels(table.filled)}" if table.header_row else ""
        message = (
            f"no choices were found{headings}. Expected a column for each choice or each place, a row for "
            "each choice, or a ranking in one cell; say which columns hold them (--choice-columns)"
        )
        raise InputError(Problem(message, table.place, table.header_row or None))
    best = found[0]
    if not wanted and _numbers_may_be_either(table, best):
        choices = {
            "grid": "they are ranks or scores of the place above",
            "choices": "they are places’ numbers",
        }
        context.ask("layout", f"What are the numbers in {table.labels(best.columns)}?", choices, table.place)
    rivals = [best]
    for other in found[1:]:
        apart = all(set(other.columns).isdisjoint(rival.columns) for rival in rivals)
        if apart and other.score >= 3 and "long" not in (other.layout, best.layout):
            rivals.append(other)
    if best.layout == "choices" and _are_branches(
        table, branches := [r for r in rivals if r.layout == "choices"]
    ):
        best.fallbacks = [branch.columns for branch in branches[1:]]
        rivals = [rival for rival in rivals if rival is best or rival.layout != "choices"]
    if len(rivals) > 1:
        choices = {reference(rival.columns): table.labels(rival.columns) for rival in rivals}
        text = "More than one question could hold the choices. Which is to be allocated?"
        if best.score - rivals[1].score < 0.5:
            context.ask("choice_columns", text, choices, table.place)
        context.assume("choice_columns", text, choices, table.place, reference(best.columns))
    return best


def _are_branches(table: Table, blocks: list[Candidate]) -> bool:
    """A form that sends each person to one of several pages of choices."""
    return len(blocks) > 1 and all(
        sum(any(cells[c] for c in block.columns) for block in blocks) <= 1 for _, cells in table.rows
    )


def _numbers_may_be_either(table: Table, best: Candidate) -> bool:
    """Under `1, 2, 3` or `Project 1, Project 2`, numbers may be ranks, or the places chosen."""
    if best.layout not in ("grid", "choices") or not all(
        table.mostly(c, is_rating) for c in best.columns if table.values(c)
    ):
        return False
    rows = [[number(cells[c]) for c in best.columns] for _, cells in table.sample]
    lists = [[value for value in row if value is not None] for row in rows]
    could_be_places = all(value.is_integer() for row in lists for value in row) and (
        sum(len(set(row)) == len(row) for row in lists) >= 0.7 * len(lists)
    )
    if best.layout == "choices":
        if not table.header_row and not could_be_places:
            message = "this looks like a grid of ranks or scores, but no row names the places"
            raise InputError(Problem(message, table.place))
        return False
    at = [layouts.position_of(table.headings[c]) for c in best.columns]
    if not could_be_places or [found and found[0] for found in at] != list(range(1, len(at) + 1)):
        return False
    if any(row[: len(values)] != values for row, values in zip(rows, lists, strict=True)) or not any(lists):
        return False  # Choices leave no gaps.
    if words.SCORE.search(words.plain(f"{best.question} {table.context}")):
        return False
    bare = all(number(table.headings[c]) is not None for c in best.columns)
    return (bare and "\\" not in best.question) or max(max(row, default=0) for row in lists) > max(
        len(at), 10
    )


def _given_columns(table: Table, identity: Identity, known: Names, context: ReadContext) -> Candidate:
    columns, layout = table.find(context.options.choice_columns), context.options.layout
    for candidate in candidates(table, identity, known, columns):
        if (
            set(candidate.columns) == set(columns)
            and layout in (None, candidate.layout)
            and not candidate.person
        ):
            # The page lists columns from left to right; their headings know the order better.
            if candidate.layout == "choices" and columns != sorted(columns):
                candidate.columns = columns
            if candidate.layout != "long":
                return candidate
    if layout == "grid" and not all(table.headings[c] for c in columns):
        raise InputError(
            Problem("in a grid, each column needs the name of its place as a heading", table.place)
        )
    items = [as_name(layouts.split_heading(table.headings[c])[1]) for c in columns]
    question = " ".join(dict.fromkeys(layouts.split_heading(table.headings[c])[0] for c in columns))
    return Candidate(layout or "choices", columns, 0, question, items)


def _given_long(table: Table, identity: Identity, known: Names, context: ReadContext) -> Candidate:
    options = context.options
    guess = next(
        (c for c in candidates(table, identity, known) if c.layout == "long"), Candidate("long", [], 0)
    )
    job = table.find([options.job_column])[:1] if options.job_column else guess.columns[:1]
    rank = table.find([options.rank_column])[:1] if options.rank_column else guess.columns[1:]
    if not job:
        choices = {reference([c]): table.label(c) for c in table.filled[:20] if c not in identity.name}
        context.ask("job_column", "Which column holds the place chosen?", choices, table.place)
    columns = list(dict.fromkeys(job + rank))
    question = " ".join(table.headings[c] for c in columns[1:])
    return Candidate("long", columns, 0, question, person=[c for c in guess.person if c not in columns])
