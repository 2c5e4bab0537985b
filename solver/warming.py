"""Compiling the kernels ahead of need."""

from solver._compiled.kernel import compiled_if
from solver.checking.report import check
from solver.goals.baseline import baseline
from solver.methods.baselines import BASELINES
from solver.model.instance import Instance
from solver.model.instance_data import MODELS, TWO_SIDED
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
        fragility(Instance.from_dict({"model": MODELS[0], "agents": {"a": places}}), {"a": "x"})
        for name in BASELINES:
            baseline(version, name)
