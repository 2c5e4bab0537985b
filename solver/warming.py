"""Compiling the kernels ahead of need."""

import numpy as np

from solver._compiled.kernel import compiled_if
from solver.checking.report import check
from solver.goals.baseline import baseline
from solver.methods.annealing import Annealing
from solver.methods.baselines import BASELINES
from solver.methods.price_ranges import PriceRanges
from solver.methods.prices import prices_by_round
from solver.methods.task import Task
from solver.model.instance import Instance
from solver.model.instance_data import MODELS, TWO_SIDED
from solver.model.market import align
from solver.model.name_lookup import BULK, Lookup
from solver.solving.pipeline import solve


def warm_up() -> None:
    """Compile the solver's kernels, or load them from the disk cache, by solving a tiny instance each way.

    The first call on a machine takes about half a minute, which a large run would otherwise pay.
    """
    from solver.explain import fragility

    Lookup(["a"]).find([["a"] * BULK], BULK)
    people, places = ["a", "b", "c"], ["x", "y", "z"]
    with compiled_if(True):
        for model in MODELS:
            jobs = {place: {"ranking": [people]} for place in places}
            version = Instance.from_dict(
                {"model": model, "agents": dict.fromkeys(people, places), "jobs": jobs}
            )
            solve([version, version], "stable" if model == TWO_SIDED else "popular", fallback=False)
            check([version], {"a": "z"})
        _warm_up_fallback(Task(align(version.with_model(MODELS[0]))))
        fragility(Instance.from_dict({"model": MODELS[0], "agents": {"a": places}}), {"a": "x"})
        for name in BASELINES:
            baseline(version, name)
        supervisor = {"capacity": 1, "jobs": places, "ranking": people}
        supervised = {"jobs": {place: {} for place in places}, "groups": {"g": supervisor}}
        baseline(Instance.from_dict({**version.to_dict(), **supervised}), "gale-shapley")


def _warm_up_fallback(task: Task) -> None:
    """`solve` leaves so small a task to exact search, so these searches are called directly."""
    nobody = np.full(len(task.base.agents), -1)
    annealing = Annealing(task, nobody, np.random.default_rng(0))
    annealing.start_from(prices_by_round(task)[0])
    next(annealing.run())
    PriceRanges(task, nobody)
