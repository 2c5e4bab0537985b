"""For each goal, which methods to try in which order, and how much their answer proves.

>>> from solver import Instance
>>> from solver.methods.task import Task
>>> from solver.model import align
>>> from solver.goals.popular import Popular
>>> from solver.methods.budget import Budget
>>> lists = dict.fromkeys(["Ada", "Ben", "Cy"], ["Robot", "Bridge", "Garden"])
>>> task = Task(align(Instance.from_dict({"model": "one-sided", "agents": lists})))
>>> Popular(Budget())(task, None).status
'none'
"""
