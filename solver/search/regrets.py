"""A lower bound on one version's margin, as what independent parts of the instance force.

The margin is a sum of regrets and wastes, none of which is negative. CP-SAT's core-guided search finds
sets of them that cannot all be 0, and adds up what disjoint sets cost. That works where few agents compete
for each job, which is where branching on prices does not.
"""

from typing import Any

import numpy as np

from solver.methods.budget import Budget
from solver.methods.prices import price_limits
from solver.methods.task import Task
from solver.search.model import MatchModel, OutOfTime, VersionModel, total
from solver.search.runner import Searched, in_turn

CORE_GUIDED = {
    "num_workers": 1,
    "optimize_with_core": True,
    "linearization_level": 0,
    "cp_model_presolve": False,
    "cp_model_probing_level": 0,
    "symmetry_level": 0,
}


def least_regret(task: Task, budget: Budget, margin: int, work: float) -> Searched:
    """Bound the least margin from below.

    Args:
        task: One version in which jobs do not rank.
        budget: The time.
        margin: The margin of some match, which no part need exceed.
        work: The most to do, in CP-SAT's deterministic seconds.

    Returns:
        A proved `bound`, and the best match that the search came across, if any.
    """
    model = MatchModel(task, budget)
    try:
        parts = total(_parts(model.versions[0], margin))
    except OutOfTime:
        return Searched()
    model.cp.minimize(parts)
    return in_turn(model, None, [{**CORE_GUIDED, "max_deterministic_time": work}])


def _parts(version: VersionModel, margin: int) -> list[Any]:
    """A variable for each agent's regret and each node's waste."""
    market, model, cp, tree = version.market, version.model, version.model.cp, version.market.tree
    low, high = (limit.tolist() for limit in price_limits(market))
    price = [*(cp.new_int_var(*limits, "") for limits in zip(low, high, strict=True)), 0]
    weight, of_out = market.weight.tolist(), price[tree.out] + market.top - 1
    paid = [cp.new_int_var(2 * min(low), 2 * max(high) + 1, "") for _ in weight]
    regret = [cp.new_int_var(0, margin, "") for _ in weight]
    for agent in np.flatnonzero(market.assigned < 0).tolist():
        cp.add(paid[agent] >= of_out).only_enforce_if(model.resting[agent])
        cp.add(regret[agent] >= weight[agent] * (model.resting[agent] - 1) + paid[agent] - of_out)
    for pair, agent, job in version.entries():
        of_job = price[job] + price[tree.parent[job]]
        cp.add(regret[agent] >= version.wish(pair, weight[agent], weight[agent]) + paid[agent] - of_job)
        if version.chosen[pair] is not None:
            cp.add(paid[agent] >= of_job).only_enforce_if(version.chosen[pair])

    waste = [cp.new_int_var(0, margin, "") for _ in range(tree.root)]
    for node, load in enumerate([*model.load, *version.group_load, model.unmatched]):
        for bound in {int(tree.most[node]), *([int(tree.least[node])] if low[node] else [])}:
            # The waste is the larger of the products for the two bounds, as the other is not above 0.
            product = cp.new_int_var(-(high[node] - low[node]) * (len(weight) + 1), margin, "")
            cp.add_multiplication_equality(product, [price[node], bound - load])
            cp.add(waste[node] >= product)
    return regret + waste
