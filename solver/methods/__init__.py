"""The polynomial algorithms, on integer arrays. They know nothing of names, goals or results.

>>> from solver import Instance
>>> from solver.methods.task import Task
>>> from solver.model import align
>>> from solver.methods.largest import largest_match
>>> lists = {"Ada": ["Robot", "Bridge"], "Ben": ["Robot"]}
>>> task = Task(align(Instance.from_dict({"model": "one-sided", "agents": lists})))
>>> largest_match(task, task.tree).tolist()
[1, 0]
"""
