"""A result as one self-contained HTML page, laid out for paper."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from html import escape

from solver.reports import lotteries, tables, votes
from solver.reports.report import Extras, Report
from solver.reports.wording import Verdict
from solver.spreadsheet import Cell, Table
from solver.wording import ordinal

RANKS_CHARTED = 10
STYLE = """
@page { margin: 18mm }
body { font: 10.5pt/1.45 system-ui, sans-serif; color: #1b2130; background: #fff; max-width: 52rem;
       margin: 2rem auto; padding: 0 1rem; overflow-wrap: break-word }
h1 { font-size: 20pt; line-height: 1.2; margin: 0 0 1rem }
h2 { font-size: 12.5pt; margin: 1.8rem 0 .5rem; break-after: avoid }
.verdict { border-left: 4px solid #1d5c4d; padding: .1rem 1rem }
.verdict strong { font-size: 13pt }
.hint { color: #555d70 }
table { border-collapse: collapse; width: 100%; font-variant-numeric: tabular-nums }
th, td { text-align: left; vertical-align: top; padding: .22rem .7rem .22rem 0;
         border-bottom: 1px solid #d9dde6 }
thead th { border-bottom: 1.5px solid #1b2130 }
tr { break-inside: avoid }
dl { display: grid; grid-template-columns: max-content 1fr; gap: .15rem 1.2rem; margin: 0 }
dt { color: #555d70 } dd { margin: 0; min-width: 0 }
.bars th { width: 9rem; font-weight: normal } .bars td:nth-child(2) { width: 4rem; text-align: right }
.bars th, .bars td { border: 0; vertical-align: middle } svg { display: block; fill: #1d5c4d }
@media screen { .wide { overflow-x: auto } }
@media print { body { margin: 0; padding: 0; max-width: none } .screen { display: none } }
"""
TERMS = (
    "In a vote between two allocations, each voter backs the one that gives them more, or abstains. "
    "The margin is the most votes by which any other allocation would beat this one: 0 means popular. "
    "The factor is the highest ratio of votes for another allocation to votes for this one. Rank 1 is best."
)


def to_html(report: Report) -> bytes:
    """The `report` as a page that needs no other file."""
    return _page(report.title, report.verdict, [text for _, text in report.remarks()], _body(report))


def tables_page(title: str, verdict: Verdict, shown: Iterable[Table]) -> bytes:
    """A page like a report's, with this `title` and `verdict` above the tables `shown`."""
    body = (line for table in shown for line in _table(table, blank="–"))
    return _page(title, verdict, [note["text"] for note in verdict.notes], body)


def _page(title: str, verdict: Verdict, remarks: Iterable[str], body: Iterable[str]) -> bytes:
    lines = [
        '<!doctype html><html lang="en"><head><meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        '<link rel="icon" href="data:,">',
        f"<title>{escape(title)}: result</title><style>{STYLE}</style></head><body><main>",
        '<p class="hint screen">To print this report or save it as PDF, press Ctrl+P (⌘P on a Mac).</p>',
        f"<h1>{escape(title)}</h1>",
        f'<div class="verdict"><p><strong>{escape(verdict.headline)}</strong></p>',
        *(f"<p>{escape(text)}</p>" for text in (verdict.detail, *remarks)),
        "</div>",
        *body,
        "</main></body></html>",
    ]
    return "\n".join(lines).encode("utf-8", "replace")


def _body(report: Report) -> Iterator[str]:
    yield "<h2>How it was made</h2><dl>"
    yield from (f"<dt>{escape(label)}</dt><dd>{escape(value)}</dd>" for label, value in report.facts())
    yield "</dl>"
    report = replace(report, extras=Extras())
    # A lottery's chances fill pages, so they come after the allocation that was drawn.
    of_lottery = lotteries.tables(report)
    for table in filter(None, [tables.rules(report), *of_lottery[:-1]]):
        yield from _table(table)
    if report.answer:
        yield from _table(tables.checks(report))
        yield f'<p class="hint">{TERMS}</p>'
        yield from _table(votes.tallies(votes.ballots(report)))
        yield from _ranks(report)
        yield from _table(tables.people(report), blank="–")
    if of_lottery:
        yield from _table(of_lottery[-1])


def _table(table: Table, blank: str = "") -> Iterator[str]:
    def text(cell: Cell) -> str:
        return f'<span class="hint">{blank}</span>' if cell is None else escape(str(cell))

    yield f"<h2>{escape(table.title)}</h2>"
    yield '<div class="wide" tabindex="0"><table><thead><tr>'
    yield "".join(f'<th scope="col">{escape(heading)}</th>' for heading in table.headings)
    yield "</tr></thead><tbody>"
    for row in table.rows:
        yield "<tr>" + "".join(f"<td>{text(cell)}</td>" for cell in row) + "</tr>"
    yield "</tbody></table></div>"


def _ranks(report: Report) -> Iterator[str]:
    allocation = report.allocation
    for version, name in enumerate(report.names):
        counts = allocation.rank_counts(version)
        bars = [(f"{ordinal(rank)} choice", people) for rank, people in enumerate(counts[:RANKS_CHARTED], 1)]
        if counts[RANKS_CHARTED:]:
            bars.append(("Lower", sum(counts[RANKS_CHARTED:])))
        leftovers, assigned = int((allocation.leftover_of >= 0).sum()), allocation.placed - sum(counts)
        bars += [bar for bar in (("Assigned", assigned), ("Leftover seat", leftovers)) if bar[1]]
        bars.append(("No place", len(allocation.agents) - allocation.placed - leftovers))
        longest = max(1, *(people for _, people in bars))
        where = f" in {escape(name)}" if len(report.names) > 1 else ""
        yield f'<h2>Ranks obtained{where}</h2><table class="bars">'
        for label, people in bars:
            bar = f'<rect width="{100 * people / longest:.1f}%" height="12" rx="2"/>'
            yield f'<tr><th scope="row">{label}</th><td>{people:,}</td>'
            yield f'<td><svg width="100%" height="12" aria-hidden="true">{bar}</svg></td></tr>'
        yield "</table>"
