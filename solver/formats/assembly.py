"""From drafts to an instance, reporting each repair with its line."""

from collections.abc import Callable, Mapping
from typing import Any, cast

import numpy as np

from solver.errors import InputError, Problem
from solver.formats.catalogue import Catalogue
from solver.formats.draft import Choices, Draft, Entry, Faults, Group, flatten
from solver.formats.names import Names
from solver.formats.report import ReadContext, listing, quoted
from solver.model.instance import Instance

Lines = Mapping[str, int | None]


def assemble(main: Draft, catalogue: Catalogue, ranked: Draft | None, context: ReadContext) -> Instance:
    """`ranked` holds the jobs' own rankings, and may be `main` itself."""
    place = main.place
    context.limits.check_count(place, pairs=catalogue.mentions.total(), names=len(main.people))
    people = _latest(main.people, place, context)
    if not people and not main.exact and main.model is None:
        raise InputError(Problem("no person’s choices were found in it", place))
    agents = {name: _mend(entry, catalogue.meaning.get, place, context) for name, entry in people.items()}
    default = 1 if context.options.capacity is None else context.options.capacity
    jobs: dict[str, dict[str, Any]] = {
        name: {"capacity": default if seats is None else seats} for name, seats in catalogue.capacity.items()
    }
    groups = catalogue.limited_groups(place)
    rankings = None
    if ranked is not None and ranked.rankings is not None:
        rankings = _rankings(ranked, main, catalogue, Names(agents, main.aliases), context)
        for name, job in jobs.items():
            job["ranking"] = rankings[name].choices if name in rankings else []
    model = _model(main, rankings is not None, groups, jobs, context)
    document = {"model": model, "agents": agents, "jobs": jobs}
    if groups and model != "two-sided":
        document["groups"] = {name: {"capacity": g.capacity, "jobs": g.jobs} for name, g in groups.items()}
    if model == "two-sided" and rankings is None:
        for job in jobs.values():
            job["ranking"] = []
    try:
        instance = Instance.from_dict(document)
    except InputError as error:
        raise InputError(Problem(str(problem), place) for problem in error.problems) from None
    job_lines = {name: entry.line for name, entry in (rankings or {}).items()}
    lines = {name: entry.line for name, entry in people.items()}
    review(instance, context, (place, lines), (ranked.place if ranked else place, job_lines))
    return instance


def _latest(entries: list[Entry], place: str, context: ReadContext) -> dict[str, Entry]:
    kept: dict[str, Entry] = {}
    for entry in entries:
        if (earlier := kept.get(entry.name)) is not None:
            where = f" (also on line {earlier.line})" if earlier.line != entry.line else ""
            message = f"{quoted(entry.name)} answered twice{where}; the latest answer is kept"
            context.repair("answered-twice", message, place, entry.line)
        kept[entry.name] = entry
    return kept


def _mend(entry: Entry, meaning: Callable[[str], str | None], place: str, context: ReadContext) -> Choices:
    """A list under the agreed names, with only the first mention of each."""
    if list not in map(type, entry.choices):
        names: list[Any] = list(map(meaning, cast(list[str], entry.choices)))
        if None not in names and len(set(names)) == len(names):
            return names
    seen: set[str] = set()
    mended: Choices = []
    for choice in entry.choices:
        tier = []
        for text in (choice,) if isinstance(choice, str) else choice:
            if (name := meaning(text)) in seen:
                message = f"{quoted(entry.name)} lists {quoted(name)} twice; the first is kept"
                context.repair("repeated-choice", message, place, entry.line)
            elif name is not None:
                seen.add(name)
                tier.append(name)
        mended += tier if len(tier) < 2 else [tier]
    return mended


