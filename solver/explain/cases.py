"""The paper's cases 1a to 2b: what one agent's change of list does to a popular one-sided matching.

Case 1 is a new f-job and case 2 the same one; in (a) the agent holds its r-job and in (b) its f-job. The
paper's conditions look at that agent alone, but a job that gains or loses its only first chooser changes
other agents' r-jobs. The corrected test asks every agent to hold an f-job or an r-job, and every job at
level 0 to be full, after the change.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypedDict

import numpy as np

from solver._compiled.kernel import Ints, Mask
from solver.checking.report import assess
from solver.errors import CheckFailed, InputError
from solver.explain.common import (
    Matching,
    Versions,
    encode_all,
    list_text,
    name_of,
    usable_list,
    version_names,
)
from solver.explain.existence import decide
from solver.explain.structure import Structure
from solver.goals.search_result import FOUND
from solver.methods.task import Task
from solver.model.instance_data import ONE_SIDED, Ranking
from solver.model.market import PLACE_ANY, Market, check_place, pick
from solver.wording import counted, joined, people

SHOWN = 20
"""Lists of other agents and jobs stop here, and come with their full count."""


class Options(TypedDict):
    """One agent in one version. No r-jobs means that it may be unmatched."""

    f_jobs: list[str]
    r_jobs: list[str]
    list: Ranking


class AgentChange(TypedDict):
    """What an agent `holds`, and its options before and after the change."""

    agent: str
    holds: str | None
    before: Options
    after: Options


class Change(AgentChange):
    """The changing agent's `case`, and what becomes of the matching.

    The `affected` are the other agents whose r-jobs change. The `misplaced` hold an option that is no longer
    admitted, and the `unfilled` are jobs and groups that would have to be full.
    """

    case: str | None
    paper_says_popular: bool | None
    popular_before: bool
    popular_after: bool
    robust_exists: bool
    new_f_jobs: list[str]
    former_f_jobs: list[str]
    affected_count: int
    affected: list[AgentChange]
    misplaced_count: int
    misplaced: list[str]
    unfilled_count: int
    unfilled: list[str]
    text: str


class CaseEntry(TypedDict):
    """Two versions by name, with their `change` or else a `note` on why no case applies."""

    before: str
    after: str
    note: str | None
    change: Change | None


@dataclass(frozen=True)
class Cases:
    """One entry for each version after the first."""

    versions: list[CaseEntry]

    def to_dict(self) -> dict[str, list[CaseEntry]]:
        """The `versions`, as JSON."""
        return {"versions": self.versions}

    def text(self) -> str:
        """Each entry's sentence, and the changing agent's options before and after."""
        lines = []
        for entry in self.versions:
            change = entry["change"]
            lines.append(
                f"{entry['before']} -> {entry['after']}: {change['text'] if change else entry['note']}"
            )
            if change:
                lines.append(f"  {change['agent']} before: {_options_text(change['before'])}")
                lines.append(f"  {change['agent']} after: {_options_text(change['after'])}")
        return "\n".join(lines)


def _options_text(options: Options) -> str:
    f, r = ", ".join(options["f_jobs"]) or "none", ", ".join(options["r_jobs"]) or "unmatched"
    return f"{list_text(options['list'])}; f = {f}; r = {r}"


def first_choice_cases(
    versions: Versions, matching: Matching, *, names: Sequence[str] | None = None, place: str = PLACE_ANY
) -> Cases:
    """Compare each later version with the first, where they differ in one agent's list.

    Args:
        versions: Two or more, in the one-sided model.
        matching: A popular matching of the first.
        names: What to call the versions.
        place: The run's option. The cases are for "any" alone, and for versions without rules.

    Returns:
        For each later version, the case or the reason why none applies.

    Raises:
        InputError: There is one version only, or the model is another.
    """
    check_place(place)
    markets, (match,) = encode_all(versions, [matching])
    labels = version_names(names, len(markets))
    if markets[0].model != ONE_SIDED or len(markets) < 2:
        raise InputError("The cases 1a to 2b need two or more versions in the one-sided model.")
    before, entries = Structure(markets[0]), list[CaseEntry]()
    for label, market in zip(labels[1:], markets[1:], strict=True):
        task = Task([markets[0], market], place=place)
        note = _why_no_case(task)
        change = None if note else _change(before, Structure(market), int(task.changing.argmax()), match)
        entries.append({"before": labels[0], "after": label, "note": note, "change": change})
    return Cases(entries)


def _why_no_case(task: Task) -> str | None:
    if task.has_rules:
        return "The cases rest on f-jobs and r-jobs, which do not decide popularity under these rules."
    if task.place != PLACE_ANY:
        return (
            "The cases are for the paper's vote, in which a rival may place any number of people. "
            "They do not apply when as many as possible are placed."
        )
    if task.shared_places is None:
        return "These versions differ in their capacities or groups, so the cases do not apply."
    if (changing := int(task.changing.sum())) != 1:
        return f"The cases are for one person who changes, and here {changing:,} lists differ."
    return None


def _change(before: Structure, after: Structure, agent: int, match: Ints) -> Change:
    market = after.market
    old, new = _options(before, agent), _options(after, agent)
    holds = name_of(market.jobs, match[agent])
    was, now = assess(before.market, match), assess(market, match)
    case = paper = None
    if was.popular:
        case = ("1" if old["f_jobs"] != new["f_jobs"] else "2") + ("b" if holds in old["f_jobs"] else "a")
        if _in_the_papers_setting(before.market, market, agent):
            paper = _papers_verdict(case, old, new, before, agent, match)
    misplaced, unfilled = _faults(after, match)
    if now.feasible and now.popular == bool(len(misplaced) + len(unfilled)):
        raise CheckFailed("The f-jobs and r-jobs disagree with the checker.")
    affected = _new_r_jobs(before, after)
    affected = affected[affected != agent]
    was_f, is_f = before.first_choosers > 0, after.first_choosers > 0
    change: Change = {
        "agent": market.agents[agent],
        "holds": holds,
        "before": old,
        "after": new,
        "case": case,
        "paper_says_popular": paper,
        "popular_before": was.popular,
        "popular_after": now.popular,
        "robust_exists": (was.popular and now.popular)
        or decide(Task([before.market, market])).status == FOUND,
        "new_f_jobs": market.jobs.take(np.flatnonzero(is_f & ~was_f)),
        "former_f_jobs": market.jobs.take(np.flatnonzero(was_f & ~is_f)),
        "affected_count": len(affected),
        "affected": [
            {
                "agent": market.agents[other],
                "holds": name_of(market.jobs, match[other]),
                "before": _options(before, other),
                "after": _options(after, other),
            }
            for other in affected[:SHOWN].tolist()
        ],
        "misplaced_count": len(misplaced),
        "misplaced": market.agents.take(misplaced[:SHOWN]),
        "unfilled_count": len(unfilled),
        "unfilled": unfilled[:SHOWN],
        "text": "",
    }
    change["text"] = _sentence(change, now.problems)
    return change


def _options(structure: Structure, agent: int) -> Options:
    assert structure.r_pairs is not None
    return {
        "list": usable_list(structure.market, agent),
        "f_jobs": structure.jobs_of(agent, structure.f_pairs),
        "r_jobs": structure.jobs_of(agent, structure.r_pairs),
    }


def _in_the_papers_setting(before: Market, after: Market, agent: int) -> bool:
    """Strict lists, one seat a job, no groups, and the same jobs listed in a new order."""
    plain = all(
        m.lists.longest_tie == 1 and (m.capacity <= 1).all() and (m.group_of < 0).all()
        for m in (before, after)
    )
    return plain and set(usable_list(before, agent)) == set(usable_list(after, agent))


def _papers_verdict(
    case: str, old: Options, new: Options, before: Structure, agent: int, match: Ints
) -> bool:
    """The paper's conditions for staying popular, to the letter."""
    if case[0] == "2":
        return case == "2b" or old["r_jobs"] == new["r_jobs"]
    holders = np.flatnonzero(match == before.market.jobs.lookup[new["f_jobs"][0]]).tolist()
    taken = any(
        other != agent and before.jobs_of(other, before.f_pairs) == new["f_jobs"] for other in holders
    )
    if case == "1a":
        return new["f_jobs"] == old["r_jobs"] or (old["r_jobs"] == new["r_jobs"] and taken)
    return old["f_jobs"] == new["r_jobs"] and taken


