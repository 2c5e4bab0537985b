"""The rankings that places and their supervisors give, under the agreed names."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from solver.errors import InputError, Problem
from solver.formats.catalogue import Catalogue
from solver.formats.draft import Draft, Faults, Group
from solver.formats.list_repair import latest_rows, mended
from solver.formats.named_lists import NamedLists, closed_up, lists_from_pairs, take_rows
from solver.formats.names import Names
from solver.formats.report import ReadContext, quoted
from solver.graph.lists import Lists, starts
from solver.model.instance_data import TWO_SIDED


@dataclass
class PlaceRankings:
    """`of_jobs` and `of_groups` give each owner's row in the `blocks` laid end to end.

    With `one_scale`, a rank means the same in every row, so rows can be merged.
    """

    place: str
    blocks: list[Lists]
    one_scale: bool = False
    of_jobs: dict[str, int] = field(default_factory=dict)
    of_groups: dict[str, int] = field(default_factory=dict)
    lines: dict[str, int] = field(default_factory=dict)

    @staticmethod
    def empty(place: str) -> "PlaceRankings":
        """No rankings at all, for the file `place`."""
        return PlaceRankings(place, [NamedLists.of().lists])

    def __post_init__(self) -> None:
        self.rows = sum(map(len, self.blocks))

    def add(self, block: Lists) -> int:
        """Keep a further `block` of rows, and return the number of its first."""
        self.blocks.append(block)
        self.rows += len(block)
        return self.rows - len(block)

    def unite(self, group: Group) -> bool:
        """Give `group` the ranking that its places share, if it has none. False if they differ."""
        if group.name in self.of_groups:
            return True
        own = take_rows(self.blocks[0], (self.of_jobs.get(job, -1) for job in group.jobs))
        rows = [closed_up(take_rows(own, [row])) for row in range(len(own))]
        if not self.one_scale and any(row != rows[0] for row in rows):
            return False
        first = np.sort(np.unique(own.item, return_index=True)[1])
        self.of_groups[group.name] = self.add(
            lists_from_pairs(1, np.zeros(len(first), np.int32), own.item[first], own.rank[first])
        )
        for job in group.jobs:
            self.of_jobs.pop(job, None)
        return True

    def for_model(
        self, model: str, main: Draft, jobs: Sequence[str], groups: Mapping[str, Group]
    ) -> tuple[Lists, Lists | None]:
        """The rows of the `jobs`, and those of the `groups` if they keep rankings of their own.

        They do under the `model` two-sided, and where `main` states its model and so is a whole instance.
        """
        lengths, item, rank = (
            np.concatenate([getattr(block, part) for block in self.blocks])
            for part in ("lengths", "item", "rank")
        )
        lists, of_jobs = closed_up(Lists(starts(lengths), item, rank)), self.of_jobs
        by_group = None
        if self.of_groups and (model == TWO_SIDED or main.model):
            by_group = take_rows(lists, (self.of_groups.get(name, -1) for name in groups))
        else:
            of_jobs = {
                job: row for name, row in self.of_groups.items() for job in groups[name].jobs
            } | of_jobs
        return take_rows(lists, (of_jobs.get(job, -1) for job in jobs)), by_group


def gather_rankings(
    draft: Draft | None,
    main: Draft,
    catalogue: Catalogue,
    groups: Mapping[str, Group],
    people: Names,
    context: ReadContext,
) -> PlaceRankings | None:
    """Match a draft's rankings to the places, groups and people. None if it has no rankings.

    Args:
        draft: The draft that holds them, which may be `main`, the people's lists.
        catalogue, groups, people: The places, the groups that have a limit, and the people.
        context: Where names that match nothing are reported.

    Raises:
        InputError: A whole instance names someone that it does not declare, or nothing matches at all.
    """
    if draft is None or not draft.has_rankings:
        return None
    matcher = _Matcher(draft, draft is main and main.closed, catalogue, people, context)
    named = draft.rankings or NamedLists.of()
    found = PlaceRankings(draft.place, [matcher.lists(named)], draft.one_scale)
    owned = [
        (row, owner) for row, name in enumerate(named.owners) for owner in matcher.owners(name, named, row)
    ]
    if shared := draft.group_rankings:
        first = found.add(matcher.lists(shared))
        owned += [(first + k, owner) for k, name in enumerate(shared.owners) for owner in matcher.group(name)]
    lines = np.concatenate([named.lines, shared.lines if shared else named.lines[:0]])
    jobs = [(row, owner) for row, owner in owned if isinstance(owner, str)]
    for row, group in owned:
        if isinstance(group, Group) and group.name in groups:
            found.of_groups[group.name] = row
        elif isinstance(group, Group):
            jobs += [(row, job) for job in group.jobs]
    matcher.faults.stop_if_any()
    lengths = np.concatenate([block.lengths for block in found.blocks])
    if draft is not main and not lengths[[row for row, _ in owned]].any():
        message = "the places’ rankings name none of the places and people in the preferences"
        raise InputError(Problem(message, draft.place))
    job_lines = lines[[row for row, _ in jobs]]
    latest = latest_rows([job for _, job in jobs], job_lines, draft.place, context)
    found.of_jobs = {job: jobs[k][0] for job, k in latest.items()}
    found.lines = dict(zip(latest, job_lines[list(latest.values())].tolist(), strict=True))
    return found


class _Matcher:
    """Finds what the names in a draft of rankings stand for. With `strict`, an unknown one is an error."""

    def __init__(
        self, draft: Draft, strict: bool, catalogue: Catalogue, people: Names, context: ReadContext
    ) -> None:
        self.place, self.strict, self.faults = draft.place, strict, Faults(draft.place)
        self.catalogue, self.people, self.context = catalogue, people, context
        self.supervisors = Names(catalogue.groups, catalogue.group_aliases)

    def lists(self, named: NamedLists) -> Lists:
        named = named.compact()
        meanings = list(map(self.people.same, named.names))
        if None in meanings:
            rows = named.lists.owner[named.first_mentions()].tolist()
            for text, meaning, row in zip(named.names, meanings, rows, strict=True):
                if meaning is None:
                    self._unknown(text, "people", self.people, named.line(row))
        return mended(named, meanings, self.people.index, self.place, self.context)

    def owners(self, name: str, named: NamedLists, row: int) -> Sequence[str | Group]:
        if name in self.catalogue.capacity:
            return (name,)
        if (supervisor := self.supervisors.same(name)) is not None:
            return (self.catalogue.groups[supervisor],)
        if (job := self.catalogue.names.find(name)) is not None:
            return (job,)
        self._unknown(name, "places", self.catalogue.names, named.line(row))
        return ()

    def group(self, name: str) -> Sequence[Group]:
        if (supervisor := self.supervisors.same(name)) is not None:
            return (self.catalogue.groups[supervisor],)
        self._unknown(name, "groups", self.supervisors, None)
        return ()

    def _unknown(self, text: str, kind: str, among: Names, line: int | None) -> None:
        message, hint = f"{quoted(text)} is not one of the {kind}", among.hint(text)
        if self.strict:
            self.faults.add(message + hint, line)
        else:
            self.context.repair("unknown-name", f"{message}, and is left out{hint}", self.place, line)
