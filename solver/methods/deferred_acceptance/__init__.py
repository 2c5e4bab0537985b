"""The kernels of Gale–Shapley. `solver.methods.gale_shapley` puts them to use.

Agents propose down their lists, and each job keeps the best who have proposed so far. The outcome does not
depend on the order of the proposals, so a run can be carried on to a higher level later.

>>> from solver import Instance, baseline
>>> kim = {"capacity": 1, "jobs": ["Robot", "Kite"], "ranking": ["Ben", "Ada"]}
>>> lists = {"agents": {"Ada": ["Robot"], "Ben": ["Kite"]}, "jobs": {"Robot": {}, "Kite": {}}}
>>> baseline(Instance.from_dict({"model": "two-sided", **lists, "groups": {"Dr Kim": kim}}), "gale-shapley")
{'Ben': 'Kite'}
"""
