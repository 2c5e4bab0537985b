"""GraphML, with the attributes of `Instance.to_networkx`: `bipartite`, `name`, `capacity` and `rank`."""

import json
from xml.parsers import expat

from solver.errors import InputError, Problem
from solver.formats.cells import number, seats
from solver.formats.draft import Draft, Entry, Faults, Group, Job, by_rank
from solver.formats.report import ReadContext, quoted
from solver.model.instance_data import MODELS

Element = tuple[dict[str, str], int]


class _Graph:
    """The data of a document's graph, nodes and edges, each with its line. No tree is built."""

    def __init__(self, text: str, place: str, context: ReadContext) -> None:
        self.place, self.context = place, context
        self.keys: dict[str, str] = {}
        self.data: dict[str, str] = {}
        self.nodes: list[Element] = []
        self.edges: list[Element] = []
        self.directed = True
        self._owner, self._key, self._text, self._depth = self.data, "", list[str](), 0
        self.parser = expat.ParserCreate("utf-8")
        self.parser.StartElementHandler, self.parser.EndElementHandler = self._start, self._end
        self.parser.CharacterDataHandler = self._text.append
        self.parser.StartDoctypeDeclHandler = lambda *_: self._refuse("a DOCTYPE is not allowed in GraphML")
        try:
            self.parser.Parse(text.lstrip().encode(), True)
        except expat.ExpatError as error:
            raise InputError(
                Problem(f"not valid XML: {expat.ErrorString(error.code)}", place, error.lineno)
            ) from None

    def _refuse(self, message: str) -> None:
        raise InputError(Problem(message, self.place, self.parser.CurrentLineNumber))

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        self._depth += 1
        self._text.clear()
        if self._depth > 50:
            self._refuse("the XML is nested too deeply")
        if tag == "key":
            self.keys[attributes.get("id", "")] = attributes.get("attr.name", "")
        elif tag == "graph":
            self.directed = attributes.get("edgedefault") != "undirected"
        elif tag == "data":
            self._key = self.keys.get(attributes.get("key", ""), "")
        elif tag in ("node", "edge"):
            self._owner = {f"@{key}": value for key, value in attributes.items()}
            (self.nodes if tag == "node" else self.edges).append((self._owner, self.parser.CurrentLineNumber))
            self.context.limits.check_count(self.place, pairs=len(self.edges) // 2)

    def _end(self, tag: str) -> None:
        self._depth -= 1
        if tag == "data":
            self._owner[self._key] = "".join(self._text)
        elif tag in ("node", "edge"):
            self._owner = self.data


def read_graphml(text: str, place: str, context: ReadContext) -> Draft:
    graph, faults = _Graph(text, place, context), Faults(place)
    draft = Draft(place, graph.data.get("model") if graph.data.get("model") in MODELS else None, exact=True)
    nodes = {data.get("@id", ""): data for data, _ in graph.nodes}
    ranked: dict[str, list[tuple[float, str]]] = {key: [] for key in nodes}
    for data, line in graph.nodes:
        if data.get("bipartite", "").strip() not in ("0", "1"):
            faults.add("a node needs “bipartite”: 0 for a person, 1 for a place", line)
    faults.stop_if_any()
    for data, line in graph.edges:
        ends = [data.get("@source", ""), data.get("@target", "")]
        if any(end not in nodes for end in ends) or len({nodes[e]["bipartite"].strip() for e in ends}) < 2:
            faults.add("an edge must join a person and a place", line)
            continue
        if not graph.directed:
            ends.sort(key=lambda end: nodes[end]["bipartite"].strip())
        for key, (ranker, other) in (("rank", ends), ("job_rank", ends[::-1])):
            if (rank := number(data.get(key, "").strip())) is not None:
                ranked[ranker].append((rank, nodes[other].get("name", other)))
            elif key == "rank":
                faults.add("an edge needs a number as its “rank”", line)
    groups = {
        name: Group(name, limit) for name, limit in _limits(graph.data.get("groups", "{}"), faults).items()
    }
    rankings = []
    for data, line in graph.nodes:
        entry = Entry(data.get("name", key := data.get("@id", "")), by_rank(ranked[key]), line)
        if data["bipartite"].strip() == "0":
            draft.people.append(entry)
            continue
        if (capacity := seats(data.get("capacity", "1").strip())) is None:
            faults.add(f"the capacity of {quoted(entry.name)} is not a whole number, 0 or more", line)
        draft.jobs.append(Job(entry.name, capacity, line))
        rankings.append(entry)
        if "group" in data:
            groups.setdefault(data["group"], Group(data["group"])).jobs.append(entry.name)
    faults.stop_if_any()
    if graph.data.get("jobs_rank", "").lower() == "true" or any(entry.choices for entry in rankings):
        draft.rankings = rankings
    draft.groups = list(groups.values())
    return draft


def _limits(text: str, faults: Faults) -> dict[str, int]:
    try:
        limits = json.loads(text)
        if all(type(limit) is int and seats(str(limit)) is not None for limit in limits.values()):
            "".join(limits).encode()
            return dict(limits)
    except (ValueError, AttributeError, RecursionError):
        pass
    faults.add('“groups” must be JSON such as {"Structures": 1}')
    return {}
