"""Instances, their forms (JSON, stored, networkx), and several versions on common indices.

>>> from solver import Instance
>>> [market] = align(Instance.from_dict({"model": "one-sided", "agents": {"Ada": ["Robot"], "Ben": []}}))
>>> market.encode({"Ada": "Robot"}).tolist()
[0, -1]

Names become integers once, in `align`, and become names again in `Market.decode`.
"""

from solver._compiled.kernel import Ints, Mask
from solver.model.instance_data import MOST_WEIGHT, index_of
from solver.model.json_document import InstanceDocument
from solver.model.market import Market, align, pick

__all__ = ["MOST_WEIGHT", "InstanceDocument", "Ints", "Market", "Mask", "align", "index_of", "pick"]
