"""Ranked lists, flows and cycles on integer arrays. Nothing here knows of agents or votes.

Two units go from node 0 to node 2. The direct arc is cheaper, but takes only one:

>>> import numpy as np
>>> from solver.graph.flow import Network, route
>>> tail, head, capacity = np.array([[0, 0, 1], [2, 1, 2], [1, 5, 5]])
>>> route(Network(tail, head, capacity, supply=np.array([2, 0, -2])), cost=np.array([1, 1, 1])).flow.tolist()
[1, 1, 1]
"""
