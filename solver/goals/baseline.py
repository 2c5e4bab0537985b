"""`baseline`: a familiar way to allocate, under the same rules as the result that it is compared with."""

from collections.abc import Collection

from solver.checking.feasibility import violations
from solver.errors import CheckFailed, InputError
from solver.goals.settling import settled
from solver.methods.baselines import BASELINES
from solver.methods.task import Task
from solver.model.instance import Instance
from solver.model.market import PLACE_ANY, align, check_place


def baseline(
    instance: Instance,
    name: str,
    seed: int = 0,
    *,
    place: str = PLACE_ANY,
    closed: Collection[str] | None = None,
) -> dict[str, str]:
    """The matching of one of `BASELINES`.

    Least total rank is taken among the largest matchings. Rank-maximal has the most first choices,
    then the most second choices, and so on, whatever its size.

    Args:
        instance: The version. The matching keeps its rules.
        name: A key of `BASELINES`.
        seed: The lottery that sets the turns and breaks ties.
        place: With "most" it places as many as can be, unless it is Gale–Shapley, which must stay stable.
        closed: The jobs that a run did not run. By default they are settled as `solve` would.

    Returns:
        Each placed agent's job.

    Raises:
        InputError: The name is unknown or does not suit the model, or the rules cannot all hold.
    """
    if name not in BASELINES:
        raise InputError(f"The baseline must be one of {', '.join(BASELINES)}, not {name!r}.")
    check_place(place)
    markets, stable = align(instance, seed), BASELINES[name].two_sided_only
    if stable and not markets[0].two_sided:
        raise InputError(f"The baseline {name} needs the two-sided model, in which places rank people.")
    market = settled(Task(markets, place=PLACE_ANY if stable else place), closed).base
    match = BASELINES[name].method(market)
    if faults := violations(market, match):
        raise CheckFailed(f"The baseline {name} is not feasible: {faults[0]}.")
    return market.decode(match)
