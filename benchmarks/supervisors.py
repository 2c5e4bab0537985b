"""Student–project instances for the solver's benchmarks, and the comparison with `algmatch` on them."""

import json
import random

from benchmarks.measure import AGENTS, Row, timed
from solver import Instance, baseline, solve
from solver.examples import generate
from solver.model import InstanceDocument

PROJECTS_EACH, TOTAL_EACH = 3, 2
BESIDE_ALGMATCH = 1_000


def supervised(students: int, seed: int = 0, capacity: int = 1) -> InstanceDocument:
    """Lists of 10. Each supervisor fills two thirds of its seats at most, and ranks its applicants at random.

    The supervisors' totals add up to the number of students.
    """
    projects = students // capacity * PROJECTS_EACH // TOTAL_EACH
    (instance,) = generate(students, projects, list_length=10, capacity=capacity, seed=seed)
    document, rng = instance.to_dict(), random.Random(seed)
    supervisor = {job: number // PROJECTS_EACH for number, job in enumerate(instance.jobs)}
    applicants: list[dict[str, None]] = [{} for _ in range(0, projects, PROJECTS_EACH)]
    for student, choices in document["agents"].items():
        for job in choices:
            applicants[supervisor[str(job)]][student] = None
    document["model"] = "two-sided"
    document["groups"] = {
        f"g{number}": {
            "capacity": TOTAL_EACH * capacity,
            "jobs": list(instance.jobs[number * PROJECTS_EACH : (number + 1) * PROJECTS_EACH]),
            "ranking": rng.sample(list(names), len(names)),
        }
        for number, names in enumerate(applicants)
    }
    return document


def supervised_files() -> list[str]:
    return [json.dumps(supervised(AGENTS))]


def by_algmatch(document: InstanceDocument, side: str = "students") -> dict[str, str]:
    from algmatch import StudentProjectAllocation

    def number(name: object) -> int:
        return int(str(name)[1:])

    groups = document["groups"].items()
    problem = {
        "students": {number(name): list(map(number, row)) for name, row in document["agents"].items()},
        "projects": {
            number(job): {"capacity": document["jobs"][job].get("capacity", 1), "lecturer": number(name)}
            for name, group in groups
            for job in group["jobs"]
        },
        "lecturers": {
            number(name): {"capacity": group["capacity"], "preferences": list(map(number, group["ranking"]))}
            for name, group in groups
        },
    }
    answer = StudentProjectAllocation(dictionary=problem, optimised_side=side).get_stable_matching()
    return {f"a{student[1:]}": f"b{job[1:]}" for student, job in answer["student_sided"].items() if job}


def against_algmatch() -> Row:
    """Time both on one instance, after requiring the same matchings on small ones, from either side."""
    for seed in range(100):
        small = supervised(30, seed, capacity=1 + seed % 3)
        assert solve(Instance.from_dict(small), "stable").matching == by_algmatch(small)
        assert baseline(Instance.from_dict(small), "gale-shapley-jobs") == by_algmatch(small, "lecturers")
    document = supervised(BESIDE_ALGMATCH)
    reference, theirs = timed(lambda: by_algmatch(document), 1)
    seconds, ours = timed(lambda: solve(Instance.from_dict(document), "stable").to_dict())
    assert ours["matching"] == theirs
    return Row(f"{BESIDE_ALGMATCH:,} students, same matching", seconds, reference)
