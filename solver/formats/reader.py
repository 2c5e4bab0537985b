"""The one reader behind the page, the API and the command line."""

import gc
import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import TYPE_CHECKING

from solver.errors import InputError, Problem
from solver.formats.assembly import assemble, review
from solver.formats.catalogue import Catalogue
from solver.formats.cells import fold
from solver.formats.decoding import decode
from solver.formats.detection import detect, refuse_foreign
from solver.formats.draft import Draft, Entry, Group, Job, PersonRule
from solver.formats.glasgow import read_glasgow
from solver.formats.graphmatching import read_graphmatching
from solver.formats.jsonform import Document, read_document
from solver.formats.named_lists import NamedLists
from solver.formats.names import Names
from solver.formats.options import Limits, Options, Source
from solver.formats.plaintext import read_text
from solver.formats.preflib import read_preflib
from solver.formats.report import Extras, ReadContext, ReadError, Reading
from solver.model.instance import Instance
from solver.model.instance_data import MODELS

if TYPE_CHECKING:
    from solver.formats.side_files import SideFiles

File = Source | str | os.PathLike[str]
WORKBOOK_SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_DESCRIPTIONS = {
    "json": "an instance in JSON",
    "text": "plain text lists",
    "preflib": "a PrefLib file",
    "glasgow": "a Glasgow instance",
    "graphmatching": "a GraphMatching instance",
    "graphml": "a GraphML graph",
}


def read(
    file: File,
    options: Options | None = None,
    *,
    capacities: File | Sequence[File] = (),
    job_preferences: File | None = None,
    previous: Instance | None = None,
    limits: Limits | None = None,
) -> Reading:
    """Read one version of an instance from a path or a `Source`, in any format.

    Args:
        file: The people's lists.
        options: Answers to the reader's questions, and columns named by hand.
        capacities: Files of places, supervisors, or people's priorities.
        job_preferences: A file of the places' own rankings.
        previous: An earlier version, which lends its places, rules and rankings to files that have none.
        limits: How much to take on.

    Raises:
        ReadError: An `InputError`, for bad input and for a question that `options` must settle.
    """
    context = ReadContext(options, limits)
    try:
        if context.options.model not in (None, *MODELS):
            raise InputError(f"the model must be one of {', '.join(MODELS)}")
        several = [capacities] if isinstance(capacities, Source | str | os.PathLike) else capacities
        sheets = [load(one, context) for one in several]
        rankings = None if job_preferences is None else load(job_preferences, context)
        with _collector_paused():
            return _read(load(file, context), sheets, rankings, previous, context)
    except InputError as error:
        raise ReadError(error.problems, context.findings) from error


