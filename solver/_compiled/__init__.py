"""Running hot loops as plain Python on small inputs, and through numba on large ones.

>>> import numpy as np
>>> from solver._compiled.kernel import Kernel
>>> @Kernel
... def square(value):
...     return value * value
>>> @Kernel
... def sum_of_squares(values):
...     return sum([square(value) for value in values])
>>> int(sum_of_squares(np.arange(4)))
14
"""
