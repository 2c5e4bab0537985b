"""The bans that keep leftover seats from people who were not allowed to choose them."""

from collections.abc import Sequence

import solver
from robustpop_site.library.contents import load_version
from robustpop_site.library.models import Exclusions, Version
from robustpop_site.runs.validation import Ban, Pin


def exclusion_bans(versions: Sequence[Version], pins: Sequence[Pin]) -> list[Ban]:
    """A pair that the organiser has since pinned, assigned or put on a list is theirs to decide."""
    instances = dict.fromkeys(version.instance for version in versions)
    pairs = [pair for instance in instances for pair in Exclusions.of(instance)]
    if not pairs:
        return []
    contents, pinned = [load_version(version) for version in versions], set(map(tuple, pins))
    return [
        (agent, job)
        for agent, job in pairs
        if any(agent in each.agent_index for each in contents)
        and any(job in each.job_index for each in contents)
        and (agent, job) not in pinned
        and not all(_is_wanted(each, agent, job) for each in contents)
    ]


def _is_wanted(version: solver.Instance, agent: str, job: str) -> bool:
    row, column, lists = version.agent_index.get(agent), version.job_index.get(job), version.preferences
    if row is None or column is None:
        return False
    return column == version.assigned[row] or column in lists.item[lists.start[row] : lists.start[row + 1]]
