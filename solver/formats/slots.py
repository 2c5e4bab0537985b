"""A file that holds several time slots, read once for each.

The reader takes one slot at a time, and asks which: a day's rows, a sheet, a block of choice columns, or a
column of seats. Here each answer to that question is a time slot, and the other tables follow its name.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace

from solver.errors import Problem
from solver.formats.options import Options
from solver.formats.report import Findings, Question, ReadError, Reading, Repair, listing, quoted
from solver.model.instance import Instance

MOST_SLOTS = 100
_DIVIDING = ("sheet", "choice_columns", "day", "capacity_column")
_FOLLOWING = ("day", "capacity_column")

Answers = dict[str, str | tuple[str, ...]]


@dataclass(frozen=True)
class Slot:
    """One time slot of a file: its `name`, the `answers` that pick it out as options, and its `reading`."""

    name: str
    answers: Answers
    reading: Reading


def offered_slots(question: Question, findings: Findings) -> dict[str, str]:
    """Each answer to `question`, by the name of the time slot that it would be. Empty if they are no slots.

    `findings` are those of the reading that raised it. An answer that the reader could assume is taken for
    a slot only if the names speak of days or sessions, and so is a column of seats.
    """
    if question.key not in _DIVIDING or not (question.answer is None or question.assumed):
        return {}
    from solver.formats.tables import slot_names, words  # The table reader loads slowly.

    named = slot_names.named_answers(question, findings)
    doubtful = question.answer is not None or question.key == "capacity_column"
    return {} if len(named) < 2 or (doubtful and not all(map(words.is_timely, named))) else named


def read_slots(read: Callable[[Options], Reading], options: Options | None = None) -> list[Slot]:
    """Read every time slot of a file.

    Args:
        read: Reads the file under some options, as `partial(read, file, capacities=seats)` does.
        options: What holds for all the slots.

    Returns:
        The slots in the file's order. A file that has none gives one, with an empty name.

    Raises:
        ReadError: A slot has faults, or a question is open.
    """
    options = options or Options()
    first = _attempt(read, options)
    findings = first.findings if isinstance(first, ReadError) else first
    question = next((q for q in findings.questions if offered_slots(q, findings)), None)
    if question is None:
        if isinstance(first, ReadError):
            raise first
        return [Slot("", {}, first)]
    offered = offered_slots(question, findings)
    if len(offered) > MOST_SLOTS:
        raise ReadError([Problem(f"there are more than {MOST_SLOTS} time slots", question.place)], Findings())
    slots = [
        _read_slot(read, options, name, _answer(question.key, value), list(offered))
        for name, value in offered.items()
    ]
    slots.sort(key=lambda slot: _position(slot, question.key))
    listed = {person for slot in slots for person in _people(slot.reading.instance, listing=True)}
    for slot in slots:
        _leave_out_absent(slot, listed, question.place)
    read_elsewhere = [_marks(slot) for slot in slots]
    for slot in slots:
        _drop_repairs(slot.reading, lambda repair: any(is_read(repair) for is_read in read_elsewhere))
        slot.reading.questions = [q for q in slot.reading.questions if q.key not in slot.answers]
    return slots


def _attempt(read: Callable[[Options], Reading], options: Options) -> Reading | ReadError:
    try:
        return read(options)
    except ReadError as error:
        return error


def _answer(key: str, value: str) -> Answers:
    return {key: (value,) if key == "choice_columns" else value}


def _read_slot(
    read: Callable[[Options], Reading], options: Options, name: str, answers: Answers, names: list[str]
) -> Slot:
    """Each further question on days or seats is answered by the slot's name, which is one of `names`."""
    while True:
        outcome = _attempt(read, replace(options, **answers))  # type: ignore[arg-type]
        findings = outcome.findings if isinstance(outcome, ReadError) else outcome
        further = _further_answers(findings, name, names, options)
        # Where seats are given by time slot, a place that has none in this one is not on offer in it.
        if (further or "capacity_column" in answers) and options.unlisted_jobs is None:
            further["unlisted_jobs"] = "drop"
        if further.keys() <= answers.keys():
            break
        answers = further | answers
    if isinstance(outcome, Reading):
        return Slot(name, answers, outcome)
    findings.questions = [q for q in findings.questions if q.answer is None or q.key not in answers]
    raise ReadError(
        [replace(p, message=f"for {quoted(name)}, {p.message}") for p in outcome.problems], findings
    ) from outcome.__cause__


