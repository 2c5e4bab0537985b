"""Small random instances, as JSON documents. They are crowded, since that is where methods go wrong."""

import copy
import random

from hypothesis import strategies as st

MODELS = ("one-sided", "indifferent-jobs", "two-sided")
RULES = ("minimum", "group_minimum", "may_close", "weights", "assigned")

randoms = st.integers(0, 2**32).map(random.Random)


def ranking(rng, names, tie_chance, keep_chance=0.8):
    """A list that leans towards the order of `names`, so that people compete."""
    noise = rng.choice((1, 3, 20))
    chosen = sorted(
        (name for name in names if rng.random() < keep_chance),
        key=lambda name: names.index(name) + noise * rng.random(),
    )
    ties = []
    for name in chosen:
        if ties and rng.random() < tie_chance:
            ties[-1].append(name)
        else:
            ties.append([name])
    return [tie[0] if len(tie) == 1 else tie for tie in ties]


def document(rng, model, *, agents=5, jobs=4, agent_ties=True, job_ties=True, capacities=True, groups=True):
    people = [f"a{k}" for k in range(rng.choice((rng.randint(0, agents), agents, agents - 1)))]
    places = [f"b{k}" for k in range(rng.choice((rng.randint(1, jobs), jobs, jobs - 1)))]
    tie_chance = rng.choice((0, 0.2, 0.5)) * agent_ties
    seats = rng.choice(((1,), (1, 1, 1, 2), (0, 1, 1, 2, 2, 3))) if capacities else (1,)
    result = {
        "model": model,
        "agents": {name: ranking(rng, places, tie_chance) for name in people},
        "jobs": {name: {"capacity": rng.choice(seats)} for name in places},
    }
    if model == "two-sided":
        tie_chance = rng.choice((0, 0.4, 0.8)) * job_ties
        for job in result["jobs"].values():
            job["ranking"] = ranking(rng, people, tie_chance, 0.92)
    elif groups and rng.random() < 0.4:
        member = {name: rng.choice(("G", "G", "H", None)) for name in places}
        result["groups"] = {
            group: {
                "capacity": rng.choice((0, 1, 1, 2, 2, 3)),
                "jobs": [j for j in places if member[j] == group],
            }
            for group in "GH"
        }
    return result


def with_rules(rng, original, rules=None):
    """A copy with these of the `RULES`, or by default with a random mix of those that its model takes."""
    result = copy.deepcopy(original)
    if rules is None:
        usable = ["assigned"] if result["model"] == "two-sided" else RULES
        rules = [rule for rule in usable if rng.random() < 0.45]
    people, jobs = list(result["agents"]), result["jobs"]
    for job in jobs.values():
        if "may_close" in rules and rng.random() < 0.5:
            job["capacity"] += rng.randint(0, 1)
            job.update(may_close=True, minimum=rng.choice((rng.randint(0, job["capacity"]), job["capacity"])))
        elif "minimum" in rules and rng.random() < 0.4:
            job["minimum"] = min(job["capacity"], rng.choice((1, 1, 2)))
    for group in result.get("groups", {}).values():
        if "group_minimum" in rules and group["jobs"] and rng.random() < 0.6:
            group["minimum"] = rng.randint(0, group["capacity"])
    if "weights" in rules:
        result["weights"] = {name: rng.choice((1, 2, 2, 3, 7)) for name in people if rng.random() < 0.6}
    if "assigned" in rules:
        result["assigned"] = {name: rng.choice(list(jobs)) for name in people if rng.random() < 0.2}
    return result


def changed(rng, original, who=None, *, structure=False):
    """Another version: `who` (default: a few agents and jobs) reorder, and maybe the places change too."""
    result = copy.deepcopy(original)
    people, places = list(result["agents"]), list(result["jobs"])
    for name in who if who is not None else [name for name in people if rng.random() < 0.4]:
        row = result["agents"][name]
        if len(row) > 1 and rng.random() < 0.7:
            k = rng.randrange(len(row) - 1)
            row[k : k + 2] = row[k + 1], row[k]
        else:
            result["agents"][name] = ranking(rng, places, 0.15)
    if who is None and result["model"] == "two-sided" and rng.random() < 0.5:
        rng.shuffle(result["jobs"][rng.choice(places)]["ranking"])
    if structure:
        _restructure(rng, result)
    return result


def _restructure(rng, result):
    job, groups = rng.choice(list(result["jobs"])), list(result.get("groups", {}).values())
    change = rng.randrange(5)
    if change == 0:
        result["jobs"][job]["capacity"] = rng.randint(0, 3)
    elif change == 1 and groups:
        rng.choice(groups)["capacity"] = rng.randint(0, 3)
    elif change == 2 and groups:
        for group in groups:
            group["jobs"] = [other for other in group["jobs"] if other != job]
        rng.choice(groups)["jobs"].append(job)
    elif change == 3 and result["agents"] and result["model"] != "two-sided":
        del result["agents"][gone := rng.choice(list(result["agents"]))]
        for rule in ("weights", "assigned"):
            result.get(rule, {}).pop(gone, None)
    for entry in (*result["jobs"].values(), *groups):
        if "minimum" in entry:
            entry["minimum"] = min(entry["minimum"], entry["capacity"])


def constraints(rng, original):
    """Pins and bans on pairs that the agents list."""
    pairs = [
        (agent, job)
        for agent, row in original["agents"].items()
        for tie in row
        for job in (tie if isinstance(tie, list) else [tie])
    ]
    chosen = rng.sample(pairs, min(len(pairs), rng.randint(1, 3)))
    cut = rng.randint(0, len(chosen))
    return {agent: job if rng.random() < 0.8 else None for agent, job in chosen[:cut]}, chosen[cut:]


@st.composite
def documents(draw, model=None, *, rules=(), **options):
    """`rules` is as for `with_rules`."""
    rng = draw(randoms)
    return with_rules(rng, document(rng, model or rng.choice(MODELS), **options), rules)


@st.composite
def version_lists(draw, model=None, *, one_agent=False, structure=False, most=3, rules=(), **options):
    rng = draw(randoms)
    first = with_rules(rng, document(rng, model or rng.choice(MODELS), **options), rules)
    who = rng.sample(list(first["agents"]), min(1, len(first["agents"]))) if one_agent else None
    return [first] + [changed(rng, first, who, structure=structure) for _ in range(rng.randint(1, most - 1))]
