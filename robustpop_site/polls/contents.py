"""A poll as an instance of the solver, and an instance as the places and people of a new poll."""

from collections import defaultdict
from collections.abc import Sequence

import solver
from robustpop_site.polls import lists
from robustpop_site.polls.lists import Ranking
from robustpop_site.polls.models import Participant, Place, Poll
from robustpop_site.polls.shapes import Roster
from solver import wording
from solver.model import InstanceDocument


def contents_of(poll: Poll) -> solver.Instance:
    """Everyone is in it. Those who did not answer have an empty list, so only `leftovers` can place them."""
    people, places = list(poll.people), list(poll.places.all())
    document: InstanceDocument = {
        "model": poll.model,
        "agents": {person.name: person.ranking for person in people},
        "jobs": {
            place.name: {"capacity": place.capacity, "minimum": place.minimum, "may_close": place.may_close}
            for place in places
        },
        "groups": {},
        "weights": {person.name: person.priority for person in people},
    }
    applicants = defaultdict(list)
    for person in people if poll.two_sided else ():
        for name in lists.names_in(person.ranking):
            applicants[name].append(person.name)
    supervised = defaultdict(list)
    for place in places:
        supervised[place.supervisor_id].append(place)
    for supervisor in poll.supervisors:
        _add_supervisor(document, supervisor, supervised[supervisor.pk], applicants)
    return solver.Instance.from_dict(document)


def _add_supervisor(
    document: InstanceDocument,
    supervisor: Participant,
    places: Sequence[Place],
    applicants: dict[str, list[str]],
) -> None:
    names, two_sided = [place.name for place in places], document["model"] == "two-sided"
    if two_sided and supervisor.capacity is None:
        # With no total to keep, plain places will do, and the quick two-sided methods apply.
        for name in names:
            document["jobs"][name]["ranking"] = _ranking_of(supervisor, applicants[name])
        return
    seats = max(sum(place.capacity for place in places), supervisor.minimum)
    total = seats if supervisor.capacity is None else supervisor.capacity
    document["groups"][supervisor.name] = {"capacity": total, "minimum": supervisor.minimum, "jobs": names}
    if two_sided:
        everyone = [person for name in names for person in applicants[name]]
        document["groups"][supervisor.name]["ranking"] = _ranking_of(supervisor, everyone)


def _ranking_of(supervisor: Participant, applicants: Sequence[str]) -> Ranking:
    """Those whom a supervisor has not ranked share the last rank, so that silence turns nobody away."""
    everyone, ranked = dict.fromkeys(applicants), set(lists.names_in(supervisor.ranking))
    rest = [name for name in everyone if name not in ranked]
    return lists.keeping([*supervisor.ranking, rest], everyone.__contains__)


def roster_of(contents: solver.Instance) -> Roster:
    """The places and people of `contents`, without anyone's list."""
    document = contents.to_dict()
    groups, weights = document.get("groups", {}), document.get("weights", {})
    supervisor_of = {job: name for name, group in groups.items() for job in group["jobs"]}
    assigned = len(document.get("assigned", {}))
    warning = (
        f"This version assigns {wording.people(assigned)} in advance. In a poll they choose like anyone."
    )
    return {
        "places": [
            {
                "name": name,
                "capacity": job.get("capacity", 1),
                "minimum": job.get("minimum", 0),
                "may_close": job.get("may_close", False),
                "supervisor": supervisor_of.get(name, ""),
            }
            for name, job in document["jobs"].items()
        ],
        "supervisors": [
            {"name": name, "capacity": group["capacity"], "minimum": group.get("minimum", 0)}
            for name, group in groups.items()
            if group["jobs"]
        ],
        "people": [{"name": name, "priority": weights.get(name, 1)} for name in document["agents"]],
        "warnings": [warning] if assigned else [],
        "questions": [],
    }
