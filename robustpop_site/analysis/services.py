"""Writes to saved allocations. Callers check access first."""

from collections.abc import Iterable, Mapping, Sequence

from django.db import transaction

import solver
from robustpop_site.accounts.models import User
from robustpop_site.analysis.models import Origin, SavedMatching
from robustpop_site.library.models import Instance
from robustpop_site.library.services import mark_changed
from robustpop_site.teams.services import activity


def changed(
    base: Mapping[str, str], pairs: Iterable[tuple[str, str | None]], versions: Sequence[solver.Instance]
) -> dict[str, str]:
    """`base` with these pairs, a null job unmatching its agent. Each name must be in some version."""
    matching, seen, problems = dict(base), set(), []
    for number, (agent, job) in enumerate(pairs, 1):
        faults = [
            (agent in seen, f"“{agent}” is given a place twice."),
            (not any(agent in v.agent_index for v in versions), f"“{agent}” is nobody in these versions."),
            (
                job is not None and not any(job in v.job_index for v in versions),
                f"“{job}” is no place in these versions.",
            ),
        ]
        problems += [solver.Problem(message, f"pair {number}") for wrong, message in faults if wrong]
        seen.add(agent)
        if job is None:
            matching.pop(agent, None)
        else:
            matching[agent] = job
    if problems:
        raise solver.InputError(problems)
    return matching


def save_matching(
    *, instance: Instance, user: User, name: str, origin: Origin, matching: Mapping[str, str]
) -> SavedMatching:
    """Keep an allocation, feasible or not."""
    blob = SavedMatching.pack(matching)
    with transaction.atomic():
        mark_changed(instance)
        saved = instance.matchings.create(
            created_by=user, name=name, origin=origin, size=len(matching), blob=blob
        )
        text = f"saved an allocation with “{instance}”"
        activity.record(on=instance, user=user, action="matching.saved", text=text)
    return saved


@transaction.atomic
def rename_matching(*, saved: SavedMatching, name: str) -> None:
    mark_changed(saved.instance)
    saved.name = name
    SavedMatching.objects.filter(pk=saved.pk).update(name=name)


@transaction.atomic
def delete_matching(*, saved: SavedMatching, user: User) -> None:
    text = f"deleted a saved allocation of “{saved.instance}”"
    activity.record(on=saved.instance, user=user, action="matching.deleted", text=text)
    mark_changed(saved.instance)
    saved.delete()
