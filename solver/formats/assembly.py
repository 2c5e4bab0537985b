"""From drafts to an instance, reporting each repair with its line."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from solver._compiled.kernel import Ints
from solver.errors import InputError, Problem
from solver.formats.catalogue import Catalogue
from solver.formats.draft import Draft, Faults, Group
from solver.formats.list_repair import latest_rows, mended
from solver.formats.named_lists import closed_up, take_rows
from solver.formats.names import Names
from solver.formats.place_rankings import PlaceRankings, gather_rankings
from solver.formats.report import ReadContext, listing, lower_quota, quoted
from solver.model.instance import Instance
from solver.model.instance_data import ONE_SIDED, TWO_SIDED, index_of

Lines = Mapping[str, int | None]


def assemble(main: Draft, catalogue: Catalogue, ranked: Draft | None, context: ReadContext) -> Instance:
    """Build the instance.

    Args:
        main: The people's lists.
        catalogue: The places, groups and rules of all the files.
        ranked: The draft with the places' own rankings, which may be `main` itself.
        context: The options, and where repairs are recorded.

    Raises:
        InputError: The files contradict each other, or hold a rule that the model cannot take.
    """
    place, named = main.place, catalogue.lists
    context.limits.check_count(place, pairs=named.pairs, names=len(named))
    rows = latest_rows(named.owners, named.lines, place, context)
    if not rows and not main.exact and main.model is None:
        raise InputError(Problem("no person’s choices were found in it", place))
    agents, jobs, job_index = tuple(rows), tuple(catalogue.capacity), index_of(list(catalogue.capacity))
    kept = np.fromiter(rows.values(), np.int64, len(rows))
    meanings = list(map(catalogue.meaning.get, named.names))
    preferences = mended(named, meanings, job_index, place, context)
    preferences = closed_up(preferences if len(kept) == len(named) else take_rows(preferences, kept))
    groups, people = catalogue.limited_groups(place), Names(agents, main.aliases)
    rankings = gather_rankings(ranked, main, catalogue, groups, people, context)
    default = catalogue.default_seats
    seats = {name: default if given is None else given for name, given in catalogue.capacity.items()}
    rules = _Rules.of(catalogue, groups, people, job_index, context)
    model = _settle_model(main, rankings, groups, seats, context)
    if model == TWO_SIDED:
        rules.leave_out_unsuited(main, groups, context)
        rankings = rankings or PlaceRankings.empty(place)
    by_job, by_group = rankings.for_model(model, main, jobs, groups) if rankings else (None, None)
    try:
        instance = Instance(
            model,
            agents,
            jobs,
            tuple(groups),
            preferences,
            by_job,
            np.array(list(seats.values()), np.int64),
            _spread({job: g for g, group in enumerate(groups.values()) for job in group.jobs}, job_index, -1),
            np.array([group.capacity for group in groups.values()], np.int64),
            minimum=_spread(rules.minimum, job_index, 0),
            may_close=_spread(rules.may_close, job_index, 0).astype(bool),
            group_minimum=np.array([group.minimum or 0 for group in groups.values()], np.int64),
            weights=_spread(rules.weights, people.index if rules.weights else {}, 1),
            assigned=_spread(rules.assigned, people.index if rules.assigned else {}, -1),
            group_rankings=by_group,
        )
    except InputError as error:
        raise InputError(Problem(str(problem), place) for problem in error.problems) from None
    lines = dict(zip(agents, named.lines[kept].tolist(), strict=True))
    review(instance, context, (place, lines), (rankings.place, rankings.lines) if rankings else (place, {}))
    return instance


def _spread(values: Mapping[str, int], index: Mapping[str, int], default: int) -> Ints:
    array = np.full(len(index), default, np.int64)
    array[[index[name] for name in values]] = list(values.values())
    return array


@dataclass
class _Rules:
    """The rules in use, by the agreed names. `stated` words each one that `two-sided` cannot take."""

    minimum: dict[str, int]
    may_close: dict[str, bool]
    weights: dict[str, int]
    assigned: dict[str, int]
    stated: list[Problem]

    @staticmethod
    def of(
        catalogue: Catalogue,
        groups: Mapping[str, Group],
        people: Names,
        job_index: Mapping[str, int],
        context: ReadContext,
    ) -> "_Rules":
        rules = _Rules({}, {}, {}, {}, [])
        for name, (job, place) in catalogue.ruled.items():
            if job.minimum:
                rules.minimum[name] = job.minimum
                rules.stated.append(Problem(lower_quota(name, job.minimum), place, job.line))
            if job.may_close:
                rules.may_close[name] = True
                rules.stated.append(Problem(f"{quoted(name)} may close", place, job.line))
        rules.stated += [
            Problem(lower_quota(name, group.minimum), catalogue.group_file[name], group.line)
            for name, group in groups.items()
            if group.minimum
        ]
        for draft in catalogue.drafts:
            rules._add_people(draft, catalogue, people, job_index, context)
        return rules

    def _add_people(
        self,
        draft: Draft,
        catalogue: Catalogue,
        people: Names,
        job_index: Mapping[str, int],
        context: ReadContext,
    ) -> None:
        faults = Faults(draft.place)
        for rule in draft.person_rules:
            person = people.same(rule.person)
            job = None if rule.job is None else catalogue.job_called(rule.job)
            if person is None or (job is None and rule.job is not None):
                text, kind = (rule.person, "people") if person is None else (rule.job, "places")
                message = f"{quoted(text)} is not one of the {kind}"
                if draft.exact and draft is catalogue.main:
                    faults.add(message, rule.line)
                else:
                    message += f", so the rule for {quoted(rule.person)} is left out"
                    context.repair("unknown-name", message, draft.place, rule.line)
            if person is not None and job is not None:
                self.assigned[person] = job_index[job]
            if person is not None and rule.weight != 1:
                self.weights[person] = rule.weight
                stated = f"{quoted(person)} has a weight of {rule.weight}"
                self.stated.append(Problem(stated, draft.place, rule.line))
        faults.stop_if_any()

    def leave_out_unsuited(self, main: Draft, groups: Mapping[str, Group], context: ReadContext) -> None:
        """Refuse these rules if `two-sided` was asked for. If it was only inferred, name each one."""
        cause = "which the model two-sided cannot take"
        if self.stated and (context.options.model or main.model):
            advice = "remove it, or choose a model in which places do not rank"
            raise InputError(Problem(f"{p.message}, {cause}; {advice}", p.place, p.line) for p in self.stated)
        for problem in self.stated:
            message = f"{problem.message}, {cause}, so it is not applied; the model one-sided applies it"
            context.repair("not-modelled", message, problem.place, problem.line)
        self.minimum, self.may_close, self.weights = {}, {}, {}
        for group in groups.values():
            group.minimum = None


def _settle_model(
    main: Draft,
    rankings: PlaceRankings | None,
    groups: dict[str, Group],
    seats: Mapping[str, int],
    context: ReadContext,
) -> str:
    """The model asked for, else the file's own, else the one that uses all that the files hold.

    In `two-sided` a group needs one ranking for all its places. Those that have none leave `groups`.
    """
    model = context.options.model or main.model
    if rankings is None:
        if model == TWO_SIDED and seats:
            message = (
                "in the model two-sided the places rank people, and no ranking was found; "
                "add the places’ preferences (--job-preferences) or choose another model"
            )
            raise InputError(Problem(message, main.place))
        return model or ONE_SIDED
    if model not in (None, TWO_SIDED):
        return str(model)
    binding = [name for name, g in groups.items() if (g.capacity or 0) < sum(seats[job] for job in g.jobs)]
    if divided := [name for name in binding if not rankings.unite(groups[name])]:
        cause = f"the places of {listing(divided)} rank people differently, and a limit needs one ranking"
        if main.model == TWO_SIDED:
            raise InputError(Problem(f"in the model two-sided, {cause} for all of them", main.place))
        if model is None:
            outcome = "the limits are used and the rankings are not. The model two-sided does the opposite"
            context.repair("not-modelled", f"{cause}; {outcome}", main.place)
            return ONE_SIDED
        context.repair("not-modelled", f"{cause}, so their limits do not apply", main.place)
    for name in groups.keys() - rankings.of_groups.keys():
        del groups[name]
    return TWO_SIDED


def review(
    instance: Instance, context: ReadContext, people: tuple[str, Lines], jobs: tuple[str, Lines]
) -> None:
    """Report to `context` the empty lists of `instance`, and the pairs that only one side lists.

    `people` and `jobs` each give that side's file, and the line of each name.
    """
    place, lines = people
    for agent in np.flatnonzero((instance.preferences.lengths == 0) & (instance.assigned < 0)).tolist():
        name = instance.agents[agent]
        message = f"{quoted(name)} has no choices, and will be unmatched"
        context.repair("no-choices", message, place, lines.get(name) or None)
    for side, name, others in _unreturned(instance):
        place, lines = people if side == "person" else jobs
        message = f"the {side} {quoted(name)} lists {listing(others)}, but is not listed in return"
        context.repair(
            "one-sided-pair", f"{message}; such a pair is never matched", place, lines.get(name) or None
        )


def _unreturned(instance: Instance) -> Iterator[tuple[str, str, Sequence[str]]]:
    lists, rankings, width = instance.preferences, instance.job_rankings, len(instance.jobs)
    if instance.model != TWO_SIDED or rankings is None:
        return
    asked = lists.owner.astype(np.int64) * width + lists.item
    offered = rankings.item.astype(np.int64) * width + rankings.owner
    if np.array_equal(np.sort(asked), np.sort(offered)):
        return
    # A group ranks the applicants to all its places, so each place's share of that is no fault.
    by_group = rankings.spread(instance.group_of >= 0)
    for side, own, alone, owners, items in (
        ("person", lists, ~np.isin(asked, offered), instance.agents, instance.jobs),
        ("place", rankings, ~np.isin(offered, asked) & ~by_group, instance.jobs, instance.agents),
    ):
        left = own.keep(alone)
        for row in np.flatnonzero(left.lengths).tolist():
            yield side, owners[row], [items[k] for k in left.item[left.start[row] : left.start[row + 1]]]