def _further_answers(findings: Findings, name: str, names: list[str], options: Options) -> Answers:
    from solver.formats.tables import slot_names  # The table reader loads slowly.

    answers: Answers = {}
    lists = findings.table.place if findings.table else None
    for question in findings.questions:
        if question.key not in _FOLLOWING or question.place == lists:
            continue
        answer = slot_names.answer_for(name, names, slot_names.named_answers(question, findings))
        if answer is not None and getattr(options, question.key) is None:
            answers[question.key] = answer
    return answers


def _position(slot: Slot, key: str) -> list[int]:
    """The reader offers its likeliest answer first, but time slots go in the order of the file."""
    from solver.formats.tables import slot_names  # The table reader loads slowly.

    answer, table = slot.answers[key], slot.reading.table
    if key == "sheet" and table:
        return [table.sheets.index(str(answer))]
    return [] if key == "day" else slot_names.columns_of("".join(answer))


def _people(instance: Instance, *, listing: bool) -> set[str]:
    """Those who list or are assigned a place, or else those who do neither."""
    starts = instance.preferences.start
    takes_part = (starts[1:] > starts[:-1]) | (instance.assigned >= 0)
    return {
        person for person, part in zip(instance.agents, takes_part.tolist(), strict=True) if part == listing
    }


def _leave_out_absent(slot: Slot, listed: set[str], place: str) -> None:
    """Blank cells in one block mean absence. Someone who chose nothing in any slot stays in them all."""
    reading = slot.reading
    absent = _people(reading.instance, listing=False) & listed
    if "choice_columns" not in slot.answers or not absent:
        return
    document = reading.instance.to_dict()
    for by_person in (document["agents"], document.get("weights", {})):
        for person in absent:
            by_person.pop(person, None)
    for ranker in (*document["jobs"].values(), *document.get("groups", {}).values()):
        if "ranking" in ranker:
            ties = [[tie] if isinstance(tie, str) else tie for tie in ranker["ranking"]]
            ranker["ranking"] = [kept for tie in ties if (kept := [p for p in tie if p not in absent])]
    names = listing(person for person in reading.instance.agents if person in absent)
    reading.instance = Instance.from_dict(document)
    _drop_repairs(reading, lambda r: r.kind == "no-choices" and r.message.partition("”")[0][1:] in absent)
    reading.repairs.append(
        Repair(
            "caution", f"taken as absent from {quoted(slot.name)}, for want of a choice in it: {names}", place
        )
    )
    reading.counts["caution"] += 1


def _marks(slot: Slot) -> Callable[[Repair], bool]:
    """Whether a warning that something was left out is about a part of the file that this `slot` reads."""
    reading, day = slot.reading, slot.answers.get("day")
    tables = [table for table in (reading.table, *reading.side_tables) if table]
    read = [
        (table.place, f"{quoted(heading)} was not read")
        for table in tables
        for heading, role in zip(table.headings, table.roles, strict=False)
        if role in ("choice", "seats")
    ]
    read += [(reading.table.place, "this sheet was not read")] if reading.table else []
    read += [(table.place, f"only the rows for {quoted(day)} were read") for table in tables if day]
    return lambda repair: any(
        repair.place == place and repair.message.startswith(text) for place, text in read
    )


def _drop_repairs(reading: Reading, unwanted: Callable[[Repair], bool]) -> None:
    reading.counts.subtract(repair.kind for repair in reading.repairs if unwanted(repair))
    reading.repairs = [repair for repair in reading.repairs if not unwanted(repair)]
