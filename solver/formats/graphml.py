"""GraphML, with the attributes of `Instance.to_networkx`, those of rules included."""

import json
from collections.abc import Callable
from typing import Any
from xml.parsers import expat

from solver.errors import InputError, Problem
from solver.formats.cells import number, seats
from solver.formats.draft import Draft, Entry, Faults, Group, Job, PersonRule, by_rank
from solver.formats.named_lists import NamedLists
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
    """The draft in `text`, of the file `place`, under `context`. Raises `InputError` with each fault."""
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
    entries = {
        key: Entry(data.get("name", key), by_rank(ranked[key]), line)
        for data, line in graph.nodes
        for key in [data.get("@id", "")]
    }
    _add_nodes(draft, graph, entries, faults)
    faults.stop_if_any()
    return draft


def _add_nodes(draft: Draft, graph: _Graph, entries: dict[str, Entry], faults: Faults) -> None:
    least = _by_group(graph, "group_minimums", _is_count, faults)
    limits = _by_group(graph, "groups", _is_count, faults)
    groups = {name: Group(name, limit, minimum=least.get(name)) for name, limit in limits.items()}
    people, rankings = [], []
    for data, line in graph.nodes:
        entry = entries[data.get("@id", "")]
        if data["bipartite"].strip() == "0":
            people.append(entry)
            if data.keys() & {"vote_weight", "assigned"}:
                weight = faults.seats(data.get("vote_weight", "1").strip(), line, "weight")
                draft.person_rules.append(PersonRule(entry.name, weight or 0, data.get("assigned"), line))
            continue
        if (capacity := seats(data.get("capacity", "1").strip())) is None:
            faults.add(f"the capacity of {quoted(entry.name)} is not a whole number, 0 or more", line)
        minimum = faults.seats(data.get("minimum", "").strip(), line, "minimum")
        may_close = data.get("may_close", "").strip().lower() in ("true", "1")
        draft.jobs.append(Job(entry.name, capacity, line, minimum=minimum, may_close=may_close))
        rankings.append(entry)
        if "group" in data:
            groups.setdefault(data["group"], Group(data["group"])).jobs.append(entry.name)
    draft.people, draft.groups = NamedLists.of(people), list(groups.values())
    if graph.data.get("jobs_rank", "").lower() == "true" or any(entry.choices for entry in rankings):
        draft.rankings = NamedLists.of(rankings)
    shared = _by_group(graph, "group_rankings", _is_ranking, faults)
    draft.group_rankings = NamedLists.of([Entry(*each) for each in shared.items()]) or None


def _is_count(value: object) -> bool:
    return type(value) is int and seats(str(value)) is not None


def _is_ranking(value: object) -> bool:
    ties = [tie if isinstance(tie, list) else [tie] for tie in value] if isinstance(value, list) else [[0]]
    return all(isinstance(name, str) for tie in ties for name in tie)


def _by_group(graph: _Graph, key: str, fits: Callable[[object], bool], faults: Faults) -> dict[str, Any]:
    """GraphML has no objects, so an attribute with a value for each group holds JSON."""
    try:
        values = json.loads(graph.data.get(key, "{}"))
        if all(map(fits, values.values())):
            json.dumps(values, ensure_ascii=False).encode()
            return dict(values)
    except (ValueError, AttributeError, RecursionError):
        pass
    example = '["Ada"]' if fits is _is_ranking else 1
    faults.add(f'“{key}” must be JSON such as {{"Structures": {example}}}')
    return {}
