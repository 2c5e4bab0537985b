"""The steps to a popular lottery: chances by linear programming, whole tickets, then whole matches.

SciPy and OR-Tools load slowly, so import these modules only to make a lottery.

>>> from solver import Instance, solve
>>> lists = dict.fromkeys(["Ada", "Ben", "Cy"], ["Robot", "Bridge", "Garden"])
>>> lottery = solve(Instance.from_dict({"model": "one-sided", "agents": lists}), "lottery").lottery
>>> lottery["tickets"], lottery["worst_margin"]
(3, '0')
"""
