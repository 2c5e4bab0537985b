"""All that touches numba: compiling a kernel, and the machine instruction behind `prefetch`."""

from collections.abc import Callable
from typing import Any

import numba
from llvmlite import ir
from numba.core import cgutils, types
from numba.extending import lower_builtin, type_callable

from solver._compiled.kernel import prefetch


def compiled(function: Callable[..., Any], args: tuple[Any, ...]) -> Callable[..., Any]:
    try:
        kernel: Any = numba.njit(cache=True, nogil=True)(function)
    except RuntimeError:  # There is no writable folder for the cache.
        kernel = numba.njit(nogil=True)(function)
    kernel.compile(tuple(map(numba.typeof, args)))
    return kernel


@type_callable(prefetch)
def _prefetch_type(context: Any) -> Callable[[Any, Any], Any]:
    return lambda array, row: types.none


@lower_builtin(prefetch, types.Array, types.Integer)
def _prefetch_code(context: Any, builder: Any, signature: Any, args: Any) -> Any:
    array = context.make_array(signature.args[0])(context, builder, args[0])
    row = context.cast(builder, args[1], signature.args[1], types.intp)
    offset = builder.mul(row, builder.extract_value(array.strides, 0))
    address = cgutils.pointer_add(builder, array.data, offset, cgutils.voidptr_t)
    shape = ir.FunctionType(ir.VoidType(), [address.type, *[cgutils.int32_t] * 3])
    for_reading, in_every_cache, as_data = map(cgutils.int32_t, (0, 3, 1))
    instruction = cgutils.get_or_insert_function(builder.module, shape, "llvm.prefetch.p0")
    builder.call(instruction, [address, for_reading, in_every_cache, as_data])
    return context.get_dummy_value()
