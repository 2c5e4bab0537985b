"""The solver beside other ways to the same answer."""

import signal
import subprocess
import sys
import tempfile
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import Any

import networkx as nx

from benchmarks.measure import AGENTS, PUBLIC_DATA, Row, timed
from solver import Instance, baseline, solve
from solver.examples import generate
from solver.model import InstanceDocument

GLASGOW = PUBLIC_DATA / "preflib/00038-00000008.soi"
MINUTE = 60


def textbook_popular(lists: dict[str, list[Any]]) -> dict[str, str] | None:
    """A largest popular matching by the f- and r-job reduction of Abraham, Irving, Kavitha and Mehlhorn."""
    first_jobs = {row[0] for row in lists.values()}
    rest = {agent: next((job for job in row if job not in first_jobs), None) for agent, row in lists.items()}
    graph: Any = nx.Graph()
    graph.add_edges_from((("agent", agent), row[0]) for agent, row in lists.items())
    graph.add_edges_from((("agent", agent), job) for agent, job in rest.items() if job)
    needy = [("agent", agent) for agent, job in rest.items() if job]
    core = graph.subgraph([*needy, *first_jobs, *filter(None, rest.values())]).copy()
    partner = nx.bipartite.hopcroft_karp_matching(core, needy)
    if any(agent not in partner for agent in needy):
        return None
    for agent in (("agent", agent) for agent, job in rest.items() if not job):
        # Augment from each agent that may stay unmatched, which unmatches nobody.
        came_from, frontier = {}, [agent]
        while frontier and agent not in partner:
            holder = frontier.pop()
            for job in (job for job in graph[holder] if job not in came_from and agent not in partner):
                came_from[job] = holder
                if job in partner:
                    frontier.append(partner[job])
                    continue
                while job is not None:
                    taker = came_from[job]
                    partner[job], partner[taker], job = taker, job, partner.get(taker)
    matching = {agent: partner["agent", agent] for agent in lists if ("agent", agent) in partner}
    for name, row in lists.items():
        if row[0] not in partner:
            matching[name], partner[row[0]] = row[0], name
    return matching


def against_networkx() -> Row:
    (instance,) = generate(AGENTS, AGENTS * 3 // 2, list_length=10)
    lists = instance.to_dict()["agents"]
    sys.setrecursionlimit(10**6)
    reference, theirs = timed(lambda: textbook_popular(lists))
    seconds, ours = timed(lambda: solve([instance], prefer="any", fallback=False), 9)
    assert theirs is not None and len(theirs) == ours.to_dict()["size"]
    return Row("same size", seconds, reference)


def _by_matching(document: InstanceDocument) -> dict[str, str]:
    from matching.games import HospitalResident

    jobs = {name: job["ranking"] for name, job in document["jobs"].items() if job["ranking"]}
    game = HospitalResident.create_from_dictionaries(document["agents"], jobs, dict.fromkeys(jobs, 1))
    return {
        agent.name: job.name for job, agents in game.solve(optimal="resident").items() for agent in agents
    }


def _by_algmatch(document: InstanceDocument) -> dict[str, str]:
    from algmatch import HospitalResidentsProblem

    def numbers(names: list[Any]) -> list[int]:
        return [int(name[1:]) for name in names]

    residents = {int(name[1:]): numbers(row) for name, row in document["agents"].items()}
    hospitals = {
        int(name[1:]): {"capacity": 1, "preferences": numbers(job["ranking"])}
        for name, job in document["jobs"].items()
    }
    problem = HospitalResidentsProblem(dictionary={"residents": residents, "hospitals": hospitals})
    placed = problem.get_stable_matching()["resident_sided"]
    return {f"a{resident[1:]}": f"b{hospital[1:]}" for resident, hospital in placed.items() if hospital}


PACKAGES: dict[str, Callable[[InstanceDocument], dict[str, str]]] = {
    "matching": _by_matching,
    "algmatch": _by_algmatch,
}


def against_package(name: str) -> Row:
    """Double the agents until the package fails or takes a minute, and compare at the size before."""

    def give_up(*_: Any) -> None:
        raise TimeoutError

    signal.signal(signal.SIGALRM, give_up)
    warnings.simplefilter("ignore")
    sys.setrecursionlimit(10**6)
    agents, last = 500, None
    while last is None or last[1] < MINUTE / 2:
        (instance,) = generate(agents, model="two-sided", list_length=10)
        document = instance.to_dict()
        signal.alarm(MINUTE)
        try:
            last = document, *timed(lambda: PACKAGES[name](document), 1)  # noqa: B023
        except (TimeoutError, RecursionError):
            break
        finally:
            signal.alarm(0)
        agents *= 2
    assert last is not None
    document, reference, theirs = last
    seconds, _ = timed(lambda: solve([Instance.from_dict(document)], "stable").to_dict())
    assert baseline(Instance.from_dict(document), "gale-shapley") == theirs
    return Row(f"{len(document['agents']):,} agents, same matching", seconds, reference)


def whole_process() -> Row:
    """`robustpop solve` on a Glasgow year or, without the public data, a generated one of that size."""
    from solver.formats import write

    with tempfile.TemporaryDirectory() as folder:
        path = GLASGOW if GLASGOW.exists() else Path(folder, "year.soi")
        if path != GLASGOW:
            path.write_bytes(write(generate(51, 147)[0], "preflib").data)
        commands = (["-m", "robustpop_site", "solve", str(path)], ["-c", "import scipy.sparse.csgraph"])
        ours, reference = (
            timed(lambda: subprocess.run([sys.executable, *command], check=True, capture_output=True), 9)[0]  # noqa: B023
            for command in commands
        )
    return Row(path.name, ours, reference)
