"""Instances to and from networkx graphs.

A node is `("agent", name)` or `("job", name)`, since an agent and a job may share a name. It has
`bipartite` (0 for agents, 1 for jobs) and `name`; a job also has `capacity`, and `group` if it is in
one. An arc from u to v with `rank` r says that v is u's r-th choice. The graph's attributes are
`model`, `groups` (name to capacity) and `jobs_rank`.

Rules appear only where they are in use: a job's `minimum` and `may_close`, an agent's `vote_weight` and
`assigned` (a job's name), and the graph's `group_minimums` and `group_rankings`, by group.
"""

from collections.abc import Hashable
from typing import Any

from solver.errors import InputError, Problem
from solver.model.instance_data import ONE_SIDED, TWO_SIDED, Built, InstanceData
from solver.model.json_document import InstanceDocument, to_document
from solver.model.json_form import instance_from_document

JOB_RULES = ("minimum", "may_close")
GROUP_RULES = {"minimum": "group_minimums", "ranking": "group_rankings"}
AGENT_RULES = {"weights": "vote_weight", "assigned": "assigned"}


def to_graph(instance: InstanceData) -> Any:
    """`instance` as a `networkx.DiGraph`."""
    import networkx as nx  # It loads slowly, and nothing else in a run needs it.

    graph: Any = nx.DiGraph(
        model=instance.model,
        groups=dict(zip(instance.groups, instance.group_capacity.tolist(), strict=True)),
        jobs_rank=instance.rankings is not None,
    )
    agents = [("agent", name) for name in instance.agents]
    jobs = [("job", name) for name in instance.jobs]
    graph.add_nodes_from((node, {"bipartite": 0, "name": node[1]}) for node in agents)
    for node, seats, group in zip(jobs, instance.capacity.tolist(), instance.group_of.tolist(), strict=True):
        graph.add_node(node, bipartite=1, name=node[1], capacity=seats)
        if group >= 0:
            graph.nodes[node]["group"] = instance.groups[group]
    for lists, owners, items in ((instance.preferences, agents, jobs), (instance.rankings, jobs, agents)):
        if lists is not None:
            entries = zip(lists.owner.tolist(), lists.item.tolist(), lists.rank.tolist(), strict=True)
            graph.add_edges_from(
                (owners[row], items[item], {"rank": rank + 1}) for row, item, rank in entries
            )
    if instance.has_rules:
        _add_rules(graph, to_document(instance))
    return graph


def _add_rules(graph: Any, document: InstanceDocument) -> None:
    for name, job in document["jobs"].items():
        graph.nodes["job", name].update({key: value for key, value in job.items() if key in JOB_RULES})
    for name, weight in document.get("weights", {}).items():
        graph.nodes["agent", name]["vote_weight"] = weight
    for name, place in document.get("assigned", {}).items():
        graph.nodes["agent", name]["assigned"] = place
    for name, group in document.get("groups", {}).items():
        for key, value in group.items():
            if key in GROUP_RULES:
                graph.graph.setdefault(GROUP_RULES[key], {})[name] = value


def instance_from_graph(graph: Any, build: type[Built]) -> Built:
    """The instance, of the class `build`, that `graph` describes.

    Any nodes will do if they have `bipartite`. In an undirected graph the job's rank is `job_rank`.
    """
    side = dict(graph.nodes(data="bipartite"))
    name = {node: str(data.get("name", node)) for node, data in graph.nodes(data=True)}
    problems = [
        Problem("needs `bipartite`: 0 for an agent, 1 for a job", f"node {node!r}")
        for node in graph
        if side[node] not in (0, 1)
    ]
    if not problems and len({(side[node], name[node]) for node in graph}) < len(graph):
        problems.append(Problem("two nodes on one side have the same name"))
    ties: dict[Hashable, dict[float, list[str]]] = {node: {} for node in graph}
    for ranker, ranked, rank in _arcs(graph, side):
        place = f"edge {ranker!r} to {ranked!r}"
        if side[ranker] == side[ranked]:
            problems.append(Problem("joins two nodes on one side", place))
        elif not hasattr(rank, "__float__") or rank != rank:
            problems.append(Problem("needs a number as its `rank`", place))
        else:
            ties[ranker].setdefault(float(rank), []).append(name[ranked])
    if problems:
        raise InputError(problems)

    ranking = {node: [row[rank] for rank in sorted(row)] for node, row in ties.items()}
    job_nodes = [node for node in graph if side[node] == 1]
    jobs_rank = graph.graph.get("jobs_rank") or any(ranking[node] for node in job_nodes)
    model = graph.graph.get("model", TWO_SIDED if jobs_rank else ONE_SIDED)
    groups = {key: {"capacity": seats, "jobs": []} for key, seats in graph.graph.get("groups", {}).items()}
    for key, attribute in GROUP_RULES.items():
        for group, value in graph.graph.get(attribute, {}).items():
            if group not in groups:
                raise InputError(Problem(f"{group!r} is not in the graph's `groups`", attribute))
            groups[group][key] = value
    jobs = {}
    for node in job_nodes:
        data = graph.nodes[node]
        jobs[name[node]] = {
            "capacity": data.get("capacity", 1),
            **{k: data[k] for k in JOB_RULES if k in data},
        }
        if jobs_rank or model == TWO_SIDED:
            jobs[name[node]]["ranking"] = ranking[node]
        if "group" in data:
            if data["group"] not in groups:
                cause = f"its group {data['group']!r} is not in the graph's `groups`"
                raise InputError(Problem(cause, f"node {node!r}"))
            groups[data["group"]]["jobs"].append(name[node])
    agents = {name[node]: ranking[node] for node in graph if side[node] == 0}
    rules = {
        key: {
            name[node]: value
            for node, value in graph.nodes(data=attribute)
            if value is not None and not side[node]
        }
        for key, attribute in AGENT_RULES.items()
    }
    document = {"model": model, "agents": agents, "jobs": jobs, "groups": groups, **rules}
    return instance_from_document(document, build)


def _arcs(graph: Any, side: dict[Hashable, Any]) -> list[tuple[Hashable, Hashable, Any]]:
    if graph.is_directed():
        return list(graph.edges(data="rank"))
    arcs = []
    for one, other, data in graph.edges(data=True):
        agent, job = (one, other) if side[one] == 0 else (other, one)
        arcs.append((agent, job, data.get("rank")))
        if "job_rank" in data:
            arcs.append((job, agent, data["job_rank"]))
    return arcs