def _faults(after: Structure, match: Ints) -> tuple[Ints, list[str]]:
    """The agents whose option is not admitted, and the jobs and groups that must be fuller."""
    market, admission = after.market, after.admission
    assert admission is not None
    admitted = np.where(
        match >= 0, pick(admission.pairs, market.pairs_of(match), False), admission.may_be_unmatched
    )
    loads = market.loads(match)
    jobs = market.jobs.take(np.flatnonzero(loads < admission.demand))
    groups = market.groups.take(np.flatnonzero(market.group_totals(loads) < admission.group_demand))
    return np.flatnonzero(~admitted), jobs + groups


def _new_r_jobs(before: Structure, after: Structure) -> Ints:
    def keys(structure: Structure, pairs: Mask | None) -> Ints:
        lists = structure.market.lists
        return (lists.owner[pairs].astype(np.int64) << 32) | lists.item[pairs]

    return np.unique(np.setxor1d(keys(before, before.r_pairs), keys(after, after.r_pairs)) >> 32)


def _case_text(change: Change) -> str:
    if change["case"] is None:
        return "No case applies, as the allocation is not popular before the change."
    first = "has a new f-job" if change["case"][0] == "1" else "keeps the same f-job"
    held = "nothing" if change["holds"] is None else "an f-job" if change["case"][1] == "b" else "an r-job"
    return f"Case {change['case']}: {change['agent']} {first}, and held {held} before the change."


def _faults_text(change: Change) -> str:
    faults = []
    if count := change["misplaced_count"]:
        who = joined(change["misplaced"]) if count <= SHOWN else people(count)
        faults.append(f"{who} would hold neither an f-job nor an r-job that the levels admit")
    if count := change["unfilled_count"]:
        what = joined(change["unfilled"]) if count <= SHOWN else counted(count, "place")
        faults.append(f"{what} would have to be full")
    return ", and ".join(faults)


def _sentence(change: Change, problems: list[str]) -> str:
    parts = [_case_text(change)]
    if change["popular_after"]:
        parts.append("The allocation is popular after it.")
    elif problems:
        parts.append(f"The allocation is not feasible after it: {problems[0]}.")
    else:
        parts.append(f"The allocation is not popular after it: {_faults_text(change)}.")
    if change["paper_says_popular"] not in (None, change["popular_after"]):
        parts.append("The paper's condition says the opposite.")
    if not (change["popular_before"] and change["popular_after"]):
        parts.append(
            f"{'Another' if change['robust_exists'] else 'No'} allocation is popular in both versions."
        )
    return " ".join(parts)
