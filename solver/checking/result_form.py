"""The JSON shapes of what `solve` and `check` return. docs/python.md says what each key means.

A key is `NotRequired` if it is present only where it applies, or if older stored results lack it.
"""

from typing import Literal, NotRequired, TypedDict

from solver.checking.draws import LotteryDocument

NamedMatching = dict[str, str]
"""Each placed agent's job."""


class ReportDocument(TypedDict):
    """A matching in one version."""

    feasible: bool
    popular: bool
    margin: int | None
    factor: str | None
    stable: bool | None
    rival: NamedMatching | None
    blocking_pairs: int | None
    problems: list[str]


class CheckDocument(TypedDict):
    versions: list[ReportDocument]


class VersionCertificate(TypedDict, total=False):
    """One version's numbers, in the order of the certificate's names."""

    job_levels: list[int]
    group_levels: list[int]
    root_level: int
    out_level: int
    agent_values: list[int]
    group_prices: list[int]
    out_price: int


class CertificateDocument(TypedDict):
    """Levels have `top`, `jobs` and `groups`, and a witness has `agents`, and `groups` if any has a price."""

    kind: str
    top: NotRequired[int]
    jobs: NotRequired[list[str]]
    groups: NotRequired[list[str]]
    agents: NotRequired[list[str]]
    place: NotRequired[str]
    versions: list[VersionCertificate]


class RuleChange(TypedDict):
    """Set the `rule` of the job or group called `name` to `value`."""

    side: Literal["jobs", "groups"]
    name: str
    rule: Literal["minimum", "capacity"]
    value: int


class ReasonDocument(TypedDict):
    """Why there is no answer. `text` is made from the other keys alone."""

    text: str
    kind: str
    goal: str
    agents: list[str]
    jobs: list[str]
    groups: list[str]
    seats: int
    options: list[list[str | list[str]]]
    versions: list[int]
    pins: list[list[str | None]]
    bans: list[list[str | None]]
    place: NotRequired[str]
    placed: NotRequired[int]
    closed: NotRequired[list[str]]
    leftovers: NotRequired[bool]
    available: NotRequired[int]
    changes: NotRequired[list[RuleChange]]


class MethodDocument(TypedDict):
    name: str
    text: str


class ChoiceDocument(TypedDict):
    prefer: str
    exact: bool


class StabilityDocument(TypedDict):
    longest_tie: int
    factor: str
    within_bound: bool
    price_bound: int | None


class AnswerDocument(TypedDict):
    matching: NamedMatching
    size: int
    versions: list[ReportDocument]


class FallbackDocument(AnswerDocument):
    worst_margin: int
    lower_bound: int
    largest: bool
    method: MethodDocument
    stalled: NotRequired[bool]
    digest: NotRequired[str]


class ExtraSeatsDocument(TypedDict):
    """So many `seats` in all would give a popular matching. Each entry is a name and its number of them."""

    seats: int
    jobs: list[list[str | int]]
    groups: list[list[str | int]]
    fewest: bool


class ResultDocument(TypedDict):
    """What `Solution.to_dict` returns."""

    status: str
    matching: NamedMatching | None
    size: int | None
    versions: list[ReportDocument] | None
    reason: ReasonDocument | None
    fallback: FallbackDocument | None
    goal: str
    model: str
    largest: bool
    choice: ChoiceDocument
    stability: StabilityDocument | None
    method: MethodDocument
    time_limited: bool
    seed: int | str
    solver_version: str
    certificate: CertificateDocument | None
    place: NotRequired[str]
    most: NotRequired[int | None]
    closed: NotRequired[list[str]]
    closed_proved: NotRequired[bool | None]
    leftovers: NotRequired[NamedMatching]
    popular_against_all: NotRequired[bool | None]
    extra_seats: NotRequired[ExtraSeatsDocument | None]
    lottery: NotRequired[LotteryDocument | None]
