"""What the reader gives back: the instance, its repairs, and the questions that it met."""

import shlex
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NoReturn

from solver.errors import InputError, Problem
from solver.formats.options import Limits, Options
from solver.model.instance import Instance
from solver.model.instance_data import Ranking
from solver.wording import counted, people

KEPT_OF_A_KIND = 20_000

#: Each kind of repair, with its heading.
REPAIRS = {
    "not-modelled": "Not modelled",
    "missing-capacity": "Places missing from the capacities",
    "answered-twice": "People who answered twice",
    "repeated-choice": "Choices given twice",
    "no-choices": "People with no choices",
    "one-sided-pair": "Pairs that only one side lists",
    "unknown-name": "Names that match nothing",
    "spelling": "Spellings taken as the same",
    "person-name": "People named by us",
    "unreadable-cell": "Cells left out",
    "skipped": "Rows, columns and sheets left out",
    "caution": "Worth knowing",
}


def listing(names: Iterable[object], shown: int = 5) -> str:
    """So many of the `names` as are `shown`, in quotes, and how many more there are."""
    items = list(names)
    text = ", ".join(quoted(name) for name in items[:shown])
    return f"{text} and {len(items) - shown:,} more" if len(items) > shown else text


def quoted(name: object) -> str:
    """The `name` in quotation marks, cut short if it is long."""
    text = str(name)
    return f"“{text if len(text) <= 120 else text[:119] + '…'}”"


def lower_quota(name: str, least: object) -> str:
    """The statement that `name` needs at `least` so many people."""
    return f"{quoted(name)} has a lower quota (minimum) of {least}"


def shown_list(person: str, choices: Ranking, most: int = 5) -> str:
    """A `person` and at `most` so many of their `choices`: `Ada: 1 Robot, 2 Bridge = Garden`."""
    ties = [[tie] if isinstance(tie, str) else tie for tie in choices]
    parts = [
        " = ".join([*map(_short, tie[:3]), *[f"{len(tie) - 3:,} more"] * (len(tie) > 3)])
        for tie in ties[:most]
    ]
    ranked = [f"{rank} {part}" for rank, part in enumerate(parts, 1)] + ["…"] * (len(ties) > most)
    return f"{_short(person)}: {', '.join(ranked) or 'no choices'}"


def _short(name: str) -> str:
    return " ".join((name if len(name) <= 40 else name[:39] + "…").split())


@dataclass(frozen=True)
class Preview:
    """The first people's `lists` if a question's answer is `value`, and the `evidence` on that reading."""

    value: str
    lists: tuple[str, ...] = ()
    evidence: tuple[str, ...] = ()


@dataclass(frozen=True)
class CellAccount:
    """What became of a table's `filled` cells. The three other counts add up to that."""

    place: str
    filled: int
    used: int
    carried: int
    reported: int


@dataclass(frozen=True)
class Repair:
    """Something that the reader mended, left out or wants known. `suggestion` fits `Options.same_job`."""

    kind: str
    message: str
    place: str = ""
    line: int | None = None
    suggestion: tuple[str, str] | None = None

    def __str__(self) -> str:
        return str(Problem(self.message, self.place, self.line))


@dataclass(frozen=True)
class Question:
    """A point that the file leaves open, settled by the option `key`.

    `answer` is None while it is open; `assumed` says that the reader chose it. With `ordered`, the
    answer is a selection of the choices, best first.
    """

    key: str
    text: str
    choices: tuple[tuple[str, str], ...]
    place: str = ""
    answer: str | tuple[str, ...] | None = None
    assumed: bool = False
    ordered: bool = False
    previews: tuple[Preview, ...] = ()

    @property
    def flag(self) -> str:
        """The command line's name for the option."""
        return "--" + self.key.replace("_", "-")

    def setting(self, value: str) -> str:
        """The flag with the answer `value`, as it is typed in a shell."""
        return f"{self.flag} {shlex.quote(value)}"

    def advice(self) -> str:
        """The flags that would settle the question, or change its answer."""
        if self.ordered:
            words = ",".join(self.answer or (value for value, _ in self.choices))
            return f'{self.flag} "{words}" (only the acceptable answers, best first)'
        return " or ".join(
            f"{self.setting(value)} ({label})" for value, label in self.choices if value != self.answer
        )

    def __str__(self) -> str:
        if self.answer is None:
            return f"{self.text} Say {self.advice()}."
        taken = ", ".join(self.answer) if isinstance(self.answer, tuple) else dict(self.choices)[self.answer]
        return f"{self.text} Taken as: {taken}. To change that, say {self.advice()}."


@dataclass
class TableView:
    """The top of a table, and what each column was taken for.

    The table `holds` choices, places, rankings or people, or nothing that was read.
    """

    sheet: str | None
    sheets: list[str]
    header_row: int
    headings: list[str]
    rows: list[tuple[int, list[str]]]
    layout: str | None = None
    roles: list[str] = field(default_factory=list)
    place: str = ""
    holds: str = "choices"


@dataclass
class Extras:
    """The user's other columns, to carry along into results."""

    columns: list[str] = field(default_factory=list)
    rows: dict[str, list[str]] = field(default_factory=dict)


