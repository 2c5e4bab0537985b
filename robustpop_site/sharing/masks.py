"""A result with people's names taken out.

Names become numbers drawn by lot, and every list is put in the order of those numbers, because the order
of an alphabetical file would give the names away. What is left is a whole instance and a whole solution,
so nothing that is computed from them (a search, a sort, an error, a file) can hold a real name.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from hashlib import blake2b
from itertools import chain
from typing import Any

import numpy as np

from solver import Instance, reason_text
from solver.model import Ints, pick

# Only what is named here passes, so a key that the solver gains later stays hidden until it is added.
SOLUTION_KEYS = (
    *("status", "goal", "model", "seed", "solver_version", "size", "largest", "time_limited"),
    *("method", "choice", "stability"),
)
REPORT_KEYS = ("feasible", "popular", "margin", "factor", "stable", "blocking_pairs")


class Aliases:
    """The public names of one side, and their public order."""

    def __init__(
        self,
        sides: Iterable[Sequence[str]],
        word: str,
        lot: bytes,
        secret: Callable[[str], bool] = lambda name: True,
    ) -> None:
        hidden: list[str] = []
        kept: list[str] = []
        for name in dict.fromkeys(chain.from_iterable(sides)):
            (hidden if secret(name) or name.startswith(word) else kept).append(name)
        self.alias = {name: name for name in sorted(kept, key=lambda name: (len(name), name))}
        hidden.sort(key=lambda name: blake2b(name.encode(), key=lot, digest_size=16).digest())
        self.alias.update((name, f"{word} {number}") for number, name in enumerate(hidden, 1))
        self._position = {name: position for position, name in enumerate(self.alias)}

    def __getitem__(self, name: str) -> str:
        return self.alias[name]

    def order(self, names: Sequence[str]) -> Ints:
        """The positions in `names`, in public order."""
        return np.argsort(np.fromiter(map(self._position.__getitem__, names), np.int64, len(names)))

    def of(self, names: Iterable[str]) -> list[str]:
        """Their aliases, in public order."""
        return [self.alias[name] for name in sorted(names, key=self._position.__getitem__)]

    def keyed(self, pairs: Iterable[Sequence[Any]]) -> list[tuple[str, Any]]:
        """(name, value) pairs under their aliases, in public order."""
        return [
            (self.alias[name], value) for name, value in sorted(pairs, key=lambda p: self._position[p[0]])
        ]


class Mask:
    """`lot` is the secret that the numbers are drawn from. `secret_places` are hidden; None means all."""

    def __init__(
        self, versions: Sequence[Instance], *, lot: bytes, secret_places: Iterable[str] | None
    ) -> None:
        secret = set(secret_places or ())
        self.agents = Aliases((version.agents for version in versions), "Person", lot + b"a")
        self.groups = Aliases((version.groups for version in versions), "Group", lot + b"g")
        self.jobs = Aliases(
            (version.jobs for version in versions),
            "Hidden place",
            lot + b"j",
            lambda name: secret_places is None or name in secret,
        )

    def instance(self, version: Instance) -> Instance:
        agents, jobs = self.agents.order(version.agents), self.jobs.order(version.jobs)
        groups, rankings = self.groups.order(version.groups), version.rankings
        return Instance(
            model=version.model,
            agents=tuple(self.agents.of(version.agents)),
            jobs=tuple(self.jobs.of(version.jobs)),
            groups=tuple(self.groups.of(version.groups)),
            preferences=version.preferences.rearranged(agents, np.argsort(jobs)),
            rankings=None if rankings is None else rankings.rearranged(jobs, np.argsort(agents)),
            capacity=version.capacity[jobs],
            group_of=pick(np.argsort(groups), version.group_of[jobs], -1),
            group_capacity=version.group_capacity[groups],
        )

    def pairs(self, pairs: Iterable[Sequence[Any]]) -> list[tuple[str, Any]]:
        """(person, place) pairs; the place may be None."""
        return [(agent, None if job is None else self.jobs[job]) for agent, job in self.agents.keyed(pairs)]

    def solution(self, solution: Mapping[str, Any], version_names: Sequence[str]) -> dict[str, Any]:
        fallback, reason, certificate = (solution.get(key) for key in ("fallback", "reason", "certificate"))
        plain = ("size", "worst_margin", "lower_bound", "largest", "method")
        return {
            **{key: solution.get(key) for key in SOLUTION_KEYS},
            **self._answer(solution),
            "fallback": fallback and {**{key: fallback.get(key) for key in plain}, **self._answer(fallback)},
            "reason": reason and self._reason(reason, version_names),
            "certificate": certificate and self._certificate(certificate),
        }

    def _matching(self, matching: Mapping[str, str] | None) -> dict[str, str] | None:
        return None if matching is None else dict(self.pairs(matching.items()))

    def _answer(self, answer: Mapping[str, Any]) -> dict[str, Any]:
        reports = answer.get("versions")
        return {
            "matching": self._matching(answer.get("matching")),
            "versions": reports
            and [
                {
                    **{key: report.get(key) for key in REPORT_KEYS},
                    "rival": self._matching(report.get("rival")),
                    "problems": [],
                }
                for report in reports
            ],
        }

    def _reason(self, reason: Mapping[str, Any], version_names: Sequence[str]) -> dict[str, Any]:
        # A long reason has options for only the first people in the file, which would mark them out.
        options = reason["options"] if len(reason["options"]) == len(reason["agents"]) else []
        masked = {
            **{key: reason[key] for key in ("kind", "goal", "seats", "versions")},
            "agents": self.agents.of(reason["agents"]),
            "jobs": self.jobs.of(reason["jobs"]),
            "groups": self.groups.of(reason["groups"]),
            "options": [[agent, self.jobs.of(jobs)] for agent, jobs in self.agents.keyed(options)],
            "pins": self.pairs(reason["pins"]),
            "bans": self.pairs(reason["bans"]),
        }
        return {"text": reason_text(masked, version_names), **masked}

    def _certificate(self, certificate: Mapping[str, Any]) -> dict[str, Any]:
        """Its lists of numbers run beside its lists of names, so they move together."""
        masked = {key: certificate[key] for key in ("kind", "top") if key in certificate}
        masked["versions"] = [{} for _ in certificate["versions"]]
        for side, key in (("agents", "agent_values"), ("jobs", "job_levels"), ("groups", "group_levels")):
            if side in certificate:
                aliases: Aliases = getattr(self, side)
                masked[side], order = aliases.of(certificate[side]), aliases.order(certificate[side])
                for version, entry in zip(masked["versions"], certificate["versions"], strict=True):
                    version[key] = np.array(entry[key], np.int64)[order].tolist()
        return masked
