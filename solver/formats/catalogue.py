"""The jobs of an instance, gathered from the preferences and the capacities under one spelling each."""

import re
from functools import cached_property

import numpy as np

from solver.errors import InputError, Problem
from solver.formats.cells import fold, fold_all, typed_seats
from solver.formats.draft import Draft, Faults, Group, Job
from solver.formats.names import Names, loose_all
from solver.formats.oddities import digits_of, report_dates_as_seats, report_oddities
from solver.formats.report import ReadContext, listing, quoted
from solver.wording import counted

_REMARK = re.compile(r"[(\[](?!\d+[)\]])([^()\[\]]{1,30})[)\]]$")
_COMMENTED = re.compile(r" (?:#|//) [^\W\d]{2}")


class Catalogue:
    """`capacity` lists the jobs in order; `meaning` maps each spelling in a list to its job, or to None.

    `mentions` counts the lists' spellings, and `ruled` has each job that is given a rule, with its file.
    """

    def __init__(self, main: Draft, sheets: list[Draft], context: ReadContext) -> None:
        self.main, self.drafts, self.context = main, [*sheets, main], context
        self.lists = main.people.compact()
        self.default_seats = 1 if context.options.capacity is None else context.options.capacity
        self.capacity: dict[str, int | None] = {}
        self.meaning: dict[str, str | None] = {}
        self.groups: dict[str, Group] = {}
        self.group_aliases = {g.alias: g.name for sheet in sheets for g in sheet.groups if g.alias}
        self.group_file: dict[str, str] = {}
        self.ruled: dict[str, tuple[Job, str]] = {}
        counts = np.bincount(self.lists.lists.item).tolist()
        self.mentions = dict(zip(self.lists.names, counts, strict=True))
        for rule in main.person_rules:
            if rule.job is not None:
                self.mentions.setdefault(rule.job, 1)
        self._sized: set[str] = set()
        self._renamed: dict[str, str] = {}
        self._aliases: dict[str, str] = {}
        self._declare()
        for sheet in sheets:
            self._take_groups_as_jobs(sheet)
            self._add_sheet(sheet)
        self._resolve_mentions()
        self._aliases = {a: self._renamed.get(job, job) for a, job in self._aliases.items()} | self._renamed
        self.names = self._lookup()
        for draft in (main, *sheets):
            self._add_groups(draft)
            report_dates_as_seats(draft, len(self.lists), context)
        if not (self._sized or main.exact or main.model or context.options.capacity is not None):
            self._take_seats_from_names()
        if self._sized:
            self._report_unsized(next(sheet.place for sheet in sheets if sheet.jobs))
        elif not main.exact and not main.jobs and len(self.mentions) <= 500:
            report_oddities(self.lists, self.meaning, self.first_line, main.place, context)

    @cached_property
    def first_line(self) -> dict[str, int | None]:
        """The line on which each spelling first appears."""
        lines = {job.name: job.line for job in reversed(self.main.jobs)}
        lines |= {rule.job: rule.line for rule in reversed(self.main.person_rules) if rule.job is not None}
        rows = self.lists.lists.owner[self.lists.first_mentions()].tolist()
        return lines | dict(zip(self.lists.names, map(self.lists.line, rows), strict=True))

    def job_called(self, text: str) -> str | None:
        """The job that `text` stands for, if any."""
        return self.meaning[text] if text in self.meaning else self.names.find(text)

    def _note_rules(self, name: str, job: Job, place: str) -> None:
        if job.minimum or job.may_close:
            self.ruled[name] = job, place

    def _lookup(self) -> Names:
        return Names(
            self.capacity, {alias: job for alias, job in self._aliases.items() if job in self.capacity}
        )

    def _declare(self) -> None:
        """The jobs that the preference file itself declares. `--capacity` overrides theirs."""
        given, merged = self.context.options.capacity, dict(self.context.options.same_job)
        for job in self.main.jobs:
            if job.name in self.capacity:
                message = f"the place {quoted(job.name)} is given twice; the last is kept"
                self.context.repair("answered-twice", message, self.main.place, job.line)
            if job.name not in merged:
                self.capacity[job.name] = job.capacity if given is None else given
                self._note_rules(job.name, job, self.main.place)

    def _take_groups_as_jobs(self, sheet: Draft) -> None:
        """Where people choose supervisors or groups, a sheet of their limits is a sheet of capacities."""
        if sheet.groups and not sheet.jobs and not any(group.jobs for group in sheet.groups):
            names = Names((group.name for group in sheet.groups), self.group_aliases)
            chosen = names.share([*self.capacity, *self.mentions])
            if chosen > 0.5 and not self._sized:
                sheet.jobs = [Job(g.name, g.capacity, g.line, g.alias, g.minimum) for g in sheet.groups]
                sheet.groups = []

    def _add_sheet(self, sheet: Draft) -> None:
        declared = Names(self.capacity)
        seen: dict[str, int | None] = {}
        spelled: dict[str, str] = {}
        if sheet.jobs and all(job.alias for job in sheet.jobs):
            used = Names([*self.capacity, *self.mentions])
            if used.share(job.alias for job in sheet.jobs) > used.share(job.name for job in sheet.jobs):
                for job in sheet.jobs:
                    job.name, job.alias = job.alias, job.name
        self._aliases.update({job.alias: job.name for job in sheet.jobs if job.alias})
        exact, keys = {job.name for job in sheet.jobs}, fold_all([job.name for job in sheet.jobs])
        for job, key in zip(sheet.jobs, keys, strict=True):
            name = declared.find(job.name) if declared.names else None
            if name is None or (name != job.name and name in exact):
                name = self._by_position(job.name) or job.name
            key = key if name == job.name else fold(name)
            if not (sheet.exact or name in self.mentions or name in declared.names):
                name = spelled.get(key, name)
            spelled.setdefault(key, name)
            if (
                name != job.name
                and name in declared.names
                and fold(name) == fold(job.name)
                and not self.main.exact
            ):
                self._renamed[name] = job.name
            if name in seen and seen[name] != job.capacity:
                message = f"{quoted(job.name)} is given two capacities, {seen[name]} and {job.capacity}"
                raise InputError(Problem(message, sheet.place, job.line))
            if name in self._sized and name not in seen and job.capacity not in (None, self.capacity[name]):
                self._report_overruled(name, job, sheet.place)
            seen[name] = job.capacity
            if job.capacity is not None or name not in self.capacity:
                self.capacity[name] = job.capacity
            self._note_rules(name, job, sheet.place)
            if job.capacity is not None or sheet.names_all_jobs:
                self._sized.add(name)

    def _report_overruled(self, name: str, job: Job, place: str) -> None:
        if (earlier := self.capacity[name]) is not None:
            message = f"{quoted(name)} gets the {counted(job.capacity or 0, 'seat')} given here"
            self.context.repair(
                "caution", f"{message}, and not the {earlier} of another table", place, job.line
            )

    def _take_seats_from_names(self) -> None:
        """With no capacities to go by, `Robot (max 4)` has four seats, if every place is written so."""
        seats = {}
        for name, given in self.capacity.items():
            found = _REMARK.search(name)
            if given is not None or not found or (count := typed_seats(found[1])) is None:
                return
            seats[name] = count
        if seats:
            self.capacity.update(seats)
            message = f"the seats are taken from the places’ names, such as {quoted(next(iter(seats)))}"
            self.context.repair("caution", message, self.main.place)

    def _by_position(self, text: str) -> str | None:
        """PrefLib's supervisor files count the alternatives from 0."""
        if self.main.numbered and text.isdecimal() and int(text[:18]) < len(self.main.jobs):
            return self.main.jobs[int(text[:18])].name
        return None

    def _resolve_mentions(self) -> None:
        main, known, faults = self.main, self._lookup(), Faults(self.main.place)
        own = {job.name for job in main.jobs}
        merged = self._without_comments() | {fold(old): new for old, new in self.context.options.same_job}
        self.meaning = dict(zip(self.mentions, self.mentions, strict=True))
        doubtful = [text for text in self.mentions if merged or text not in self.capacity]
        usual = self._usual_spellings([*self.mentions, *merged.values()]) if doubtful else {}
        if not (known or merged or usual or main.closed):
            self.capacity, doubtful = dict.fromkeys(doubtful), []
        for text in doubtful:
            wanted = merged.get(fold(text), text)
            literal = main.exact or text in main.literal
            name = known.same(wanted) if main.closed else known.find(wanted)
            if literal and name != wanted and name in self.mentions and not main.closed:
                name = None
            if name is None and main.closed:
                message = f"{quoted(text)} is not one of the places{known.hint(text)}"
                faults.add(message, self.first_line[text])
                continue
            if name is None:
                name = wanted if literal else usual.get(wanted, wanted)
                self.capacity.setdefault(name, None)
            elif name not in own and name not in self.mentions and self._is_fuller(wanted, name):
                self._renamed.setdefault(name, usual.get(wanted, wanted))
            self.meaning[text] = name
        faults.stop_if_any()
        if doubtful or self._renamed:
            self._take_fuller_names()

    def _without_comments(self) -> dict[str, str]:
        """`Kite # handed in late` at the end of a line is `Kite`, if that is a place."""
        return {
            fold(text): name
            for text in (() if self.main.exact else self.mentions)
            if (mark := _COMMENTED.search(text))
            and text not in self.capacity
            and text not in self.main.literal
            if (name := text[: mark.start()]) in self.mentions or name in self.capacity
        }

    def _usual_spellings(self, texts: list[str]) -> dict[str, str]:
        """For each of `texts` that has a more common spelling, that one. Mixed case wins a draw."""
        keys = loose_all(texts)
        if len(set(keys)) == len(keys):
            return {}
        key_of, usual = dict(zip(texts, keys, strict=True)), dict[str, str]()
        for text in sorted(key_of, key=lambda t: (-self.mentions.get(t, 0), t.isupper() or t.islower())):
            usual.setdefault(key_of[text], text)
        return {text: usual[key] for text, key in key_of.items() if usual[key] != text}

    @staticmethod
    def _is_fuller(text: str, name: str) -> bool:
        return len(text) > len(name) + 1 and fold(text) != fold(name)

    def _take_fuller_names(self) -> None:
        """Where the form says `3. Robot` and the capacities `Robot`, the job goes by the fuller name."""
        new = self._renamed
        self.capacity = {new.get(name, name): seats for name, seats in self.capacity.items()}
        self._sized = {new.get(name, name) for name in self._sized}
        self.ruled = {new.get(name, name): rule for name, rule in self.ruled.items()}
        for text, name in self.meaning.items():
            self.meaning[text] = new.get(name, name) if name is not None else None
            if self.meaning[text] != text:
                message = f"{quoted(text)} is taken as {quoted(self.meaning[text])}"
                self.context.repair("spelling", message, self.main.place, self.first_line[text])

    def _add_groups(self, draft: Draft) -> None:
        spelled = {fold(name): name for name in self.groups}
        spelled |= {fold(alias): name for alias, name in self.group_aliases.items()}
        for group in draft.groups:
            name = group.name if draft.exact or group.name in draft.literal else None
            name = spelled.setdefault(fold(group.name), group.name) if name is None else name
            kept = self.groups.setdefault(name, Group(name, line=group.line))
            if group.capacity is not None:
                kept.capacity = group.capacity
            if group.minimum:
                kept.minimum, kept.line, self.group_file[name] = group.minimum, group.line, draft.place
            for text in self._members(group):
                job = self.names.find(text)
                job = self._by_position(text) if job is None else job
                if job is None and draft is self.main and not draft.closed:
                    job, self.capacity[text] = text, None
                if job is None:
                    message = f"{quoted(group.name)} has {quoted(text)}, which is not one of the places"
                    if draft is self.main:
                        raise InputError(Problem(message, draft.place, group.line))
                    self.context.repair("unknown-name", message, draft.place, group.line)
                else:
                    kept.jobs.append(job)

    def _members(self, group: Group) -> list[str]:
        """A group's jobs may be separated by spaces alone."""
        whole = group.jobs[0] if len(group.jobs) == 1 else ""
        apart = whole and not self.names.find(whole) and all(map(self.names.find, whole.split()))
        return whole.split() if apart else group.jobs

    def limited_groups(self, place: str) -> dict[str, Group]:
        """The groups that have a limit. Raises `InputError`, naming the file `place`, if they overlap."""
        owner: dict[str, str] = {}
        faults = Faults(place)
        for group in self.groups.values():
            if (
                group.minimum and group.capacity is None
            ):  # All its places' seats are a limit that never binds.
                seats = (self.capacity[job] for job in set(group.jobs))
                group.capacity = sum(self.default_seats if given is None else given for given in seats)
        limited = {name: group for name, group in self.groups.items() if group.capacity is not None}
        for name, group in limited.items():
            group.jobs = list(dict.fromkeys(group.jobs))
            for job in group.jobs:
                if owner.setdefault(job, name) != name:
                    both = f"{quoted(owner[job])} and {quoted(name)}"
                    faults.add(f"{quoted(job)} belongs to both {both}; groups cannot overlap", group.line)
        faults.stop_if_any()
        if limited and not owner and not self.main.exact and not self.main.model:
            self.context.repair(
                "caution", f"no place belongs to {listing(limited)}, so their limits do nothing", place
            )
        if free := [name for name in self.groups if name not in limited]:
            message = f"no limit is given for {listing(free)}, so only their places’ own capacities count"
            self.context.repair("caution", message, place)
        return limited

    def _report_unsized(self, sheet: str) -> None:
        own = {job.name for job in self.main.jobs if job.capacity is not None}
        missing = [name for name in self.capacity if name not in self._sized and name not in own]
        if not missing:
            return
        seats = counted(self.default_seats, "seat")
        if len(missing) == len(set(self.meaning.values())) > 1 and self._sized.isdisjoint(
            self.meaning.values()
        ):
            lists, sized = listing(missing, 3), listing((n for n in self.capacity if n in self._sized), 3)
            text = f"None of the places in the lists ({lists}) is among those with capacities ({sized})."
            answer = self.context.decide("unlisted_jobs", text, {"keep": f"give each {seats}"}, sheet)
        else:
            text = f"What should become of {listing(missing, 3)}, missing from the capacities?"
            choices = {"keep": f"give each {seats}", "drop": "take them off the lists"}
            answer = self.context.decide("unlisted_jobs", text, choices, sheet, "keep")
        sized_names = Names(name for name in self.capacity if name in self._sized)
        for name in missing:
            near = sized_names.nearest(name)
            if near and digits_of(near) != digits_of(name) and near in self.meaning.values():
                near = None  # `Project 8` is no slip for `Project 7`.
            fate = f"gets {seats}" if answer == "keep" else "is taken off the lists"
            hint = f"; did you mean {quoted(near)}?" if near else ""
            message = f"{quoted(name)} has no capacity in {sheet}, and {fate}{hint}"
            line, suggestion = self.first_line.get(name), (name, near) if near else None
            self.context.repair("missing-capacity", message, self.main.place, line, suggestion)
        if answer == "drop":
            self._drop(set(missing))

    def _drop(self, names: set[str]) -> None:
        self.capacity = {name: seats for name, seats in self.capacity.items() if name not in names}
        self.meaning = {text: None if name in names else name for text, name in self.meaning.items()}
        self.ruled = {name: rule for name, rule in self.ruled.items() if name not in names}
        self.names = self._lookup()
        for group in self.groups.values():
            group.jobs = [job for job in group.jobs if job not in names]