@contextmanager
def _collector_paused() -> Iterator[None]:
    """Parsing makes millions of lists and no cycles, which the collector would walk again and again."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


def load(file: File, context: ReadContext) -> Source:
    """The bytes of `file`. Raises `InputError` if it cannot be opened, or is past the limits of `context`."""
    source = file if isinstance(file, Source) else Source.from_path(file, context.limits)
    context.limits.check_size(len(source.data), source.name)
    return source


def sniff(source: Source, context: ReadContext, given: str | None = None) -> tuple[str, str | None]:
    """The format of `source`, unless it is `given`, and its text under `context`, which a workbook lacks."""
    if source.data.startswith(WORKBOOK_SIGNATURES):
        return "table", None
    text = decode(source, context)
    kind = given or detect(text, source.suffix)
    if not given and kind in ("table", "text"):
        refuse_foreign(text, source.name)
    return kind, text


def _read(
    source: Source,
    capacities: list[Source],
    rankings: Source | None,
    previous: Instance | None,
    context: ReadContext,
) -> Reading:
    kind, text = sniff(source, context, context.options.format)
    context.findings.format, context.findings.description = kind, _DESCRIPTIONS.get(kind, "a table")
    document = Document(text, source.name, context) if kind == "json" and text else None
    if document and not capacities and not rankings and (instance := _clean_json(document, context)):
        return context.finish(instance, Extras())
    # Loading the table reader takes longer than reading a small JSON file does.
    from solver.formats import tables
    from solver.formats.side_files import Opened, SideFiles

    side = SideFiles(context)
    try:
        for file in capacities:
            side.add_capacities(Opened(file, *sniff(file, context)))
        if rankings is not None:
            side.add_rankings(Opened(rankings, *sniff(rankings, context)))
        book = tables.open_book(source, text, context) if kind == "table" or text is None else None
        if book:
            side.add_sheets(book)
        known = side.known_places()
        if book:
            main = tables.read_preferences(book, known or Names(previous.jobs if previous else ()), context)
        else:
            main = (
                read_document(document, context)
                if document
                else _parse(kind, text or "", source.name, context)
            )
        instance = _combine(main, side, previous, context)
        if book and context.options.day is not None:
            _require_day(context.options.day, context, main.place)
        side.close()
    finally:
        side.show()
    return context.finish(instance, main.extras)


def _require_day(day: str, context: ReadContext, place: str) -> None:
    """A day that picks neither rows nor a column of seats must not be passed over in silence."""
    for question in context.findings.questions:
        seats = dict(question.choices).get(str(question.answer), "") * (question.key == "capacity_column")
        if question.key == "day" or fold(day) in fold(seats):
            return
    message = "a day is given, but no column says for which day a row is; name it (--day-column)"
    raise InputError(Problem(message, place))


def _combine(main: Draft, side: "SideFiles", previous: Instance | None, context: ReadContext) -> Instance:
    sheets = side.read_places(main)
    lent = _lent(previous, main, context)
    if (
        lent
        and not any(s.jobs or s.groups for s in sheets)
        and (lent.groups or any(job.capacity != 1 or job.minimum for job in lent.jobs))
    ):
        context.repair(
            "caution", "it gives no capacities, so those of the latest version are kept", main.place
        )
        sheets.append(replace(lent, person_rules=[]))
    if lent and lent.person_rules and not any(draft.person_rules for draft in (main, *sheets)):
        message = "the priorities and assigned places are kept from the latest version"
        context.repair("caution", message, main.place)
        sheets.append(Draft(lent.place, person_rules=lent.person_rules))
    catalogue = Catalogue(main, sheets, context)
    owners = Names(
        [*catalogue.capacity, *catalogue.groups], {**catalogue.group_aliases, **catalogue.names.aliases}
    )
    ranked = side.read_rankings(main, owners) or (main if main.has_rankings else None)
    if ranked is None:
        ranked = next((sheet for sheet in (*sheets, lent) if sheet and sheet.has_rankings), None)
        if lent and ranked and ranked.place == lent.place:
            context.repair("caution", "the places’ rankings are kept from the latest version", main.place)
    return assemble(main, catalogue, ranked, context)


def _lent(previous: Instance | None, main: Draft, context: ReadContext) -> Draft | None:
    """The places of an earlier version, for a file that holds people's lists alone."""
    whole = main.closed or main.model or main.groups or any(job.capacity is not None for job in main.jobs)
    if previous is None or whole:
        return None
    draft = Draft("the latest version", exact=True)
    given = context.options.capacity
    document = previous.to_dict()
    for name, job in document["jobs"].items():
        seats = job.get("capacity", 1) if given is None else given
        draft.jobs.append(Job(name, seats, minimum=job.get("minimum"), may_close=job.get("may_close", False)))
    groups = document.get("groups", {})
    draft.groups = [Group(n, g["capacity"], g["jobs"], minimum=g.get("minimum")) for n, g in groups.items()]
    if previous.rankings is not None:
        ranking = document["jobs"].items()
        draft.rankings = NamedLists.of([Entry(n, job["ranking"]) for n, job in ranking if "ranking" in job])
    if previous.group_rankings is not None:
        draft.group_rankings = NamedLists.of(
            [Entry(name, group["ranking"]) for name, group in groups.items()]
        )
    draft.person_rules = [PersonRule(name, weight) for name, weight in document.get("weights", {}).items()]
    draft.person_rules += [PersonRule(name, job=job) for name, job in document.get("assigned", {}).items()]
    return draft


def _parse(kind: str, text: str, place: str, context: ReadContext) -> Draft:
    if kind == "graphml":
        from solver.formats.graphml import read_graphml

        return read_graphml(text, place, context)
    parsers = {"preflib": read_preflib, "glasgow": read_glasgow, "graphmatching": read_graphmatching}
    return parsers[kind](text, place, context) if kind in parsers else read_text(text, place, context)


def _clean_json(document: Document, context: ReadContext) -> Instance | None:
    """The fast path: None if the document needs repairs, or an error with its line."""
    value, options = document.value, context.options
    if document.repeats or not isinstance(value, dict) or options.capacity is not None or options.same_job:
        return None
    if value.get("model") not in MODELS or (options.model == "two-sided" and value["model"] != "two-sided"):
        return None
    try:
        instance = Instance.from_dict({**value, "model": options.model or value["model"]})
    except InputError:
        return None
    context.limits.check_count(document.place, pairs=instance.pairs, names=len(instance.agents))
    review(instance, context, (document.place, {}), (document.place, {}))
    return instance
