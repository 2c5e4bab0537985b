"""Versions with a `place` option: each model plain, a mix of rules, and supervisors who rank."""

from hypothesis import strategies as st

from tests.solver.strategies import MODELS, randoms, version_lists
from tests.solver.two_sided.markets import another_version, ruled

KINDS = (*MODELS, "rules", "supervisors")


@st.composite
def settings(draw, kind, *, agents=5, models=MODELS[:2], clear_closing=False, **options):
    """With `clear_closing` only jobs with a minimum may close, so that a job that runs is never empty."""
    if kind in MODELS:
        return draw(version_lists(kind, agents=agents, **options)), "any"
    rng = draw(randoms)
    place = rng.choice(("any", "most"))
    if kind == "rules":
        versions = draw(version_lists(rng.choice(models), rules=None, agents=agents, **options))
        for job in (job for version in versions for job in version["jobs"].values()):
            if clear_closing and not job.get("minimum"):
                job.pop("may_close", None)
        return versions, place
    first = ruled(rng, agents=agents)
    return [first, another_version(rng, first)], place
