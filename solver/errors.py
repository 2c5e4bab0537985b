"""The errors that the solver raises on purpose."""

from collections.abc import Iterable
from dataclasses import asdict, dataclass

SHOWN = 20


@dataclass(frozen=True)
class Problem:
    """One fault in the input: its cause and, where known, its place."""

    message: str
    place: str = ""
    line: int | None = None

    def __str__(self) -> str:
        where = [part for part in (self.place, f"line {self.line}" if self.line else "") if part]
        return f"{', '.join(where)}: {self.message}" if where else self.message

    def to_dict(self) -> dict[str, str | int | None]:
        """The message, place and line, by name."""
        return asdict(self)


class InputError(ValueError):
    """Input that cannot be used. `problems` lists every offender; the text shows the first few."""

    def __init__(self, problems: str | Problem | Iterable[Problem]) -> None:
        if isinstance(problems, str):
            problems = Problem(problems)
        self.problems = [problems] if isinstance(problems, Problem) else list(problems)
        lines = [str(problem) for problem in self.problems[:SHOWN]]
        if len(self.problems) > SHOWN:
            lines.append(f"… and {len(self.problems) - SHOWN:,} more")
        super().__init__("\n".join(lines))


class Cancelled(Exception):
    """The caller's `cancelled` function asked the solver to stop."""


class CheckFailed(RuntimeError):
    """An answer failed the independent check. This is a bug, and the answer is withheld."""