@dataclass
class Findings:
    """All that a reading found besides the instance. `counts` goes on where `repairs` is cut short."""

    format: str = ""
    description: str = ""
    repairs: list[Repair] = field(default_factory=list)
    counts: Counter[str] = field(default_factory=Counter)
    questions: list[Question] = field(default_factory=list)
    table: TableView | None = None
    side_tables: list[TableView] = field(default_factory=list, kw_only=True)
    cells: list[CellAccount] = field(default_factory=list, kw_only=True)


@dataclass
class Reading(Findings):
    """An instance, and how it was arrived at."""

    instance: Instance = field(kw_only=True)
    extras: Extras = field(default_factory=Extras)

    @property
    def first_list(self) -> str:
        """The first person and the start of their list, or nothing if there are no people."""
        instance = self.instance
        return shown_list(instance.agents[0], instance.agent_list(0)) if instance.agents else ""

    @property
    def summary(self) -> str:
        """What was read, in one line: how many people and places, and the first person's list."""
        size = f"{people(len(self.instance.agents))} and {counted(len(self.instance.jobs), 'place')}"
        return ". ".join(filter(None, (size, self.first_list)))


class ReadError(InputError):
    """A file that could not be read. `findings` holds what was understood, and any open question."""

    def __init__(self, problems: Iterable[Problem], findings: Findings) -> None:
        super().__init__(problems)
        self.findings = findings

    @property
    def question(self) -> Question | None:
        """The question that stopped the reading, if one did."""
        return next((q for q in self.findings.questions if q.answer is None), None)


class ReadContext:
    """One reading in progress: its options and limits, and what has been found so far."""

    def __init__(self, options: Options | None = None, limits: Limits | None = None) -> None:
        self.options = options or Options()
        self.limits = limits or Limits()
        self.findings = Findings()

    def repair(
        self,
        kind: str,
        message: str,
        place: str,
        line: int | None = None,
        suggestion: tuple[str, str] | None = None,
    ) -> None:
        """Record a `Repair`, whose fields these arguments are."""
        self.findings.counts[kind] += 1
        if self.findings.counts[kind] <= KEPT_OF_A_KIND:
            self.findings.repairs.append(Repair(kind, message, place, line, suggestion))

    def decide(
        self, key: str, text: str, choices: Mapping[str, str], place: str, default: str | None = None
    ) -> str:
        """The user's answer; else the default, on record as an assumption; else stop and ask.

        Args:
            key: The option that settles the question.
            text, place: The question, and the file that raises it.
            choices: Each answer, with what it means.
            default: The answer that the file points to, if any.

        Raises:
            InputError: The question is open.
        """
        given = getattr(self.options, key)
        answer = default if given is None else str(given)
        offered = dict(choices) if answer is None or answer in choices else {answer: answer, **choices}
        self._record(Question(key, text, tuple(offered.items()), place, answer, assumed=given is None))
        return str(answer)

    def assume(
        self,
        key: str,
        text: str,
        choices: Mapping[str, str],
        place: str,
        answer: str,
        previews: tuple[Preview, ...] = (),
    ) -> None:
        """Record that `answer` is assumed, with any `previews`. The other arguments are those of `decide`."""
        self._record(Question(key, text, tuple(choices.items()), place, answer, True, previews=previews))

    def ask(
        self, key: str, text: str, choices: Mapping[str, str], place: str, previews: tuple[Preview, ...] = ()
    ) -> NoReturn:
        """Stop and ask, with any `previews`, by raising `InputError`. The rest is as for `decide`."""
        self._stop(Question(key, text, tuple(choices.items()), place, previews=previews))

    def arrange(
        self, key: str, text: str, labels: Sequence[str], place: str, default: Sequence[str] | None = None
    ) -> tuple[str, ...]:
        """As `decide`, with its other arguments, for putting `labels` in order."""
        given: tuple[str, ...] = getattr(self.options, key)
        answer = given or (None if default is None else tuple(default))
        choices = tuple((label, label) for label in labels)
        self._record(Question(key, text, choices, place, answer, assumed=not given, ordered=True))
        return answer or ()

    def _record(self, question: Question) -> None:
        if question.answer is None:
            self._stop(question)
        if all((q.key, q.place) != (question.key, question.place) for q in self.findings.questions):
            self.findings.questions.append(question)

    def _stop(self, question: Question) -> NoReturn:
        self.findings.questions.append(question)
        raise InputError(Problem(str(question), question.place))

    def finish(self, instance: Instance, extras: Extras) -> Reading:
        """The reading of `instance`, with its `extras` and all that was found."""
        return Reading(**vars(self.findings), instance=instance, extras=extras)


class TrialContext(ReadContext):
    """For trying a reading out: an open question gets its first answer, so that there are lists to judge."""

    def decide(
        self, key: str, text: str, choices: Mapping[str, str], place: str, default: str | None = None
    ) -> str:
        """As `ReadContext.decide`, with the first of the `choices` where there is no `default`."""
        return super().decide(key, text, choices, place, default or next(iter(choices)))

    def arrange(
        self, key: str, text: str, labels: Sequence[str], place: str, default: Sequence[str] | None = None
    ) -> tuple[str, ...]:
        """As `ReadContext.arrange`, with the `labels` as they stand where there is no `default`."""
        return super().arrange(key, text, labels, place, labels if default is None else default)