def _rankings(
    draft: Draft, main: Draft, catalogue: Catalogue, people: Names, context: ReadContext
) -> dict[str, Entry]:
    """Each job's ranking. One given for a supervisor holds for all of their jobs."""
    faults, supervisors = Faults(draft.place), Names(catalogue.groups)
    meaning: dict[str, str | None] = {}
    entries = []

    def unknown(text: str, kind: str, among: Names, line: int | None) -> None:
        near = among.nearest(text)
        message = f"{quoted(text)} is not one of the {kind}"
        hint = f"; did you mean {quoted(near)}?" if near else ""
        if draft is main and main.closed:
            faults.add(message + hint, line)
        else:
            context.repair("unknown-name", f"{message}, and is left out{hint}", draft.place, line)

    for entry in draft.rankings or ():
        for text in flatten(entry.choices):
            if text not in meaning:
                meaning[text] = people.same(text)
                if meaning[text] is None:
                    unknown(text, "people", people, entry.line)
        choices = _mend(entry, meaning.get, draft.place, context)
        supervisor = None if entry.name in catalogue.capacity else supervisors.same(entry.name)
        if supervisor is not None:
            entries += [Entry(job, choices, entry.line) for job in catalogue.groups[supervisor].jobs]
        elif (job := catalogue.names.find(entry.name)) is not None:
            entries.append(Entry(job, choices, entry.line))
        else:
            unknown(entry.name, "places", catalogue.names, entry.line)
    faults.stop_if_any()
    if draft is not main and not any(entry.choices for entry in entries):
        message = "the places’ rankings name none of the places and people in the preferences"
        raise InputError(Problem(message, draft.place))
    return _latest(entries, draft.place, context)


def _model(
    main: Draft, ranked: bool, groups: dict[str, Group], jobs: dict[str, dict[str, Any]], context: ReadContext
) -> str:
    """The model asked for, else the file's own, else the one that uses all that the files hold."""
    binding = [
        name
        for name, group in groups.items()
        if (group.capacity or 0) < sum(jobs[job]["capacity"] for job in group.jobs)
    ]
    model = context.options.model or main.model
    if model is None:
        model = "two-sided" if ranked and not binding else "one-sided"
        if ranked and binding:
            message = (
                "supervisors’ limits together with rankings of people are not modelled; the limits are used "
                "and the rankings are not. The model two-sided does the opposite"
            )
            context.repair("not-modelled", message, main.place)
    elif model == "two-sided" and not ranked and jobs:
        message = (
            "in the model two-sided the places rank people, and no ranking was found; "
            "add the places’ preferences (--job-preferences) or choose another model"
        )
        raise InputError(Problem(message, main.place))
    elif model == "two-sided" and binding:
        message = f"groups are not modelled in two-sided, so the limits of {listing(binding)} do not apply"
        if main.model == "two-sided":
            raise InputError(Problem("the model two-sided has no groups", main.place))
        context.repair("not-modelled", message, main.place)
    return model


def review(
    instance: Instance, context: ReadContext, people: tuple[str, Lines], jobs: tuple[str, Lines]
) -> None:
    """Report empty lists, and pairs that only one side lists. Each side comes with its file and lines."""
    place, lines = people
    for i in np.flatnonzero(instance.preferences.lengths == 0).tolist():
        name = instance.agents[i]
        message = f"{quoted(name)} has no choices, and will be unmatched"
        context.repair("no-choices", message, place, lines.get(name))
    if instance.model != "two-sided" or instance.rankings is None:
        return
    lists, rankings, width = instance.preferences, instance.rankings, len(instance.jobs)
    asked = lists.owner.astype(np.int64) * width + lists.item
    offered = rankings.item.astype(np.int64) * width + rankings.owner
    if np.array_equal(np.sort(asked), np.sort(offered)):
        return
    for side, own, keys, returned, owners, items, (place, lines) in (
        ("person", lists, asked, offered, instance.agents, instance.jobs, people),
        ("place", rankings, offered, asked, instance.jobs, instance.agents, jobs),
    ):
        alone = own.keep(~np.isin(keys, returned, assume_unique=True))
        for who in np.flatnonzero(alone.lengths).tolist():
            names = listing(items[k] for k in alone.item[alone.start[who] : alone.start[who + 1]].tolist())
            message = f"the {side} {quoted(owners[who])} lists {names}, but is not listed in return"
            message += "; such a pair is never matched"
            context.repair("one-sided-pair", message, place, lines.get(owners[who]))
