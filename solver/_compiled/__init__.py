"""Running hot loops as plain Python on small inputs, and through numba on large ones.

>>> import numpy as np
>>> from solver._compiled.kernel import Kernel
>>> @Kernel
... def total(values):
...     return values.sum()
>>> int(total(np.arange(4)))
6
"""
