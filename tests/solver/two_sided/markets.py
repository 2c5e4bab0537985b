"""Small `two-sided` documents with supervisors and assigned people."""

from hypothesis import strategies as st

from tests.solver.strategies import changed, document, randoms, ranking, with_rules


def ruled(rng, *, supervisors=None, ties=None, **options):
    """Each of `supervisors` and `ties` is left to chance if None. Anyone may be assigned."""
    ties = rng.random() < 0.5 if ties is None else ties
    result = document(rng, "two-sided", agent_ties=ties, job_ties=ties, **options)
    if rng.random() < 0.6 if supervisors is None else supervisors:
        member = {job: rng.choice(("G", "G", "G", "H", None)) for job in result["jobs"]}
        result["groups"] = {
            group: {
                "capacity": rng.choice((0, 1, 1, 2, 2, 2, 3, 3)),
                "jobs": [job for job in member if member[job] == group],
                "ranking": ranking(rng, list(result["agents"]), ties * rng.choice((0, 0.5)), 0.95),
            }
            for group in "GH"
        }
        for job in filter(member.get, member):
            del result["jobs"][job]["ranking"]
    return with_rules(rng, result, ["assigned"] * (rng.random() < 0.3))


def another_version(rng, first):
    """Some people reorder their lists, a ranking may be shuffled, and seats may change."""
    result = changed(rng, first, [name for name in first["agents"] if rng.random() < 0.3])
    entries = [*result["jobs"].values(), *result.get("groups", {}).values()]
    if rng.random() < 0.4:
        rng.shuffle(rng.choice(entries).get("ranking", []))
    if rng.random() < 0.3:
        rng.choice(entries)["capacity"] = rng.randint(0, 3)
    if rng.random() < 0.2:
        result.pop("assigned", None)
    return result


@st.composite
def ruled_documents(draw, **options):
    return ruled(draw(randoms), **options)
