"""Who counts for more in the next vote.

A person has one vote, plus one for each step down their list by which they have so far done worse than the
best-off person in the round. Getting no place counts as a step past the end of the longest list.
"""

from collections.abc import Mapping, Sequence

from solver.model.instance import Instance
from solver.model.instance_data import MOST_WEIGHT
from solver.rounds.request import Request


def steps_down(instance: Instance, people: Sequence[str], matching: Mapping[str, str]) -> dict[str, int]:
    """How far down their lists in `instance` these `people` are in `matching`: 0 for a first choice.

    A place that is not on the list was assigned, and counts as 0. So does having no list.
    """
    lists, past_the_end = instance.preferences, int(instance.preferences.rank.max(initial=-1)) + 1
    starts, items, ranks = lists.start.tolist(), lists.item.tolist(), lists.rank.tolist()
    steps = {}
    for person in people:
        row = slice(starts[instance.agent_index[person]], starts[instance.agent_index[person] + 1])
        rank_of = dict(zip(items[row], ranks[row], strict=True))
        if person in matching:
            steps[person] = rank_of.get(instance.job_index[matching[person]], 0)
        else:
            steps[person] = past_the_end if rank_of else 0
    return steps


def weights(request: Request, number: int, people: Sequence[str], steps: Mapping[str, int]) -> dict[str, int]:
    """The weights above 1 in a round's vote.

    Args:
        request: What was asked for. A person's own weight there multiplies the one found here.
        number: The round, counted from 0.
        people: Those who vote in it.
        steps: Each person's total of `steps_down` over the earlier rounds.
    """
    instance = request.instance(number)
    own = dict(zip(instance.agents, instance.weights.tolist(), strict=True))
    best = min((steps[person] for person in people), default=0)
    found = {person: min(own[person] * (1 + steps[person] - best), MOST_WEIGHT) for person in people}
    return {person: weight for person, weight in found.items() if weight > 1}
