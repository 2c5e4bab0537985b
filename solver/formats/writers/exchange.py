"""PrefLib and GraphML, for other people's tools."""

import json
import re
from collections import Counter
from datetime import date
from html import escape
from itertools import groupby

from solver.formats.cells import tidy
from solver.formats.report import listing
from solver.model.instance import Instance

_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_RULES = {
    "minimum": "the places’ minimums",
    "may_close": "which places may close",
    "group_minimum": "the groups’ minimums",
    "weights": "people’s weights",
    "assigned": "who is assigned to a place",
    "group_rankings": "the groups’ rankings",
}


def to_preflib(instance: Instance, warnings: list[str]) -> str:
    """The lists of `instance` as a PrefLib file. All else that it holds is named in `warnings`."""
    lists = instance.preferences
    entries, start = list(zip(lists.rank.tolist(), lists.item.tolist(), strict=True)), lists.start.tolist()
    given = []
    for agent in range(len(instance.agents)):
        groups = groupby(sorted(entries[start[agent] : start[agent + 1]]), key=lambda entry: entry[0])
        ties = [[str(job + 1) for _, job in tie] for _, tie in groups]
        given.append(",".join(tie[0] if len(tie) == 1 else f"{{{','.join(tie)}}}" for tie in ties))
    orders = Counter(filter(None, given))
    complete = all(length in (0, len(instance.jobs)) for length in lists.lengths.tolist())
    kind = ("s" if lists.longest_tie <= 1 else "t") + ("oc" if complete else "oi")
    header = {
        "FILE NAME": f"instance.{kind}",
        "TITLE": "Preferences exported by RobustPop",
        "DESCRIPTION": "",
        "DATA TYPE": kind,
        "MODIFICATION TYPE": "original",
        "RELATES TO": "",
        "RELATED FILES": "",
        "PUBLICATION DATE": date.today(),
        "MODIFICATION DATE": date.today(),
        "NUMBER ALTERNATIVES": len(instance.jobs),
        "NUMBER VOTERS": orders.total(),
        "NUMBER UNIQUE ORDERS": len(orders),
        **{f"ALTERNATIVE NAME {k}": tidy(name) for k, name in enumerate(instance.jobs, 1)},
    }
    anonymous = instance.agents == tuple(f"Voter {k + 1}" for k in range(len(given)))
    lost = {
        "people’s names": not anonymous,
        "the order of people with the same list": anonymous
        and list(orders.elements()) != list(filter(None, given)),
        "people with no choices": "" in given,
        "capacities": bool((instance.capacity != 1).any()),
        "groups": bool(instance.groups),
        "the places’ rankings": instance.rankings is not None,
        **{words: rule in instance.rules_in_use for rule, words in _RULES.items()},
        f"the model ({instance.model})": instance.model != "one-sided",
        "blank names and stray spaces in names": any(
            not name or tidy(name) != name for name in instance.jobs
        ),
    }
    warnings += [f"PrefLib does not hold {what}." for what, is_lost in lost.items() if is_lost]
    lines = [f"# {key}: {value}" for key, value in header.items()]
    return "\n".join([*lines, *(f"{count}: {order}" for order, count in orders.items())]) + "\n"


_KEYS = (
    ("graph", "model", "string"),
    ("graph", "groups", "string"),
    ("graph", "jobs_rank", "boolean"),
    ("node", "bipartite", "int"),
    ("node", "name", "string"),
    ("node", "capacity", "long"),
    ("node", "group", "string"),
    ("edge", "rank", "int"),
)
_RULE_KEYS = (
    ("graph", "group_minimums", "string"),
    ("graph", "group_rankings", "string"),
    ("node", "minimum", "long"),
    ("node", "may_close", "boolean"),
    ("node", "vote_weight", "int"),
    ("node", "assigned", "string"),
)


def _data(**values: object) -> str:
    given = ((key, value) for key, value in values.items() if value is not None)
    return "".join(f'<data key="{key}">{_text(str(value))}</data>' for key, value in given)


def _group_rules(instance: Instance) -> str:
    least = {name: int(k) for name, k in zip(instance.groups, instance.group_minimum, strict=True) if k}
    ranked = instance.groups if instance.group_rankings is not None else ()
    rankings = {name: instance.group_list(group) for group, name in enumerate(ranked)}
    return _data(
        group_minimums=json.dumps(least) if least else None,
        group_rankings=json.dumps(rankings) if rankings else None,
    )


def _text(text: str) -> str:
    return escape(_NOT_XML.sub("\ufffd", text), quote=False).replace("\r", "&#13;")


def to_graphml(instance: Instance, warnings: list[str]) -> str:
    """The graph of `instance`, as `to_networkx` has it. Names that XML alters are put in `warnings`."""
    if odd := [
        name for name in (*instance.agents, *instance.jobs, *instance.groups) if _NOT_XML.search(name)
    ]:
        warnings.append(
            f"XML does not hold control characters; they are replaced in {listing(map(ascii, odd))}."
        )
    limits = json.dumps(dict(zip(instance.groups, instance.group_capacity.tolist(), strict=True)))
    keys = _KEYS + _RULE_KEYS * instance.has_rules
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">',
        *(f'  <key id="{key}" for="{on}" attr.name="{key}" attr.type="{kind}"/>' for on, key, kind in keys),
        '  <graph edgedefault="directed">',
        "    "
        + _data(model=instance.model, groups=limits, jobs_rank=str(instance.rankings is not None).lower())
        + _group_rules(instance),
    ]
    people = zip(instance.agents, instance.weights.tolist(), instance.assigned.tolist(), strict=True)
    for i, (name, weight, job) in enumerate(people):
        rules = {
            "vote_weight": weight if weight != 1 else None,
            "assigned": instance.jobs[job] if job >= 0 else None,
        }
        lines.append(f'    <node id="a{i}">{_data(bipartite=0, name=name, **rules)}</node>')
    for j, (name, group) in enumerate(zip(instance.jobs, instance.group_of.tolist(), strict=True)):
        facts = _data(
            bipartite=1,
            name=name,
            capacity=instance.capacity[j],
            group=instance.groups[group] if group >= 0 else None,
            minimum=instance.minimum[j] or None,
            may_close="true" if instance.may_close[j] else None,
        )
        lines.append(f'    <node id="j{j}">{facts}</node>')
    for lists, ranker, ranked in ((instance.preferences, "a", "j"), (instance.rankings, "j", "a")):
        if lists is not None:
            lines += [
                f'    <edge source="{ranker}{row}" target="{ranked}{item}">'
                f'<data key="rank">{rank + 1}</data></edge>'
                for row, item, rank in zip(
                    lists.owner.tolist(), lists.item.tolist(), lists.rank.tolist(), strict=True
                )
            ]
    return "\n".join([*lines, "  </graph>", "</graphml>", ""])
